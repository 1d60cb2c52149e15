"""Novytska's article: a node's demand at a given head, by night and in one regime of the day."""

import math
from random import Random
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.hydraulics import pressure
from vodocalc.hydraulics.numerics import evenly
from vodocalc.solving import Exercise, Input, Problem, Solution, Worksheet, problem_file
from vodocalc.working import BROKEN, Quantity, Series, absent_among, known, step
from vodocalc.working.formula import variable_of
from vodocalc.working.sources import PRESSURE_ARTICLE

WORDS, CASES = problem_file.read(__file__)
H0 = Quantity("H_0", pressure.LOW_CROSSING_M, "m")
# This book's caution, not the article's limit: the crossings it measured end at 1.35.
FARTHEST_HEAD_RATIO = 2
# A least crossing of more than this power of ten times the required head is no crossing.
FARTHEST_CROSSING_POWER = 12
# The regression coefficients below and above the required head.
Regime = tuple[Quantity, Quantity]


def _measured(name: str, variable: Any, high: float) -> Input:
    symbol, _unit, label = variable_of(variable)
    label = WORDS("measured", coefficient=label)
    return Input(name, 0.01, high, optional=True, symbol=symbol, label=label)


INPUTS = (
    Input("nominal_flow_l_s", 1e-6, 1e6, usual=(0.001, 20_000), like=pressure.NightFlow),
    Input("head_m", 0, 2000, usual=(0, 200), like=pressure.Head),
    Input("required_head_m", 0.01, 2000, usual=(5, 150), like=pressure.RequiredHead),
    Input("loss_share", 0, 1),
    Input("consumer_share", 0, 1, like=pressure.ConsumerShare),
    Input("flow_ratio", 0.001, 1, usual=(0.05, 1), like=pressure.FlowRatio),
    Input(
        "crossing_head_m", 0.01, 10_000, usual=(5, 300), like=pressure.CrossingHead, optional=True
    ),
    _measured("night_low_coefficient", pressure.NightLow, 10),
    _measured("night_high_coefficient", pressure.NightHigh, 50),
    Input("fixed_exponent", 0, 10, usual=(0.3, 3), optional=True),
    Input("night_duration_h", 0.01, 24, default=6),
    Input("max_free_head_m", 0.01, 2000, default=60, for_check=True),
)


def method(sheet: Worksheet) -> None:
    """Find the night's curve of demand against head, and the day's curve from it."""
    fixed, has_day = sheet.has("fixed_exponent"), sheet.has("flow_ratio")
    excess, chi, (k_low, k_high) = _night_by_exponent(sheet) if fixed else _night(sheet)
    if sheet.found("night_saving_m3") is None:
        sheet.unused.add("night_duration_h")
    if not has_day:  # No day section will be left to hold the chart.
        _draw_curves(sheet, (k_low, k_high), (BROKEN, BROKEN))

    sheet.section("sections.day_low")
    day_low = _day_low(sheet, k_low)

    sheet.section("sections.day_high")
    if not (fixed or (known(excess) and excess)):
        chi = pressure.high_exponent.step(k_high)
        if has_day:
            chi = sheet.step("night_high_exponent", chi, pressure.NightExponent)
    day_high = _day_high(sheet, k_high, chi)

    sheet.section("sections.day")
    night = BROKEN if fixed else _on_branch(excess, k_low, k_high)
    sheet.kept.coefficients = {"night": night, "day": _on_branch(excess, day_low, day_high)}
    _day_demand(sheet, sheet.kept.coefficients["day"], excess)
    if has_day:
        _draw_curves(sheet, (k_low, k_high), (day_low, day_high))


