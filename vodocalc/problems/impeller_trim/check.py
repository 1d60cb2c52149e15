"""The engineer's check of a trim: its limit, the flow or place on the curve, efficiency, motor."""

import math

from vodocalc.digits import NOISE
from vodocalc.hydraulics import trimming
from vodocalc.solving import Finding, Worksheet
from vodocalc.working import Quantity, known, sqrt

# A pump that must be slowed to less than this share of its speed is the wrong pump.
SLOWEST_SHARE = 0.5
# The flows, in per cent of the rated one, at which we assume that a pump works well.
WORKING_RANGE = (70, 120)
# The Hydraulic Institute trusts the affinity laws up to this trim.
TRUSTED_TRIM = Quantity("", 5, "pct")


def check(sheet: Worksheet) -> None:
    """Hold the trim against each criterion, decide, and then see whether the motor suits."""
    sheet.unused |= {"max_efficiency_loss_pct", "max_motor_load_pct", "low_motor_load_pct"}
    if (by_curve := sheet.kept.by_curve) and not known(sheet.trim_pct):
        return sheet.say("no_diameter")
    sheet.require("trim", sheet.trim_pct, at_most=sheet.kept.limit)
    keeps_flow = not by_curve and (sheet.kept.by_flow or _check_flow(sheet))
    if by_curve:
        sheet.require("stability", sheet.kept.head_fall, at_least=0)
    if by_curve and sheet.has("rated_flow_m3_h"):
        share = sheet.step("working_flow_pct", sheet.similar_flow_m3_h / sheet.rated_flow_m3_h)
        sheet.require("working-range", share, *WORKING_RANGE)
    allowed, N = sheet.found("allowed"), None
    loads = ["motor_load_pct"] if sheet.has("power_kw") else []
    if allowed is False:
        if keeps_flow and sheet.reduced_speed_rpm >= SLOWEST_SHARE * sheet.speed_rpm:
            N = _slowed_motor(sheet)
        if sheet.has("speed_rpm"):
            _try_other_limits(sheet)
    elif by_curve:  # Efficiency and the motor are checked only for those who give their data.
        if sheet.has("efficiency_pct", "speed_rpm"):
            N = _check_efficiency(sheet, sheet.required_flow_m3_h)
        elif loads and sheet.can_find(loads, sheet.efficiency_pct):
            N = sheet.trimmed_power_kw
    elif sheet.can_find(["efficiency_loss_pct", *loads], allowed, sheet.efficiency_pct):
        N = _check_efficiency(sheet, sheet.trimmed_flow_m3_h)

    if any(isinstance(each, Finding) and each.severity == "warning" for each in sheet.blocks):
        sheet.conclude("settle_warnings")
    elif not sheet.lacking:
        _decide(sheet)
    if loads and N is not None:
        _check_motor(sheet, N)
    sheet.caveat("no_suction_data")


def _decide(sheet: Worksheet) -> None:
    """Trim if that passes; or else lower the speed, by half at most; or else change the pump."""
    failed = {each.name for each in sheet.checks if not each.passed}
    k = sheet.kept_scale.value if "flow" in failed else 1 - sheet.trim_pct.si
    if failed & {"stability", "working-range"} or not SLOWEST_SHARE <= k <= 1:
        return sheet.conclude("another_pump")
    if failed & {"flow", "efficiency"}:  # The motor is checked at the duty that is rejected.
        sheet.confirm("check_motor_again")
    if k < 1 and not sheet.has("required_flow_m3_h"):
        sheet.confirm("confirm_flow")
    if "efficiency" in failed or 100 * (1 - k) > sheet.kept.limit.value + NOISE:
        if not sheet.has("speed_rpm"):
            return sheet.conclude("lower_speed_to_ratio")
        n = (math.ceil if "flow" in failed else round)(k * sheet.speed_rpm.value)
        return sheet.conclude("lower_speed", speed=Quantity("", n, "rpm"))

    if sheet.has("impeller_mm"):
        D1 = k * sheet.impeller_mm.value
        if not sheet.has("required_flow_m3_h"):  # No flow is at stake, so take the nearest.
            D1 = max(round(D1), sheet.min_impeller_mm.value)
        if (size := _whole_mm(D1)) >= sheet.impeller_mm:
            return sheet.conclude("leave_as_is")
        sheet.conclude("trim_less" if "flow" in failed else "trim_to_size", size=size)
    else:
        sheet.conclude("trim_to_ratio" if k < 1 else "leave_as_is")
    if not failed and sheet.has("efficiency_pct"):
        sheet.conclude("new_duty")
    if 1 - k > TRUSTED_TRIM.si:
        sheet.caveat("trim_in_two_cuts", trusted=TRUSTED_TRIM)


