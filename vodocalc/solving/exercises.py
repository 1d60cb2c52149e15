"""A little ordinary Python that a workbook asks for: a function, a DataFrame or a plot."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from vodocalc.solving.solution import Solution
from vodocalc.working import InputError, Step

# Of the task's own value of an input, unless an exercise names its points.
_SHARES = (0.96, 0.98, 1, 1.02, 1.04)


class Exercise(NamedTuple):
    """Asks how `y` depends on `x`. Its words are under `exercises.NAME`, its cell under `code`.

    Parameters
    ----------
    x, y : str
        The function's argument and result, or the columns of the DataFrame. Each ends in its unit.
    before : str
        The step that needs the exercise. With none, it comes before the last question.
    points : callable, optional
        The values of `x` at which a function is tried. A table or a plot needs as many.
    value : callable, optional
        The right `y` for a solution and an `x`. By default `x` is an input and `y` a step.
    """

    name: str
    x: str
    y: str
    before: str = ""
    points: Callable[[Solution], Sequence[float]] | None = None
    value: Callable[[Solution, float], float] | None = None

    def tried_at(self, solution: Solution) -> list[float]:
        """The points at which these data give a `y`."""
        points: Sequence[float] = ()
        with suppress(LookupError, TypeError):  # The data are impossible, or incomplete.
            own = (solution.inputs[self.x] * share for share in _SHARES)
            points = self.points(solution) if self.points else list(own)
        return [x for x in points if self.right(solution, x) is not None]

    def right(self, solution: Solution, x: float) -> float | None:
        """The right `y`; `None` where the method gives none."""
        with suppress(LookupError, TypeError, ArithmeticError, InputError):
            if self.value:
                return float(self.value(solution, x))
            other = solution.problem.solve({**solution.stated, self.x: x}, checked=False)
            if isinstance(step := other.answers[self.y], Step):
                return step.value
        return None