def _night(sheet: Worksheet) -> tuple[bool, Quantity, Regime]:
    """Whether the head is in excess, the exponent at this head, and the night's coefficients."""
    shares = sheet.loss_share, sheet.consumer_share
    sheet.section("sections.coefficients")
    k_low = _coefficient(sheet, "low", pressure.low_coefficient(*shares), pressure.NightLow)
    k_high = _coefficient(sheet, "high", pressure.high_coefficient(*shares), pressure.NightHigh)
    _warn_outside(sheet, "night-low-out-of-range", k_low, pressure.LOW_COEFFICIENTS)
    _warn_outside(sheet, "night-high-out-of-range", k_high, pressure.HIGH_COEFFICIENTS)

    sheet.section("sections.night")
    excess = _is_excess(sheet)
    line = _on_branch(excess, pressure.low_exponent(k_low), pressure.high_exponent(k_high))
    chi = sheet.step("exponent", line)
    q, H_r = _demand(sheet, "flow_l_s", sheet.nominal_flow_l_s, chi), sheet.required_head_m
    if known(q, H_r) and sheet.head_m > (farthest := FARTHEST_HEAD_RATIO * H_r.value):
        sheet.warn("head-far-above-required", ("head_m", None, farthest))
    sheet.conclude("night_demand_is" if sheet.head_m != H_r else "at_required.night")
    if known(q, excess) and excess:
        line = pressure.saved_volume(q, sheet.nominal_flow_l_s, sheet.night_duration_h)
        sheet.step("night_saving_m3", line)
    return excess, chi, (k_low, k_high)


def _night_by_exponent(sheet: Worksheet) -> tuple[bool, Quantity, Regime]:
    """The same from one exponent, with the coefficients that would give it."""
    sheet.section("sections.fixed")
    sheet.say("one_exponent")
    if any(sheet.has(name) for name in sheet.stated if name.endswith(("_share", "_coefficient"))):
        sheet.remark("exponent-given")
    excess = _is_excess(sheet)
    chi = sheet.look_up("exponent", sheet.inputs.fixed_exponent, "given_exponent")
    q = _demand(sheet, "flow_l_s", sheet.nominal_flow_l_s, chi, "flow_by_exponent")
    sheet.step("flow_share_pct", q / sheet.nominal_flow_l_s)
    sheet.conclude("flow_becomes")

    k_low, k_high = pressure.low_coefficient_for.step(chi), pressure.high_coefficient_for.step(chi)
    if not sheet.has("flow_ratio"):
        return excess, chi, (k_low, k_high)
    sheet.section("sections.coefficients")
    sheet.say("exponent_is_nights")
    low = sheet.step("equivalent_low_coefficient", k_low, pressure.NightLow)
    return excess, chi, (low, sheet.step("equivalent_high_coefficient", k_high, pressure.NightHigh))


def _coefficient(sheet: Worksheet, side: str, line: float, variable: Any) -> Quantity:
    """The measured coefficient if there is one; the estimate is shown either way."""
    name, measured = f"estimated_{side}_coefficient", f"night_{side}_coefficient"
    if not sheet.has(measured):
        return sheet.step(name, line, variable)
    if known(sheet.step(name, line)):
        sheet.say("measured_instead", value=sheet.given(measured))
    return sheet.given(measured)


def _warn_outside(sheet: Worksheet, code: str, k: Quantity, span: tuple[float, float]) -> None:
    """Warn of a coefficient that no shares of losses could give."""
    if known(k) and not span[0] - NOISE <= k.value <= span[1] + NOISE:
        sheet.warn(code, message="out_of_range", value=k, low=span[0], high=span[1])


def _is_excess(sheet: Worksheet) -> Any:
    H, H_r = sheet.head_m, sheet.required_head_m
    if not sheet.can_find("excess_head", H, H_r):
        return absent_among((H, H_r))
    return sheet.decide("excess_head", H_r < H)


def _on_branch(excess: Any, low: Any, high: Any) -> Any:
    """The value for this side of the required head. If that is unknown, either may be needed."""
    if known(excess):
        return high if excess else low
    return absent_among([excess, *(each for each in (low, high) if each is not BROKEN)])


