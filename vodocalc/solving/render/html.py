"""A solution or its marks as a piece of a web page. All text is escaped here."""

import re
from html import escape
from typing import Any

from vodocalc.language import render
from vodocalc.solving.blocks import Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.render import outline
from vodocalc.solving.render.mathml import MATHML
from vodocalc.solving.render.notation import BREAK, write_formula, write_step
from vodocalc.solving.render.plain import marked_up, plain, spans
from vodocalc.working import Chart, Table
from vodocalc.working.formula import Formula, Quantity, Step

# A part of a step with more terms than this may also wrap between them.
MOST_TERMS_UNBROKEN = 3
_EQUATION = '<div class="solver-equation" tabindex="0">%s</div>'
_ASIDE_CLASSES = {"info": "", "warning": "solver-warning", "error": "solver-error-finding"}
_UNIT_STROKE = re.compile(r"(?<=[лмгс²³])/(?=[а-я])|(?<=[lmg²³])/(?=(?:[shlm]|day|km)(?![a-z]))")


def to_html(item: Any, lang: str) -> str:
    return "".join(_block(part, lang) for part in outline.parts(item))


def whole_units(text: str) -> str:
    """The text with no place to break a line after the stroke of «л/с» or "l/s"."""
    return _UNIT_STROKE.sub("/\N{WORD JOINER}", text)


def prose(text: Any, lang: str) -> str:
    words = render(text, lang)
    return marked_up(spans(words, lang), escape, _symbol) if "$" in words else escape(words)


def _symbol(base: str, subscript: str) -> str:
    return f"<i>{escape(base)}</i>" + f"<sub>{escape(subscript)}</sub>" * bool(subscript)


def _block(item: Any, lang: str) -> str:
    match item:
        case Quantity():
            caption = prose(outline.step_caption(item, lang), lang)
            return f"<p>{caption}:</p>" * bool(caption) + _equation(item, lang)
        case Formula():
            sides = MATHML[lang].sign("=").join(write_formula(item, MATHML[lang]))
            equation = _EQUATION % f"<math>{MATHML[lang].unbroken(sides)}</math>"
            return f"{equation}<p>{prose(outline.formula_notes(item, lang), lang)}</p>"
        case outline.Title(text) | Heading(text):
            return f"<p><strong>{prose(text, lang)}</strong></p>"
        case Paragraph(text):
            return f"<p>{prose(text, lang)}</p>"
        case Verdict() | Finding() | SourceMethod():
            return _sentence(item, lang)
        case Table():
            return _table(item, lang)
        case Chart():
            canvas = f'<canvas role="img" aria-label="{escape(plain(item.title, lang))}"></canvas>'
            return (
                f'<div class="solver-plot">{canvas}</div><p><em>{prose(item.title, lang)}</em></p>'
            )
    raise TypeError(f"cannot render {type(item).__name__}")


def _sentence(item: Verdict | Finding | SourceMethod, lang: str) -> str:
    before, stressed, after = (prose(part, lang) for part in outline.sentence(item, lang))
    words = f"<p>{before}<strong>{stressed}</strong>{after}</p>"
    if isinstance(item, Verdict):
        return words
    if isinstance(item, Finding):
        return f'<div class="solver-aside {_ASIDE_CLASSES[item.severity]}">{words}</div>'
    steps = "".join(_equation(step, lang) for step in item.steps)
    return f'<div class="solver-aside ">{words}{steps}</div>'


def in_symbols(step: Step, lang: str) -> str:
    """A step's formula and what its letters mean, with none of its numbers."""
    used = {render(each.symbol, lang): each for each in step.arguments if each.label}
    legend = f"<p>{prose(outline.legend(used.values(), lang), lang)}</p>" * bool(used)
    return _equation(step, lang, with_numbers=False) + legend


def _equation(step: Quantity, lang: str, with_numbers: bool = True) -> str:
    notation, pieces = MATHML[lang], list[str]()
    symbol, *parts = write_step(step, notation)
    symbol = notation.unbroken(symbol)  # A step with no symbol begins with its formula.
    for part in parts if with_numbers else parts[:1]:
        tokens = ["=", *part.split(BREAK)]
        long = len(tokens) > 2 * MOST_TERMS_UNBROKEN
        for sign, term in zip(tokens[::2], tokens[1::2], strict=True):
            if sign == "=" or (long and sign != "⋅"):
                pieces.append(notation.sign(sign, at_edge=True) + term)
            else:
                pieces[-1] += notation.sign(sign) + term
    pieces[:1] = [symbol + "".join(pieces[:1])]
    shown = "".join(f"<math>{piece}</math>" for piece in pieces)
    if isinstance(step, Step) and step.impossible and with_numbers:
        shown += f"<span>\N{NO-BREAK SPACE}— {prose(outline.IMPOSSIBLE, lang)}</span>"
    return _EQUATION % shown


def _table(table: Table, lang: str) -> str:
    headings, rows, legend = outline.table_text(table, lang)
    head = "".join(f'<th scope="col">{prose(cell, lang)}</th>' for cell in headings)
    body = "".join(
        f"<tr>{''.join(f'<td>{prose(cell, lang)}</td>' for cell in row)}</tr>" for row in rows
    )
    return (
        f"<p><strong>{prose(table.title, lang)}</strong></p>" * bool(table.title)
        + '<div class="solver-table" tabindex="0"><table class="table">'
        + f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        + f"<p>{prose(legend, lang)}</p>" * bool(legend)
    )
