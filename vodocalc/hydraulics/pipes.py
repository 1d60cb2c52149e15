"""Flow in one full pipe: velocity, resistance, head loss and friction."""

from typing import Annotated

from vodocalc.language import _
from vodocalc.working import DEFINITION, MANUAL, g, log10, pi
from vodocalc.working.formula import formula

# Water at 10 °C, the usual design temperature of a buried main.
VISCOSITY_M2_S = 1.31e-6
LAMINAR_REYNOLDS = 2300

Flow = Annotated[float, "Q", "m3_s", _("flow")]
Diameter = Annotated[float, "d", "m", _("diameter")]
Length = Annotated[float, "l", "m", _("length")]
Velocity = Annotated[float, "v", "m_s", _("mean velocity")]
HeadLoss = Annotated[float, "h", "m", _("head loss")]
Gradient = Annotated[float, "i", "", _("hydraulic gradient")]
Resistance = Annotated[float, "S", "s2_m5", _("resistance")]
SpecificResistance = Annotated[float, "A", "s2_m6", _("specific resistance")]
Correction = Annotated[float, "δ", "", _("velocity correction")]
Friction = Annotated[float, "λ", "", _("friction factor")]
Reynolds = Annotated[float, "Re", "", _("Reynolds number")]
PiezometricHead = Annotated[float, _("H_p"), "m", _("piezometric head")]
Level = Annotated[float, "Z", "m", _("level of the gauge")]
Pressure = Annotated[float, "H", "m", _("gauge reading")]
Viscosity = Annotated[float, "ν", "m2_s", _("kinematic viscosity of water")]
WaterPower = Annotated[float, "N", "kw", _("power given to the water")]
Head = Annotated[float, "H", "m", _("head")]

_QUADRATIC = _("fully rough flow, from about 1.2 m/s in used metal pipes")
_APPENDIX = _("the law that appendix В follows")


@formula(DEFINITION, _("a round pipe running full"))
def velocity(flow: Flow, diameter: Diameter) -> Velocity:
    """The mean velocity: the flow over the pipe's cross-section.

    >>> round(velocity(0.105, 0.3), 2)  # 0.105 m³/s through 0.07069 m².
    1.49
    """
    return 4 * flow / (pi * diameter**2)


@formula(MANUAL.formula("2.5"), _QUADRATIC)
def resistance(specific_resistance: SpecificResistance, length: Length) -> Resistance:
    """The resistance of a pipe, from that of one metre of it.

    >>> resistance(0.5, length=[100, 200])
    array([ 50., 100.])
    """
    return specific_resistance * length


@formula(MANUAL.formula("3.2"))
def corrected_resistance(
    correction: Correction, specific_resistance: SpecificResistance, length: Length
) -> Resistance:
    """The resistance of a pipe at a velocity for which appendix В gives a correction.

    >>> round(corrected_resistance(1.15, 2, 1000))
    2300
    """
    return correction * specific_resistance * length


@formula(MANUAL.formula("2.1"))
def head_loss(resistance: Resistance, flow: Flow) -> HeadLoss:
    """The head lost to friction. Twice the flow loses four times the head.

    >>> round(head_loss(100, 0.2), 3)
    4.0
    """
    return resistance * flow**2


@formula(DEFINITION, _QUADRATIC)
def gradient(specific_resistance: SpecificResistance, flow: Flow) -> Gradient:
    """The head lost in each metre of pipe.

    >>> round(gradient(2, 0.05), 6)
    0.005
    """
    return specific_resistance * flow**2


@formula(DEFINITION)
def corrected_gradient(
    correction: Correction, specific_resistance: SpecificResistance, flow: Flow
) -> Gradient:
    """The head lost in each metre, with the velocity correction.

    >>> round(corrected_gradient(1.2, 2, 0.05), 6)
    0.006
    """
    return correction * specific_resistance * flow**2


@formula(DEFINITION)
def loss_along(gradient: Gradient, length: Length) -> HeadLoss:
    """The head lost along a pipe of one gradient.

    >>> round(loss_along(0.005, 1400), 3)
    7.0
    """
    return gradient * length


@formula(_("the Darcy–Weisbach equation"))
def darcy_loss(
    friction: Friction, length: Length, diameter: Diameter, velocity: Velocity
) -> HeadLoss:
    """The friction loss, as a number of velocity heads.

    >>> round(darcy_loss(0.02, 981, 0.2, 2), 3)  # 98.1 heads of 0.2039 m.
    20.0
    """
    return friction * (length / diameter) * (velocity**2 / (2 * g))