def _demand(sheet: Worksheet, name: str, q_r: Quantity, chi: Quantity, like: str = "") -> Quantity:
    """The demand at the node's head. At no head and at the required one it needs no exponent."""
    H, H_r = sheet.head_m, sheet.required_head_m
    if not known(chi) and known(H):
        if H.value == 0 and known(q_r):
            return sheet.look_up(name, 0.0, like, note="no_head_no_flow")
        if known(H_r) and H_r == H:
            return sheet.look_up(name, q_r.value, like, note="any_exponent_will_do")
    return sheet.step(name, pressure.demand(q_r, H, H_r, chi), like)


def _day_low(sheet: Worksheet, k_night: Quantity) -> Any:
    """The day's coefficient below the required head, where the curves are taken to meet at H0."""
    H_r, ratio = sheet.required_head_m, sheet.flow_ratio
    if known(H_r) and H_r <= H0.value + 1e-6:
        if known(ratio):
            sheet.remark("no-low-crossing", crossing=H0)
        return BROKEN
    sheet.say("low_crossing_assumed", crossing=H0)
    line = pressure.regime_low_coefficient(k_night, ratio, H0, H_r)
    k = sheet.step("regime_low_coefficient", line)
    line = pressure.simplified_low_coefficient(k_night, ratio, H_r)
    sheet.step("simplified_low_coefficient", line)
    _warn_outside(sheet, "regime-low-out-of-range", k, pressure.LOW_COEFFICIENTS)
    return k


def _day_high(sheet: Worksheet, k_night: Quantity, chi: Quantity) -> Any:
    """The day's coefficient above the required head, from where the curves cross there."""
    H_r, ratio, H_x = sheet.required_head_m, sheet.flow_ratio, sheet.crossing_head_m
    if known(chi, ratio) and -math.log10(ratio.value) >= FARTHEST_CROSSING_POWER * chi.value:
        if known(H_x, H_r) and ratio < 1:
            consistent = "flow_ratio", min(H_r.value / H_x.value, 1) ** chi.value, 1
            sheet.refuse("crossing-too-low", consistent, message="no_such_crossing", exponent=chi)
        else:
            sheet.remark("flat-night-curve", exponent=chi)
        return BROKEN
    h_min = sheet.step("min_head_ratio", pressure.min_head_ratio(ratio, chi))
    if known(h_min) and ratio < 1:
        printed = step(h_min.symbol, pressure.printed_min_head_ratio(ratio, chi))
        sheet.source_method("min_head_ratio", printed)
    H_min = sheet.step("min_crossing_head_m", h_min * H_r, pressure.MinCrossingHead)
    if not known(H_x):
        sheet.remark("no-crossing")
    elif known(H_min):
        # From the coefficient itself, so that a substituted step cannot hide a negative radicand.
        exponent = pressure.high_exponent(k_night.value)
        bound = pressure.min_crossing_head(H_r.value, ratio.value, exponent)
        if H_x <= bound * (1 + NOISE):
            least = Quantity("", bound, "m")
            H_x = sheet.refuse("crossing-too-low", ("crossing_head_m", bound, None), least=least)
    line = pressure.regime_high_coefficient(k_night, ratio, H_x, H_r)
    k = sheet.step("regime_high_coefficient", line)
    _warn_outside(sheet, "regime-high-out-of-range", k, pressure.HIGH_COEFFICIENTS)
    return k


