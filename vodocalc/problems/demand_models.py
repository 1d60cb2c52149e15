"""Peak demand of a district by the models for outer and inner networks, and where they agree."""

import math
from collections.abc import Mapping
from functools import partial
from random import Random
from typing import Any

from vodocalc.hydraulics import demand, demand_norms, numerics
from vodocalc.solving import Exercise, Input, Problem, Solution, Worksheet, problem_file
from vodocalc.working import Quantity, Series, absent_among, known
from vodocalc.working.sources import DEMAND_ARTICLE

WORDS, CASES = problem_file.read(__file__)
LOW, HIGH = demand.ALPHA_MAX_RANGE
# Below this, formula 10 is 3 to 11 % under the standard's table.
FEW_RESIDENTS = 750
# Below this it is not used: it grows without limit, and the table begins at 100.
FEWEST_RESIDENTS = 20
# The last row of the table of β_max.
LARGEST_TOWN = 1_000_000
# How people use water: enough to compare the models for any number of residents.
NORMS = "daily_norm_l", "peak_hour_norm_l_h", "fixture_flow_l_s", "day_factor"
_optional = partial(Input, optional=True)
INPUTS = (
    Input("residents", 1, 10**8, kind="integer", usual=(20, 5_000_000), like=demand.Residents),
    Input("daily_norm_l", 0.1, 100_000, usual=(25, 600), like=demand.DailyNorm),
    Input("peak_hour_norm_l_h", 0.01, 100_000, usual=(2, 60), like=demand.HourNorm),
    Input("fixture_flow_l_s", 0.001, 100, usual=(0.05, 0.5), like=demand.FixtureFlow),
    # At the limits a whole year's water is drawn in a day, or a day's in an hour.
    Input("day_factor", 1, 365, usual=(1, 1.5), like=demand.DayFactor),
    Input("alpha_max", 1, 24, usual=(1, 2), like=demand.AlphaMax),
    _optional("beta_max", 1, 24, usual=(1, 4.5), like=demand.BetaMax),
    Input("town_beta_max", 1, 24, default=1.05, usual=(1, 4.5)),
    _optional("hour_factor", 1, 24, usual=(1, 9), like=demand.HourFactor),
    _optional(
        "peak_day_norm_l", 0.1, 100_000, for_check=True, usual=(25, 900), like=demand.PeakDayNorm
    ),
)


