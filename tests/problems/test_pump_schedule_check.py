import random
import re
import tomllib
from pathlib import Path

import pytest
from pytest import approx
from scipy.optimize import brentq

import vodocalc
from tests.problems.reading import caveats, failed, said
from vodocalc.hydraulics import appendices, schedules
from vodocalc.problems.pump_schedule import PROBLEM
from vodocalc.problems.pump_schedule.check import identical_pumps
from vodocalc.problems.pump_schedule.method import Schedule
from vodocalc.solving.render.markdown import to_markdown


def example(**changed):
    return vodocalc.solve("pump-schedule", example=True, **changed)


def value(solution, name):
    return solution.answers[name].value


def test_the_example_by_hand():
    solution = example()
    assert value(solution, "fire_reserve_m3") == approx(12.5 * 0.6 + 58.68 / 6)
    assert value(solution, "whole_tank_m3") == approx(16.59 + 17.28, abs=0.005)
    assert value(solution, "tank_share_pct") == approx(100 * 16.59 / 944, abs=0.001)
    assert value(solution, "switchings") == 4
    # One pump runs for 7 hours, two for 9 and three for 8.
    assert value(solution, "one_pump_m3_h") == approx(944 / (7 + 9 * 1.865 + 8 * 2.5355), rel=1e-4)
    assert "identical pumps, and a tank of 40 m³" in said(solution)  # 21.9 + 17.3, rounded up.


@pytest.mark.parametrize("pumps", [1, 2, 4])
def test_parallel_supply_is_where_the_curves_cross(pumps):
    def flow(n):
        return brentq(lambda q: 50 - 0.009 * (q / n) ** 2 - 30 - 0.001 * q**2, 0, 500)

    assert schedules.parallel_supply(flow(1), pumps, main_share=0.1) == approx(flow(pumps))


def test_pumps_that_give_the_steps_exactly_need_the_methods_tank():
    demand = [9, 11] * 4 + [40] * 8 + [20] * 8
    supply = [10] * 8 + [40] * 8 + [20] * 8
    schedule = Schedule(None, demand, None, 3, 0, supply=supply)
    assert identical_pumps(schedule, most=4, main_share=0) == (1, (1, 2, 4), 10)


@pytest.mark.parametrize(
    ("row", "name", "passes", "fails"),
    [
        ("tank_share", "max_tank_pct", 1.76, 1.75),
        ("identical_pumps", "max_tank_pct", 2.32, 2.31),
        ("switchings", "max_switchings", 4, 3),
    ],
)
def test_each_limit_from_both_sides(row, name, passes, fails):
    assert row not in failed(example(**{name: passes}))
    assert row in failed(example(**{name: fails}))


def test_identical_pumps_are_adopted_only_if_they_pass_and_the_schedule_named_passes():
    rng, named = random.Random(1), 0
    for _ in range(60):
        solution = PROBLEM.solve(PROBLEM.draw(rng) | {"max_switchings": rng.choice([2, 4, 6])})
        text = caveats(solution)
        assert ("with identical pumps, and" in said(solution)) == (not failed(solution))
        if other := re.search(r"are met with (two|three) steps, (with|without) ", text):
            prefix, steps = "buffered_" * (other[2] == "with"), 2 if other[1] == "two" else 3
            supply = solution.tables[f"{prefix}balance"].column(f"supply_{steps}_step_m3_h")
            assert len(schedules.periods(supply)) <= solution.inputs["max_switchings"]
            assert solution.results[f"{prefix}tank_{steps}_step_m3"] <= 0.06 * sum(supply)
            named += 1
    assert named > 10


def test_a_larger_town_of_the_same_kind_never_gets_a_smaller_tank():
    rng = random.Random(2)
    for _ in range(20):
        inputs, growth = PROBLEM.draw(rng), rng.uniform(1.01, 2)
        grown = {name: growth * flow for name, flow in inputs.items() if name != "peak_factor"}
        small, large = PROBLEM.solve(inputs), PROBLEM.solve(inputs | grown)
        assert value(large, "whole_tank_m3") > value(small, "whole_tank_m3")


def test_a_verdict_that_turns_on_the_assumed_main_says_so():
    assert "exceeds the limit" in caveats(example(max_tank_pct=2.4))
    assert "exceeds the limit" not in caveats(example(max_tank_pct=2.4, main_share=0.05))


def test_the_misprinted_hours_are_those_of_the_errata():
    path = Path(__file__).parents[2] / "data/printed/appendices.toml"
    places = {r["id"]: r["where"]["en"] for r in tomllib.loads(path.read_text("utf-8"))["remark"]}
    for factor in appendices.hourly_demand():
        solution = example(peak_factor=factor)
        shown = "".join(re.findall(r"misprinted in the hours [^;]*", to_markdown(solution, "en")))
        recorded = places.get(f"hourly-demand-{factor}", "")
        assert re.findall(r"\d+–\d+", shown) == re.findall(r"\d+–\d+", recorded)
        assert solution.status == "ok"


def test_another_schedule_is_offered_with_the_tanks_that_it_needs():
    # 40 m³ for the one shift, and a third of the other's 80.
    assert "66.7 m³ more at the enterprises" in caveats(vodocalc.solve("pump-schedule", variant=9))


@pytest.mark.parametrize(("variant", "whole"), [(4, 50), (9, 36)])  # 31.9 + 17.8; 19.3 + 15.9.
def test_variable_speed_mends_what_identical_pumps_cannot(variant, whole):
    words = said(vodocalc.solve("pump-schedule", variant=variant))
    assert f"variable-speed pumps and a tank of {whole} m³" in words


def test_a_conclusion_is_short_even_if_every_limit_is_broken():
    solution = example(peak_factor=1.37, max_tank_pct=0.5, max_switchings=1)
    assert len(failed(solution)) == 3 and len(said(solution).split()) <= 80
