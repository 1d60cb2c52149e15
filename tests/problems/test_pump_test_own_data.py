"""The pump problem as other books state it: part of the data, other units, other friction laws."""

import json
import math

import fluids
import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, codes
from tests.solving.proof import engine
from vodocalc.solving.render.records import to_record
from vodocalc.solving.render.text import to_text

FLOWS, HEADS = [0, 10, 20, 30, 40, 50], [42, 41, 38, 33, 26, 17]
CURVE = {"curve_flows_l_s": FLOWS, "curve_heads_m": HEADS}
LEVELS = {"tank_level_m": 20, "source_level_m": 0}
MAIN = {**LEVELS, "length_m": 600, "diameter_mm": 150}


def solve(**inputs):
    solution = vodocalc.solve("pump-test", **inputs)
    calculator.check_solution(to_record(solution, "en"))
    return solution


def typed(cli, *pairs):
    code, out, _err = cli("solve", "pump-test", "--format", "json", "--set", *pairs)
    record = json.loads(out)
    assert (code, record["status"]) == (0, "ok")
    return record


def test_a_head_from_the_gauges_alone(cli):
    record = typed(
        cli,
        *("flow_l_s=20 m3/min", "diameter_mm=350", "suction_diameter_mm=400"),
        *("open_vacuum_m=127 mm Hg", "open_pressure_m=75 kPa", "gauge_offset_m=0.525"),
    )
    assert record["results"]["pump_head_m"] == approx(10.15, abs=0.005)
    assert record["missing"]["efficiency_pct"] == ["power_kw"]


def test_schaschkes_operating_point_needs_no_test(cli):
    record = typed(
        cli,
        *("diameter_mm=50", "length_m=100", "tank_level_m=10", "source_level_m=0"),
        *("curve_flows_l_s=0;2;4;6;8;10", "curve_heads_m=40;39.5;38;35;30;20"),
        *("specific_resistance_s2_m6=5420", "velocity_correction=no"),
    )
    assert record["results"]["operating_flow_l_s"] == approx(6.6, abs=0.05)
    # 3.36 m/s at that flow. With no test, the manual's rules for one do not apply.
    assert [(x["name"], x["passed"]) for x in record["checks"]] == [("delivery_velocity", False)]


def test_equal_pipes_need_neither_flow_nor_diameter_and_the_assumption_is_named():
    gauges = {"open_pressure_m": 30, "open_vacuum_m": 4}
    assert solve(**gauges).results["pump_head_m"] == 34
    assert "one diameter" in to_text(solve(**gauges), "en")
    assert "gauge_offset_m" in solve(**gauges).assumed
    stated = solve(**gauges, diameter_mm=80, suction_diameter_mm=80, gauge_offset_m=0.3)
    assert stated.results["pump_head_m"] == approx(34.3)
    unequal = solve(**gauges, diameter_mm=80, suction_diameter_mm=100)
    assert unequal.missing["pump_head_m"] == ("flow_l_s",)


@pytest.mark.parametrize("head", [{"head_m": 20}, {"open_pressure_m": 17, "open_vacuum_m": 3}])
def test_efficiency_needs_only_flow_head_and_power(head):
    assert solve(flow_l_s=51, power_kw=16, **head).results["efficiency_pct"] == approx(62.5)
    assert solve(flow_l_s=51, **head).answers["useful_power_kw"].value == approx(10)


def test_what_is_given_outright_is_said_to_override():
    solution = solve(example=True, head_m=28, main_resistance_s2_m5=1200)
    assert solution.results["pump_head_m"] == 28
    assert solution.results["system_head_m"] == approx(19.15 + 1200 * 0.079**2)
    assert {"given-head", "given-main"} <= set(codes(solution))


def test_a_system_curve_given_by_its_resistance():
    # 33 - 0.7(Q - 30) = 20 + 0.01Q²
    solution = solve(**CURVE, **LEVELS, main_resistance_s2_m5=10_000)
    assert solution.results["operating_flow_l_s"] == approx(max(np.roots([0.01, 0.7, -34])))


def test_the_closed_gauges_stand_in_for_the_levels():
    given = {**CURVE, "main_resistance_s2_m5": 10_000, "closed_vacuum_m": 3}
    solution = solve(**given, closed_pressure_m=17)
    assert solution.results["operating_flow_l_s"] == approx(max(np.roots([0.01, 0.7, -34])))
    assert solution.results["static_head_m"] is None
    (finding,) = solve(**given, closed_pressure_m=50).findings
    # The curve is continued to 8.5 m at 59.44 l/s, where the main loses 35.34 m.
    assert finding.consistent_range == ("closed_pressure_m", approx(-29.84, abs=0.01), approx(39))


