import random
import re

import pytest
from pytest import approx

from tests.problems.reading import caveats, failed, said
from vodocalc import solve
from vodocalc.problems.demand_models import PROBLEM
from vodocalc.solving.render.text import to_text


def example(**changes):
    return solve("demand-models", example=True, **changes)


def test_the_example_reverses_on_the_day_that_its_hourly_norm_belongs_to():
    solution = example()
    assert failed(solution) == {"flow_covered", "peak_day"}
    assert solution.results["design_flow_l_s"] == approx(30.15, abs=0.005)
    # 300·5000·1.2·1.447/86400, which is above the probabilistic 29.30 l/s.
    assert "We adopt the largest flow, 30.15 l/s" in said(solution)
    assert said(solution).endswith("1.2 in place of 1.1 the comparison reverses.")
    assert failed(example(day_factor=1.2)) == set()
    assert failed(example(day_factor=1.199)) == {"peak_day"}
    assert "reverses" not in said(example(day_factor=1.199))


@pytest.mark.parametrize(("alpha_max", "covered"), [(1.273, True), (1.271, False)])
def test_the_flow_is_covered_from_the_matching_factor(alpha_max, covered):
    assert ("flow_covered" not in failed(example(alpha_max=alpha_max))) == covered


def test_a_verdict_that_rests_on_a_heavier_day_says_so():
    solution = example(day_factor=1.3, alpha_max=1.1)
    assert failed(solution) == set()
    assert "the comparison reverses" in said(solution)


def test_other_norms_need_their_peak_day_given():
    assert example(daily_norm_l=240).results["same_day_flow_l_s"] is None
    given = example(daily_norm_l=240, peak_day_norm_l=300)
    assert given.results["same_day_flow_l_s"] == approx(30.15, abs=0.005)


def test_drawn_districts_get_a_flow_that_covers_both_models_and_grows_with_them():
    for seed in range(100):
        inputs = PROBLEM.draw(random.Random(seed))
        solution = PROBLEM.solve(inputs)
        results = solution.results
        flows = results["probabilistic_flow_l_s"], results["deterministic_flow_l_s"]
        assert results["design_flow_l_s"] >= max(flows)
        assert said(solution).count("We adopt") == 1
        assert ("falls short" in said(solution)) != results["deterministic_suffices"]
        larger = PROBLEM.solve(inputs | {"residents": inputs["residents"] + 50})
        assert larger.results["design_flow_l_s"] > results["design_flow_l_s"]


def test_a_matching_factor_outside_the_range_says_on_which_side():
    assert "below the standard" in said(example(day_factor=1.3))  # 1.272 · 1.1/1.3 = 1.08.
    assert "above the standard" in said(example(beta_max=1.2))  # 1.272 · 1.447/1.2 = 1.53.


def test_the_probabilistic_flow_is_adopted_where_it_is_the_largest():
    # NP = 6.5·900/720 = 8.125, so α = 3.5625 and q = 5·0.2·α.
    assert "We adopt the largest flow, 3.5625 l/s" in said(solve("demand-models", variant=5))


def test_the_towns_factor_and_the_fire_flow_are_caveats():
    # 250·5000·1.1·1.2·1.05/86400 = 20.05, and 20.05/29.30 = 0.68.
    assert "1.05 (assumed) the district would be allotted 20.05 l/s, or 68" in caveats(example())
    assert "Fire flow" in caveats(example())


@pytest.mark.parametrize("changes", [{}, {"residents": 99}, {"hour_factor": 2}])
def test_no_formula_is_cited_by_the_articles_number(changes):
    assert not re.search(r"[Ff]ormulas?\s\d", to_text(example(**changes), "en"))
