"""Follows units through arithmetic, one operation at a time."""

import math
import operator
from functools import lru_cache
from typing import Any, NamedTuple

from vodocalc.digits import NOISE
from vodocalc.language import Label, _, render
from vodocalc.working import unit_symbols
from vodocalc.working.equation import OPERATORS, math_function
from vodocalc.working.errors import InputError
from vodocalc.working.maths import g
from vodocalc.working.unit_symbols import PURE, Dimension
from vodocalc.working.units import UNITS, UnitError, factor, si_unit, unit_name

# People type g as a bare number, and Python works out `2 * 9.81` before we see it.
_GRAVITY = {
    times * value: kind
    for value in (g, 9.8, 9.80665)
    for times, kind in [
        *((times, unit_symbols.dimension(m=1, s=-2)) for times in (1, 2, 8)),
        (1000, unit_symbols.dimension(kg=1, m=-2, s=-2)),
    ]
}


class Term(NamedTuple):
    """A node of an expression. `number * scale` is its value in SI."""

    # An operator or function, or "quantity" or "number" for a leaf.
    sign: str
    operands: tuple[Any, ...]
    number: float
    scale: float
    # `None` in an empirical formula, whose units cannot be followed.
    dimension: Dimension | None
    units: frozenset[str] = frozenset()
    # Whether the operands can be substituted in the units they were given in.
    as_given: bool = True

    @property
    def own_unit(self) -> str | None:
        """The unit of an operand, if the result comes out in it with nothing converted."""
        return _unit_among(self.units, self.dimension, self.scale) if self.as_given else None

    @property
    def unit(self) -> str:
        """That unit, or else the SI one. An empirical formula has none."""
        own = self.own_unit
        return si_unit(self.dimension or PURE) if own is None else own

    @property
    def unit_scale(self) -> float:
        return 1.0 if self.own_unit is None else self.scale

    @property
    def value(self) -> float:
        return self.number * self.scale if self.own_unit is None else self.number


@lru_cache(maxsize=512)
def _unit_among(units: frozenset[str], dimension: Dimension | None, scale: float) -> str | None:
    for key in ("", *sorted(units)):
        if UNITS[key].dimension == dimension and math.isclose(UNITS[key].in_si, scale):
            return key
    return None


def from_quantity(quantity: Any) -> Term:
    unit, value = quantity.unit, quantity.value
    known = UNITS[unit]
    kind = _GRAVITY.get(value, PURE) if not unit and quantity.symbol == "g" else known.dimension
    sign = "quantity" if quantity.symbol else "number"
    return Term(sign, (quantity,), value, known.in_si, kind, frozenset((unit,)))


def from_number(value: float, beside: Term | None = None) -> Term:
    """A bare number. One that is added to a quantity is in that quantity's unit."""
    if beside is None:
        return Term("number", (), value, 1.0, _GRAVITY.get(value, PURE))
    return Term("number", (), value, beside.unit_scale, beside.dimension, frozenset((beside.unit,)))


def check_same_kind(left: Term, right: Term) -> None:
    if left.dimension != right.dimension and None not in (left.dimension, right.dimension):
        named = [
            render(each.operands[0].symbol, "en")
            for each in (left, right)
            if each.sign == "quantity"
        ]
        cause = _(
            "cannot add, subtract or compare quantities of different kinds: {left} and {right}",
            left=unit_name(left.unit),
            right=unit_name(right.unit),
        )
        raise UnitError(", ".join(named) or "expression", cause)


def _joined(
    sign: str, left: Term, right: Term, number: float, scale: float, kind: Dimension | None
) -> Term:
    units, as_given = left.units | right.units, left.as_given and right.as_given
    return Term(sign, (left, right), number, scale, kind, units, as_given)


def _sum(sign: str, left: Term, right: Term) -> Term:
    check_same_kind(left, right)
    operate, dimension = OPERATORS[sign], left.dimension and right.dimension
    if math.isclose(left.scale, right.scale):
        return _joined(sign, left, right, operate(left.number, right.number), left.scale, dimension)
    in_si = operate(left.number * left.scale, right.number * right.scale)
    term = _joined(sign, left, right, in_si, 1.0, dimension)
    # In `D * (1 - ε)` only the share is converted, and D stays in its unit.
    of_shares = all(UNITS[unit].dimension == PURE for unit in term.units)
    return term if of_shares else term._replace(as_given=False)


def _product(sign: str, left: Term, right: Term) -> Term:
    dimension = None
    if left.dimension and right.dimension:
        combine = operator.add if sign == "Mult" else operator.sub
        dimension = tuple(map(combine, left.dimension, right.dimension))
    operate = OPERATORS[sign]
    number, scale = operate(left.number, right.number), operate(left.scale, right.scale)
    return _joined(sign, left, right, number, scale, dimension)


def _dimension_to_power(dimension: Dimension | None, power: float) -> Dimension | None:
    """A power such as `d**1.3` marks an empirical formula, whose coefficient hides units."""
    halves = [2 * each * power for each in dimension or ()]
    if dimension is None or any(abs(half - round(half)) > NOISE for half in halves):
        return None
    return tuple(round(half) / 2 for half in halves)


def _power(sign: str, base: Term, exponent: Term) -> Term:
    power = exponent.number * exponent.scale
    if exponent.units and exponent.dimension not in (PURE, None):
        cause = _("a power must be a pure number, not {unit}", unit=unit_name(exponent.unit))
        raise UnitError("expression", cause)
    if base.number < 0 and not float(power).is_integer():
        raise _domain_error(_("a fractional power"), base)
    dimension = _dimension_to_power(base.dimension, power)
    term = _joined(sign, base, exponent, base.number**power, base.scale**power, dimension)
    return term if math.isclose(exponent.scale, 1) else term._replace(as_given=False)


def apply_function(name: str, argument: Term) -> Term:
    function = math_function(name)
    result = argument._replace(sign=name, operands=(argument,))
    try:
        if name in ("abs", "neg"):
            return result._replace(number=function(argument.number))
        if name in ("ceil", "floor"):
            return result._replace(number=function(argument.value), scale=argument.unit_scale)
        if name == "sqrt":
            return result._replace(
                number=function(argument.number),
                scale=function(argument.scale),
                dimension=_dimension_to_power(argument.dimension, 0.5),
            )
        return result._replace(
            number=function(argument.number * argument.scale),
            scale=1.0,
            dimension=PURE if argument.dimension == PURE else None,
            as_given=argument.as_given and math.isclose(argument.scale, 1),
        )
    except ValueError:
        raise _domain_error(name, argument) from None


def _domain_error(what: Label, argument: Term) -> InputError:
    cause = _("{what} of {value} does not exist", what=what, value=float(argument.value))
    return InputError("expression", cause)


def conversion_factor(term: Term, unit: str, field: str) -> float:
    """What to multiply a term's value by to get it in `unit`."""
    if term.dimension not in (UNITS[unit].dimension, None):
        if term.units <= {""} and term.dimension == PURE:  # No units were claimed.
            return 1.0
        cause = _(
            "the expression gives {found}, not {asked}. Check the formula and each quantity's "
            'unit. If a coefficient hides units, take the units off: Q.bare("l_s")',
            found=unit_name(term.unit),
            asked=unit_name(unit),
        )
        raise UnitError(field, cause)
    if term.sign in ("quantity", "number") and any(term.units):  # As `to` would: turns to radians.
        return factor(max(term.units), unit)
    return float(f"{term.unit_scale / UNITS[unit].in_si:.15g}")


RULES = {"Add": _sum, "Sub": _sum, "Mult": _product, "Div": _product, "Pow": _power}
