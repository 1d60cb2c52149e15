"""Solves a task again the student's way: with their choices, and on from their numbers."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from vodocalc.solving.solution import Solution
from vodocalc.working import Step


class Followed(NamedTuple):
    solution: Solution
    # Whether the work reached its end.
    finished: bool


def close(given: float, expected: float, tolerance: float) -> bool:
    """Within a share of `expected`. Beside a zero, binary noise is a zero too."""
    noise = 1e-12 * (abs(expected) if given and expected else 1)
    return abs(given - expected) <= tolerance * abs(expected) + noise


def miss(given: float, expected: float) -> float:
    """How far apart they are, from 0 to 1, whichever is the larger."""
    return abs(given - expected) / (abs(given) + abs(expected) or 1)


def rightly(solution: Solution, given: Mapping[str, Any], tolerance: float) -> Solution:
    """The true solution for the student's choices. A faulty choice counts as one not named."""
    forks = solution.problem.forks(solution)
    faulty = {fork.name for fork in forks if fork.name in given and fork.fault(given[fork.name])}
    chosen = choices(solution, {k: v for k, v in given.items() if k not in faulty}, tolerance)
    if not chosen:
        return solution
    return solution.problem.solve(solution.stated | chosen, checked=bool(solution.checks))


def choices(solution: Solution, given: Mapping[str, Any], tolerance: float) -> dict[str, Any]:
    """The student's choice at each fork: as named, or else the right one that their numbers fit."""

    def fit(steps: Mapping[str, float]) -> tuple[int, int, float]:
        """How many of these steps the student has, how many are results, and how exactly."""
        misses = {
            name: abs(given[name] - value) / (abs(value) or 1)
            for name, value in steps.items()
            if type(given.get(name)) is float and close(given[name], value, tolerance)
        }
        return len(misses), len(misses.keys() & solution.problem.results), -sum(misses.values())

    found = {}
    for fork in solution.problem.forks(solution):
        if fork.name in given:
            found[fork.name] = given[fork.name]
            continue
        fits = {way: fit(steps) for way, steps in fork.ways().items()}
        if (best := max(fits, key=fits.__getitem__)) != next(iter(fits)):
            found[fork.name] = best
    return found


def follow(
    solution: Solution,
    given: Mapping[str, Any],
    changed: Mapping[str, Any],
    by_hand: Callable[[Step], float] | None = None,
) -> Followed:
    """The work as it goes on from the `given` answers, with some inputs `changed`."""
    problem = solution.problem
    usable = {name: value for name, value in given.items() if value is not None}
    sheet = problem.worksheet({**solution.stated, **changed}, usable, by_hand)
    try:
        problem.method(sheet)
        finished = not sheet.is_impossible
    # A wild answer can break later work in any way; the steps before that point still count.
    except Exception:
        finished = False
    return Followed(Solution(problem, "", sheet.stated, sheet.blocks, [], {}), finished)


def with_own_numbers(name: str, true: Solution, given: Mapping[str, Any]) -> Step | None:
    """What a step's formula alone makes of the student's answers."""
    if not isinstance(step := true.answers.get(name), Step):
        return None
    answered = (x for x in true.steps if x.value and type(given.get(x.name)) is float)
    off = {x.symbol: given[x.name] / x.value for x in answered}
    values = evaluated(step, (x.value * off.get(x.symbol, 1) for x in step.arguments))
    return replace(step, value=values[0]) if values else None


def evaluated(step: Step, arguments: Iterable[float]) -> list[float]:
    """The value of a step's formula for other arguments; empty if it has none."""
    try:
        return [float(step.formula.evaluate(*arguments) * step.scale)] if step.formula else []
    except (ArithmeticError, ValueError, TypeError):
        return []
