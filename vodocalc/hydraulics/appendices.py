"""Readings from the manual's appendices А, Б, В and Г, with this book's corrections applied."""

import math
from functools import cache
from typing import Annotated

from vodocalc import datafiles
from vodocalc.datafiles import ReadOnly
from vodocalc.hydraulics import pipes
from vodocalc.hydraulics.numerics import around, interpolation
from vodocalc.language import Text, _
from vodocalc.working import InputError, log10, unknown
from vodocalc.working.formula import FormulaFunction, elementwise, formula
from vodocalc.working.quantity import Quantity, Step, in_unit_of

MATERIALS = ReadOnly(
    {
        "steel-new": _("new steel"),
        "steel-used": _("used steel"),
        "cast-iron-new": _("new cast iron"),
        "cast-iron-used": _("used cast iron"),
        "plastic": _("plastic"),
    }
)
# Plastic pipe is sold by its outside diameter, and appendix Б lists it by the nominal one.
PLASTIC_ROWS_MM = ReadOnly({110: 100, 140: 125, 160: 150, 225: 200, 280: 250, 315: 300})
PIPE_KINDS = ("cast-iron", "steel", "plastic", "concrete")


class BeyondTable(InputError, LookupError):
    """A table has no rows on both sides of what was asked for."""


@formula(_("interpolation of lg A against lg d"))
def _between_diameters(
    d_mm: Annotated[float, "d", "mm", _("diameter")],
    d1_mm: Annotated[float, "d_a", "mm", _("the next smaller diameter in the table")],
    d2_mm: Annotated[float, "d_b", "mm", _("the next larger one")],
    a1: Annotated[float, "A_a", "s2_m6", _("specific resistance of the smaller pipe")],
    a2: Annotated[float, "A_b", "s2_m6", _("that of the larger pipe")],
) -> pipes.SpecificResistance:
    """A falls as a power of the diameter, so a straight line between rows would overstate it.

    >>> round(_between_diameters(200, 100, 400, 1024, 1), 9)  # A fifth power.
    32.0
    """
    return a1 * (a2 / a1) ** (log10(d_mm / d1_mm) / log10(d2_mm / d1_mm))


_between_velocities = interpolation(pipes.Velocity, pipes.Correction)


@cache
def _column(table: str, column: str) -> dict[float, float]:
    rows = datafiles.corrected_rows(f"appendices/{table}")
    return ReadOnly((float(next(iter(r.values()))), float(r[column])) for r in rows if r[column])


def _checked_material(material: str) -> str:
    if material not in MATERIALS:
        raise unknown("material", material, MATERIALS)
    return material


def neighbours(table: dict[float, float], x: float) -> dict[str, float]:
    """The two rows around `x`, as the named arguments of an interpolation."""
    rows = around(list(table), list(table.values()), x)
    return dict(zip(("x1", "x2", "y1", "y2"), rows, strict=True))


def specific_resistances(material: str) -> dict[float, float]:
    """Appendix Б: specific resistance in s²/m⁶ by nominal diameter in mm."""
    return _column("specific-resistance", _checked_material(material))


@elementwise
def specific_resistance(material: str, diameter_mm: Quantity | float) -> Step:
    """Appendix Б in s²/m⁶, read between its rows if need be. `material` is a key of `MATERIALS`.

    >>> specific_resistance("steel-used", 300).value
    0.8466
    """
    table, size = specific_resistances(material), in_unit_of("diameter_mm", diameter_mm)
    diameter, kind = Quantity("d", size, "mm"), MATERIALS[material]
    if material == "plastic" and size in PLASTIC_ROWS_MM:
        row = PLASTIC_ROWS_MM[size]
        return Step("A", table[row], "s2_m6", note=plastic_row(diameter, row))
    if size in table:
        where = _("appendix Б: {material}, {diameter}", material=kind, diameter=diameter)
        return Step("A", table[size], "s2_m6", note=where)
    if not min(table) < size < max(table):
        cause = _(
            "got {diameter}, but appendix Б ({material}) covers {low} to {high} mm",
            diameter=size,
            material=kind,
            low=min(table),
            high=max(table),
        )
        raise BeyondTable("diameter_mm", cause)
    note = _(
        "{material}; appendix Б has no row for {diameter}, so lg A is interpolated against lg d "
        "between its neighbours",
        material=kind,
        diameter=diameter,
    )
    return _between_diameters.step(diameter, *neighbours(table, size).values(), note=note)


def plastic_row(outside: Quantity, row_mm: float) -> Text:
    return _(
        "a plastic pipe of {outside} outside is the row for {row} in appendix Б",
        outside=outside,
        row=Quantity("", row_mm, "mm"),
    )


@elementwise
def velocity_correction(material: str, velocity: Quantity | float) -> Step:
    """Appendix В: the factor δ on appendix Б's resistance. A bare `velocity` is in m/s.

    >>> velocity_correction("steel-used", [0.5, 1.5])
    array([1.15, 1.  ])
    """
    law, rows, note = _correction_law(material, in_unit_of("velocity_m_s", velocity))
    return law.step(velocity, *rows, note=note) if law else Step("δ", rows[0], note=note)


def correction_value(material: str, velocity: float) -> float:
    """The value of `velocity_correction` alone, for curves and searches. `velocity` is in m/s."""
    law, rows, _note = _correction_law(material, velocity)
    return law.evaluate(velocity, *rows) if law else rows[0]


def _correction_law(
    material: str, speed: float
) -> tuple[FormulaFunction[...] | None, tuple[float, ...], Text]:
    """The formula that serves this speed and its other arguments; or no formula and the value."""
    plastic = _checked_material(material) == "plastic"
    table = _column("velocity-correction", "plastic" if plastic else "metal")
    if speed in table:
        return None, (table[speed],), _("appendix В")
    if speed > max(table) and not plastic:
        return None, (1.0,), _("appendix В: from 1.2 m/s none is needed")
    if min(table) < speed < max(table):
        rows = around(list(table), list(table.values()), speed)
        return _between_velocities, rows, _("appendix В, between two rows")
    if not speed > 0:
        raise BeyondTable("velocity", _("got {speed}, expected more than zero", speed=speed))
    law = pipes.plastic_correction if plastic else pipes.metal_correction
    return law, (), _("beyond appendix В, by the law it follows")


@cache
def economic_flows(pipe_kind: str) -> dict[float, tuple[float, float]]:
    """Appendix А: the range of flows in l/s that suits each diameter in mm.

    `pipe_kind` is one of `PIPE_KINDS`. The last row may be open-ended.
    """
    if pipe_kind not in PIPE_KINDS:
        raise unknown("pipe_kind", pipe_kind, PIPE_KINDS)
    ranges = {}
    for row in datafiles.corrected_rows("appendices/economic-flows"):
        if row[pipe_kind]:
            low, _dash, high = row[pipe_kind].partition("-")
            ranges[float(row["diameter_mm"])] = (float(low), float(high or math.inf))
    return ReadOnly(ranges)


@cache
def hourly_demand() -> dict[float, tuple[float, ...]]:
    """Appendix Г: each hour's share of the day's demand in per cent, by peak factor."""
    rows = datafiles.corrected_rows("appendices/hourly-demand")
    factors = [key for key in rows[0] if key != "hour"]
    return ReadOnly((float(key), tuple(float(row[key]) for row in rows)) for key in factors)
