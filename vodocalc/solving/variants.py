"""A problem's example and variant table, as printed or with this book's corrections."""

from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from vodocalc.datafiles import ReadOnly
from vodocalc.language import Label, Text, _, verbatim
from vodocalc.solving.blocks import Verdict
from vodocalc.solving.problem import Problem
from vodocalc.solving.problem_file import EXAMPLE
from vodocalc.working import Cell, Column, InputError, Step, Table, quoted


class Selection(NamedTuple):
    inputs: Mapping[str, str]
    origin: Text


@cache
def table(problem: Problem, corrected: bool = False) -> dict[int, Mapping[str, str]]:
    """The inputs of every variant, by its number."""
    cases = problem.cases.corrected if corrected else problem.cases.printed
    return ReadOnly((key, inputs) for key, inputs in cases.items() if isinstance(key, int))


def variant(problem: Problem, number: int | str, corrected: bool = False) -> Selection:
    """The variant of that number. Any other number raises `InputError`."""
    printed = table(problem)
    number = _known_number(number, list(printed))
    inputs = table(problem, corrected=True)[number] if corrected else printed[number]
    if not problem.published_variants:
        origin = _("Variant {n}, drawn up for this book", n=number)
    elif inputs != printed[number]:
        origin = _("Variant {n}, corrected by this book", n=number)
    else:
        origin = _("Variant {n}", n=number)
    return Selection(inputs, origin)


def example(problem: Problem, corrected: bool = False) -> Selection:
    """The source's example."""
    printed, mended = (cases[EXAMPLE] for cases in problem.cases)
    if corrected and mended != printed:
        return Selection(mended, _("The example, corrected by this book"))
    return Selection(printed, _("The worked example"))


@cache
def result_label(problem: Problem, name: str) -> Label:
    """The words for a result that a solution lacks, from the first case that has it."""
    if name in problem.labels:
        return problem.labels[name]
    for inputs in (example(problem, True).inputs, *table(problem, True).values()):
        if (answer := _answers(problem, tuple(inputs.items())).get(name)) is not None:
            return answer.question if isinstance(answer, Verdict) else answer.label
    return name


@cache
def _answers(problem: Problem, inputs: tuple[tuple[str, str], ...]) -> dict[str, Step | Verdict]:
    return problem.solve(dict(inputs)).answers


def overview(problem: Problem) -> Table:
    """The variant table for a reader, with an arrow to each of this book's corrections."""
    printed, mended = table(problem), table(problem, corrected=True)

    def cell(number: int, name: str) -> Cell:
        old, new = (row[number].get(name) for row in (printed, mended))
        shown = problem.input(name).as_typed
        if old != new:
            return verbatim("{old} → {new}", old=shown(old), new=shown(new))
        return shown(old)

    title = _("Variants as printed")
    if not problem.published_variants:
        title = _("Variants drawn up for this book")
    elif printed != mended:
        title = _("Variants: as printed → as corrected by this book")
    return tabulate(problem, title, {n: {*printed[n], *mended[n]} for n in printed}, cell)


def tabulate(
    problem: Problem, title: Text, rows: Mapping[int, Container[str]], cell: Callable[..., Cell]
) -> Table:
    """A column for each input that some row names. `cell` takes a number and an input's name."""
    given = [item for item in problem.inputs if any(item.name in row for row in rows.values())]
    columns = [Column("variant", _("No."))]
    columns += [Column(x.name, x.label, x.symbol, own_unit=x.unit) for x in given]
    cells = [[number, *(cell(number, item.name) for item in given)] for number in rows]
    return Table("variants", title, columns, cells, compact=True)


def _known_number(asked: int | str, numbers: list[int]) -> int:
    number = None
    with suppress(ValueError):
        if (number := int(str(asked))) in numbers:
            return number
    cause = _(
        "there is no variant {value}; expected a whole number from {first} to {last}",
        value=quoted(asked),
        first=min(numbers),
        last=max(numbers),
    )
    if number is not None:
        nearest = min(numbers, key=lambda known: abs(known - number))
        cause = _("{cause}. The nearest is {nearest}", cause=cause, nearest=nearest)
    raise InputError("variant", cause)
