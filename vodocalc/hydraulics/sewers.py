"""A loop along a rising main, and an inverted siphon."""

from typing import Annotated

from vodocalc.hydraulics.pipes import Correction, Diameter, Gradient, SpecificResistance, Velocity
from vodocalc.language import _
from vodocalc.working import DEFINITION, DERIVED, g, pi, sqrt
from vodocalc.working.formula import SAME, formula

FlowFactor = Annotated[float, "φ", "", _("factor by which the flow grows")]
Lines = Annotated[float, "n_0", "", _("number of existing lines")]
LoopedLines = Annotated[float, "n_1", "", _("number of lines along the loop")]
MainLength = Annotated[float, "L", "m", _("sewer::length of the main")]
LoopLength = Annotated[float, "l", "m", _("length of the loop")]
FlowTerm = Annotated[float, "a", "", _("term for the flow")]
LinesTerm = Annotated[float, "b", "", _("term for the lines")]
Exponent = Annotated[float, "m", "", _("exponent of the flow in the head loss")]
AnyMainLength = Annotated[float, "L", SAME, _("sewer::length of the main")]
LossRatio = Annotated[float, "ε", "", _("loss after reconstruction over the loss before")]
ClosureLoss = Annotated[float, "Δε", "", _("added loss over the loss before reconstruction")]
ParallelLines = Annotated[float, "n", "", _("number of lines side by side there")]
Bore = Annotated[float, _("d_in"), "m", _("bore")]

SiphonFactor = Annotated[float, "φ_2", "", _("factor by which the flow grows")]
SiphonLength = Annotated[float, "l_4", "m", _("length of the siphon")]
TotalLines = Annotated[float, "n_1", "", _("number of lines with the added one")]
LocalLosses = Annotated[float, "ζ", "", _("sum of the local loss coefficients")]
SiphonLoss = Annotated[float, "Δh_1", "m", _("present head loss in the siphon")]
UpstreamDrop = Annotated[float, _("Δh_up"), "m", _("fall of the sewer upstream")]
MinVelocity = Annotated[float, _("v_min"), "m_s", _("self-cleansing velocity")]

PresentFlow = Annotated[float, "Q", "m3_s", _("sewer::present flow")]

_TASK_1 = _("the sewerage class, task 1")
_TASK_2 = _("the sewerage class, task 2")
QUADRATIC_LOSSES = _("losses proportional to the square of the flow")
_POWER = _("losses proportional to the flow to the power $m$")


@formula(DERIVED, QUADRATIC_LOSSES)
def looped_loss_ratio(
    flow_factor: FlowFactor,
    loop_length: LoopLength,
    length: MainLength,
    lines: Lines,
    looped_lines: LoopedLines,
) -> LossRatio:
    """How the loss in a main changes with a loop and a greater flow.

    >>> looped_loss_ratio(1, 50, 100, 1, 2)  # Half the main loses a quarter: 1/2 + 1/8.
    0.625
    """
    return flow_factor**2 * (1 - (loop_length / length) * (1 - lines**2 / looped_lines**2))


@formula(_TASK_1, _("equal lines, the same head loss, $φ$ from 1 to $n_1$/$n_0$"))
def loop_length(
    flow_factor: FlowFactor, looped_lines: LoopedLines, lines: Lines, length: MainLength
) -> LoopLength:
    """The loop that keeps the loss as it was. One longer than the main means too few lines.

    >>> loop_length([1.1, 1.4, 1.5], 3, 2, 100).round()  # The class's table 1.
    array([ 31.,  88., 100.])
    """
    return (
        ((1 - flow_factor**2) / flow_factor**2)
        * (looped_lines**2 / (lines**2 - looped_lines**2))
        * length
    )


@formula(_TASK_1)
def flow_term(flow_factor: FlowFactor) -> FlowTerm:
    """The first fraction of `loop_length`, which the class tabulates.

    >>> round(flow_term(1.3), 2)  # The class's table 1.
    -0.41
    """
    return (1 - flow_factor**2) / flow_factor**2


