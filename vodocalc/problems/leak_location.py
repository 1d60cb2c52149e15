"""Class 7: where a hidden leak is, from the pump's head and the flows at both ends."""

import math
from random import Random
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.hydraulics import appendices, friction, leaks, pipes
from vodocalc.problems.common import piping
from vodocalc.solving import Exercise, Input, Problem, Worksheet, problem_file
from vodocalc.working import MANUAL, Mark, Quantity, Series, Side, known, step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
GAUGE_ERROR = Quantity("ΔH", 0.1, "m")
INPUTS = (
    piping.length_input("length_m"),
    piping.diameter_input("diameter_mm"),
    piping.level_input("pump_level_m"),
    piping.level_input("tank_level_m"),
    Input("pump_head_m", -10, 5000, usual=(0, 400), like=leaks.PumpHead),
    piping.flow_input("pump_flow_l_s"),
    piping.flow_input("tank_flow_l_s", low=0),  # A burst may take the whole flow.
    Input("end_pressure_m", -10, 5000, usual=(0, 400), optional=True),
    *piping.resistance_inputs("steel-used", corrected=False),
    Input("head_error_m", 0.0001, 50, default=0.2, for_check=True),
    Input("meter_error_pct", 0.01, 50, default=1, for_check=True),
    Input("max_search_pct", 1, 100, default=50, for_check=True),
)


def method(sheet: Worksheet) -> None:
    """Balance the heads: the pump's flow runs as far as the leak, and the tank's beyond it."""
    piping.read_pipes(sheet, "diameter_mm")
    L, d, H = sheet.length_m, sheet.diameter_mm, sheet.pump_head_m
    Q1, Q2 = sheet.pump_flow_l_s, sheet.tank_flow_l_s

    sheet.section("sections.flows")
    Z1, Z2 = sheet.pump_level_m, sheet.tank_level_m
    if sheet.has("end_pressure_m"):
        Z2 = Z2 + sheet.end_pressure_m
    H_st = sheet.step("static_head_m", Z2 - Z1, leaks.StaticHead)
    leak = sheet.step("leak_flow_l_s", Q1 - Q2)
    if known(leak) and leak <= 0:
        breaks = "leak_flow_l_s" if leak < 0 else ""
        leak = sheet.refuse("no-leak", ("tank_flow_l_s", None, Q1.value), breaks)

    sheet.section("sections.resistance")
    reading = piping.tabulated_resistance(sheet)
    A = sheet.step("pipe_specific_resistance_s2_m6", reading, pipes.SpecificResistance)
    S = sheet.step("resistance_s2_m5", pipes.resistance(A, L))

    sheet.section("sections.losses")
    piping.check_velocity(sheet, Q1.si, d)
    delta = piping.correction_steps(sheet, "upstream", "1", Q1, d)
    i1 = sheet.step("upstream_gradient", piping.gradient_step(A, Q1, delta), leaks.Upstream)
    is_still = sheet.inputs.get("tank_flow_l_s") == 0  # Still water has no δ.
    delta = None if is_still else piping.correction_steps(sheet, "downstream", "2", Q2, d)
    i2 = sheet.step("downstream_gradient", piping.gradient_step(A, Q2, delta), leaks.Downstream)
    sheet.step("pump_flow_loss_m", i1 * L)
    sheet.step("tank_flow_loss_m", i2 * L)
    H_min = sheet.step("min_head_m", H_st + i2 * L)
    H_max = sheet.step("max_head_m", H_st + i1 * L)

    sheet.section("sections.position")
    if not sheet.can_find("leak_distance_m", leak, H, H_min, H_max):
        return _bound_the_head(sheet, H, H_min, H_max)
    x = sheet.step("leak_distance_m", leaks.distance(H, H_st, i2, L, i1))
    if is_on_main := -NOISE <= x / L <= 1 + NOISE:
        sheet.step("distance_shift_m", leaks.distance_shift(GAUGE_ERROR, i1, i2), error=GAUGE_ERROR)
    else:
        _refuse_the_head(sheet, x, H, H_min, H_max)
    if sheet.is_trial:
        return
    # The manual knows no other law, and its line divides by zero if no water arrives.
    if leak < Q1 and not piping.friction(sheet).law:
        h_pump = step(WORDS["pump_flow_loss_m.symbol"], pipes.head_loss(S, Q1))
        h_leak = step(WORDS["leak_loss_m.symbol"], pipes.head_loss(S, leak))
        by_manual = step("l_1", leaks.manual_distance(H, H_st, h_leak, L, h_pump))
        sheet.source_method("leak_distance_m", h_pump, h_leak, by_manual)
    _draw_piezometric_line(sheet, i1.value, H_min.value, x.value if is_on_main else None)


