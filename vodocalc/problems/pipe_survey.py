"""Class 5: the real resistance of a main, from two gauges and a flow meter."""

from random import Random
from typing import Any

from vodocalc.hydraulics import appendices, pipes
from vodocalc.problems.common import piping
from vodocalc.solving import Exercise, Input, Problem, Solution, Worksheet, problem_file
from vodocalc.working import BROKEN, MANUAL, Mark, Quantity, Series, g, known, pi, sqrt, step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
# Deposits would have to take about half the diameter to give this much friction.
IMPLAUSIBLE_FRICTION = 1
# Our own mark: below it, the pipe is not the one that the table describes.
LEAST_USUAL_RATIO = 0.8
HIGHEST_DRAWN_PRESSURE_M = 80
INPUTS = (
    piping.level_input("start_level_m"),
    piping.level_input("end_level_m"),
    Input("start_pressure_m", -11, 10_000, usual=(-10.3, 3000)),
    Input("end_pressure_m", -11, 10_000, usual=(-10.3, 3000)),
    piping.diameter_input("diameter_mm"),
    piping.length_input("length_m"),
    piping.flow_input("flow_l_s"),
    Input("measured_loss_m", 0.0001, 10_000, optional=True),
    Input(
        "viscosity_m2_s", 1e-7, 0.01, optional=True, usual=(2.9e-7, 1.8e-6), like=pipes.Viscosity
    ),
    *piping.resistance_inputs("cast-iron-used", corrected=False),
    Input("gauge_error_m", 0, 50, default=0.5, for_check=True),
    Input("meter_error_pct", 0, 50, default=2.0, for_check=True),
    Input("max_error_pct", 1, 100, default=20.0, for_check=True),
    Input("max_resistance_ratio", 1, 2, default=1.25, for_check=True),
    Input("encrusted_ratio", 1.5, 10, default=2.0, for_check=True),
    Input("min_free_head_m", 0, 100, default=10.0, for_check=True),
    Input("max_free_head_m", 20, 400, default=60.0, for_check=True),
    Input("max_velocity_m_s", 0.1, 20, default=3.0, for_check=True),
)


def method(sheet: Worksheet) -> None:
    """Find the resistance from the fall of the piezometric head, and compare it with a table's."""
    piping.read_pipes(sheet, "diameter_mm")
    Q, L, d = sheet.flow_l_s, sheet.length_m, sheet.diameter_mm
    Z1, Z2 = sheet.start_level_m, sheet.end_level_m

    if sheet.has("measured_loss_m"):
        sheet.section("sections.given_loss")
        if sheet.has("start_pressure_m", "end_pressure_m"):
            sheet.remark("given-loss")
        H1 = H2 = BROKEN
        loss = sheet.inputs.measured_loss_m
        h = sheet.look_up("head_loss_m", loss, "loss_as_given", note="given_in_data")
    else:
        sheet.section("sections.heads")
        H1 = sheet.step("start_head_m", pipes.piezometric_head(Z1, sheet.start_pressure_m))
        H2 = sheet.step("end_head_m", pipes.piezometric_head(Z2, sheet.end_pressure_m))
        h = sheet.step("head_loss_m", H1 - H2, pipes.HeadLoss)
    if known(h) and h <= 0:
        sheet.section("sections.possible_readings")
        v = sheet.step("velocity_m_s", pipes.velocity(Q, d))
        if not known(least := _least_reading(sheet, _smooth_friction(sheet, v), v, H2)):
            # Even with no friction the head cannot rise.
            least = step(WORDS["min_start_pressure_m.symbol"], H2 - Z1)
        consistent = "start_pressure_m", least.value, None
        sheet.refuse("negative-head-loss", consistent, "head_loss_m", least=least)
        return _draw_profile(sheet, H1.value, H2.value, BROKEN)

    sheet.section("sections.resistance")
    S = sheet.step("resistance_s2_m5", pipes.measured_resistance(h, Q))
    A = sheet.step("specific_resistance_s2_m6", pipes.resistance_per_metre(S, L), "measured")
    by_manual = step("A", pipes.manual_specific_resistance(h, Q, L))
    sheet.source_method("specific_resistance_s2_m6", by_manual, note="manual_multiplies_by_length")

    sheet.section("sections.friction")
    v = sheet.step("velocity_m_s", pipes.velocity(Q, d))
    friction = sheet.step("friction_factor", pipes.measured_friction(h, d, L, v))
    smooth = _smooth_friction(sheet, v)
    if known(friction) and friction < smooth:
        least = _least_reading(sheet, smooth, v, H2)
        reading = "measured_loss_m" if sheet.has("measured_loss_m") else "start_pressure_m"
        remedy = sheet.text(f"smoother-than-smooth.{reading}", least=least)
        sheet.warn("smoother-than-smooth", (reading, least.value, None), remedy=remedy)
    elif known(friction) and friction > IMPLAUSIBLE_FRICTION:
        sheet.warn("implausible-friction")

    basis = sheet.kept.basis = "expected" if piping.has_own_resistance(sheet) else "tabulated"
    sheet.kept.reference = WORDS[basis]
    sheet.section(f"{basis}.section")
    line = piping.tabulated_resistance(sheet)
    A0 = sheet.step("tabulated_resistance_s2_m6", line, f"{basis}.specific")
    if (delta := piping.correction_at(sheet, v)) is not None:
        A0 = sheet.step("corrected_resistance_s2_m6", delta * A0, f"{basis}.corrected")
    k = sheet.step("resistance_ratio", A / A0, f"{basis}.ratio")
    # The user's coefficient as the pipe has it now. A loss goes as 1/C^1.852, or as n².
    if sheet.has("hazen_williams_c"):
        sheet.step("measured_hazen_williams_c", sheet.hazen_williams_c / k**0.54)
    elif sheet.has("manning_n"):
        sheet.step("measured_manning_n", sheet.manning_n * sqrt(k))
    if known(H1, H2) and not sheet.is_trial:
        _draw_profile(sheet, H1.value, H2.value, h.value / k.value)
    if known(A):
        sheet.conclude("friction_found" if known(friction) else "specific_found", specific=A)
    else:
        sheet.conclude("resistance_found" if known(S) else "loss_found")


