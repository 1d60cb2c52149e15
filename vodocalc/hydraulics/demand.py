"""Peak demand of residents by two models. The formulas keep the standards' own units."""

from typing import Annotated

from vodocalc.language import _
from vodocalc.working import sqrt
from vodocalc.working.formula import formula
from vodocalc.working.sources import DEMAND_ARTICLE, DERIVED

Residents = Annotated[float, "U", "", _("number of residents")]
DailyNorm = Annotated[float, _("q_res"), "l", _("mean daily allowance per person")]
PeakDayNorm = Annotated[float, _("q_norm"), "l", _("norm per person on the peak day")]
HourNorm = Annotated[float, _("q_hr"), "l_h", _("norm per person in the peak hour")]
FixtureFlow = Annotated[float, "q_0", "l_s", _("flow of one fixture")]
DayFactor = Annotated[float, _("K_day"), "", _("daily peak factor")]
HourFactor = Annotated[float, _("K_hr"), "", _("hourly peak factor")]
AlphaMax = Annotated[float, _("α_max"), "", _("factor for amenities and local conditions")]
BetaMax = Annotated[float, _("β_max"), "", _("factor for the number of residents")]
OpenFixtures = Annotated[float, "NP", "", _("mean number of fixtures open at once")]
Alpha = Annotated[float, "α", "", _("factor $α$ from the standard's table")]
MeanDay = Annotated[float, _("Q_mean"), "m3_day", _("demand on a mean day")]
PeakDay = Annotated[float, _("Q_max"), "m3_day", _("demand on the peak day")]
DeterministicFlow = Annotated[float, _("q_det"), "l_s", _("flow by the deterministic model")]
Matching = Annotated[float, _("α_match"), "", _("amenity factor that makes the models agree")]
DeterministicFlowSi = Annotated[float, _("q_det"), "m3_s", _("flow by the deterministic model")]
ProbabilisticFlow = Annotated[float, _("q_prob"), "l_s", _("flow by the probabilistic model")]
PeakHour = Annotated[float, _("Q_hr"), "m3_h", _("demand in the peak hour")]
MatchingHourFactor = Annotated[
    float, _("K_match"), "", _("hourly peak factor that makes the models agree")
]
Margin = Annotated[float, "ε", "", _("margin of the deterministic flow over the peak hour's mean")]


# The range that СНиП 2.04.02-84 allows for α_max.
ALPHA_MAX_RANGE = (1.2, 1.4)


@formula(DEMAND_ARTICLE.formula("1"))
def mean_day(daily_norm_l: DailyNorm, residents: Residents) -> MeanDay:
    """What the residents use on an average day of the year.

    >>> mean_day(250, 4000)
    1000.0
    """
    return daily_norm_l * residents / 1000


@formula(DEMAND_ARTICLE.formula("2"))
def deterministic_flow_si(
    daily_norm_l: DailyNorm, residents: Residents, day_factor: DayFactor, hour_factor: HourFactor
) -> DeterministicFlowSi:
    """Formula 7 in m³/s, as the article first prints it.

    >>> round(deterministic_flow_si(240, 3600, 1.2, 2), 4)  # A mean of 0.01 m³/s.
    0.024
    """
    return daily_norm_l * residents * day_factor * hour_factor / (1000 * 24 * 3600)


@formula(DEMAND_ARTICLE.formula("3"))
def probabilistic_flow(fixture_flow_l_s: FixtureFlow, alpha: Alpha) -> ProbabilisticFlow:
    """The design flow of internal networks: 5α fixtures open at once.

    >>> probabilistic_flow(0.3, 16)
    24.0
    """
    return 5 * fixture_flow_l_s * alpha


@formula(DEMAND_ARTICLE.formula("4"))
def peak_day(mean_day_m3_day: MeanDay, day_factor: DayFactor) -> PeakDay:
    """What the residents use on the busiest day of the year.

    >>> peak_day(1000, 1.2)
    1200.0
    """
    return mean_day_m3_day * day_factor


@formula(DEMAND_ARTICLE.formula("5"))
def peak_hour(hour_factor: HourFactor, peak_day_m3_day: PeakDay) -> PeakHour:
    """What they use in the busiest hour of that day.

    >>> peak_hour(2, 1200)
    100.0
    """
    return hour_factor * peak_day_m3_day / 24


@formula(DEMAND_ARTICLE.formula("6"))
def hour_factor(alpha_max: AlphaMax, beta_max: BetaMax) -> HourFactor:
    """The peak hour's demand over that of a mean hour of the same day.

    >>> round(hour_factor(1.2, 1.5), 3)
    1.8
    """
    return alpha_max * beta_max


@formula(DEMAND_ARTICLE.formula("7"))
def deterministic_flow(
    daily_norm_l: DailyNorm, residents: Residents, day_factor: DayFactor, hour_factor: HourFactor
) -> DeterministicFlow:
    """The design flow of external networks: the peak hour's demand, drawn evenly.

    >>> deterministic_flow(240, 3600, 1.2, 2)  # A mean of 10 l/s.
    24.0
    """
    return daily_norm_l * residents * day_factor * hour_factor / (24 * 3600)


