"""Answers a request of the practice page or the calculator, which is about one set of data."""

import base64
import json
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from random import Random
from typing import Any

from vodocalc.browser import edition
from vodocalc.browser.practice import forms, steps
from vodocalc.browser.practice.steps import Reply, Request
from vodocalc.language import Text, _
from vodocalc.solving import Problem, Solution, registry
from vodocalc.solving.api import solve_selected
from vodocalc.solving.marking import answers
from vodocalc.solving.marking.marks import mark
from vodocalc.solving.render.html import to_html
from vodocalc.solving.render.outline import capitalised
from vodocalc.solving.render.records import chart_record
from vodocalc.working import InputError
from vodocalc.working.typed import decimal_signs

# The kinds of case that the package knows only by their numbers.
_UNPUBLISHED = {"": _("Your own data"), "drawn": _("A fresh task"), "assigned": _("Your own task")}
_OUTDATED = _("This problem has changed since your task was issued. Ask your instructor about it.")


class _FieldsError(Exception):
    """Holds the name of a group of fields, and the error of each bad field in it."""


def answer(request_json: str, files: Sequence[bytes] = (), progress: object = None) -> str:
    """The reply as JSON. The only file that a student sends is their answer sheet."""
    request = json.loads(request_json)
    reply = _about_sheet(bytes(files[0]), request) if files else _reply(request)
    return json.dumps(reply, ensure_ascii=False)


def _refusal(group: str, message: Text | InputError, lang: str) -> Reply:
    return {"errors": [{"group": group, "name": "", "message": message.render(lang)}]}


def _about_sheet(content: bytes, request: Request) -> Reply:
    from vodocalc.browser.practice import own_task  # Marking should not wait for the course tools.

    is_saving = request.get("action") == "hand-in"
    try:
        return (own_task.hand_in if is_saving else own_task.read)(content, request)
    except InputError as error:
        return _refusal("file", error, request["lang"])


def _reply(request: Request) -> Reply:
    problem = forms.with_labels(registry.find(request["problem"]))
    case, lang = request["case"], request["lang"]
    # Data that the device has kept may be older than the instructor's notebook.
    is_outdated = not request["inputs"].keys() <= problem.inputs_by_name.keys()
    if is_outdated and case.startswith("assigned"):
        return _refusal("inputs", _OUTDATED, lang)
    is_withheld = case.startswith("assigned") and problem.name not in edition.solving_all
    if is_withheld and request["action"] in ("solve", "line", "report"):
        return _refusal("inputs", _("An individual task is for you to solve."), lang)
    if case.startswith("drawn-") and (is_outdated or not request["inputs"]):
        from vodocalc.solving import generating

        drawn = generating.draw(problem, Random(f"{case}/{problem.name}"), set())
        request["inputs"] = forms.as_typed(problem, generating.task_inputs(problem, drawn), "en")
    try:
        solution = _solution(problem, case, tuple(request["inputs"].items()), lang)
        return _ACTIONS[request["action"]](solution, request, lang)
    except _FieldsError as refusal:
        group, errors = refusal.args
        listed = []
        for error in errors:
            message = capitalised(error.cause.render(lang))
            listed.append({"group": group, "name": error.field, "message": message})
        return {"errors": listed}


@lru_cache(maxsize=16)  # Each answer that a student enters asks about the same data.
def _solution(problem: Problem, case: str, fields: tuple[Any, ...], lang: str) -> Solution:
    typed = dict(fields)
    # On a Ukrainian page the comma is the decimal sign; on an English one it may group thousands.
    decimal = {".", *("," if lang == "uk" else decimal_signs(typed.values()))}

    def read(name: str, value: Any) -> Any:
        problem.input(name).question_thousands(value, decimal)
        return problem.input(name).as_given(value)

    inputs = _read_fields("inputs", typed, read)
    kind, _dash, rest = case.partition("-")
    try:
        if kind in ("variant", "example"):
            number = rest.removesuffix("-corrected") if kind == "variant" else None
            return solve_selected(problem, number, number is None, rest.endswith("corrected"), {})
        # An instructor's own variant, too, is known here only by its numbers.
        origin = _("Variant {n}", n=int(rest)) if kind == "own" else _UNPUBLISHED[kind]
        return problem.solve(inputs, origin)
    except InputError as error:
        known = {item.name for item in problem.inputs}
        names = [name if name in known else "" for name in error.field.split(", ")]
        raise _FieldsError("inputs", [InputError(name, error.cause) for name in names]) from None


def _read_fields(group: str, typed: Mapping[str, Any], read: Callable[[str, Any], Any]) -> Reply:
    values, errors = steps.read_each(typed, read)
    if errors:
        raise _FieldsError(group, errors.values())
    return values


def _solve(solution: Solution, request: Request, lang: str) -> Reply:
    return {
        "html": to_html(solution, lang),
        "charts": [chart_record(chart, lang) for chart in solution.charts.values()],
        "results": solution.results,
    }


def _check(solution: Solution, request: Request, lang: str) -> Reply:
    asked, results = answers.questions(solution), solution.problem.results
    # The form has a field for every variant's steps; impossible data stop short of some.
    typed = {k: v for k, v in request["answers"].items() if k in asked or k in results}
    _read_fields("answers", typed, lambda k, v: answers.parse_one(k, v, asked.get(k)))
    return {"html": to_html(mark(solution, typed).in_form(), lang)}


def _report(solution: Solution, request: Request, lang: str) -> Reply:
    from vodocalc.course.documents import pages, word

    if request["action"] == "report":
        elements = pages.report(solution, lang, book=request["book"])
    else:
        people, code = pages.TitlePage(**request["people"]), request["code"]
        given, conclusion = request["answers"], request["conclusion"]
        elements = pages.own_report(solution, people, given, lang, code, conclusion=conclusion)
    docx = word.to_docx(elements, lang, lambda x: base64.b64decode(request["pictures"][x.name]))
    return {"docx": base64.b64encode(docx).decode("ascii")}


_ACTIONS: dict[str, Callable[[Solution, Request, str], Reply]] = {
    "solve": _solve,
    "check": _check,
    "report": _report,
    "own-report": _report,
    "task": steps.task,
    "mark": steps.marks,
    "formula": steps.formula,
    "line": steps.line,
}