def method(sheet: Worksheet) -> None:
    """Find the peak flow by each model, and then the factor and the sizes at which they agree."""
    U, q_res, K_day = sheet.residents, sheet.daily_norm_l, sheet.day_factor
    q_hr, q0 = sheet.peak_hour_norm_l_h, sheet.fixture_flow_l_s
    is_comparable = _norms_agree(sheet, q_res, q_hr, K_day)
    for row in demand_norms.buildings():
        if row.inputs.items() <= sheet.inputs.items():
            code = "norms-row" if row.confirmed == "yes" else "norms-row-unconfirmed"
            sheet.remark(code, message="norms_row", building=row.label)

    sheet.section("sections.probabilistic")
    NP = sheet.step("open_fixtures", demand.open_fixtures(q_hr, U, q0))
    alpha = sheet.step("alpha", demand_norms.alpha(NP), demand.Alpha)
    if known(NP) and demand_norms.beyond_table(NP):
        sheet.warn("alpha-extrapolated")
    elif known(NP) and (first := next(iter(demand_norms.alpha_table()))) > NP:
        sheet.remark("alpha-first-row", first=first)
    q_prob = sheet.step("probabilistic_flow_l_s", demand.probabilistic_flow(q0, alpha))

    sheet.section("sections.deterministic")
    Q_mean = sheet.step("mean_day_m3_day", demand.mean_day(q_res, U))
    Q_max = sheet.step("peak_day_m3_day", demand.peak_day(Q_mean, K_day))
    beta = sheet.beta_max if sheet.has("beta_max") else _beta_by_formula(sheet, U)
    if sheet.has("hour_factor"):
        K_hr = sheet.hour_factor
        sheet.say("hour_factor_given")
    else:
        K_hr = sheet.step("hour_factor", demand.hour_factor(sheet.alpha_max, beta))
        if known(K_hr) and K_hr > 24:
            code, span = "hour-factor-impossible", ("alpha_max", 1, most := 24 / beta.value)
            K_hr = sheet.refuse(code, span, "hour_factor", factor=K_hr, beta=beta, most=most)
    sheet.kept.hour_factor = K_hr
    sheet.step("peak_hour_m3_h", demand.peak_hour(K_hr, Q_max))
    q_det = sheet.step("deterministic_flow_l_s", demand.deterministic_flow(q_res, U, K_day, K_hr))
    one_flow = "deterministic_only" if known(q_det) else "probabilistic_only"
    sheet.conclude("both_flows" if known(q_det, q_prob) else one_flow)
    if not is_comparable:  # Each flow stands, but they are not of the same water.
        return

    sheet.section("sections.matching")
    if sheet.can_find("deterministic_suffices", q_det, q_prob):
        sheet.decide("deterministic_suffices", q_det >= q_prob)
    line = demand.matching_alpha_max(q0, alpha, q_res, U, K_day, beta)
    matching = sheet.step("matching_alpha_max", line).value
    if sheet.can_find("matching_within_standard", matching):
        sheet.decide("matching_within_standard", LOW <= matching <= HIGH, low=LOW, high=HIGH)
        sheet.conclude("to_spare" if matching < LOW else "short" if matching > HIGH else "allowed")

    sheet.section("sections.town")
    # A flow from a town that we have only assumed is of use only beside the other model's.
    if "town_beta_max" not in sheet.assumed or known(q_prob):
        K = sheet.step("town_hour_factor", demand.hour_factor(sheet.alpha_max, sheet.town_beta_max))
        q_town = sheet.step("town_share_flow_l_s", demand.deterministic_flow(q_res, U, K_day, K))
        sheet.step("town_cover_pct", q_town / q_prob)
        sheet.caveat("town_share", beta=sheet.marked("town_beta_max"))
    crossovers = {}
    for index, tag, limit in (1, "14", HIGH), (2, "12", LOW):
        values: dict[str, Any] = {"index": index, "alpha_limit": limit}
        line = demand.margin(q_res, K_day, limit, sheet.town_beta_max, q_hr)
        margin = sheet.step(f"margin_{tag}", line, "margin", **values)
        if not sheet.can_find(f"crossover_{tag}_residents", margin, q0):
            continue
        most = demand.open_fixtures(q_hr.value, LARGEST_TOWN, q0.value)
        if (root := demand_norms.crossover(margin, most)) is None:
            sheet.remark(f"no-crossover-{tag}", message="no_crossover", **values)
            continue
        NP = sheet.look_up(f"crossover_{tag}_fixtures", root, "crossover_fixtures", **values)
        if demand_norms.beyond_table(NP):
            sheet.warn(f"crossover-{tag}-extrapolated", message="crossover_extrapolated")
        line = demand.residents_for(q0, NP, q_hr)
        size = sheet.step(f"crossover_{tag}_residents", line, "crossover_residents", **values)
        crossovers[limit] = size.value
    if sheet.has(*NORMS):
        sheet.say("crossover_explained")
        _draw_chart(sheet, matching, crossovers)


def _norms_agree(sheet: Worksheet, q_res: Quantity, q_hr: Quantity, K_day: Quantity) -> bool:
    """Refuse a peak hour that takes less than a mean hour, or more than the whole peak day."""
    low, high = q_res.value / 24, q_res.value * K_day.value if known(K_day) else None
    if not known(q_hr, q_res) or low <= q_hr <= (high or q_hr):
        return True
    least, most = Quantity("", low, "l_h"), high and Quantity("", high, "l_h")
    span, key = ("peak_hour_norm_l_h", low, high), "" if high else "peak_hour_too_small"
    sheet.refuse("peak-hour-impossible", span, message=key, low=least, high=most)
    sheet.conclude("norms_disagree")
    return False


