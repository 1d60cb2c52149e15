"""Khomutetska et al.: the regulating volume and the height of a village water tower."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate
from random import Random
from statistics import fmean
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.hydraulics import appendices, numerics, storage, towers
from vodocalc.hydraulics.storage import HOURS
from vodocalc.hydraulics.towers import FITTED_HIGH, FITTED_LOW
from vodocalc.language import Text
from vodocalc.problems.common import day, tank
from vodocalc.solving import Exercise, Input, Problem, Solution, Worksheet, problem_file
from vodocalc.working import Quantity, Series, known
from vodocalc.working.sources import TOWER_ARTICLE

WORDS, CASES = problem_file.read(__file__, day.WORDS)
metres, flow = partial(Quantity, "", unit="m"), partial(Quantity, "", unit="m3_h")
# This book's own thresholds: the article sets none.
DEEPEST, TALLEST, SHALLOWEST = metres(10), metres(60), metres(0.25)
# Ten litres a second outdoors and two jets indoors, as for a large village.
LARGER_FIRE = Quantity("", 15, "l_s")
HEADS = ("required_head_m", "head_loss_m", "tower_ground_m", "point_ground_m")
_TYPICAL = {f"{K:.1f}": WORDS("profile_option", factor=K) for K in towers.profiles()}
INPUTS = (
    Input("daily_demand_m3", 0.001, 2e7, usual=(1, 200_000), like=towers.Daily),
    Input("peak_hour_m3_h", 0.00001, 2e7, usual=(0.04, 20_000), like=towers.PeakHour),
    Input("tank_diameter_m", 0.05, 500, usual=(0.5, 50), like=towers.Diameter),
    Input("typical_profile", optional=True, kind="choice", options=_TYPICAL),
    Input("peak_factor", 1, HOURS, optional=True, like=towers.PeakFactor),
    *day.INPUTS,
    Input("required_head_m", 0, 1000, optional=True, usual=(1, 60), like=towers.FreeHead),
    Input("head_loss_m", 0, 1000, optional=True, usual=(0, 100), like=towers.Loss),
    Input("filter_loss_m", 0, 200, optional=True, usual=(0, 20), like=towers.FilterLoss),
    Input("tower_ground_m", -500, 9000, optional=True, like=towers.TowerGround),
    Input("point_ground_m", -500, 9000, optional=True, like=towers.PointGround),
    *tank.fire_inputs(7.5),
    Input("max_depth_m", 0.1, 100, default=10, for_check=True),
    Input("max_head_m", 1, 400, default=60, for_check=True),
)


def method(sheet: Worksheet) -> None:
    """Size the tank by the mass curve if there is a profile, and otherwise from the peak factor."""
    sheet.section("sections.unevenness")
    own, typical = day.own_shares(sheet, "hourly"), sheet.inputs.typical_profile
    if own and typical:
        sheet.remark("own-profile")
    profile = own or (typical and towers.profiles()[float(typical)])
    Q_day, Q_max, K = _unevenness(sheet, own)
    day.compare_factor(sheet, K)
    if known(K) and not 1 - NOISE <= K <= HOURS + NOISE:
        low, high = flow(Q_day.value / HOURS), flow(Q_day.value)
        consistent = "peak_hour_m3_h", low.value, high.value
        K = sheet.refuse("impossible-peak", consistent, "peak_factor", low=low, high=high)
        sheet.conclude("only_profile_used" if profile else "no_tank_sized")

    sheet.section("sections.estimates")
    if (is_scheduled := day.has_supply(sheet)) and known(K):
        sheet.say("formulas_for_comparison")
    P, basis = K, "by_mass_curve"
    if sheet.can_find(("code_volume_pct", "empirical_volume_pct"), K):
        P, basis = _estimate(sheet, K, Q_day, is_needed=not (profile or is_scheduled))
        if is_scheduled and not profile:
            profile = day.demand_for_factor(sheet, K)
    pumping: Any = day.own_supply(sheet, Q_day) if is_scheduled else storage.Pumping()
    sheet.kept.daily, sheet.kept.peak = Q_day, Q_max
    sheet.kept.profile, sheet.kept.pumping = profile, pumping
    if profile:
        peak = sheet.peak_hour_m3_h if sheet.has("peak_hour_m3_h") else Q_max
        implied = storage.hourly_flow.evaluate(Q_day.value, max(profile))
        if fit := day.misfit("peak_hour_m3_h", peak.value, implied):
            day.dispute(sheet, "peak-differs-from-profile", fit, implied=flow(implied), peak=peak)
        P, basis = tank.share_of_day(sheet, profile, pumping, Q_day), "by_mass_curve"
    if not is_scheduled and known(K):
        _draw_formulas(sheet, K.value, P.value)

    sheet.section("sections.tank")
    W = sheet.step("volume_m3", towers.volume(Q_day, P))
    if basis == "by_code":
        cubic = towers.empirical_share.step(K)
        sheet.source_method("volume_m3", cubic, towers.volume.step(Q_day, cubic))
    D = sheet.tank_diameter_m
    H = sheet.step("depth_m", towers.depth(W, D))
    if known(H) and H > DEEPEST:
        least = D.value * math.sqrt(H / DEEPEST)
        narrowest = "tank_diameter_m", least, None
        sheet.warn("tank-too-narrow", narrowest, limit=DEEPEST, least=metres(least))
    # At this diameter a whole day's demand would barely cover the floor.
    widest = (4 * Q_day.value / (math.pi * SHALLOWEST.value)) ** 0.5
    if known(D, widest) and D.value > widest:
        day.dispute(sheet, "tank-too-wide", ("tank_diameter_m", None, widest), limit=SHALLOWEST)
    if any(map(sheet.has, HEADS)) or sheet.inputs.filter_loss_m:
        _height(sheet)
    sheet.conclude(basis, size=tank.size_in_words(sheet, W, P))


def _unevenness(sheet: Worksheet, own: Sequence[float] | None) -> tuple[Quantity, ...]:
    """The day's demand, the peak flow and the peak factor. Any two give the third."""
    Q_day, Q_max = day.daily_demand(sheet, "daily_demand_m3"), sheet.peak_hour_m3_h
    if volumes := sheet.inputs.hourly_m3:
        Q_max = sheet.look_up("peak_flow_m3_h", max(volumes), towers.PeakHour)
    if known(Q_day, Q_max) or not (own or sheet.has("peak_factor")):
        K = sheet.step("peak_factor", towers.peak_factor(Q_max, Q_day))
        if known(Q_max) and not known(Q_day) and "fire_flow_l_s" not in sheet.assumed:
            # The fire reserve needs no more, so these data are not to be refused.
            Q_max = sheet.look_up("peak_flow_m3_h", Q_max.value, towers.PeakHour, "as_given")
        return Q_day, Q_max, K
    if own:
        K = day.factor_of(sheet, "peak_factor", own)
    else:
        K = sheet.look_up("peak_factor", sheet.peak_factor.value, towers.PeakFactor, "as_given")
    T = Quantity("T", HOURS, "h")
    if known(Q_max):
        return sheet.step("daily_total_m3", T * Q_max / K, towers.Daily), Q_max, K
    return Q_day, sheet.step("peak_flow_m3_h", K * Q_day / T, towers.PeakHour), K