@formula(DEMAND_ARTICLE.formula("8"))
def matching_hour_factor(
    fixture_flow_l_s: FixtureFlow,
    alpha: Alpha,
    daily_norm_l: DailyNorm,
    residents: Residents,
    day_factor: DayFactor,
) -> MatchingHourFactor:
    """The hourly peak factor at which formulas 3 and 7 give one flow.

    >>> matching_hour_factor(0.3, 16, 240, 3600, 1.2)  # 24 l/s against 12.
    2.0
    """
    return 5 * fixture_flow_l_s * alpha * 24 * 3600 / (daily_norm_l * residents * day_factor)


@formula(DEMAND_ARTICLE.formula("9"))
def matching_alpha_max(
    fixture_flow_l_s: FixtureFlow,
    alpha: Alpha,
    daily_norm_l: DailyNorm,
    residents: Residents,
    day_factor: DayFactor,
    beta_max: BetaMax,
) -> Matching:
    """The α_max at which the two models give one flow.

    >>> matching_alpha_max(0.3, 16, 240, 3600, 1.2, 1.6)  # 24 l/s against 19.2.
    1.25
    """
    return (5 * fixture_flow_l_s * alpha * 24 * 3600) / (
        daily_norm_l * residents * day_factor * beta_max
    )


@formula(
    DEMAND_ARTICLE.formula("10"),
    _("within 3.5 % of the standard's table from 750 residents; up to 11 % lower for fewer"),
)
def beta_max(residents: Residents) -> BetaMax:
    """Andriyashev's fit to the standard's table: the more people, the flatter the peak.

    >>> beta_max([1000, 4000])  # Rows of the table.
    array([2. , 1.5])
    """
    return 1 + 1 / sqrt(0.001 * residents)


@formula(DEMAND_ARTICLE.formula("11"))
def matching_by_residents(
    fixture_flow_l_s: FixtureFlow,
    alpha: Alpha,
    daily_norm_l: DailyNorm,
    residents: Residents,
    day_factor: DayFactor,
) -> Matching:
    """Formula 9 with the district's own β_max, by formula 10.

    >>> round(matching_by_residents(0.3, 16, 216, 4000, 1.25), 3)  # 24 l/s against 18.75.
    1.28
    """
    return (5 * fixture_flow_l_s * alpha * 24 * 3600) / (
        daily_norm_l * residents * day_factor * (1 + 1 / sqrt(0.001 * residents))
    )


@formula(DEMAND_ARTICLE.formula("12"))
def matching_in_short(
    fixture_flow_l_s: FixtureFlow,
    alpha: Alpha,
    daily_norm_l: DailyNorm,
    residents: Residents,
    day_factor: DayFactor,
) -> Matching:
    """Formula 11 with its constants multiplied out.

    >>> round(matching_in_short(0.3, 16, 216, 4000, 1.25), 3)  # 24 l/s against 18.75.
    1.28
    """
    return (432000 * fixture_flow_l_s * alpha) / (
        daily_norm_l * residents * day_factor * (1 + 1 / sqrt(0.001 * residents))
    )


@formula(DERIVED)
def open_fixtures(
    hour_norm_l_h: HourNorm, residents: Residents, fixture_flow_l_s: FixtureFlow
) -> OpenFixtures:
    """How many fixtures must be open, on average, to deliver the peak hour's norm.

    >>> open_fixtures(7.2, 1000, 0.2)  # 2 l/s in all.
    10.0
    """
    return hour_norm_l_h * residents / (3600 * fixture_flow_l_s)


@formula(DERIVED)
def residents_for(
    fixture_flow_l_s: FixtureFlow, open_fixtures: OpenFixtures, hour_norm_l_h: HourNorm
) -> Residents:
    """How many residents keep this many fixtures open in the peak hour.

    >>> residents_for(0.2, 10, 7.2)
    1000.0
    """
    return 3600 * fixture_flow_l_s * open_fixtures / hour_norm_l_h


@formula(
    _("this book's fit to the standard's table"),
    _("within 0.25 % of the table for $NP$ from 200 to 2000"),
)
def fitted_alpha(open_fixtures: OpenFixtures) -> Alpha:
    """α past the table's end. 5α = NP + 3√NP: a Poisson mean plus three standard deviations.

    >>> round(fitted_alpha(2000), 1)  # The table's last row.
    426.8
    """
    return 0.2 * open_fixtures + 0.6 * sqrt(open_fixtures)


@formula(DERIVED)
def margin(
    daily_norm_l: DailyNorm,
    day_factor: DayFactor,
    alpha_max: AlphaMax,
    beta_max: BetaMax,
    hour_norm_l_h: HourNorm,
) -> Margin:
    """The share by which the deterministic flow exceeds the peak hour's mean flow.

    >>> round(margin(240, 1.25, 1.2, 1.1, 15), 3)  # 16.5 l/h against 15.
    0.1
    """
    return daily_norm_l * day_factor * alpha_max * beta_max / (24 * hour_norm_l_h) - 1
