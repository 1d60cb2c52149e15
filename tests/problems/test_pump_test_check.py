import random

import pytest
from pytest import approx

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, codes, failed, said
from vodocalc.problems.pump_test import PROBLEM
from vodocalc.solving.render.records import to_record

APPROVAL = "no need to alter"


def example(**changed):
    return vodocalc.solve("pump-test", example=True, **changed)


def corrected(number, **changed):
    return vodocalc.solve("pump-test", variant=number, corrected=True, **changed)


def curve(flows):
    heads = [38 - 9.89 * (flow / 79) ** 2 for flow in flows]
    return {"curve_flows_l_s": flows, "curve_heads_m": heads}


def test_the_example_by_hand():
    solution = example()
    # 8.96 m lost against 7.488 m calculated; 10.3 - 0.24 - 4.61 + 1.118²/19.62.
    assert solution.results["measured_resistance_s2_m5"] == approx(8.96 / 0.079**2)
    assert solution.results["resistance_ratio"] == approx(1.1965, abs=5e-4)
    assert solution.results["available_npsh_m"] == approx(5.514, abs=5e-4)
    measured = solution.charts["measured_main"].series[0]
    assert [measured.y[i] for i in (0, 4, -1)] == approx([19.15, 19.15 + 8.96 / 4, 28.11])
    assert APPROVAL in said(solution)


@pytest.mark.parametrize(
    ("row", "name", "passes", "fails"),
    [
        ("resistance", "max_resistance_ratio", 1.2, 1.19),
        ("vacuum", "allowed_vacuum_m", 4.61, 4.6),
        ("suction_velocity", "max_suction_velocity_m_s", 1.12, 1.11),
        ("delivery_velocity", "max_delivery_velocity_m_s", 1.12, 1.11),
    ],
)
def test_each_limit_from_both_sides(row, name, passes, fails):
    assert failed(example(**{name: passes})) == set()
    solution = example(**{name: fails})
    assert (failed(solution), solution.status) == ({row}, "ok")
    assert APPROVAL not in said(solution)


def test_the_named_bore_is_the_least_that_passes():
    # √(4·0.079/(1.5π)) = 0.25895 m.
    assert "at least 259 mm" in said(example(suction_diameter_mm=200))
    assert failed(example(suction_diameter_mm=259)) == set()
    assert failed(example(suction_diameter_mm=258)) == {"suction_velocity"}


def test_the_manuals_rules_for_a_measured_curve():
    assert failed(example(**curve([9.48 * n for n in range(10)]))) == set()
    assert failed(example(**curve([9.49 * n for n in range(10)]))) == {"flow_step"}
    assert failed(example(**curve([9.48 * n for n in range(1, 10)]))) == {"points"}


def test_formula_4_4_point_by_point():
    points = {"curve_flows_l_s": [79, 0, 90], "curve_heads_m": [28.11, 38, 24]}
    chart = example(**points, curve_valve_losses_m=[0, 18.85, 0]).charts["measured_main"]
    assert chart.series[-1].y == approx([28.11, 19.15, 24])
    for wrong in ([0, 1], [0, 39, 0]):
        with pytest.raises(vodocalc.InputError, match="curve_valve_losses_m"):
            example(**points, curve_valve_losses_m=wrong)
    with pytest.raises(vodocalc.InputError, match="curve_valve_losses_m"):
        example(curve_valve_losses_m=[1])


def test_assumptions_are_named_until_the_data_settle_them():
    assert "assumed-curve" in codes(example())
    assert "assumed-curve" not in codes(example(**curve([0, 50, 90])))
    assert "6 m is assumed" in caveats(example())
    assert "is assumed" not in caveats(example(allowed_vacuum_m=6))
    assert "stricter limit, 1 m/s" in caveats(corrected(1))
    assert "often held" not in caveats(corrected(1, max_suction_velocity_m_s=1.5))


def test_variant_1_is_approved_without_a_doubt_and_lists_only_the_limits_it_tests():
    solution = corrected(1)
    assert APPROVAL in said(solution) and "too high" not in said(solution)
    assert solution.unused == {"min_points", "max_flow_step_pct"}
    assert not example(**curve([0, 50, 90])).unused


def test_variant_7_keeps_its_printed_diameter_and_its_main_fails():
    solution = corrected(7)
    assert (solution.inputs["diameter_mm"], solution.status) == (350, "ok")
    assert solution.results["resistance_ratio"] == approx(12.13 / 3.336, abs=0.005)
    assert failed(solution) == {"resistance"}
    assert said(solution).startswith("We adopt the measured duty: 98 l/s at 32.0 m")  # 26.9 + 5.1.
    assert "118.7 l/s at 24.6 m, is only extrapolated" in said(solution)
    assert "an extra 8.8 m" in caveats(solution)  # 12.13 - 3.336.


def test_seven_corrected_variants_send_the_main_to_be_surveyed():
    surveyed = [number for number in range(1, 11) if "survey it" in said(corrected(number))]
    assert surveyed == [2, 3, 5, 6, 7, 8, 10]


def test_every_remedy_fits_in_one_conclusion():
    limits = {"max_suction_velocity_m_s": 1, "max_delivery_velocity_m_s": 1, "allowed_vacuum_m": 4}
    solution = example(**limits, **curve([0, 50, 90]), max_resistance_ratio=1.1, power_kw=200)
    assert len(failed(solution)) == 6
    assert len(said(solution).split()) <= 80


def test_a_loss_beyond_five_times_the_calculated_one_is_doubted():
    # The ratio is 3.636 at 900 m, and so 5 at 654.5 m.
    assert corrected(7, length_m=656).status == "ok"
    assert corrected(7, length_m=653).status == "warning"


@pytest.mark.parametrize("number", [1, 5, 6, 7, 8, 10])
def test_contradictory_readings_neither_approve_nor_blame_the_main(number):
    solution = vodocalc.solve("pump-test", variant=number)
    assert solution.results["resistance_ratio"] is None
    assert APPROVAL not in said(solution)
    assert "provisionally" in said(solution) and "is unreliable" in said(solution)


def test_an_absurd_velocity_gets_no_advice():
    solution = example(suction_diameter_mm=100)
    assert solution.status == "warning"
    assert "no real system" in said(solution)


def test_drawn_variants_are_approved_only_if_they_pass_and_name_what_would_flip():
    flips = 0
    for seed in range(100):
        inputs = PROBLEM.draw(random.Random(seed))
        solution = PROBLEM.solve(inputs)
        calculator.check_solution(to_record(solution, "en"))
        assert (APPROVAL in said(solution)) == (not failed(solution))
        iron = PROBLEM.solve(inputs | {"material": "cast-iron-used"})
        flipped = failed(iron) != failed(solution)
        assert ("cast iron" in said(solution)) == flipped
        flips += flipped
    assert flips > 5


@pytest.mark.parametrize(("bore", "status"), [(900, "ok"), (901, "warning")])
def test_a_suction_pipe_several_times_wider_than_the_main_is_doubted(bore, status):
    assert example(suction_diameter_mm=bore).status == status
