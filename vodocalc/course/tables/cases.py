"""A problem's inputs from a user's table: one case a row, or a name column and a value column."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from vodocalc.course.tables import grids, headings, limits
from vodocalc.course.tables.cells import DATE, Grid, Number, Row, Unreadable
from vodocalc.language import Text, _
from vodocalc.solving import Input, Problem, converting
from vodocalc.working import InputError, quoted
from vodocalc.working.typed import decimal_signs, split_number, to_number
from vodocalc.working.units import find_unit

_CASE_NAMES = headings.keys("variant", "варіант", "№", "no", "№ з/п", "№ варіанта", "номер", "case")
_VALUE_HEADINGS = headings.keys("value", "значення")
_DASHES = ("-", "–", "—")
_DATE = re.compile(
    r"\d{1,4}([./-])\d\d?\1\d{2,4}( .*)?|\d\d?[. -][^\W\d]{3,9}\.?|[^\W\d]{3}[.-]\d\d"
)


class Case(NamedTuple):
    """One set of inputs, or the reason there is none."""

    row: int
    # What the table's own number column calls it.
    name: str
    inputs: dict[str, Any]
    error: InputError | None = None


class Cases(NamedTuple):
    cases: list[Case]
    ignored_headings: list[str]


def read(problem: Problem, path: Path, supplied: Collection[str] = ()) -> Cases:
    """The table's cases. A fault of the whole file raises; a fault of one row stays with it.

    `supplied` names the inputs that come from elsewhere and so need not be in the file.
    """
    sheets = grids.read(path, lambda cell: headings.meaning(problem, cell) is not None)
    readers = [_Reader(problem, path, grid, supplied) for grid in sheets]
    # A sheet of notes may mention an input or two; the table names the most.
    most = max((reader.recognised for reader in readers), default=0)
    if not most:
        names = [item.name for item in problem.inputs if item.required]
        cause = _(
            "no heading names an input. Expected {names}, or their labels from the book",
            names=names,
        )
        raise InputError(str(path), cause)
    best = [reader for reader in readers if reader.recognised == most]
    if len(best) > 1:
        names = [reader.grid.sheet for reader in best]
        raise InputError(str(path), _("several sheets hold data ({names}); keep one", names=names))
    return best[0].read()


def _commonest(places: Iterable[int]) -> tuple[int, int]:
    """The most frequent place and its count."""
    return next(iter(Counter(places).most_common(1)), (0, 0))


class _Reader:
    def __init__(self, problem: Problem, path: Path, grid: Grid, supplied: Collection[str]) -> None:
        self.problem, self.path, self.grid, self.supplied = problem, path, grid, supplied
        self.ignored: list[str] = []
        found = [
            (index, column)
            for index, row in enumerate(grid.rows[: limits.HEADER_DEPTH])
            for column, cell in enumerate(row.cells)
            if self.input_named(cell)
        ]
        self.header, across = _commonest(index for index, _column in found)
        self.name_column, down = _commonest(column for _index, column in found)
        self.recognised = max(across, down)
        # One lone name: its value is beside it if there is a number there, and else below.
        beside = across == 1 and split_number(grid.rows[self.header].cell(self.name_column + 1))
        self.by_rows = across >= down and not beside
        numbers = (c for row in grid.rows for c in row.cells if split_number(c.split(";")[0]))
        usual = {"."} if grid.delimiter == "," else {".", ","}
        self.decimal_signs = decimal_signs(numbers) or usual
        # The unit of each input's bare numbers, from its heading or from a row or column of units.
        self.units: dict[str, str] = {}

    def input_named(self, cell: str) -> str | None:
        found = headings.meaning(self.problem, cell)
        return found[0] if found else None

    def fault(self, cause: Text, row: Row, column: int, name: str = "") -> InputError:
        return InputError(grids.place(self.path, row.number, column, name), cause)

    def read(self) -> Cases:
        cases = list(self.one_case_a_row()) if self.by_rows else [self.names_and_values()]
        if not cases:
            raise InputError(str(self.path), _("there are no rows under the header"))
        if len(cases) > limits.MOST_ROWS:
            raise InputError(str(self.path), limits.too_many_rows())
        return Cases(cases, self.ignored)

    def one_case_a_row(self) -> Iterator[Case]:
        header = self.grid.rows[self.header]
        columns: dict[str, int] = {}
        name_column = None
        for column, cell in enumerate(header.cells):
            if cell and not self.input_named(cell) and headings.key(cell) in _CASE_NAMES:
                name_column = column
            elif name := self.accept_heading(header, column, columns):
                columns[name] = column
        for row in self.grid.rows[self.header + 1 :]:
            if row.cells == header.cells or self.is_units_row(row, columns):
                continue
            name = "" if name_column is None else row.cell(name_column)
            try:
                if len(row.cells) > len(header.cells):
                    self.refuse_surplus(row, len(header.cells))
                yield Case(row.number, name, self.values({n: (row, c) for n, c in columns.items()}))
            except InputError as error:
                yield Case(row.number, name, {}, error)

    def names_and_values(self) -> Case:
        rows = self.grid.rows
        first = next(
            i for i, row in enumerate(rows) if self.input_named(row.cell(self.name_column))
        )
        above = rows[first - 1].cells if first else []
        titled = [i for i, cell in enumerate(above) if headings.key(cell) in _VALUE_HEADINGS]
        places: dict[str, tuple[Row, int]] = {}
        for index, row in enumerate(rows):
            if index < first and not any(map(to_number, row.cells[self.name_column + 1 :])):
                continue
            if name := self.accept_heading(row, self.name_column, places):
                places[name] = (row, self.value_column(row, name, titled, len(above)))
        return Case(rows[first].number, "", self.values(places))

    def value_column(self, row: Row, name: str, titled: list[int], headed: int) -> int:
        others = [
            column
            for column in range(self.name_column + 1, len(row.cells))
            if row.cells[column]
            and not self.is_unit(row, column, name)
            and not self.input_named(row.cells[column])
        ]
        value = titled[0] if titled else next(iter(others), self.name_column + 1)
        self.refuse_surplus(row, max(value + 1, headed if titled else 0))
        return value

    def accept_heading(self, row: Row, column: int, seen: Collection[str]) -> str | None:
        cell = row.cell(column)
        if found := headings.meaning(self.problem, cell):
            name, unit = found
            if name in seen:
                raise self.fault(_("{name} is given twice", name=name), row, column)
            self.take_unit(unit, row, column, name)
            return name
        if cell and (meant := headings.mistyped(self.problem, cell)):
            cause = _(
                "the heading {heading} is unknown. If it is {name}, write that and check the unit",
                heading=quoted(cell),
                name=meant,
            )
            raise self.fault(cause, row, column)
        if cell:
            self.ignored.append(cell)
        return None

    def take_unit(self, unit: str | None, row: Row, column: int, name: str) -> bool:
        """Notes the unit that this cell gives an input. False if it gives none."""
        if unit is None:
            return False
        try:
            converting.scale_to(self.problem.input(name), unit)
            if self.units.setdefault(name, unit) != unit:
                raise InputError(name, _("this unit differs from the one given for it before"))
        except InputError as error:
            raise self.fault(error.cause, row, column, name) from None
        return True

    def is_units_row(self, row: Row, columns: dict[str, int]) -> bool:
        if any(split_number(row.cell(column)) for column in columns.values()):
            return False
        # Every column is looked at, since a wrong unit in any of them must be refused.
        return sum(self.is_unit(row, column, name) for name, column in columns.items()) > 0

    def is_unit(self, row: Row, column: int, name: str) -> bool:
        return self.take_unit(find_unit(row.cell(column).strip("()[]")) or None, row, column, name)

    def refuse_surplus(self, row: Row, start: int) -> None:
        """A number with no heading is most often the other half of `48,5` in a comma CSV."""
        for column in range(start, len(row.cells)):
            if to_number(row.cells[column]) is not None:
                cause = _(
                    "the number {value} has no heading. If commas separate the cells, write "
                    "decimals with a point",
                    value=quoted(row.cells[column]),
                )
                raise self.fault(cause, row, column)

    def values(self, places: dict[str, tuple[Row, int]]) -> dict[str, Any]:
        inputs = {}
        for name, (row, column) in places.items():
            try:
                if name not in self.supplied:
                    inputs[name] = self.value(self.problem.input(name), row.cell(column))
            except InputError as error:
                raise self.fault(error.cause, row, column, name) from None
        return {name: value for name, value in inputs.items() if value is not None}

    def value(self, item: Input, cell: str) -> Any:
        if isinstance(cell, Unreadable):
            raise InputError(item.name, cell.cause)
        if cell in ("", *_DASHES):
            return None
        # `20 bar` looks like `20 Mar`.
        has_unit = (found := split_number(cell)) and find_unit(found[1])
        if _DATE.fullmatch(cell) and not has_unit:
            raise InputError(item.name, DATE)
        unit = self.units.get(item.name)
        if not isinstance(cell, Number):
            item.question_thousands(cell, self.decimal_signs, unit)
        value = item.as_given(cell, unit)
        # Only a value in another unit needs to keep it, for the line that converts it.
        return value if converting.line(item, "", "", value) else item.parse(value)
