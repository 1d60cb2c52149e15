import json
import random

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import codes
from tests.solving.errata.rounding import agrees
from vodocalc.hydraulics import pressure
from vodocalc.solving import registry
from vodocalc.solving.errata import printed

PROBLEM = registry.find("pressure-demand")
NODE = {
    "nominal_flow_l_s": 10,
    "head_m": 45,
    "required_head_m": 30,
    "loss_share": 0.8,
    "consumer_share": 0.4,
    "flow_ratio": 0.6,
}


def example(**changed):
    return vodocalc.solve("pressure-demand", example=True, **changed)


def node(**changed):
    return PROBLEM.solve(NODE | changed)


def test_wntr_example():
    assert pressure.demand(nominal_flow=150, head=10, required_head=15, exponent=0.5) == approx(
        122.47, abs=0.005
    )
    results = node(
        nominal_flow_l_s=150 / 3.6,
        head_m=10,
        required_head_m=15,
        night_low_coefficient=(0.5 / 1.18) ** (1 / 2.04),
    ).results
    assert results["exponent"] == approx(0.5)
    assert 3.6 * results["flow_l_s"] == approx(122.47, abs=0.005)


@pytest.mark.parametrize(
    ("head", "exponent", "flow"),
    [(45, 1.630, 19.37), (15, 1.209, 4.326), (30, 1.209, 10), (0, 1.209, 0)],
)
def test_each_branch_by_hand(head, exponent, flow):
    # k = 1.1·0.8·(−0.1) + 1.1 = 1.012 and K = 6.36·0.8·0.4 + 0.26 = 2.295.
    results = node(head_m=head).results
    assert results["excess_head"] == (head > 30)
    assert (results["exponent"], results["flow_l_s"]) == approx((exponent, flow), rel=1e-3)


def test_saving_by_hand():
    assert node().answers["night_saving_m3"].value == approx(9.37 * 6 * 3.6, rel=1e-3)
    assert "night_saving_m3" not in node(head_m=20).answers


@pytest.mark.parametrize(
    ("ratio", "crossing", "low", "high", "status"),
    [
        (0.5, 46, 1.136, 0.11, "warning"),
        (0.58, 43, 1.090, 0.10, "warning"),
        (0.74, 40.5, 1.009, 0.77, "ok"),
    ],
)
def test_the_articles_three_regimes(ratio, crossing, low, high, status):
    solution = example(flow_ratio=ratio, crossing_head_m=crossing)
    assert solution.results["simplified_low_coefficient"] == approx(low, abs=5e-4)
    assert solution.results["regime_high_coefficient"] == approx(high, abs=5e-3)
    assert solution.status == status


def test_all_ninety_table_cells_are_confirmed():
    cells = [each for each in printed.record("pressure-demand").comparisons if "/table_" in each.id]
    assert len(cells) == 90
    assert all(map(agrees, cells))
    assert node().results["min_head_ratio"] == approx(1.37, abs=0.005)


@pytest.mark.parametrize("seed", range(20))
def test_night_and_day_draw_the_same_at_both_crossings(seed):
    inputs = PROBLEM.draw(random.Random(seed))
    for head in (10, inputs["crossing_head_m"]):
        results = PROBLEM.solve(inputs | {"head_m": head}).results
        assert results["regime_flow_l_s"] == approx(results["flow_l_s"])


def test_formulas_6_to_9_and_14_agree_with_the_solution():
    answers = {name: answer.value for name, answer in example().answers.items()}
    night, day, ratio = answers["exponent"], answers["regime_exponent"], 46 / 34
    assert pressure.regime_exponent(
        night_exponent=night, flow_ratio=0.5, head_ratio=ratio
    ) == approx(day)
    exponents = {"night_exponent": night, "regime_exponent": day}
    assert pressure.flow_ratio(head_ratio=ratio, **exponents) == approx(0.5)
    assert pressure.crossing_head(required_head=34, flow_ratio=0.5, **exponents) == approx(46)
    assert pressure.min_crossing_head(
        required_head=34, flow_ratio=0.5, night_exponent=night
    ) == approx(answers["min_crossing_head_m"])


@pytest.mark.parametrize("crossing", [20, 34, 44.7])
def test_a_crossing_too_low_is_diagnosed(crossing):
    solution = example(crossing_head_m=crossing)
    assert solution.status == "infeasible"
    assert (
        solution.results["regime_high_coefficient"] is solution.results["regime_flow_l_s"] is None
    )
    name, least, _ = solution.findings[-1].consistent_range
    assert (name, least) == ("crossing_head_m", approx(44.74, abs=0.005))
    assert example(crossing_head_m=least + 0.01).status != "infeasible"


def test_a_formula_that_does_not_apply_is_left_out():
    solution = node(required_head_m=10, head_m=14)
    assert (solution.status, codes(solution)) == ("ok", ["no-low-crossing", "no-crossing"])
    assert solution.missing["regime_flow_l_s"] == ("crossing_head_m",)
    assert solution.results["regime_low_coefficient"] is solution.results["regime_flow_l_s"] is None


