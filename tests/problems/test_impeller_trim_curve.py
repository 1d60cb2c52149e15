"""Trimming a catalogue curve to a duty point."""

import json
import math
import random
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, codes, failed, said
from vodocalc import InputError
from vodocalc.problems.impeller_trim import PROBLEM
from vodocalc.solving.marking import answers
from vodocalc.solving.render.records import to_record
from vodocalc.solving.render.text import to_text

FLOWS, HEADS = (0, 200, 400, 500, 600), (42, 41.5, 38.5, 36, 32)
TASK = {"curve_flows_m3_h": FLOWS, "curve_heads_m": HEADS, "impeller_mm": 525}
TASK |= {"required_flow_m3_h": 470, "required_head_m": 28}
PUMP = {"speed_rpm": 980, "rated_flow_m3_h": 500, "rated_head_m": 36}
NEW_RESULTS = ("diameter_ratio", "similar_flow_m3_h", "similar_head_m")
APPROVAL = "We adopt a trim to"


def solve(**changed):
    return PROBLEM.solve(TASK | changed)


def similar_to(flow, head, ratio, **changed):
    """The duty to which this ratio brings a point."""
    return solve(required_flow_m3_h=flow * ratio, required_head_m=head * ratio**2, **changed)


def test_by_hand():
    # 28·(Q/470)² = 56 - 0.04·Q at 525.37 m³/h. The rule's 78.95 % gives 45.42 kW of 110.
    solution = solve(**PUMP, efficiency_pct=80, power_kw=110)
    expected = {
        "similar_flow_m3_h": 525.37,
        "similar_head_m": 34.985,
        "diameter_ratio": 0.89461,
        "trimmed_mm": 469.67,
        "trim_pct": 10.539,
        "allowed_trim_pct": 17.44,
        "trimmed_efficiency_pct": 79.435,
        "trimmed_power_kw": 45.145,
        "motor_load_pct": 41.29,
    }
    assert {name: solution.results[name] for name in expected} == approx(expected, rel=2e-4)
    assert (solution.status, solution.missing) == ("ok", {})
    assert f"{APPROVAL} 470 mm" in said(solution)
    duty, similar = solution.charts["pump_curves"].series[-2:]
    assert duty.x + duty.y + similar.x + similar.y == approx([470, 28, 525.37, 34.985], rel=1e-4)
    assert solution.tables["trimmed_curve"].rows[3] == approx((500, 36, 447.3, 28.81), rel=1e-3)


def test_against_scipy_scaling_the_curve_with_no_parabola():
    rng = random.Random(5)
    for _ in range(100):
        shares = np.array([0, *sorted(rng.sample(range(1, 20), rng.randint(2, 6))), 20]) / 20
        flows = shares * rng.uniform(20, 5000)
        heads = rng.uniform(10, 150) * (1 + rng.uniform(0, 0.3) * shares - 0.6 * shares**2)
        ratio, point = rng.uniform(0.7, 0.99), rng.uniform(0.1, 1) * flows[-1]
        flow, head = ratio * point, ratio**2 * np.interp(point, flows, heads)
        found = brentq(
            lambda k, flow, head, *curve: k**2 * np.interp(flow / k, *curve) - head,
            0.1,
            1,
            args=(flow, head, flows, heads),
        )
        curve = {"curve_flows_m3_h": flows[::-1], "curve_heads_m": heads[::-1]}
        solution = solve(**curve, required_flow_m3_h=flow, required_head_m=head)
        assert solution.results["trimmed_mm"] == approx(525 * found, rel=1e-9)


def test_a_course_projects_example():
    """ukrbukva.net, project 57567, page 14: 444 mm and 15.4 %, from a crossing read at 810 m³/h.

    Its curve is a drawing, so only the crossing is its own; the slope through it is ours.
    """
    curve = {"curve_flows_m3_h": "720; 810; 900", "curve_heads_m": "45; 42.07; 38"}
    solution = solve(**curve, required_flow_m3_h=684, required_head_m=30)
    assert solution.answers["parabola_s2_m5"].value / 3600**2 == approx(0.000064122, rel=1e-4)
    assert solution.results["trimmed_mm"] == approx(444, abs=1)  # 443.3, rounded up.
    assert solution.results["trim_pct"] == approx(15.4, abs=0.2)