def _smooth_friction(sheet: Worksheet, v: Quantity) -> Quantity:
    nu = sheet.inputs.viscosity_m2_s
    line = pipes.reynolds(v, sheet.diameter_mm, nu or pipes.VISCOSITY_M2_S)
    Re = sheet.step("reynolds", line, "reynolds" if nu else "reynolds_at_10_c")
    is_laminar = known(Re) and Re < pipes.LAMINAR_REYNOLDS
    law = pipes.laminar_friction if is_laminar else pipes.smooth_friction
    return sheet.step("smooth_friction_factor", law(Re))


def _least_reading(sheet: Worksheet, smooth: Quantity, v: Quantity, H2: Quantity) -> Quantity:
    """What a smooth pipe would give: its loss if that was measured, or else the first gauge."""
    L, d = sheet.length_m, sheet.diameter_mm
    h = sheet.step("smooth_head_loss_m", pipes.darcy_loss(smooth, L, d, v))
    if sheet.has("measured_loss_m"):
        return h
    return sheet.step("min_start_pressure_m", pipes.upstream_pressure(H2, h, sheet.start_level_m))


def _draw_profile(sheet: Worksheet, H1: float, H2: float, expected_loss: float) -> None:
    L, Z1, Z2 = sheet.length_m.value, sheet.start_level_m.value, sheet.end_level_m.value
    lines = [
        Series("measured", [0, L], [H1, H2]),
        Series("", [0, L], [H1, H2], "points"),
        Series("pipe", [0, L], [Z1, Z2], "thick"),
        Series("", [0, 0], [Z1, H1], "guide"),
        Series("", [L, L], [Z2, H2], "guide"),
    ]
    if known(expected_loss):
        lines.append(Series("reference", [0, L], [H1, H1 - expected_loss], "dashed"))
    is_worse = known(expected_loss) and expected_loss < H1 - H2
    start = Mark("start", 0, H1, "above right")
    end = Mark("end", L, H2, "below left" if is_worse else "above left")
    sheet.chart("profile", *lines, start, end, reference=sheet.kept.reference)