def _estimate(sheet: Worksheet, K: Quantity, Q_day: Quantity, is_needed: bool) -> tuple[Any, str]:
    """The share by the formula that applies, and the key of the words that name it."""
    if K > 1 + NOISE:
        P = sheet.step("code_volume_pct", towers.code_share(K))
    else:  # The exponent divides by zero here, but the formula tends to zero.
        P = sheet.look_up("code_volume_pct", 0.0, towers.CodeShare)
    if FITTED_LOW - NOISE <= K <= FITTED_HIGH + NOISE:
        return sheet.step("empirical_volume_pct", towers.empirical_share(K)), "by_cubic"
    reason = sheet.text("formula_11_unfit", factor=K, low=FITTED_LOW, high=FITTED_HIGH)
    if is_needed:
        is_by_flow = sheet.has("peak_hour_m3_h", "daily_demand_m3") or not sheet.has("peak_factor")
        name, mean = ("peak_hour_m3_h", Q_day.value / HOURS) if is_by_flow else ("peak_factor", 1)
        consistent = name, FITTED_LOW * mean, FITTED_HIGH * mean
        sheet.warn("outside-fitted-range", consistent, reason=reason)
    else:
        sheet.remark("outside-fitted-range", message=reason)
    return P, "by_code"


def _height(sheet: Worksheet) -> None:
    H_req, h, Z_t, Z_c = map(sheet.given, HEADS)
    sheet.section("sections.height")
    like = "level_after_filter" if sheet.inputs.filter_loss_m else ""
    Z_1 = sheet.step("lowest_level_m", towers.lowest_level(Z_c, H_req, h), like)
    H = towers.height(H_req, h, Z_t, Z_c)
    if sheet.inputs.filter_loss_m:
        sheet.step("level_before_filter_m", Z_1 + sheet.filter_loss_m)
        H = towers.height_with_filter(H_req, h, sheet.filter_loss_m, Z_t, Z_c)
    if not sheet.can_find("tower_height_m", H):
        return
    if float(H) > TALLEST:
        least = Z_t.value + float(H) - TALLEST.value
        sheet.warn("tower-too-tall", ("tower_ground_m", least, None), limit=TALLEST)
    elif float(H) <= 0 and Z_t - Z_c > TALLEST:
        most, hill = Z_c.value + TALLEST.value, metres(Z_t.value - Z_c.value)
        sheet.warn("ground-too-high", ("tower_ground_m", None, most), hill=hill, limit=TALLEST)
    if H > 0:
        return sheet.conclude("tower_needed", height=sheet.step("tower_height_m", H))
    sheet.step("level_above_ground_m", H)
    sheet.look_up("tower_height_m", 0.0, towers.Height)
    sheet.conclude("no_tower_needed")


