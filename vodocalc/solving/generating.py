"""New variants that are sound, and that honest rounding by hand cannot change."""

import itertools
import json
import secrets
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from random import Random
from typing import Any

from vodocalc.solving.marking.following import close
from vodocalc.solving.marking.hints import rounding
from vodocalc.solving.problem import Problem
from vodocalc.solving.solution import Solution
from vodocalc.working import InputError, Step

# Three-digit arithmetic must stay clear of the checker's 2 %.
ROUNDING_ALLOWANCE = 0.015
# About the error of a number rounded to three digits.
NUDGE = 0.002
# A result that moves this much has crossed a threshold, as to the next standard diameter.
JUMP = 0.08
MOST_TRIES = 3000
_three_digits = rounding(3)


class TooFewVariantsError(InputError):
    """No further sound variant was found."""


def random_seed() -> str:
    """A seed that nobody can guess, as whoever knows it and a name can make that student's key."""
    return secrets.token_hex(10)


def variants(problem: Problem, seed: str) -> Iterator[dict[str, Any]]:
    """An endless run of distinct variants. The problem's first verdict is yes and no in turn."""
    random, taken = Random(f"{seed}/{problem.name}"), set[str]()
    with suppress(TooFewVariantsError):  # Then the rest have whichever verdict is left.
        for outcome in itertools.cycle((True, False)):
            yield draw_solved(problem, random, taken, outcome)[0]
    while True:
        yield draw(problem, random, taken)


def draw(problem: Problem, random: Random, taken: set[str]) -> dict[str, Any]:
    """One sound variant that is not in `taken`, which it joins."""
    return draw_solved(problem, random, taken)[0]


def draw_solved(
    problem: Problem, random: Random, taken: set[str], outcome: bool | None = None
) -> tuple[dict[str, Any], Solution]:
    """The same with its solution. `outcome` is what its first verdict must be."""
    tried = set()
    for _attempt in range(MOST_TRIES):
        inputs = problem.draw(random)
        if (mark := fingerprint(problem, inputs)) in taken or mark in tried:
            continue
        tried.add(mark)
        solution = problem.solve(inputs, checked=False)
        verdicts = [value for value in solution.method_results.values() if isinstance(value, bool)]
        if (outcome is None or verdicts[:1] in ([], [outcome])) and is_sound(solution):
            taken.add(mark)
            return inputs, solution
    cause = problem.too_few_variants(len(taken))
    error = TooFewVariantsError(cause.field, cause.cause)
    error.lang = cause.lang
    raise error


def task_inputs(problem: Problem, drawn: Mapping[str, Any]) -> dict[str, Any]:
    """What a student is given: the drawn data and the method's defaults, written out."""
    return {
        name: value
        for name, value in problem.parse(drawn).items()
        if value is not None and (name in drawn or not problem.input(name).for_check)
    }


def fingerprint(problem: Problem, inputs: Mapping[str, Any]) -> str:
    """The same for the same task, whichever defaults the release that drew it wrote out."""
    parsed = problem.parse(inputs)
    return json.dumps([parsed[item.name] for item in problem.inputs if not item.for_check])


def is_sound(solution: Solution) -> bool:
    def survives(by_hand: Callable[[Step], float], allowance: float) -> bool:
        return _same(solution, solution.problem.solve(solution.inputs, by_hand=by_hand), allowance)

    return (
        solution.status == "ok"
        and survives(_three_digits, ROUNDING_ALLOWANCE)
        and all(survives(_nudging(*signs), JUMP) for signs in ((1,), (-1,), (1, -1), (-1, 1)))
    )


def _nudging(*directions: int) -> Callable[[Step], float]:
    """Errs on each inexact step in turn, to find a threshold that one rounding missed by luck."""
    signs = itertools.cycle(directions)

    def nudged(step: Step) -> float:
        exact = close(_three_digits(step), step.value, 1e-9)
        return step.value if exact else step.value * (1 + NUDGE * next(signs))

    return nudged


def _same(exact: Solution, rough: Solution, allowance: float) -> bool:
    def agree(name: str, true: Any, found: Any) -> bool:
        step = answers.get(name)
        if not isinstance(step, Step) or exact.problem.is_exact(step) or None in (true, found):
            return bool(true == found)
        return close(found, true, allowance)

    answers, results = exact.answers, rough.results
    return rough.status == "ok" and all(
        agree(name, true, results[name]) for name, true in exact.method_results.items()
    )
