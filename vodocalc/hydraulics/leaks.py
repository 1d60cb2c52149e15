"""A main with one concentrated leak between the pump and the tank."""

from typing import Annotated

from vodocalc.hydraulics.pipes import Gradient
from vodocalc.language import _
from vodocalc.working import DERIVED, MANUAL, sqrt
from vodocalc.working.formula import formula

StaticHead = Annotated[float, _("H_st"), "m", _("static head")]
PumpHead = Annotated[float, "H", "m", _("pump head")]
Length = Annotated[float, "L", "m", _("length of the main")]
Distance = Annotated[float, "l_1", "m", _("distance from the pump to the leak")]
Upstream = Annotated[float, "i_1", "", _("gradient before the leak")]
Downstream = Annotated[float, "i_2", "", _("gradient after the leak")]
LeakLoss = Annotated[float, "h_2", "m", _("loss along the whole main at the leak's flow")]
PumpLoss = Annotated[float, "h_1", "m", _("loss along the whole main at the pump's flow")]
DistanceShift = Annotated[float, "Δl", "m", _("shift of the computed place")]
HeadError = Annotated[float, "ΔH", "m", _("error in the head")]
PumpMeterError = Annotated[float, "ΔH_1", "m", _("error of the pump's meter, as a head")]
TankMeterError = Annotated[float, "ΔH_2", "m", _("error of the tank's meter, as a head")]
DistanceSpread = Annotated[float, "Δ", "m", _("error in the place from the three instruments")]
ResistanceShift = Annotated[float, "Δ_A", "m", _("shift of the place for 1 % of resistance")]


@formula(DERIVED)
def head_without_leak(static_head: StaticHead, gradient: Gradient, length: Length) -> PumpHead:
    """The pump head if one flow ran the whole length of the main.

    >>> round(head_without_leak(8.7, 0.006, 1400), 3)
    17.1
    """
    return static_head + gradient * length


@formula(MANUAL.restored("7.3"))
def head_with_leak(
    static_head: StaticHead,
    upstream_gradient: Upstream,
    distance: Distance,
    downstream_gradient: Downstream,
    length: Length,
) -> PumpHead:
    """The pump head: the lift, and friction before and after the leak.

    >>> round(head_with_leak(8.7, 0.009, 600, 0.006, 1400), 3)  # 8.7 + 5.4 + 4.8
    18.9
    """
    return static_head + upstream_gradient * distance + downstream_gradient * (length - distance)


@formula(
    MANUAL.restored("7.4"), _("one leak, steady flow, one diameter, no draw-off along the main")
)
def distance(
    pump_head: PumpHead,
    static_head: StaticHead,
    downstream_gradient: Downstream,
    length: Length,
    upstream_gradient: Upstream,
) -> Distance:
    """The distance from the pump to the leak. Outside the main, it means the data are wrong.

    >>> round(distance(18.9, 8.7, 0.006, 1400, 0.009))
    600
    """
    return (pump_head - static_head - downstream_gradient * length) / (
        upstream_gradient - downstream_gradient
    )


@formula(
    _("the last line of the manual's example in class 7"),
    _("nowhere: it adds metres to square metres"),
)
def manual_distance(
    pump_head: PumpHead,
    static_head: StaticHead,
    leak_loss: LeakLoss,
    length: Length,
    pump_loss: PumpLoss,
) -> Distance:
    """The manual's mistaken line, kept to show what an answer key built on it holds.

    >>> manual_distance(40, 10, 0.5, 1400, 10.5)
    73.0
    """
    return (pump_head - (static_head - leak_loss * length)) / (pump_loss - leak_loss)


@formula(DERIVED)
def distance_shift(
    head_error: HeadError, upstream_gradient: Upstream, downstream_gradient: Downstream
) -> DistanceShift:
    """How far an error of the pressure gauge moves the computed place.

    >>> round(distance_shift(0.3, 0.009, 0.006))
    100
    """
    return head_error / (upstream_gradient - downstream_gradient)


@formula(DERIVED, _("small, independent errors"))
def distance_spread(
    head_error: HeadError,
    pump_meter_error: PumpMeterError,
    tank_meter_error: TankMeterError,
    upstream_gradient: Upstream,
    downstream_gradient: Downstream,
) -> DistanceSpread:
    """How far the gauge and both meters together move the place: their errors in quadrature.

    >>> round(distance_spread(0.1, 0.2, 0.2, 0.02, 0.01))  # 0.3 m of head in all.
    30
    """
    return sqrt(head_error**2 + pump_meter_error**2 + tank_meter_error**2) / (
        upstream_gradient - downstream_gradient
    )


@formula(DERIVED)
def resistance_shift(
    pump_head: PumpHead,
    static_head: StaticHead,
    upstream_gradient: Upstream,
    downstream_gradient: Downstream,
) -> ResistanceShift:
    """How far towards the pump the place moves if the resistance is 1 % higher.

    >>> round(resistance_shift(18.9, 8.7, 0.009, 0.006))  # 0.102 m more is lost to friction.
    34
    """
    return 0.01 * (pump_head - static_head) / (upstream_gradient - downstream_gradient)
