"""The sewerage class, task 1: how long a loop lets a rising main carry more at the same head."""

import math
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple

from vodocalc.digits import NOISE
from vodocalc.hydraulics import numerics, sewers
from vodocalc.language import Text
from vodocalc.problems.common import piping
from vodocalc.solving import problem_file
from vodocalc.solving.exercises import Exercise
from vodocalc.solving.inputs import Input
from vodocalc.solving.problem import Problem
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working.absent import known
from vodocalc.working.figures import Mark, Series, Side
from vodocalc.working.maths import sqrt
from vodocalc.working.quantity import Quantity, Step
from vodocalc.working.sources import SEWERAGE
from vodocalc.working.steps import step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
MOST_SECTIONS, MOST_ROWS = 20, 10
# Stands for a length that is not given: other lengths are then shares of the main.
WHOLE = Quantity("L", 1)
INPUTS = (
    Input("lines", 1, 30, kind="integer", usual=(1, 6), like=sewers.Lines),
    piping.length_input("length_m"),
    Input("flow_factor", 1, 100, usual=(1, 5), like=sewers.FlowFactor),
    *(replace(item, note=WORDS["law_note"]) for item in piping.LAW_INPUTS),
    Input("sections", 1, MOST_SECTIONS, default=1, kind="integer", for_check=True),
    Input("min_emergency_flow_pct", 0, 100, default=70.0, for_check=True),
    Input("velocity_m_s", 0.001, 50, usual=(0.1, 3), optional=True, for_check=True),
    Input(
        "min_velocity_m_s", 0.05, 5, 1.0, usual=(0.5, 1.5), like=sewers.MinVelocity, for_check=True
    ),
    Input("max_velocity_m_s", 0.1, 50, default=3.0, usual=(1.5, 5), for_check=True),
)


def method(sheet: Worksheet) -> None:
    """Add the fewest lines that can carry the flow, as far as keeps the head loss as it was."""
    n0, phi, L, friction = sheet.lines, sheet.flow_factor, sheet.length_m, piping.friction(sheet)
    m = sheet.kept.exponent = sheet.quantity("exponent", friction.exponent, sewers.Exponent)
    if friction.law:
        sheet.remark("coefficient-cancels", message="square_law" if m == 2 else "power_law", m=m)

    sheet.section("headings.lines")
    phi_max = sheet.step("single_line_max_factor", sewers.single_line_max_factor(n0))
    k_min = sheet.step("full_length_lines", sewers.full_length_lines(n0, phi))
    grows = not known(phi) or phi > 1
    fewest = max(math.ceil(k_min.value - NOISE), 1) if known(k_min) else k_min.value
    k = sheet.look_up("added_lines", fewest if grows else 0)
    if grows and known(fewest) and fewest > 1:
        sheet.warn("one-line-not-enough", ("flow_factor", 1, phi_max.value), fewest=fewest)

    sheet.section("headings.loop")
    if not grows:
        sheet.look_up("loop_length_m", 0, sewers.LoopLength)
        sheet.conclude("no_loop_needed")
        return _show_dependence(sheet, 1, 0)
    n1 = sheet.step("looped_lines", n0 + k, sewers.LoopedLines)
    if known(n1) and n1 < n0 * phi - NOISE:  # Only a count put in by hand can be.
        sheet.refuse("too-few-lines", ("flow_factor", None, n1.value / n0.value))
        return
    if m == 2:
        terms = sewers.flow_term(phi), sewers.lines_term(n1, n0)
    else:
        terms = sewers.power_flow_term(phi, m), sewers.power_lines_term(n1, n0, m)
    a, b = sheet.step("flow_term", terms[0]), sheet.step("lines_term", terms[1])
    loop = sheet.step("loop_length_m", _within(sewers.loop_from_terms.step(a, b, L), L))
    if not known(n1):
        sheet.conclude("most_of_one_line")
        return _show_dependence(sheet, 1, None)
    if not known(L):
        L, loop = WHOLE, sheet.step("loop_share", _within(step("", a * b), WHOLE))
    elif m != 2:
        sheet.source_method("loop_length_m", sewers.loop_length.step(phi, n1, n0, L))
    elif sewers.full_length_lines(n0, phi) > 1 + NOISE:
        with_one = sewers.loop_length.step(phi, n0.value + 1, n0, L)
        sheet.source_method("loop_length_m", with_one, note="class_adds_one_line")
    sheet.say("ratio_must_be_one")
    if m == 2 and L is not WHOLE:
        sheet.step("loss_ratio", sewers.looped_loss_ratio(phi, loop, L, n0, n1))
    else:
        sheet.step("loss_ratio", sewers.power_loss_ratio(phi, loop, L, n0, n1, m))

    _show_dependence(sheet, round(k.value), loop.value)
    law, share = sheet.text("by_class" if m == 2 else "by_power_law"), 100 * loop.value
    part = sheet.text("in_shares" if L is WHOLE else "in_metres", share=Quantity("", share, "pct"))
    sheet.conclude("loop_whole" if loop >= L * (1 - NOISE) else "loop_part", law=law, part=part)


