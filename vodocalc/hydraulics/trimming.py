"""A centrifugal pump with a trimmed impeller or a changed speed, and table 6.2."""

from functools import cache
from typing import Annotated, NamedTuple

from vodocalc import datafiles
from vodocalc.hydraulics import pipes
from vodocalc.hydraulics.numerics import interpolation
from vodocalc.language import _
from vodocalc.working import DEFINITION, DERIVED, MANUAL, Quantity, Step, g, pi, sqrt
from vodocalc.working.formula import SAME, elementwise, formula, variable_of

Diameter = Annotated[float, "D", "mm", _("rated diameter of the impeller")]
Flow = Annotated[float, "Q", "m3_s", _("rated flow")]
Head = Annotated[float, "H", "m", _("rated head")]
Speed = Annotated[float, "n", "rpm", _("rated speed")]
Efficiency = Annotated[float, "η", "pct", _("rated efficiency of the pump")]
RequiredHead = Annotated[float, "H_1", "m", _("pump::required head")]
Trimmed = Annotated[float, "D_1", "mm", _("diameter after trimming")]
TrimmedEfficiency = Annotated[float, "η_1", "pct", _("efficiency after trimming")]
SpecificSpeed = Annotated[float, "n_s", "", _("specific speed")]
Limit = Annotated[float, _("ε_lim"), "pct", _("allowed trim")]
Smallest = Annotated[float, _("D_min"), "mm", _("smallest allowed diameter")]
NewSpeed = Annotated[float, "n_1", "rpm", _("new speed")]
DutyFlow = Annotated[float, _("Q_op"), "m3_s", _("operating flow")]
DutyHead = Annotated[float, _("H_op"), "m", _("operating head")]
Scale = Annotated[float, "k", "", _("ratio of diameters or of speeds")]
Trim = Annotated[float, "ε", "", _("trim")]
TrimmedFlow = Annotated[float, "Q_1", SAME, _("flow after trimming")]
AnyFlow = Annotated[float, "Q", SAME, _("rated flow")]
OneSide = Annotated[float, "n_s2", "", _("specific speed of one side of a double-suction impeller")]
LimitShare = Annotated[float, _("ε_lim"), "", _("allowed trim")]
LowestHead = Annotated[float, _("H_min"), "m", _("lowest head that trimming can reach")]
ShaftPower = Annotated[float, "N", "kw", _("shaft power")]
Density = Annotated[float, "ρ", "kg_m3", _("density of water")]
EfficiencyShare = Annotated[float, "η", "", _("efficiency of the pump")]
EulerHead = Annotated[float, _("H_th"), "m", _("head of an ideal impeller with radial vanes")]
SiDiameter = Annotated[float, "D", "m", _("rated diameter of the impeller")]
FlowAtSpeed = Annotated[float, "Q_1", SAME, _("flow at the new speed")]
HeadAtSpeed = Annotated[float, "H_1", "m", _("head at the new speed")]
PowerAtSpeed = Annotated[float, "N_1", "kw", _("shaft power at the new speed")]
RatedPower = Annotated[float, "N", "kw", _("shaft power at the rated point")]
DutyEfficiency = Annotated[float, _("η_op"), "", _("operating efficiency")]
BestEfficiency = Annotated[float, _("η_max"), "", _("best efficiency")]
TrimPct = Annotated[float, "ε", "pct", _("trim")]
TrimPerPoint = Annotated[float, "c", "", _("trim in per cent that costs one point of efficiency")]
RuleEfficiency = Annotated[float, "η_2", "pct", _("efficiency by the manual's rule of thumb")]

WATER = Quantity("ρ", 1000, "kg_m3", _("density of water"))

_ASSUMED = _("assumed in this book")
_WITHIN_TABLE = _("a centrifugal pump at the same speed, trimmed within table 6.2")
_SIMILAR = _("similar operating points")


@formula(MANUAL.restored("6.1"), _WITHIN_TABLE)
def trimmed_diameter(diameter_mm: Diameter, required_head: RequiredHead, head: Head) -> Trimmed:
    """The diameter that gives the required head, since head goes as its square.

    >>> trimmed_diameter(500, required_head=16, head=25)
    400.0
    """
    return diameter_mm * sqrt(required_head / head)


@formula(DEFINITION)
def trim(diameter_mm: Diameter, trimmed_mm: Trimmed) -> Trim:
    """The share of the diameter that is removed.

    >>> trim(500, 400)
    0.2
    """
    return (diameter_mm - trimmed_mm) / diameter_mm


@formula(DERIVED, _WITHIN_TABLE)
def trimmed_flow(flow: AnyFlow, trimmed_mm: Trimmed, diameter_mm: Diameter) -> TrimmedFlow:
    """The flow falls in proportion to the diameter.

    >>> trimmed_flow(600, trimmed_mm=400, diameter_mm=500)
    480.0
    """
    return flow * trimmed_mm / diameter_mm


