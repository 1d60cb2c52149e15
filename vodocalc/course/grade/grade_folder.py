"""Where the grades are kept, and how they are replaced without losing anything."""

import hashlib
import io
import itertools
import re
import unicodedata
import zipfile
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from vodocalc.course import files
from vodocalc.course.grade import corrections, ledger, moodle_grades, saved
from vodocalc.course.grade.ledger import StoredWork
from vodocalc.course.grade.saved import Saved
from vodocalc.course.manifest import Task
from vodocalc.language import Text, _
from vodocalc.working import InputError

BOOK, EARLIER = "gradebook.xlsx", "earlier"
# Tells a gradebook that nobody has saved since, of which no copy is needed.
_FINGERPRINT = f"{EARLIER}/.written"
# Excel and LibreOffice keep these beside an open file.
_LOCKS = (f"~${BOOK}", f".~lock.{BOOK}#")
_OPEN = _(
    "is open in Excel or LibreOffice. Save and close it, then grade again; nothing was changed"
)


def choose(assignment: Path, out: Path | None) -> tuple[Path, list[Text]]:
    """The folder of grades, with any killed marking of it finished, and what to say of the choice.

    A gradebook with no hidden sheet does not tell its corrections from its marks, so it is left.
    """
    for folder in [out] if out else assignment.glob("grades*"):
        files.finish_interrupted(folder, first=BOOK)
    if out:
        if files.is_occupied(out) and not _is_ours(out):
            raise InputError(str(out), _("already exists. Choose a new folder"))
        return out, []
    for folder in sorted(assignment.glob("grades*")):
        if re.fullmatch(r"grades(-\d+)?", folder.name) and _is_ours(folder):
            return folder, []
    names = (assignment / ("grades" if n == 1 else f"grades-{n}") for n in itertools.count(1))
    free = next(name for name in names if not files.is_occupied(name))
    older = _(
        "{folder} is from an earlier release and stays as it is. Grade its sheets once more, and "
        "copy your corrections into the new gradebook.",
        folder=str(assignment / "grades"),
    )
    return free, [older] if (assignment / "grades" / BOOK).exists() else []


def _is_ours(folder: Path) -> bool:
    return (folder / ledger.FILE).is_file() or (folder / _FINGERPRINT).is_file()


def closed_book(folder: Path) -> bytes | None:
    """The gradebook's content. An open one would later be saved over the new marks."""
    path = folder / BOOK
    for lock in _LOCKS:
        if (folder / lock).exists():
            cause = _("{open}. If it is not open, delete {lock} beside it", open=_OPEN, lock=lock)
            raise InputError(str(path), cause)
    try:
        with path.open("r+b") as file:
            return file.read()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(str(path), files.explain(error)) from None


def read_book(
    folder: Path, content: bytes | None, headings: dict[str, str], stored: StoredWork
) -> tuple[Saved, list[Text]]:
    """The gradebook, or its last copy if it was lost, and what to tell the instructor.

    An outdated one that would undo an entry is refused. New entries raise the stored edition.
    """
    path, said = folder / BOOK, []
    copies = sorted((folder / EARLIER).glob("gradebook-*.xlsx"), reverse=True)
    if content is None:
        if not copies:
            return Saved(), []
        lost = _("The gradebook was lost; corrections come from {file}.", file=str(copies[0]))
        return _read(copies[0], copies[0].read_bytes(), headings), [lost]
    if (ods := path.with_suffix(".ods")).exists():
        said.append(
            _("Corrections in {file} are not read. Save them as {book}.", file=str(ods), book=BOOK)
        )
    given = _read(path, content, headings)
    if is_edited(folder, content):
        # Each edited gradebook is copied, so the last copy holds all the entries so far.
        earlier = (corrections.entries(_read(x, x.read_bytes(), headings)) for x in copies)
        was, now = next(earlier, {}), corrections.entries(given)
        changes = corrections.changed(was, now)
        is_outdated = given.edition < stored.edition
        if is_outdated and (undone := changes + corrections.revived(was, now, earlier)):
            raise _with_advice(corrections.refusal(str(path), undone))
        if changes:
            cells = corrections.listed(changes)
            said.append(_("You have changed these entries of yours: {cells}.", cells=cells))
        stored.edition += bool(changes or now.keys() - was.keys())
    stored.edition = max(stored.edition, given.edition)
    return given, said


def _read(path: Path, content: bytes, headings: dict[str, str]) -> Saved:
    try:
        if found := saved.read(path, content, headings):
            return found
        raise InputError(str(path), _("this is not the gradebook that vodocalc wrote"))
    except InputError as error:
        raise _with_advice(error) from None


def _with_advice(error: InputError) -> InputError:
    cause = _(
        "{cause}. If you move the file away, the gradebook is rebuilt with the corrections that "
        "the last marking saw",
        cause=error.cause,
    )
    return InputError(error.field, cause)


def is_edited(folder: Path, content: bytes) -> bool:
    """Whether this is anything but the gradebook that the last marking wrote."""
    known = folder / _FINGERPRINT
    return not (known.is_file() and known.read_bytes() == _digest(content))


def book_files(folder: Path, old: bytes | None, new: bytes) -> dict[str, bytes]:
    """The new gradebook, and a copy of the old one if the instructor has saved it."""
    if closed_book(folder) != old:
        raise InputError(str(folder / BOOK), _("was saved during the marking; grade again"))
    contents = {BOOK: new, _FINGERPRINT: _digest(new)}
    if old and is_edited(folder, old):
        # The number keeps the copies in order even if the clock is put back.
        numbers = (x.name.split("-")[1] for x in (folder / EARLIER).glob("gradebook-n*.xlsx"))
        number = max((int(x[1:]) for x in numbers if x[1:].isdecimal()), default=0) + 1
        contents[f"{EARLIER}/gradebook-n{number:04}-{date.today()}.xlsx"] = old
    return contents


def feedback_file(task: Task) -> str:
    return f"feedback/{task.stem}.docx"


def remove_outdated(folder: Path, tasks: Sequence[Task], kept: Collection[str]) -> None:
    """Delete all feedback, under present or former names, and files for Moodle but the `kept`."""
    current = {name.casefold() for name in kept}
    names = [feedback_file(x._replace(name=y)) for x in tasks for y in (x.name, *x.former_names)]
    by_problem = folder.glob(f"{moodle_grades.FOLDER}/[0-9][0-9]-*.csv")
    names += [moodle_grades.TOTALS_FILE, *(x.relative_to(folder).as_posix() for x in by_problem)]
    for name in names:
        if unicodedata.normalize("NFC", name).casefold() not in current:
            with suppress(OSError):
                (folder / name).unlink()


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def is_same_document(path: Path, content: bytes) -> bool:
    """Feedback that has not changed keeps its date, which shows whose must be sent again."""
    try:
        with zipfile.ZipFile(path) as old, zipfile.ZipFile(io.BytesIO(content)) as new:
            return [(x.filename, x.CRC) for x in old.infolist()] == [
                (x.filename, x.CRC) for x in new.infolist()
            ]
    except (OSError, zipfile.BadZipFile):
        return False
