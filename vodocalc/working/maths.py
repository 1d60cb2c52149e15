"""The functions and constants of a formula's body. They take floats and arrays alike."""

import math
from collections.abc import Callable
from typing import Any

g = 9.81
pi = math.pi


def _of_any_number(name: str) -> Callable[[Any], Any]:
    of_float = getattr(math, name)

    def function(value: Any) -> Any:
        if isinstance(value, (float, int)):
            return of_float(value)
        if hasattr(value, "applied"):  # A quantity keeps its working.
            return value.applied(name)
        import numpy

        return getattr(numpy, name)(value)

    return function


sqrt, log10, log, exp, ceil, floor = map(
    _of_any_number, ("sqrt", "log10", "log", "exp", "ceil", "floor")
)
