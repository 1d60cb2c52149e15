"""Marks the work that the instructor chose, and tells the page what became of it."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from vodocalc.browser.desk import downloads
from vodocalc.browser.desk.upload import FieldError, Reply, Upload
from vodocalc.browser.desk.words import DESK, REPLY
from vodocalc.course import files
from vodocalc.course.files import Progress
from vodocalc.course.grade import (
    corrections,
    grade_folder,
    gradebook,
    ledger,
    moodle_grades,
    saved,
    scale,
)
from vodocalc.course.grade.grade_folder import BOOK, EARLIER
from vodocalc.course.grade.grading import NOT_RETURNED, Issue, NothingMarkedError, Outcome, grade
from vodocalc.course.grade.inbox import File
from vodocalc.course.grade.submissions import is_beyond_assignment
from vodocalc.course.manifest import Manifest
from vodocalc.course.sheets import A_GRADEBOOK
from vodocalc.language import Text, joined, verbatim
from vodocalc.solving.marking.marks import TOLERANCE
from vodocalc.working import InputError


def as_text(value: Any) -> Text:
    """A number or a file's name as a message, which the reply puts into safe words."""
    return verbatim("{value}", value=value)


def so_far(folder: Path, assignment: Manifest) -> tuple[list[Text], float]:
    """What has been marked in this copy of the assignment, and to what tolerance."""
    out, notes = grade_folder.choose(folder, None)
    kept = ledger.read(out, assignment)
    if files.is_occupied(out):
        marked = sum(task.code in kept.work for task in assignment.current)
        notes.append(REPLY("marked_so_far", n=str(marked)))
    return notes or [REPLY["no_marks"]], kept.tolerance_pct


def mark(upload: Upload, assignment: Manifest) -> Reply:
    try:
        tolerance = TOLERANCE.parse(upload.fields["tolerance"])
    except InputError as error:
        raise FieldError(REPLY["tolerance"], error.cause) from None
    out, notes = grade_folder.choose(upload.folder, None)
    told = {path: path.read_bytes() for path in out.glob("feedback/*")}
    corrected = upload.chosen("gradebook")
    for file in corrected:
        _take_gradebook(file, out, assignment)
    returned = upload.save("work")
    if not returned and not files.is_occupied(out):
        raise FieldError(DESK["work"], REPLY["no_work"])
    try:
        progress = _as_one(upload.progress, bool(returned))
        outcome = grade(upload.folder, returned, out, tolerance, progress)
    except NothingMarkedError as error:
        return _refused(FieldError(DESK["work"], error.cause), error.issues)
    except InputError as error:
        name = corrected[0].name if corrected else str(out / BOOK)
        raise InputError(error.field.replace(str(out / BOOK), name), error.cause) from None
    if outcome.why_empty and not corrected:
        # Remarks on files chosen by mistake would stay in the gradebook.
        return _refused(outcome.why_empty, outcome.faults)
    # The summary ends with where the command puts the files.
    notes += filter(None, [outcome.why_empty, *outcome.summary[:-1]])
    notes += _new_feedback(told, out, assignment)
    if not (out / moodle_grades.TOTALS_FILE).exists():
        notes.append(REPLY["no_moodle"])
    table = _table(outcome, assignment, upload.fields["lang"])
    held = sum(cell["kind"] == "held" for row in table["rows"] for cell in row)
    headline = [REPLY("marked", n=str(outcome.marked), all=str(outcome.students))]
    if held:
        headline.append(REPLY("held", n=str(held)))
    return {
        "notes": [*headline, *_wrong_choices(outcome.faults), *notes],
        "table": table,
        **_issues(outcome.issues),
        "downloads": downloads.after_marking(upload.folder, out, assignment),
    }


def _take_gradebook(file: File, out: Path, assignment: Manifest) -> None:
    """Puts a corrected gradebook in the place of the one in `out`, unless it undoes an entry."""
    headings, content = gradebook.headings(assignment), bytes(file.content)
    given = file.name.lower().endswith(".xlsx") and saved.read(Path(file.name), content, headings)
    if not given:
        raise InputError(file.name, REPLY["not_a_gradebook"])
    if given.written.keys() - {task.code for task in assignment.students}:
        raise InputError(file.name, REPLY["foreign_gradebook"])
    own, contents = grade_folder.closed_book(out), {BOOK: content}
    if not (out / ledger.FILE).exists():
        contents[ledger.FILE] = ledger.read(out, assignment).to_bytes()
    if own and own != content:
        last, is_edited = None, grade_folder.is_edited(out, own)
        with suppress(InputError):  # A sound gradebook may be given to replace a damaged one.
            last = saved.read(out / BOOK, own, headings)
        if last and (is_edited or last.written != given.written):
            changes = corrections.changed(corrections.entries(last), corrections.entries(given))
            if changes:
                raise corrections.refusal(file.name, changes)
        if is_edited:
            contents[f"{EARLIER}/replaced-{datetime.now():%Y-%m-%d-%H%M%S}.xlsx"] = own
    files.write_all(out, contents)


def _refused(why: Text | InputError, issues: Sequence[Issue]) -> Reply:
    return {"error": joined([*_wrong_choices(issues), as_text(why)], " "), **_issues(issues)}


def _wrong_choices(issues: Sequence[Issue]) -> list[Text]:
    """A gradebook among the work is never read, as a student may have put it there."""
    said = [REPLY["outdated_zip"]] if any(is_beyond_assignment(x.what) for x in issues) else []
    return said + [REPLY("gradebook_as_work", file=x.file) for x in issues if x.what is A_GRADEBOOK]


def _as_one(progress: Progress, has_files: bool) -> Progress:
    """`grade` counts the files, if any, and then the students twice."""
    stages, finished = 2 + has_files, 0

    def report(done: int, total: int) -> None:
        nonlocal finished
        progress(finished * total + done, stages * total)
        finished += done == total

    return report


def _new_feedback(told: dict[Path, bytes], out: Path, assignment: Manifest) -> list[Text]:
    changed = {x.stem for x in out.glob("feedback/*") if x.read_bytes() != told.get(x)}
    names = [task.name for task in assignment.current if task.stem in changed]
    return [REPLY("new_feedback", names=names)] if told and names else []


def _table(outcome: Outcome, assignment: Manifest, lang: str) -> dict[str, Any]:
    """The totals come first: thirteen problems are wider than a screen."""
    keys = [*scale.TOTALS, scale.DEFENCE, *assignment.problems]
    held = gradebook.HELD.render(assignment.lang)
    headings = gradebook.headings(assignment._replace(lang=lang))
    rows = []
    for task in assignment.current:
        standing, cells = outcome.standings[task.code], []
        for key in keys:
            value = standing.values[key]
            kind = "corrected" if key in standing.corrected else "held" if value == held else ""
            shown = round(value, 2) if isinstance(value, float) else value
            cells.append({"text": "—" if value is None else as_text(shown), "kind": kind})
        rows.append([{"text": f"{task.number}. {task.name}", "kind": ""}, *cells])
    return {"headings": [headings[key] for key in ["name", *keys]], "rows": rows}


def _issues(issues: Sequence[Issue]) -> Reply:
    attention: dict[str, list[Reply]] = {}
    absent, unused = [], []
    for task, file, what in issues:
        line = {"what": as_text(what), "file": as_text(file)}
        if task is None:
            unused.append(line)
        elif what is NOT_RETURNED:
            absent.append(task.name)
        else:
            attention.setdefault(f"{task.number}. {task.name}", []).append(line)
    return {"attention": list(attention.items()), "absent": absent, "unused": unused}