def test_on_the_rated_points_parabola_both_tasks_agree():
    manual = vodocalc.solve("impeller-trim", example=True).results
    results = solve(**PUMP, efficiency_pct=80, required_flow_m3_h=500 * math.sqrt(28 / 36)).results
    for name in ("trimmed_mm", "allowed", "trimmed_efficiency_pct", "trimmed_power_kw"):
        assert results[name] == approx(manual[name])


def test_with_no_diameter_the_ratio_is_found():
    solution = solve(impeller_mm=None, speed_rpm=980)
    assert solution.results["diameter_ratio"] == approx(0.89461, abs=1e-5)
    assert solution.missing == {"trimmed_mm": ("impeller_mm",)}
    assert f"{APPROVAL} 0.895 of the diameter" in said(solution)


@pytest.mark.parametrize(
    ("ratio", "allowed"), [(0.93, True), (0.929, None), (0.8, None), (0.799, False)]
)
def test_the_speed_is_asked_for_only_when_the_verdict_turns_on_it(ratio, allowed):
    solution = similar_to(500, 36, ratio)
    assert solution.results["allowed"] is allowed
    assert solution.missing == ({"allowed": ("speed_rpm",)} if allowed is None else {})
    assert (APPROVAL in said(solution)) == (allowed is True)


def test_the_specific_speed_up_to_which_a_trim_is_allowed():
    assert "at most 160" in said(similar_to(500, 36, 0.87))


@pytest.mark.parametrize("pump", [PUMP, PUMP | {"rated_head_m": None}, {"speed_rpm": 980}])
def test_the_limit_from_both_sides(pump):
    within, beyond = (similar_to(500, 36, ratio, **pump) for ratio in (0.826, 0.825))
    assert (within.results["allowed"], within.missing, failed(within)) == (True, {}, set())
    assert (beyond.results["allowed"], beyond.status, failed(beyond)) == (False, "ok", {"trim"})
    assert re.search("a lower speed, 80[89] rpm", said(beyond))
    assert ("assumes" in caveats(within)) == ("rated_flow_m3_h" not in pump)


def test_a_duty_on_the_curve_and_above_it():
    on, above = (solve(**PUMP, required_head_m=head) for head in (36.75, 36.76))
    assert (on.results["trimmed_mm"], on.results["trim_pct"]) == (525, 0)
    assert "the impeller as it is" in said(on)
    assert (above.status, above.results["trimmed_mm"]) == ("infeasible", None)
    assert above.findings[0].consistent_range == ("required_head_m", None, approx(36.75))
    assert above.results["specific_speed"] == approx(90.7, abs=0.05)
    assert "pump_curves" in above.charts
    far = solve(required_flow_m3_h=4700)
    assert far.findings[0].consistent_range == ("required_flow_m3_h", None, 600)


@pytest.mark.parametrize(
    ("flow", "warned", "found"),
    [
        *((flow, False, True) for flow in (400, 600)),
        *((flow, True, True) for flow in (251, 399, 601, 749)),
        *((flow, True, False) for flow in (249, 751)),
    ],
)
def test_a_crossing_beyond_the_points(flow, warned, found):
    curve = {"curve_flows_m3_h": (400, 600), "curve_heads_m": (40, 32)}
    solution = similar_to(flow, 56 - 0.04 * flow, 0.95, **curve)
    assert codes(solution) == (["crossing-beyond-curve"] if warned else [])
    assert solution.results["diameter_ratio"] == (approx(0.95) if found else None)
    assert (APPROVAL in said(solution), solution.missing) == (not warned, {})


@pytest.mark.parametrize(("flow", "met"), [(349, False), (351, True), (599, True), (601, False)])
def test_the_working_range(flow, met):
    curve = {"curve_flows_m3_h": (300, 700), "curve_heads_m": (44, 28)}
    solution = similar_to(flow, 56 - 0.04 * flow, 0.9, **curve, **PUMP)
    assert failed(solution) == (set() if met else {"working-range"})
    assert ("We adopt another pump" in said(solution)) != met


