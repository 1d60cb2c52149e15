"""The manual's method: the heads by the gauges, the crossing of two curves, and the efficiency."""

import math
from functools import cache
from itertools import pairwise
from operator import gt
from typing import Any

from vodocalc import datafiles
from vodocalc.hydraulics import pipes, pumps
from vodocalc.problems.common import piping
from vodocalc.solving import Finding, Problem, Worksheet
from vodocalc.solving.problem_file import EXAMPLE
from vodocalc.working import InputError, Mark, Quantity, Series, known

FEWEST_POINTS = 3
CLOSEST_FLOWS = Quantity("", 0.0001, "l_s")
SLOWEST_TABULATED_M_S = 0.2  # The first row of appendix В.
# This book's limits for a warning; the manual sets none.
LEVEL_TOLERANCE_M = 0.5
FLOW_TOLERANCE = 0.15
CURVE_TOLERANCE = 0.05
USUAL_EFFICIENCY_PCT = (20, 90)
# In appendix Б a new steel pipe has at least this share of a used one's resistance.
LEAST_LOSS_SHARE = 0.69
# Deposits may multiply a main's loss several times; beyond this we doubt the data.
GREATEST_LOSS_RATIO = 5
# A suction pipe is a size or two wider than the delivery pipe, not several times.
WIDEST_SUCTION_RATIO = 3


def method(sheet: Worksheet) -> None:
    """Compare the pump's head with the main's at the measured flow, and then at every flow."""
    piping.read_pipes(sheet, "diameter_mm", "suction_diameter_mm")
    curve, Q = _measured_curve(sheet), sheet.flow_l_s
    H_st = _static_head(sheet)
    H, v = _pump_head(sheet)

    sheet.section("sections.main_at_flow" if known(Q) else "sections.main")
    main = sheet.kept.main = Main(sheet, H_st)
    delta = piping.correction_at(sheet, v) if main.corrects else None
    S = main.resistance_step("resistance_s2_m5", delta)
    H_sys = sheet.step("system_head_m", pumps.system_head(H_st, S, Q))
    as_in_manual = known(H_sys) and main.S_fixed is None and not piping.friction(sheet).law
    if as_in_manual and delta and round(delta, 2) != 1:
        S_bare = pipes.resistance.step(main.A, sheet.length_m)
        sheet.source_method("system_head_m", S_bare, pumps.system_head.step(H_st, S_bare, Q))
    if known(H, H_st) and H_st >= H:
        sheet.warn("head-below-lift", static=H_st)
    elif known(H, H_sys):
        left, needed = Quantity("", H - H_st), Quantity("", H_sys - H_st)
        if left < LEAST_LOSS_SHARE * needed:
            sheet.warn("loss-too-small", left=left, needed=needed)

    sheet.section("sections.curves")
    if curve:
        if not piping.say_if_filled_in(sheet, curve):
            sheet.say("curve_is_measured")
        low, high = curve.reach()
        if known(Q) and not low <= Q <= high:
            sheet.warn("curve-misses-reading", message="flow_off_curve")
        elif known(Q, H) and abs(curve.head(Q.value) - H.value) > CURVE_TOLERANCE * H.value:
            sheet.warn("curve-misses-reading", on_curve=Quantity("", curve.head(Q.value), "m"))
    reading = () if curve else (Q, H)
    if sheet.can_find(("operating_flow_l_s", "operating_head_m"), *main.parts, *reading):
        _cross(sheet, curve or _assumed_curve(sheet, Q, H), main, H)
    elif known(*main.parts) and not sheet.is_impossible:
        sheet.remark("no-curve")
    _efficiency(sheet, Q, H)
    if not sheet.is_impossible:
        _conclude(sheet)