def test_a_main_with_no_pump_says_what_a_curve_is():
    solution = solve(**MAIN, flow_l_s=20, darcy_factor=0.025)
    assert solution.results["system_head_m"] == approx(26.53, abs=0.005)  # 100 · 1.132² / 19.62
    assert codes(solution) == ["no-curve"]


def test_a_prediction_names_its_assumptions():
    assert "the material is assumed" in " ".join(to_text(solve(**CURVE, **MAIN), "en").split())
    assert "minor losses" in caveats(solve(**CURVE, **MAIN))
    assert not caveats(solve(**CURVE, **MAIN, manning_n=0.012, local_losses=0))


def test_gauges_that_give_no_head_leave_the_main_and_a_measured_curve():
    solution = solve(**CURVE, **MAIN, flow_l_s=20, open_pressure_m=2, open_vacuum_m=-5)
    assert (solution.status, solution.results["pump_head_m"]) == ("infeasible", None)
    without_gauges = solve(**CURVE, **MAIN, flow_l_s=20).results
    for name in ("system_head_m", "operating_flow_l_s"):
        assert solution.results[name] == without_gauges[name] > 0


def test_a_gauge_at_zero_and_a_laboratory_rig_are_real():
    assert solve(open_pressure_m=0, open_vacuum_m=5).status == "ok"
    rig = solve(flow_l_s=0.2, diameter_mm=15, head_m=5.1, power_kw="50 W")
    assert rig.results["efficiency_pct"] == approx(20)
    assert set(codes(rig)) <= {"unusual-input", "beyond-appendix", "implausible-efficiency"}
    to_nothing = solve(**MAIN, curve_flows_l_s=[0, 30, 60], curve_heads_m=[40, 30, 0])
    assert to_nothing.status == "ok"


def test_plastic_by_its_outside_diameter():
    given = {**CURVE, **LEVELS, "length_m": 600, "material": "plastic"}
    assert solve(**given, diameter_mm=160).results == solve(**given, diameter_mm=150).results


LOSSES = {
    ("darcy_factor", 0.025): lambda v: fluids.head_from_K(fluids.K_from_f(0.025, 600, 0.15), v),
    ("manning_n", 0.012): lambda v: 600 * (v / fluids.V_Manning(0.15 / 4, 1, 0.012)) ** 2,
    ("hazen_williams_c", 120): lambda v: 600 * (v / (0.849 * 120 * 0.0375**0.63)) ** (1 / 0.54),
}


@pytest.mark.parametrize(("law", "value"), LOSSES)
def test_each_law_with_fittings_against_fluids(law, value):
    def surplus(flow):
        velocity = flow / 1000 / (math.pi * 0.15**2 / 4)
        loss = LOSSES[law, value](velocity) + fluids.head_from_K(8, velocity)
        return np.interp(flow, FLOWS, HEADS) - 20 - loss

    solution = solve(**CURVE, **MAIN, **{law: value}, local_losses=8)
    assert solution.results["operating_flow_l_s"] == approx(brentq(surplus, 1, 50), rel=1e-3)
    needed = solution.answers["operating_system_head_m"].value
    assert solution.results["operating_head_m"] == approx(needed)


@pytest.mark.parametrize(("law", "value"), LOSSES)
def test_a_law_never_speaks_of_the_appendices(law, value):
    record = to_record(solve(example=True, **{law: value}), "en")
    words = json.dumps([record["steps"], record["findings"], record["conclusion"]])
    assert not [each for each in ("appendix", "steel", "iron", "leaves out") if each in words]


@pytest.mark.parametrize(
    ("law", "value", "option"), [("hazen_williams_c", 120, "H-W"), ("manning_n", 0.012, "C-M")]
)
def test_against_epanet(law, value, option):
    """To 0.3 %: EPANET's Manning constant is 0.6 % lower, and flow moves by under half of that."""
    if reason := engine.missing():
        pytest.skip(reason)
    system = engine.System()
    system.add("OPTIONS", "Headloss", option)
    system.reservoir("source", 0)
    system.reservoir("tank", 20)
    system.junction("outlet")
    system.curve("curve", FLOWS, HEADS)
    system.add("PUMPS", "pump", "source", "outlet", "HEAD", "curve")
    system.add("PIPES", "main", "outlet", "tank", 600, 150, value, 8)
    ours = solve(**CURVE, **MAIN, **{law: value}, local_losses=8).results
    assert ours["operating_flow_l_s"] == approx(system.solve()["main"], rel=3e-3)
