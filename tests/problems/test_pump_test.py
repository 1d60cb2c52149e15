import random

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import vodocalc
from tests import calculator
from vodocalc.hydraulics import pumps
from vodocalc.problems.pump_test import PROBLEM
from vodocalc.solving.errata import printed
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.records import to_record


def example(**changed):
    return vodocalc.solve("pump-test", example=True, **changed)


def findings(solution):
    return {finding.code: finding for finding in solution.findings}


def drawn(count):
    return (PROBLEM.draw(random.Random(seed)) for seed in range(count))


def test_the_example():
    results = example().results
    assert results["static_head_m"] == approx(19.15)
    assert results["gauge_static_head_m"] == approx(19.15)
    assert results["pump_head_m"] == approx(28.11)
    assert results["system_head_m"] == approx(26.64, abs=0.005)
    assert results["efficiency_pct"] == approx(64.0, abs=0.05)
    # By hand: 1.47 m of surplus at 79 l/s, closing at 0.388 + 0.175 m for each l/s.
    assert results["operating_flow_l_s"] == approx(81.6, abs=0.05)
    assert results["operating_head_m"] == approx(27.1, abs=0.05)
    assert vodocalc.solve("pump-test", variant=4).results == results


def test_table_4_3_is_ours_without_the_correction_but_for_its_last_row():
    table = example(velocity_correction=False).tables["curves"]
    cells = {each.id: float(each.printed) for each in printed.record("pump-test").comparisons}
    for flow, _, loss, system_head, _ in table.rows[:-1]:
        assert loss == approx(cells[f"pump-test/table_loss_m/{flow:.0f}"], abs=5e-4)
        assert system_head == approx(cells[f"pump-test/table_system_head_m/{flow:.0f}"], abs=5e-4)
    assert table.column("head_loss_m")[-1] == approx(9.60, abs=0.005)


def test_the_manuals_own_method_is_shown():
    steps = {step["name"]: step for step in to_record(example(), "en")["steps"]}
    assert steps["system_head_m"]["source_method"]["steps"][-1]["value"] == approx(26.547, abs=5e-4)


def test_the_pump_of_the_r_package_hydraulics():
    """Its vignette works in feet and ft³/s, and fits a + cQ² to three points in US gpm."""
    flows = np.array([0, 5000, 7850]) / 448.831
    c, a = np.polyfit(flows**2, [81, 60, 20], 1)
    point = pumps.operating_point(lambda q: a + c * q**2, lambda q: 30 + 0.160 * q**2, flows)
    # The system's coefficient is printed to three digits.
    assert point.flow == approx(12.05, abs=0.03)
    assert point.head == approx(53.3, abs=0.05)


def test_a_humped_curve_runs_at_its_stable_crossing():
    point = pumps.operating_point(lambda q: 29 - (q - 3) ** 2, lambda q: 25, range(8))
    assert point == approx((5, 25))


@pytest.mark.parametrize("lift", [-100, 50])
def test_curves_that_do_not_cross(lift):
    assert pumps.operating_point(lambda q: 40 - q**2, lambda q: lift + q**2, [0, 3, 6]) is None


@pytest.mark.parametrize("number", range(1, 11))
def test_published_statuses(number):
    solution = vodocalc.solve("pump-test", variant=number)
    expected = {2: "infeasible", 3: "infeasible", 9: "infeasible", 4: "ok"}.get(number, "warning")
    assert solution.status == expected
    assert ("levels-disagree" in findings(solution)) == (number != 4)


@pytest.mark.parametrize(("number", "efficiency"), [(2, 106), (3, 132), (9, 105)])
def test_an_efficiency_over_100_is_shown_but_is_no_result(number, efficiency):
    solution = vodocalc.solve("pump-test", variant=number)
    assert solution.results["efficiency_pct"] is None
    assert round(solution.answers["efficiency_pct"].value) == efficiency
    name, least, _ = findings(solution)["efficiency-over-100"].consistent_range
    mended = vodocalc.solve("pump-test", variant=number, **{name: least * 1.001})
    assert mended.results["efficiency_pct"] == approx(99.9, abs=0.01)
    assert "implausible-efficiency" in findings(mended)


