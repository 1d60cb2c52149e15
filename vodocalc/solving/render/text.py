"""Readable arithmetic for a terminal."""

import textwrap
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from vodocalc.language import _
from vodocalc.solving.blocks import Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.render import outline
from vodocalc.solving.render.notation import write_formula, write_step
from vodocalc.solving.render.plain import PLAIN, plain
from vodocalc.solving.solution import Solution
from vodocalc.working import Chart, Table
from vodocalc.working.formula import Formula, Quantity, Step

WIDTH = 96
INDENT = "    "
NARROWEST_COLUMN = 14


def to_text(item: Any, lang: str | None = None) -> str:
    """A solution, or any part of one. A terminal shows no pictures, so charts are left out."""
    lang = outline.language_of(item, lang)
    text = "\n".join(block(part, lang) for part in _without_charts(item))
    return text.replace("\n\n\n", "\n\n").strip() + "\n" * isinstance(item, Solution)


def _without_charts(item: Any) -> Iterator[Any]:
    """A section that holds only charts names them, so that its heading is not left bare."""
    sections: list[list[Any]] = [[]]
    for part in outline.parts(item):
        if isinstance(part, Heading):
            sections.append([])
        sections[-1].append(part)
    for section in sections:
        shown = [part for part in section if part is item or not isinstance(part, Chart)]
        yield from shown
        if len(shown) == 1 and isinstance(shown[0], Heading):
            for chart in section[1:]:
                words = _(
                    "Plot: {title}. It is drawn in a notebook, or in a report saved with --out.",
                    title=chart.title,
                )
                yield Paragraph(words)


def block(item: Any, lang: str) -> str:
    match item:
        case Quantity():
            caption = outline.step_caption(item, lang)
            equation = _equation(item, lang)
            return f"{wrapped(caption, lang)}:\n{equation}" if caption else equation
        case outline.Title(text):
            return _underlined(plain(text, lang), "=")
        case Heading(text):
            return "\n" + _underlined(plain(text, lang), "-")
        case Paragraph(text):
            return wrapped(text, lang)
        case Verdict():
            return wrapped("".join(outline.sentence(item, lang)), lang)
        case Finding():
            _before, severity, message = outline.sentence(item, lang)
            return f"\n{wrapped(severity.upper() + message, lang)}\n"
        case SourceMethod():
            note = "".join(outline.sentence(item, lang))
            lines = [wrapped(note, lang), *(_equation(step, lang) for step in item.steps)]
            return textwrap.indent("\n".join(lines), "  | ")
        case Table():
            return "\n" + _table(item, lang) + "\n"
        case Chart():
            return plain(item.title, lang)
        case Formula():
            equation = " = ".join(write_formula(item, PLAIN[lang]))
            return f"{equation}\n{wrapped(outline.formula_notes(item, lang), lang)}"
    raise TypeError(f"cannot render {type(item).__name__}")


def wrapped(text: Any, lang: str) -> str:
    lines = textwrap.fill(plain(text, lang), WIDTH, break_long_words=False, break_on_hyphens=False)
    return lines.replace("\N{NO-BREAK SPACE}", " ")


def _underlined(text: str, rule: str) -> str:
    return f"{text}\n{rule * min(len(text), WIDTH)}"


def _equation(step: Quantity, lang: str) -> str:
    parts = write_step(step, PLAIN[lang])
    if isinstance(step, Step) and step.impossible:
        parts[-1] += f" — {outline.IMPOSSIBLE.render(lang)}"
    line = INDENT + " = ".join(parts)
    if len(line) <= WIDTH or len(parts) < 4:
        return line
    symbol, general, numbers, amount = parts
    return f"{INDENT}{symbol} = {general}\n{INDENT}{' ' * len(symbol)} = {numbers} = {amount}"


def _table(table: Table, lang: str) -> str:
    headings, rows, legend = outline.table_text(table, lang)
    grid = [[plain(cell, lang) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    # Only words wrap: a name or a number is never split.
    least = [
        max(NARROWEST_COLUMN, *(len(word) for cell in column for word in cell.split(" ")))
        for column in zip(*grid, strict=True)
    ]
    while sum(widths) + 2 * len(widths) > WIDTH:
        slack, widest = max((widths[i] - least[i], i) for i in range(len(widths)))
        if slack <= 0:
            break
        widths[widest] -= 1
    lines = [_row(row, widths) for row in grid]
    lines.insert(1, "  ".join("-" * width for width in widths))
    return "\n".join(filter(None, [wrapped(table.title, lang), *lines, wrapped(legend, lang)]))


def _row(cells: list[str], widths: list[int]) -> str:
    folded = [
        textwrap.wrap(cell, width, break_on_hyphens=False) if len(cell) > width else [cell]
        for cell, width in zip(cells, widths, strict=True)
    ]
    lines = zip_longest(*folded, fillvalue="")
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
