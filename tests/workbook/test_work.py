import re

import numpy as np
import pytest

from tests.sampling import sample
from tests.workbook import student
from vodocalc import InputError, Quantity, Workbook, solve, step
from vodocalc.solving import registry, variants
from vodocalc.workbook import ceil, sqrt, writing

NAMES = registry.book_names()


def run(sources):
    names = {}
    for source in sources:
        exec(source, names)
    return names["work"]


def givens(work, *names):
    return map(work.given, names)


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("name", NAMES)
def test_honest_work_scores_100_in_cells_written_for_another_variant(shown, name, lang):
    problem = registry.find(name)
    cells = writing.cells(problem, {"variant": 1, "corrected": True}, lang)
    cases = [(n, corrected) for n in variants.table(problem) for corrected in (False, True)]
    for number, corrected in sample(cases, 2, name + lang):
        sources = student.filled(cells, solve(name, variant=number, corrected=corrected))
        chosen = f"variant={number}, corrected={corrected}"
        work = run(x.replace("variant=1, corrected=True", chosen) for x in sources[:-1])
        assert work.marks().score == 100, chosen
        assert not [text for text in shown if "✗" in text]


@pytest.mark.parametrize("name", NAMES)
def test_a_blank_workbook_runs_clean_saves_nothing_and_holds_no_result(shown, name, tmp_path):
    cells = writing.cells(registry.find(name), {"variant": 3, "corrected": True}, "en")
    work = run(cell.source for cell in cells if cell.cell_type == "code")
    assert (work.marks().score, list(tmp_path.iterdir())) == (0, [])
    solution = solve(name, variant=3, corrected=True)
    task = work._repr_markdown_()
    text = " ".join([*(cell.source for cell in cells), *shown])
    for result in solution.method_results.values():
        if isinstance(result, float) and result % 1 and f"{result:.4g}" not in task:
            assert not re.search(rf"(?<![\d.]){re.escape(f'{result:.4g}')}(?!\d)", text)


def test_a_slip_is_carried_and_costs_one_result(shown):
    # This student forgets the levels of the two gauges.
    work = Workbook("pipe-survey", variant=1, lang="en")
    H1, H2, Q, L = givens(work, "start_pressure_m", "end_pressure_m", "flow_l_s", "length_m")
    h = work.answer("head_loss_m", H1 - H2)
    S = work.answer("resistance_s2_m5", h / Q**2)
    work.answer("specific_resistance_s2_m6", S / L)
    assert [re.search(r"\*\*(.*?)\.\*\*", text)[1] for text in shown] == [
        "✗ Wrong",
        "↳ Carried",
        "↳ Carried",
    ]
    assert "Show the formula" in shown[0]
    assert S.value == pytest.approx((H1.value - H2.value) / (Q.value / 1000) ** 2)
    assert "10.06" not in " ".join(shown)  # The true loss.


def test_a_line_shows_formula_numbers_and_result(shown):
    work = Workbook("leak-location", variant=1, corrected=True, lang="uk")
    work.answer("static_head_m", work.given("tank_level_m") - work.given("pump_level_m"))
    assert "= 41{,}2 - 35{,}4 = 5{,}8" in shown[0]
    assert shown[0].endswith("**✓ Правильно.**")


def test_the_manuals_formulas_may_be_written_as_printed_or_in_units(shown):
    work = Workbook("pump-test", example=True)
    Q, N, H = *givens(work, "flow_l_s", "power_kw"), Quantity("H", 28.11, "m")
    by_hand = 100 * 79 * 28.11 / (102 * 34)
    density = Quantity("ρ", 1000, "kg/m3")
    for written in (Q * H / (102 * N), Q * H / (102 * N) * 100, density * 9.81 * Q * H / N):
        assert work.answer("efficiency_pct", written).value == pytest.approx(by_hand, 1e-3)

    work = Workbook("impeller-trim", variant=1, corrected=True)
    n, Q, H = givens(work, "speed_rpm", "rated_flow_m3_h", "rated_head_m")
    by_hand = 3.65 * n.value * (Q.value / 3600) ** 0.5 / H.value**0.75
    assert work.answer("specific_speed", 3.65 * n * sqrt(Q) / H**0.75).value == pytest.approx(
        by_hand
    )

    work = Workbook("water-tower", variant=3)
    day, peak = givens(work, "daily_demand_m3", "peak_hour_m3_h")
    work.answer("peak_factor", 24 * peak / day)
    work.answer("volume_m3", day * Quantity("P", 22.6, "%") / 100)
    assert ["✓" in text for text in shown] == [True] * 6


