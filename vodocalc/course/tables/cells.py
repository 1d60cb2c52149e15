"""Rows of text cells, which every kind of file is read into."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from vodocalc.course.tables import limits
from vodocalc.course.tables.limits import MOST_COLUMNS, Allowance, Refusal
from vodocalc.language import Text, _

DATE = _("Excel turned the number into a date. Format the cell as a number and type it again")
NO_VALUE = _("the formula has no saved value. Open the file in Excel and save it again")


# A piece of text, and whether it is struck out.
Run = tuple[str, bool]


class Unreadable(str):
    """A cell that holds something, but not what was typed into it."""

    cause: Text


class Number(str):
    """A spreadsheet's true number: its point is certainly a decimal point."""


class Struck(str):
    """Text with a line through it, or through all of it but `kept`."""

    kept: str


class Row(NamedTuple):
    number: int
    cells: list[str]
    hidden: bool = False
    # Whether it begins in bold type. Only XLSX tells.
    bold: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Grid(NamedTuple):
    """The rows that are not empty. A spreadsheet's grid has a `sheet`, a CSV's a `delimiter`.

    A document gives a grid for each table, whose `sheet` is its number, and one for each run of
    paragraphs, whose cells are parted by tabs.
    """

    rows: list[Row]
    sheet: str = ""
    delimiter: str = ""
    kind: Literal["sheet", "table", "paragraphs"] = "sheet"
    hidden: bool = False


class Record(NamedTuple):
    """A row as a file holds it: each text with its column. Empty cells may be left out."""

    number: int
    texts: Iterable[tuple[int, str]]
    hidden: bool = False
    bold: bool = False


def filled(records: Iterable[Record], allowance: Allowance) -> list[Row]:
    rows = []
    for number, texts, hidden, bold in records:
        cells: list[str] = []
        for column, text in texts:
            allowance.spend(1 + len(text) // limits.CHARACTERS_AN_ITEM)
            if not (cell := trimmed(text) if type(text) is str else text):
                continue
            if not 0 <= column < MOST_COLUMNS:
                raise Refusal(
                    _(
                        "row {row} has more than the limit of {n} columns",
                        row=number,
                        n=MOST_COLUMNS,
                    )
                )
            if (gap := column - len(cells)) > 0:
                allowance.spend(gap)
                cells += [""] * gap
            cells[column : column + 1] = [cell]
        if cells:
            rows.append(Row(number, cells, hidden, bold))
        if len(rows) > limits.MOST_ROWS + limits.HEADER_DEPTH:
            raise Refusal(limits.too_many_rows())
    return rows


def from_runs(runs: Iterable[Run]) -> str:
    runs = list(runs)
    text = "".join(piece for piece, _struck in runs)
    if not any(struck and piece.strip() for piece, struck in runs):
        return text
    cell = Struck(trimmed(text))
    cell.kept = trimmed("".join(piece for piece, struck in runs if not struck))
    return cell


def from_number(value: float, percent: bool) -> str:
    return f"{value * 100:.15g}%" if percent else Number(f"{value:.15g}")


def unreadable(value: object, cause: Text) -> Unreadable:
    cell = Unreadable(value)
    cell.cause = cause
    return cell


def trimmed(cell: str) -> str:
    return cell.replace("\N{ZERO WIDTH SPACE}", "").strip()