def _bound_the_head(sheet: Worksheet, H: Quantity, H_min: Quantity, H_max: Quantity) -> None:
    """What can be said with part of the data. One flow bounds the head from one side."""
    if sheet.is_impossible:
        return
    sheet.conclude("leak_flow_only", "head_range")
    if known(H, H_min) and round(H.value - H_min.value, 9) < 0:
        sheet.refuse(
            "leak-outside-pipe", ("pump_head_m", H_min.value, None), message="head_too_low"
        )
    elif known(H, H_max) and round(H.value - H_max.value, 9) > 0:
        consistent = "pump_head_m", None, H_max.value
        sheet.refuse("leak-outside-pipe", consistent, message="head_too_high")
    if sheet.is_impossible:
        sheet.conclude("no_leak_explains_head")


def _refuse_the_head(
    sheet: Worksheet, x: Quantity, H: Quantity, H_min: Quantity, H_max: Quantity
) -> None:
    """The leak falls outside the main: say which reading to doubt."""
    sheet.refuse("leak-outside-pipe", ("pump_head_m", H_min.value, H_max.value), "leak_distance_m")
    if max(H_min - H, H - H_max) <= GAUGE_ERROR:
        end = sheet.text("tank_end" if x > 0 else "pump_end")
        sheet.conclude("gauge_may_explain", error=GAUGE_ERROR, end=end)
    else:
        sheet.conclude("check_tank_level" if x > 0 else "check_pump_gauge")


def _draw_piezometric_line(sheet: Worksheet, i1: float, H_min: float, x: float | None) -> None:
    """Draw it from both ends. The lines meet at the leak, `x` metres from the pump."""
    data, L = sheet.inputs, sheet.inputs.length_m
    start, end = (
        data.pump_level_m + data.pump_head_m,
        data.tank_level_m + (data.end_pressure_m or 0),
    )
    from_pump, to_tank = [start, start - i1 * L], [data.pump_level_m + H_min, end]
    if x is None:
        lines = Series("from_pump", [0, L], from_pump), Series("to_tank", [0, L], to_tank)
        return sheet.chart("piezometric_line", *lines, title="lines_do_not_meet")
    y = start - i1 * x
    side: Side = "above right" if x < 0.6 * L else "below left"
    sheet.chart(
        "piezometric_line",
        Series("from_pump", [0, x], [start, y]),
        Series("", [x, L], [y, from_pump[1]], "guide"),
        Series("to_tank", [x, L], [y, end]),
        Series("", [0, x], [to_tank[0], y], "guide"),
        Series("leak", [x], [y], "points"),
        Mark("leak_at", x, y, side),
    )


def check(sheet: Worksheet) -> None:
    """Apply the velocity correction, and find how far the instruments can be trusted."""
    L, H, H_st = sheet.length_m, sheet.pump_head_m, sheet.static_head_m
    i1, i2, law = sheet.upstream_gradient, sheet.downstream_gradient, piping.friction(sheet)
    # The correction needs the diameter even where the resistance is given.
    if not sheet.can_find(PROBLEM.check_results, sheet.leak_distance_m, sheet.diameter_mm):
        sheet.conclude("leak_located")
        _is_leak_real(sheet)
        return
    plain = i1.value, i2.value
    if not (law.law or law.corrected):
        sheet.say("correction_left_out")
        i1 = _corrected_gradient(sheet, "upstream", "1", sheet.pump_flow_l_s, i1)
        if sheet.inputs.tank_flow_l_s:
            i2 = _corrected_gradient(sheet, "downstream", "2", sheet.tank_flow_l_s, i2)
    line = leaks.distance(H, H_st, i2, L, i1)
    if (i1.value, i2.value) == plain:
        x = sheet.look_up("refined_distance_m", sheet.leak_distance_m.value, "distance_unchanged")
    elif -NOISE <= float(line) / L.value <= 1 + NOISE:
        x = sheet.step("refined_distance_m", line)
    else:
        x = sheet.step("distance_off_main_m", line, "refined_distance_m")
    if not _is_leak_real(sheet):
        return sheet.confirm("pressure_test")

    # A loss goes as a power of the flow, so it has that many times the meter's relative error.
    error = law.exponent * sheet.meter_error_pct
    dh1 = sheet.step("pump_meter_error_m", error * i1 * x, leaks.PumpMeterError)
    dh2 = sheet.step("tank_meter_error_m", error * i2 * (L - x), leaks.TankMeterError)
    dx = sheet.step(
        "distance_spread_m", leaks.distance_spread(sheet.head_error_m, dh1, dh2, i1, i2)
    )
    beyond = Quantity("", max(-x.value, x.value - L.value), "m")
    end = sheet.text("pump_end" if x < 0 else "tank_end")
    advice = sheet.text("just_off_main" if beyond <= dx else "far_off_main", beyond=beyond, end=end)
    sheet.conclude("leak_located")
    if law.law or sheet.require("on_main", x, at_least=0, at_most=L, otherwise=advice):
        _stretch_to_search(sheet, x, dx)
        sheet.step("resistance_shift_m", leaks.resistance_shift(H, H_st, i1, i2))
        sheet.caveat("resistance_matters")
        if not piping.has_own_resistance(sheet):
            sheet.confirm("resistance_from_table")
    else:
        sheet.confirm("measure_again" if beyond <= dx else "check_the_data")