def _static_head(sheet: Worksheet) -> Quantity:
    """From the levels or, failing them, from the gauges with the valve closed."""
    sheet.section("sections.static_head")
    by_levels = sheet.tank_level_m - sheet.source_level_m
    H_m0, H_v0 = sheet.closed_pressure_m, sheet.closed_vacuum_m
    by_gauges = pumps.gauge_head(H_m0, H_v0, sheet.gauge_offset_m)
    if known(by_gauges):
        sheet.say("which_gauge")
    if known(by_levels, by_gauges):  # Otherwise they neither agree nor disagree.
        gap = abs(float(by_levels) - float(by_gauges))
        sheet.kept.levels_agree = round(gap, 9) <= LEVEL_TOLERANCE_M
    H_st = sheet.step("static_head_m", by_levels, pumps.StaticHead)
    H_st0 = sheet.step("gauge_static_head_m", by_gauges)
    _doubt_negative_vacuum(sheet, H_v0, H_st0)
    if sheet.kept.levels_agree is False:
        Z2 = sheet.inputs.source_level_m + H_st0.value
        consistent = "tank_level_m", Z2 - LEVEL_TOLERANCE_M, Z2 + LEVEL_TOLERANCE_M
        sheet.warn("levels-disagree", consistent, level=Quantity("", Z2, "m"))
    return H_st0 if known(H_st0) and not known(H_st) else H_st


def _pump_head(sheet: Worksheet) -> tuple[Quantity, Quantity]:
    """The total head with the valve open, and the velocity in the main."""
    sheet.section("sections.pump_head")
    Q, d, d_s = sheet.flow_l_s, sheet.diameter_mm, sheet.inputs.suction_diameter_mm
    H_m, H_v, H_v0 = sheet.open_pressure_m, sheet.open_vacuum_m, sheet.closed_vacuum_m
    H_man = sheet.step("manometric_head_m", pumps.gauge_head(H_m, H_v, sheet.gauge_offset_m))
    if known(H_v0, H_v) and round(H_v0 - H_v, 9) > LEVEL_TOLERANCE_M:
        sheet.warn("vacuum-falls")
    v = sheet.step("velocity_m_s", pipes.velocity(Q, d), pumps.OutletVelocity)
    if d_s is None:
        v_s = sheet.quantity("suction_velocity_m_s", v.value, pumps.InletVelocity)
    else:
        if known(d) and d_s > WIDEST_SUCTION_RATIO * d.value:
            sheet.warn("implausible-suction-pipe")
        line = pipes.velocity(Q, sheet.suction_diameter_mm)
        v_s = sheet.step("suction_velocity_m_s", line, pumps.InletVelocity)
    sheet.kept.v_s = v_s
    if sheet.has("head_m"):
        _say_if_overriding(sheet, "given-head", sheet.head_m, "open_pressure_m")
        H = sheet.look_up("pump_head_m", sheet.inputs.head_m, note="given_in_data")
    elif d_s in (None, sheet.inputs.get("diameter_mm")) and not known(v, H_man):
        H = sheet.look_up("pump_head_m", H_man.value)
    else:
        if d_s is None:
            sheet.say("equal_velocities")
        H = sheet.step("pump_head_m", pumps.total_head(H_man, v, v_s))
    if not sheet.has("head_m"):
        _doubt_negative_vacuum(sheet, H_v, H)
    if known(H) and H <= 0:
        least = Quantity("", H_m - H)
        consistent = "open_pressure_m", least.value, None
        H = sheet.refuse("no-head", consistent, "pump_head_m", least=least)
    return H, v


def _doubt_negative_vacuum(sheet: Worksheet, H_v: Quantity, H: Quantity) -> None:
    """Many gauges and books write a vacuum with a minus. Only the levels can confirm the sign."""
    is_flooded = sheet.kept.levels_agree and sheet.inputs.closed_vacuum_m < 0
    if known(H_v, H) and H_v.value < 0 and not is_flooded:
        other = Quantity("", H.value - 2 * H_v.value, "m")
        sheet.warn("vacuum-sign", vacuum=H_v, head=H, other=other)


