"""A gravity sewer: its capacity, its filling, and its surcharge behind a siphon."""

import math
from typing import Annotated

from vodocalc.hydraulics import sewers
from vodocalc.hydraulics.numerics import root
from vodocalc.hydraulics.pipes import Flow
from vodocalc.language import _
from vodocalc.working import DERIVED, InputError, pi, sqrt
from vodocalc.working.formula import elementwise, formula

SewerDiameter = Annotated[float, _("D_up"), "m", _("diameter of the sewer upstream")]
SewerSlope = Annotated[float, _("i_up"), "", _("slope of the sewer upstream")]
Roughness = Annotated[float, _("n_up"), "", _("Manning's roughness of the sewer")]
Capacity = Annotated[float, _("Q_full"), "m3_s", _("capacity of the sewer running just full")]
FullGradient = Annotated[float, _("i_full"), "", _("friction slope of the full sewer")]
SewerDepth = Annotated[float, "y_1", "m", _("present depth in the sewer")]


@formula(_("Manning's formula"), _("uniform flow in a round pipe"))
def full_capacity(diameter: SewerDiameter, slope: SewerSlope, roughness: Roughness) -> Capacity:
    """The flow of a gravity sewer that is full to its crown but not yet under pressure.

    >>> round(full_capacity(4, 0.0001, 0.01), 3)  # A hydraulic radius of 1 m gives 1 m/s.
    12.566
    """
    return (pi * diameter**2 / (4 * roughness)) * (diameter / 4) ** (2 / 3) * sqrt(slope)


@elementwise
def flow_share(filling: float) -> float:
    """A round sewer's flow over its full capacity, at this depth over diameter.

    By Manning's formula, with the same roughness at every depth.

    >>> flow_share([0.5, 0.6, 1]).round(3)
    array([0.5  , 0.672, 1.   ])
    """
    return _flow_share(_fraction("filling", filling))


def _fraction(field: str, given: float) -> float:
    if not 0 <= (value := float(given)) <= 1:
        raise InputError(field, _("got {value}, expected from 0 to 1", value=value))
    return value


def _flow_share(filling: float) -> float:
    angle = 2 * math.acos(1 - 2 * filling)
    area = (angle - math.sin(angle)) / (2 * pi)
    return area * (2 * pi * area / angle) ** (2 / 3) if area > 0 else 0.0


@elementwise
def filling(share: float) -> float:
    """Depth over diameter in a round sewer that carries this share of its full capacity.

    >>> filling([0.5, 1]).round(2)  # The crown adds more friction than area, so 0.82 is enough.
    array([0.5 , 0.82])
    """
    wanted = _fraction("share", share)
    return root(lambda depth: _flow_share(depth) - wanted, 0, 0.9)


@formula(DERIVED, sewers.QUADRATIC_LOSSES)
def full_gradient(slope: SewerSlope, flow: Flow, capacity: Capacity) -> FullGradient:
    """The head lost in each metre of a sewer under pressure. At capacity it equals the slope.

    >>> full_gradient(0.004, 0.03, 0.06)
    0.001
    """
    return slope * (flow / capacity) ** 2


@formula(DERIVED, _("a flow below the sewer's capacity, and a level above its crown"))
def surcharged_length(
    depth: SewerDepth,
    backwater: Annotated[float, "Δh_3", "m", _("backwater in the inlet chamber")],
    diameter: SewerDiameter,
    slope: SewerSlope,
    full_gradient: FullGradient,
) -> Annotated[float, _("l_sur"), "m", _("length of sewer under pressure")]:
    """How far upstream the crown stays drowned. Below zero, it is not drowned at all.

    >>> round(surcharged_length(0.2, 0.4, 0.3, 0.004, 0.001))  # The crown gains 3 mm a metre.
    100
    """
    return (depth + backwater - diameter) / (slope - full_gradient)


@formula(DERIVED, _("losses proportional to the square of the flow, within the sewer's capacity"))
def holding_factor(
    head_loss: sewers.SiphonLoss,
    diameter: SewerDiameter,
    depth: SewerDepth,
    drop: sewers.UpstreamDrop,
    lines: sewers.Lines,
    open_lines: Annotated[float, _("n_open"), "", _("number of lines in service")],
    flow: sewers.PresentFlow,
    capacity: Capacity,
) -> Annotated[float, _("φ_sur"), "", _("growth of the flow that surcharges the whole reach")]:
    """The growth of the flow at which `surcharged_length` equals the upstream reach.

    >>> round(holding_factor(1, 0.3, 0.2, 0.4, 2, 2, 0.03, 0.06) ** 2, 3)  # 1.5 / 1.1
    1.364
    """
    return sqrt(
        (head_loss + diameter - depth + drop)
        / (head_loss * (lines / open_lines) ** 2 + drop * (flow / capacity) ** 2)
    )