def check(sheet: Worksheet) -> None:
    """Find whether the readings bear a verdict on the pipe, and whether the main does its job."""
    k, friction, v = sheet.resistance_ratio, sheet.friction_factor, sheet.velocity_m_s
    if known(friction) and not sheet.require(
        "friction", friction, sheet.smooth_friction_factor, IMPLAUSIBLE_FRICTION
    ):
        sheet.unused |= {item.name for item in INPUTS if item.for_check}
        if friction > IMPLAUSIBLE_FRICTION:
            return sheet.conclude("look_for_blockage")
        is_usual = known(k) and k >= LEAST_USUAL_RATIO
        doubt = "check_the_bore" if is_usual else "too_little_friction"
        return sheet.conclude(doubt, reference=sheet.kept.reference)
    h, dH, meter = sheet.head_loss_m, sheet.gauge_error_m, sheet.meter_error_pct
    error = sheet.step("resistance_error_pct", sqrt(2 * (dH / h) ** 2 + (2 * meter) ** 2))
    if known(error) and not sheet.require("error", error, at_most=sheet.max_error_pct):
        _how_to_measure_better(sheet)
    elif sheet.can_find("condition", k, error):
        _judge_pipe(sheet, k, error)
    _check_free_head(sheet, sheet.start_pressure_m, sheet.end_pressure_m)
    if known(v) and not sheet.require("velocity", v, at_most=(limit := sheet.max_velocity_m_s)):
        sheet.caveat("too_fast", most=sheet.flow_l_s.value * limit.value // v.value)


def _how_to_measure_better(sheet: Worksheet) -> None:
    sheet.unused |= {"max_resistance_ratio", "encrusted_ratio"}
    if (room := sheet.max_error_pct.si**2 - (2 * sheet.meter_error_pct.si) ** 2) <= 0:
        return sheet.conclude("meter_too_rough")
    sheet.conclude("loss_too_small", least=sheet.gauge_error_m.value * sqrt(2 / room))
    if "gauge_error_m" in sheet.assumed:
        sheet.caveat("gauge_error_assumed")


def _judge_pipe(sheet: Worksheet, k: Quantity, error: Quantity) -> None:
    """Grade its condition, and adopt what that grade calls for."""
    usual, heavy = sheet.max_resistance_ratio, sheet.encrusted_ratio
    grade = "usual" if k <= usual else "deposits" if k < heavy else "encrusted"
    sheet.decide("condition", grade)
    if sheet.require("resistance", k, at_most=usual, criterion=f"{sheet.kept.basis}.ratio"):
        sheet.unused.add("encrusted_ratio")
    wording = grade if k >= LEAST_USUAL_RATIO else "better"
    sheet.conclude(f"verdicts.{wording}", reference=sheet.kept.reference)
    if sheet.has("start_pressure_m", "end_pressure_m", "diameter_mm"):  # Else the check has a gap.
        sheet.conclude(f"decisions.{grade}")
    if near := [mark for mark in (usual, heavy) if abs(k.value - mark.value) < k.value * error.si]:
        sheet.confirm("confirm_by_second_test", mark=near[0])


def _check_free_head(sheet: Worksheet, H1: Quantity, H2: Quantity) -> None:
    least, most = sheet.min_free_head_m, sheet.max_free_head_m
    is_assumed = "min_free_head_m" in sheet.assumed
    if not known(H1, H2) or (H1.value == H2.value == 0 and is_assumed):
        sheet.unused |= {"min_free_head_m", "max_free_head_m"}
        return sheet.say("open_ends") if known(H1, H2) else None
    low, high = sorted((H1, H2))
    sheet.say("gauges_at_ground_level")
    if not sheet.require("low_head", low, at_least=least):
        h, k, grade = sheet.head_loss_m, sheet.resistance_ratio, sheet.found("condition")
        needs_booster = H1.value - H2.value > most.value - least.value
        remedy = "add_booster" if needs_booster else "raise_start_head"
        if known(grade) and grade in ("deposits", "encrusted") and least <= H1:
            line = H2 + h - h / k
            if sheet.step("cleaned_end_pressure_m", line, reference=sheet.kept.reference) >= least:
                remedy = "cleaning_is_enough"
        sheet.conclude(remedy, low=low, lack=Quantity("", least.value - low.value, "m"))
        if is_assumed:
            sheet.caveat("low_limit_assumed")
    sheet.require("high_head", high, at_most=most, high=high)


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant: the pipe's condition is chosen first, and the gauges follow."""
    d, L = random.choice((150, 200, 250, 300, 400)), random.randrange(600, 2001, 50)
    Q = round(1000 * random.uniform(1.0, 1.5) / pipes.velocity(1, d / 1000))
    A = appendices.specific_resistances("cast-iron-used")[d]
    h = random.uniform(0.9, 2.6) * A * L * (Q / 1000) ** 2
    Z1, rise = round(random.uniform(15, 120), 2), round(random.uniform(1, 12), 2)
    H2 = round(random.uniform(10, 25), 1)
    if H2 + rise + h > HIGHEST_DRAWN_PRESSURE_M:
        return draw(random)
    return {
        "start_level_m": Z1,
        "end_level_m": round(Z1 + rise, 2),
        "start_pressure_m": round(H2 + rise + h, 1),
        "end_pressure_m": H2,
        "diameter_mm": d,
        "length_m": L,
        "flow_l_s": Q,
    }


def _printed_values(example: Solution) -> dict[str, float]:
    """The manual prints the two halves of its friction formula, and a resistance for plastic."""
    d, L, Q = (example.inputs[name] for name in ("diameter_mm", "length_m", "flow_l_s"))
    h = example.results["head_loss_m"]
    return {
        "friction_numerator": 2 * g * h * (d / 1000) ** 5 * (pi / 4) ** 2,
        "friction_denominator": L * (Q / 1000) ** 2,
        "plastic_resistance_s2_m6": appendices.specific_resistances("plastic")[d],
    }


PROBLEM = Problem(
    name="pipe-survey",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=5,
    inputs=INPUTS,
    method=method,
    results=(
        "head_loss_m",
        "resistance_s2_m5",
        "specific_resistance_s2_m6",
        "friction_factor",
        "resistance_ratio",
    ),
    draw=draw,
    printed_values=_printed_values,
    check=check,
    check_results=("resistance_error_pct", "condition"),
    alternatives=piping.alternatives,
    plausibility_exempt=("start_head_m", "end_head_m"),
    conditions=piping.appendices_to_use,
    exercises=[Exercise("gauge_error", x="start_pressure_m", y="resistance_ratio")],
    what_if=("flow_l_s", "start_pressure_m", "length_m"),
)
