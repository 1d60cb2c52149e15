"""Pipes laid side by side between the same two points."""

from typing import Annotated

from vodocalc.hydraulics.pipes import Resistance
from vodocalc.language import _
from vodocalc.working import DERIVED, MANUAL, ceil, sqrt
from vodocalc.working.formula import formula

Conductance = Annotated[float, _("K"), "m25_s", _("conductance")]
Lines = Annotated[float, "n", "", _("number of equal lines")]
OldConductance = Annotated[float, _("K_0"), "m25_s", _("conductance of the existing lines")]
LineConductance = Annotated[float, _("K_i"), "m25_s", _("conductance of the line")]
JointResistance = Annotated[float, "S_0", "s2_m5", _("resistance of the lines together")]
LineResistance = Annotated[float, "s_0", "s2_m5", _("resistance of one line")]
TargetFlow = Annotated[float, "Q", "m3_s", _("flow after reconstruction")]
PresentFlow = Annotated[float, "Q_0", "m3_s", _("present flow")]
LineFlow = Annotated[float, "Q_i", "m3_s", _("flow in the line")]
TotalFlow = Annotated[float, "Q", "m3_s", _("total flow")]
TotalConductance = Annotated[float, _("K"), "m25_s", _("conductance of all the lines")]
AddedConductance = Annotated[float, _("K_add"), "m25_s", _("conductance of the added line")]
ShutConductance = Annotated[float, _("K_i"), "m25_s", _("conductance of the line that is shut")]
EmergencySupply = Annotated[float, "p", "", _("share of the flow with one line shut")]
RequiredSupply = Annotated[float, "p_min", "", _("share of the flow required in an emergency")]
SectionedSupply = Annotated[float, "p_m", "", _("share of the flow with one section shut")]
CrossConnections = Annotated[float, "m", "", _("number of cross-connections")]


@formula(MANUAL.formula("2.4"))
def equal_lines_resistance(line_resistance: LineResistance, lines: Lines) -> JointResistance:
    """The resistance of equal lines side by side: two have a quarter of one's, not half.

    >>> equal_lines_resistance(119.2, 2)  # The manual's example.
    29.8
    """
    return line_resistance / lines**2


@formula(MANUAL.restored("2.6"), _("a head loss proportional to the square of the flow"))
def conductance(resistance: Resistance) -> Conductance:
    """The flow at a head loss of one metre. The conductances of parallel lines add up.

    >>> round(conductance(29.8), 3)  # The manual's example.
    0.183
    """
    return 1 / sqrt(resistance)


@formula(MANUAL.formula("2.8"))
def resistance(conductance: Conductance) -> Resistance:
    """The resistance of a line, or of several together, with this conductance.

    >>> round(resistance(0.033))  # The manual's example.
    918
    """
    return 1 / conductance**2


@formula(MANUAL.formula("2.7"), _("the head loss stays as it was"))
def required_conductance(
    target_flow: TargetFlow, flow: PresentFlow, conductance: OldConductance
) -> Conductance:
    """The conductance that passes a greater flow with no greater head loss.

    >>> round(required_conductance(1.2, 0.8, 0.2), 3)
    0.3
    """
    return (target_flow / flow) * conductance


@formula(MANUAL.formula("2.13"), _("lines with a common start and end, and no draw-off"))
def line_flow(
    flow: TotalFlow, line_conductance: LineConductance, conductance: TotalConductance
) -> LineFlow:
    """A line takes the same share of the flow as it has of the conductance.

    >>> round(line_flow(1.2, 0.05, 0.2), 3)
    0.3
    """
    return flow * line_conductance / conductance


@formula(DERIVED)
def joint_conductance(
    lines: Lines, line_conductance: LineConductance, added_conductance: AddedConductance
) -> Conductance:
    """The conductance of several equal lines and one added beside them.

    >>> round(joint_conductance(2, 0.09, 0.03), 3)
    0.21
    """
    return lines * line_conductance + added_conductance


@formula(DERIVED, _("the head loss stays as it was"))
def emergency_supply(
    conductance: TotalConductance, shut_conductance: ShutConductance
) -> EmergencySupply:
    """The share of the flow that still arrives when one line is shut from end to end.

    >>> emergency_supply(0.5, 0.25)  # One of two equal lines.
    0.5
    """
    return (conductance - shut_conductance) / conductance


_SECTIONS = _("the same head loss; cross-connections that join all the lines at equal spacing")


@formula(DERIVED, _SECTIONS)
def sectioned_supply(supply: EmergencySupply, connections: CrossConnections) -> SectionedSupply:
    """The share that arrives when a line is shut only between two cross-connections.

    >>> round(sectioned_supply(0.5, 2), 4)  # The resistance is 2/3 + 4/3 of the usual one.
    0.7071
    """
    return sqrt((connections + 1) / (connections + 1 / supply**2))


@formula(DERIVED, _SECTIONS)
def cross_connections(supply: EmergencySupply, required: RequiredSupply) -> CrossConnections:
    """The fewest cross-connections that raise the emergency supply to the share required.

    >>> cross_connections(0.5, 0.7), cross_connections(0.75, 0.7)
    (2, 0)
    """
    return ceil((1 / supply**2 - 1) / (1 / required**2 - 1)) - 1


_HAZEN_WILLIAMS = _("the same head loss; equal sections; the Hazen–Williams formula")


@formula(DERIVED, _HAZEN_WILLIAMS)
def hazen_williams_supply(
    supply: EmergencySupply, connections: CrossConnections
) -> SectionedSupply:
    """The share that arrives with one section shut, if the loss goes as the power 1.852.

    >>> round(hazen_williams_supply(0.5, 2), 3)  # The loss is 2/3 + 3.61/3 of the usual one.
    0.713
    """
    return ((connections + 1) / (connections + 1 / supply**1.852)) ** (1 / 1.852)


@formula(DERIVED, _HAZEN_WILLIAMS)
def hazen_williams_connections(
    supply: EmergencySupply, required: RequiredSupply
) -> CrossConnections:
    """The fewest cross-connections, if the loss goes as the power 1.852.

    >>> hazen_williams_connections(0.5, 0.71), cross_connections(0.5, 0.71)
    (2, 3)
    """
    return ceil((1 / supply**1.852 - 1) / (1 / required**1.852 - 1)) - 1
