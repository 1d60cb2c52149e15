"""Reading between a table's rows, finding a root, and points for a curve."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from typing import Annotated, Any

from vodocalc.language import _
from vodocalc.working.formula import SAME, Formula, FormulaFunction, Variable, formula, variable_of

Argument = Annotated[float, "x", SAME, ""]


@formula(_("linear interpolation"))
def _linear(x: Argument, x1: Argument, x2: Argument, y1: Argument, y2: Argument) -> Argument:
    """The value at `x` on the straight line between two rows of a table.

    >>> _linear(15, 10, 20, 28, 20)
    24.0
    """
    return y1 + (y2 - y1) * (x - x1) / (x2 - x1)


def interpolation(x: Any, y: Any) -> FormulaFunction[Any]:
    """The formula for reading `y` at `x` between two rows, in those variables' own symbols."""

    def rows(variable: Variable) -> tuple[Variable, Variable]:
        symbol, unit, label = variable
        base = (symbol if isinstance(symbol, str) else symbol.message).partition("_")[0]
        return (
            Variable(f"{base}_a", unit, _("{label} in the table's row before", label=label)),
            Variable(f"{base}_b", unit, _("{label} in the row after", label=label)),
        )

    x, y, general = variable_of(x), variable_of(y), _linear.formula
    variables = dict(zip(general.names, (x, *rows(x), *rows(y)), strict=True))
    return Formula(general.evaluate, y, variables, general.source).as_function()


def around(xs: Sequence[float], ys: Sequence[float], x: float) -> tuple[float, ...]:
    """The two rows around `x`, or the nearest two, as an interpolation takes them.

    >>> around([0, 10, 20], [30, 28, 20], 15)
    (10, 20, 28, 20)
    """
    index = min(max(bisect_left(xs, x), 1), len(xs) - 1)
    return xs[index - 1], xs[index], ys[index - 1], ys[index]


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a function that changes sign between `low` and `high` is zero, by bisection.

    SciPy would do, but solving must run where nothing compiled can be imported.

    >>> round(root(lambda x: x * x - 2, 0, 2), 9)
    1.414213562
    """
    rises = function(high) > function(low)
    for _step in range(52):
        middle = (low + high) / 2
        if (function(middle) > 0) == rises:
            high = middle
        else:
            low = middle
    return (low + high) / 2


def evenly(start: float, stop: float, count: int) -> list[float]:
    """`count` evenly spaced points for a curve, both ends included."""
    return [start + (stop - start) * index / (count - 1) for index in range(count)]
