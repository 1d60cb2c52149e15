"""Inserts a gradebook's rows and columns for new students and problems, as a spreadsheet would."""

import re
from collections.abc import Sequence
from dataclasses import replace

from vodocalc.course.grade.saved import USUAL_WIDTH, Grid, Saved
from vodocalc.course.spreadsheets import Cell

# A string, which is left alone, or a cell or a range with its sheet.
_PART = re.compile(
    r"""(?:"[^"]*")|(?<![\w.])(?P<sheet>'(?:[^']|'')+'!|[\w.]+!)?"""
    r"(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3})(?![\w(])"
)


def inserted(saved: Saved, keys: Sequence[str], codes: Sequence[str]) -> Saved:
    """A copy with a column for each key and a row for each code. What is there keeps its order."""
    columns: list[int | str] = list(range(len(saved.grid[0])))
    for before, key in zip([None, *keys], keys, strict=False):
        if key not in saved.columns:
            after = columns.index(saved.columns.get(before, before)) + 1 if before else 0
            columns.insert(after, key)
    rows: list[int | str] = list(range(len(saved.grid)))
    end = max(saved.rows.values(), default=saved.heading) + 1
    rows[end:end] = [code for code in codes if code not in saved.rows]
    row_at, column_at = ({old: new for new, old in enumerate(each)} for each in (rows, columns))

    def moved_cell(found: re.Match[str]) -> str:
        from openpyxl.utils import column_index_from_string, get_column_letter

        if found[0].isdigit():
            row = int(found[0]) - 1
            return str(1 + row_at.get(row, row + len(rows) - len(saved.grid)))
        column = column_index_from_string(found[0]) - 1
        added = len(columns) - len(saved.grid[0])
        return get_column_letter(1 + column_at.get(column, column + added))

    def moved(formula: str, home: str) -> str:
        def part(found: re.Match[str]) -> str:
            sheet = found["sheet"] or ""
            title = sheet.removesuffix("!").strip("'").replace("''", "'") or home
            if not found["cells"] or title != saved.title:
                return found[0]
            return sheet + re.sub(r"[A-Z]+|\d+", moved_cell, found["cells"])

        return _PART.sub(part, formula)

    def followed(grid: Grid, home: str) -> Grid:
        return [
            [x._replace(formula=moved(x.formula, home)) if x.formula else x for x in row]
            for row in grid
        ]

    old = followed(saved.grid, saved.title)
    return replace(
        saved,
        grid=[
            [old[r][c] if isinstance(r, int) and isinstance(c, int) else Cell() for c in columns]
            for r in rows
        ],
        widths=[saved.widths[c] if isinstance(c, int) else USUAL_WIDTH for c in columns],
        columns={key: column_at[saved.columns.get(key, key)] for key in keys},
        rows={code: row_at[saved.rows.get(code, code)] for code in [*saved.rows, *codes]},
        others={k: (followed(grid, k), widths) for k, (grid, widths) in saved.others.items()},
        names={name: moved(reference, "") for name, reference in saved.names.items()},
    )
