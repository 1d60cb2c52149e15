"""A pump on test: its head from the gauges, its curve, its operating point and efficiency."""

from collections.abc import Callable, Sequence
from typing import Annotated, NamedTuple

from vodocalc.hydraulics import numerics
from vodocalc.hydraulics.pipes import Diameter, Resistance
from vodocalc.language import _
from vodocalc.working import DEFINITION, DERIVED, MANUAL, g, pi
from vodocalc.working.formula import elementwise, formula
from vodocalc.working.quantity import in_unit_of

# The exponents sought for a curve through three points.
POWERS = (0.05, 20)
# How far a curve is continued past its end points, as a share of its largest flow.
EXTENSION = 0.25

Flow = Annotated[float, "Q", "l_s", _("pump flow")]
SiFlow = Annotated[float, "Q", "m3_s", _("pump flow")]
Head = Annotated[float, "H", "m", _("pump head")]
StaticHead = Annotated[float, _("H_st"), "m", _("static head")]
SystemHead = Annotated[float, _("H_sys"), "m", _("head the main requires")]
Power = Annotated[float, "N", "kw", _("power drawn by the motor")]
GaugeOffset = Annotated[float, "Δz", "m", _("height of the pressure gauge above the vacuum gauge")]
GaugeHead = Annotated[float, _("H_man"), "m", _("manometric head")]
Pressure = Annotated[float, _("H_m"), "m", _("pressure gauge reading")]
Vacuum = Annotated[float, _("H_v"), "m", _("vacuum gauge reading")]
OutletVelocity = Annotated[float, _("v_d"), "m_s", _("velocity in the delivery pipe")]
InletVelocity = Annotated[float, _("v_s"), "m_s", _("velocity in the suction pipe")]
UsefulPower = Annotated[float, _("N_u"), "kw", _("useful power")]
Efficiency = Annotated[float, "η", "", _("efficiency of the pump and motor together")]
ThrottlingPower = Annotated[float, _("N_v"), "kw", _("power lost in the valve")]
ValveLoss = Annotated[float, _("h_valve"), "m", _("loss in the valve")]
MeasuredHead = Annotated[float, _("H_meas"), "m", _("measured head that the main uses")]
MeasuredResistance = Annotated[float, _("S_meas"), "s2_m5", _("measured resistance of the main")]
AtmosphericHead = Annotated[float, _("H_atm"), "m", _("atmospheric pressure as a head")]
VapourHead = Annotated[float, _("H_vap"), "m", _("vapour pressure as a head")]
Npsh = Annotated[float, "Δh", "m", _("net positive suction head (NPSH) available")]
LocalLosses = Annotated[float, "Σζ", "", _("sum of the minor loss coefficients")]
LocalResistance = Annotated[float, "S_ζ", "s2_m5", _("resistance of the fittings")]

_WATER = _("water of 1000 kg/m³")


@formula(MANUAL.formula("4.3"))
def gauge_head(pressure: Pressure, vacuum: Vacuum, offset: GaugeOffset) -> GaugeHead:
    """The pressure and height gained between the gauges. A vacuum counts as positive.

    >>> round(gauge_head(23.50, 4.61, 0), 2)  # The manual's example.
    28.11
    """
    return pressure + vacuum + offset


@formula(MANUAL.formula("4.2"))
def total_head(
    gauge_head: GaugeHead, outlet_velocity: OutletVelocity, inlet_velocity: InletVelocity
) -> Head:
    """The energy that the pump adds to a unit weight of water.

    >>> round(total_head(28, 2, 1), 3)  # 3 / 19.62 = 0.153 m of velocity head.
    28.153
    """
    return gauge_head + (outlet_velocity**2 - inlet_velocity**2) / (2 * g)