def _beta_by_formula(sheet: Worksheet, U: Quantity) -> Quantity:
    """The district's β_max by formula 10. It is absent for too few residents."""
    if known(U) and U < FEWEST_RESIDENTS:
        if sheet.has("daily_norm_l"):
            sheet.remark("too-few-residents", count=FEWEST_RESIDENTS)
        return sheet.beta_max
    if not (sheet.has(*NORMS) or (sheet.has("alpha_max") and not sheet.has("hour_factor"))):
        return demand.beta_max.step(U)  # No line of the solution will use it.
    beta = sheet.step("district_beta_max", demand.beta_max(U))
    if known(U) and U < FEW_RESIDENTS:
        sheet.remark("few-residents", count=FEW_RESIDENTS)
    return beta


def _draw_chart(sheet: Worksheet, matching: float, crossovers: dict[float, float]) -> None:
    """Draw the matching factor against the number of residents."""
    U = sheet.inputs.residents if known(matching) else 1000
    span = math.log(min(1000, U)), math.log(max(300_000, U, *crossovers.values()))
    sizes = [math.exp(power) for power in numerics.evenly(*span, 30)]
    own, town = zip(*(_matching(sheet.inputs, size) for size in sizes), strict=True)
    series = [Series("own", sizes, own), Series("town", sizes, town)]
    if crossovers:
        series.append(Series("", list(crossovers.values()), list(crossovers), "points"))
    if known(matching):
        series.append(Series("district", [U], [matching], "points"))
    for label, limit in ("standard", LOW), ("", HIGH):
        series.append(Series(label, [sizes[0], sizes[-1]], [limit, limit], "guide"))
    sheet.chart("matching_alpha_max", *series, like="matching_chart", log_x=True)


def _matching(data: Mapping[str, Any], U: float) -> list[float]:
    """The α_max at which the models agree, with β_max by formula 10 and with the town's."""
    q_res, q_hr, q0, K_day = (data[name] for name in NORMS)
    alpha = demand_norms.alpha_value(demand.open_fixtures.evaluate(q_hr, U, q0))
    q_prob = demand.probabilistic_flow.evaluate(q0, alpha)
    betas = demand.beta_max.evaluate(U), data["town_beta_max"]
    return [q_prob / demand.deterministic_flow.evaluate(q_res, U, K_day, beta) for beta in betas]


def _crossover(data: Mapping[str, Any], alpha_max: float) -> float | None:
    """The open fixtures past which the deterministic flow is the larger, at the town's β_max."""
    q_res, q_hr, q0, K_day = (data[name] for name in NORMS)
    margin = demand.margin(q_res, K_day, alpha_max, data["town_beta_max"], q_hr)
    return demand_norms.crossover(margin, demand.open_fixtures(q_hr, LARGEST_TOWN, q0))


