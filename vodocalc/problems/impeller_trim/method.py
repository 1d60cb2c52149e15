"""The trim, from the rated point as in the manual, or from a catalogue curve and a duty point."""

import math
from itertools import pairwise
from typing import cast

from vodocalc.digits import NOISE
from vodocalc.hydraulics import numerics, pumps, trimming
from vodocalc.hydraulics import trimming_parabola as parabola
from vodocalc.hydraulics.trimming import WATER
from vodocalc.language import Text
from vodocalc.problems.common import piping
from vodocalc.solving.worksheet import Key, Worksheet
from vodocalc.working import InputError, Quantity, Series, Step, sqrt
from vodocalc.working.absent import BROKEN, Absent, absent_among, known

CURVE = ("curve_flows_m3_h", "curve_heads_m")
# Flows that differ by less than this share of the largest are one point given twice.
CLOSEST_SHARE = 1e-6
# A rated head that is further than this share from the curve belongs to another curve.
RATED_TOLERANCE = 0.1
# Real impellers give about half of the ideal head.
LEAST_HEAD_SHARE = 0.1
# Two values that should be alike but differ this many times suggest a slip of units.
SLIP_FACTOR = 10
SLOWEST_ROW, *_, FASTEST_ROW = trimming.limits()
# The trim that table 6.2 allows every pump in it, and the most that it allows any.
ALWAYS = Quantity("", FASTEST_ROW.high_trim_pct, "pct")
AT_MOST = Quantity("", SLOWEST_ROW.low_trim_pct, "pct")


def method(sheet: Worksheet) -> None:
    """Go by the curve if one is given, or if a whole duty point is and no rated point."""
    is_rated = sheet.has("rated_flow_m3_h") or sheet.has("rated_head_m")
    has_duty = sheet.has("required_flow_m3_h", "required_head_m")
    sheet.kept.by_curve = any(map(sheet.has, CURVE)) or (has_duty and not is_rated)
    return _trim_by_curve(sheet) if sheet.kept.by_curve else _trim_rated_point(sheet)


