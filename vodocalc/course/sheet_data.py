"""A student's own data, carried on a tab of their answer sheet. It holds no answer."""

import re
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from vodocalc.course.manifest import Task
from vodocalc.course.spreadsheets import Bold
from vodocalc.course.tables import grids
from vodocalc.language import Text, _
from vodocalc.solving import Problem, registry
from vodocalc.solving.render import outline
from vodocalc.working import InputError

# As on the tab of answers, each value stands just left of its key.
FORMAT = "vodocalc-data/1"
_KEY = re.compile(r"([\w-]+):([^\W\d]\w*)")


class OwnTask(NamedTuple):
    name: str
    code: str
    # By problem, in the order of the task; ready for `Problem.solve`.
    inputs: dict[str, dict[str, Any]]
    # All that the sheet has, whether read or not.
    problems: list[str]


def given(task: Task, problem: Problem) -> Iterator[tuple[str, Text, Any]]:
    """Each of the task's inputs: its name, its label, and its value as a cell shows it."""
    for name, value in task.inputs[problem.name].items():
        item = problem.input(name)
        shown = value if item.kind in ("number", "integer") else item.describe(item.parse(value))
        yield name, outline.full_name(item.label, item.symbol, item.unit), shown


def rows(task: Task) -> Iterator[list[Any]]:
    yield [Bold(_("The data of your task. Leave this tab as it is")), None, FORMAT]
    yield [_("Student"), task.name, ":student"]
    yield [_("Code of the task"), task.code, ":code"]
    for problem in map(registry.find, task.inputs):
        yield from ([], [Bold(problem.title)])
        for name, label, value in given(task, problem):
            yield [label, value, f"{problem.name}:{name}"]


def read(content: bytes, name: str = "sheet.xlsx", only: str | Container[str] = "") -> OwnTask:
    """From an answer sheet, blank or filled in. `name` is only for errors.

    With `only`, the data of that problem or those problems are read, and any other may be unknown.
    """
    wanted = [only] if isinstance(only, str) else only
    for grid in grids.parse(name, content, lambda cell: cell == FORMAT, hidden_too=True):
        column = next((row.cells.index(FORMAT) for row in grid.rows if FORMAT in row.cells), 0)
        cells = {row.cell(column): row.cell(column - 1) for row in grid.rows} if column else {}
        inputs: dict[str, dict[str, Any]] = {}
        keys = list(filter(None, map(_KEY.fullmatch, cells)))
        for found in (key for key in keys if not only or key[1] in wanted):
            try:
                value = registry.find(found[1]).input(found[2]).parse(cells[found[0]])
            except InputError as error:
                raise InputError(f"{name}, {found[1]}, {error.field}", error.cause) from None
            inputs.setdefault(found[1], {})[found[2]] = value
        if problems := list(dict.fromkeys(key[1] for key in keys)):
            return OwnTask(cells.get(":student", ""), cells.get(":code", ""), inputs, problems)
    raise InputError(
        name,
        _(
            "this is not an answer sheet with the tab «Data». Older sheets have none: "
            "type in the data from your task"
        ),
    )
