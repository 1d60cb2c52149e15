"""Turns any expression into a line: `symbol = formula = numbers = result`."""

import math
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, cast

from vodocalc.language import Label, Text, _
from vodocalc.working.absent import Absent
from vodocalc.working.arrays import is_array, unwrap_scalar
from vodocalc.working.equation import Shape, equation_of
from vodocalc.working.errors import InputError, quoted
from vodocalc.working.expression import Amount, Expression, Value
from vodocalc.working.maths import g, pi
from vodocalc.working.quantity import Quantity, Step
from vodocalc.working.terms import Term
from vodocalc.working.units import UNITS, factor, si_unit, unit_key

# Python works these out before we see them; they are written back as the reader typed them.
_KNOWN_CONSTANTS: dict[float, Shape] = {
    g: "g",
    **{times * g: ("Mult", times, "g") for times in (2, 8, 1000)},
    pi: "pi",
    **{times * pi: ("Mult", times, "pi") for times in (2, 4)},
    **{pi / parts: ("Div", "pi", parts) for parts in (2, 4, 8)},
    **{top / 3: ("Div", top, 3) for top in (1, 2, 4, 5, 8, 16)},
    1 / 6: ("Div", 1, 6),
}
_EMPIRICAL_NOTE = _("an empirical formula: the numbers are in SI, and the units are not checked")
_NO_WORKING_NOTE = _(
    "a ready number, with no working to show. Build the expression from quantities, and take "
    "roots with **0.5 or np.sqrt: math.sqrt forgets them"
)
# While a tool runs a practical's notebook, this is told of each step and statement in turn.
RECORDER: ContextVar[Callable[[Any], None] | None] = ContextVar("recorder", default=None)


def step(symbol: Label, expression: Any, unit: str | None = None, label: Label = "") -> Step:
    """Show `expression` as formula = numbers = result. The step is itself a quantity.

    Parameters
    ----------
    symbol
        The result's symbol, as for a `Quantity`.
    expression
        Arithmetic on quantities, or a formula called with them. Units are converted for you, so
        write no `/ 1000`.
    unit
        The result's unit. With none, the result keeps that of its operands or is in SI.
    label
        The words above the line.

    >>> lift, flow = Quantity("H_st", 19.15, "m"), Quantity("Q", 79, "l_s")
    >>> step("H", lift + Quantity("S", 1200, "s2_m5") * flow**2, "m")
    H = H_st + S·Q² = 19.15 + 1200·0.079² = 26.64 m
    >>> step("H", lift + flow, "m")
    Traceback (most recent call last):
    vodocalc.working.units.UnitError: H_st, Q: cannot add, subtract or compare quantities of \
different kinds: m and l/s
    """
    line = _step(symbol, expression, unit, label)
    if record := RECORDER.get():
        record(line)
    return line


def _step(symbol: Label, expression: Any, unit: str | None, label: Label) -> Step:
    if not isinstance(symbol, (str, Text)):
        raise InputError("symbol", _('the symbol comes first: step("H", Z2 - Z1, "m")'))
    if type(expression) is Absent:
        return cast(Step, expression)
    if unit is not None:
        unit = unit_key(unit)
    if isinstance(expression, Value):
        expression = expression.worked()
    if isinstance(expression, Step):
        return _renamed_step(expression, symbol, expression.unit if unit is None else unit, label)
    if is_array(expression) or not hasattr(expression, "__float__"):
        cause = _("got {value}, expected arithmetic on single quantities", value=quoted(expression))
        raise InputError(str(symbol), cause)
    expression = unwrap_scalar(expression)
    if isinstance(expression, Quantity) and unit in (None, expression.unit):
        return Step(symbol, expression.value, expression.unit, label)
    if isinstance(expression, Amount):
        return _step_from_term(expression.term, symbol, unit, label)
    return Step(symbol, float(expression), unit or "", label, note=_NO_WORKING_NOTE)


def _renamed_step(line: Step, symbol: Label, unit: str, label: Label) -> Step:
    scale = factor(line.unit, unit)
    value = line.value if scale == 1 else line.value * scale  # A count stays a whole number.
    symbol, label, scale = symbol or line.symbol, label or line.label, line.scale * scale
    working = line.formula, line.arguments, scale, line.note, line.impossible
    return type(line)(symbol, value, unit, label, "", *working)  # Far quicker than `replace`.


def _step_from_term(term: Term, symbol: Label, unit: str | None, label: Label) -> Step:
    note: Label = _EMPIRICAL_NOTE if term.dimension is None else ""
    unit = term.unit if unit is None else unit
    scale = Expression(term).scale_to(unit, str(symbol))
    if term.sign == "number" and scale == 1:
        return Step(symbol, term.value, unit, label)
    # Numbers go in as given whenever that yields an operand's unit or the one asked for.
    in_si = term.own_unit is None
    if in_si and term.as_given and term.dimension and math.isclose(term.scale, UNITS[unit].in_si):
        in_si, scale = False, 1.0
    for digits in (6, 17):  # A long constant is shortened unless the result hangs on its tail.
        arguments: list[Quantity] = []
        equation = equation_of(_shape(term, in_si, digits, arguments), len(arguments))
        value = equation.value([argument.value for argument in arguments])
        exact = term.number * term.scale if in_si else term.number
        if math.isclose(value, exact, rel_tol=1e-5):
            value = value if math.isclose(value, exact, rel_tol=1e-12) else exact
            break
    return Step(symbol, value * scale, unit, label, "", equation, tuple(arguments), scale, note)


def _shape(term: Term, in_si: bool, digits: int, arguments: list[Quantity]) -> Shape:
    """The term as nested tuples. Its quantities join `arguments`, each once."""
    if term.sign == "number":
        number = term.number * term.scale if in_si else term.number
        exact = isinstance(number, int) or number.is_integer()
        return _KNOWN_CONSTANTS.get(number, number if exact else float(f"{number:.{digits}g}"))
    if term.sign == "quantity":
        quantity = term.operands[0]
        if in_si and term.scale != 1:
            value = quantity.value * float(f"{term.scale:.15g}")
            unit = si_unit(UNITS[quantity.unit].dimension)
            quantity = Quantity(quantity.symbol, value, unit, quantity.label)
        for index, known in enumerate(arguments):
            if (known.symbol, known.value) == (quantity.symbol, quantity.value):
                return f"x{index}"
        arguments.append(quantity)
        return f"x{len(arguments) - 1}"
    if term.sign in ("ceil", "floor"):  # Whole millimetres are not whole metres.
        (inner,) = term.operands
        whole = (term.sign, _shape(inner, inner.own_unit is None, digits, arguments))
        return ("Mult", whole, term.scale) if in_si and term.scale != 1 else whole
    if term.sign in ("Add", "Sub"):
        in_si = in_si or not math.isclose(*(each.scale for each in term.operands))
    return (term.sign, *(_shape(each, in_si, digits, arguments) for each in term.operands))
