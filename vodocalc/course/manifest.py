"""What was assigned to whom: the actual inputs, so that any later release marks the same work."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from vodocalc import __version__
from vodocalc.course import files
from vodocalc.language import LANGUAGES, _
from vodocalc.solving import Problem, Solution, registry
from vodocalc.working import InputError

FILE = "manifest.json"
FORMAT_VERSION = 2
LONGEST_STEM = 60
# By problem, the inputs of each variant, by its number.
Tables = Mapping[str, Mapping[Any, Mapping[str, Any]]]


class Task(NamedTuple):
    """One student's work."""

    number: int
    # Printed on the answer sheet, which is known by it.
    code: str
    name: str
    group: str
    # By problem, with defaults written out in case a later release changes one.
    inputs: dict[str, dict[str, Any]]
    email: str = ""
    id_number: str = ""
    # Earliest first. A sheet handed out before a correction still bears one of them.
    former_names: tuple[str, ...] = ()
    # Off the list, but kept so that the same task can be given back.
    withdrawn: bool = False
    # By problem: the results that the sheet asked for, and their values when it was issued.
    # Format 1 kept no values, so there each is None.
    issued: Mapping[str, Mapping[str, Any]] = MappingProxyType({})

    @property
    def stem(self) -> str:
        """A file name that is safe on any system. The number keeps namesakes apart."""
        words = re.findall(r"[^\W_]+", re.sub("['’ʼ]", "", unicodedata.normalize("NFC", self.name)))
        return "-".join([f"{self.number:02}", *words])[:LONGEST_STEM].rstrip("-")

    def solutions(self) -> list[Solution]:
        return [self.solution(name) for name in self.inputs]

    def solution(self, name: str, checked: bool = True) -> Solution:
        """As the task was set: a result that the problem has gained since is not required."""
        solution = registry.find(name).solve(self.inputs[name], checked=checked)
        found = [key for key, value in solution.method_results.items() if value is not None]
        later = tuple(key for key in found if key not in self.issued.get(name, found))
        return replace(solution, problem=_without(solution.problem, later)) if later else solution


@cache
def _without(problem: Problem, later: tuple[str, ...]) -> Problem:
    results = tuple(name for name in problem.results if name not in later)
    return replace(problem, results=results, check_results=(*later, *problem.check_results))


class Manifest(NamedTuple):
    seed: str
    problems: list[str]
    lang: str
    students: list[Task]
    # Of each file as it was written, by its path in the folder. They tell which were edited since.
    checksums: Mapping[str, str] = MappingProxyType({})
    # The problems that were not in the first tasks. A student's total does not wait for them.
    added_later: tuple[str, ...] = ()
    # By problem: what identifies a practical's notebook, and an edition's settings for later tasks.
    practicals: Mapping[str, Mapping[str, str]] = MappingProxyType({})
    defaults: Mapping[str, Mapping[str, Any]] = MappingProxyType({})
    tables: Tables = MappingProxyType({})

    @property
    def current(self) -> list[Task]:
        return [task for task in self.students if not task.withdrawn]

    def to_bytes(self) -> bytes:
        content = {"format_version": FORMAT_VERSION, "written_by": __version__, **self._asdict()}
        content["students"] = [task._asdict() for task in self.students]
        return json.dumps(content, ensure_ascii=False, indent=1, default=dict).encode("utf-8")


def read(folder: Path) -> Manifest:
    """Also registers its problems. That runs its practicals, so the folder must be one's own."""
    path = folder / FILE
    if folder.is_file():
        raise InputError(str(folder), _("this is a file. Give the folder; unpack a ZIP first"))
    with files.os_errors_explained(path):
        stored = path.read_bytes()
    try:
        content = json.loads(stored.decode("utf-8-sig"))
        if content["format_version"] > FORMAT_VERSION:
            raise InputError("format_version", _("written by a newer vodocalc; update this one"))
        manifest = Manifest(**{key: content[key] for key in Manifest._fields if key in content})
        manifest = manifest._replace(
            students=[_task(each) for each in content["students"]],
            checksums=dict(manifest.checksums),
            added_later=tuple(x for x in manifest.problems[1:] if x in manifest.added_later),
        )
        registry.use_issued([_as_issued(folder, x, manifest) for x in manifest.problems])
        _validate(manifest)
    except InputError as error:
        if Path(error.field).is_relative_to(folder / "key"):
            raise
        raise InputError(f"{path}, {error.field}", error.cause) from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(str(path), _("the file is damaged; restore it from a copy")) from None
    return manifest


def _as_issued(folder: Path, name: str, manifest: Manifest) -> Problem:
    if name not in manifest.practicals:
        return registry.of_book(name)
    from vodocalc.course import practicals  # The book's problems need none of it.

    return practicals.as_issued(folder, name, manifest.practicals[name])


def _task(stored: dict[str, Any]) -> Task:
    """Format 1 has only the fields without a default."""
    task = Task(**{field: stored[field] for field in Task._fields if field in stored})
    issued = stored.get("issued")
    if issued is None:
        issued = {name: dict.fromkeys(_format_1_results()[name]) for name in task.inputs}
    return task._replace(former_names=tuple(task.former_names), issued=issued)


@cache
def _format_1_results() -> dict[str, list[str]]:
    return tomllib.loads(Path(__file__).with_name("format_1.toml").read_text(encoding="utf-8"))


def _validate(manifest: Manifest) -> None:
    tasks = manifest.students
    codes, numbers = {task.code for task in tasks}, {task.number for task in tasks}
    if manifest.lang not in LANGUAGES or not 0 < len(tasks) == len(codes) == len(numbers):
        raise ValueError
    for task in tasks:
        if (
            tuple(map(type, task)) != (int, str, str, str, dict, str, str, tuple, bool, dict)
            or list(task.inputs) != manifest.problems
            or not all(type(name) is str for name in task.former_names)
            or not all(type(results) is dict for results in task.issued.values())
        ):
            raise ValueError
        for name, inputs in task.inputs.items():
            registry.find(name).parse(inputs)
    for name, rows in manifest.tables.items():
        for row in rows.values():
            registry.find(name).parse(row)
    for name, defaults in manifest.defaults.items():
        registry.find(name).parse(defaults)