@formula(_APPENDIX, _("used steel and cast iron, below 1.2 m/s"))
def metal_correction(velocity: Velocity) -> Correction:
    """How much more a metal pipe resists in slow flow than appendix Б says.

    >>> round(metal_correction(0.5), 2)  # Appendix В.
    1.15
    """
    return 0.852 * (1 + 0.867 / velocity) ** 0.3


@formula(_APPENDIX, _("plastic pipes"))
def plastic_correction(velocity: Velocity) -> Correction:
    """The same for a plastic pipe, whose resistance is tabulated at 1 m/s.

    >>> round(plastic_correction(2), 3)  # Appendix В.
    0.855
    """
    return 1 / velocity**0.226


@formula(MANUAL.formula("5.1"))
def piezometric_head(level: Level, pressure: Pressure) -> PiezometricHead:
    """The level to which water would rise in a tube in place of the gauge.

    >>> piezometric_head(22.5, 40)
    62.5
    """
    return level + pressure


@formula(MANUAL.formula("5.2"))
def measured_resistance(head_loss: HeadLoss, flow: Flow) -> Resistance:
    """The resistance of a pipe, from a measured loss and flow.

    >>> round(measured_resistance(10, 0.05))
    4000
    """
    return head_loss / flow**2


@formula(MANUAL.formula("5.3"))
def resistance_per_metre(resistance: Resistance, length: Length) -> SpecificResistance:
    """The specific resistance of a surveyed pipe, to compare with appendix Б.

    >>> resistance_per_metre(4000, 1000)
    4.0
    """
    return resistance / length


@formula(MANUAL.restored("5.4"), _("a pipe of one diameter with no draw-off between the gauges"))
def measured_friction(
    head_loss: HeadLoss, diameter: Diameter, length: Length, velocity: Velocity
) -> Friction:
    """The Darcy–Weisbach equation solved for the friction factor.

    >>> round(measured_friction(20, 0.2, 981, 2), 4)
    0.02
    """
    return 2 * g * head_loss * diameter / (length * velocity**2)


@formula(DEFINITION)
def reynolds(velocity: Velocity, diameter: Diameter, viscosity: Viscosity) -> Reynolds:
    """Inertia against viscosity: flow in a pipe is laminar below about 2300.

    >>> round(reynolds(1.31, 0.2, VISCOSITY_M2_S))
    200000
    """
    return velocity * diameter / viscosity


@formula(_("Konakov's formula"), _("turbulent flow in a hydraulically smooth pipe"))
def smooth_friction(reynolds: Reynolds) -> Friction:
    """The least friction factor that a pipe can have at this Reynolds number.

    >>> round(smooth_friction(1e5), 5)  # 1 / 7.5²
    0.01778
    """
    return 1 / (1.8 * log10(reynolds) - 1.5) ** 2


@formula(_("Poiseuille's law"), _("Re below 2300"))
def laminar_friction(reynolds: Reynolds) -> Friction:
    """The friction factor of laminar flow, in which roughness plays no part.

    >>> laminar_friction(1600)
    0.04
    """
    return 64 / reynolds


@formula(DEFINITION, _("water of 1000 kg/m³"))
def water_power(flow: Flow, head: Head) -> WaterPower:
    """The power, in kW, that lifts this flow through this head.

    >>> round(water_power(0.1, 20), 2)
    19.62
    """
    return g * flow * head


@formula(MANUAL.formula("5.1"))
def upstream_pressure(
    downstream_head: PiezometricHead, head_loss: HeadLoss, level: Level
) -> Annotated[float, "H_1", "m", _("gauge reading")]:
    """What the upstream gauge must read if the pipe loses this head.

    >>> upstream_pressure(60, 5, 22.5)
    42.5
    """
    return downstream_head + head_loss - level


@formula(_("the manual's example in class 5"), _("nowhere: it multiplies where it should divide"))
def manual_specific_resistance(
    head_loss: HeadLoss, flow_l_s: Annotated[float, "Q", "l_s", _("flow")], length: Length
) -> Annotated[float, "A", "", _("specific resistance")]:
    """The manual's mistaken line, kept to show what an answer key built on it holds.

    >>> round(manual_specific_resistance(10, 50, 1000), 3)
    4.0
    """
    return (head_loss / flow_l_s**2) * length
