"""Sediment in the gravity pipes of a river intake: whether it settles, and how to flush it."""

from collections.abc import Callable
from typing import Annotated

from vodocalc.hydraulics import numerics
from vodocalc.hydraulics.friction import HAZEN_WILLIAMS_LAW, MANNING_LAW, Manning
from vodocalc.hydraulics.pipes import Flow, Friction, Velocity
from vodocalc.language import _
from vodocalc.working import DEFINITION, MANUAL, g, pi, sqrt
from vodocalc.working.formula import elementwise, formula, variable_of
from vodocalc.working.quantity import Quantity, Step, in_unit_of

Diameter = Annotated[float, "D", "m", _("diameter of the gravity pipe")]
DesignFlow = Annotated[float, _("Q_des"), "l_s", _("design flow")]
ActualFlow = Annotated[float, "Q", "l_s", _("actual flow")]
Turbidity = Annotated[float, "ρ", "kg_m3", _("turbidity of the water")]
SettlingVelocity = Annotated[float, "σ", "m_s", _("settling velocity of the suspended particles")]
ParticleSize = Annotated[float, _("d_sed"), "m", _("grain size of the deposit")]
FlushingCoefficient = Annotated[float, "A", "", _("flushing coefficient")]
SupplyVelocity = Annotated[float, _("v_sup"), "m_s", _("velocity in the supply pipe")]
Chezy = Annotated[float, "C", "m05_s", _("Chézy coefficient")]
# Plain C is the Chézy coefficient here.
HazenWilliams = Annotated[float, _("C_HW"), "", _("Hazen–Williams coefficient")]
ShearVelocity = Annotated[float, "u", "m_s", _("shear velocity")]
CleanVelocity = Annotated[float, _("silting::v_min"), "m_s", _("non-silting velocity")]
FlushingFlow = Annotated[float, _("Q_fl"), "m3_s", _("flushing flow")]
SupplyArea = Annotated[float, _("ω_sup"), "m2", _("cross-section of the supply pipe")]
FlowDrop = Annotated[float, "ε", "", _("drop in the flow")]
Suspension = Annotated[float, "φ", "", _("suspension factor")]
Capacity = Annotated[float, _("ρ_max"), "kg_m3", _("carrying capacity of the flow")]
FlushingVelocity = Annotated[float, _("v_fl"), "m_s", _("flushing velocity")]
SupplyDiameter = Annotated[float, _("D_sup"), "m", _("diameter of the supply pipe")]
PipeLength = Annotated[float, "l", "m", _("length of the gravity pipe")]
MinorLosses = Annotated[float, "ζ", "", _("sum of the minor loss coefficients")]
FlushingHead = Annotated[float, _("H_fl"), "m", _("head that flushing needs")]
Given = Quantity | float


@formula(DEFINITION)
def flow_drop(design_flow_l_s: DesignFlow, flow_l_s: ActualFlow) -> FlowDrop:
    """The share of the design flow that the pipe has lost: the measure of its silting.

    >>> flow_drop(200, 150)
    0.25
    """
    return (design_flow_l_s - flow_l_s) / design_flow_l_s


@formula(*MANNING_LAW)
def manning_friction(roughness: Manning, diameter: Diameter) -> Friction:
    """The Darcy factor that gives the same loss as Manning's formula.

    >>> round(manning_friction(0.01, 4), 6)  # A hydraulic radius of 1 m: 8·g·n².
    0.007848
    """
    return 8 * g * roughness**2 / (diameter / 4) ** (1 / 3)


@formula(*HAZEN_WILLIAMS_LAW)
def hazen_williams_friction(
    coefficient: HazenWilliams, diameter: Diameter, velocity: Velocity
) -> Friction:
    """The Darcy factor that gives the same loss at this velocity. It falls as the water speeds up.

    >>> round(hazen_williams_friction(100, 1, 1) / (2 * 9.81), 5)  # i = 10.667 · 0.6393 / 5058
    0.00135
    """
    return 133.8 / (coefficient**1.852 * diameter**0.167 * velocity**0.148)


@formula(MANUAL.restored("1.3"))
def chezy(friction: Friction) -> Chezy:
    """The Chézy coefficient of a pipe with this Darcy friction factor.

    >>> round(chezy(0.0218), 3)  # 78.48 / 0.0218 is 60².
    60.0
    """
    return sqrt(8 * g / friction)


@formula(MANUAL.restored("1.2"))
def shear_velocity(velocity: Velocity, chezy: Chezy) -> ShearVelocity:
    """The speed of the eddies that keep particles from sinking.

    >>> round(shear_velocity(2, 62.64), 4)  # √g is 3.132.
    0.1
    """
    return velocity * sqrt(g) / chezy


_RECONSTRUCTED = _(
    "a reconstruction of the manual's lost formula 1.1, not confirmed against a printed copy"
)
# Formula 1.1 is in two parts, because its substitution in one line does not fit a phone.


