"""Demand that depends on the free head, and how one regime's curve follows from the night's."""

from typing import Annotated, NamedTuple

from vodocalc.language import Text, _
from vodocalc.working import log10, sqrt
from vodocalc.working.formula import SAME, elementwise, formula
from vodocalc.working.quantity import in_unit_of
from vodocalc.working.sources import DERIVED, PRESSURE_ARTICLE

# The least allowed free head, where the article takes the curves of all regimes to meet.
LOW_CROSSING_M = 10.0
# What formulas 4 and 5 give for shares from 0 to 1.
LOW_COEFFICIENTS = (0.55, 1.65)
HIGH_COEFFICIENTS = (0.26, 6.62)

Flow = Annotated[float, "q", SAME, _("demand at the free head")]
NominalFlow = Annotated[float, _("q_r"), SAME, _("demand at the required head")]
Head = Annotated[float, "H", "m", _("free head")]
RequiredHead = Annotated[float, _("H_r"), "m", _("required head")]
Exponent = Annotated[float, "χ", "", _("exponent")]
LossShare = Annotated[float, "α", "", _("share of losses in the demand")]
ConsumerShare = Annotated[float, "γ", "", _("consumers' share of the losses")]
Low = Annotated[float, _("k_m"), "", _("regression coefficient for insufficient head")]
High = Annotated[float, _("K_m"), "", _("regression coefficient for excess head")]
NightLow = Annotated[float, _("k_night"), "", _("night coefficient for insufficient head")]
NightHigh = Annotated[float, _("K_night"), "", _("night coefficient for excess head")]
NightExponent = Annotated[float, _("χ_night"), "", _("night exponent")]
NightFlow = Annotated[float, _("q_r.night"), SAME, _("night demand at the required head")]
RegimeLow = Annotated[float, "k_i", "", _("day coefficient for insufficient head")]
RegimeHigh = Annotated[float, "K_i", "", _("day coefficient for excess head")]
RegimeExponent = Annotated[float, "χ_i", "", _("day exponent")]
RegimeFlow = Annotated[float, _("q_r.i"), SAME, _("day demand at the required head")]
FlowRatio = Annotated[float, "k_q", "", _("ratio of night to day demand at the required head")]
CrossingHead = Annotated[float, "H_i", "m", _("head at which the night and day curves cross")]
HeadRatio = Annotated[float, "k_H", "", _("relative head at the crossing")]
MinHeadRatio = Annotated[float, _("k_H.min"), "", _("least relative head at the crossing")]
MinCrossingHead = Annotated[float, _("H_i.min"), "m", _("least head at the crossing")]
SavedVolume = Annotated[float, "ΔW", "m3", _("water saved")]
Before = Annotated[float, "q_1", "l_s", _("demand before the head is lowered")]
After = Annotated[float, "q_2", "l_s", _("demand after it is lowered")]
Hours = Annotated[float, "t", "h", _("time at the lower head")]


_BELOW = _("heads up to the required one")
_ABOVE = _("heads above the required one")


def _with_minus(number: str) -> Text:
    return _("{formula}, with the minus sign restored", formula=PRESSURE_ARTICLE.formula(number))


@formula(PRESSURE_ARTICLE.formula("1"))
def demand(
    nominal_flow: NominalFlow, head: Head, required_head: RequiredHead, exponent: Exponent
) -> Flow:
    """What a node draws at a free head: in the unit of `nominal_flow`, or in SI for a Quantity.

    >>> round(demand(150, 10, 15, 0.5), 2)  # A case from WNTR's tests.
    122.47
    """
    return nominal_flow * (head / required_head) ** exponent


@formula(PRESSURE_ARTICLE.formula("2"), _BELOW)
def low_exponent(coefficient: Low) -> Exponent:
    """The exponent of the demand curve where the head is insufficient.

    >>> round(low_exponent(2), 2)  # 1.18 · 4.112
    4.85
    """
    return 1.18 * coefficient**2.04


