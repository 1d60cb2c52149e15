"""The class's method: the loss in the siphon now, at the greater flow, and with one more line."""

from collections.abc import Mapping
from itertools import count
from typing import Any, NamedTuple

from vodocalc.hydraulics import numerics, pipes, sewers
from vodocalc.hydraulics.friction import Friction
from vodocalc.language import Label
from vodocalc.problems.common import piping
from vodocalc.solving import Worksheet
from vodocalc.working import Mark, Quantity, Series, Step, known, step

# The bore of a used steel DN 150 pipe that gives both gradients the class prints.
SOURCE_BORE_M = 0.158
# Tables of gradients differ by a few per cent, so a closer call than this is no firm verdict.
CLOSE_CALL = 0.05
# No pump drives a siphon, and a sewer has seldom more than a few metres of fall to spare.
MOST_LOSS_M = 10


def method(sheet: Worksheet) -> None:
    """Compare the backwater that the greater flow causes with the fall of the sewer upstream."""
    piping.read_pipes(sheet, "diameter_mm")
    Q1, phi, n0 = sheet.flow_l_s, sheet.flow_factor, sheet.lines
    d, v_min = sheet.diameter_mm, sheet.min_velocity_m_s
    # The class scales a loss by φ² with appendix В too, which is near enough.
    is_square = piping.friction(sheet).exponent == 2

    sheet.section("sections.present")
    reading = piping.tabulated_resistance(sheet)
    A = sheet.step("pipe_specific_resistance_s2_m6", reading, pipes.SpecificResistance)
    siphon = sheet.kept.siphon = Siphon(sheet.inputs, piping.friction(sheet), A.value)
    q1 = sheet.step("line_flow_l_s", Q1 / n0)
    v1, h1, source_h1 = _loss_in_a_line(sheet, "", "1", A, q1, sewers.SiphonLoss)
    piping.check_velocity(sheet, q1.si * (phi.value if known(phi) else 1), d)
    if known(h1) and h1 > MOST_LOSS_M:
        sheet.warn("implausible-loss")
    if v1 < v_min:
        sheet.remark("silts-already")

    sheet.section("sections.growth")
    if is_square:
        h2 = sheet.step("increased_head_loss_m", sewers.increased_loss(phi, h1))
    else:
        if known(phi):
            sheet.say("loss_found_afresh")
        q2 = sheet.step("increased_line_flow_l_s", phi * q1)
        _, h2, _ = _loss_in_a_line(sheet, "increased_", "2", A, q2, sewers.increased_loss.result)
    h3, source_h3 = sheet.step("backwater_m", h2 - h1), None
    if source_h1 is not None and known(phi):
        source_h2 = step("Δh_2", sewers.increased_loss(phi, source_h1))
        source_h3 = step("Δh_3", source_h2 - source_h1)
        sheet.source_method("backwater_m", source_h2, source_h3, note="with_tabulated_gradient")
    line = pipes.loss_along(sheet.upstream_slope, sheet.upstream_length_m)
    fall = sheet.step("upstream_drop_m", line, sewers.UpstreamDrop)
    if sheet.can_find("floods", h3):
        is_over = bool(h3 > fall)
        floods = sheet.decide("floods", is_over, reason="over_fall" if is_over else "within_fall")
        if source_h3 is not None and (source_h3 > fall) != is_over:
            sheet.remark("close-call", message="class_answers_otherwise", backwater=source_h3)
        elif abs(h3 - fall) < CLOSE_CALL * fall:
            sheet.remark("close-call")
    if is_square or not known(h1):
        sheet.step("flooding_factor", sewers.flooding_factor(fall, h1))
    else:
        by_trial = siphon.factor(sheet.inputs.lines, fall.value)
        sheet.look_up("flooding_factor", by_trial, sewers.flooding_factor.result)

    sheet.section("sections.added_line")
    Q2 = sheet.step("increased_flow_l_s", phi * Q1)
    n1, add = sheet.step("total_lines", sewers.one_more_line(n0)), sheet.text("added_index")
    q_add = sheet.step("added_line_flow_l_s", Q2 / n1, index=add)
    v_add, h_add, _ = _loss_in_a_line(sheet, "added_line_", add, A, q_add)
    h4 = sheet.step("added_line_rise_m", h_add - h1)
    if sheet.can_find("silts", v_add):
        is_slow = bool(v_add < v_min)
        sheet.decide("silts", is_slow, reason="too_slow" if is_slow else "fast_enough")
    sheet.step("cleaning_factor", sewers.cleaning_factor(n1, v_min, d, Q1))

    if known(h3) and not sheet.is_trial:
        _draw_profile(sheet, h1.value, h2.value, h_add.value)
    if not known(h3) or phi == 1:  # With no growth to judge, the present state is the answer.
        sheet.conclude("present_velocity", "present_loss", "growth_allowed")
    elif floods:
        sheet.conclude("flooded", "added_line_will_do" if h4 <= fall else "added_line_fails")
    else:
        sheet.conclude("no_line_added")


