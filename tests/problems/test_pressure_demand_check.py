import random
import re

import pytest

from tests.problems.reading import caveats, failed, said
from vodocalc import solve
from vodocalc.problems.pressure_demand import PROBLEM
from vodocalc.solving.render.text import to_text


def example(**changes):
    return solve("pressure-demand", example=True, **changes)


def test_the_examples_day_demand_is_called_an_extrapolation():
    solution = example()
    assert failed(solution) == {"day_coefficient"}
    assert "The day demand is extrapolated" in said(solution)
    # The decision rests on the night alone: 3.6·(1.364 − 0.8)·6 = 12.2.
    assert "We adopt a night head of 34 m, saving 12.2 m³" in said(solution)


@pytest.mark.parametrize(
    ("changes", "failures"),
    [
        ({"head_m": 33.9}, ["enough_head"]),
        ({"head_m": 34}, []),
        ({"head_m": 60}, []),
        ({"head_m": 60.1}, ["greatest_head"]),
        ({"head_m": 68, "max_free_head_m": 90}, []),
        ({"head_m": 68.1, "max_free_head_m": 90}, ["head_ratio"]),
        ({"night_high_coefficient": 6.62}, []),
        ({"night_high_coefficient": 6.63}, ["night_coefficient"]),
        ({"head_m": 30, "night_low_coefficient": 0.55}, ["enough_head"]),
        ({"head_m": 30, "night_low_coefficient": 0.54}, ["enough_head", "night_coefficient"]),
        # Formula 11 gives 0.26 at a crossing of 47.08 m.
        ({"crossing_head_m": 47.1}, []),
        ({"crossing_head_m": 47.0}, ["day_coefficient"]),
    ],
)
def test_each_limit_from_both_sides(changes, failures):
    solution = example(**{"crossing_head_m": 50} | changes)
    assert failed(solution) == set(failures)
    assert said(solution).count("We adopt") == 1
    assert ("extrapolated" in said(solution)) == any("coefficient" in each for each in failures)


def test_a_tall_building_is_not_served_by_raising_the_networks_head():
    solution = example(head_m=50, required_head_m=70, crossing_head_m=120)
    assert failed(solution) == {"enough_head", "greatest_head"}
    assert "its own zone or booster pump" in said(solution)
    assert "lower nodes" not in said(solution)


def test_a_day_demand_under_the_nights_is_explained():
    assert "less than by night" in caveats(example(head_m=46.1))
    assert "less than by night" not in caveats(example(head_m=46))


def test_drawn_nodes_fail_only_for_lack_of_head_and_the_required_head_mends_that():
    for seed in range(100):
        inputs = PROBLEM.draw(random.Random(seed))
        solution = PROBLEM.solve(inputs)
        assert failed(solution) == (set() if solution.results["excess_head"] else {"enough_head"})
        assert ("We adopt a night head" in said(solution)) == solution.results["excess_head"]
        assert failed(PROBLEM.solve(inputs | {"head_m": inputs["required_head_m"]})) == set()


def test_a_head_that_falls_short_is_raised_and_the_night_is_not_timed():
    solution = solve("pressure-demand", variant=2)  # 19 m where 26 m are needed.
    assert "no saving" in said(solution)
    assert "We adopt the required head, 26 m" in said(solution)
    assert "meet at 10 m" in caveats(solution)
    assert "night_duration_h" in solution.unused


def test_a_fixed_exponent_adopts_its_flow_only_at_an_allowable_head():
    data = {"nominal_flow_l_s": 10, "required_head_m": 50, "fixed_exponent": 1}
    assert "We adopt 8 l/s" in said(PROBLEM.solve(data | {"head_m": 40}))
    assert "We adopt" not in said(PROBLEM.solve(data | {"head_m": 61}))


@pytest.mark.parametrize(
    "changes", [{}, {"crossing_head_m": None}, {"required_head_m": 10}, {"fixed_exponent": 0}]
)
def test_no_formula_is_cited_by_the_articles_number(changes):
    assert not re.search(r"[Ff]ormulas?\s\d", to_text(example(**changes), "en"))


def test_at_the_required_head_no_demand_is_compared_with_itself():
    words = said(example(head_m=34))  # 0.8 l/s at night, and 0.8/0.5 by day.
    assert "which is the required head, the node draws 0.8 l/s at night" in words
    assert words.count("0.8 l/s") == words.count("1.6 l/s") == 1
    assert "We adopt this head" in words