def _say_if_overriding(sheet: Worksheet, code: str, value: Quantity, *replaced: str) -> None:
    if unused := [sheet.given(name).label for name in replaced if sheet.has(name)]:
        sheet.remark(code, "taken_as_given", value=value, unused=unused)


class Main:
    """The system curve, for flows in l/s. It can be drawn only if all its `parts` are known.

    Its resistance is the pipe's, δ·A·l, plus `S_fixed`: that of the fittings or, with no `A`, that
    of the whole main. Making one writes the steps for these.
    """

    def __init__(self, sheet: Worksheet, H_st: Quantity) -> None:
        A: Any = None
        if sheet.has("main_resistance_s2_m5"):
            S_fixed: Any = sheet.main_resistance_s2_m5
            replaced = "length_m", "local_losses", *piping.OWN_RESISTANCES
            _say_if_overriding(sheet, "given-main", S_fixed, *replaced)
        else:
            reading, S_fixed = piping.tabulated_resistance(sheet), None
            A = sheet.step("pipe_specific_resistance_s2_m6", reading, pipes.SpecificResistance)
            if sheet.inputs.local_losses:
                line = pumps.local_resistance(sheet.local_losses, sheet.diameter_mm)
                S_fixed = sheet.step("local_resistance_s2_m5", line)
        self.sheet, self.H_st, self.A, self.S_fixed = sheet, H_st, A, S_fixed
        self.corrects = A is not None and piping.friction(sheet).corrects
        self.pipe = 0.0 if A is None else A.value * sheet.length_m.value
        self.fixed = 0.0 if S_fixed is None else S_fixed.value
        d = sheet.diameter_mm.value / 1000 if self.corrects else None
        self.parts = H_st, self.pipe, self.fixed, d
        # The search, the table and the plot ask for the same flows.
        self.delta = cache(lambda Q: piping.correction_value(sheet, Q / 1000, d) if d else 1.0)

    def resistance_step(self, name: str, delta: Quantity | None) -> Quantity:
        """Write the resistance at a flow whose correction is `delta`."""
        if self.A is None:
            return self.sheet.look_up(name, self.fixed, note="given_in_data")
        S: Any = piping.resistance_step(self.A, self.sheet.length_m, delta)
        if self.S_fixed is not None:
            S = self.sheet.step(f"pipe_{name}", S, "pipe_alone") + self.S_fixed
        return self.sheet.step(name, S)

    def loss(self, Q: float) -> float:
        return pipes.head_loss.evaluate(self.delta(Q) * self.pipe + self.fixed, Q / 1000)

    def head(self, Q: float) -> float:
        return self.H_st.value + self.loss(Q)


def _measured_curve(sheet: Worksheet) -> pumps.Curve | None:
    """The user's own points, in any order, if there are any."""
    flows, heads = sheet.inputs.curve_flows_l_s or (), sheet.inputs.curve_heads_m or ()
    losses = sheet.inputs.curve_valve_losses_m
    if losses and (len(losses) != len(heads) or any(map(gt, losses, heads))):
        raise InputError("curve_valve_losses_m", sheet.text("bad_valve_losses"))
    if len(flows) != len(heads):
        cause = sheet.text("unequal_lists", flows=len(flows), heads=len(heads))
        raise InputError("curve_flows_l_s, curve_heads_m", cause)
    if not flows:
        return None
    if len(flows) < FEWEST_POINTS:
        cause = sheet.text("too_few_points", fewest=FEWEST_POINTS, count=len(flows))
        raise InputError("curve_flows_l_s", cause)
    for Q1, Q2 in pairwise(sorted(flows)):
        if round(Q2 - Q1, 9) < CLOSEST_FLOWS.value:
            raise InputError("curve_flows_l_s", sheet.text("same_flow", flow=Q1, gap=CLOSEST_FLOWS))
    return pumps.Curve(*zip(*sorted(zip(flows, heads, strict=True)), strict=True)).filled_in()


