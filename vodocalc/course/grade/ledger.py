"""Reads and writes answers.json: every version of the answers, and the notes on files."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from vodocalc import __version__
from vodocalc.course import files
from vodocalc.course.manifest import Manifest
from vodocalc.course.tables.cells import Unreadable, unreadable
from vodocalc.language import LANGUAGES, Bilingual, Text, _
from vodocalc.solving.marking.answers import is_blank
from vodocalc.solving.marking.marks import TOLERANCE
from vodocalc.working import InputError

FILE = "answers.json"
FORMAT_VERSION = 2


class Version(NamedTuple):
    """The answers to one problem on one sheet."""

    # Empty if the problem's rows were left blank. A cell may be `Unreadable`.
    answers: dict[str, str]
    file: str


class Note(NamedTuple):
    # Empty if the file bears no code of this assignment.
    code: str
    file: str
    what: Text
    # Of the file's content, by which it is known when given again; without one, by its name.
    digest: str = ""
    day: str = ""
    # Later work has settled it.
    past: bool = False

    @property
    def file_name(self) -> str:
        return PureWindowsPath(self.file).name


@dataclass
class StoredWork:
    """What answers.json keeps from one marking to the next."""

    seed: str
    # The problems that count for a student only once that student has answered them.
    added_later: list[str] = field(default_factory=list)
    tolerance_pct: float = TOLERANCE.parse(TOLERANCE.default)
    # Rises whenever the instructor's entries change, and so tells an outdated gradebook.
    edition: int = 0
    # By the task's code, then by problem, in the order they were taken. None is ever dropped.
    work: dict[str, dict[str, list[Version]]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def add_work(self, work: Mapping[str, Mapping[str, list[Version]]]) -> set[tuple[str, str]]:
        """Add the versions that are new, and give the code and the problem of each.

        They settle the earlier notes on that student's files and on nobody's.
        """
        taken = set()
        for code, returned in work.items():
            for name, versions in returned.items():
                kept = self.work.setdefault(code, {}).setdefault(name, [])
                known = {frozenset(each.answers.items()) for each in kept}
                # Whole sheets go before their corrections, whatever the files are called.
                for new in sorted(versions, key=lambda x: (-len(x.answers), *x.answers.items())):
                    is_idle = not new.answers and (kept or name in self.added_later)
                    if not is_idle and (cells := frozenset(new.answers.items())) not in known:
                        known.add(cells)
                        kept.append(new)
                        taken.add((code, name))
        settled = {code for code, _name in taken} | ({""} if taken else set())
        self.notes = [x._replace(past=x.past or x.code in settled) for x in self.notes]
        return taken

    def add_notes(self, notes: Iterable[Note]) -> None:
        """Add the notes that are new. One that was settled stays so, though its file is back."""
        known = {(x.code, x.digest or x.file_name, x.what.render("en")) for x in self.notes}
        for note in notes:
            keys = ((note.code, x, note.what.render("en")) for x in (note.digest, note.file_name))
            if known.isdisjoint(keys):
                self.notes.append(note._replace(day=date.today().isoformat()))

    def to_bytes(self) -> bytes:
        content = {"format_version": FORMAT_VERSION, "written_by": __version__, **vars(self)}
        content["work"] = {
            code: {name: list(map(_stored, versions)) for name, versions in work.items()}
            for code, work in self.work.items()
        }
        content["notes"] = [note._asdict() for note in self.notes]
        text = json.dumps(content, indent=1, ensure_ascii=False, default=_by_language)
        return text.encode("utf-8", "replace")


def read(folder: Path, assignment: Manifest) -> StoredWork:
    """The work stored in a folder of grades; empty if there is none yet."""
    path = folder / FILE
    try:
        content = json.loads(path.read_text(encoding="utf-8-sig"))
        if content["format_version"] > FORMAT_VERSION:
            raise InputError(str(path), _("written by a newer vodocalc; update this one"))
        if content["format_version"] == 1:
            content |= _from_format_1(content, assignment)
        stored = StoredWork(
            content["seed"],
            list(dict.fromkeys([*content["added_later"], *assignment.added_later])),
            TOLERANCE.parse(content["tolerance_pct"]),
            int(content["edition"]),
            {
                code: {name: list(map(_version, versions)) for name, versions in work.items()}
                for code, work in content["work"].items()
            },
            [Note(**each | {"what": _text(each["what"])}) for each in content["notes"]],
        )
    except FileNotFoundError:
        return StoredWork(assignment.seed, list(assignment.added_later))
    except OSError as error:
        raise InputError(str(path), files.explain(error)) from None
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError):
        cause = _("the file is damaged. Restore it, or delete it: the gradebook keeps its marks")
        raise InputError(str(path), cause) from None
    names = {name for each in stored.work.values() for name in each}
    strangers = stored.work.keys() - {task.code for task in assignment.students}
    if stored.seed != assignment.seed or strangers or names - set(assignment.problems):
        raise InputError(str(folder), _("holds the grades of another assignment"))
    return stored


def _from_format_1(content: dict[str, Any], assignment: Manifest) -> dict[str, Any]:
    """It kept the latest version above the earlier ones, and noted who seemed to have sent what.

    Its manifest does not say which problems were added later, but some student's sheet lacks those.
    """
    work = content["work"]
    return {
        "added_later": [
            x for x in assignment.problems[1:] if any(x not in y for y in work.values())
        ],
        "edition": 0,
        "work": {
            code: {name: [latest, *latest.get("earlier", ())] for name, latest in each.items()}
            for code, each in work.items()
        },
        "notes": [x | {"past": x["past"] or x["code"] in work} for x in content["notes"]],
    }


def _by_language(text: Text) -> dict[str, str]:
    return {lang: text.render(lang) for lang in LANGUAGES}


def _text(versions: dict[str, str]) -> Text:
    return Bilingual({lang: str(versions[lang]) for lang in LANGUAGES}, {})


def _stored(version: Version) -> dict[str, Any]:
    causes = {name: x.cause for name, x in version.answers.items() if isinstance(x, Unreadable)}
    return version._asdict() | {"unreadable": causes}


def _version(stored: dict[str, Any]) -> Version:
    causes = stored["unreadable"]
    answers = {
        name: unreadable(cell, _text(causes[name])) if name in causes else str(cell)
        for name, cell in stored["answers"].items()
        if not is_blank(cell)
    }
    return Version(answers, stored["file"])