@formula(PRESSURE_ARTICLE.formula("3"), _ABOVE)
def high_exponent(coefficient: High) -> Exponent:
    """The exponent of the demand curve where the head is in excess.

    >>> round(high_exponent(2), 2)  # 0.95 · 1.569
    1.49
    """
    return 0.95 * coefficient**0.65


@formula(_("{formula}, solved for the coefficient", formula=PRESSURE_ARTICLE.formula("2")))
def low_coefficient_for(exponent: Exponent) -> Low:
    """The coefficient for insufficient head that gives this exponent.

    >>> round(low_coefficient_for(4.85), 2)
    2.0
    """
    return (exponent / 1.18) ** (1 / 2.04)


@formula(_("{formula}, solved for the coefficient", formula=PRESSURE_ARTICLE.formula("3")))
def high_coefficient_for(exponent: Exponent) -> High:
    """The coefficient for excess head that gives this exponent.

    >>> round(high_coefficient_for(1.49), 2)
    2.0
    """
    return (exponent / 0.95) ** (1 / 0.65)


@formula(PRESSURE_ARTICLE.formula("4"))
def low_coefficient(loss_share: LossShare, consumer_share: ConsumerShare) -> Low:
    """An estimate of the coefficient for insufficient head, where none was measured.

    >>> low_coefficient(1, [0, 1])  # The article's range.
    array([0.55, 1.65])
    """
    return 1.1 * loss_share * (consumer_share - 0.5) + 1.1


@formula(PRESSURE_ARTICLE.formula("5"))
def high_coefficient(loss_share: LossShare, consumer_share: ConsumerShare) -> High:
    """An estimate of the coefficient for excess head, where none was measured.

    >>> high_coefficient([0, 1], 1)  # The article's range.
    array([0.26, 6.62])
    """
    return 6.36 * loss_share * consumer_share + 0.26


@formula(_("{formula}, solved for the head", formula=PRESSURE_ARTICLE.formula("6")))
def crossing_head(
    required_head: RequiredHead,
    flow_ratio: FlowRatio,
    regime_exponent: RegimeExponent,
    night_exponent: NightExponent,
) -> CrossingHead:
    """The head at which a node draws as much by night as by day.

    >>> crossing_head(30, 0.5, 1, 2)
    60.0
    """
    return required_head * flow_ratio ** (1 / (regime_exponent - night_exponent))


@formula(PRESSURE_ARTICLE.formula("7"))
def regime_nominal_flow(night_flow: NightFlow, flow_ratio: FlowRatio) -> RegimeFlow:
    """The day demand at the required head, from the night's.

    >>> regime_nominal_flow(0.8, 0.5)
    1.6
    """
    return night_flow / flow_ratio


@formula(PRESSURE_ARTICLE.formula("7"))
def head_ratio(crossing_head: CrossingHead, required_head: RequiredHead) -> HeadRatio:
    """The head at the crossing, as a multiple of the required one.

    >>> round(head_ratio(46, 34), 2)  # The article's maximum regime.
    1.35
    """
    return crossing_head / required_head


@formula(PRESSURE_ARTICLE.formula("8"))
def flow_ratio(
    head_ratio: HeadRatio, regime_exponent: RegimeExponent, night_exponent: NightExponent
) -> FlowRatio:
    """The ratio of night to day demand for which the curves cross at this relative head.

    >>> flow_ratio(2, 1, 2)
    0.5
    """
    return head_ratio ** (regime_exponent - night_exponent)


@formula(PRESSURE_ARTICLE.formula("9"))
def regime_exponent(
    night_exponent: NightExponent, flow_ratio: FlowRatio, head_ratio: HeadRatio
) -> RegimeExponent:
    """The day exponent that takes the day curve through the crossing.

    >>> regime_exponent(2, 0.5, 2)
    1.0
    """
    return night_exponent + log10(flow_ratio) / log10(head_ratio)


