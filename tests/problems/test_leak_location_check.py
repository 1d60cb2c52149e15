import math
import random
import re

import pytest
from pytest import approx

from tests.problems.reading import caveats, failed, said
from vodocalc import solve
from vodocalc.problems.leak_location import PROBLEM

APPROVAL = "dig only where"


def variant(number=4, **changes):
    return solve("leak-location", variant=number, corrected=True, **changes)


def example(**changes):
    return solve("leak-location", example=True, corrected=True, **changes)


@pytest.mark.parametrize(("number", "expected"), [(4, 464.6), (10, 386.3)])
def test_the_conclusion_gives_the_place_with_the_velocity_correction(number, expected):
    solution = variant(number)
    assert solution.results["refined_distance_m"] == approx(expected, abs=0.05)
    assert f"moves it to {expected:.0f} m" in said(solution)
    assert APPROVAL in said(solution)


@pytest.mark.parametrize("number", range(1, 11))
def test_the_correction_is_applied_once(number):
    corrected = variant(number, velocity_correction=True).results
    assert corrected["refined_distance_m"] == approx(corrected["leak_distance_m"])
    assert variant(number).results["refined_distance_m"] == approx(corrected["leak_distance_m"])


def test_the_stretch_agrees_with_changing_each_reading():
    solution = example()
    place = solution.results["leak_distance_m"]
    changes = {"pump_head_m": 19.502, "pump_flow_l_s": 105.0105, "tank_flow_l_s": 86.0086}
    shifts = [example(**{k: v}).results["leak_distance_m"] - place for k, v in changes.items()]
    spread = 100 * math.hypot(*shifts)
    assert solution.results["search_from_m"] == approx(place - spread, abs=0.1)
    assert solution.results["search_to_m"] == approx(place + spread, abs=0.1)
    rougher = example(specific_resistance_s2_m6=0.8466 * 1.0001).results["leak_distance_m"]
    assert solution.answers["resistance_shift_m"].value == approx(100 * (place - rougher), rel=1e-3)


def test_the_stretch_ends_where_the_main_does():
    assert example(pump_head_m=17.5).results["search_from_m"] == 0
    assert example(pump_head_m=21.7).results["search_to_m"] == 1400


def test_a_refined_point_off_the_main_is_no_result():
    # With the correction, a leak at the pump needs 17.99 m.
    assert failed(variant(pump_head_m=18.0)) == set()
    solution = variant(pump_head_m=17.98)
    assert (solution.status, failed(solution)) == ("ok", {"on_main"})
    assert solution.results["refined_distance_m"] is solution.results["search_to_m"] is None
    assert "adopt a search from the pump's end" in said(solution)
    precise = variant(pump_head_m=17.8, head_error_m=0.02, meter_error_pct=0.1)
    assert "take the leak as not located" in said(precise)


@pytest.mark.parametrize(("tank_flow", "real"), [(102.9, True), (102.95, False)])
def test_a_leak_must_exceed_the_meters_error(tank_flow, real):
    # 1 % of 105 + 102.92 is their difference, 2.08.
    solution = example(tank_flow_l_s=tank_flow, pump_head_m=21.5)
    assert ("leak_is_real" not in failed(solution)) == real


@pytest.mark.parametrize(("limit", "failures"), [(11.8, []), (11.6, ["search_share"])])
def test_the_share_to_search(limit, failures):
    assert failed(example(max_search_pct=limit)) == set(failures)  # 164 m of 1400.


def test_only_an_assumed_material_or_resistance_is_doubted():
    assert "cast iron" in caveats(variant(2)) and "from the table's" in said(variant(2))
    assert "cast iron" not in said(example()) + caveats(example())
    assert "from the table's" not in said(example(specific_resistance_s2_m6=0.85))


def test_a_correction_of_one_is_not_worked_out():
    # Both of the example's velocities are above 1.2 m/s.
    solution = example()
    assert not {"refined_upstream_gradient", "refined_downstream_gradient"} & {*solution.answers}
    assert solution.results["refined_distance_m"] == solution.results["leak_distance_m"]
    assert "moves it" not in said(solution)


def test_a_head_that_only_a_leak_at_the_tank_would_need_is_not_implausible():
    assert example(length_m=50_000, tank_flow_l_s=30, pump_head_m=90).status == "ok"
    assert example(diameter_mm=150, length_m=500, pump_head_m=150).status == "warning"


def test_drawn_mains_are_approved_only_if_they_pass_and_better_instruments_do_help():
    mended = 0
    for seed in range(100):
        inputs = PROBLEM.draw(random.Random(seed))
        assert failed(PROBLEM.solve(inputs)) == set()
        solution = PROBLEM.solve(inputs | {"head_error_m": 3, "meter_error_pct": 6})
        assert (APPROVAL in said(solution)) == (not failed(solution))
        if failed(solution) == {"search_share"}:
            share = float(re.search(r"must fall to (\d+) %", said(solution))[1]) / 100
            better = {"head_error_m": 3 * share, "meter_error_pct": 6 * share}
            assert failed(PROBLEM.solve(inputs | better)) == set()
            mended += 1
    assert mended >= 5
