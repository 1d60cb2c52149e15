import random
import re

import pytest

import vodocalc
from tests.problems.reading import caveats, failed, said
from vodocalc.hydraulics import networks
from vodocalc.problems.network_reinforcement import PROBLEM
from vodocalc.solving.marking import answers
from vodocalc.solving.render.plain import plain
from vodocalc.solving.render.text import to_text

APPROVAL = "We adopt these sizes"
PUBLISHED = [{"example": True}, *({"variant": n} for n in range(1, 11))]
DRAWN = [PROBLEM.draw(random.Random(seed)) for seed in range(60)]


def solve(**data):
    return vodocalc.solve(PROBLEM.name, **data)


def example(**changes):
    return solve(example=True, **changes)


def test_the_network_agrees_with_the_method_and_is_plausible():
    for data in PUBLISHED + DRAWN:
        solution = solve(**data)
        tables, results = solution.tables, solution.results
        assert solution.status == "ok"
        expected = results["old_flow_l_s"], results["new_flow_l_s"]
        assert tables["line_flows"].rows[0][1:] == pytest.approx(expected, rel=1e-3)
        assert sum(tables["demands"].column("before_l_s")) < solution.inputs["network_flow_l_s"]
        assert max(v for _, *row in tables["velocities"].rows for v in row if v) < 2
        assert solution.answers["loss_after_m"].value < 15
        assert (APPROVAL in said(solution)) == (failed(solution) <= {"free_head"})
        assert ("falls short" in said(solution)) == ("free_head" in failed(solution))


def test_the_example_by_hand():
    # Sections carry 240, 216.7, 193.3 and 170 l/s at S = 18.68, and d–2 73.3 l/s at S = 189.6:
    # 3.191 + 1.020 m. With d–3, at S = 252.8, it is 3.191 + 1.360 m.
    solution = example()
    assert solution.results["free_head_m"] == pytest.approx(35 - 4.551, abs=0.002)
    # 23.3 + √(4.211/562.0) and 23.3 + √(4.551/605.3), in l/s.
    assert solution.tables["demands"].column("before_l_s")[4:] == pytest.approx(
        [109.9, 110.0], abs=0.05
    )
    assert solution.tables["velocities"].rows[0][1:] == pytest.approx((1.116, 1.037), abs=1e-3)


def test_only_variant_1_outgrows_its_main():
    assert {n: failed(solve(variant=n)) for n in range(1, 11) if failed(solve(variant=n))} == {
        1: {"main_flow"}
    }
    # 140/(1 + √(0.9485/2.528)) = 86.8 l/s, against the 83.8 of appendix А.
    solution = solve(variant=1)
    assert solution.results["balanced_main_flow_l_s"] == pytest.approx(86.8, abs=0.05)
    assert solution.results["economic_main_diameter_mm"] == 350
    assert "We adopt a 350 mm main, 250 mm branches" in said(solution)
    assert "300 mm suffices up to 135.1 l/s" in said(solution)


@pytest.mark.parametrize(("flow", "fails"), [(135, set()), (135.3, {"main_flow"})])
def test_the_economic_limit_from_both_sides(flow, fails):
    assert failed(solve(variant=1, section_flow_l_s=flow)) == fails


def lines_of(solution, main_a=None):
    """Every old and new line as a pipe of its own, and the future demands."""
    tables, pipes = solution.tables, []
    for name, column in (
        ("existing_pipes", "resistance_s2_m5"),
        ("new_pipes", "new_resistance_s2_m5"),
    ):
        for label, resistance in zip(*map(tables[name].column, ("section", column)), strict=True):
            pipes.append((*plain(label, "en").split("–"), resistance))
    if main_a:
        pipes[8:12] = [(start, end, main_a * 250) for start, end, _ in pipes[8:12]]
    return pipes, dict(zip("abcd23", tables["demands"].column("after_l_s"), strict=True))


def balanced(pipes, demands):
    return networks.balance(pipes, {"1": -sum(demands.values()), **demands})


def test_the_larger_main_that_is_named_is_within_its_own_limit():
    assert 83.8 < balanced(*lines_of(solve(variant=1), main_a=0.4323)).flows_l_s[8] < 116


def test_what_is_adopted_passes_when_it_is_balanced_again():
    enlarged = 0
    for data in PUBLISHED + DRAWN:
        solution = solve(**data)
        head = float(re.search(r"([\d.]+) m of free head", said(solution))[1])
        main = solution.results["economic_main_diameter_mm"]
        assert failed(solve(**data, new_diameter_mm=main, inlet_head_m=head)) == set()
        enlarged += main > solution.results["main_diameter_mm"]
    assert enlarged > 1


@pytest.mark.parametrize(("supply", "assumed"), [(20, True), (19.9, False)])
def test_a_fire_larger_than_the_whole_supply_is_not_assumed(supply, assumed):
    data = {"section_diameter_mm": 150, "network_flow_l_s": supply, "extra_flow_l_s": 5}
    solution = solve(**data)
    assert solution.missing == ({} if assumed else {"fire_free_head_m": ("fire_flow_l_s",)})
    assert assumed or APPROVAL not in said(solution)
    assert not solve(**data, fire_flow_l_s=25).missing


def test_the_advised_main_can_be_tried():
    solution = solve(variant=1, new_diameter_mm=350)
    # 140/(1 + √(0.4323/2.528)) = 99.0 l/s, against 116.
    assert solution.results["balanced_main_flow_l_s"] == pytest.approx(99.0, abs=0.1)
    assert APPROVAL in said(solution)