@cache
def _article_series() -> tuple[Series, Series]:
    fitted, profiles = numerics.evenly(FITTED_LOW, FITTED_HIGH, 40), towers.profiles()
    cubic = Series("empirical", fitted, [towers.empirical_share.evaluate(K) for K in fitted])
    shares = [towers.profile_share(profile) for profile in profiles.values()]
    return cubic, Series("profiles", list(profiles), shares, "points")


def _draw_formulas(sheet: Worksheet, K: float, P: float) -> None:
    """The article's figure 3, with formula 10 and the share that the method adopts."""
    span = numerics.evenly(min(max(K, 1.001), FITTED_LOW), max(K, FITTED_HIGH), 30)
    by_code = Series("code", span, [towers.code_share.evaluate(x) for x in span], "dashed")
    sheet.chart("formulas", *_article_series(), by_code, Series("adopted", [K], [P], "points"))


def check(sheet: Worksheet) -> None:
    """Adopt a safe volume with its fire reserve, in a tank widened if need be; test the heads."""
    W = _volume_by_profile(sheet) if sheet.kept.profile else _volume_by_formulas(sheet)
    whole = tank.add_fire_reserve(sheet, W, sheet.kept.peak)
    D, limit, H_t = sheet.tank_diameter_m, sheet.max_depth_m, sheet.tower_height_m
    H = sheet.step("whole_depth_m", towers.depth(whole, D))
    if not sheet.require("depth", H, at_most=limit, criterion="whole_depth_m"):
        least = _rounded_up(D.value * (H.value / limit.value) ** 0.5)
        D = sheet.look_up("wider_diameter_m", least.value)
    elif "fire_flow_l_s" in sheet.assumed:
        W_more = whole.value + (LARGER_FIRE.si - sheet.fire_flow_l_s.si) * sheet.inputs.fire_time_s
        if (deeper := towers.depth.evaluate(W_more, D.value)) > limit.value:
            sheet.caveat("larger_fire", flow=LARGER_FIRE, depth=metres(deeper))
    if H_t is None:
        sheet.unused.add("max_head_m")
        sheet.caveat("no_heads_given")
    else:
        # The fire reserve lies below the lowest regulating level, so it adds no head.
        layer = sheet.step("recommended_depth_m", towers.depth(W, D))
        H = sheet.step("night_head_m", sheet.tower_ground_m + H_t + layer - sheet.point_ground_m)
        more = _rounded_up(H_t.value - TALLEST.value)
        sheet.require("tower_height", H_t, at_most=TALLEST, more=more)
        excess = _rounded_up(H.value - sheet.max_head_m.value)
        sheet.require("night_head", H, at_most=sheet.max_head_m, excess=excess)
    tank.adopt(sheet, "tank_adopted", W, diameter=D)
    if not day.has_demand(sheet):
        sheet.confirm("confirm_by_readings")


