"""What a chapter calls to show data, numbers in prose, and printed against recomputed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, get_args

from vodocalc import datafiles
from vodocalc.language import Label, _, current_language, joined, render, verbatim
from vodocalc.solving import NO, YES, Block, Finding, Paragraph, Solution, registry, variants
from vodocalc.solving.errata import printed, report
from vodocalc.solving.practical.statements import state
from vodocalc.solving.render import notebook, outline
from vodocalc.solving.render.plain import plain
from vodocalc.working import InputError, Quantity, quoted, unknown
from vodocalc.working.expression import Amount
from vodocalc.working.figures import Cell, Chart, Column, Mark, Series, SeriesStyle, Table

__all__ = [
    "Chart",
    "Column",
    "Mark",
    "Quantity",
    "Series",
    "Table",
    "add_practical",
    "data_table",
    "engineers_check",
    "names_table",
    "own_variants",
    "plot",
    "printed_against_recomputed",
    "say",
    "show",
    "variant_table",
]


WIDEST_TABLE = 7
Decimals = int | Sequence[int] | Mapping[Any, int] | None


class _Words(str):
    def __repr__(self) -> str:
        return str(self)


def say(value: Any, decimals: int | None = None, unit: str = "") -> str:
    """A quantity or number for an `{eval}` in prose, so that no result is typed by hand."""
    lang = current_language()
    if unit or isinstance(value, Amount):
        value = Quantity("", value, unit)
    elif hasattr(value, "item"):  # A NumPy number.
        value = value.item()
    return _Words(plain(render(value, lang, "" if decimals is None else f"z.{decimals}f"), lang))


def show(item: Any, caption: str = "", decimals: Decimals = None) -> None:
    """Show a table or a Matplotlib figure as the book does: captioned, in its language.

    A table is a dictionary of columns by heading, or one of pandas. Its `decimals` are one number,
    a list for the last columns, or a dictionary by column.
    """
    if hasattr(item, "savefig"):
        return notebook.show_figure(item, caption, current_language())
    if hasattr(item, "iloc"):
        from vodocalc.solving.render.frames import columns_of

        (columns, labels), headings = columns_of(item), item.attrs.get("headings", {})
    elif isinstance(item, Mapping) and item:
        columns, labels, headings = list(item.items()), 0, {}
    else:
        cause = _("expected a dictionary of columns, a pandas table or a Matplotlib figure")
        raise InputError("item", cause)
    names, cells = [name for name, _values in columns], _of_one_length(caption, *columns)
    if isinstance(decimals, Mapping):
        places = list(map(decimals.get, names))
    elif isinstance(decimals, Sequence):
        places = [*[None] * len(names), *decimals][-len(names) :]
    else:  # One figure for the whole table is not meant for its index or its counts.
        places = [
            decimals if position >= labels and float in map(type, column) else None
            for position, column in enumerate(cells)
        ]
    heads = [
        Column("", headings.get(name, name), decimals=count)
        for name, count in zip(names, places, strict=True)
    ]
    state(*_narrowed(Table("", caption, heads, list(zip(*cells, strict=True)))))


def plot(caption: str, x_label: str, y_label: str, *series: Series) -> None:
    """Show a chart. A lone point's coordinates may be plain numbers. NaN is left out."""
    drawn = []
    for label, x, y, style in series:
        if style not in get_args(SeriesStyle):
            raise unknown("style", style, get_args(SeriesStyle))
        if style in ("steps", "bars"):
            edges = _cells(x)
            _ends, y = _of_one_length(label, ("x[1:]", edges[1:]), ("y", y))
            drawn.append(Series(label, edges, [value or 0 for value in y], style))
            continue
        points = zip(*_of_one_length(label, ("x", x), ("y", y)), strict=True)
        if known := [point for point in points if None not in point]:
            x, y = zip(*known, strict=True)
            drawn.append(Series(label, x, y, style))
    state(Chart("", caption, x_label, y_label, drawn))


def engineers_check(solution: Solution) -> None:
    """Show a solution's criteria and caveats, folded, and the conclusion that follows from them."""
    if tables := [solution.tables[x] for x in ("checks", "caveats") if x in solution.tables]:
        notebook.show_folded(_("Criteria and caveats"), tables, current_language())
    state(Paragraph(joined(solution.conclusion, " ")))


def variant_table(problem: str) -> None:
    """Show the variants, and this book's corrections if any are faulty."""
    state(*_narrowed(variants.overview(registry.find(problem))))