def _loss_in_a_line(
    sheet: Worksheet, prefix: str, index: Label, A: Quantity, q: Quantity, like: Any = ""
) -> tuple[Quantity, Quantity, Step | None]:
    """The velocity and the loss at the flow `q`; for the class's pipe, also the class's loss."""
    L, zeta, law, delta = sheet.length_m, sheet.local_losses, piping.friction(sheet), None
    v = sheet.step(f"{prefix}velocity_m_s", pipes.velocity(q, sheet.diameter_mm), index=index)
    if law.corrects:
        name, line = f"{prefix}correction", law.correction(v)
        delta = sheet.step(name, line, "correction_at_velocity", index=index, velocity=v.symbol)
    line = piping.gradient_step(A, q, delta)
    i = sheet.step(f"{prefix}gradient", line, "gradient_at_flow", index=index, flow=q.symbol)
    h = sheet.step(f"{prefix}head_loss_m", sewers.siphon_loss(i, L, zeta, v), like, index=index)
    if not (known(h) and is_source_pipe(sheet)):
        return v, h, None
    i = Quantity(i.symbol, source_gradient(q.si), "m_km")
    source_h = step(h.symbol, sewers.siphon_loss(i, L, zeta, v))
    sheet.source_method(f"{prefix}head_loss_m", source_h, note="tabulated_gradient", gradient=i)
    return v, h, source_h


def source_gradient(flow_m3_s: float) -> float:
    """The gradient in m/km of the class's pipe, rounded as a table would print it."""
    v = pipes.velocity(flow_m3_s, SOURCE_BORE_M)
    delta = max(pipes.metal_correction(v), 1.0)
    return round(1000 * sewers.shevelev_gradient(delta, v, SOURCE_BORE_M), 1)


def is_source_pipe(sheet: Worksheet) -> bool:
    """Whether the lines are the class's, for which it prints gradients."""
    pipe = sheet.inputs.material, sheet.inputs.diameter_mm
    return pipe == ("steel-used", 150) and not piping.has_own_resistance(sheet)


def _draw_profile(sheet: Worksheet, h1: float, h2: float, h_add: float) -> None:
    """Levels above the outlet chamber's, for the three head losses in the siphon."""
    data = sheet.inputs
    L, reach, slope = data.length_m, data.upstream_length_m, data.upstream_slope
    top = h1 + slope * reach

    def levels(h: float) -> tuple[list[float], list[float]]:
        # A pool stands level until it meets the sewer's own surface; a lower chamber leaves a drop.
        pool, surface = min(max(h - h1, 0) / slope, reach), max(h1, h)
        return [-reach, -pool, 0, 0, L], [max(top, h), surface, surface, h, 0]

    depth = 0.35 * max(top, h2)
    pipe = [min(h1, h_add) - 0.3 * depth, -depth, -depth, -0.3 * depth]
    sheet.chart(
        "profile",
        Series("present", *levels(h1)),
        Series("increased", *levels(h2)),
        Series("added_line", *levels(h_add), "dashed"),
        Series("limit", [-reach, 0], [top, top], "guide"),
        Series("siphon", [0, 0.2 * L, 0.8 * L, L], pipe, "thick"),
        Mark("inlet", 0, h2, "above right"),
    )


class Siphon(NamedTuple):
    """The siphon in bare numbers, with `n` lines in service and `phi` times the present flow."""

    data: Mapping[str, Any]
    law: Friction
    A: float

    def velocity(self, phi: float, n: int) -> float:
        q = phi * self.data["flow_l_s"] / 1000 / n
        return pipes.velocity.evaluate(q, self.data["diameter_mm"] / 1000)

    def loss(self, phi: float, n: int) -> float:
        q, v = phi * self.data["flow_l_s"] / 1000 / n, self.velocity(phi, n)
        i = pipes.corrected_gradient.evaluate(self.law.correction_value(v), self.A, q)
        return sewers.siphon_loss.evaluate(i, self.data["length_m"], self.data["local_losses"], v)

    def rise(self, phi: float, n: int) -> float:
        """How far the level in the inlet chamber stands above the present one."""
        return self.loss(phi, n) - self.loss(1, self.data["lines"])

    def fewest_lines(self, phi: float, n: int, rise: float, room: float) -> int:
        """From the `n` lines that give this `rise` up, the fewest whose rise is within `room`."""
        return n if rise <= room else next(k for k in count(n + 1) if self.rise(phi, k) <= room)

    def factor(self, n: int, room: float, sewer_loss: float = 0) -> float:
        """The growth of the flow whose rise, with a `sewer_loss` growing as φ², takes up `room`."""

        def excess(phi: float) -> float:
            return self.rise(phi, n) + sewer_loss * phi**2 - room

        return numerics.root(excess, 0, next(2.0**k for k in count() if excess(2.0**k) >= 0))