def _trim_rated_point(sheet: Worksheet) -> None:
    """The manual's task: move the rated point to a lower head, or else to a lower flow."""
    D, Q, H, n = sheet.impeller_mm, sheet.rated_flow_m3_h, sheet.rated_head_m, sheet.speed_rpm
    eta, H1 = sheet.efficiency_pct, sheet.required_head_m
    _review_impeller(sheet, H)
    if known(H, H1) and SLIP_FACTOR * H1.value <= H.value:
        sheet.warn("implausible-required-head")

    sheet.section("sections.diameter")
    by_flow = not known(H1) and sheet.has("rated_flow_m3_h", "required_flow_m3_h")
    k = None  # The manual's formulas need no ratio, but they do need the diameter and both heads.
    lower_head = "required_head_m", None, H.value
    if by_flow:
        sheet.say("trim_by_flow")
        k = sheet.step("diameter_ratio", sheet.required_flow_m3_h / Q, parabola.Ratio)
        if sheet.required_flow_m3_h > Q:
            consistent = "required_flow_m3_h", None, Q.value
            k = sheet.refuse("flow-above-rated", consistent, "diameter_ratio")
        H1 = sheet.step("trimmed_head_m", H * k**2)
    elif known(D):
        D1 = sheet.step("trimmed_mm", trimming.trimmed_diameter(D, H1, H))
        if known(D1) and H1 > H:
            D1 = sheet.refuse("head-above-rated", lower_head, "trimmed_mm")
        trim = sheet.step("trim_pct", trimming.trim(D, D1))
    else:
        k = sheet.step("diameter_ratio", sqrt(H1 / H), parabola.Ratio)
        if known(k) and H1 > H:
            k = sheet.refuse("head-above-rated", lower_head, "diameter_ratio")
    if k is not None:
        D1 = sheet.step("trimmed_mm", k * D, trimming.Trimmed)
        trim = sheet.step("trim_pct", 1 - k, trimming.Trim)
    sheet.kept.by_flow, sheet.kept.head = by_flow, H1

    sheet.section("sections.specific_speed")
    limit = _allowed_trim(sheet, Q, H)
    D_min = sheet.step("min_impeller_mm", trimming.smallest_diameter(D, limit))
    line = trimming.lowest_head(H, D_min, D) if known(D) else H * (1 - limit) ** 2
    sheet.step("min_head_m", line, trimming.LowestHead)
    allowed = _is_allowed(sheet, trim, limit)

    sheet.section("sections.efficiency")
    if allowed is False:
        sheet.say("only_notional")
    if k is None:
        eta1 = sheet.step("trimmed_efficiency_pct", trimming.trimmed_efficiency(eta, D, D1))
    else:
        eta1 = sheet.step("trimmed_efficiency_pct", parabola.efficiency_at_ratio(eta, k))
    by_example = trimming.manual_example_efficiency.step(eta, D1, D)
    by_formula = trimming.manual_efficiency.step(eta, D1, D)
    sheet.source_method("trimmed_efficiency_pct", by_example, by_formula)
    if known(eta1) and eta1 <= 0:
        k_min = 1 - (limit if known(limit) else AT_MOST).si
        name, high = ("required_flow_m3_h", Q) if by_flow else ("required_head_m", H)
        low = Quantity("", (k_min if by_flow else k_min**2) * high.value, high.unit)
        span, breaks = (name, low.value, high.value), "trimmed_efficiency_pct"
        eta1 = sheet.refuse("no-efficiency-left", span, breaks, low=low, high=high)

    sheet.section("sections.flow_and_power")
    line = trimming.trimmed_flow(Q, D1, D) if k is None else k * Q
    Q1 = sheet.step("trimmed_flow_m3_h", line, trimming.TrimmedFlow)
    N = sheet.step("rated_power_kw", trimming.shaft_power(WATER, Q, H, eta), trimming.RatedPower)
    N1 = sheet.step("trimmed_power_kw", trimming.shaft_power(WATER, Q1, H1, eta1))
    sheet.step("power_drop_kw", N - N1)
    if known(motor := sheet.power_kw, N):
        if not 1 / SLIP_FACTOR < motor.value / N.value < SLIP_FACTOR:
            sheet.warn("implausible-motor")
        elif motor < N and known(N1):  # Only a remark, since no result depends on the motor.
            message = "motor_covers_trimmed" if motor >= N1 else "motor_covers_neither"
            sheet.remark("motor-too-small", message=message)

    if not sheet.is_impossible:
        sheet.section("sections.other_ways")
        sheet.say("ways_compared")
        sheet.step("reduced_speed_rpm", trimming.speed_for_head(n, H1, H) if k is None else k * n)
        _conclude_trim(sheet, D1, trim, limit)
    if known(Q, H1, D1):
        sheet.say("curve_assumed")
        flows, scale = numerics.evenly(0, 1.3 * Q.value, 21), D1.value / D.value
        heads = [trimming.curve_head.evaluate(H.value, 1, x, Q.value) for x in flows]
        _draw(sheet, pumps.Curve(flows, heads), Q1.value, H1.value, scale, D_min.value / D.value)