@pytest.mark.parametrize(("shut_off", "met"), [(41.5, True), (41.4, False)])
def test_a_duty_on_a_hump_is_not_approved(shut_off, met):
    solution = similar_to(150, 41.4, 0.95, curve_heads_m=(shut_off, *HEADS[1:]))
    assert failed(solution) == (set() if met else {"stability"})


def test_a_trim_of_over_five_per_cent_is_cut_in_stages():
    assert "test the pump" in caveats(similar_to(500, 36, 0.949))
    assert "test the pump" not in caveats(similar_to(500, 36, 0.951))


def test_curves_that_are_doubted():
    assert codes(solve(curve_heads_m=HEADS[::-1])) == ["rising-curve"]
    assert codes(solve(rated_flow_m3_h=500, rated_head_m=39.9)) == []
    assert codes(solve(rated_flow_m3_h=500, rated_head_m=40.1)) == ["rated-point-off-curve"]


@pytest.mark.parametrize(
    ("flows", "heads", "field"),
    [
        ("0;200;400", "42;40", "curve_flows_m3_h, curve_heads_m"),
        ("200", "40", "curve_flows_m3_h, curve_heads_m"),
        ("0;200;200", "42;40;39", "curve_flows_m3_h"),
        ("100;200;300", "42;400;39", "curve_heads_m"),
        ("0;200", "0;0", "curve_heads_m"),
    ],
)
def test_what_is_no_curve_is_refused(flows, heads, field):
    with pytest.raises(InputError) as error:
        solve(curve_flows_m3_h=flows, curve_heads_m=heads)
    assert error.value.field == field


@pytest.mark.parametrize(
    "gap", [("curve_heads_m",), ("curve_flows_m3_h", "curve_heads_m"), ("required_flow_m3_h",)]
)
def test_a_gap_asks_for_the_catalogue_tasks_own_inputs(gap):
    solution = solve(**dict.fromkeys(gap), **(PUMP if len(gap) == 1 else {}))
    assert set(solution.missing.values()) == {gap}


def test_the_manuals_task_knows_nothing_of_the_curve():
    for number in range(1, 11):
        solution = vodocalc.solve("impeller-trim", variant=number)
        assert [solution.results[name] for name in NEW_RESULTS] == [None] * 3
        assert not solution.missing
        assert set(NEW_RESULTS).isdisjoint(answers.required(solution))
    partial = PROBLEM.solve({"rated_head_m": 36, "required_head_m": 28})
    assert "catalogue" not in to_text(partial, "en")


def test_from_the_command_with_units(cli):
    data = ["curve_flows_m3_h=0;50;100 l/s", "curve_heads_m=50;40;30", "impeller_mm=10 in"]
    data += ["required_flow_m3_h=45 l/s", "required_head_m=32.4"]
    code, out, _err = cli("solve", "impeller-trim", "--format", "json", "--set", *data)
    assert (code, json.loads(out)["results"]["trimmed_mm"]) == (0, approx(228.6))


def test_any_part_of_any_data_gives_lines_that_survive_a_calculator():
    rng, statuses = random.Random(13), set()
    for _ in range(250):
        scale = 10 ** rng.uniform(-3, 3) if rng.random() < 0.3 else 1
        inputs = TASK | PUMP | {"efficiency_pct": rng.uniform(10, 100), "power_kw": 55}
        inputs["curve_flows_m3_h"] = [scale * each for each in (*FLOWS, 900)]
        inputs["curve_heads_m"] = (rng.uniform(38, 45), *HEADS[1:], rng.choice([0, 15, 33]))
        inputs["required_flow_m3_h"] = rng.choice([1, scale]) * rng.uniform(20, 900)
        inputs["required_head_m"] = rng.uniform(0.05, 42)
        if rng.random() < 0.3:
            del inputs["curve_flows_m3_h"], inputs["curve_heads_m"]
        try:
            solution = PROBLEM.solve({k: v for k, v in inputs.items() if rng.random() < 0.8})
        except InputError as error:
            assert "nothing can be computed" in str(error)
            continue
        record = to_record(solution, "uk")
        json.dumps(record, allow_nan=False)
        calculator.check_solution(record)
        assert record["conclusion"]
        assert not re.findall(r"(?<![\w-])[A-Za-z]{3,}\b|[{}$]", to_text(solution, "uk"))
        statuses.add(solution.status)
    assert statuses == {"ok", "warning", "infeasible"}