def test_a_main_that_appendix_a_lacks_is_not_judged_by_it():
    solution = solve(variant=1, new_diameter_mm=280)
    assert "main_flow" not in {check.name for check in solution.checks}
    assert solution.results["economic_main_diameter_mm"] is None


@pytest.mark.parametrize("data", PUBLISHED + DRAWN[:10], ids=range(21))
def test_no_line_is_worse_to_lose_than_the_one_that_is_shut(data):
    solution = solve(**data)
    pipes, demands = lines_of(solution)
    reduced = {node: 0.7 * demand for node, demand in demands.items()}
    worst = max(balanced(pipes[:n] + pipes[n + 1 :], reduced).largest_drop_m for n in range(14))
    assert solution.results["repair_free_head_m"] == pytest.approx(35 - worst, abs=0.01)


@pytest.mark.parametrize(
    ("row", "limit", "step"),
    [
        ("velocity", "max_velocity_m_s", -0.001),
        ("free_head", "required_head_m", 0.001),
        ("fire_free_head", "emergency_head_m", 0.001),
        ("repair_free_head", "emergency_head_m", 0.001),
    ],
)
def test_each_limit_from_both_sides(row, limit, step):
    (value,) = (check.value for check in example().checks if check.name == row)
    assert row not in failed(example(**{limit: value - step}))
    beyond = example(**{limit: value + step})
    assert row in failed(beyond)
    assert ("We reject" if row == "velocity" else "falls short") in said(beyond)
    assert beyond.status == "ok"


def test_the_head_that_is_named_is_just_enough():
    advice = "30.6 m of free head at node 1. First raise that head: the present 28 m"
    assert advice in said(example(inlet_head_m=28))
    assert failed(example(inlet_head_m=30.6)) == set()
    assert failed(example(inlet_head_m=30.5)) == {"free_head"}


@pytest.mark.parametrize(("required", "advice"), [(55, "raise that head"), (56, "booster")])
def test_no_more_than_60_m_is_advised(required, advice):
    assert advice in said(example(inlet_head_m=35, required_head_m=required))


def test_an_assumed_head_is_measured_before_anything_is_changed():
    assert "measure the real head" in said(example(required_head_m=34))


def test_more_demand_never_gets_a_smaller_main():
    for variant in (1, 5, 8):
        by_extra = [solve(variant=variant, extra_flow_l_s=q) for q in range(20, 200, 6)]
        by_section = [solve(variant=variant, section_flow_l_s=q) for q in range(110, 360, 10)]
        for series in (by_extra, by_section):
            sizes = [each.results["economic_main_diameter_mm"] for each in series]
            assert sizes == sorted(sizes)


@pytest.mark.parametrize(("flow", "fits"), [(90, False), (100, True), (330, True), (400, False)])
def test_a_section_flow_that_the_network_cannot_give_is_owned_up_to(flow, fits):
    solution = example(section_flow_l_s=flow)
    assert ("No demands in this network" not in to_text(solution, "en")) == fits
    assert sum(solution.tables["demands"].column("before_l_s")) < 480.001


def test_steel_is_mentioned_only_while_the_material_is_assumed():
    assert "in steel, appendix А gives a main of 300" in caveats(example())
    assert "steel" not in caveats(example(material="cast-iron-used"))


def test_wild_data_are_refused_doubted_or_checked():
    chance = random.Random(3)
    for _ in range(150):
        data = {
            "section_diameter_mm": chance.choice((100, 200, 400, 800)),
            "line_12_diameter_mm": chance.choice((100, 300, 800)),
            "network_flow_l_s": 10 ** chance.uniform(0, 3.5),
            "extra_flow_l_s": 10 ** chance.uniform(0, 2.85),
            "section_length_m": 10 ** chance.uniform(1, 3.69),
        }
        solution = solve(**data)
        assert all(abs(check.value) < 1e12 for check in solution.checks)
        if APPROVAL in said(solution):
            assert solution.status == "ok" and all("head" in name for name in failed(solution))
            assert bool(failed(solution)) == ("falls short" in said(solution))


def test_a_sheet_with_the_first_networks_losses_keeps_its_full_score():
    """The first release asked for these four as optional steps, and had these values."""
    right = example().method_results
    earlier = {
        "loss_before_m": 8.681,
        "loss_unreinforced_m": 13.60,
        "loss_after_m": 7.965,
        "head_saved_m": 5.632,
    }
    assert vodocalc.check(PROBLEM.name, right | earlier, example=True).score == 100
    assert not set(earlier) & set(answers.usual(PROBLEM))


@pytest.mark.parametrize(("supply", "status"), [(100, "ok"), (99, "warning")])
def test_more_extra_flow_than_the_network_has_is_doubted(supply, status):
    assert example(network_flow_l_s=supply).status == status


def test_the_limit_for_steel_shows_that_it_would_carry_variant_1():
    assert "main of 300 mm, economic up to 103 l/s" in caveats(solve(variant=1))


def test_a_main_that_normal_service_could_do_without_is_questioned():
    # Unreinforced, the example's network loses 7.6 m, and its buildings need 26 m.
    assert "old pipes alone would leave 27.4 m" in caveats(example())
    assert "old pipes alone" not in caveats(example(inlet_head_m=33.5))