def check(sheet: Worksheet) -> None:
    """Ask whether the two models describe one day, and adopt the largest of the flows."""
    q_det, q_prob = flows = [sheet.deterministic_flow_l_s, sheet.probabilistic_flow_l_s]
    q_res, _q_hr = norms = sheet.daily_norm_l, sheet.peak_hour_norm_l_h
    sheet.require("flow_covered", q_det, at_least=q_prob)
    row = demand_norms.peak_day_norm(*norms) if known(*norms) else absent_among(norms)
    if not (is_given := sheet.has("peak_day_norm_l")) and row is None:
        sheet.say("peak_day_unknown")
    else:
        norm = sheet.peak_day_norm_l if is_given else sheet.step("row_peak_day_l", row)
        sheet.say("same_day", norm=norm)
        K_norm = sheet.step("implied_day_factor", norm / q_res)
        line = demand.deterministic_flow(q_res, sheet.residents, K_norm, sheet.kept.hour_factor)
        flows.append(q := sheet.step("same_day_flow_l_s", line))
        sheet.require("peak_day", sheet.day_factor, at_least=K_norm)
        if known(*flows) and (q >= q_prob) != (q_det >= q_prob):
            sheet.confirm("verdict_reverses")
    if sheet.can_find("design_flow_l_s", *flows):
        sheet.look_up("design_flow_l_s", max(flow.value for flow in flows))
        sheet.conclude("adopt_the_largest")
        sheet.caveat("fire_is_separate")


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, whose verdicts hold beyond rounding."""
    buildings = [each for each in demand_norms.buildings() if each.confirmed != "no"]
    # Left to chance, nearly every district would have flow to spare, so choose the verdicts first.
    verdicts = random.choice(((False, True), (True, True), (True, False)))
    while True:
        data = {
            "residents": 10 * round(80 * 25 ** random.random()),
            **random.choice(buildings).inputs,
            "day_factor": random.choice((1.1, 1.15, 1.2, 1.25, 1.3)),
            "alpha_max": random.choice((1.2, 1.22, 1.25, 1.3, 1.35, 1.4)),
            "town_beta_max": random.choice((1.05, 1.1, 1.15)),
        }
        matching, chosen = _matching(data, data["residents"])[0], data["alpha_max"]
        if (
            (matching <= chosen, LOW <= matching <= HIGH) == verdicts
            and all(abs(matching - edge) >= 0.012 for edge in (LOW, HIGH, chosen))
            and all(_is_only_root(_crossover(data, limit)) for limit in (LOW, HIGH))
        ):
            return data


def _is_only_root(NP: float | None) -> bool:
    """Near the table's uneven rows the flows meet several times, and a student finds the first."""
    if NP is None or NP >= 1000:  # Only the dense part of the table is fit for trial by hand.
        return False
    share = demand_norms.alpha_value(NP) / NP
    rows = demand_norms.alpha_table().items()
    return all(alpha / count > share * 1.0002 for count, alpha in rows if count < 0.985 * NP)


def printed_values(example: Solution) -> dict[str, float | None]:
    """The article's numbers, with the fixture data that this book assumes."""
    data, beta = example.inputs, example.inputs["town_beta_max"]
    q_res, q_hr, q0, K_day = (data[name] for name in NORMS)
    norms = [building.daily_norm_l for building in demand_norms.buildings()]

    def thousands(alpha_max: float, K_day: float = K_day, q_hr: float = q_hr) -> float | None:
        NP = _crossover({**data, "day_factor": K_day, "peak_hour_norm_l_h": q_hr}, alpha_max)
        return NP and NP / demand.open_fixtures(q_hr, 1, q0) / 1000

    return {
        "constant": demand.matching_hour_factor(1, 1, 1, 1, 1),
        "table_beta": demand_norms.beta_table()[300_000],
        "least_norm_l": min(norms),
        "greatest_norm_l": max(norms),
        "first_14": thousands(1.4),
        "matching_at_second_point": _matching(data, 70_000)[1],
        "floor": 24 * q_hr / (q_res * K_day * beta),
        "second_14": thousands(1.4, K_day=1.3),
        "second_12": thousands(1.2, K_day=1.3),
        "lighter_14": thousands(1.4, q_hr=13),
        "lighter_12": thousands(1.2, q_hr=13),
    }


def _excess(_task: Solution, NP: float) -> float:
    return 5 * demand_norms.alpha_value(NP) / NP - 1


_EXCESS = Exercise("excess", "NP", "share", "crossover_14_fixtures", lambda _: (9, 900), _excess)
_FLOWS = Exercise("flows", "residents", "probabilistic_flow_l_s", points=lambda _: (500, 30_000))
PROBLEM = Problem(
    name="demand-models",
    words=WORDS,
    cases=CASES,
    source=DEMAND_ARTICLE,
    order=12,
    inputs=INPUTS,
    method=method,
    results=(
        "probabilistic_flow_l_s",
        "deterministic_flow_l_s",
        "deterministic_suffices",
        "matching_alpha_max",
        "matching_within_standard",
        "crossover_14_residents",
        "crossover_12_residents",
    ),
    draw=draw,
    published_variants=False,
    printed_values=printed_values,
    check=check,
    check_results=("same_day_flow_l_s", "design_flow_l_s"),
    conditions=lambda _: [WORDS("conditions", low=LOW, high=HIGH)],
    exercises=(_EXCESS, _FLOWS),
    what_if=("residents", "day_factor"),
)