def printed_against_recomputed(name: str, confirmed: bool = True) -> None:
    """Show the discrepancies that matter, and fold away every printed number beside ours.

    With `confirmed=False`, show every discrepancy and nothing else.
    """
    record = printed.record(name)
    if not confirmed:
        return state(*report.report(record, confirmed=False))
    state(*report.report(record.major(), confirmed=False))
    summary = _(
        "Every printed number and remark (numbers confirmed: {agreeing} of {checked})",
        agreeing=sum(not each.erratum for each in record.comparisons),
        checked=len(record.comparisons),
    )
    notebook.show_folded(summary, report.report(record), current_language())


def own_variants(problem: str, table: Mapping[int, Mapping[str, Any]]) -> None:
    """Show an instructor's variants, and say which are faulty."""
    found = registry.find(problem)

    def cell(number: int, name: str) -> Cell:
        return found.input(name).describe(table[number][name]) if name in table[number] else None

    blocks: list[Block] = [*_narrowed(variants.tabulate(found, _("Variants"), table, cell))]
    if faulty := [number for number, row in table.items() if found.solve(row).status != "ok"]:
        message = _("These variants have doubtful or impossible data: {numbers}.", numbers=faulty)
        blocks.append(Finding("faulty", "warning", message))
    state(*blocks)


def add_practical(file: str, text: str) -> None:
    """Make the practical with this text known by its file's name, as its chapter's cells need."""
    from vodocalc.solving.practical import loading  # The book's own chapters need none of it.

    registry.add(loading.from_text(file, text))


def data_table(name: str, title: str, headings: list[str]) -> None:
    """Show data/NAME.csv as printed, with an arrow to each correction."""
    decimal_sign = "," if current_language() == "uk" else "."

    def cell(old: str, new: str) -> str:
        text = old if old == new else f"{old} → {new}"
        return text.replace(".", decimal_sign).replace("-", "–") or "—"

    rows = [
        [cell(old[column], new[column]) for column in old]
        for old, new in zip(datafiles.rows(name), datafiles.corrected_rows(name), strict=True)
    ]
    state(*_narrowed(Table(name, title, [Column("", heading) for heading in headings], rows)))


def names_table(problem: str) -> Table:
    """A problem's inputs and results beside the names that commands and code call them by."""
    found = registry.find(problem)
    rows: list[list[Label]] = [
        [outline.full_name(item.label, item.symbol, item.unit), item.name] for item in found.inputs
    ]
    solved = [found.solve(variants.variant(found, n, True).inputs) for n in variants.table(found)]
    answers = {name: answer for each in solved for name, answer in each.answers.items()}
    rows += [
        [outline.answer_name(answers[name]), name] for name in solved[0].results if name in answers
    ]
    columns = [Column("label", _("Quantity")), Column("name", _("Name"))]
    return Table(
        "names", verbatim("{title}: {name}", title=found.title, name=problem), columns, rows
    )


def _cells(values: Any) -> list[Any]:
    """A column, or a lone value, in Python's own types."""

    def cell(value: Any) -> Any:
        if isinstance(value, Quantity):
            value = value.value
        if hasattr(value, "item"):  # A NumPy number.
            value = value.item()
        if isinstance(value, bool):
            return YES if value else NO
        return None if isinstance(value, float) and math.isnan(value) else value

    values = values.tolist() if hasattr(values, "tolist") else values
    is_column = isinstance(values, Iterable) and not isinstance(values, str)
    return list(map(cell, values if is_column else [values]))


def _of_one_length(name: Label, *columns: tuple[Any, Any]) -> list[list[Any]]:
    cells = [_cells(values) for _heading, values in columns]
    for (heading, _values), column in zip(columns, cells, strict=True):
        if len(column) != len(cells[0]):
            cause = _(
                "{heading} must hold as many values as {first}: {expected}, not {count}",
                heading=quoted(heading),
                first=quoted(columns[0][0]),
                expected=len(cells[0]),
                count=len(column),
            )
            raise InputError(render(name, current_language()), cause)
    return cells


def _narrowed(table: Table) -> list[Table]:
    """A table too wide for a phone in equal parts, each beginning with the first column."""
    count = max(len(table.columns) - 1, 1)
    width = math.ceil(count / math.ceil(count / WIDEST_TABLE))
    return [
        Table(
            table.name,
            table.title if start == 1 else _("Continued"),
            [table.columns[0], *table.columns[start : start + width]],
            [[row[0], *row[start : start + width]] for row in table.rows],
            table.compact,
        )
        for start in range(1, count + 1, width)
    ]