@formula(_("the manual's example in class 4"), _("constant water levels and no minor losses"))
def system_head(static_head: StaticHead, resistance: Resistance, flow: SiFlow) -> SystemHead:
    """The head that lifts a flow and drives it through the main. The flow is in m³/s.

    >>> round(system_head(19.15, 0.8466 * 1400, 0.079), 3)  # The manual's table 4.3.
    26.547
    """
    return static_head + resistance * flow**2


@formula(DERIVED, _("coefficients that refer to the velocity in the main"))
def local_resistance(coefficients: LocalLosses, diameter: Diameter) -> LocalResistance:
    """The loss Σζ·v²/2g in the bends, valves, inlet and outlet, over the square of the flow.

    >>> round(local_resistance(9.81, 0.2) * 0.06283**2, 3)  # At 2 m/s, 9.81 · 4 / 19.62.
    2.0
    """
    return 8 * coefficients / (g * pi**2 * diameter**4)


@formula(MANUAL.formula("4.4"))
def measured_system_head(head: Head, valve_loss: ValveLoss) -> MeasuredHead:
    """What is left of the pump's head beyond the valve: a point of the main's measured curve.

    >>> measured_system_head(35, 12.5)
    22.5
    """
    return head - valve_loss


@formula(DERIVED, _("an open valve, and losses that go as the square of the flow"))
def measured_resistance(head: Head, static_head: StaticHead, flow: SiFlow) -> MeasuredResistance:
    """The resistance of everything between the two water levels. The flow is in m³/s.

    >>> round(measured_resistance(28.11, 19.15, 0.079))  # 8.96 / 0.006241
    1436
    """
    return (head - static_head) / flow**2


@formula(DEFINITION, _("a vacuum gauge at the level of the pump's axis"))
def available_npsh(
    atmospheric: AtmosphericHead, vapour: VapourHead, vacuum: Vacuum, velocity: InletVelocity
) -> Npsh:
    """How far the energy of the water at the inlet is above that at which it boils.

    >>> round(available_npsh(10.3, 0.3, 4, 2), 2)  # 6 + 4 / 19.62
    6.2
    """
    return atmospheric - vapour - vacuum + velocity**2 / (2 * g)


@formula(MANUAL.formula("4.5"), _WATER)
def useful_power(flow_l_s: Flow, head: Head) -> UsefulPower:
    """The power given to the water, as the manual writes it: 102 is 1000 / 9.81.

    >>> useful_power(flow_l_s=51, head=20)
    10.0
    """
    return flow_l_s * head / 102


@formula(MANUAL.formula("4.5"), _WATER)
def efficiency(flow_l_s: Flow, head: Head, power_kw: Power) -> Efficiency:
    """The share of the motor's power that reaches the water.

    >>> round(efficiency(79, 28.11, 34), 2)  # The manual's example.
    0.64
    """
    return flow_l_s * head / (102 * power_kw)


@formula(DERIVED, _WATER)
def throttling_power(flow_l_s: Flow, head: Head, system_head: SystemHead) -> ThrottlingPower:
    """The power that a partly closed valve turns into heat.

    >>> throttling_power(flow_l_s=51, head=35, system_head=25)
    5.0
    """
    return flow_l_s * (head - system_head) / 102


head_between_points = numerics.interpolation(Flow, Head)
head_between_points.__doc__ = (
    f"A head in m between two points of a curve. Flows are in l/s.\n\n{head_between_points.__doc__}"
)