@cache
def example_curve(problem: Problem) -> tuple[pumps.Curve, float]:
    """The readings of the manual's table 4.3, and that pump's flow in l/s with the valve open."""
    rows = datafiles.rows("curves/pump-test")
    columns = (tuple(float(row[name]) for row in rows) for name in ("flow_l_s", "head_m"))
    return pumps.Curve(*columns), float(problem.cases.printed[EXAMPLE]["flow_l_s"])


def _assumed_curve(sheet: Worksheet, Q: Quantity, H: Quantity) -> pumps.Curve:
    """The example's curve, stretched so that it passes through the one measured point."""
    sheet.remark("assumed-curve")
    shape, Q_ex = example_curve(sheet.problem)
    k_Q = sheet.step("flow_scale", Q / sheet.quantity("example_flow_l_s", Q_ex))
    k_H = sheet.step("head_scale", H / sheet.quantity("example_head_m", shape.head(Q_ex)))
    return shape.scaled(k_Q.value, k_H.value)


def _cross(sheet: Worksheet, curve: pumps.Curve, main: Main, H: Quantity) -> None:
    """Search for the crossing of the two curves, and show them in a table and a joint plot."""
    d, ends = sheet.diameter_mm, sorted({*curve.reach(), *curve.flows})
    grid = sorted([*ends, *((Q1 + Q2) / 2 for Q1, Q2 in pairwise(ends))])
    point = pumps.operating_point(curve.head, main.head, grid)
    if main.corrects and not piping.friction(sheet).law:
        Q1 = sheet.quantity("smallest_flow_l_s", next(filter(None, curve.flows)))
        if pipes.velocity.evaluate(Q1.si, d.si) < SLOWEST_TABULATED_M_S:
            piping.correction_steps(sheet, "slowest", "1", Q1, d, "slowest_velocity")

    first, last = curve.flows[0], curve.flows[-1]
    columns = {
        # A small pump's flows need more than one decimal to differ.
        "flow_l_s": (max(1, 2 - math.floor(math.log10(last))), pumps.Flow),
        "correction": (3, pipes.Correction),
        "head_loss_m": (2, pipes.HeadLoss),
        "system_head_m": (2, pumps.SystemHead),
        "pump_head_m": (2, pumps.Head),
    }
    rows = [
        [Q, main.delta(Q) if Q else None, main.loss(Q), main.head(Q), head]
        for Q, head in zip(*curve, strict=True)
    ]
    sheet.table("curves", columns, rows, compact=True)

    end = max(last, point.flow) if point else last
    flows = sorted({0.0, end, *(Q for Q in grid if end > Q)})
    parts: list[Series | Mark] = [Series("pump", *curve)]
    if point and not first <= point.flow <= last:
        edge = first if point.flow < first else last
        parts.append(Series("", [edge, point.flow], [curve.head(edge), point.head], "dashed"))
    parts.append(Series("main", flows, [main.head(Q) for Q in flows]))
    if known(sheet.flow_l_s, H):
        parts.append(Series("reading", [sheet.inputs.flow_l_s], [H.value], "points"))
    if point:
        parts += Series("point", [point.flow], [point.head], "points"), Mark("a", *point, "below")
    parts.append(Series("static_head", [0, end], [main.H_st.value] * 2, "guide"))
    sheet.chart("joint_plot", *parts, title="" if sheet.has("curve_flows_l_s") else "assumed_plot")

    sheet.section("sections.operating_point")
    if point:
        return _operating_point(sheet, curve, main, point.flow)
    # Say at which levels the curves would cross.
    name = "tank_level_m" if sheet.has("tank_level_m", "source_level_m") else "closed_pressure_m"
    levels = [sheet.inputs[name] - main.H_st.value + curve.head(Q) - main.loss(Q) for Q in grid]
    low, high, what = levels[-1], max(levels), sheet.text(f"reading_to_change.{name}")
    cause, limit = ("pump_too_strong", low) if sheet.inputs[name] < low else ("pump_too_weak", high)
    limit = Quantity("", limit, "m")
    sheet.refuse("no-operating-point", (name, low, high), message=cause, what=what, limit=limit)