def _trim_by_curve(sheet: Worksheet) -> None:
    """Bring the similar point of the catalogue curve down its parabola to the duty point."""
    Q1, H1 = sheet.required_flow_m3_h, sheet.required_head_m
    D, n, eta = sheet.impeller_mm, sheet.speed_rpm, sheet.efficiency_pct
    sheet.kept.head = H1
    curve = _read_curve(sheet)

    sheet.section("sections.parabola")
    sheet.say("parabola_explained")
    K = sheet.step("parabola_s2_m5", parabola.coefficient(H1, Q1))
    Q = _similar_flow(sheet, curve, K)
    H = sheet.step("similar_head_m", H1 * (Q / Q1) ** 2, parabola.SimilarHead)
    if known(curve, K) and not known(Q):
        _draw(sheet, curve, Q1.value, H1.value, BROKEN, BROKEN)

    sheet.section("sections.diameter")
    k = sheet.step("diameter_ratio", Q1 / Q, parabola.Ratio)
    D1 = sheet.step("trimmed_mm", k * D, trimming.Trimmed)
    trim = sheet.step("trim_pct", 1 - k, trimming.Trim)
    sheet.step("reduced_speed_rpm", k * n)
    if known(k):
        columns = dict.fromkeys(("flow_m3_h", "head_m", "trimmed_flow_m3_h", "trimmed_head_m"))
        rows = zip(*curve, *curve.scaled(k.value, k.value**2), strict=True)
        sheet.table("trimmed_curve", columns, rows, compact=True)

    sheet.section("sections.limit")
    limit = BROKEN  # With no speed the pump has no limit of its own.
    if known(n):
        limit = _allowed_trim(sheet, *_best_point(sheet, curve, Q, H))
        sheet.step("min_impeller_mm", trimming.smallest_diameter(D, limit))
        allowed = _is_allowed(sheet, trim, limit)
    else:
        allowed = _is_allowed(sheet, trim, *_limit_for_any_pump(sheet, trim))
    if known(k):
        _draw(sheet, curve, Q1.value, H1.value, k.value, 1 - limit.si)
    _conclude_trim(sheet, D1, trim, limit)

    if known(eta) and allowed is not False:
        sheet.section("sections.efficiency_and_power")
        sheet.say("efficiency_at_similar_point")
        eta1 = sheet.step("trimmed_efficiency_pct", parabola.efficiency_at_ratio(eta, k))
        sheet.step("trimmed_power_kw", trimming.shaft_power(WATER, Q1, H1, eta1))


def _read_curve(sheet: Worksheet) -> pumps.Curve:
    """The catalogue's points in order of flow, which stays in m³/h."""
    if lacking := [name for name in CURVE if not sheet.has(name)]:
        return cast(pumps.Curve, Absent(lacking))
    flows, heads = sheet.inputs.curve_flows_m3_h, sheet.inputs.curve_heads_m
    if len(flows) != len(heads) or len(flows) < 2:
        cause = sheet.text("too_few_points", flows=len(flows), heads=len(heads))
        raise InputError(", ".join(CURVE), cause)
    points = sorted(zip(flows, heads, strict=True))
    for (Qa, Ha), (Qb, Hb) in pairwise(points):
        if Qb - Qa <= CLOSEST_SHARE * max(flows):
            raise InputError("curve_flows_m3_h", sheet.text("flow_repeated", flow=Qa))
        if Hb * Qa >= Ha * Qb:  # Short of this, every parabola crosses the curve only once.
            cause = sheet.text("head_rises_too_fast", first=Ha, second=Hb, low=Qa, high=Qb)
            raise InputError("curve_heads_m", cause)
    curve = pumps.Curve(*zip(*points, strict=True)).filled_in()
    _review_impeller(sheet, Quantity("", max(curve.heads), "m"))
    piping.say_if_filled_in(sheet, curve)
    if curve.heads[-1] > curve.heads[0]:
        sheet.warn("rising-curve")
    Q, H = sheet.rated_flow_m3_h.value, sheet.rated_head_m.value
    if known(Q, H) and abs(curve.head(Q) - H) > RATED_TOLERANCE * H:
        sheet.warn("rated-point-off-curve")
    return curve