def _day_demand(sheet: Worksheet, k: Quantity, excess: bool) -> None:
    H, H_r, ratio = sheet.head_m, sheet.required_head_m, sheet.flow_ratio
    line = pressure.regime_nominal_flow(sheet.nominal_flow_l_s, ratio)
    q_r = sheet.step("regime_nominal_flow_l_s", line)
    if known(k) and not excess and 0 < H < H0 and ratio < 1:
        sheet.remark("below-low-crossing", crossing=H0)
    law = pressure.high_exponent if known(excess) and excess else pressure.low_exponent
    chi = sheet.step("regime_exponent", law(k))
    q = _demand(sheet, "regime_flow_l_s", q_r, chi)
    found = "day_demand_is" if H_r != H else "at_required.day"
    sheet.conclude(found if known(q) or not known(q_r, H) else "no_day_demand")
    if known(q, chi) and 0 < H < H_r:
        sheet.caveat("rests_on_low_crossing", crossing=H0)
    elif known(q, chi) and H_r < H and q.value < sheet.flow_l_s.value * (1 - NOISE):
        sheet.caveat("less_than_by_night")


def _draw_curves(sheet: Worksheet, night: Regime, day: Regime) -> None:
    """Only the branches whose coefficient is known are drawn."""
    if not (sheet.has("nominal_flow_l_s", "required_head_m") and any(map(known, night))):
        return
    data = sheet.inputs
    q_r, H_r = data.nominal_flow_l_s, data.required_head_m
    H = data.get("head_m", H_r)
    below = evenly(min(H, H0.value, H_r / 2), H_r, 25)
    above = evenly(H_r, 1.08 * max(H, data.crossing_head_m if known(day[1]) else H_r), 15)

    def curve(label: str, flow: float, low: Quantity, high: Quantity) -> Series:
        heads = (below if known(low) else []) + (above if known(high) else [])
        law = pressure.Curve(flow, H_r, *(k.value if known(k) else 0 for k in (low, high)))
        return Series(label, heads, [law.flow(x) for x in heads])

    fixed = sheet.has("fixed_exponent") and not sheet.has("flow_ratio")
    series = [curve("fixed" if fixed else "night", q_r, *night)]
    if any(map(known, day)):
        series.append(curve("day", q_r / data.flow_ratio, *day))
    top = max(max(each.y) for each in series)
    series.append(Series("reference" if fixed else "required", [H_r] * 2, [0, top], "guide"))
    demands = sheet.found("flow_l_s"), sheet.found("regime_flow_l_s")
    if flows := [q.value for q in demands if q is not None and known(q)]:
        series.append(Series("found", [H] * len(flows), flows, "points"))
    sheet.chart("demand_curves", *series)