@formula(PRESSURE_ARTICLE.formula("10"), _("a crossing below the required head"))
def regime_low_coefficient(
    night: NightLow, flow_ratio: FlowRatio, crossing_head: CrossingHead, required_head: RequiredHead
) -> RegimeLow:
    """The day coefficient for insufficient head: formula 9 with formula 2 put in.

    >>> round(regime_low_coefficient(1, 0.5, 10, 20), 2)  # 1.847^0.49
    1.35
    """
    return (night**2.04 + log10(flow_ratio) / (1.18 * log10(crossing_head / required_head))) ** (
        1 / 2.04
    )


@formula(PRESSURE_ARTICLE.formula("11"), _("a crossing above the head of formula 14"))
def regime_high_coefficient(
    night: NightHigh,
    flow_ratio: FlowRatio,
    crossing_head: CrossingHead,
    required_head: RequiredHead,
) -> RegimeHigh:
    """The day coefficient for excess head. It is very sensitive to the crossing's head.

    >>> round(regime_high_coefficient(1, 0.5, 80, 20), 2)  # 0.4737^1.538
    0.32
    """
    return (night**0.65 + log10(flow_ratio) / (0.95 * log10(crossing_head / required_head))) ** (
        1 / 0.65
    )


@formula(PRESSURE_ARTICLE.formula("12"), _("a crossing at 10 m and a required head above that"))
def simplified_low_coefficient(
    night: NightLow, flow_ratio: FlowRatio, required_head: RequiredHead
) -> RegimeLow:
    """Formula 10 with a square for the power 2.04.

    >>> round(simplified_low_coefficient(1, 0.5, 20), 2)  # √1.847
    1.36
    """
    return sqrt(night**2 - log10(flow_ratio) / (1.18 * (log10(required_head) - 1)))


@formula(_with_minus("13"), _ABOVE)
def min_head_ratio(flow_ratio: FlowRatio, night_exponent: NightExponent) -> MinHeadRatio:
    """The lowest relative head at which the curves can cross: that for a level day curve.

    >>> round(min_head_ratio(0.25, 2), 3)  # Twice the head draws four times as much.
    2.0
    """
    return 10 ** (-(log10(flow_ratio) / night_exponent))


@formula(_with_minus("14"), _ABOVE)
def min_crossing_head(
    required_head: RequiredHead, flow_ratio: FlowRatio, night_exponent: NightExponent
) -> MinCrossingHead:
    """The lowest head at which the curves can cross.

    >>> round(min_crossing_head(30, 0.25, 2), 3)
    60.0
    """
    return required_head * 10 ** (-(log10(flow_ratio) / night_exponent))


@formula(PRESSURE_ARTICLE.formula("13"))
def printed_min_head_ratio(flow_ratio: FlowRatio, night_exponent: NightExponent) -> MinHeadRatio:
    """Formula 13 without its minus sign, kept to show what an answer key built on it holds.

    >>> round(printed_min_head_ratio(0.25, 2), 3)
    0.5
    """
    return 10 ** (log10(flow_ratio) / night_exponent)


@formula(DERIVED)
def saved_volume(before_l_s: Before, after_l_s: After, hours_h: Hours) -> SavedVolume:
    """The water saved by holding a lower head for some hours.

    >>> saved_volume(12, 7, 6)  # 18 m³ an hour.
    108.0
    """
    return 3.6 * (before_l_s - after_l_s) * hours_h


class Curve(NamedTuple):
    """One regime's demand against head: two powers that meet at the required head.

    >>> round(Curve(nominal_flow=1, required_head=34, low=0.9, high=4.5).flow(46), 3)
    2.145
    """

    nominal_flow: float
    required_head: float
    # The regression coefficients below and above the required head.
    low: float
    high: float

    @elementwise
    def flow(self, head: float) -> float:
        """The demand at a head in metres, in the unit of `nominal_flow`."""
        excess = in_unit_of("head_m", head) > in_unit_of("required_head_m", self.required_head)
        exponent = high_exponent(self.high) if excess else low_exponent(self.low)
        return demand(float(self.nominal_flow), head, self.required_head, exponent)
