from random import Random

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, failed, said
from vodocalc.problems.parallel_main import PROBLEM


def solve(variant=None, **changed):
    return vodocalc.solve("parallel-main", variant=variant, example=variant is None, **changed)


def test_the_published_variants_need_cross_connections():
    found = [solve(number).results for number in range(1, 11)]
    supply = [60.9, 61.9, 58.9, 59.9, 58.9, 60.9, 61.9, 60.9, 55.4, 61.9]
    assert [each["emergency_supply_pct"] for each in found] == approx(supply, abs=0.05)
    # One is enough from 1/√(2/0.7² − 1) = 57.0 % up.
    assert [each["cross_connections"] for each in found] == [1] * 8 + [2, 1]


@pytest.mark.parametrize("number", [1, 2, 6, 9])
def test_450_mm_will_do_where_the_appendix_offers_500(number):
    solution = solve(number)
    assert solution.results["safe_diameter_mm"] == 500
    assert solution.results["standard_diameter_mm"] == 450
    assert "We adopt 450 mm" in said(solution)


def test_variant_9_adopts_one_diameter_and_the_cross_connections_of_that_one():
    # 400 mm raises the loss by 4.9 %. With 450 mm, √(0.01098/0.1004) = 0.3307, so an old line
    # takes 1/2.3307 of the flow and loses 76.86·0.4634² m. Shutting it leaves 57.1 %, over 57.0.
    conclusion = said(solve(9))
    assert "gives a line of 400 mm" in conclusion and "losing 16.50 m" in conclusion
    assert "We adopt 450 mm and one cross-connection," in conclusion
    assert "500" not in conclusion and "2 cross" not in conclusion


def test_variant_4_buys_no_larger_pipe_for_21_cm_of_head():
    solution = solve(4)  # 10.65 m is within 1.03·10.44.
    assert "does not justify 700 mm. We adopt 600 mm" in said(solution)
    assert not failed(solution)


def test_a_pipe_already_chosen_is_not_exchanged_for_a_smaller():
    solution = solve(2, chosen_diameter_mm=500)
    assert "We adopt 500 mm" in said(solution) and "450 mm" in caveats(solution)


def test_a_main_that_is_too_fast_is_not_adopted():
    assert "adopt" not in said(solve(max_velocity_m_s=1.5))


@pytest.mark.parametrize(("required", "count"), [(57.4, 0), (57.5, 1)])  # 1000 − 425.75 l/s
def test_cross_connections_begin_where_the_supply_falls_short(required, count):
    assert solve(required_supply_pct=required).answers["adopted_connections"].value == count


@pytest.mark.parametrize(("target", "size"), [(1051, 450), (1053, 500), (954, 350), (955, 400)])
def test_the_standard_size_changes_where_its_pipe_is_full(target, size):
    # At the present loss, 350 mm carries 425·√(0.02262/0.376) = 104.3 l/s, and 450 mm 202.
    assert solve(target_flow_l_s=target).results["standard_diameter_mm"] == size


@pytest.mark.parametrize(
    ("variant", "row", "name", "passing", "failing"),
    [
        (9, "head_loss", "spare_head_m", 0.34, 0.32),  # 17.82 − 1.03·16.98
        (None, "velocity", "max_velocity_m_s", 1.51, 1.50),  # 425.75 l/s in 0.2827 m²
        # Ten cross-connections give √(11/(10 + 1/0.5743²)) = 91.87 %.
        (None, "emergency", "required_supply_pct", 91.8, 91.9),
    ],
)
def test_each_limit_from_both_sides(variant, row, name, passing, failing):
    assert row not in failed(solve(variant, **{name: passing}))
    assert row in failed(solve(variant, **{name: failing}))


def test_four_equal_lines_exactly_meet_three_quarters():
    solution = solve(lines=3, flow_l_s=1200, target_flow_l_s=1600, required_supply_pct=75)
    assert solution.results["cross_connections"] == 0
    assert "We adopt 600 mm and no cross-connections" in said(solution)


def test_a_larger_added_line_is_the_one_to_shut():
    solution = solve(lines=1, diameter_mm=400, flow_l_s=150, target_flow_l_s=420)
    # 1/√0.1859 = 2.319 beside 1/√0.05784 = 4.158; (1/0.358² − 1)/1.041 = 6.5 sections.
    assert solution.results["emergency_supply_pct"] == approx(64.2, abs=0.05)
    assert solution.answers["added_shut_supply_pct"].value == approx(35.8, abs=0.05)
    assert solution.results["cross_connections"] == 6


def test_an_absurd_number_of_cross_connections_is_not_advised():
    conclusion = said(solve(lines=1, flow_l_s=400, target_flow_l_s=420))
    assert "too many" in conclusion and "adopt" not in conclusion


@pytest.mark.parametrize(
    "changed", [{"specific_resistance_s2_m6": 33.5}, {"length_m": 10, "target_flow_l_s": 9000}]
)
def test_an_absurd_main_gets_no_advice(changed):
    solution = solve(5, **changed)
    assert solution.status == "warning"
    assert "nothing can be recommended" in said(solution)


def test_the_material_is_named_only_where_it_matters():
    assert "cast iron" in caveats(solve(9))
    assert "cast iron" not in caveats(solve(1)) + caveats(solve(9, material="steel-used"))


def test_drawn_mains_get_remedies_that_work():
    for seed in range(200):
        data = PROBLEM.draw(Random(seed))
        solution = PROBLEM.solve(data)
        found = solution.results
        assert solution.status == "ok" and "velocity" not in failed(solution)
        assert failed(solution) <= {"head_loss"}  # Of the method's line, which is then replaced.
        size = solution.answers["adopted_diameter_mm"].value
        laid = PROBLEM.solve(data | {"chosen_diameter_mm": size})
        assert not failed(laid)
        assert laid.results["cross_connections"] == solution.answers["adopted_connections"].value
        assert found["standard_diameter_mm"] <= found["safe_diameter_mm"]

        share, count = found["emergency_supply_pct"] / 100, found["cross_connections"]
        # Sections in series: `m` whole ones and one with a line shut.
        supply = [((m + share**-2) / (m + 1)) ** -0.5 for m in range(int(count) + 1)]
        assert supply[-1] >= 0.7 > max(supply[:-1], default=0)

        more = PROBLEM.solve({**data, "target_flow_l_s": data["target_flow_l_s"] + 10}).results
        for name in ("added_diameter_mm", "standard_diameter_mm"):
            assert more[name] is None or more[name] >= found[name]


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("material", ["steel-used", "cast-iron-used"])
def test_a_trial_decides_as_the_full_solution_does(material, corrected):
    for seed in range(30):
        data = PROBLEM.draw(Random(seed)) | {"material": material, "velocity_correction": corrected}
        full, trial = PROBLEM.solve(data), PROBLEM.worksheet(data, {})
        trial.is_trial = True
        PROBLEM.method(trial)
        PROBLEM.check(trial)
        chosen = [step and step.value for step in map(trial.found, PROBLEM.chosen_steps)]
        assert chosen == [full.answers[name].value for name in PROBLEM.chosen_steps]
        assert failed(trial) == failed(full)
        values = [each.value for each in full.checks if each.name != "standard_loss"]
        assert [each.value for each in trial.checks] == approx(values)


# 0.02 m/s in two lines of 600 mm is 11.3 l/s.
@pytest.mark.parametrize(("flow", "status"), [(1.04, "warning"), (11, "warning"), (12, "ok")])
def test_a_trickle_is_taken_for_a_slip_of_units(flow, status):
    assert solve(flow_l_s=flow, target_flow_l_s=1.2 * flow).status == status