def check(sheet: Worksheet) -> None:
    """Test the head and the formulas' ranges, and adopt the required head."""
    H, H_r, H_max = sheet.head_m, sheet.required_head_m, sheet.max_free_head_m
    # With a fixed exponent, the other head may be only the one before a change of pressure.
    fixed = sheet.has("fixed_exponent")
    if fixed or (sheet.require("enough_head", H, at_least=H_r) and H_r <= H_max):
        sheet.require("greatest_head", H, at_most=H_max)
    else:
        sheet.require("greatest_head", H_r, None, H_max, "required_within_limit", "needs_own_zone")
    if not fixed and H_r < H:
        sheet.require("head_ratio", sheet.step("relative_head", H / H_r), None, FARTHEST_HEAD_RATIO)
    low, high = pressure.HIGH_COEFFICIENTS if H_r < H else pressure.LOW_COEFFICIENTS
    for regime, k in sheet.kept.coefficients.items():
        # At no head, and at the required one, every exponent gives the same demand.
        if known(k) and H.value not in (0, H_r.value):
            sheet.require(f"{regime}_coefficient", k, low, high, "within_range", symbol=k.symbol)
    if not known(sheet.flow_l_s):
        return
    if fixed:
        sheet.approve("adopt_the_flow")
        return sheet.confirm("saving_or_shortage" if H_r > H else "confirm_the_exponent")
    decision = "lower" if H_r < H else "raise" if H_r > H else "keep"
    sheet.conclude(f"adopt.{decision}")
    if decision != "keep" and H_r <= H_max:
        sheet.confirm(f"other_nodes.{decision}")


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, with a crossing that a network could have."""
    while True:
        # 10 m for the ground floor and 4 m for each further one, five to nine floors.
        H_r = random.randrange(26, 43, 4)
        losses = round(random.uniform(0.6, 0.95), 2)
        consumers = round(random.uniform(0.4, 0.8), 2)
        ratio = round(random.uniform(0.45, 0.8), 2)
        night = pressure.high_exponent(pressure.high_coefficient(losses, consumers))
        # A day exponent much under half the night's makes formula 11 cancel its digits.
        H_x = pressure.crossing_head(H_r, ratio, night * random.uniform(0.42, 0.6), night)
        if H_x <= min(60, 1.8 * H_r):
            break
    H = H_r * (random.uniform(1.2, 1.4) if random.random() < 0.6 else random.uniform(0.55, 0.88))
    return {
        "nominal_flow_l_s": round(random.uniform(2, 25), 1),
        "head_m": round(2 * H) / 2,
        "required_head_m": H_r,
        "loss_share": losses,
        "consumer_share": consumers,
        "flow_ratio": ratio,
        "crossing_head_m": round(2 * H_x) / 2,
    }


def printed_values(example: Solution) -> dict[str, Any]:
    """The ranges, the two tables and the three day regimes that the article prints."""
    data, H_r = example.inputs, example.inputs["required_head_m"]
    low = [pressure.low_coefficient(1, share) for share in (0, 1)]
    high = [pressure.high_coefficient(share, 1) for share in (0, 0.2, 0.4, 0.6, 1)]
    exponents = [*map(pressure.low_exponent, low), *map(pressure.high_exponent, high)]
    k_low, k_high = data["night_low_coefficient"], data["night_high_coefficient"]
    found = {
        "low_coefficient_from": low[0],
        "low_coefficient_to": low[-1],
        "high_coefficient_from": high[0],
        "high_coefficient_to": high[-1],
        "exponent_from": min(exponents),
        "exponent_to": max(exponents),
        "regime_high_coefficients_to": high[1:],
        "night_loss_share": (k_high - high[0]) / (high[-1] - high[0]),
        "simplified_at_08": pressure.simplified_low_coefficient(k_low, 0.8, H_r),
    }
    for number, consumer_share in ((1, 1.0), (2, 0.4)):
        for tenths in range(6, 11):
            chi = pressure.high_exponent(pressure.high_coefficient(tenths / 10, consumer_share))
            column = [pressure.min_head_ratio(row / 10, chi) for row in range(1, 10)]
            found[f"table_{number}_alpha_{tenths}"] = column  # By formulas 5, 3 and 13.
    for name, ratio, H_x in (("peak", 0.5, 46.0), ("mean", 0.58, 43.0), ("least", 0.74, 40.5)):
        results = PROBLEM.solve({**data, "flow_ratio": ratio, "crossing_head_m": H_x}).results
        found |= {f"{name}_{key}": value for key, value in results.items()}
        found[f"{name}_head_ratio"] = pressure.head_ratio(H_x, H_r)
    return found


PROBLEM = Problem(
    name="pressure-demand",
    words=WORDS,
    cases=CASES,
    source=PRESSURE_ARTICLE,
    order=13,
    inputs=INPUTS,
    method=method,
    results=(
        "excess_head",
        "exponent",
        "flow_l_s",
        "regime_low_coefficient",
        "simplified_low_coefficient",
        "min_head_ratio",
        "min_crossing_head_m",
        "regime_high_coefficient",
        "regime_flow_l_s",
    ),
    draw=draw,
    published_variants=False,
    printed_values=printed_values,
    check=check,
    plausibility_exempt=("min_crossing_head_m", "max_free_head_m"),
    conditions=lambda task: [WORDS("curves_cross_at", head=H0.value)],
    exercises=(Exercise("night", "head_m", "flow_l_s", points=lambda _: (15, 25, 45, 55)),),
    what_if=("head_m", "nominal_flow_l_s"),
)