@formula(
    _("the manual, formula 6.2, restored with the usual factor 3.65"),
    _("one impeller at its best efficiency"),
)
def specific_speed(speed_rpm: Speed, flow: Flow, head: Head) -> SpecificSpeed:
    """The speed of a similar impeller that gives 0.075 m³/s at 1 m: a measure of its shape.

    >>> round(specific_speed(1000, 0.04, 16), 2)  # 3650 · 0.2 / 8
    91.25
    """
    return 3.65 * speed_rpm * sqrt(flow) / head**0.75


@formula(DERIVED)
def half_flow_specific_speed(specific_speed: SpecificSpeed) -> OneSide:
    """The specific speed at half the flow, as double-suction pumps are customarily rated.

    >>> round(half_flow_specific_speed(100), 1)
    70.7
    """
    return specific_speed / sqrt(2)


@formula(DEFINITION)
def smallest_diameter(diameter_mm: Diameter, limit: LimitShare) -> Smallest:
    """What is left of the impeller after the largest allowed trim, given as a fraction.

    >>> smallest_diameter(525, 0.2)
    420.0
    """
    return diameter_mm * (1 - limit)


@formula(DERIVED)
def lowest_head(head: Head, smallest_mm: Smallest, diameter_mm: Diameter) -> LowestHead:
    """The head with the smallest allowed impeller.

    >>> round(lowest_head(25, smallest_mm=400, diameter_mm=500), 3)
    16.0
    """
    return head * (smallest_mm / diameter_mm) ** 2


@formula(
    _("Moody's formula: the manual's 6.3 with the ratio of diameters corrected"),
    _("geometrically similar pumps; for a trimmed impeller it is only an estimate"),
)
def trimmed_efficiency(
    efficiency_pct: Efficiency, diameter_mm: Diameter, trimmed_mm: Trimmed
) -> TrimmedEfficiency:
    """The efficiency in per cent: a smaller impeller loses a larger share of the energy.

    >>> round(trimmed_efficiency(80, 500, 400), 2)  # The loss of 20 % grows 1.0574 times.
    78.85
    """
    return 100 - (100 - efficiency_pct) * (diameter_mm / trimmed_mm) ** 0.25


@formula(_("the manual's rule after formula 6.3"), _WITHIN_TABLE)
def efficiency_by_rule(
    efficiency_pct: Efficiency, trim_pct: TrimPct, per_point: TrimPerPoint
) -> RuleEfficiency:
    """The efficiency in per cent, less one point for every `per_point` per cent of trim.

    >>> efficiency_by_rule(80, 15, per_point=10)
    78.5
    """
    return efficiency_pct - trim_pct / per_point


def trim_per_point(specific_speed: Quantity | float) -> int:
    """The trim in per cent that costs one point of efficiency, by the manual's rule.

    >>> trim_per_point(200), trim_per_point(201)
    (10, 4)
    """
    return 10 if specific_speed <= 200 else 4


@formula(DEFINITION)
def shaft_power(
    density: Density, flow: pipes.Flow, head: pipes.Head, efficiency: EfficiencyShare
) -> ShaftPower:
    """The power, in kW, that the pump takes from its motor. The efficiency is a fraction.

    >>> round(shaft_power(1000, 0.1, 40, 0.8), 2)  # 9.81 · 4 / 0.8
    49.05
    """
    return density * g * flow * head / (1000 * efficiency)


@formula(DERIVED)
def euler_head(diameter: SiDiameter, speed_rpm: Speed) -> EulerHead:
    """The square of the rim's speed over g: more than a real impeller of this size gives.

    >>> round(euler_head(0.4, 1500), 1)  # The rim moves at 31.42 m/s.
    100.6
    """
    return (pi * diameter * speed_rpm / 60) ** 2 / g


@formula(MANUAL.formula("6.4"), _SIMILAR)
def flow_at_speed(flow: AnyFlow, new_speed_rpm: NewSpeed, speed_rpm: Speed) -> FlowAtSpeed:
    """Flow goes as the speed.

    >>> flow_at_speed(80, new_speed_rpm=500, speed_rpm=1000)
    40.0
    """
    return flow * new_speed_rpm / speed_rpm


@formula(MANUAL.formula("6.5"), _SIMILAR)
def head_at_speed(head: Head, new_speed_rpm: NewSpeed, speed_rpm: Speed) -> HeadAtSpeed:
    """Head goes as the square of the speed.

    >>> head_at_speed(80, new_speed_rpm=500, speed_rpm=1000)
    20.0
    """
    return head * (new_speed_rpm / speed_rpm) ** 2


@formula(MANUAL.formula("6.6"), _("similar operating points with the same efficiency"))
def power_at_speed(power_kw: RatedPower, new_speed_rpm: NewSpeed, speed_rpm: Speed) -> PowerAtSpeed:
    """Power goes as the cube of the speed.

    >>> power_at_speed(80, new_speed_rpm=500, speed_rpm=1000)
    10.0
    """
    return power_kw * (new_speed_rpm / speed_rpm) ** 3


