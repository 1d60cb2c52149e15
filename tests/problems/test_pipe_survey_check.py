from random import Random

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, failed, said
from vodocalc.problems.pipe_survey import PROBLEM


def solve(variant=None, **changed):
    start = {"variant": variant, "corrected": True} if variant else {"example": True}
    return vodocalc.solve("pipe-survey", **start, **changed)


def test_steel_changes_the_verdict_of_three_variants():
    assert [number for number in range(1, 11) if "steel" in caveats(solve(number))] == [8, 9, 10]
    assert solve(9).results["condition"] == "usual"
    assert solve(9, material="steel-used").results["condition"] == "deposits"
    assert "steel" not in caveats(solve(9, material="cast-iron-used"))


def test_the_material_is_given_in_the_example_and_assumed_in_the_variants():
    assert "material" not in solve().assumed
    assert "material" in solve(1).assumed


def test_five_variants_end_below_ten_metres():
    assert [n for n in range(1, 11) if "low_head" in failed(solve(n))] == [2, 4, 7, 8, 10]
    # 5.67 + 19.55·(1 − 1/1.790)
    assert "from 5.67 m to 14.3 m" in said(solve(8))
    assert "must be raised" in said(solve(8, min_free_head_m=14.4))


def test_the_error_agrees_with_a_hand_calculation():
    # √(2·(0.5/14.9)² + 0.04²)
    assert solve().results["resistance_error_pct"] == approx(6.21, abs=0.005)


@pytest.mark.parametrize(
    ("row", "name", "passing", "failing"),
    [
        ("low_head", "min_free_head_m", 24.3, 24.4),
        ("high_head", "max_free_head_m", 42.4, 42.3),
        ("velocity", "flow_l_s", 147, 148),  # 3 m/s in 0.04909 m²
        ("error", "start_pressure_m", 31.11, 31.10),  # A loss of 0.5·√(2/0.0384) = 3.608 m
        ("resistance", "start_pressure_m", 31.14, 31.15),  # 1.25·2.528·500·0.048² = 3.640 m
        ("friction", "flow_l_s", 18.8, 18.7),  # 48·√0.1529
    ],
)
def test_each_limit_from_both_sides(row, name, passing, failing):
    # The faster flow needs more loss to stay rougher than a smooth pipe.
    base = {"start_pressure_m": 59} if row == "velocity" else {}
    assert row not in failed(solve(**base, **{name: passing}))
    assert row in failed(solve(**base, **{name: failing}))


@pytest.mark.parametrize(("reading", "grade"), [(33.32, "deposits"), (33.33, "encrusted")])
def test_twice_the_tabulated_loss_is_heavy_encrustation(reading, grade):
    assert solve(start_pressure_m=reading).results["condition"] == grade  # 27.5 + 5.825


def test_doubtful_readings_give_no_verdict_on_the_pipe():
    assert vodocalc.solve("pipe-survey", variant=2).results["condition"] is None
    assert solve(flow_l_s=4.8).results["condition"] is None
    assert solve(length_m=50, start_pressure_m=27.9).results["condition"] is None


def test_a_ratio_within_error_of_the_limit_is_to_be_confirmed():
    assert not failed(solve(9))
    assert "needs no cleaning. First run a second test" in said(solve(9))
    assert said(solve(6)).endswith("needs no cleaning.")


def test_each_grade_gets_its_own_decision():
    # 12.93/2.528 = 5.12 in the example, and 3.326/2.528 = 1.32 in variant 1.
    assert "Unless a valve is partly shut, we adopt cleaning or relining" in said(solve())
    assert "We adopt the measured resistance for calculations" in said(solve(1))


def test_a_high_head_or_velocity_gets_its_remedy():
    assert "pressure-reducing valves" in said(solve(max_free_head_m=42))
    assert "cut it to 147 l/s" in caveats(solve(start_pressure_m=59, flow_l_s=148))


def test_limits_are_not_listed_for_readings_that_are_not_judged():
    assert {"max_error_pct", "min_free_head_m"} <= vodocalc.solve("pipe-survey", variant=2).unused


def test_a_town_in_the_mountains_is_plausible():
    assert solve(start_level_m=1018.5, end_level_m=1021.7).status == "ok"


def test_drawn_surveys_are_plausible_and_never_approve_a_failure():
    approved = 0
    for seed in range(300):
        data = PROBLEM.draw(Random(seed))
        solution = PROBLEM.solve(data)
        assert solution.status == "ok" and data["start_pressure_m"] <= 80
        if "needs no cleaning" in said(solution):
            assert failed(solution) <= {"high_head"} and solution.results["resistance_ratio"] < 1.25
            assert bool(failed(solution)) == ("pressure-reducing" in said(solution))
            approved += 1
    assert approved > 5


def test_more_head_at_the_start_is_not_advised_past_the_upper_limit():
    # Variant 7 lacks 4.53 m, which takes the first gauge from 44.13 to 48.66 m.
    assert "must be raised" in said(solve(7, max_free_head_m=48.7))
    assert "booster" in said(solve(7, max_free_head_m=48.6))
