"""Answers a request of the instructor's page. It brings all its files, and none outlives it."""

import gc
import json
import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from vodocalc.browser import edition
from vodocalc.browser.desk import downloads, marking, students
from vodocalc.browser.desk.upload import FieldError, Reply, Upload
from vodocalc.browser.desk.words import DESK, REPLY
from vodocalc.course import files
from vodocalc.course.assign import enrolling, task_files
from vodocalc.course.assign.assigning import OBJECTS_PER_COLLECTION, assign
from vodocalc.course.files import Progress
from vodocalc.course.grade.inbox import MOST_FILES
from vodocalc.course.manifest import Manifest
from vodocalc.course.tables.grids import MEGABYTE
from vodocalc.language import Text, using_language
from vodocalc.solving import registry
from vodocalc.working import InputError, printable

# The browser holds about four copies of each file.
LARGEST_CHOICE_MB = 300


def answer(request_json: str, contents: Sequence[bytes], progress: Progress) -> str:
    """The reply as JSON. Its messages are put into the page's language as it is written."""
    fields = json.loads(request_json)
    # In a working folder of its own, messages name a file as the instructor knows it.
    with TemporaryDirectory() as scratch, TemporaryDirectory() as inbox, chdir(inbox):
        folder = Path(scratch, "assignment").resolve()

        def words(message: Text | InputError) -> str:
            return printable(message.render(fields["lang"]).replace(f"{folder}{os.sep}", ""))

        try:
            with using_language(fields["lang"]):
                reply = _ACTIONS[fields["action"]](Upload(fields, contents, folder, progress))
        except OSError as error:
            reply = {"error": InputError(str(error.filename), files.explain(error))}
        except InputError as error:
            reply = {"error": error, **getattr(error, "details", {})}
        finally:
            registry.use_issued([])
    return json.dumps(reply, default=words)


def _admit(upload: Upload) -> Reply:
    """Asked before the page reads any file: a wrong folder could fill the memory."""
    sizes = upload.fields["sizes"]
    if len(sizes) > MOST_FILES or sum(sizes) > LARGEST_CHOICE_MB * MEGABYTE:
        cause = REPLY("too_much", files=str(MOST_FILES), n=str(LARGEST_CHOICE_MB))
        raise FieldError(REPLY["chosen_files"], cause)
    return {}


def _open(upload: Upload) -> Reply:
    assignment, notes = upload.unpack()
    return {"assignment": _about(upload.folder, assignment), "notes": notes}


def _assign(upload: Upload) -> Reply:
    fields, folder, is_new = upload.fields, upload.folder, not upload.chosen("assignment")
    listed, changes = students.confirmed(fields["students"], upload.tasks())
    if is_new and not fields["problems"]:
        raise FieldError(DESK["problems"], REPLY["no_problems"])
    seed = printable(fields["seed"]).strip() if is_new else None
    if seed == "":
        raise FieldError(DESK["seed"], REPLY["no_seed"])
    lang = fields.get("documents", fields["lang"])
    names = fields["problems"]
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    done = assign(listed, names, seed, folder, lang, upload.progress, changes, edition.tables)
    notes = enrolling.without_options(done.messages)
    if not is_new:
        notes += _to_hand_out(folder, done.assignment, done.written)
    return {
        "assignment": _about(folder, done.assignment),
        "notes": notes,
        "downloads": downloads.after_assigning(folder, done.assignment),
    }


def _to_hand_out(folder: Path, assignment: Manifest, written: Collection[str]) -> Iterator[Text]:
    own = [(task.name, task_files.paths(task)[:2]) for task in assignment.current]
    names = [name for name, paths in own if set(paths).intersection(written)]
    if not names:
        yield REPLY["no_new_files"]
    elif len(names) < len(own):
        yield REPLY("new_files", names=names)
    known = [path for _name, paths in own for path in paths if path in assignment.checksums]
    if edited := [path for path, _content in task_files.edited(folder, known, assignment)]:
        yield REPLY("edited_files", files=edited)


def _mark(upload: Upload) -> Reply:
    assignment, _notes = upload.unpack()
    reply = marking.mark(upload, assignment)
    return reply if "error" in reply else reply | {"assignment": _about(upload.folder, assignment)}


def _about(folder: Path, assignment: Manifest) -> dict[str, Any]:
    marked, tolerance_pct = marking.so_far(folder, assignment)
    titles = {name: registry.find(name).title for name in assignment.problems}
    problems = REPLY("problems", titles="; ".join(map(str, titles.values())))
    return {
        "summary": [students.count(assignment.current), problems, *marked],
        "problems": {name: str(title) for name, title in titles.items()},
        "students": list(map(students.row, assignment.students)),
        "tolerance": marking.as_text(tolerance_pct),
    }


_ACTIONS: dict[str, Callable[[Upload], Reply]] = {
    "admit": _admit,
    "list": students.read,
    "open": _open,
    "assign": _assign,
    "mark": _mark,
}
