"""What may be asked about a solution, and how a typed answer is understood."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from vodocalc.language import LANGUAGES, _, render, verbatim
from vodocalc.solving import variants
from vodocalc.solving.blocks import Finding, Verdict
from vodocalc.solving.departures import Fork
from vodocalc.solving.inputs import NO, YES, to_flag
from vodocalc.solving.marking import cells
from vodocalc.solving.marking.cells import is_blank as is_blank
from vodocalc.solving.problem import Problem
from vodocalc.solving.solution import Solution
from vodocalc.working import Cell, InputError, Step, quoted, unknown

Question = Step | Verdict | Fork
STATUS = "status"
_STATUSES = {"ok": _("possible"), "doubtful": _("doubtful"), "infeasible": _("impossible")}
# A doubt about data that the solution itself doubts is right, however strongly it is put.
_RIGHT_STATUSES = {
    "ok": ("ok",),
    "warning": ("ok", "doubtful", "infeasible"),
    "infeasible": ("infeasible", "doubtful"),
}
# Typed in place of a number that does not exist.
_NO_SUCH_VALUE = {
    "none",
    "null",
    "impossible",
    "infeasible",
    "does not exist",
    "немає",
    "нема",
    "неможливо",
    "не існує",
}
# What may follow a verdict, as in «так, бо v = 0,8».
_REASON = re.compile(r"(?<=[^\W\d])(?:[,.;:]\s|\s[-–—(]).*", re.DOTALL)


def questions(solution: Solution) -> dict[str, Question]:
    """Every step, verdict and fork, and last the question whether the data are possible at all."""
    asked = _("Are the data possible?")
    status, *also = _RIGHT_STATUSES[solution.status]
    forks = {fork.before: fork for fork in solution.problem.forks(solution)}
    found: dict[str, Question] = {}
    for name, answer in solution.answers.items():
        if name in forks:
            found[forks[name].name] = forks[name]
        if name.isidentifier():  # A practical's step that no variable names is only shown.
            found[name] = answer
    return found | {STATUS: Verdict(STATUS, asked, status, asked, _STATUSES, tuple(also))}


@cache
def usual(problem: Problem) -> dict[str, Question]:
    """The results, and the steps that every variant has: any other would betray a verdict.

    Their labels suit any data. Where the data are known, take the labels from `asked`.
    """
    rows = variants.table(problem, True).values()
    each = [questions(problem.solve(row, checked=False)) for row in rows]
    found = {
        name: question
        for asked in sorted(each, key=len, reverse=True)
        for name, question in asked.items()
    }
    cases = [*each, questions(problem.solve(variants.example(problem, True).inputs, checked=False))]
    for name, question in found.items():
        if isinstance(question, Step):
            alike = (asked.get(name) for asked in cases)
            symbols = {render(step.symbol, "en") for step in alike if isinstance(step, Step)}
            label, symbol = problem.labels.get(name, question.label), question.symbol
            found[name] = replace(question, label=label, symbol=symbol if len(symbols) == 1 else "")
    return {k: v for k, v in found.items() if k in problem.results or all(k in x for x in each)}


def asked(solution: Solution) -> dict[str, Question]:
    """What a sheet asks about these data, in the words of their own solution."""
    names = {*usual(solution.problem).keys() - {STATUS}, *required(solution)}
    return {name: each for name, each in questions(solution).items() if name in names}


def offered(solution: Solution) -> dict[str, Question]:
    """What a page or a workbook asks. Every result is there, or a gap would be the diagnosis."""
    own, general = asked(solution), usual(solution.problem)
    own.pop(STATUS, None)
    absent = [name for name in solution.problem.results if name not in own and name in general]
    return own | {name: general[name] for name in (*absent, STATUS)}


def right_values(solution: Solution) -> dict[str, list[float]]:
    """The values that each step can rightly take, whatever the student chooses at the forks."""
    found = {step.name: [step.value] for step in solution.steps}
    for fork in solution.problem.forks(solution):
        _own, *others = fork.ways().values()
        for steps in others:
            for name, value in steps.items():
                found[name].append(value)
    return found


def required(solution: Solution, given: Mapping[str, Any] | None = None) -> list[str]:
    """The answers that a full score needs: the results, and the diagnosis of impossible data.

    A student may stop where the data break, or where they say that the data are doubtful.
    """
    names = [name for name, value in solution.method_results.items() if value is not None]
    if solution.status == "infeasible":
        late = doubtful(solution)
        # A diagnosis needs a number beside it. If no result exists, that is the line that breaks.
        breaking = [step.name for step in solution.steps if step.impossible]
        return [*([name for name in names if name not in late] or breaking[:1]), STATUS]
    if (given or {}).get(STATUS, "ok") == "ok":
        return names
    # A weighted result can still be found, and without it the easy ones would pass.
    late = doubtful(solution) - solution.problem.weights.keys()
    early = [name for name in names if name not in late]
    return [*early, STATUS] if 0 < len(early) < len(names) else names


def doubtful(solution: Solution) -> set[str]:
    """The steps and verdicts found after the data proved impossible, or else doubtful."""
    severity = "error" if solution.status == "infeasible" else "warning"
    for index, each in enumerate(solution.blocks):
        if isinstance(each, Finding) and each.severity == severity and each.code != "unusual-input":
            return {x.name for x in solution.blocks[index:] if isinstance(x, Step | Verdict)}
    return set()


def parse(solution: Solution, typed: Mapping[str, Any]) -> dict[str, Any]:
    """Numbers, flags and options; `None` where the student says that no value exists."""
    asked, given = questions(solution), dict[str, Any]()
    for name, raw in typed.items():
        if name not in asked and name not in solution.results:
            raise unknown(name, name, [*asked, *solution.results])
        if (answer := parse_one(name, raw, asked.get(name))) is not ...:
            given[name] = answer
    if None in given.values() and solution.status != "ok":
        given.setdefault(STATUS, "infeasible")
    return given


def parse_one(name: str, raw: Any, question: Question | None) -> Any:
    """`...` for an answer not yet given, as in a notebook. `1,754` is read as a decimal here."""
    if raw is ... or (isinstance(raw, str) and is_blank(raw)):
        return ...
    if isinstance(question, Fork):
        return question.read(raw)
    if isinstance(question, Verdict):
        return _verdict(question, raw)
    word = cells.gist(str(raw)).casefold()
    if word in _NO_SUCH_VALUE:
        return None
    if numbers := cells.numbers(name, raw, question):
        return numbers[0]
    if question is None and to_flag(word) is not None:
        return to_flag(word)
    raise InputError(name, _("got {value}, expected a number", value=quoted(raw)))


def _verdict(question: Verdict, raw: Any) -> bool | str:
    word = cells.gist(_REASON.sub("", str(raw))).casefold()
    flag = to_flag(word)
    if question.name == STATUS and word in _NO_SUCH_VALUE:
        return "infeasible"
    if question.name == STATUS and word == "warning":
        return "doubtful" if question.also else "ok"
    if question.name == STATUS and flag is not None:
        return "infeasible" if flag is False else "ok"
    if not question.options and flag is not None:
        return flag
    for option, label in (question.options or {}).items():
        if word in (option, *(label.render(lang).casefold() for lang in LANGUAGES)):
            return option
    words = list(question.options.values()) if question.options else [YES, NO]
    raise InputError(
        question.name, _("got {value}, expected one of: {words}", value=quoted(raw), words=words)
    )


def shown(given: Any, question: Question | None) -> Cell:
    if isinstance(question, Fork):
        return question.written(given)
    if isinstance(given, bool):
        return YES if given else NO
    if isinstance(question, Verdict) and question.options and given is not None:
        return question.options[given]
    return None if given is None else verbatim("{value:.10g}", value=given)
