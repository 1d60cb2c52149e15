"""Finds a problem by its name: `leak-location` is `PROBLEM` in `problems.leak_location`."""

import importlib
import os
import pkgutil
from collections.abc import Callable
from functools import cache
from pathlib import Path

from vodocalc.language import _
from vodocalc.solving.problem import Problem
from vodocalc.working import InputError, unknown

FOLDER = Path(__file__).parents[1] / "problems"
NOTEBOOK_SUFFIXES = (".md", ".ipynb")
# The practicals that this process has opened, and the book's problems as an edition sets them.
_added: dict[str, Problem] = {}
# What makes each problem of a built site. A page uses few of them, so none is made in advance.
offered: dict[str, Callable[[str], Problem]] = {}
# The problems of the assignment that was read last, as its tasks were issued.
_issued: dict[str, Problem] = {}


@cache
def book_names() -> tuple[str, ...]:
    """The names of the book's own problems, in alphabetical order. None of them is imported."""
    modules = (module.name for module in pkgutil.iter_modules([str(FOLDER)]))
    return tuple(name.replace("_", "-") for name in modules if name != "common")


def names() -> tuple[str, ...]:
    """The book's problems, and then the practicals that have been added."""
    return tuple(dict.fromkeys((*book_names(), *offered, *_added)))


def of_book(name: str) -> Problem:
    """The book's own problem, whatever an edition sets. Only its module is imported."""
    if name not in book_names():
        raise unknown("problem", name, names())
    module = importlib.import_module(f"vodocalc.problems.{name.replace('-', '_')}")
    problem: Problem = module.PROBLEM
    return problem


def find(name: str) -> Problem:
    """The problem of that name. It opens no file, so the name may come from anyone."""
    return _issued.get(name) or added(name) or of_book(name)


def added(name: str) -> Problem | None:
    """What was last added or is offered under that name, whatever assignment has been read."""
    return _added.get(name) or (offered[name](name) if name in offered else None)


def use_issued(problems: list[Problem]) -> None:
    """Make `find` give an assignment's problems, in place of those of the one before."""
    _issued.clear()
    _issued.update({problem.name: problem for problem in problems})


def add(problem: Problem) -> Problem:
    """Make `find` give this problem from now on."""
    _added[problem.name] = problem
    _issued.pop(problem.name, None)
    return problem


def forget_added() -> None:
    """Make `find` give only the book's own problems again."""
    _added.clear()


def find_or_open(name: str | os.PathLike[str]) -> Problem:
    """The problem of that name, or the practical in the notebook at that path.

    A notebook's code is run, so call this only with what the user has typed.
    """
    if (path := Path(name)).suffix.lower() not in NOTEBOOK_SUFFIXES:
        return find(str(name))
    from vodocalc.solving.practical import loading  # The book's problems need none of it.

    practical = loading.from_file(path)
    if practical.name in (*book_names(), "all", "appendices"):
        raise InputError(str(path), _("the book already uses this name. Rename the file"))
    return add(practical)


def in_course_order() -> list[Problem]:
    """Every problem, in the order of the classes."""
    return sorted(map(find, names()), key=lambda problem: problem.order)
