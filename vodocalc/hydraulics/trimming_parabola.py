"""Trimming to a duty point: its parabola, the similar point on a catalogue curve, their ratio."""

from typing import Annotated

from vodocalc.hydraulics import numerics
from vodocalc.hydraulics.trimming import Efficiency, RequiredHead, TrimmedEfficiency
from vodocalc.language import _
from vodocalc.working import DEFINITION, DERIVED, sqrt
from vodocalc.working.formula import formula

RequiredFlow = Annotated[float, _("Q_req"), "m3_s", _("flow the consumers need")]
Parabola = Annotated[float, "K", "s2_m5", _("coefficient of the trimming parabola")]
FlowBefore = Annotated[float, "Q_a", "m3_s", _("flow at the start of the curve's segment")]
FlowAfter = Annotated[float, "Q_b", "m3_s", _("flow at the end of the curve's segment")]
HeadBefore = Annotated[float, "H_a", "m", _("head at the start of the curve's segment")]
HeadAfter = Annotated[float, "H_b", "m", _("head at the end of the curve's segment")]
Slope = Annotated[float, "b", "s_m2", _("fall in head per unit of flow along the segment")]
Intercept = Annotated[float, "H_0", "m", _("head of the segment's line at zero flow")]
SimilarFlow = Annotated[float, _("Q_sim"), "m3_s", _("flow at the similar point")]
SimilarHead = Annotated[float, _("H_sim"), "m", _("head at the similar point")]
Ratio = Annotated[float, "k", "", _("ratio of the trimmed diameter to the full one")]
CurveFlow = Annotated[float, "Q", "m3_h", _("flow on the catalogue curve")]
CurveHead = Annotated[float, "H", "m", _("head on the catalogue curve")]

head_on_curve = numerics.interpolation(CurveFlow, CurveHead)


@formula(DERIVED, _("flow in proportion to the diameter, and head to its square"))
def coefficient(required_head: RequiredHead, required_flow: RequiredFlow) -> Parabola:
    """K of the parabola H = K·Q², which holds every point that a trim can bring to the duty.

    >>> round(coefficient(20, 0.1))
    2000
    """
    return required_head / required_flow**2


@formula(DEFINITION)
def slope(flow_a: FlowBefore, flow_b: FlowAfter, head_a: HeadBefore, head_b: HeadAfter) -> Slope:
    """b of the line H = H₀ - b·Q through two points of a curve.

    >>> round(slope(0.1, 0.2, 40, 30))
    100
    """
    return (head_a - head_b) / (flow_b - flow_a)


@formula(DEFINITION)
def intercept(head_a: HeadBefore, slope: Slope, flow_a: FlowBefore) -> Intercept:
    """H₀ of that line.

    >>> round(intercept(40, slope=100, flow_a=0.1))
    50
    """
    return head_a + slope * flow_a


@formula(DERIVED, _("a curve that is straight between its points"))
def similar_flow(intercept: Intercept, slope: Slope, coefficient: Parabola) -> SimilarFlow:
    """The positive root of K·Q² = H₀ - b·Q, in the form that cancels no digits.

    >>> similar_flow(50, slope=100, coefficient=750)  # 750 · 0.2² = 50 - 100 · 0.2
    0.2
    """
    return 2 * intercept / (slope + sqrt(slope**2 + 4 * coefficient * intercept))


@formula(
    _("Moody's formula, written for the ratio of diameters"),
    _("geometrically similar pumps; for a trimmed impeller it is only an estimate"),
)
def efficiency_at_ratio(efficiency_pct: Efficiency, ratio: Ratio) -> TrimmedEfficiency:
    """The efficiency in per cent after trimming, for which the diameters need not be known.

    >>> round(efficiency_at_ratio(80, 0.8), 2)  # The loss of 20 % grows 1.0574 times.
    78.85
    """
    return 100 - (100 - efficiency_pct) / ratio**0.25