def _operating_point(sheet: Worksheet, curve: pumps.Curve, main: Main, flow: float) -> None:
    """Check the crossing at `flow` from both curves, and compare it with the test."""
    Q_A, d = sheet.look_up("operating_flow_l_s", flow), sheet.diameter_mm
    sheet.say("between_two_points")
    sheet.step("operating_head_m", pumps.head_between_points(Q_A, **curve.neighbours(Q_A.value)))
    index = sheet.text("point_a")
    delta = piping.correction_steps(sheet, "operating", index, Q_A, d) if main.corrects else None
    S_A = main.resistance_step("operating_resistance_s2_m5", delta)
    sheet.step("operating_system_head_m", pumps.system_head(main.H_st, S_A, Q_A))

    Q, H, H_sys = sheet.flow_l_s, sheet.pump_head_m.value, sheet.system_head_m.value
    H_st, is_assumed = main.H_st.value, not sheet.has("curve_flows_l_s")
    # A fouled main is possible, and our own curve is no ground for doubting the data.
    may_be_fouled = is_assumed and H_sys < H <= H_st + GREATEST_LOSS_RATIO * (H_sys - H_st)
    report = sheet.remark if may_be_fouled else sheet.warn
    if not curve.flows[0] <= Q_A <= curve.flows[-1]:
        sheet.kept.is_extrapolated = True
        report("curve-extended")
    if known(Q) and (gap := abs(Q_A.value / Q.value - 1)) > FLOW_TOLERANCE:
        report("operating-point-far", gap=Quantity("", 100 * gap, "pct"))
    if not (known(Q) or sheet.has("main_resistance_s2_m5") or sheet.has("local_losses")):
        sheet.caveat("untested_main")


def _efficiency(sheet: Worksheet, Q: Quantity, H: Quantity) -> None:
    """The efficiency or, if the data do not give it, what else can be said of the pump."""
    sheet.section("sections.efficiency" if sheet.has("power_kw") else "sections.useful_power")
    eta = sheet.step("efficiency_pct", pumps.efficiency(Q, H, sheet.power_kw))
    if not known(eta):
        sheet.step("useful_power_kw", pumps.useful_power(Q, H))
        return
    N_u, (low, high) = Quantity("", pumps.useful_power(Q, H), "kw"), USUAL_EFFICIENCY_PCT
    if eta >= 100:
        sheet.refuse("efficiency-over-100", ("power_kw", N_u.value, None), "efficiency_pct", N=N_u)
    elif not low <= eta <= high:
        consistent = "power_kw", 100 * N_u.value / high, 100 * N_u.value / low
        sheet.warn("implausible-efficiency", consistent, low=low, high=high)


def _conclude(sheet: Worksheet) -> None:
    """Adopt the measured point: the calculated one holds only for the main of the tables."""
    sheet.kept.is_doubted = any(
        isinstance(x, Finding) and x.severity == "warning" for x in sheet.blocks
    )
    if known(sheet.pump_head_m, sheet.system_head_m, sheet.velocity_m_s, sheet.open_vacuum_m):
        sheet.conclude("measured_for_now" if sheet.kept.is_doubted else "take_measured")
    else:
        sheet.conclude("head_found")
    sheet.conclude("efficiency_found" if known(sheet.efficiency_pct) else "power_to_water")
    point = "extrapolated_point" if sheet.kept.is_extrapolated else "calculated_point"
    sheet.conclude("doubtful_point" if sheet.kept.is_doubted else point)
