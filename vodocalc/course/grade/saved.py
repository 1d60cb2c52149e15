"""The gradebook as the instructor last saved it.

Its parts are found by named ranges, which follow a column that moves and a sheet that is renamed.
A hidden sheet holds what was written into each student's row; whatever differs is a correction.
"""

import io
import re
import warnings
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from vodocalc.course.grade import scale
from vodocalc.course.grade.scale import Band
from vodocalc.course.spreadsheets import Cell
from vodocalc.language import _
from vodocalc.working import InputError, quoted

PREFIX = "vodocalc_"
WRITTEN = "vodocalc_written"
# What the hidden sheet holds of each row besides its cells: the keys of its corrections, those that
# hide later work, the problems that its total does not wait for, and how and when it was marked.
ABOUT_A_ROW = ("corrected", "hiding", "optional", "rules", "tolerance_pct", "edition")
# The sheets that each marking writes anew.
ATTENTION, HISTORY = _("Needs attention"), _("History")
USUAL_WIDTH = 12

Grid = list[list[Cell]]


@dataclass
class Saved:
    """The content of a gradebook's workbook. Rows and columns count from 0."""

    title: str = ""
    grid: Grid = field(default_factory=lambda: [[]])
    widths: list[float] = field(default_factory=list)
    heading: int = 0
    # By a problem's name, or a word such as "points".
    columns: dict[str, int] = field(default_factory=dict)
    # By the task's code.
    rows: dict[str, int] = field(default_factory=dict)
    written: dict[str, dict[str, Any]] = field(default_factory=dict)
    # The columns as they were written, in order.
    keys: list[str] = field(default_factory=list)
    bands: tuple[Band, ...] = scale.USUAL
    # Of the defence, in per cent.
    weight: int = scale.USUAL_WEIGHT
    # Each other sheet, with its columns' widths.
    others: dict[str, tuple[Grid, list[float]]] = field(default_factory=dict)
    # The instructor's own named ranges.
    names: dict[str, str] = field(default_factory=dict)

    @property
    def edition(self) -> int:
        """That of answers.json when this gradebook was written."""
        return next((int(row.get("edition") or 0) for row in self.written.values()), 0)

    def cell(self, code: str, key: str) -> Cell:
        known = code in self.rows and key in self.columns
        return self.grid[self.rows[code]][self.columns[key]] if known else Cell()

    def address(self, code: str, key: str) -> str:
        return cell_name(self.rows[code], self.columns[key])

    def written_text(self, code: str, key: str) -> str:
        """What the hidden sheet holds for a row under `key`; empty if nothing."""
        return str(self.written.get(code, {}).get(key) or "")


def cell_name(row: int, column: int, absolute: bool = False) -> str:
    """The cell as a spreadsheet names it."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    return str(xl_rowcol_to_cell(row, column, absolute, absolute))


def as_number(cell: Cell) -> Cell:
    """A mark typed as `85%`, or as text, as `40,5` is where the decimal sign is a point."""
    if cell.formula:
        return cell
    if scale.is_number(cell.value) and "%" in cell.style.get("num_format", ""):
        return cell._replace(value=round(100 * cell.value, 9), style={})
    if isinstance(cell.value, str) and re.fullmatch(r" *-?\d+([.,]\d+)? *%?", cell.value):
        return cell._replace(value=float(cell.value.strip("%").replace(",", ".")))
    return cell


def range_name(key: str) -> str:
    return PREFIX + key.replace("-", "_")


def read(path: Path, content: bytes, headings: dict[str, str]) -> Saved | None:
    """None for a workbook that is no gradebook of this kind. `headings` are by column."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content))
            values = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    except Exception:  # openpyxl has no one error for a damaged file.
        raise InputError(str(path), _("the file is damaged or has a password")) from None
    if not any(name.startswith(PREFIX) for name in book.defined_names):
        return None
    grids = {each.title: _grid(each, values[each.title]) for each in book.worksheets}
    code, written, bands = (_range(book, x) for x in (range_name("code"), WRITTEN, scale.SCALE))
    if not code or not written:
        raise InputError(str(path), _("its column of codes or its hidden sheet was deleted"))
    title, heading = code[0], code[1].start
    saved = Saved(title, grids[title], heading=heading)
    if weight := _range(book, scale.WEIGHT):
        saved.weight = _weight(path, grids[weight[0]], *weight)
    saved.widths = _widths(book[title], saved.grid)
    saved.keys, *rows = ([cell.value for cell in row] for row in grids.pop(written[0]))
    records = (dict(zip(saved.keys, row, strict=True)) for row in rows)
    saved.written = {record["code"]: record for record in records}
    texts = [cell.value for cell in saved.grid[heading]]
    for key, text in headings.items():
        found = _range(book, range_name(key))
        if found and found[0] == title and found[2].start < len(texts):
            saved.columns[key] = found[2].start
        elif key in saved.keys and text in texts:
            saved.columns[key] = texts.index(text)
    _find_rows(path, saved)
    if bands:
        # A band may have been typed into the empty row under the table.
        table = [row[bands[2]] for row in grids.pop(bands[0])[bands[1].start : bands[1].stop + 1]]
        saved.bands = _bands(path, table)
    saved.others = {k: (grid, _widths(book[k], grid)) for k, grid in grids.items() if k != title}
    saved.names = {k: v.attr_text for k, v in book.defined_names.items() if PREFIX not in k}
    return saved


