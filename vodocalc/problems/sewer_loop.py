"""The sewerage class, task 1: how long a loop lets a rising main carry more at the same head."""

import math
from dataclasses import replace
from random import Random
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.hydraulics import numerics, sewers
from vodocalc.problems.common import piping
from vodocalc.solving import Exercise, Input, Problem, Worksheet, problem_file
from vodocalc.working import SEWERAGE, Mark, Quantity, Series, Side, Step, known, sqrt, step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
MOST_ROWS = 10
# Valve chambers that are more or closer than this are worse than a longer loop. Our own limits.
MOST_SECTIONS, SHORTEST_SECTION_M = 4, 100
# Stands for a length that is not given: other lengths are then shares of the main.
WHOLE = Quantity("L", 1)
INPUTS = (
    Input("lines", 1, 30, kind="integer", usual=(1, 6), like=sewers.Lines),
    piping.length_input("length_m"),
    Input("flow_factor", 1, 100, usual=(1, 5), like=sewers.FlowFactor),
    *(replace(item, note=WORDS["law_note"]) for item in piping.LAW_INPUTS),
    Input("sections", 1, 20, default=1, kind="integer", for_check=True),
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
    part = "whole_main" if loop >= L * (1 - NOISE) else "in_shares" if L is WHOLE else "in_metres"
    sheet.conclude("loop_found", part=sheet.text(part, share=Quantity("", 100 * loop.value, "pct")))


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


def check(sheet: Worksheet) -> None:
    """Close a line for repair, check the velocities, and adopt a main that passes."""
    n0, phi, m, k = sheet.lines, sheet.flow_factor, sheet.kept.exponent, sheet.added_lines
    wanted = PROBLEM.check_results if sheet.has("velocity_m_s") else "emergency_flow_pct"
    if not sheet.can_find(wanted, n0, phi):
        return
    # The length cancels from every criterion, so the check can do without it.
    L = sheet.length_m if sheet.has("length_m") else WHOLE
    loop = sheet.loop_share if L is WHOLE and k.value else sheet.loop_length_m
    # The share of the route that lies outside the loop.
    rest = 0 if loop.value >= L.value * (1 - NOISE) else 1 - loop.value / L.value
    n1, fault = Quantity("n_1", n0.value + k.value), "little_passes"
    if n0 == 1 and rest:
        p, fault = sheet.look_up("emergency_flow_pct", 0), "single_line"
        sheet.unused.add("sections")
    elif sheet.sections == 1 and rest in (0, 1):
        sheet.say("close_whole_line")  # At the same head each line left carries what it did.
        p = sheet.step("emergency_flow_pct", (n1 - 1) / (phi * n0))
    else:
        ratio = _closed_ratio(sheet, L, loop, rest)
        p = sheet.step("emergency_flow_pct", 1 / (sqrt(ratio) if m == 2 else ratio ** (1 / m)))
    sheet.require("closed_line", p, at_least=sheet.min_emergency_flow_pct, otherwise=fault)

    v_min, v_max = sheet.min_velocity_m_s, sheet.max_velocity_m_s
    if not sheet.has("velocity_m_s"):  # Then say which present velocities would pass.
        low = sheet.step("lowest_present_velocity_m_s", v_min * n1 / (phi * n0))
        line = v_max / phi if rest else v_max * n1 / (phi * n0)
        high = sheet.step("highest_present_velocity_m_s", line)
        if fits := low <= high:
            sheet.caveat("velocities_unchecked")
        else:
            sheet.require("velocity_range", low, at_most=high)
        _adopt(sheet, rest if fits else None, n1.value)
        return
    flow = phi * sheet.velocity_m_s * n0  # As the velocity that it would have in one line.
    if k.value:
        fastest = sheet.step("loop_velocity_m_s", flow / n1)
    if rest:
        fastest = sheet.step("unlooped_velocity_m_s", phi * sheet.velocity_m_s)
    fits = sheet.require("top_velocity", fastest, at_most=v_max, velocity=fastest)
    fewest = max(n1.value, math.ceil(float(flow / v_max) - NOISE))
    slowest = Quantity("v", float(flow) / _adopt(sheet, rest if fits else None, fewest), "m_s")
    sheet.require("self_cleansing", slowest, at_least=v_min, velocity=slowest)


def _closed_ratio(sheet: Worksheet, L: Quantity, loop: Quantity, rest: float) -> Quantity:
    """The loss with the worst section of one line closed, over the loss before reconstruction."""

    def added_loss(name: str, x: Quantity, n: Quantity) -> Quantity:
        given, m = (sheet.flow_factor, sheet.lines, x, L, n), sheet.kept.exponent
        if m == 2 and L is not WHOLE:
            return sheet.step(name, sewers.closure_loss.step(*given))
        return sheet.step(name, sewers.power_closure_loss.step(*given, m))

    s, unit = sheet.sections, L.unit or "share"
    sheet.say("close_whole_line" if s == 1 else "close_worst_section")
    if L is WHOLE:
        sheet.say("lengths_as_shares")
    x0 = x1 = L if s == 1 else sheet.step(f"section_length_{unit}", L / s, "section_length")
    if (reaches_loop := rest < 1 / s.value) and rest:
        x0 = sheet.step(f"closed_unlooped_{unit}", L - loop, "closed_unlooped")
        x1 = loop if s == 1 else sheet.step(f"closed_looped_{unit}", x1 - x0, "closed_looped")
    ratio = 1 + added_loss("unlooped_closure_loss", x0, sheet.lines) if rest else 1
    if reaches_loop:
        ratio += added_loss("looped_closure_loss", x1, sheet.looped_lines)
    return sheet.step("emergency_loss_ratio", ratio)


def _passing(sheet: Worksheet, rest: float, n1: float, sections: int) -> float:
    """The share of the new flow that another main passes with its worst section closed."""
    n0, phi, m = sheet.lines.value, sheet.flow_factor.value, sheet.kept.exponent.value
    if n0 == 1 and rest:
        return 0
    ratio, outside = sewers.power_loss_ratio(phi, 1 - rest, 1, n0, n1, m), min(1 / sections, rest)
    for x, n in ((outside, n0), (1 / sections - outside, n1)):
        ratio += sewers.power_closure_loss(phi, n0, x, 1, n, m) if x else 0
    return min(float(ratio ** (-1 / m)), 1)


def _adopt(sheet: Worksheet, rest: float | None, n1: float) -> float:
    """Adopt the first main that can be repaired, and return its number of lines along the loop.

    The method's loop comes first, unless its `rest` is None, and then one of full length, each with
    the fewest sections. Failing both, a standby line takes the place of the closed one.
    """
    given, least = sheet.inputs.sections, sheet.min_emergency_flow_pct.si
    most = min(sheet.inputs.get("length_m", math.inf) / SHORTEST_SECTION_M, MOST_SECTIONS)
    counts, whole = range(given, max(given, int(most)) + 1), (0, max(n1, 2))
    mains = [whole] if rest is None else [(rest, n1), whole]
    trials = ((main, s, _passing(sheet, main[0], main[1], s)) for main in mains for s in counts)
    main, s, share = next((x for x in trials if x[2] >= least - NOISE), (mains[0], 0, 1))
    if s > given or (s and main is whole):
        sheet.look_up("adopted_emergency_flow_pct", 100 * share)
    key = "full_loop" if main is whole else "same_loop" if sheet.added_lines.value else "same_main"
    design = sheet.text(key, count=round(main[1]))
    key = "adopt_standby" if not s else "adopt_divided" if s > given else "adopt"
    sheet.conclude(key, design=design, count=s, share=Quantity("p", 100 * share, "pct"))
    if share < 1 - NOISE and "min_emergency_flow_pct" in sheet.assumed:
        sheet.confirm("needs_emergency_outlet")
    return main[1]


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