def _within(loop: Step, L: Quantity) -> Step:
    """At full length, terms rounded to three digits by hand overshoot by less than 0.5 %."""
    if known(loop) and math.isclose(loop, L, rel_tol=0.005):
        loop.value = min(loop.value, L.value)
    return loop


def _show_dependence(sheet: Worksheet, added: int, loop: float | None) -> None:
    """The loop against the growth of the flow. With no factor, that is the whole answer."""
    if not sheet.has("lines", "length_m"):
        return
    n0, L, m = sheet.inputs.lines, sheet.inputs.length_m, sheet.kept.exponent.value
    required, limits = sheet.inputs.get("flow_factor", 1), {k: (n0 + k) / n0 for k in (1, added)}
    a, b = sewers.power_flow_term.evaluate, sewers.power_lines_term.evaluate

    def length(k: int, phi: float) -> float | None:
        is_enough = n0 * phi <= n0 + k + NOISE
        return float(min(abs(a(phi, m) * b(n0 + k, n0, m) * L), L)) if is_enough else None

    sheet.section("headings.dependence")
    columns = {"flow_factor": (3, sewers.FlowFactor), "flow_term": (3, sewers.FlowTerm)}
    lengths = dict.fromkeys(("single_line_length_m", "loop_length_m")[: len(limits)], 1)
    factors = _round_factors(max(limits.values()) - 1, *limits.values(), required)
    rows = [[phi, a(phi, m), *(length(k, phi) for k in limits)] for phi in factors]
    sheet.table("loop_lengths", columns | lengths, rows, compact=True, count=added)
    if added > 1:
        sheet.say("dash_explained")
    parts: list[Series | Mark] = []
    for k, limit in limits.items():
        factors, label = numerics.evenly(1, limit, 25), sheet.text("loop_length.curve", count=k)
        parts.append(Series(label, factors, [length(k, phi) or 0.0 for phi in factors]))
    parts.append(Series(WORDS["length_m"], [1, limits[added]], [L, L], "guide"))
    if loop is not None:
        side: Side = "above left" if loop > 0.9 * L else "below right"
        parts += Series("required", [required], [loop], "points"), Mark("at", required, loop, side)
    sheet.chart("loop_length", *parts, loop=Quantity("l", loop or 0, "m"))


def _round_factors(span: float, *others: float) -> list[float]:
    """At least four factors up to 1 + `span`, as the class asks, with the `others` among them."""
    pitches = (0.1, 0.2, 0.5, math.ceil(span / MOST_ROWS))
    pitch = next(each for each in pitches if span <= each * MOST_ROWS + NOISE)
    if span < 0.3:
        pitch = span / 4 if span < 0.15 else 0.05
    factors = [1 + pitch * index for index in range(1, int(span / pitch + NOISE) + 1)]
    return sorted({round(factor, 12) for factor in (*factors, *others)} - {1})


class Main(NamedTuple):
    """The looped main in bare numbers, in which remedies are tried."""

    phi: float
    loop: float
    L: float
    n0: float
    n1: float
    m: float

    @property
    def unlooped(self) -> float:
        return 0.0 if self.loop >= self.L * (1 - NOISE) else self.L - self.loop

    def closed(self, sections: int) -> tuple[float, float]:
        """The worst section's lengths outside the loop and along it. The loop is at one end."""
        outside = min(self.L / sections, self.unlooped)
        return outside, self.L / sections - outside

    def emergency_share(self, sections: int) -> float:
        """The share of the new flow that passes with the worst section closed."""
        ratio = sewers.power_loss_ratio(*self)
        for x, n in zip(self.closed(sections), (self.n0, self.n1), strict=True):
            ratio += sewers.power_closure_loss(self.phi, self.n0, x, self.L, n, self.m) if x else 0
        return float(ratio ** (-1 / self.m))


