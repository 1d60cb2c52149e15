from random import Random

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, failed, said
from vodocalc.problems.intake_flushing import PROBLEM


def solve(variant=None, **changed):
    return vodocalc.solve("intake-flushing", variant=variant, example=variant is None, **changed)


def test_seven_variants_must_flush_harder_than_the_method_says():
    conclusions = {number: said(solve(number)) for number in range(1, 11)}

    def having(words):
        return [number for number, text in conclusions.items() if words in text]

    assert having("too little") == [1, 2, 3, 7, 8, 9, 10]
    assert having("We adopt direct flushing") == [3, 4, 6, 9]
    assert having("We adopt reverse flushing") == [1, 2, 5, 7, 8, 10]
    assert all("100 m long" in caveats(solve(number)) for number in conclusions)


def test_the_raised_flushing_is_the_one_adopted():
    # A = 8.9 gives 1.2173 m/s, or 117.1 l/s in 350 mm; that is 2.39 m/s in 250 mm and 1.66 in 300.
    assert "at 1.22 m/s and 117 l/s, with a 250 mm supply pipe" in said(solve(1))
    assert "adopted_supply_mm" not in solve(9).answers  # Direct flushing has no such pipe.


def test_the_supply_pipe_is_a_standard_size_that_is_not_too_fast():
    assert "a 400 mm supply pipe" in said(solve(8))  # 270.4 l/s moves at 2.15 m/s in it.
    # 117.1 l/s in 200 mm is 3.73 m/s: nearer to 3.5 than 2.39 is, but over the manual's 3.
    assert solve(1, supply_velocity_m_s=3.5).answers["adopted_supply_mm"].value == 250


def test_between_the_two_rules_the_cheaper_method_is_adopted():
    assert "reverse" not in said(solve(4)) and "flush in reverse" in caveats(solve(4))


def test_flushing_is_not_adopted_without_the_head_for_it():
    conclusion = said(solve(available_head_m=0.3))
    assert "adopt mechanical cleaning" in conclusion and "direct" not in conclusion


def test_the_head_agrees_with_a_hand_calculation():
    # (0.027·100/1.2 + 3)·1.4296²/19.62
    assert solve().results["flushing_head_m"] == approx(0.547, abs=0.0005)
    # A = 7.5·116.6/98.7, up to 8.9, gives 1.2173 m/s: (0.027·100/0.35 + 3)·1.2173²/19.62
    assert solve(1).results["flushing_head_m"] == approx(0.809, abs=0.0005)


@pytest.mark.parametrize(
    ("row", "name", "passing", "failing"),
    [
        ("outdoes_service", "design_flow_l_s", 1469, 1470),  # 1616.8/1.1
        ("head", "available_head_m", 0.55, 0.54),
        ("stays_clean", "turbidity_kg_m3", 1.21, 1.23),
    ],
)
def test_each_limit_from_both_sides(row, name, passing, failing):
    assert failed(solve(**{name: passing})) == set()
    assert failed(solve(**{name: failing})) == {row}


@pytest.mark.parametrize(("design", "possible"), [(1959, True), (1960, False)])
def test_no_coefficient_beyond_the_manuals_range_is_advised(design, possible):
    solution = solve(design_flow_l_s=design)  # A = 10 gives 2155.7 l/s, or 1.1·1959.8.
    assert ("and 2156 l/s" in said(solution)) == possible
    assert ("adopt mechanical cleaning" in said(solution)) != possible


def test_a_verdict_that_turns_on_an_assumption_says_so():
    assert "smoother" in caveats(solve(5))
    assert "smoother" not in caveats(solve(5, friction_factor=0.027))
    assert "200 m long" in caveats(solve(available_head_m=0.6))
    assert "200 m long" not in caveats(solve(available_head_m=0.6, pipe_length_m=100))


def test_an_absurd_velocity_gets_no_advice():
    assert "nothing can be recommended" in said(solve(flow_l_s=9100))


def test_drawn_intakes_get_remedies_that_work():
    mended = 0
    for seed in range(200):
        data = PROBLEM.draw(Random(seed))
        solution = PROBLEM.solve(data)
        assert said(solution).lower().count("we adopt") == 1
        assert "raised_outdoes" not in failed(solution)
        if "raised_flow_l_s" in solution.answers:
            needed = solution.answers["needed_flushing_coefficient"].value
            again = PROBLEM.solve({**data, "flushing_coefficient": needed})
            assert again.status == "ok" and "outdoes_service" not in failed(again)
            assert again.results["flushing_head_m"] == approx(solution.results["flushing_head_m"])
            weaker = PROBLEM.solve({**data, "flushing_coefficient": needed - 0.1})
            assert "outdoes_service" in failed(weaker)
            mended += 1
    assert mended > 20


def test_a_pipe_that_silts_only_at_its_reduced_flow_is_told_so():
    assert [n for n in range(1, 11) if "will stop settling" in caveats(solve(n))] == [6]


# 5 m/s in 400 mm is 628 l/s.
@pytest.mark.parametrize(("design", "status"), [(620, "ok"), (635, "warning")])
def test_an_absurd_design_flow_is_doubted(design, status):
    assert solve(7, design_flow_l_s=design).status == status
