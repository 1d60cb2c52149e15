"""Which files of an assignment must be written, and what becomes of those they replace."""

import hashlib
import io
import itertools
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from vodocalc.course import practicals
from vodocalc.course.manifest import Manifest, Task
from vodocalc.course.tables.grids import OLD_OFFICE

KEY, DEFENCE, ALL_TASKS = "key/key.xlsx", "key/defence.docx", "all-tasks.docx"


def paths(task: Task) -> tuple[str, str, str]:
    """The task, the answer sheet and the full solutions."""
    stem = task.stem
    return f"students/{stem}.docx", f"students/{stem}.xlsx", f"key/solutions/{stem}.docx"


def contents(assignment: Manifest) -> dict[str, Any]:
    """Every file of an assignment, with what it shows that can change."""
    shown: dict[str, Any] = practicals.copies(assignment.practicals)
    for task in assignment.current:
        paper, sheet, solutions = paths(task)
        shown[sheet] = task.name, assignment.problems
        shown[paper] = shown[solutions] = task.name, task.group, assignment.problems
    if assignment.students:
        shown[KEY] = [(task.code, shown[paths(task)[1]]) for task in assignment.current]
        papers = [(task.code, shown[paths(task)[0]]) for task in assignment.current]
        shown[ALL_TASKS] = shown[DEFENCE] = papers
    return shown


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def opens(path: Path, shown: Any) -> bool:
    """Whether the file is there and opens, or has a password. Somebody's edits do not matter."""
    content = path.read_bytes() if path.is_file() else b""
    if isinstance(shown, bytes):  # A notebook must be just as it was issued.
        return content == shown
    try:
        return content.startswith(OLD_OFFICE) or not zipfile.ZipFile(io.BytesIO(content)).testzip()
    except Exception:  # zipfile has no one error for a damaged archive.
        return False


def obsolete(folder: Path, assignment: Manifest) -> list[str]:
    """The files that bear a former name or belong to a student who was removed."""
    found = []
    for task in assignment.students:
        for name in (task.name, *task.former_names):
            for old, own in zip(paths(task._replace(name=name)), paths(task), strict=True):
                # On Windows and macOS, names that differ only in case are one file.
                in_use = not task.withdrawn and old.casefold() == own.casefold()
                if not in_use and (folder / old).is_file():
                    found.append(old)
    return list(dict.fromkeys(found))


def edited(folder: Path, names: Iterable[str], assignment: Manifest) -> Iterable[tuple[str, bytes]]:
    """Those that are not as they were written, or not known to be: a sheet may be filled in."""
    for name in names:
        content = (folder / name).read_bytes() if (folder / name).is_file() else b""
        if content and checksum(content) != assignment.checksums.get(name):
            yield name, content


def backup_folder(folder: Path) -> str:
    """Where this run keeps the edited files that it replaces."""
    names = (f"replaced/{number}" for number in itertools.count(1))
    return next(name for name in names if not (folder / name).exists())