def check(sheet: Worksheet) -> None:
    """Close a line for repair, and check the velocities along the loop and outside it."""
    n0, phi, m, k = sheet.lines, sheet.flow_factor, sheet.kept.exponent, sheet.added_lines
    wanted = PROBLEM.check_results if sheet.has("velocity_m_s") else "emergency_flow_pct"
    if not sheet.can_find(wanted, n0, phi):
        return
    # The length cancels from every criterion, so the check can do without it.
    L = sheet.length_m if sheet.has("length_m") else WHOLE
    loop = sheet.loop_share if L is WHOLE and k.value else sheet.loop_length_m
    main = Main(phi.value, loop.value, L.value, n0.value, n0.value + k.value, m.value)

    least = sheet.min_emergency_flow_pct
    whole = main._replace(n1=max(main.n1, 2), loop=main.L)
    whole_passes, cure = whole.emergency_share(1) >= least.si, sheet.text("loop_all")
    if n0 == 1 and main.unlooped:
        p = sheet.look_up("emergency_flow_pct", 0)
        fault = "single_line" if L is WHOLE else "single_line_along"
        if not whole_passes:
            cure = sheet.text("both_cures", first=cure, second=_division(whole, least.si))
    else:
        ratio = _closed_ratio(sheet, main, L, m)
        p = sheet.step("emergency_flow_pct", 1 / (sqrt(ratio) if m == 2 else ratio ** (1 / m)))
        fault, division = "little_passes", _division(main, least.si)
        has_choice = main.loop and whole_passes
        cure = sheet.text("either_cure", first=cure, second=division) if has_choice else division
    why = sheet.text(fault, length=Quantity("", main.unlooped, "m"))
    passes = sheet.require("closed_line", p, at_least=least, fault=why, cure=cure)
    if passes and p.si < 1 and "min_emergency_flow_pct" in sheet.assumed:
        sheet.conclude("needs_emergency_outlet")

    v_min, v_max, n1 = sheet.min_velocity_m_s, sheet.max_velocity_m_s, Quantity("n_1", main.n1)
    if not sheet.has("velocity_m_s"):  # Then say which present velocities would pass.
        low = sheet.step("lowest_present_velocity_m_s", v_min * n1 / (phi * n0))
        line = v_max / phi if main.unlooped else v_max * n1 / (phi * n0)
        high = sheet.step("highest_present_velocity_m_s", line)
        if low > high:
            sheet.require("velocity_range", low, at_most=high)
        else:
            sheet.conclude("velocities_unchecked")
        return sheet.approve("passes_on_terms")
    v0, v = sheet.velocity_m_s, []
    if main.loop:
        v.append(sheet.step("loop_velocity_m_s", phi * v0 * n0 / sheet.looped_lines))
    if main.unlooped:
        v.append(sheet.step("unlooped_velocity_m_s", phi * v0))
    sheet.require("self_cleansing", v[0], at_least=v_min, velocity=v[0])
    count = math.ceil(main.phi * main.n0 * v0.value / v_max.value - NOISE)
    sheet.require("top_velocity", v[-1], at_most=v_max, velocity=v[-1], count=count)
    sheet.approve("passes")


def _closed_ratio(sheet: Worksheet, main: Main, L: Quantity, m: Quantity) -> Quantity:
    """The loss with the worst section of one line closed, over the loss before reconstruction."""

    def added_loss(name: str, x: Quantity, n: Quantity) -> Quantity:
        given = sheet.flow_factor, sheet.lines, x, L, n
        if m == 2 and L is not WHOLE:
            return sheet.step(name, sewers.closure_loss.step(*given))
        return sheet.step(name, sewers.power_closure_loss.step(*given, m))

    sheet.say("close_worst_section")
    if L is WHOLE:
        sheet.say("lengths_as_shares")
    unit, (outside, along) = L.unit or "share", main.closed(sheet.inputs.sections)
    x = sheet.step(f"section_length_{unit}", L / sheet.sections, "section_length")
    ratio: Quantity | int = 1
    if outside:
        x0 = sheet.look_up(f"closed_unlooped_{unit}", outside, "closed_unlooped")
        ratio += added_loss("unlooped_closure_loss", x0, sheet.lines)
        if along:
            x = sheet.step(f"closed_looped_{unit}", x - x0, "closed_looped")
    if along:
        ratio += added_loss("looped_closure_loss", x, sheet.looped_lines)
    return sheet.step("emergency_loss_ratio", ratio)


def _division(main: Main, least: float) -> Text:
    """The fewest sections that let the `least` share pass or, failing that, a standby line."""
    count = next((n for n in range(2, MOST_SECTIONS + 1) if main.emergency_share(n) >= least), None)
    return WORDS("cross_connections", count=count) if count else WORDS["standby_line"]


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, in which one added line is enough."""
    n0, L = random.choice((1, 1, 2, 2, 3)), random.randrange(150, 3001, 10)
    return {"lines": n0, "length_m": L, "flow_factor": random.randint(110, 97 + 100 // n0) / 100}


PROBLEM = Problem(
    name="sewer-loop",
    words=WORDS,
    cases=CASES,
    source=SEWERAGE,
    order=9,
    chapter="sewerage",
    inputs=INPUTS,
    method=method,
    results=("single_line_max_factor", "added_lines", "loop_length_m"),
    draw=draw,
    printed_values=lambda example: {
        "table_flow_term": example.tables["loop_lengths"].column("flow_term"),
        "table_length_m": example.tables["loop_lengths"].column("single_line_length_m"),
    },
    check=check,
    check_results=("emergency_flow_pct", "loop_velocity_m_s", "unlooped_velocity_m_s"),
    weights={"loop_length_m": 2},
    counts=("added_lines", "looped_lines"),
    exercises=(Exercise("curve", "flow_factor", "loop_length_m"),),
    what_if=("flow_factor", "length_m"),
)