def _corrected_gradient(
    sheet: Worksheet, side: str, index: str, Q: Quantity, i: Quantity
) -> Quantity:
    law = friction.Friction(sheet.inputs.material, corrected=True)
    delta = piping.correction_steps(sheet, side, index, Q, sheet.diameter_mm, law=law)
    if delta == 1:
        return i
    line = piping.gradient_step(sheet.pipe_specific_resistance_s2_m6, Q, delta)
    name = f"refined_{side}_gradient"
    return sheet.step(name, line, "corrected_gradient", index=index, flow=Q.symbol)


def _is_leak_real(sheet: Worksheet) -> bool:
    flows = sheet.pump_flow_l_s + sheet.tank_flow_l_s
    doubt = sheet.step("flow_doubt_l_s", sheet.meter_error_pct * flows)
    return sheet.require("leak_is_real", sheet.leak_flow_l_s, at_least=doubt)


def _stretch_to_search(sheet: Worksheet, x: Quantity, dx: Quantity) -> None:
    L, limit = sheet.length_m, sheet.max_search_pct
    if abs(x.value - sheet.leak_distance_m.value) >= 0.5:
        sheet.conclude("correction_moves_it")
    a = sheet.step("search_from_m", x - dx) if dx < x else sheet.look_up("search_from_m", 0)
    b = sheet.step("search_to_m", x + dx) if x + dx < L else sheet.look_up("search_to_m", L.value)
    share = sheet.step("search_share_pct", (b - a) / L)
    sheet.caveat("instruments")
    needed = Quantity("", math.floor(100 * limit.si * L.value / (2 * dx.value)), "pct")
    sheet.require("search_share", share, at_most=limit, needed=needed)
    sheet.approve("search_by_ear")


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant: a leak is placed first, and the pump's head follows from it."""
    d, L = random.choice((150, 200, 250, 300)), random.randrange(1000, 3001, 50)
    Q1 = round(1000 * random.uniform(1.3, 1.8) / pipes.velocity(1, d / 1000))
    Q2 = round(Q1 * random.uniform(0.5, 0.75))
    Z1, H_st = round(random.uniform(15, 120), 1), round(random.uniform(8, 30), 1)
    A = appendices.specific_resistances("steel-used")[d]
    i1, i2 = (pipes.gradient(A, Q / 1000) for Q in (Q1, Q2))
    H = leaks.head_with_leak(H_st, i1, random.uniform(0.25, 0.85) * L, i2, L)
    return {
        "length_m": L,
        "diameter_mm": d,
        "pump_level_m": Z1,
        "tank_level_m": round(Z1 + H_st, 1),
        "pump_head_m": round(H, 1),
        "pump_flow_l_s": Q1,
        "tank_flow_l_s": Q2,
    }


PROBLEM = Problem(
    name="leak-location",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=7,
    inputs=INPUTS,
    method=method,
    results=("static_head_m", "leak_flow_l_s", "min_head_m", "max_head_m", "leak_distance_m"),
    draw=draw,
    printed_values=lambda example: {"tank_flow_l_s": example.inputs["tank_flow_l_s"]},
    check=check,
    check_results=("refined_distance_m", "search_from_m", "search_to_m"),
    # The check applies the velocity correction in any case.
    alternatives=piping.other_material,
    chosen_steps=("refined_distance_m",),
    # What a leak at the very tank would need: a limit, and no head in this main.
    plausibility_exempt=("max_head_m", "pump_flow_loss_m"),
    conditions=piping.appendices_to_use,
    weights=dict.fromkeys(("min_head_m", "max_head_m", "leak_distance_m"), 2),
    exercises=[Exercise("distance", "pump_head_m", "leak_distance_m", before="leak_distance_m")],
    what_if=("pump_head_m", "tank_flow_l_s"),
)
