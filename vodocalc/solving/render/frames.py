"""A table as a pandas DataFrame, and back."""

from typing import Any

import pandas

from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain, plain_cell
from vodocalc.working import Quantity, Table


def to_frame(table: Table) -> pandas.DataFrame:
    lang = outline.language_of(table)
    names = [column.name or plain(column.label, lang) for column in table.columns]
    rows = [
        [cell.value if isinstance(cell, Quantity) else plain_cell(cell, lang) for cell in row]
        for row in table.rows
    ]
    frame = pandas.DataFrame(rows, columns=names)
    frame.attrs["headings"] = {
        name: outline.full_name(each.label, each.symbol, each.unit).render(lang)
        for name, each in zip(names, table.columns, strict=True)
    }
    return frame


def columns_of(data: pandas.DataFrame | pandas.Series) -> tuple[list[tuple[Any, list[Any]]], int]:
    """Each column with its name, and how many of the first ones are the index.

    An index that is an unnamed count of rows is left out.
    """
    frame = data.to_frame() if isinstance(data, pandas.Series) else data
    own = len(frame.columns)
    if any(frame.index.names) or not pandas.api.types.is_integer_dtype(frame.index):
        frame = frame.rename_axis([name or "" for name in frame.index.names]).reset_index()
    columns = [
        (name, [None if pandas.isna(value) is True else value for value in column])
        for name, column in frame.items()
    ]
    return columns, len(columns) - own
