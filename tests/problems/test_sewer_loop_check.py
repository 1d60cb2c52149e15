import math
import random
import re

import pytest

import vodocalc
from tests.problems.reading import caveats, said
from vodocalc.solving import registry
from vodocalc.solving.render.text import to_text

PROBLEM = registry.find("sewer-loop")


def example(**changed):
    return vodocalc.solve("sewer-loop", example=True, **changed)


def passed(solution):
    return {check.name: check.passed for check in solution.checks}


def varied(count):
    for seed in range(count):
        rng = random.Random(seed)
        yield PROBLEM.draw(rng) | {"flow_factor": rng.randint(100, 260) / 100}


def share(data, stretches):
    """Per cent of the new flow through (length, lines) in series, at the old head loss."""
    resistance = sum(length / lines**2 for length, lines in stretches if length > 1e-6)
    return 100 * math.sqrt(data["length_m"] / resistance) / (data["lines"] * data["flow_factor"])


def test_the_example_with_a_line_closed():
    # By hand: 26.5 m of one line and 73.5 m of two give 1/(1.3·√(4·0.265 + 0.735)).
    assert example().results["emergency_flow_pct"] == pytest.approx(57.4, abs=0.05)
    assert [passed(example(sections=n))["closed_line"] for n in (4, 5)] == [False, True]


@pytest.mark.parametrize(("variant", "left"), [(4, 1 / 2), (6, 3 / 4), (8, 5 / 6)])
def test_a_loop_as_long_as_the_main(variant, left):
    solution = vodocalc.solve("sewer-loop", variant=variant, velocity_m_s=1.2)
    assert "along the whole main" in said(solution) and "no reserve" in said(solution)
    assert "вздовж усього колектора" in solution.conclusion[0].render("uk")
    assert solution.results["emergency_flow_pct"] == pytest.approx(100 * left)
    assert solution.results["loop_velocity_m_s"] == pytest.approx(1.2)
    assert solution.results["unlooped_velocity_m_s"] is None


@pytest.mark.parametrize("variant", [0, 7])
def test_sections_do_not_save_a_single_line(variant):
    solution = vodocalc.solve("sewer-loop", variant=variant, sections=20)
    assert solution.results["emergency_flow_pct"] == 0
    assert "stops the station" in said(solution)


@pytest.mark.parametrize(
    ("name", "changed", "met", "missed"),
    [
        ("closed_line", "min_emergency_flow_pct", 57, 58),
        ("self_cleansing", "velocity_m_s", 1.16, 1.15),  # 1 m/s · 3 / (2 · 1.3).
        ("top_velocity", "velocity_m_s", 2.30, 2.31),  # 3 m/s / 1.3.
    ],
)
def test_each_limit_from_both_sides(name, changed, met, missed):
    assert passed(example(**{changed: met}))[name]
    assert not passed(example(**{changed: missed}))[name]


def test_without_a_velocity_gives_the_range_that_would_pass():
    assert "must be from 1.15 m/s to 2.31 m/s" in caveats(example())


@pytest.mark.parametrize(("factor", "possible"), [(2.9, True), (3.1, False)])
def test_says_when_no_velocity_would_pass(factor, possible):
    # Three lines beside one keep within 1 to 3 m/s, and four cannot.
    solution = example(lines=1, flow_factor=factor)
    assert ("No present velocity" not in said(solution)) is possible
    assert ("We adopt this loop" in said(solution)) is possible


def test_the_whole_flow_takes_a_standby_line():
    assert "standby line" in said(example(min_emergency_flow_pct=100))


@pytest.mark.parametrize(
    ("case", "adopted", "passing"),
    [
        # Five sections of 20 m would pass too. Two lines of three carry 2 / (2·1.3).
        ({"example": True}, "3 lines in all, of full length:", 76.9),
        ({"variant": 0}, "2 lines in all, of full length:", 71.4),  # 1 / 1.4.
        ({"variant": 2}, "this loop:", 77.9),  # 1 / (4.8·√(0.0479/4 + 0.9521/16)).
        ({"variant": 4}, "this loop, cross-connected into 3 sections:", 70.7),  # 1 / √(4/3 + 2/3).
        # 1 / (1.7·√(1/2 + 1/8)).
        ({"variant": 7}, "2 lines in all, of full length, cross-connected into 2 sections:", 74.4),
    ],
)
def test_the_decision(case, adopted, passing):
    assert f"We adopt {adopted} {passing} % passes" in said(vodocalc.solve("sewer-loop", **case))


def test_a_short_main_gets_a_standby_line_and_not_sections_of_fifty_metres():
    solution = vodocalc.solve("sewer-loop", variant=4, length_m=150)
    assert "this loop and a standby line" in said(solution)


def test_too_fast_a_flow_gets_more_lines_and_is_judged_for_silting_in_them():
    # 1.3·2·2.5 = 6.5 m/s in one line takes four lines to keep within 2 m/s.
    solution = example(velocity_m_s=2.5, max_velocity_m_s=2)
    assert "We adopt 4 lines in all, of full length" in said(solution)
    assert solution.checks[-1].value == pytest.approx(6.5 / 4)


def test_the_main_that_is_adopted_does_pass():
    divided = extended = 0
    for data in varied(200):
        solution = PROBLEM.solve(data)
        words, length = said(solution).partition("We adopt")[2], data["length_m"]
        count = int(found[1]) if (found := re.search(r"into (\d+)", words)) else 1
        assert count == 1 or (count <= 4 and length / count >= 100)
        if "standby" in words:
            continue
        if found := re.search(r"(\d+) lines in all, of full length", words):
            looped, closed = int(found[1]), length / count
            assert share(data, [(closed, looped - 1), (length - closed, looped)]) >= 70 - 1e-6
            extended += 1
            continue
        for sections in {max(count - 1, 1), count}:
            again = PROBLEM.solve(data | {"sections": sections})
            assert passed(again)["closed_line"] is (sections == count)
        divided += count > 1
    assert divided > 10 and extended > 10


def test_an_undivided_main_is_not_divided_by_one():
    assert "section_length_m" not in example().answers
    assert "L/L" not in to_text(vodocalc.solve("sewer-loop", variant=4), "en")
    assert example(sections=4).answers["section_length_m"].value == 25


def test_the_section_that_is_closed_is_the_worst():
    for data in varied(60):
        if data["lines"] == 1:
            continue
        results, lines = PROBLEM.solve(data | {"sections": 4}).results, data["lines"]
        loop, looped = results["loop_length_m"], lines + results["added_lines"]
        section, unlooped = data["length_m"] / 4, data["length_m"] - loop
        shares = []
        for index in range(4):
            outside = min(max(unlooped - index * section, 0), section)
            along = section - outside
            closed = [(outside, lines - 1), (along, looped - 1)]
            shares.append(
                share(data, [*closed, (unlooped - outside, lines), (loop - along, looped)])
            )
        assert results["emergency_flow_pct"] == pytest.approx(min(shares))


def test_passing_with_part_of_the_flow_is_said_to_need_an_outlet():
    assert "emergency outlet" in said(vodocalc.solve("sewer-loop", variant=2))
    given = vodocalc.solve("sewer-loop", variant=2, min_emergency_flow_pct=70)
    assert "emergency outlet" not in said(given)
    assert "emergency outlet" not in said(example(lines=1, flow_factor=2))  # It has a standby.