@formula(MANUAL.formula("6.5"), _SIMILAR)
def speed_for_head(speed_rpm: Speed, required_head: RequiredHead, head: Head) -> NewSpeed:
    """The speed at which the rated point moves to the required head.

    >>> speed_for_head(1000, required_head=20, head=80)
    500.0
    """
    return speed_rpm * sqrt(required_head / head)


# The manual gives one point of each pump, so the shape of the curves is ours.


@formula(_ASSUMED)
def curve_head(head: Head, scale: Scale, duty_flow: DutyFlow, flow: Flow) -> DutyHead:
    """The head on a parabola through the rated point, a quarter higher at zero flow.

    >>> curve_head(40, scale=1, duty_flow=[0, 0.2], flow=0.2)
    array([50., 40.])
    """
    return 1.25 * head * scale**2 - 0.25 * head * (duty_flow / flow) ** 2


@formula(_ASSUMED)
def scale_for_duty(duty_head: DutyHead, head: Head, duty_flow: DutyFlow, flow: Flow) -> Scale:
    """The ratio of diameters or speeds at which that parabola passes through a duty.

    >>> round(scale_for_duty(32, head=50, duty_flow=0.16, flow=0.2), 3)  # A similar point.
    0.8
    """
    return sqrt((duty_head / head + 0.25 * (duty_flow / flow) ** 2) / 1.25)


@formula(_ASSUMED)
def curve_efficiency(
    best: BestEfficiency, duty_flow: DutyFlow, scale: Scale, flow: Flow
) -> DutyEfficiency:
    """The efficiency on a parabola from zero, whose top is at the scaled rated flow.

    >>> round(curve_efficiency(0.8, duty_flow=0.1, scale=1, flow=0.2), 3)
    0.6
    """
    return best * (1 - (1 - duty_flow / (scale * flow)) ** 2)


@formula(_("the manual's example in class 6"))
def manual_specific_speed(speed_rpm: Speed, flow: Flow, head: Head) -> SpecificSpeed:
    """The specific speed with the manual's factor, to show what an answer key holds.

    >>> round(manual_specific_speed(980, 0.138, 36))  # The manual's example.
    89
    """
    return 3.6 * speed_rpm * sqrt(flow) / head**0.75


@formula(MANUAL.formula("6.3"), _("nowhere: the ratio of diameters is upside down"))
def manual_efficiency(
    efficiency_pct: Efficiency, trimmed_mm: Trimmed, diameter_mm: Diameter
) -> TrimmedEfficiency:
    """Formula 6.3 as printed, by which trimming would raise the efficiency.

    >>> round(manual_efficiency(80, 400, 500), 2)  # The loss of 20 % shrinks 1.0574 times.
    81.09
    """
    return 100 - (100 - efficiency_pct) * (trimmed_mm / diameter_mm) ** 0.25


@formula(_("the manual's example in class 6"), _("nowhere: it subtracts per cent from a fraction"))
def manual_example_efficiency(
    efficiency_pct: Efficiency, trimmed_mm: Trimmed, diameter_mm: Diameter
) -> TrimmedEfficiency:
    """The manual's mistaken line, kept to show what an answer key built on it holds.

    >>> round(manual_example_efficiency(80, 400, 500), 1)  # 1 + 79 / 1.0574
    75.7
    """
    return 1 - (1 - efficiency_pct) * (trimmed_mm / diameter_mm) ** 0.25


_within_row = interpolation(SpecificSpeed, Limit)


class LimitRow(NamedTuple):
    """A row of table 6.2: the trim allowed at each end of a range of specific speeds."""

    low: float
    high: float
    low_trim_pct: float
    high_trim_pct: float


@cache
def limits() -> tuple[LimitRow, ...]:
    """Table 6.2, from the slowest impellers to the fastest."""
    return tuple(
        LimitRow(*(float(end) for cell in row.values() for end in cell.split("-")))
        for row in datafiles.corrected_rows("appendices/trim-limits")
    )


def limit_row(specific_speed: Quantity | float) -> LimitRow | None:
    """The row that holds this specific speed; `None` beyond the table."""
    return next((row for row in limits() if row.low <= specific_speed <= row.high), None)


@elementwise
def allowed_trim(specific_speed: Quantity | float) -> Step:
    """Table 6.2 in per cent. Below the table its first limit holds; above it, no trim does.

    >>> allowed_trim([60, 160, 301])
    array([20., 13.,  0.])
    """
    symbol, first = variable_of(Limit).symbol, limits()[0]
    if row := limit_row(specific_speed):
        note = _("table 6.2, between the ends of its row")
        return _within_row.step(specific_speed, *row, note=note)
    if specific_speed < first.low:
        note = _("below table 6.2, so its first limit is assumed")
        return Step(symbol, first.low_trim_pct, "pct", note=note)
    return Step(symbol, 0.0, "pct", note=_("above table 6.2, so no trim is assumed safe"))