def _check_flow(sheet: Worksheet) -> bool:
    """Find the diameter that keeps the required flow, or the rated. False if the flow is short."""
    Q, H = sheet.rated_flow_m3_h, sheet.rated_head_m
    Q1, H1 = sheet.trimmed_flow_m3_h, sheet.required_head_m
    sheet.step("flow_loss_pct", (Q - Q1) / Q if known(Q) else sheet.trim_pct)
    if is_stated := sheet.has("required_flow_m3_h"):
        line = trimming.scale_for_duty(H1, H, sheet.required_flow_m3_h, Q)
    else:  # The rated flow cancels.
        line = sqrt((H1 / H + 0.25) / 1.25)
    k = sheet.step("kept_scale", line, "kept_scale" if is_stated else "rated_flow_scale")
    D2 = sheet.step("kept_flow_impeller_mm", k * sheet.impeller_mm)
    if is_stated:
        return not known(Q1) or sheet.require("flow", Q1, at_least=sheet.required_flow_m3_h)
    D_min = sheet.min_impeller_mm
    if known(D_min, D2) and D_min <= (size := _whole_mm(D2.value)) < sheet.impeller_mm:
        sheet.caveat("keeping_rated_flow", kept=size)
        if sheet.has("power_kw", "efficiency_pct"):
            # The rated efficiency is the best there is, so it gives the least possible load.
            load = 100 * sheet.rated_power_kw.value * H1.value / H.value / sheet.power_kw.value
            if load > sheet.max_motor_load_pct.value:
                sheet.caveat("needs_larger_motor", load=Quantity("", load, "pct"))
    return True


def _check_efficiency(sheet: Worksheet, Q1: Quantity) -> Quantity:
    """Take the worse of two estimates, and return the shaft power at that efficiency."""
    eta, per_point = sheet.efficiency_pct, trimming.trim_per_point(sheet.specific_speed.value)
    line = trimming.efficiency_by_rule(eta, sheet.trim_pct, per_point)
    by_rule = sheet.step("rule_efficiency_pct", line)
    worse = min(by_rule, sheet.trimmed_efficiency_pct, key=lambda each: each.value)
    loss = sheet.step("efficiency_loss_pct", eta - worse)
    sheet.unused.remove("max_efficiency_loss_pct")
    sheet.require("efficiency", loss, at_most=sheet.max_efficiency_loss_pct, worse=worse)
    line = trimming.shaft_power(trimming.WATER, Q1, sheet.kept.head, worse)
    return sheet.step("cautious_power_kw", line)


def _slowed_motor(sheet: Worksheet) -> Quantity:
    """The rating that a lower speed needs, and what to do if the speed cannot be changed."""
    N, H = sheet.rated_power_kw, sheet.rated_head_m
    if known(D_min := sheet.min_impeller_mm) and sheet.min_head_m < H:
        sheet.caveat("trim_and_throttle", diameter=_whole_mm(D_min.value))
    sheet.say("torque_is_kept")
    return sheet.step("torque_rating_kw", N * sheet.kept.head / H)


def _check_motor(sheet: Worksheet, N: Quantity) -> None:
    load, limit = sheet.step("motor_load_pct", N / sheet.power_kw), sheet.max_motor_load_pct
    if known(load):
        sheet.unused.remove("max_motor_load_pct")
        least = Quantity("", math.ceil(10 * N.value / limit.si) / 10, "kw")
        sheet.require("motor", load, at_most=limit, least=least)
        if load < sheet.low_motor_load_pct:
            sheet.caveat("oversized_motor")


def _try_other_limits(sheet: Worksheet) -> None:
    """Our reading of table 6.2 is the strictest, so only a refusal can turn on it."""
    trim = sheet.trim_pct
    if sheet.inputs.double_suction:
        reading = trimming.allowed_trim(sheet.half_flow_specific_speed)
        if trim <= sheet.step("half_flow_limit_pct", reading):
            sheet.caveat("allowed_at_half_flow")
            sheet.confirm("ask_the_maker")
    if (row := trimming.limit_row(sheet.specific_speed)) and trim.value <= row.low_trim_pct:
        sheet.caveat("allowed_by_manual", limit=Quantity("", row.low_trim_pct, "pct"))


def _whole_mm(diameter_mm: float) -> Quantity:
    """Rounded up, since metal cannot be put back."""
    return Quantity("", math.ceil(round(diameter_mm, 6)), "mm")