@pytest.mark.parametrize("number", range(1, 11))
def test_corrected_variants_are_sensible(number):
    solution = vodocalc.solve("pump-test", variant=number, corrected=True)
    results, flow = solution.results, solution.inputs["flow_l_s"]
    assert solution.status == "ok"
    assert results["static_head_m"] == approx(results["gauge_static_head_m"])
    assert 50 < results["efficiency_pct"] < 85
    assert flow < results["operating_flow_l_s"] < 1.25 * flow


def test_every_correction_is_needed():
    corrections = [
        (number, {name: value})
        for number, row in PROBLEM.cases.printed.items()
        for name, value in row.items()
        if value != PROBLEM.cases.corrected[number][name]
    ]
    assert len(corrections) == 14
    for number, undone in corrections:
        assert vodocalc.solve("pump-test", variant=number, corrected=True, **undone).status != "ok"


def test_gauge_heights_and_unequal_pipes_enter_the_head():
    # 1.609 and 1.118 m/s: (2.590 - 1.249)/19.62 = 0.068 m.
    solution = example(diameter_mm=250, suction_diameter_mm=300, gauge_offset_m=0.4)
    assert solution.results["pump_head_m"] == approx(28.11 + 0.4 + 0.068, abs=1e-3)
    assert solution.results["gauge_static_head_m"] == approx(19.55)


def test_a_measured_curve_replaces_the_assumed_one():
    solution = example(
        curve_flows_l_s="100; 0; 79; 40",
        curve_heads_m="17,61; 36; 28,11; 34",
        velocity_correction=False,
    )
    # 28.11 - 0.5(Q - 79) = 19.15 + 0.00118524Q², solved as a quadratic.
    assert solution.results["operating_flow_l_s"] == approx(
        max(np.roots([0.00118524, 0.5, -48.46]))
    )
    assert solution.findings == []
    assert solution.tables["curves"].column("flow_l_s") == [0, 40, 79, 100]


@pytest.mark.parametrize(
    ("flows", "heads"),
    [
        ("0;50;90", None),
        (None, "38;35;24"),
        ("0;50;90", "38;35"),
        ("0;90", "38;24"),
        ("0;50;50", "38;35;34"),
        ("0;50;90", "38;35;-1"),
    ],
)
def test_a_malformed_curve_names_its_field(flows, heads):
    with pytest.raises(vodocalc.InputError, match="curve_"):
        example(curve_flows_l_s=flows, curve_heads_m=heads)


@pytest.mark.parametrize(
    ("changed", "code"),
    [
        ({"curve_flows_l_s": "0;50;90", "curve_heads_m": "48;45;30"}, "curve-misses-reading"),
        ({"curve_flows_l_s": "0;0.05;0.09", "curve_heads_m": "38;35;24"}, "curve-misses-reading"),
        ({"curve_flows_l_s": "0;50;79", "curve_heads_m": "38;35;28.11"}, "curve-extended"),
        ({"diameter_mm": 250}, "loss-too-small"),
        ({"diameter_mm": 200}, "operating-point-far"),
        ({"tank_level_m": 55}, "head-below-lift"),
        ({"power_kw": 340}, "implausible-efficiency"),
    ],
)
def test_doubtful_data_are_flagged(changed, code):
    assert findings(example(**changed))[code].severity == "warning"


@pytest.mark.parametrize("level", [10, 70])
def test_no_operating_point_gives_the_levels_that_have_one(level):
    solution = example(tank_level_m=level)
    assert solution.results["operating_flow_l_s"] is solution.results["operating_head_m"] is None
    name, low, high = findings(solution)["no-operating-point"].consistent_range
    for inside, outside in ((low + 0.01, low - 0.01), (high - 0.01, high + 0.01)):
        assert example(**{name: inside}).results["operating_flow_l_s"] > 0
        assert example(**{name: outside}).results["operating_flow_l_s"] is None


