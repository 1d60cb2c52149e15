"""Brings a value typed in another unit to the unit of its input or step, and shows how."""

import re
from dataclasses import replace
from typing import Annotated, Any, Protocol

from vodocalc.language import Label, _, verbatim
from vodocalc.solving.blocks import Paragraph
from vodocalc.working import DEFINITION, Quantity, Step, g, quoted
from vodocalc.working.expression import Amount, Value
from vodocalc.working.formula import formula
from vodocalc.working.typed import split_number
from vodocalc.working.unit_symbols import FLOW, LENGTH, PRESSURE, VOLUME
from vodocalc.working.units import UNITS, UnitError, factor, find_unit, unit_name

TITLE = _("The data in the book's units")
# A head may be given as a pressure; a length or a level may not.
_HEAD = re.compile(r"(head|pressure|vacuum|loss|gauge_error|backwater|npsh)\w*_m$")
# A day's or an hour's volume may be given as a flow.
_PERIODS_S = {re.compile("daily|_day_"): 86400, re.compile("hourly|^supply_m3$"): 3600}
_ACCEPTED = {
    LENGTH: ("m", "mm", "cm", "km", "inch", "ft"),
    FLOW: ("l_s", "l_minute", "m3_s", "m3_minute", "m3_h", "m3_day"),
}


class Target(Protocol):
    """What a value is typed for: an input, a step or a column."""

    @property
    def name(self) -> str: ...
    @property
    def unit(self) -> str: ...


@formula(DEFINITION)
def rescaled(
    scale: Annotated[float, "k", "", _("conversion factor")],
    given: Annotated[float, "x", "", _("value as given")],
) -> Annotated[float, "y", "", _("value in the book's unit")]:
    """The same amount in another unit.

    >>> rescaled(25.4, 10)
    254.0
    """
    return scale * given


@formula(DEFINITION, _("water of 1000 kg/m³"))
def pressure_head(
    scale: Annotated[float, "k", "", _("pascals in the given unit")],
    pressure: Annotated[float, "p", "", _("pressure as given")],
) -> Annotated[float, "H", "m", _("head")]:
    """The height of the water column that gives this pressure.

    >>> round(pressure_head(1e5, 1), 2)  # One bar.
    10.19
    """
    return scale * pressure / (1000 * g)


def read(target: Target, raw: Any) -> Quantity | None:
    """The number with the unit that it came in, or else with the target's; `None` if no number."""
    if isinstance(raw, Value) and raw.is_direct:
        raw = raw.worked()
    if isinstance(raw, Amount):
        return Quantity("", raw.value, raw.unit)
    if (found := split_number(raw)) is None:
        return None
    number, written = found
    unit = find_unit(written) if written else target.unit
    if unit is None:
        cause = _(
            "the unit {unit} is unknown, expected {ours}", unit=quoted(written), ours=_ours(target)
        )
        raise UnitError(target.name, cause)
    return Quantity("", number, unit)


def scale_to(target: Target, unit: str) -> float:
    """What a number in `unit` is multiplied by. A unit of the wrong kind is refused."""
    own = target.unit
    kinds = UNITS[unit].dimension, UNITS[own].dimension
    if kinds[0] == kinds[1]:
        return factor(unit, own)
    # No gauge reads millipascals: `mPa` is a slip for `MPa`, and is refused.
    if kinds[0] == PRESSURE and _HEAD.search(target.name) and UNITS[unit].in_si >= 1:
        return pressure_head.evaluate(UNITS[unit].in_si, 1)
    for period, seconds in _PERIODS_S.items():
        if kinds == (FLOW, VOLUME) and period.search(target.name):
            return float(f"{UNITS[unit].in_si * seconds / UNITS[own].in_si:.14g}")
    cause = _("cannot convert {unit}, expected {ours}", unit=unit_name(unit), ours=_ours(target))
    raise UnitError(target.name, cause)


def converted(target: Target, given: Quantity) -> float:
    if given.unit == target.unit:
        return given.value
    return float(f"{given.value * scale_to(target, given.unit):.14g}")


def _ours(target: Target) -> Label:
    own = target.unit
    if not own:
        return _("a number with no unit")
    units = dict.fromkeys((own, *_ACCEPTED.get(UNITS[own].dimension, ())))
    if _HEAD.search(target.name):
        units = dict.fromkeys(("m", "ft", "kpa", "mpa", "bar", "kgf_cm2", "atm", "mmhg"))
    return _("a unit such as {units}", units=[UNITS[key].label for key in units])


def line(target: Target, symbol: Label, label: Label, given: Any) -> Step | Paragraph | None:
    """The conversion as a line of a solution, if there was one. A list gets a sentence."""
    own, items = target.unit, given if isinstance(given, tuple) else (given,)
    foreign = [x.unit for x in items if isinstance(x, Quantity) and scale_to(target, x.unit) != 1]
    if not foreign:
        return None
    if isinstance(given, tuple):
        rates = [_equal(x, scale_to(target, x), own) for x in dict.fromkeys(foreign)]
        numbers = [converted(target, each) for each in items]
        typed = verbatim("{items:.10g}", items=[each.value for each in items])
        sentence = _("Converted ({label}; {rates}): {typed} → {numbers}.")
        values = {"label": label, "rates": rates, "typed": typed, "numbers": numbers}
        return Paragraph(sentence.filled(values))
    if UNITS[given.unit].dimension == PRESSURE and own == "m":
        law, scale, unit = pressure_head.formula, UNITS[given.unit].in_si, "pa"
    else:
        law, scale, unit = rescaled.formula, scale_to(target, given.unit), own
    note = _("given as {given:.10g}; {rate}", given=given, rate=_equal(given.unit, scale, unit))
    step = law.step(scale, given.value, note=note)
    return replace(step, name=f"given_{target.name}", symbol=symbol or "y", label=label, unit=own)


def _equal(unit: str, scale: float, own: str) -> Label:
    return verbatim("{one} = {ours}", one=Quantity("", 1, unit), ours=Quantity("", scale, own))