def test_an_expression_of_the_wrong_kind_is_wrong_and_says_so(shown):
    work = Workbook("pipe-survey", variant=1, lang="en")
    work.answer("resistance_s2_m5", Quantity("h", 10.06, "m") / work.given("flow_l_s"))
    assert "✗" in shown[0] and "do not give the step's unit" in shown[0]


@pytest.mark.parametrize("written", [0.9485, "0,9485", np.float64(0.9485), "A = 0.9485 s²/m⁶"])
def test_a_reading_from_a_table_is_typed_as_a_number(shown, written):
    work = Workbook("pipe-survey", variant=3, corrected=True)
    assert work.answer("tabulated_resistance_s2_m6", written) == Quantity("A", 0.9485, "s2/m6")
    assert "✓" in shown[0]


def test_a_number_with_three_decimals_is_never_taken_for_thousands(shown):
    work = Workbook("pipe-survey", variant=1)
    work.answer("resistance_s2_m5", 3.326)  # 3326 is right.
    assert "✗" in shown[0]


def test_a_blank_step_withdraws_its_answer_and_holds_back_what_needs_it(shown):
    work = Workbook("pipe-survey", variant=1, lang="en")
    work.answer("head_loss_m", 10.06)
    assert work.marks().score > 0
    h = work.answer("head_loss_m", ...)
    work.answer("resistance_s2_m5", h / work.given("flow_l_s") ** 2)
    assert work.marks().score == 0
    assert shown[1].startswith("<details><summary>Show the formula")
    assert shown[2].startswith("This needs an earlier step")


def test_impossible_data_score_in_full_with_their_diagnosis(shown):
    work = Workbook("leak-location", variant=1, lang="uk")
    # Variant 1: A = 30.65 s²/m⁶, L = 1600 m, so H lies between 5.8 + 9.61 and 5.8 + 15.89 m.
    for name, written in {
        "static_head_m": 5.8,
        "leak_flow_l_s": 4,
        "min_head_m": 15.41,
        "max_head_m": 21.69,
        "leak_distance_m": None,
        "status": "неможливі",
    }.items():
        work.answer(name, written)
    assert work.marks().score == 100


@pytest.mark.parametrize(
    ("name", "written", "cause"),
    [("head_los_m", 1, "Did you mean head_loss_m"), ("head_loss_m", "багато", "expected a number")],
)
def test_what_cannot_be_read_is_refused_with_its_cause(shown, name, written, cause):
    with pytest.raises(InputError) as refusal:
        Workbook("pipe-survey", variant=1).answer(name, written)
    assert cause in refusal.value.render("en")


def test_a_whole_number_is_not_rounded_up_for_binary_noise(shown):
    work = Workbook("sewer-loop", lines=5, length_m=1000, flow_factor=1.6)
    n, factor = givens(work, "lines", "flow_factor")
    assert work.answer("added_lines", ceil(n * (factor - 1))).value == 3
    assert step("k", ceil(n * (factor - 1))).value == 3


def test_a_days_water_may_stand_for_a_volume(shown):
    work = Workbook("pump-schedule", variant=3)
    work.answer("one_shift_tank_m3", work.given("one_shift_m3_day"))
    assert "✓" in shown[0]


def test_a_conversion_by_hand_is_named_as_the_slip(shown):
    work = Workbook("pipe-survey", variant=1, lang="en")
    work.answer(
        "resistance_s2_m5", Quantity("h", 10.06, "m") / (work.given("flow_l_s") / 1000) ** 2
    )
    assert "✗ Wrong.** Units are converted for you" in shown[0]


def test_a_short_working_is_shown_for_a_look_up_and_a_search_is_not(shown):
    work = Workbook("pump-schedule", variant=3)
    work.answer("two_shift_tank_m3", Quantity("q", 6, "m3/h") * Quantity("T", 8, "h"))
    low, high = Quantity("a", 0, "m3"), Quantity("b", 100, "m3")
    for _halving in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if middle < 48.0001 else (low, middle)
    assert work.answer("two_shift_tank_m3", middle).formula is None
    assert "q \\cdot T = 6 \\cdot 8" in shown[0]
