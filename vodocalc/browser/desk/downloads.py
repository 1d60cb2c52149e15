"""The files that the instructor takes away from the page."""

import base64
import io
import re
import zipfile
from collections.abc import Iterable
from datetime import datetime
from functools import partial
from pathlib import Path

from vodocalc.browser.desk.words import REPLY
from vodocalc.course.assign import task_files
from vodocalc.course.grade import moodle_grades
from vodocalc.course.grade.grade_folder import BOOK
from vodocalc.course.manifest import Manifest
from vodocalc.language import LANGUAGES

GUIDE = "README.txt"
LONGEST_LABEL = 30


def after_assigning(folder: Path, assignment: Manifest) -> list[dict[str, str]]:
    # Whatever else the instructor keeps in students/ does not go to them.
    paths = [folder / name for task in assignment.current for name in task_files.paths(task)[:2]]
    return _named(
        assignment,
        secret=_whole(folder, assignment),
        handout=_zipped(folder / "students", paths),
        print=(folder / task_files.ALL_TASKS).read_bytes(),
        defence=(folder / task_files.DEFENCE).read_bytes(),
    )


def after_marking(folder: Path, out: Path, assignment: Manifest) -> list[dict[str, str]]:
    feedback, by_problem = out / "feedback", out / moodle_grades.FOLDER
    totals = out / moodle_grades.TOTALS_FILE
    return _named(
        assignment,
        marked=_whole(folder, assignment),
        gradebook=(out / BOOK).read_bytes(),
        feedback=_zipped(feedback, feedback.glob("*")),
        moodle=totals.read_bytes() if totals.exists() else b"",
        moodleProblems=_zipped(by_problem, by_problem.glob("*")),
    )


def _named(assignment: Manifest, **contents: bytes) -> list[dict[str, str]]:
    """A download for each kind of file that has any content."""
    groups = " ".join(dict.fromkeys(task.group for task in assignment.current))
    label = "-".join(re.findall(r"[^\W_]+", groups))[:LONGEST_LABEL].rstrip("-") or "vodocalc"
    name = partial(REPLY, label=label, when=f"{datetime.now():%Y-%m-%d-%H%M}")
    return [
        {"kind": k, "name": str(name(f"names.{k}")), "base64": base64.b64encode(v).decode()}
        for k, v in contents.items()
        if v
    ]


def _whole(folder: Path, assignment: Manifest) -> bytes:
    """The command's own folder, with a guide to it."""
    if not (folder / GUIDE).exists():
        langs = sorted(LANGUAGES, key=lambda lang: lang != assignment.lang)
        text = "\n\n\n".join(map(REPLY["guide"].render, langs))
        (folder / GUIDE).write_text(f"{text}\n", encoding="utf-8-sig", newline="\r\n")
    return _zipped(folder, folder.rglob("*"))


def _zipped(root: Path, paths: Iterable[Path]) -> bytes:
    """No bytes at all if there are no files."""
    found = sorted(filter(Path.is_file, paths))
    with zipfile.ZipFile(content := io.BytesIO(), "w", strict_timestamps=False) as archive:
        for path in found:
            is_packed = path.suffix in (".docx", ".xlsx", ".zip")
            method = zipfile.ZIP_STORED if is_packed else zipfile.ZIP_DEFLATED
            archive.write(path, path.relative_to(root), method)
    return content.getvalue() if found else b""