def _range(book: Any, name: str) -> tuple[str, slice, slice] | None:
    from openpyxl.utils import range_boundaries

    text = book.defined_names[name].attr_text if name in book.defined_names else ""
    if not (found := re.fullmatch(r"'?(.+?)'?!(\$[A-Z]+\$\d+(?::\$[A-Z]+\$\d+)?)", text)):
        return None
    title, (left, top, right, bottom) = found[1].replace("''", "'"), range_boundaries(found[2])
    assert left and top
    return (title, slice(top - 1, bottom), slice(left - 1, right)) if title in book else None


def _grid(sheet: Any, values: Any) -> Grid:
    # Going by rows would make a cell for every place up to the last one that has a format.
    used = {at: x for at, x in sheet._cells.items() if x.value is not None or x.comment}
    height, width = (max((at[axis] for at in used), default=1) for axis in (0, 1))
    grid = [[Cell()] * width for _row in range(height)]
    for (row, column), cell in used.items():
        formula = cell.value if cell.data_type == "f" else ""
        if not isinstance(formula, str):
            formula = f"{{{formula.text}}}" if hasattr(formula, "text") else ""
        style = {"bold": bool(cell.font.b), "num_format": cell.number_format}
        if cell.fill.fill_type == "solid" and cell.fill.fgColor.type == "rgb":
            style["bg_color"] = f"#{cell.fill.fgColor.rgb[-6:]}"
        comment = cell.comment.text if cell.comment else ""
        grid[row - 1][column - 1] = Cell(values.cell(row, column).value, formula, style, comment)
    return grid


def _widths(sheet: Any, grid: Grid) -> list[float]:
    spans = [each for each in sheet.column_dimensions.values() if each.min and each.width]
    return [
        # A file holds a width with the cell's padding, which writing adds again.
        next((max(1, int(x.width)) for x in spans if x.min <= column <= x.max), USUAL_WIDTH)
        for column in range(1, len(grid[0]) + 1)
    ]


def _find_rows(path: Path, saved: Saved) -> None:
    """Refuse whatever could give one student's correction to another."""
    names = {record["name"] for record in saved.written.values()} - {None}
    for number, row in enumerate(saved.grid):
        code = str(row[saved.columns["code"]].value).strip()
        if code not in saved.written:
            continue
        place = str(_("{file}, row {row}", file=str(path), row=str(number + 1)))
        if saved.rows.setdefault(code, number) != number:
            raise InputError(place, _("the code {code} stands in two rows; keep one", code=code))
        name = saved.cell(code, "name").value
        if name in names and name != saved.written[code]["name"]:
            cause = _(
                "{name} stands beside another student's code, as if only some of the columns were "
                "sorted. Put the rows back in order",
                name=quoted(name),
            )
            raise InputError(place, cause)


def _weight(path: Path, grid: Grid, title: str, rows: slice, columns: slice) -> int:
    """An empty cell is 0, as in the formulas. 0.3 is refused: it is more likely meant as 30 %."""
    value = next((as_number(cell).value for row in grid[rows] for cell in row[columns]), 0) or 0
    if value not in range(101):
        cause = _("got {value}, expected a whole per cent from 0 to 100", value=quoted(value))
        raise InputError(f"{path}, {title}!{cell_name(rows.start, columns.start)}", cause)
    return int(value)


def _bands(path: Path, rows: Grid) -> tuple[Band, ...]:
    filled = [[cell.value for cell in row] for row in rows if any(x.value is not None for x in row)]
    limits = [row[0] for row in filled]
    if not (
        limits[:1] == [0]
        and all(map(scale.is_number, limits))
        and all(low < high for low, high in pairwise(limits))
        and len(filled[0]) == len(Band._fields)
    ):
        raise InputError(str(path), _("the scale needs three columns, and points rising from 0"))
    return tuple(Band(least, str(word or "–"), str(ects or "–")) for least, word, ects in filled)