def _similar_flow(sheet: Worksheet, curve: pumps.Curve, K: Quantity) -> Quantity:
    """Where the parabola meets the curve, if the curve is above the duty and reaches that far."""
    if not known(curve, K):
        return sheet.step("similar_flow_m3_h", absent_among((curve, K)))
    Q1, H1 = sheet.inputs.required_flow_m3_h, sheet.inputs.required_head_m
    available, last = Quantity("", curve.head(Q1), "m"), Quantity("", curve.flows[-1], "m3_h")
    is_on_curve = math.isclose(H1, available.value)
    # Past its points a real curve bends down from the straight line, so it too is below the duty.
    if available.value < H1 and not is_on_curve:
        if available.value > 0:
            consistent = "required_head_m", None, available.value
            return sheet.refuse("duty-above-curve", consistent, available=available)
        consistent = "required_flow_m3_h", None, last.value
        return sheet.refuse("duty-above-curve", consistent, message="duty_beyond_curve", last=last)

    # The segment through which the parabola passes, or else the nearest.
    under = (flow for flow, head in zip(*curve, strict=True) if head <= H1 * (flow / Q1) ** 2)
    segment = numerics.around(*curve, next(under, last.value))
    Qa, Qb = (Quantity("", Q, "m3_h") for Q in segment[:2])
    Ha, Hb = (Quantity("", H, "m") for H in segment[2:])
    fall = parabola.slope(Qa.si, Qb.si, Ha.si, Hb.si)
    root = parabola.similar_flow(parabola.intercept(Ha.si, fall, Qa.si), fall, K.si)
    crossing, first = Quantity("", root, "m3_s").to("m3_h"), curve.flows[0]
    # A little past its points the curve is continued, with a warning; far past them it is not.
    if not _is_between(crossing, *curve.reach()):
        sheet.warn("crossing-beyond-curve", message="crossing_far_beyond", first=first, last=last)
        return sheet.step("similar_flow_m3_h", BROKEN)
    if not _is_between(crossing, first, last.value):
        sheet.warn("crossing-beyond-curve", first=first, last=last)
    sheet.kept.head_fall = Quantity("", Ha.value - Hb.value, "m")
    if is_on_curve:
        return sheet.look_up("similar_flow_m3_h", Q1, parabola.SimilarFlow)
    sheet.say("straight_segment", Qa=Qa, Ha=Ha, Qb=Qb, Hb=Hb)
    b = sheet.step("slope_s_m2", parabola.slope(Qa, Qb, Ha, Hb))
    H0 = sheet.step("intercept_m", parabola.intercept(Ha, b, Qa))
    return sheet.step("similar_flow_m3_h", parabola.similar_flow(H0, b, K), parabola.SimilarFlow)


def _is_between(flow: float, low: float, high: float) -> bool:
    return low * (1 - NOISE) <= flow <= high * (1 + NOISE)


def _best_point(sheet: Worksheet, curve: pumps.Curve, *similar: Quantity) -> tuple[Quantity, ...]:
    """The flow and head for the specific speed: the rated ones, or else the `similar` point's."""
    Q, H = sheet.rated_flow_m3_h, sheet.rated_head_m
    if known(Q, H):
        return Q, H
    if known(Q, curve) and curve.flows[0] <= Q.value < curve.flows[-1]:
        reading = parabola.head_on_curve(Q, *numerics.around(*curve, Q.value))
        return Q, sheet.step("best_head_m", reading, trimming.Head)
    sheet.say("best_point_assumed")
    sheet.caveat("confirm_best_point")
    return similar


def _review_impeller(sheet: Worksheet, head: Quantity) -> None:
    """Warn of a head that does not suit an impeller of this size and speed."""
    if not known(D := sheet.impeller_mm, n := sheet.speed_rpm, head):
        return
    ceiling = Quantity("", trimming.euler_head(D, n), "m")
    if head > ceiling:
        sheet.warn("head-beyond-impeller", ceiling=ceiling)
    elif head < LEAST_HEAD_SHARE * ceiling:
        sheet.warn("head-below-impeller", usual=Quantity("", ceiling / 2, "m"), head=head)