@formula(_TASK_1)
def lines_term(looped_lines: LoopedLines, lines: Lines) -> LinesTerm:
    """The second fraction of `loop_length`, the same for every flow.

    >>> lines_term(3, 2)  # The class's example.
    -1.8
    """
    return looped_lines**2 / (lines**2 - looped_lines**2)


@formula(_TASK_1)
def loop_from_terms(flow_term: FlowTerm, lines_term: LinesTerm, length: MainLength) -> LoopLength:
    """`loop_length` from its two fractions, as the class works it out.

    >>> round(loop_from_terms(-0.41, -1.8, 100))  # The class's table 1.
    74
    """
    return flow_term * lines_term * length


@formula(_TASK_1)
def single_line_max_factor(
    lines: Lines,
) -> Annotated[float, _("φ_max"), "", _("the most that one added line can give")]:
    """The growth of the flow when one added line runs the whole way.

    >>> single_line_max_factor(2)  # The class's example.
    1.5
    """
    return (lines + 1) / lines


@formula(DERIVED)
def full_length_lines(
    lines: Lines, flow_factor: FlowFactor
) -> Annotated[float, _("k_min"), "", _("added lines needed at full length")]:
    """How many full-length lines would carry the extra flow. Round it up.

    >>> full_length_lines(2, 1.75)  # Each of two lines has 0.75 of its flow too much.
    1.5
    """
    return lines * (flow_factor - 1)


@formula(DERIVED, QUADRATIC_LOSSES)
def equivalent_lines(
    lines: Lines,
    specific_resistance: Annotated[
        float, "A_0", "s2_m6", _("specific resistance of an existing line")
    ],
    added_resistance: Annotated[
        float, _("A_add"), "s2_m6", _("specific resistance of the added line")
    ],
) -> Annotated[float, "n_1", "", _("equivalent number of lines along the loop")]:
    """The lines along a loop of another pipe, counted in existing lines.

    >>> equivalent_lines(2, 8, 2)  # A quarter of the resistance carries twice the flow.
    4.0
    """
    return lines + sqrt(specific_resistance / added_resistance)


@formula(DERIVED, QUADRATIC_LOSSES)
def closure_loss(
    flow_factor: FlowFactor,
    lines: Lines,
    closed_length: Annotated[float, "x", "m", _("closed length of one line")],
    length: MainLength,
    parallel_lines: ParallelLines,
) -> ClosureLoss:
    """What closing a stretch of one line adds to `looped_loss_ratio`.

    >>> closure_loss(1, 2, 100, 100, 2)  # One line in place of two loses four times as much.
    3.0
    """
    return (
        (flow_factor * lines) ** 2
        * (closed_length / length)
        * (1 / (parallel_lines - 1) ** 2 - 1 / parallel_lines**2)
    )


@formula(DERIVED, _POWER)
def power_flow_term(flow_factor: FlowFactor, exponent: Exponent) -> FlowTerm:
    """`flow_term` for any power of the flow, such as the 1.852 of Hazen and Williams.

    >>> power_flow_term(2, 1)
    -0.5
    """
    return (1 - flow_factor**exponent) / flow_factor**exponent


@formula(DERIVED, _POWER)
def power_lines_term(looped_lines: LoopedLines, lines: Lines, exponent: Exponent) -> LinesTerm:
    """`lines_term` for any power of the flow.

    >>> power_lines_term(3, 2, 1)
    -3.0
    """
    return looped_lines**exponent / (lines**exponent - looped_lines**exponent)


@formula(DERIVED, _POWER)
def power_loss_ratio(
    flow_factor: FlowFactor,
    loop_length: Annotated[float, "l", SAME, _("length of the loop")],
    length: AnyMainLength,
    lines: Lines,
    looped_lines: LoopedLines,
    exponent: Exponent,
) -> LossRatio:
    """`looped_loss_ratio` for any power of the flow.

    >>> power_loss_ratio(1, 50, 100, 1, 2, 1)  # Half the main loses half: 1/2 + 1/4.
    0.75
    """
    return flow_factor**exponent * (
        1 - (loop_length / length) * (1 - (lines / looped_lines) ** exponent)
    )


