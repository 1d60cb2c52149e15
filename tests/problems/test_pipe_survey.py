import pytest
from pytest import approx

from tests.problems.reading import said
from vodocalc import solve


def test_example_matches_the_hand_calculation():
    assert solve("pipe-survey", example=True).method_results == {
        "head_loss_m": approx(14.9),
        "resistance_s2_m5": approx(6467, abs=0.5),
        "specific_resistance_s2_m6": approx(12.93, abs=0.005),
        "friction_factor": approx(0.153, abs=0.0005),
        "resistance_ratio": approx(5.12, abs=0.005),
    }


def test_health_of_the_published_variants():
    statuses = {n: solve("pipe-survey", variant=n).status for n in range(1, 11)}
    assert [n for n in statuses if statuses[n] == "infeasible"] == [5, 8, 9]
    assert [n for n in statuses if statuses[n] == "warning"] == [2, 3, 4, 7, 10]
    assert {solve("pipe-survey", variant=n, corrected=True).status for n in statuses} == {"ok"}


@pytest.mark.parametrize("variant", [2, 3, 4, 5, 7, 8, 9, 10])
def test_the_consistent_range_starts_where_the_fault_ends(variant):
    name, least, _ = solve("pipe-survey", variant=variant).findings[0].consistent_range
    assert solve("pipe-survey", variant=variant, **{name: least + 0.01}).status == "ok"
    assert solve("pipe-survey", variant=variant, **{name: least - 0.01}).status == "warning"


def test_a_loss_of_exactly_zero_is_impossible_despite_binary_noise():
    solution = solve(
        "pipe-survey",
        example=True,
        start_level_m=0.1,
        start_pressure_m=0.2,
        end_level_m=0,
        end_pressure_m=0.3,
    )
    assert solution.status == "infeasible"


def test_a_diameter_outside_the_appendix_gets_all_but_the_ratio():
    solution = solve("pipe-survey", example=True, diameter_mm=1000, flow_l_s=900)
    assert solution.status == "ok"
    assert [name for name, value in solution.method_results.items() if value is None] == [
        "resistance_ratio"
    ]


def test_an_absurd_velocity_warns():
    findings = solve("pipe-survey", example=True, flow_l_s=480).findings
    assert "implausible-velocity" in [finding.code for finding in findings]


def test_an_absurd_friction_warns():
    findings = solve("pipe-survey", example=True, flow_l_s=4.8).findings
    assert [finding.code for finding in findings] == ["implausible-friction"]


def test_a_new_pipe_that_matches_the_table_is_not_called_impossible():
    # 119.8·500·0.009² = 4.85 m, so the first gauge reads 46 + 4.85 − 18.5.
    solution = solve(
        "pipe-survey",
        example=True,
        material="steel-new",
        diameter_mm=100,
        flow_l_s=9,
        start_pressure_m=32.35,
    )
    assert solution.results["resistance_ratio"] == approx(1, abs=0.005)
    assert "check the bore" in said(solution)


def test_a_loss_within_gauge_error_is_only_a_rough_guide():
    solution = solve("pipe-survey", example=True, length_m=50, start_pressure_m=27.9)
    assert "rough guide" in said(solution)


def test_the_manuals_two_slips_cancel_at_a_kilometre():
    solution = solve("pipe-survey", variant=1)
    (method,) = (block for block in solution.blocks if hasattr(block, "of"))
    assert method.steps[-1].value == approx(solution.results["specific_resistance_s2_m6"])