def test_the_day_demand_at_the_required_head_needs_no_coefficient():
    assert node(required_head_m=10, head_m=10).results["regime_flow_l_s"] == approx(10 / 0.6)


def test_a_day_demand_under_the_nights_is_explained():
    solution = node(head_m=5)
    assert solution.results["regime_flow_l_s"] < solution.results["flow_l_s"]
    assert "below-low-crossing" in codes(solution)
    assert "below-low-crossing" not in codes(node(head_m=11))


def test_extrapolation_is_warned_of():
    assert "head-far-above-required" in codes(node(head_m=61))
    assert "night-high-out-of-range" in codes(node(night_high_coefficient=8))
    assert "regime-low-out-of-range" in codes(node(required_head_m=10.01, head_m=9))


def test_a_slip_is_followed_through():
    slipped = PROBLEM.solve(NODE, substitutes={"exponent": 2, "min_head_ratio": 0.75}).results
    assert (slipped["flow_l_s"], slipped["min_crossing_head_m"]) == approx((22.5, 22.5))


def test_variants_and_draws_are_sound_and_take_both_branches():
    variants = [vodocalc.solve("pressure-demand", variant=number) for number in range(1, 11)]
    draws = [PROBLEM.solve(PROBLEM.draw(random.Random(seed))) for seed in range(200)]
    for solutions in (variants, draws):
        assert all(each.status == "ok" and None not in each.results.values() for each in solutions)
        assert 0.3 <= sum(each.results["excess_head"] for each in solutions) / len(solutions) <= 0.7


LEAK = {"nominal_flow_l_s": 10, "head_m": 40, "required_head_m": 50, "fixed_exponent": 1.5}
SHARES = {"loss_share", "consumer_share"}


def test_the_leakage_exponent_of_water_loss_control(cli):
    data = [f"{name}={value}" for name, value in LEAK.items()]
    code, out, _err = cli("solve", "pressure-demand", "--format", "json", "--set", *data)
    record = json.loads(out)
    assert (code, record["status"]) == (0, "ok")
    assert record["results"]["flow_l_s"] == approx(7.155, abs=5e-4)
    assert SHARES.isdisjoint(name for needs in record["missing"].values() for name in needs)
    assert "booster" not in record["conclusion"]


@pytest.mark.parametrize(
    ("head", "reference", "exponent", "flow", "status"),
    [
        ("1 bar", "400 kPa", 0.5, 5, "ok"),
        ("0.9 МПа", "1 bar", 0.5, 30, "ok"),
        ("30 psi", "60 psi", 1, 5, "ok"),
        (0, 50, 1.5, 0, "ok"),
        (0.5, 2, 0.5, 5, "warning"),
        (20, 50, 0, 10, "warning"),
    ],
)
def test_a_fixed_exponent_by_hand(head, reference, exponent, flow, status):
    changed = {"head_m": head, "required_head_m": reference, "fixed_exponent": exponent}
    solution = PROBLEM.solve(LEAK | changed)
    assert (solution.results["flow_l_s"], solution.status) == (approx(flow), status)


@pytest.mark.parametrize("head", [10, 60])
def test_a_fixed_exponent_is_the_nights_and_the_day_curve_crosses_it(head):
    solution = node(head_m=head, crossing_head_m=60, fixed_exponent=1.5)
    assert "exponent-given" in codes(solution)
    flows = solution.results["flow_l_s"], solution.results["regime_flow_l_s"]
    assert flows == approx([10 * (head / 30) ** 1.5] * 2)


def test_a_level_night_curve_crosses_nothing():
    assert "flat-night-curve" in codes(node(fixed_exponent=0))
    solution = node(fixed_exponent=0, crossing_head_m=50)
    assert (solution.status, solution.results["flow_l_s"]) == ("infeasible", 10)
    # lg 0.6 = −0.2218, and the limit is 10¹².
    assert node(fixed_exponent=0.0184).results["min_head_ratio"] is None
    assert node(fixed_exponent=0.0186).results["min_head_ratio"] == approx(0.6 ** (-1 / 0.0186))


@pytest.mark.parametrize(("side", "head", "flow"), [("low", 15, 4.414), ("high", 60, 19.32)])
def test_a_measured_coefficient_makes_the_shares_needless(side, head, flow):
    # 10·0.5^1.18 and 10·2^0.95.
    data = {"nominal_flow_l_s": 10, "head_m": head, "required_head_m": 30}
    assert set(PROBLEM.solve(data).missing["flow_l_s"]) == SHARES
    solution = PROBLEM.solve(data | {f"night_{side}_coefficient": 1})
    assert solution.results["flow_l_s"] == approx(flow, rel=2e-4)
    assert len(solution.charts) == 1


@pytest.mark.parametrize(("head", "flow"), [(0, 0), (30, 10)])
def test_two_heads_need_no_exponent(head, flow):
    data = {"nominal_flow_l_s": 10, "head_m": head, "required_head_m": 30}
    assert PROBLEM.solve(data).results["flow_l_s"] == flow