@formula(DERIVED, _POWER)
def power_closure_loss(
    flow_factor: FlowFactor,
    lines: Lines,
    closed_length: Annotated[float, "x", SAME, _("closed length of one line")],
    length: AnyMainLength,
    parallel_lines: ParallelLines,
    exponent: Exponent,
) -> ClosureLoss:
    """`closure_loss` for any power of the flow.

    >>> power_closure_loss(1, 2, 100, 100, 2, 1)  # One line in place of two loses twice as much.
    1.0
    """
    return (
        (flow_factor * lines) ** exponent
        * (closed_length / length)
        * (1 / (parallel_lines - 1) ** exponent - 1 / parallel_lines**exponent)
    )


@formula(DEFINITION)
def one_more_line(lines: Lines) -> TotalLines:
    """The lines that share the flow once one is added.

    >>> one_more_line(2)
    3
    """
    return lines + 1


@formula(_TASK_2)
def siphon_loss(
    gradient: Gradient, length: SiphonLength, local_losses: LocalLosses, velocity: Velocity
) -> Annotated[float, "Δh", "m", _("head loss")]:
    """Friction and local losses: the difference in level between a siphon's chambers.

    >>> round(siphon_loss(0.0126, 150, 1.91, 1.13), 2)  # The class's example.
    2.01
    """
    return gradient * length + local_losses * (velocity**2 / (2 * g))


@formula(_TASK_2, QUADRATIC_LOSSES)
def increased_loss(
    flow_factor: SiphonFactor, head_loss: SiphonLoss
) -> Annotated[float, "Δh_2", "m", _("head loss at the increased flow")]:
    """The loss in the same lines once the flow has grown.

    >>> round(increased_loss(1.3, 2), 2)  # 1.69 times as much.
    3.38
    """
    return flow_factor**2 * head_loss


@formula(DERIVED, QUADRATIC_LOSSES)
def flooding_factor(
    upstream_drop: UpstreamDrop, head_loss: SiphonLoss
) -> Annotated[float, _("φ_lim"), "", _("largest growth of the flow without flooding")]:
    """The growth of the flow at which the backwater equals the fall of the sewer upstream.

    >>> flooding_factor(3, 1)  # Twice the flow loses 4 m in place of 1 m.
    2.0
    """
    return sqrt(1 + upstream_drop / head_loss)


@formula(DERIVED)
def cleaning_factor(
    lines: TotalLines,
    min_velocity: MinVelocity,
    diameter: Diameter,
    flow: PresentFlow,
) -> Annotated[float, _("φ_clean"), "", _("growth of the flow that keeps all the lines clean")]:
    """The growth of the flow at which every line reaches the self-cleansing velocity.

    >>> round(cleaning_factor(3, 0.98, 0.15, 0.04), 2)  # The class has 0.98 m/s at φ = 1.3.
    1.3
    """
    return lines * min_velocity * pi * diameter**2 / (4 * flow)


@formula(_("Shevelev's formula"), _("used steel and cast iron"))
def shevelev_gradient(
    correction: Correction,
    velocity: Annotated[float, "v", "m_s", _("velocity in the bore")],
    bore: Bore,
) -> Gradient:
    """The empirical gradient of a used metal pipe, by its true bore and not its nominal size.

    >>> round(shevelev_gradient(1, 2, 1), 5)  # 0.00107·4.
    0.00428
    """
    return 0.00107 * correction * velocity**2 / bore**1.3


@formula(_("Shevelev's formula"), _("used steel and cast iron"))
def shevelev_bore(specific_resistance: SpecificResistance) -> Bore:
    """The bore for which a specific resistance was tabulated, from A = 0.001736/d^5.3.

    >>> round(shevelev_bore(30.65), 3)  # Appendix Б: used steel, DN 150.
    0.158
    """
    return (0.001736 / specific_resistance) ** (1 / 5.3)
