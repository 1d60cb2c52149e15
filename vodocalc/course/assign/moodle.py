"""A question bank in Moodle XML: a category a problem, and a cloze question a variant."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import partial
from html import escape
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from vodocalc.language import _, render
from vodocalc.solving import NO, YES, Problem, Solution, Verdict
from vodocalc.solving.marking import answers
from vodocalc.solving.render import outline
from vodocalc.solving.render.html import prose
from vodocalc.solving.render.plain import plain
from vodocalc.working import Step

# Styled cell by cell: the braces of a style sheet are what marks a gap.
_CELL = '<td style="padding: 0.25em 0.75em; border: 1px solid #ccc">{}</td>'


def bank(
    variants: Mapping[Problem, Iterable[tuple[int, Solution]]], tolerance_pct: float, lang: str
) -> bytes:
    quiz = Element("quiz")
    for problem, solutions in variants.items():
        title = plain(problem.title, lang)
        category = SubElement(quiz, "question", type="category")
        _text(category, "category", f"$course$/top/vodocalc/{title.replace('/', '//')}")
        for number, solution in solutions:
            question = SubElement(quiz, "question", type="cloze")
            _text(question, "name", render(_("{title}, variant {n}", title=title, n=number), lang))
            _text(question, "questiontext", _question(solution, tolerance_pct, lang), format="html")
    indent(quiz)
    return bytes(tostring(quiz, encoding="utf-8", xml_declaration=True))


def _text(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text


def _question(solution: Solution, tolerance_pct: float, lang: str) -> str:
    html = partial(prose, lang=lang)
    _headings, rows, _legend = outline.table_text(outline.inputs_table(solution), lang)
    data = "".join(f"<tr>{''.join(_CELL.format(html(x)) for x in row)}</tr>" for row in rows)
    table = f'<table style="border-collapse: collapse; margin-bottom: 1em">{data}</table>'
    # With an English interface Moodle reads 1,5 as 15.
    how = _(
        "Type decimals with a point, as in 1.5. The tolerance is {tolerance} %.",
        tolerance=tolerance_pct,
    )
    questions, right = answers.questions(solution), answers.right_values(solution)
    problem = solution.problem
    told = "".join(f"<p>{html(x)}</p>" for x in (*problem.conditions(solution), how))
    gap = partial(_gap, problem, values=right, tolerance_pct=tolerance_pct, lang=lang)
    gaps = "".join(
        f"<p>{html(outline.answer_name(each))} {gap(each)}</p>"
        for each in (questions[name] for name in answers.required(solution))
    )
    return f"<p>{html(problem.aim)}</p>{table}{told}{gaps}"


def _gap(
    problem: Problem,
    question: answers.Question,
    values: Mapping[str, list[float]],
    tolerance_pct: float,
    lang: str,
) -> str:
    weight = problem.weights.get(question.name, 1)
    if not isinstance(question, Verdict):
        is_exact = isinstance(question, Step) and problem.is_exact(question)
        share = 0 if is_exact else tolerance_pct / 100
        accepted = dict.fromkeys(
            f"={_decimal(value)}:{_decimal(abs(value) * share)}" for value in values[question.name]
        )
        return f"{{{weight}:NUMERICAL:{'~'.join(accepted)}}}"
    options: Mapping[Any, Any] = question.options or {True: YES, False: NO}
    right = (question.value, *question.also)
    # A drop-down list shows no markup.
    choices = ("=" * (key in right) + escape(plain(word, lang)) for key, word in options.items())
    return f"{{{weight}:MULTICHOICE:{'~'.join(choices)}}}"


def _decimal(value: float) -> str:
    """Six digits with no exponent, whose plus sign a gap cannot hold."""
    return format(Decimal(f"{value:z.6g}"), "f")