class Curve(NamedTuple):
    """A Q–H curve: straight lines between its points, which are in order of rising flow.

    Flows are in l/s, not m³/s, and heads in m.

    >>> Curve((0, 10, 20), (30, 28, 20)).head(15)
    24.0
    """

    flows: Sequence[float]
    heads: Sequence[float]

    def neighbours(self, flow: float) -> dict[str, float]:
        """The segment that serves a flow in l/s, as the arguments of `head_between_points`."""
        rows = numerics.around(self.flows, self.heads, in_unit_of("flow_l_s", flow))
        return dict(zip(("x1", "x2", "y1", "y2"), rows, strict=True))

    @elementwise
    def head(self, flow: float) -> float:
        """The head in m at a flow in l/s. Past either end the last segment is continued."""
        flow = in_unit_of("flow_l_s", flow)
        return head_between_points.evaluate(flow, *numerics.around(self.flows, self.heads, flow))

    def filled_in(self) -> "Curve":
        """Three points as 21 on a smooth curve through them; any other number of them as they are.

        Falling heads are joined by H = A - B·Q^C, as in EPANET, and a hump by a parabola. Points
        that fit neither are left.

        >>> round(Curve((0, 10, 20), (30, 28, 22)).filled_in().head(15), 6)  # 30 - 0.02 · 15²
        25.5
        """
        if len(self.flows) != 3 or self.heads[2] >= min(self.heads[:2]):
            return self
        (low, middle, high), (top, between, bottom) = self
        flows = [*numerics.evenly(low, middle, 11)[:-1], *numerics.evenly(middle, high, 11)]

        def head(flow: float, power: float) -> float:
            start = (low / high) ** power
            return top - (top - bottom) * ((flow / high) ** power - start) / (1 - start)

        if head(middle, POWERS[0]) < between < head(middle, POWERS[1]):
            power = numerics.root(lambda power: head(middle, power) - between, *POWERS)
            return Curve(flows, [head(flow, power) for flow in flows])
        bend = (between - head(middle, 1)) / ((middle - low) * (high - middle))
        humped = [head(flow, 1) + bend * (flow - low) * (high - flow) for flow in flows]
        return Curve(flows, humped) if bend > 0 else self

    def scaled(self, flow_factor: float, head_factor: float) -> "Curve":
        """The same shape, stretched along each axis."""
        return Curve(
            [flow * flow_factor for flow in self.flows], [head * head_factor for head in self.heads]
        )

    def reach(self) -> tuple[float, float]:
        """The flows in l/s between which the curve is usable. Only a falling end is continued."""
        low, high = self.flows[0], self.flows[-1]
        margin = EXTENSION * high
        if self.heads[0] >= self.heads[1]:
            low = max(0.0, low - margin)
        if (slope := (self.heads[-2] - self.heads[-1]) / (high - self.flows[-2])) > 0:
            # Stop at half the last head, so that a steep end cannot run down to zero.
            high += min(margin, self.heads[-1] / (2 * slope))
        return low, high


class OperatingPoint(NamedTuple):
    """In the units of the curves that cross there."""

    flow: float
    head: float


def operating_point(
    pump: Callable[[float], float], system: Callable[[float], float], flows: Sequence[float]
) -> OperatingPoint | None:
    """Where two head curves cross, in any consistent units; `None` if not within `flows`.

    `flows` is a rising grid to search. A humped curve may cross twice: the crossing at the larger
    flow is returned, since only that one is stable.

    >>> point = operating_point(lambda q: 40 - q**2, lambda q: 22 + q**2, [0, 6])
    >>> round(point.flow, 6), round(point.head, 6)
    (3.0, 31.0)
    """

    def surplus(flow: float) -> float:
        return pump(flow) - system(flow)

    if surplus(flows[-1]) > 0:
        return None
    for index in range(len(flows) - 2, -1, -1):
        if surplus(flows[index]) > 0:
            flow = _falling_root(surplus, flows[index], flows[index + 1])
            return OperatingPoint(flow, pump(flow))
    return None


def _falling_root(function: Callable[[float], float], low: float, high: float) -> float:
    """By the Illinois rule: a system curve reads a table at each call, and bisection needs 52."""
    above, below = function(low), function(high)
    tolerance, previous = 1e-12 * (above - below), 0.0
    for _step in range(100):
        middle = low + (high - low) * above / (above - below)
        value = function(middle)
        if abs(value) <= tolerance:
            break
        damping = 0.5 if value * previous > 0 else 1.0
        if value > 0:
            low, above, below = middle, value, below * damping
        else:
            high, below, above = middle, value, above * damping
        previous = value
    return middle
