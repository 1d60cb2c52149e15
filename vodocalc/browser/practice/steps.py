"""A task step by step: its statement, a mark for each answer, and help on request."""

from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any

from vodocalc.browser.practice import forms
from vodocalc.language import Text, _, render
from vodocalc.solving import Paragraph, Problem, Solution, Verdict
from vodocalc.solving.marking import answers, copying, following, guidance
from vodocalc.solving.marking.marks import TOLERANCE, mark
from vodocalc.solving.render import html, outline
from vodocalc.solving.render.html import whole_units
from vodocalc.working import UNITS, InputError, Step

Request = dict[str, Any]
Reply = dict[str, Any]
# Data that are at fault admit several answers, so a right one may still fall short of the truth.
_RIGHT_IN_PART = {
    ("warning", "ok"): _("The work can be done, but the solution comes with a warning."),
    ("warning", "infeasible"): _("Your doubt is well founded, though the work can still be done."),
    ("infeasible", "doubtful"): _("More than that: no real system could give these data."),
}
_DIAGNOSIS = _("Now weigh what you have found and answer the last question: here it earns points.")


def _html(parts: Iterable[Any], lang: str) -> str:
    """Words among the parts become paragraphs."""
    return "".join(html.to_html(Paragraph(x) if isinstance(x, Text) else x, lang) for x in parts)


def task(solution: Solution, request: Request, lang: str) -> Reply:
    """What to show before any answer. It holds no value of the solution."""
    problem = solution.problem
    statement = [problem.aim, outline.inputs_table(solution), *problem.conditions(solution)]
    return {
        "origin": render(solution.origin, lang),
        "inputs": request["inputs"],
        "html": whole_units(_html(statement, lang)),
        "questions": [_field(problem, *each, lang) for each in answers.offered(solution).items()],
    }


def _field(problem: Problem, name: str, question: answers.Question, lang: str) -> forms.Field:
    field = forms.question(problem, name, question, lang)
    field.update(html=whole_units(field["html"]), kind="choice", counts=name in problem.results)
    if isinstance(question, Step):
        field["kind"] = "source" if question.formula is None else "formula"
        if question.value >= 0:  # A phone's number pad may have no minus.
            field["keyboard"] = "decimal"
    return field


def read_each(
    typed: Mapping[str, Any], read: Callable[[str, Any], Any]
) -> tuple[dict[str, Any], dict[str, InputError]]:
    """The value of each field that can be read, and the error of each other one."""
    values, errors = {}, {}
    for name, text in typed.items():
        try:
            values[name] = read(name, text)
        except InputError as error:
            errors[name] = error
    return values, errors


def _readable(solution: Solution, request: Request) -> tuple[Reply, dict[str, InputError]]:
    """The answers that can be read and are not blank, as typed, and the errors of the others."""
    questions, typed = answers.questions(solution), request["answers"]
    given = {name: typed[name] for name in answers.offered(solution) if name in typed}
    values, errors = read_each(given, lambda k, v: answers.parse_one(k, v, questions.get(k)))
    return {name: typed[name] for name in values if values[name] is not ...}, errors


def marks(solution: Solution, request: Request, lang: str) -> Reply:
    """An answer that cannot be read is said to be so, and the rest are marked all the same."""
    copying.examples(solution.problem)  # While the task is read, not at the first wrong answer.
    readable, errors = _readable(solution, request)
    found = {
        name: {"verdict": "unread", "html": escape(outline.capitalised(error.cause.render(lang)))}
        for name, error in errors.items()
    }
    marked = mark(solution, readable)
    for each in marked.answers:
        if each.name in readable:
            hint = each.hint or ""
            if (each.name, each.verdict) == (answers.STATUS, "correct"):
                status = answers.parse(solution, {each.name: readable[each.name]})[each.name]
                hint = _RIGHT_IN_PART.get((solution.status, status), "")
            found[each.name] = {"verdict": each.verdict, "html": html.prose(hint, lang)}
    missing = [each.name for each in marked.answers if each.verdict == "missing"]
    remarks = marked.remarks() + [_DIAGNOSIS] * (missing == [answers.STATUS])
    return {"marks": found, "score": marked.score, "html": _html(remarks, lang)}


def formula(solution: Solution, request: Request, lang: str) -> Reply:
    """A step's formula in symbols, or else where its value is found."""
    step = answers.offered(solution)[request["name"]]
    if not isinstance(step, Step) or step.formula is None:
        return {"html": _html([guidance.where_from(step, solution, lang)], lang)}
    unit = UNITS[step.unit].label
    to_unit = _("For {unit}, multiply the result by {scale:g}.", unit=unit, scale=step.scale)
    return {"html": html.in_symbols(step, lang) + _html([to_unit] * (step.scale != 1), lang)}


def line(solution: Solution, request: Request, lang: str) -> Reply:
    """A step in numbers. Where the student has made a sound choice, it follows from that."""
    name, given = request["name"], answers.parse(solution, _readable(solution, request)[0])
    theirs = following.rightly(solution, given, TOLERANCE.parse(TOLERANCE.default) / 100)
    question = (answers.questions(solution) | answers.questions(theirs)).get(name)
    faults = [each for each in solution.findings if each.severity != "info"]
    parts: list[Any]
    if name == answers.STATUS:
        parts = [*faults] or [outline.STATUSES["ok"]]
    elif question is None:
        parts = [_("These data give no such result."), *faults]
    elif isinstance(question, Step | Verdict):
        parts = [question]
    else:
        parts = [_("One right choice: {way}.", way=question.written(next(iter(question.ways()))))]
    if question is not None and (table := guidance.table_behind(name, theirs)):
        parts.append(table)
    return {"html": _html(parts, lang)}
