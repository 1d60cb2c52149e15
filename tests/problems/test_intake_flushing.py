import math
import random
from collections import Counter

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import codes
from vodocalc.problems.intake_flushing import PROBLEM
from vodocalc.solving import variants
from vodocalc.solving.render.markdown import to_markdown


def solve(variant=None, **changed):
    return vodocalc.solve("intake-flushing", variant=variant, example=variant is None, **changed)


def test_the_example_agrees_with_a_hand_calculation():
    solution = solve()
    assert solution.status == "ok"
    assert "reconstructed-formula" in codes(solution)
    assert solution.method_results == {
        "flow_drop_pct": None,
        "velocity_m_s": approx(0.805, abs=0.0005),
        "capacity_kg_m3": approx(1.22, abs=0.005),
        "silts": False,
        "flushing_method": "direct",
        "flushing_velocity_m_s": approx(1.43, abs=0.005),
        "flushing_flow_l_s": approx(1620, abs=5),
        "supply_diameter_mm": approx(1200 * math.sqrt(1.43 / 2.1), abs=1),
    }


def test_the_printed_slip_carries_into_the_printed_flow_and_area():
    inputs = variants.example(PROBLEM).inputs
    answers = PROBLEM.solve(inputs, substitutes={"flushing_velocity_m_s": 1.1425}).answers
    assert answers["flushing_flow_l_s"].value == approx(1290, abs=5)
    assert answers["supply_area_m2"].value == approx(1.29 / 2.1, abs=0.002)


def test_every_variant_needs_flushing_and_only_the_sixth_silts():
    for number in range(1, 11):
        solution = solve(number)
        assert solution.status == "ok"
        assert solution.results["flow_drop_pct"] == approx(30, abs=0.5)
        assert solution.answers["needs_flushing"].value
        assert solution.results["silts"] == (number == 6)
    assert solve(6).results["capacity_kg_m3"] == approx(0.854, abs=0.0005)


@pytest.mark.parametrize(
    ("diameter", "method"),
    [(500, "reverse"), (501, "either"), (550, "either"), (599, "either"), (600, "direct")],
)
def test_the_method_goes_by_diameter(diameter, method):
    assert solve(4, diameter_mm=diameter).results["flushing_method"] == method


@pytest.mark.parametrize(("flow", "needed"), [(84.8, True), (84.9, False)])
def test_a_drop_of_exactly_a_fifth_calls_for_flushing(flow, needed):
    assert solve(1, flow_l_s=flow).answers["needs_flushing"].value == needed


@pytest.mark.parametrize("number", range(1, 11))
def test_the_least_flow_is_where_the_verdict_turns(number):
    solution = solve(number)
    given, least = solution.inputs, solution.answers["clean_flow_l_s"].value
    assert solve(number, flow_l_s=0.999 * least).results["silts"]
    assert not solve(number, flow_l_s=1.001 * least).results["silts"]
    # Another route to the root: fixed-point iteration, with u = v√(λ/8).
    settling, velocity = given["settling_velocity_m_s"], 1.0
    cube = given["turbidity_kg_m3"] * 9.81 * settling * given["diameter_mm"] / 1000 / 0.11
    for _ in range(40):
        velocity = (cube / (1 - settling / (velocity * math.sqrt(0.027 / 8))) ** 4.3) ** (1 / 3)
    assert solution.answers["clean_velocity_m_s"].value == approx(velocity)


def test_a_flow_too_slow_to_lift_anything_carries_nothing():
    solution = solve(flow_l_s=50)
    assert solution.status == "ok"
    assert (solution.results["capacity_kg_m3"], solution.results["silts"]) == (0, True)


def test_a_capacity_denser_than_sand_is_no_result():
    solution = solve(1, flow_l_s=200, design_flow_l_s=250, settling_velocity_m_s=0.0001)
    assert "capacity-beyond-formula" in codes(solution)
    assert (solution.results["capacity_kg_m3"], solution.results["silts"]) == (None, False)


@pytest.mark.parametrize(
    ("changed", "code", "status"),
    [
        ({"flow_l_s": 132, "design_flow_l_s": 92}, "flow-above-design", "warning"),
        ({"flushing_coefficient": 6}, "outside-recommended-range", "warning"),
        ({"supply_velocity_m_s": 4}, "outside-recommended-range", "warning"),
        ({"particle_size_m": 0.0002}, "flushing-no-faster", "ok"),
        ({"design_flow_l_s": 150}, "flushing-below-design", "ok"),
    ],
)
def test_doubtful_data_are_pointed_out(changed, code, status):
    solution = solve(7, **changed)
    assert code in codes(solution) and code not in codes(solve(7))
    assert solution.status == status


@pytest.mark.parametrize(
    ("name", "value"),
    [("diameter_mm", 1.2), ("particle_size_m", 1.1), ("settling_velocity_m_s", 3)],
)
def test_wrong_units_are_refused(name, value):
    with pytest.raises(vodocalc.InputError, match=name):
        solve(**{name: value})


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("flow_l_s", 0.91),
        ("turbidity_kg_m3", 700),
        ("particle_size_m", 1.1e-6),
        ("settling_velocity_m_s", 3e-6),
    ],
)
def test_wrong_units_that_could_be_real_are_questioned(name, value):
    solution = solve(**{name: value})
    assert "unusual-input" in codes(solution) and solution.status == "warning"


def test_drawn_variants_are_sound_and_take_both_sides_of_each_verdict():
    seen = Counter()
    for seed in range(200):
        solution = PROBLEM.solve(PROBLEM.draw(random.Random(seed)))
        assert solution.status == "ok"
        for name in ("needs_flushing", "silts", "flushing_method"):
            seen[name, solution.answers[name].value] += 1
    assert len(seen) == 6
    assert min(seen.values()) >= 40


def test_the_conclusion_owns_up_to_flushing_slower_than_the_working_flow():
    useless = "is too little"
    assert useless in to_markdown(solve(7, particle_size_m=0.0002), "en")
    assert useless not in to_markdown(solve(7, flushing_coefficient=8), "en")
