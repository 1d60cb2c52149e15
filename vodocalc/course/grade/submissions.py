"""Reads the returned files. The code on a sheet alone says whose it is."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from vodocalc.course import sheets
from vodocalc.course.files import Progress
from vodocalc.course.grade import inbox
from vodocalc.course.grade.ledger import Note, Version
from vodocalc.course.manifest import Manifest
from vodocalc.language import Text, _, verbatim
from vodocalc.working import InputError, quoted

# Why a file gave no work.
_OTHER, _UNREADABLE = _("not answer sheets"), _("unreadable")
_FOREIGN, _BLANK = _("from another assignment"), _("not filled in")
_STRANGE_ROWS = _("rows of {name} are not in this assignment")
_STRANGE_CODE = _("the code {code} is not from this assignment (signed {name})")
NOT_FILLED = _("the sheet is not filled in")
MOST_FILES_NAMED = 3


@dataclass
class Collected:
    """What the files of one run hold."""

    # By the task's code, then by problem. A problem whose rows are blank has an empty version.
    work: dict[str, dict[str, list[Version]]] = field(default_factory=dict)
    # What is wrong with a file.
    notes: list[Note] = field(default_factory=list)
    # Files that were never meant as sheets, such as a photo or the task.
    others: list[str] = field(default_factory=list)
    # How many files gave no work, by the reason.
    unused: Counter[Text] = field(default_factory=Counter)

    @property
    def why_empty(self) -> Text | None:
        """Why there is no work at all; None if there is some."""
        if self.work:
            return None
        if not self.unused:
            return _("no files were found there")
        counts = [verbatim("{why} ({n})", why=x, n=str(n)) for x, n in self.unused.most_common()]
        return _("the files are {counts}", counts=counts)

    @property
    def passed_over(self) -> list[Note]:
        """One note for all the files that are no sheets."""
        more = len(self.others) - MOST_FILES_NAMED
        names = "; ".join(self.others[:MOST_FILES_NAMED]) + (f"; … (+{more})" if more > 0 else "")
        return [Note("", names, _("passed over: not an answer sheet"))] if names else []


def collect(assignment: Manifest, paths: Iterable[Path], progress: Progress) -> Collected:
    """Read every file, folder and archive. A file that cannot be used is noted, never scored."""
    found, codes = Collected(), {task.code for task in assignment.students}

    def note(code: str, what: Text, unused: Text | None = None) -> None:
        digest = hashlib.sha256(file.content).hexdigest()[:16] if file.content else ""
        found.notes.append(Note(code, file.name, what, digest))
        found.unused.update([unused] if unused else [])

    for file in inbox.walk(paths, progress):
        try:
            if file.fault:
                raise InputError(file.name, file.fault)
            sheet = sheets.parse(file.name, file.content)
        except InputError as error:
            note("", error.cause, _UNREADABLE)
            continue
        if sheet is None:
            found.others.append(file.name)
            found.unused[_OTHER] += 1
        elif not sheet.code:
            erased = _("the code of the task was erased (signed {name})", name=quoted(sheet.name))
            note("", erased, _UNREADABLE)
        elif sheet.code not in codes:
            signed = {"code": quoted(sheet.code), "name": quoted(sheet.name)}
            note("", Text(_STRANGE_CODE.message, signed), _FOREIGN)
        else:
            if strange := [name for name in sheet.answers if name not in assignment.problems]:
                note(sheet.code, Text(_STRANGE_ROWS.message, {"name": quoted(strange[0])}))
            known = {x: sheet.answers[x] for x in assignment.problems if x in sheet.answers}
            if not any(known.values()):
                note(sheet.code, NOT_FILLED, _BLANK)
                continue
            for name, answers in known.items():
                versions = found.work.setdefault(sheet.code, {}).setdefault(name, [])
                versions.append(Version(answers, file.name))
    return found


def is_beyond_assignment(what: Text) -> bool:
    """Whether a note says that the sheet has a problem or a student that the assignment lacks."""
    return what.message in (_STRANGE_ROWS.message, _STRANGE_CODE.message)