def _rounded_up(length_m: float) -> Any:
    """To a tenth of a metre, so that a size that is named is enough."""
    return metres(math.ceil(round(10 * length_m, 9)) / 10) if known(length_m) else length_m


def _volume_by_profile(sheet: Worksheet) -> Quantity:
    W, typical = sheet.volume_m3, sheet.inputs.typical_profile
    # The article and appendix Г print some profiles differently; say so if the tank grows.
    other = typical and not day.has_demand(sheet) and appendices.hourly_demand().get(float(typical))
    if other and known(W):
        P = storage.mass_curve(other, sheet.kept.pumping).volume
        if (W_other := towers.volume.evaluate(sheet.kept.daily.value, P)) > W.value * (1 + 1e-6):
            sheet.caveat("appendix_differs", other=Quantity("", W_other, "m3"))
    return sheet.look_up("recommended_volume_m3", W.value)


def _volume_by_formulas(sheet: Worksheet) -> Quantity:
    K, W, P_code = sheet.found("peak_factor"), sheet.volume_m3, sheet.code_volume_pct
    if not sheet.can_find("recommended_volume_m3", K):
        return sheet.recommended_volume_m3
    cautious = towers.cautious_share(K.value) if P_code.value else 0.0
    # The cubic's terms cancel, which leaves noise.
    if known(W) and W.value >= sheet.kept.daily.value * cautious / 100 * (1 - 1e-7):
        return sheet.look_up("recommended_volume_m3", W.value, note="already_cautious")
    why = "formula_11_exceeds" if cautious > P_code.value else "formula_10_exceeds"
    P = sheet.look_up("recommended_volume_pct", cautious, note=why, low=FITTED_LOW)
    W_rec = sheet.step("recommended_volume_m3", towers.volume(sheet.kept.daily, P))
    sheet.require("regulating_volume", W, at_least=W_rec)
    return W_rec


def conditions(task: Solution) -> Iterator[Text]:
    """Tells the reader of a task which way to find the volume."""
    if typical := task.inputs["typical_profile"]:
        yield WORDS("use_mass_curves", shares=towers.profiles()[float(typical)])
    else:
        yield WORDS["use_formulas"]