def test_a_pump_that_adds_no_head_is_refused():
    solution = example(open_vacuum_m=-30)
    assert solution.results["pump_head_m"] is solution.results["efficiency_pct"] is None
    assert findings(solution)["no-head"].consistent_range.low == approx(30)


def test_a_slip_in_the_head_is_carried_on():
    slipped = PROBLEM.solve(example().inputs, substitutes={"manometric_head_m": 23.50 - 4.61})
    assert slipped.results["efficiency_pct"] == approx(100 * 79 * 18.89 / (102 * 34))
    assert slipped.results["operating_flow_l_s"] < 79


def test_drawn_variants_balance_at_the_operating_point():
    for inputs in drawn(200):
        solution = PROBLEM.solve(inputs)
        assert solution.status == "ok"
        needed = solution.answers["operating_system_head_m"].value
        assert solution.results["operating_head_m"] == approx(needed)
        _, _, _, system_head, pump_head = solution.tables["curves"].rows[-2]
        assert system_head == approx(solution.results["system_head_m"])
        assert pump_head == approx(solution.results["pump_head_m"])


def test_the_operating_point_agrees_with_scipy():
    for inputs in drawn(40):
        solution = PROBLEM.solve(inputs | {"velocity_correction": False})
        table = solution.tables["curves"]
        flows, heads = table.column("flow_l_s"), table.column("pump_head_m")
        lift, resistance = (
            solution.answers[n].value for n in ("static_head_m", "resistance_s2_m5")
        )

        def surplus(q, flows=flows, heads=heads, lift=lift, resistance=resistance):
            return np.interp(q, flows, heads) - lift - resistance * (q / 1000) ** 2

        assert solution.results["operating_flow_l_s"] == approx(brentq(surplus, 0, flows[-1]))


def test_a_longer_main_takes_less_flow_at_more_head():
    for inputs in drawn(40):
        before = PROBLEM.solve(inputs).results
        after = PROBLEM.solve(inputs | {"length_m": 1.5 * inputs["length_m"]}).results
        assert after["operating_flow_l_s"] < before["operating_flow_l_s"]
        assert after["operating_head_m"] > before["operating_head_m"]


def test_any_measured_curve_gives_a_true_crossing_or_a_diagnosis():
    rng = random.Random(4)
    for inputs in drawn(150):
        flows = rng.sample(range(3 * inputs["flow_l_s"]), rng.randint(3, 12))
        heads = [rng.uniform(0.5, 70) for _ in flows]
        solution = PROBLEM.solve(inputs | {"curve_flows_l_s": flows, "curve_heads_m": heads})
        calculator.check_solution(to_record(solution, "en"))
        if (head := solution.results["operating_head_m"]) is None:
            assert "no-operating-point" in findings(solution)
        else:
            assert 0 < head == approx(solution.answers["operating_system_head_m"].value)


def test_throttling_loses_the_surplus_head():
    # ρgQh = 9.81·0.05·13 = 6.38 kW.
    assert pumps.throttling_power(flow_l_s=50, head=35, system_head=22) == approx(6.38, abs=0.01)


def test_a_vacuum_that_falls_as_the_valve_opens_is_doubted():
    assert "vacuum-falls" in findings(example(open_vacuum_m=2))
    assert "vacuum-falls" not in findings(example(open_vacuum_m=4.2))


def test_the_main_is_not_blamed_while_the_levels_are_in_doubt():
    blame = "times the calculated"
    assert blame in to_markdown(example(), "en")
    assert blame not in to_markdown(example(closed_pressure_m=33.6), "en")


def test_a_correction_below_appendix_v_is_worked_out():
    # 0.852·(1 + 0.867/0.1415)^0.3 for 10 l/s in 300 mm.
    assert example().answers["slowest_correction"].value == approx(1.536, abs=0.001)
    assert "slowest_correction" not in example(diameter_mm=200).answers
