"""Markdown with LaTeX maths, for notebooks, the book and .md files."""

import re
from functools import lru_cache
from typing import Any

from vodocalc.language import render
from vodocalc.solving.blocks import Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.render import outline
from vodocalc.solving.render.latex import LATEX
from vodocalc.solving.render.notation import write_formula, write_step, write_symbol
from vodocalc.solving.solution import Solution
from vodocalc.working import Chart, Table
from vodocalc.working.formula import Formula, Quantity, Step

_SYMBOL_OR_MARKUP = re.compile(r"\$([^$\s]+)\$|[\\`*_\[\]<>|$&]")


def to_markdown(item: Any, lang: str | None = None) -> str:
    """A solution, or any part of one. Markdown holds no pictures, so charts are left out."""
    lang = outline.language_of(item, lang)
    parts = [
        block(part, lang)
        for part in outline.parts(item)
        if part is item or not isinstance(part, Chart)
    ]
    return "\n\n".join(parts) + ("\n" if isinstance(item, Solution) else "")


def prose(value: Any, lang: str) -> str:
    """A message with its symbols as maths and everything else as literal text."""
    return _escaped(render(value, lang), lang)


@lru_cache(maxsize=1024)  # Labels recur in every solution of a problem.
def _escaped(text: str, lang: str) -> str:
    def replace(found: re.Match[str]) -> str:
        if not found[1]:
            return "\\" + found[0]
        # VS Code takes no dollar that touches a letter or a digit for the edge of a formula.
        neighbours = text[: found.start()][-1:], text[found.end() :][:1]
        before, after = ("\N{WORD JOINER}" * each.isalnum() for each in neighbours)
        return f"{before}${write_symbol(found[1], LATEX[lang])}${after}"

    return _SYMBOL_OR_MARKUP.sub(replace, text)


def block(item: Any, lang: str) -> str:
    match item:
        case Quantity():
            caption = outline.step_caption(item, lang)
            equation = _equation(item, lang)
            return f"{_escaped(caption, lang)}:\n\n{equation}" if caption else equation
        case outline.Title(text):
            return f"# {prose(text, lang)}"
        case Heading(text):
            return f"## {prose(text, lang)}"
        case Paragraph(text):
            return prose(text, lang)
        case Verdict() | Finding() | SourceMethod():
            before, stressed, after = (_escaped(x, lang) for x in outline.sentence(item, lang))
            steps = item.steps if isinstance(item, SourceMethod) else ()
            lines = [f"{before}**{stressed}**{after}", *(_equation(step, lang) for step in steps)]
            return "> " * (not isinstance(item, Verdict)) + "\n>\n> ".join(lines)
        case Table():
            return _table(item, lang)
        case Chart():
            return f"*{prose(item.title, lang)}*"
        case Formula():
            equation = " = ".join(write_formula(item, LATEX[lang]))
            return f"$${equation}$$\n\n{prose(outline.formula_notes(item, lang), lang)}"
    raise TypeError(f"cannot render {type(item).__name__}")


def _equation(step: Quantity, lang: str) -> str:
    equation = " = ".join(write_step(step, LATEX[lang]))
    if isinstance(step, Step) and step.impossible:
        equation += rf" \quad \text{{— {outline.IMPOSSIBLE.render(lang)}}}"
    return f"$${equation}$$"


def _table(table: Table, lang: str) -> str:
    headings, rows, legend = outline.table_text(table, lang)
    # One search of the whole body: most tables are only numbers.
    if _SYMBOL_OR_MARKUP.search("".join(map("".join, rows))):
        rows = [[_escaped(cell, lang) for cell in row] for row in rows]
    headings = [_escaped(heading, lang) for heading in headings]
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    lines.insert(1, "|" + " --- |" * len(headings))
    parts = [f"**{prose(table.title, lang)}**", "\n".join(lines), prose(legend, lang)]
    return "\n\n".join(part for part in parts if part not in ("", "****"))
