"""A section of a network doubled by a new line."""

from typing import Annotated

from vodocalc.language import _
from vodocalc.working import DERIVED, MANUAL, sqrt
from vodocalc.working.formula import formula

Ratio = Annotated[float, "k", "", _("ratio of the flows in the old and new lines")]
OldSpecific = Annotated[float, "A_1", "s2_m6", _("specific resistance of the old line")]
NewSpecific = Annotated[float, "A_2", "s2_m6", _("specific resistance of the new line")]
OldDiameter = Annotated[float, "d_1", "m", _("diameter of the old line")]
NewDiameter = Annotated[float, "d_2", "m", _("diameter of the new line")]
SectionFlow = Annotated[float, "Q", "l_s", _("flow in both lines")]
OldFlow = Annotated[float, "Q_1", "l_s", _("flow in the old line")]
NewFlow = Annotated[float, "Q_2", "l_s", _("flow in the new line")]
PairResistance = Annotated[float, "S", "s2_m5", _("resistance of the two lines together")]
OldResistance = Annotated[float, "S_1", "s2_m5", _("resistance of the old line")]
NewResistance = Annotated[float, "S_2", "s2_m5", _("resistance of the new line")]


@formula(MANUAL.restored("3.1"), _("lines of equal length with equal velocity corrections"))
def flow_ratio(new: NewSpecific, old: OldSpecific) -> Ratio:
    """How many times more water the old line takes than the new one, as both lose one head.

    >>> flow_ratio(new=2, old=0.5)  # Four times the resistance passes half the flow.
    2.0
    """
    return sqrt(new / old)


@formula(DERIVED, _("lines of equal length with one Hazen–Williams coefficient"))
def hazen_williams_ratio(old: OldDiameter, new: NewDiameter) -> Ratio:
    """The same ratio when the loss goes as Q^1.852/d^4.871. The coefficient cancels.

    >>> round(hazen_williams_ratio(old=0.4, new=0.2), 2)  # 2^2.63
    6.19
    """
    return (old / new) ** (4.871 / 1.852)


@formula(DERIVED)
def old_line_flow(flow_l_s: SectionFlow, ratio: Ratio) -> OldFlow:
    """The old line's share of the section's flow, in l/s.

    >>> round(old_line_flow(240, 1.41))  # The manual's example in class 3.
    140
    """
    return flow_l_s * ratio / (1 + ratio)


@formula(DERIVED)
def new_line_flow(flow_l_s: SectionFlow, ratio: Ratio) -> NewFlow:
    """The new line's share of the section's flow, in l/s.

    >>> round(new_line_flow(240, 1.41))  # The manual's example in class 3.
    100
    """
    return flow_l_s / (1 + ratio)


@formula(MANUAL.restored("3.3"))
def pair_resistance(old: OldResistance, new: NewResistance) -> PairResistance:
    """The resistance of one pipe that passes what both lines do, with the same loss.

    >>> round(pair_resistance(100, 100), 6)  # Half the flow in each loses a quarter of the head.
    25.0
    """
    return 1 / (1 / sqrt(old) + 1 / sqrt(new)) ** 2