def printed_values(example: Solution) -> dict[str, Any]:
    """The article's tables 1 and 2 cell by cell.

    Remainders are found from the article's own rounded supply, so that this one rounding, which is
    recorded against the supply column, does not hide the slips in single cells.
    """
    supply = [4.17] * 16 + [4.16] * 8  # 100/24, lowered at the end so that the day adds up to 100.
    shares: list[float] = []
    found: dict[str, Any] = {"hourly_supply_pct": 100 / HOURS, "shares_pct": shares}
    found["supplied_pct"] = list(accumulate(storage.during(100 / HOURS)))
    for K, profile in towers.profiles().items():
        key, curve = f"k{10 * K:.0f}", storage.remainders(supply, profile)
        shares.append(towers.mass_curve_share(max(curve), min(curve)))
        found[f"{key}_drawn_pct"] = list(accumulate(profile))
        found[f"{key}_remainder_pct"], found[f"{key}_share_pct"] = curve[1:], shares[-1]
        found[f"{key}_surplus_pct"], found[f"{key}_shortfall_pct"] = max(curve), min(curve)
    for name, formula in (("code", towers.code_share), ("cubic", towers.empirical_share)):
        estimates = found[f"{name}_shares_pct"] = [formula(K) for K in towers.profiles()]
        gaps = [abs(estimate - share) for estimate, share in zip(estimates, shares, strict=True)]
        errors = [100 * gap / share for gap, share in zip(gaps, shares, strict=True)]
        found[f"{name}_gaps_pct"], found[f"{name}_errors_pct"] = gaps, errors
        found[f"{name}_mean_error_pct"] = fmean(errors)
        found[f"{name}_rms_error_pct"] = math.sqrt(fmean(error**2 for error in errors))
    return found


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, half of them with a typical profile."""
    Q_day = random.randrange(60, 401, 5)
    typical = random.choice(list(towers.profiles())) if random.random() < 0.5 else None
    # Far enough inside formula 11's range for the rounded peak flow to stay in it.
    K = min(max(typical or random.uniform(1.7, 3.0), 1.725), 2.975)
    W = Q_day * towers.empirical_share.evaluate(K) / 100
    diameters = [D for D in (2.5, 3, 3.5, 4, 4.5, 5, 6) if 2 <= towers.depth.evaluate(W, D) <= 6]
    Z_t = round(random.uniform(60, 220), 1)
    return {
        "daily_demand_m3": Q_day,
        "peak_hour_m3_h": round(K * Q_day / HOURS, 1),
        "tank_diameter_m": random.choice(diameters),
        "required_head_m": random.choice((10, 14, 18)),
        "head_loss_m": round(random.uniform(3, 9), 1),
        "filter_loss_m": random.choice((0, 0, 1.5, 2, 2.5)),
        "tower_ground_m": Z_t,
        "point_ground_m": round(Z_t - random.uniform(0.5, 5), 1),
    } | ({"typical_profile": f"{typical:.1f}"} if typical else {})


def _remainder(task: Solution, time: float) -> float:
    """With a steady supply. A task that has no profile practises on the one for a factor of 2."""
    typical = towers.profiles()[float(task.inputs["typical_profile"] or 2)]
    curve = storage.mass_curve(task.inputs["hourly_pct"] or typical, storage.Pumping())
    return dict(zip(curve.edges, curve.remainders, strict=True))[time]


_CURVE = Exercise("curve", "time_h", "remainder_pct", "volume_m3", lambda _: range(24), _remainder)
_ESTIMATES = ("peak_factor", "empirical_volume_pct", "code_volume_pct")
PROBLEM = Problem(
    name="water-tower",
    words=WORDS,
    cases=CASES,
    source=TOWER_ARTICLE,
    order=11,
    inputs=INPUTS,
    method=method,
    results=(*_ESTIMATES, "volume_m3", "depth_m", "tower_height_m"),
    draw=draw,
    published_variants=False,
    printed_values=printed_values,
    check=check,
    check_results=("recommended_volume_m3", *tank.RESULTS, "whole_depth_m"),
    conditions=conditions,
    exercises=(_CURVE, Exercise("depth", "tank_diameter_m", "depth_m")),
    what_if=("tank_diameter_m", "head_loss_m", "tower_ground_m"),
)