def _allowed_trim(sheet: Worksheet, Q: Quantity, H: Quantity) -> Quantity:
    """The specific speed, and the limit that table 6.2 sets for it."""
    n, by_manual = sheet.speed_rpm, not sheet.kept.by_curve
    if known(n, Q, H):
        sheet.say("flow_in_si", flow=Q, converted=Quantity("", Q.si, "m3_s"))
    n_s = sheet.step("specific_speed", trimming.specific_speed(n, Q, H))
    if not sheet.can_find("allowed_trim_pct", n_s):
        return n_s
    if by_manual:
        sheet.source_method("specific_speed", trimming.manual_specific_speed.step(n, Q, H))
    if sheet.inputs.double_suction:
        sheet.step("half_flow_specific_speed", trimming.half_flow_specific_speed(n_s))
        sheet.say("full_flow_kept")
    if by_manual:
        sheet.section("sections.limit")
    limit = sheet.step("allowed_trim_pct", trimming.allowed_trim(n_s), trimming.Limit)
    if (row := trimming.limit_row(n_s)) is None:
        sheet.warn("beyond-trim-table", low=SLOWEST_ROW.low, high=FASTEST_ROW.high)
    elif by_manual:
        sheet.source_method("allowed_trim_pct", Step(limit.symbol, row.low_trim_pct, "pct"))
    return limit


def _is_within(trim: Quantity, limit: Quantity) -> bool:
    return trim.value <= limit.value + NOISE


def _is_allowed(sheet: Worksheet, trim: Quantity, limit: Quantity, reason: Key = "") -> bool | None:
    """Write the verdict. `None` if the data cannot tell."""
    sheet.kept.limit = limit
    if not sheet.can_find("allowed", trim, limit):
        return None
    within = _is_within(trim, limit)
    reason = reason or ("within_limit" if within else "beyond_limit")
    return sheet.decide("allowed", within, reason=reason, limit=limit)


def _limit_for_any_pump(sheet: Worksheet, trim: Quantity) -> tuple[Quantity, Text]:
    """Table 6.2 with no specific speed: a limit that settles the trim, if one does, and why."""
    if not (known(trim) and _is_within(trim, AT_MOST)):
        return AT_MOST, sheet.text("for_no_pump", limit=AT_MOST)
    if _is_within(trim, ALWAYS):
        return ALWAYS, sheet.text("for_every_pump", limit=ALWAYS)
    span = SLOWEST_ROW.low, FASTEST_ROW.high
    fastest = numerics.root(lambda n_s: trimming.allowed_trim(n_s).value - trim.value, *span)
    return sheet.speed_rpm, sheet.text("for_slower_pumps", fastest=int(fastest + 1e-6))


def _conclude_trim(sheet: Worksheet, D1: Quantity, trim: Quantity, limit: Quantity) -> None:
    if not known(trim):
        return
    size = sheet.text("size_in_mm" if known(D1) else "size_as_ratio", ratio=1 - trim.si)
    if trim.value == 0:
        sheet.conclude("no_excess_head")
    elif known(limit):
        sheet.conclude("trim_and_limit", size=size)
    else:
        sheet.conclude("trim_and_table", size=size, table=_limit_for_any_pump(sheet, trim)[1])


def _draw(sheet: Worksheet, curve: pumps.Curve, Q: float, H: float, k: float, k_min: float) -> None:
    """Draw the full impeller's curve, those of the shares `k` and `k_min` of it, and the duty.

    With no ratio `k` of diameters, the plot shows why: the duty point against the curve.
    """
    lines, points = [Series("full", *curve)], [Series("duty", [Q], [H], "points")]
    if sheet.kept.by_curve:
        lines.append(Series("", *curve, "points"))
    if known(k):
        Q, H = Q / k, H / k**2
        points.append(Series("similar", [Q], [H], "points"))
        if not curve.flows[0] <= Q <= curve.flows[-1]:
            end = 0 if curve.flows[0] > Q else -1
            lines.append(Series("", [curve.flows[end], Q], [curve.heads[end], H], "dashed"))
            curve = pumps.Curve(*zip(*sorted([*zip(*curve, strict=True), (Q, H)]), strict=True))
        lines.append(Series("trimmed", *curve.scaled(k, k**2)))
    if known(k_min):
        lines.append(Series("limit", *curve.scaled(k_min, k_min**2), "dashed"))
    shares = numerics.evenly(0, 1, 21)
    lines.append(Series("parabola", [x * Q for x in shares], [x**2 * H for x in shares], "guide"))
    like = "catalogue_curves" if sheet.kept.by_curve else "pump_curves"
    sheet.chart("pump_curves", *lines, *points, like=like)
