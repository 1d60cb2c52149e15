"""Refuses a bare number that may hide a unit, or a conversion of per cent, rpm or radians.

Handbooks write `m/100` and `π·d·n/60`. Units are converted here anyway, so that would be twice.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from vodocalc.language import _
from vodocalc.working.terms import Term
from vodocalc.working.unit_symbols import PURE
from vodocalc.working.units import UNITS, UnitError, unit_name

_TRIGONOMETRY = ("sin", "cos", "tan")
# The factors of geometry, alone or times a power of π. No 60 can hide in them.
_GEOMETRIC = (1, 2, 3, 4, 8, 1 / 2, 1 / 3, 1 / 4, 1 / 8)
_HOURLY = {"h": 1 / 3600, "m3_h": 3600}
_PER_MINUTE = (60, 30, 1 / 60, math.pi / 30, math.pi / 60)
_PER_CENT_CAUSE = _(
    "per cent is converted for you, so leave out the 100. To write it yourself, take the unit "
    "off: m.bare()"
)
_ROUNDING_CAUSE = _(
    "this could be rounded to a whole number or to a whole per cent. Make it a step first, in the "
    'unit that you mean: step("n", N * m, "")'
)
_RPM_CAUSE = _(
    "rpm is converted for you, and a coefficient here may do that again. Leave out the 60, or "
    'for a formula written for rpm take off all the units: n.bare(), d.bare("m")'
)
_RADIANS_CAUSE = _(
    "a revolution is 2π radians, and this expression mixes them. Write the 2π, or convert the "
    'speed first: step("ω", n, "rad/s")'
)


def is_share(term: Term) -> bool:
    """Whether it is a pure number that is shown otherwise, as in per cent."""
    return term.dimension == PURE and not math.isclose(term.unit_scale, 1)


def check_bare(number: float, beside: Term, is_sum: bool) -> None:
    """Whether a bare number can only be in the unit of what it is added to or compared with."""
    unit, others = beside.unit, []
    if is_share(beside):
        is_clear = (number, unit) == (100, "pct") if is_sum else abs(number) > 1
        others = [] if is_clear else [""]
    elif unit not in beside.units and beside.dimension != PURE:  # As l/s times % is in m³/s.
        others = [key for key in beside.units if UNITS[key].dimension == beside.dimension]
    if number and others:
        cause = _(
            "the bare number {number} can be read in two ways: {units}. Make it a Quantity with "
            "its unit",
            number=float(number),
            units=[unit_name(unit), unit_name(min(others))],
        )
        raise UnitError("expression", cause)


def check_operation(term: Term) -> Term:
    """The term that an operation has just made, if that operation is sound."""
    if term.sign in ("ceil", "floor") and is_share(term) and term.operands[0].sign != "quantity":
        raise UnitError("expression", _ROUNDING_CAUSE)
    if _rotates(term.units):
        if term.sign in _TRIGONOMETRY:
            check_rotation(term.operands[0], "rad")
        if _has_pi(term):  # `2π·n` is no longer in rpm, nor `ω/2π` in rad/s.
            return term._replace(as_given=False)
    return term


def check_result(term: Term, unit: str) -> None:
    """Whether the term may be given in `unit`."""
    if unit == "pct" and _has_factor(term, 100):
        raise UnitError("expression", _PER_CENT_CAUSE)
    if term.dimension and unit in _HOURLY and _has_factor(term, _HOURLY[unit]):
        raise UnitError("expression", _("hours are converted for you, so leave out the 3600"))
    check_value(term, unit)


def check_value(term: Term, unit: str) -> None:
    """Whether the term has just one value in `unit`, whatever its per cent and its rpm."""
    _check_per_cent(term)
    check_rotation(term, unit)


def _check_per_cent(term: Term) -> None:
    if "pct" not in term.units or term.sign in ("quantity", "number"):
        return
    if term.sign in ("Mult", "Div"):
        power = sum(power for each, power in _factors(term) if each.unit == "pct")
        if power and _has_factor(term, 0.01 if power > 0 else 100):
            raise UnitError("expression", _PER_CENT_CAUSE)
    for operand in term.operands:
        _check_per_cent(operand)


def check_rotation(term: Term, unit: str) -> None:
    """Whether the term's speeds of rotation can be brought to `unit` in only one way."""
    if not (_rotates(term.units) or unit == "rpm") or term.sign in ("quantity", "number"):
        return
    if term.units <= {""} and term.dimension == PURE:  # No units were claimed.
        return
    in_rpm = _power_of(term, lambda key: key == "rpm")
    if in_rpm != (unit == "rpm"):
        is_sound = term.dimension and all(_is_geometric(x, 0, 1, 2) for x in _constants(term))
    else:
        is_sound = not (in_rpm and any(_is_near(x, _PER_MINUTE) for x in _constants(term)))
    if not is_sound:
        raise UnitError("expression", _RPM_CAUSE)
    turns = _power_of(term, lambda key: UNITS[key].turns) or UNITS[unit].turns
    radians = _power_of(term, lambda key: UNITS[key].radians) or UNITS[unit].radians
    if turns and radians and not _has_pi(term):
        raise UnitError("expression", _RADIANS_CAUSE)


@lru_cache(maxsize=512)
def _rotates(units: frozenset[str]) -> bool:
    return any(UNITS[key].turns or UNITS[key].radians for key in units)


def _factors(term: Term, power: float = 1) -> Iterator[tuple[Term, float]]:
    """What a product is made of, each part with its power."""
    if term.sign in ("Mult", "Div"):
        yield from _factors(term.operands[0], power)
        yield from _factors(term.operands[1], power if term.sign == "Mult" else -power)
    elif term.sign == "Pow":
        yield from _factors(term.operands[0], power * term.operands[1].value)
    elif term.sign in ("sqrt", "abs", "neg"):
        yield from _factors(term.operands[0], power / 2 if term.sign == "sqrt" else power)
    else:
        yield term, power


def _has_factor(term: Term, number: float) -> bool:
    bare = ((each.number, power) for each, power in _factors(term) if not each.units)
    return any(_is_near(abs(x), [number if power > 0 else 1 / number]) for x, power in bare)


def _power_of(term: Term, power_in: Callable[[str], float]) -> float:
    """The power to which the term holds something, given its power in each unit."""
    total = 0.0
    for each, power in _factors(term):
        if each.sign in ("quantity", "number"):
            total += power * sum(map(power_in, each.units))
        elif each.sign not in _TRIGONOMETRY:
            total += power * max((_power_of(part, power_in) for part in each.operands), key=abs)
    return total


def _constants(term: Term) -> Iterator[float]:
    """The pure numbers that are typed into the term, other than exponents."""
    for each, _power in _factors(term):
        if each.sign not in ("quantity", "number"):
            for part in each.operands:
                yield from _constants(part)
        elif not each.units and each.dimension == PURE:
            yield abs(each.number)


def _has_pi(term: Term) -> bool:
    return any(_is_geometric(number, 1, 2) for number in _constants(term))


def _is_geometric(number: float, *powers_of_pi: int) -> bool:
    return any(_is_near(number / math.pi**power, _GEOMETRIC) for power in powers_of_pi)


def _is_near(number: float, known: Iterable[float]) -> bool:
    return any(math.isclose(number, each, rel_tol=1e-3) for each in known)  # 3.14 is π.