@formula(_RECONSTRUCTED, _("a shear velocity above the settling velocity"))
def suspension(settling_velocity: SettlingVelocity, shear_velocity: ShearVelocity) -> Suspension:
    """How easily the eddies hold particles up: from 0, not at all, to 1.

    >>> round(suspension(0.045, 0.05) * 1e5, 2)  # 0.1 to the power 4.3.
    5.01
    """
    return (1 - settling_velocity / shear_velocity) ** 4.3


@formula(_RECONSTRUCTED, _("a pipe running full"))
def capacity(
    suspension: Suspension,
    velocity: Velocity,
    settling_velocity: SettlingVelocity,
    diameter: Diameter,
) -> Capacity:
    """The greatest turbidity at which nothing settles in the pipe.

    >>> round(capacity(0.981, 1, 0.002, 0.5), 3)  # 0.11 · 0.981 / 0.00981
    11.0
    """
    return 0.11 * suspension * velocity**3 / (g * settling_velocity * diameter)


@formula(MANUAL.restored("1.4"), _("a coefficient of 7.5 to 10, with both sizes in metres"))
def flushing_velocity(
    coefficient: FlushingCoefficient, particle_size: ParticleSize, diameter: Diameter
) -> FlushingVelocity:
    """The velocity that washes a loose deposit out.

    >>> round(flushing_velocity(10, 0.0016, 1), 3)  # 0.0016 is 0.2⁴.
    2.0
    """
    return coefficient * (particle_size * diameter) ** 0.25


@formula(MANUAL.restored("1.7"))
def pipe_flow(velocity: Velocity, diameter: Diameter) -> Flow:
    """The flow that moves at this velocity in a full pipe.

    >>> round(pipe_flow(1.1425, 1.2), 2)  # The manual's example.
    1.29
    """
    return velocity * (pi * diameter**2 / 4)


@formula(MANUAL.restored("1.6"), _("2 to 3 m/s in the supply pipe"))
def supply_area(flow: FlushingFlow, velocity: SupplyVelocity) -> SupplyArea:
    """The cross-section of the pipe that brings the water for reverse flushing.

    >>> round(supply_area(1.29, 2.1), 2)  # The manual's example.
    0.61
    """
    return flow / velocity


@formula(MANUAL.restored("1.5"))
def supply_diameter(area: SupplyArea) -> SupplyDiameter:
    """The diameter of a round pipe with this cross-section.

    >>> round(supply_diameter(0.7854), 3)  # π / 4
    1.0
    """
    return sqrt(4 * area / pi)


@formula(_("the Darcy–Weisbach equation with minor losses"), _("steady flow in a clean pipe"))
def flushing_head(
    friction: Friction,
    length: PipeLength,
    diameter: Diameter,
    minor_losses: MinorLosses,
    velocity: FlushingVelocity,
) -> FlushingHead:
    """The difference in head between the pipe's ends that drives the flushing water.

    >>> round(flushing_head(0.025, 100, 0.5, 4.81, 2), 3)  # 9.81 velocity heads of 4/19.62 m.
    2.0
    """
    return (friction * length / diameter + minor_losses) * (velocity**2 / (2 * g))


def _capacity_curve(sinking: Given, diameter: Given, chezy: Given) -> Callable[[float], float]:
    """One pipe's carrying capacity in kg/m³, as a function of the velocity in m/s."""
    settling = in_unit_of("settling_velocity_m_s", sinking)
    bore, coefficient = in_unit_of("diameter_m", diameter), in_unit_of("chezy_m05_s", chezy)

    def carried(velocity: float) -> float:
        shear = shear_velocity.evaluate(velocity, coefficient)
        if shear <= settling:
            return 0.0
        return capacity.evaluate(suspension.evaluate(settling, shear), velocity, settling, bore)

    return carried


@elementwise
def capacity_at(velocity: Given, settling_velocity: Given, diameter: Given, chezy: Given) -> float:
    """The carrying capacity in kg/m³, or zero if the flow lifts nothing. Bare numbers are in SI.

    >>> capacity_at([0.05, 1], 0.005, 1, 62.64).round(2)  # At 1 m/s: 0.11 · 0.9^4.3 / 0.04905
    array([0.  , 1.43])
    """
    return _capacity_curve(settling_velocity, diameter, chezy)(in_unit_of("velocity_m_s", velocity))


@elementwise
def clean_velocity(
    turbidity: Given, settling_velocity: Given, diameter: Given, chezy: Given
) -> Step:
    """The least velocity, in m/s, that carries all the sediment. Bare numbers are in SI.

    >>> round(clean_velocity(1.426, 0.005, 1, 62.64), 3)  # The example of `capacity_at`.
    1.0
    """
    load = in_unit_of("turbidity_kg_m3", turbidity)
    carried = _capacity_curve(settling_velocity, diameter, chezy)
    # The capacity grows with the velocity without limit, so doubling brackets the only root.
    high = 1.0
    while carried(high) <= load and high < 1e6:
        high *= 2
    symbol, unit, label = variable_of(CleanVelocity)
    found = numerics.root(lambda velocity: carried(velocity) - load, 0, high)
    return Step(symbol, found, unit, label, note=_("by trial, so that $ρ_max$ = $ρ$"))
