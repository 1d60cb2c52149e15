"""Writes XLSX in which text stays text."""

import io
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from vodocalc.language import Text
from vodocalc.solving.render.plain import plain
from vodocalc.working import printable

LINE_PT = 15
# Excel's own limits. A column's padding counts towards its 255 characters.
TALLEST_ROW_PT, WIDEST_COLUMN = 409, 254


class Bold(NamedTuple):
    value: Any


class Cell(NamedTuple):
    # Of a formula, this is the result that is saved for programs that do not calculate.
    value: Any = None
    formula: str = ""
    # XlsxWriter's format properties.
    style: Mapping[str, Any] = {}
    comment: str = ""


# A cell to be filled in. It is formatted as text, or Excel would make a date of `12.5`.
# A fill hides the grid, so a column of blanks needs lines of its own.
_BORDER = {"border": 1, "border_color": "#C8C8C8"}
BLANK = Cell(style={"bg_color": "#FFF6D5", "num_format": "@", **_BORDER})


class Sheet(NamedTuple):
    widths: Sequence[float]
    rows: Sequence[Sequence[Any]]
    frozen_rows: int = 1
    # Given XlsxWriter's workbook and worksheet, for whatever else the sheet needs.
    finish: Callable[[Any, Any], None] | None = None


def to_xlsx(sheets: Mapping[str, Sheet], lang: str, names: Mapping[str, str] = {}) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    book = Workbook(content, {"in_memory": True})
    format_of = cache(lambda style: book.add_format(dict(style)))
    for title, (widths, rows, frozen_rows, finish) in sheets.items():
        sheet = book.add_worksheet(title)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        if frozen_rows:
            sheet.freeze_panes(frozen_rows, 0)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width, WIDEST_COLUMN))
        for row, values in enumerate(rows):
            most = 1
            for column, value in enumerate(values):
                cell = _as_cell(value, lang)
                style = {"valign": "top", **cell.style}
                if isinstance(cell.value, str) and not cell.formula:
                    lines = _lines(cell.value, widths[column])
                    style.setdefault("text_wrap", lines > 1)
                    style["quote_prefix"] = cell.value[:1] in ("=", "+", "-", "@")
                    most = max(most, lines if style["text_wrap"] else 1)
                if cell != Cell():
                    _write(sheet, row, column, cell, format_of(tuple(style.items())))
            if most > 1:
                sheet.set_row(row, min(LINE_PT * most, TALLEST_ROW_PT))
        if finish:
            finish(book, sheet)
    for name, reference in names.items():
        book.define_name(name, f"={reference}")
    book.close()
    return content.getvalue()


def _as_cell(value: Any, lang: str) -> Cell:
    if isinstance(value, Bold):
        value = Cell(value.value, style={"bold": True})
    # Set to the right, a number would run into the text of the next cell.
    style = {"align": "center"} if type(value) in (int, float) else {}
    cell = value if isinstance(value, Cell) else Cell(value, style=style)
    if not isinstance(cell.value, str | Text):
        return cell
    text = plain(cell.value, lang) if isinstance(cell.value, Text) else cell.value
    return cell._replace(value="\n".join(map(printable, text.split("\n"))))


@lru_cache(maxsize=1024)
def _lines(text: str, width: float) -> int:
    fits = max(1, int(width))
    return sum(len(textwrap.wrap(x, fits)) if len(x) > fits else 1 for x in text.split("\n"))


def _write(sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    value = cell.value
    if cell.formula:
        sheet.write_formula(row, column, cell.formula, style, "" if value is None else value)
    elif isinstance(value, str) and value:
        # XlsxWriter would take <r>…</r> for its own markup, and write it unescaped.
        sheet.write_string(row, column, value + " " * value.endswith("</r>"), style)
    else:
        sheet.write(row, column, value, style)
    if cell.comment:
        sheet.write_comment(row, column, cell.comment)
