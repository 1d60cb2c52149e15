import random
import re

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, codes, failed, said
from vodocalc.problems.water_tower import PROBLEM
from vodocalc.solving.render.text import to_text

HEADS = {"required_head_m": 14, "head_loss_m": 5, "tower_ground_m": 103, "point_ground_m": 100}
# Table 1 gives 21.08 % for this profile.
PROFILE = {"typical_profile": 1.9, "peak_hour_m3_h": 7.9}


def example(**changes):
    return vodocalc.solve("water-tower", example=True, **changes)


def value(solution, name):
    return solution.answers[name].value


def test_variant_9_by_hand():
    solution = vodocalc.solve("water-tower", variant=9)
    assert value(solution, "recommended_volume_m3") == approx(108.4, abs=0.05)
    assert value(solution, "fire_reserve_m3") == approx(7.5 * 0.6 + 35.1 / 6)
    assert value(solution, "whole_tank_m3") == approx(118.7, abs=0.05)
    assert value(solution, "whole_depth_m") == approx(118.7 / 28.27, abs=0.005)
    assert value(solution, "night_head_m") == approx(101.5 + 108.4 / 28.27 - 73.5, abs=0.005)
    assert value(solution, "level_before_filter_m") - 78.5 == value(solution, "tower_height_m")
    assert failed(solution) == {"regulating_volume"}
    assert "cautious 108.4" in said(solution)


def test_a_profile_is_trusted():
    solution = example(**PROFILE)
    assert value(solution, "recommended_volume_m3") == approx(21.08, abs=0.02)
    assert "We adopt" in said(solution)


def test_a_larger_peak_never_gets_a_smaller_tank_nor_less_than_either_formula():
    solutions = [example(peak_hour_m3_h=peak / 10) for peak in range(42, 160)]
    for name in ("recommended_volume_m3", "whole_tank_m3"):
        volumes = [value(solution, name) for solution in solutions]
        assert volumes == sorted(volumes)
    for each in solutions:
        larger = max(each.results["code_volume_pct"], each.results["empirical_volume_pct"] or 0)
        # Formula 11 gives 23.285 % at 1.7, which formula 10 reaches at 1.906.
        expected = 23.285 if 1.7 <= each.results["peak_factor"] < 1.906 else larger
        assert value(each, "recommended_volume_m3") == approx(expected, abs=1e-3)
        assert expected >= larger


@pytest.mark.parametrize("peak", [10, 17, 40])
def test_the_method_passes_where_it_is_the_cautious_estimate(peak):
    assert not failed(example(daily_demand_m3=240, peak_hour_m3_h=peak, tank_diameter_m=6))


@pytest.mark.parametrize(
    ("row", "name", "passes", "fails"),
    [
        ("depth", "max_depth_m", 3.81, 3.80),  # (21.08 + 4.5 + 7.9/6)/7.069 = 3.805.
        ("night_head", "max_head_m", 22, 21.9),  # 19 + 21.08/7.069 = 21.98.
        ("tower_height", "tower_ground_m", 59.1, 58.9),
    ],
)
def test_each_limit_from_both_sides(row, name, passes, fails):
    assert failed(example(**PROFILE | HEADS | {name: passes})) == set()
    assert failed(example(**PROFILE | HEADS | {name: fails})) == {row}


@pytest.mark.parametrize(("agrees", "differs"), [(8.29, 8.3), (7.51, 7.5)])
def test_no_tank_is_adopted_for_a_peak_that_is_not_the_profiles(agrees, differs):
    sound, odd = (example(**PROFILE | {"peak_hour_m3_h": peak}) for peak in (agrees, differs))
    assert (codes(sound), codes(odd)) == ([], ["peak-differs-from-profile"])
    assert "We adopt" in said(sound) and "We adopt" not in said(odd)


def test_variant_8_adopts_one_tank_and_cites_no_formula_by_number():
    solution = vodocalc.solve("water-tower", variant=8)
    # 36.51 % of 160 m³ is 58.42, and the fire adds 4.5 + 18.8/6 = 7.63.
    assert re.search(r"49\.9.*58\.4 m³ instead.*adopt a tank of 67 m³, 4 m across", said(solution))
    for each in (solution, example(peak_hour_m3_h=15)):
        assert not re.search(r"формул\w+\s1[01]", to_text(each, "uk").lower())


def test_the_diameter_adopted_passes():
    rng, widened = random.Random(1), 0
    for _ in range(80):
        inputs = PROBLEM.draw(rng)
        assert failed(PROBLEM.solve(inputs)) <= {"regulating_volume"}
        solution = PROBLEM.solve(inputs | {"tank_diameter_m": rng.uniform(1, 5)})
        if "depth" in failed(solution):
            least = re.search(r"([\d.]+) m across", said(solution))[1]
            wider = PROBLEM.solve(inputs | {"tank_diameter_m": least})
            assert "depth" not in failed(wider)
            assert value(solution, "night_head_m") == approx(value(wider, "night_head_m"))
            widened += 1
    assert widened > 10


def test_a_conclusion_is_short_even_if_every_limit_is_broken():
    solution = example(**HEADS | {"tower_ground_m": 50}, max_depth_m=2, max_head_m=15)
    assert len(failed(solution)) == 4 and len(said(solution).split()) <= 80


def test_a_verdict_that_turns_on_the_assumed_fire_flow_says_so():
    # (21.08 + 9 + 7.9/6)/7.069 = 4.44.
    assert "of 15 l/s the water would stand 4.44" in caveats(example(**PROFILE, max_depth_m=4))
    assert "fire" not in caveats(example(**PROFILE, max_depth_m=4, fire_flow_l_s=7.5))


def test_an_absurd_height_is_caught():
    solution = example(**PROFILE | HEADS | {"point_ground_m": 1000})
    assert "implausible-head" in {finding.code for finding in solution.findings}
    assert "nothing can be recommended" in said(solution)


@pytest.mark.parametrize(("diameter", "sound"), [(22.5, True), (22.6, False)])
def test_a_tank_that_a_whole_day_would_not_fill_is_doubted(diameter, sound):
    solution = example(**PROFILE, tank_diameter_m=diameter)  # 100 m³ is 0.25 m deep at 22.57 m.
    assert (solution.status == "ok") == sound
    assert ("We adopt" in said(solution)) == sound


def test_the_tank_approved_is_rounded_up():
    assert "a tank of 48" in said(vodocalc.solve("water-tower", variant=3))  # 47.43 m³.


def test_a_profile_that_needs_more_by_the_appendix_says_so():
    rows = [caveats(vodocalc.solve("water-tower", variant=n)) for n in range(1, 7)]
    assert [n for n, each in enumerate(rows, 1) if "appendix" in each] == [5]
    assert "is 83.3" in rows[4]  # 20.83 % of 400 m³.


def test_the_fire_reserve_needs_only_the_peak_and_a_stated_fire_flow():
    solution = vodocalc.solve("water-tower", peak_hour_m3_h=360, fire_flow_l_s=10)
    assert solution.results["fire_reserve_m3"] == approx(60 + 6)
    assert solution.missing["volume_m3"] == ("daily_demand_m3",)
    with pytest.raises(vodocalc.InputError, match="daily_demand_m3"):
        vodocalc.solve("water-tower", peak_hour_m3_h=360)
