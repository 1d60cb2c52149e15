"""The engineer's check: the main as it was measured, the suction, the velocities and the test."""

import math
from itertools import pairwise

from vodocalc.hydraulics import appendices, numerics, pipes, pumps
from vodocalc.problems.common import piping
from vodocalc.solving import Worksheet
from vodocalc.working import Quantity, Series, known

# Narrow pipes in a station are customarily held to lower velocities.
NARROW_PIPE = Quantity("", 250, "mm")
NARROW_LIMITS_M_S = {"suction": 1, "delivery": 2}


def check(sheet: Worksheet) -> None:
    """Hold the readings against their limits. Each that fails adds its remedy to the decision."""
    if sheet.kept.is_doubted:
        sheet.confirm("settle_warnings")
    v, d = sheet.velocity_m_s, sheet.diameter_mm
    v_s, d_s = sheet.kept.v_s, sheet.suction_diameter_mm if sheet.has("suction_diameter_mm") else d
    # With no measured flow, the main is checked at the calculated one.
    if not sheet.has("flow_l_s") and known(Q_A := sheet.operating_flow_l_s):
        name = "operating_velocity_m_s"
        v = sheet.found(name) or sheet.step(name, pipes.velocity(Q_A, d))
    _measured_main(sheet)

    H_v, H_allowed = sheet.open_vacuum_m, sheet.allowed_vacuum_m
    line = pumps.available_npsh(sheet.atmospheric_head_m, sheet.vapour_head_m, H_v, v_s)
    sheet.step("available_npsh_m", line)
    if known(H_v):
        excess = math.ceil(round(100 * (H_v.value - H_allowed.value), 6)) / 100
        sheet.require("vacuum", H_v, at_most=H_allowed, excess=Quantity("", excess, "m"))
        if "allowed_vacuum_m" in sheet.assumed and H_v.value > 0:
            sheet.caveat("vacuum_assumed")
            sheet.confirm("look_up_vacuum")
    _velocity(sheet, "suction", v_s, d_s)
    _velocity(sheet, "delivery", v, d)

    if sheet.has("curve_flows_l_s", "flow_l_s"):  # With no test, it may be a catalogue's curve.
        # The manual's rules for a measured curve. The open-valve flow stands for the rated one.
        flows, Q, limit = sheet.inputs.curve_flows_l_s, sheet.flow_l_s, sheet.max_flow_step_pct
        sheet.require("points", Quantity("", len(flows)), at_least=sheet.min_points)
        dQ = Quantity("ΔQ", max(Q2 - Q1 for Q1, Q2 in pairwise(sorted(flows))), "l_s")
        k, most = sheet.step("flow_step_pct", dQ / Q), Quantity("", Q.value * limit.si, "l_s")
        sheet.require("flow_step", k, at_most=limit, most=most)
    else:
        sheet.unused |= {"min_points", "max_flow_step_pct"}

    if not sheet.kept.is_doubted:
        sheet.approve("nothing_to_alter")
    if sum(not each.passed for each in sheet.checks) > 2:  # The remedies fill the conclusion.
        sheet.to_confirm = None


def _measured_main(sheet: Worksheet) -> None:
    """Compare the main's measured resistance with the calculated one."""
    main, data = sheet.kept.main, sheet.inputs
    Q, H, H_sys, H_st = sheet.flow_l_s, sheet.pump_head_m, sheet.system_head_m, main.H_st
    if sheet.kept.levels_agree is False or (known(H, H_st) and H_st >= H):
        sheet.unused.add("max_resistance_ratio")
        return sheet.say("main_not_judged")
    S = sheet.step("measured_resistance_s2_m5", pumps.measured_resistance(H, H_st, Q))
    if not known(k_S := sheet.step("resistance_ratio", S / sheet.resistance_s2_m5)):
        return
    sheet.say("how_main_is_measured")
    flows = numerics.evenly(0, Q.value, 9)
    heads = [pumps.system_head.evaluate(H_st.value, S.value, q / 1000) for q in flows]
    series = [
        Series("measured", flows, heads),
        Series("calculated", flows, [main.head(q) for q in flows], "dashed"),
        Series("reading", [Q.value], [H.value], "points"),
    ]
    if losses := data.curve_valve_losses_m:
        used = list(map(pumps.measured_system_head.evaluate, data.curve_heads_m, losses))
        series.append(Series("beyond_valve", data.curve_flows_l_s, used, "points"))
    sheet.chart("measured_main", *series)
    passed = sheet.require("resistance", k_S, at_most=sheet.max_resistance_ratio)
    if main.A and sheet.has("diameter_mm"):
        _other_pipes(sheet, k_S)
    if not passed:
        sheet.caveat("extra_loss", excess=Quantity("", H - H_sys, "m"))
        sheet.confirm("open_the_valves")


def _other_pipes(sheet: Worksheet, k_S: Quantity) -> None:
    """Only the ratio turns on the material and the correction, so nothing is solved again."""
    main, limit = sheet.kept.main, sheet.max_resistance_ratio
    for assumption, changed in piping.alternatives(sheet):
        data = sheet.inputs | changed
        law = piping.friction(sheet)._replace(
            material=data["material"], corrected=data["velocity_correction"]
        )
        try:
            A = law.specific_value(data["diameter_mm"]) if "material" in changed else main.A.value
        except appendices.BeyondTable:
            continue
        S = A * law.correction_value(sheet.velocity_m_s.value) * data["length_m"] + main.fixed
        ratio = Quantity("", k_S.value * sheet.resistance_s2_m5.value / S)
        if (ratio <= limit) != (k_S <= limit):
            sheet.caveat("verdict_may_turn", assumption=assumption, ratio=ratio)
            sheet.confirm("confirm_assumption", assumption=assumption)


def _velocity(sheet: Worksheet, side: str, v: Quantity, d: Quantity) -> None:
    """Write the row for one pipe, and a caveat if a narrow pipe's limit would fail it."""
    if not known(v):
        return
    row, limit = f"{side}_velocity", sheet.given(limit_name := f"max_{side}_velocity_m_s")
    least = Quantity("", math.ceil(d.value * math.sqrt(v.value / limit.value)), "mm")
    strict = Quantity("", NARROW_LIMITS_M_S[side], "m_s")
    passed = sheet.require(row, v, at_most=limit, least=least)
    if passed and limit_name in sheet.assumed and d <= NARROW_PIPE and v > strict:
        sheet.caveat("if_narrow", label=sheet.text(row), narrow=NARROW_PIPE, strict=strict, v=v)
