import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from vodocalc import solve


def test_the_example_is_impossible_and_shows_the_line_that_breaks():
    solution = solve("leak-location", example=True)
    assert solution.status == "infeasible"
    assert solution.method_results == {
        "static_head_m": approx(8.7),
        "leak_flow_l_s": approx(19),
        "min_head_m": approx(17.47, abs=0.005),
        "max_head_m": approx(21.77, abs=0.005),
        "leak_distance_m": None,
    }
    assert solution.answers["leak_distance_m"].value == approx(7172, abs=0.5)


def test_a_possible_head_places_the_leak():
    solution = solve("leak-location", example=True, pump_head_m=19.5)
    assert solution.results["leak_distance_m"] == approx(662, abs=0.5)
    leak = solution.charts["piezometric_line"].marks[0]
    assert (leak.x, leak.y) == approx((662, 26.4 + 19.5 - 0.8466 * 0.105**2 * 662), rel=1e-3)


@pytest.mark.parametrize("variant", range(1, 11))
def test_every_variant_is_impossible_until_its_head_is_corrected(variant):
    printed, corrected = (
        solve("leak-location", variant=variant, corrected=c) for c in (False, True)
    )
    assert (printed.status, corrected.status) == ("infeasible", "ok")
    name, low, high = printed.findings[0].consistent_range
    assert low < corrected.inputs[name] < high
    assert {**corrected.inputs, name: 0} == {**printed.inputs, name: 0}


@given(st.floats(0, 1400), st.floats(20, 100))
def test_a_leak_put_at_a_known_place_is_found(place, tank_flow):
    head = 8.7 + 0.8466 * (0.105**2 * place + (tank_flow / 1000) ** 2 * (1400 - place))
    solution = solve("leak-location", example=True, pump_head_m=head, tank_flow_l_s=tank_flow)
    assert solution.results["leak_distance_m"] == approx(place, abs=1e-6)


@pytest.mark.parametrize("tank_flow", [105, 120])
def test_no_loss_of_water_is_diagnosed(tank_flow):
    solution = solve("leak-location", example=True, tank_flow_l_s=tank_flow)
    assert [finding.code for finding in solution.findings] == ["no-leak"]


def test_the_manuals_method_is_shown_for_the_same_data():
    # 39.5 − (8.7 − 0.4279·1400) over 13.067 − 0.4279, with the leak's true 19 l/s.
    (method,) = (b for b in solve("leak-location", example=True).blocks if hasattr(b, "of"))
    assert method.steps[-1].value == approx(49.83, abs=0.02)


def test_losses_are_given_at_both_flows():
    answers = solve("leak-location", example=True).answers
    assert answers["pump_flow_loss_m"].value == approx(1185.24 * 0.105**2)
    assert answers["tank_flow_loss_m"].value == approx(1185.24 * 0.086**2)


@pytest.mark.parametrize(("head", "end"), [(21.77, "tank's end"), (17.4, "pump's end")])
def test_a_head_just_outside_its_range_points_to_that_end(head, end):
    solution = solve("leak-location", example=True, pump_head_m=head)
    assert solution.status == "infeasible"
    assert end in solution.conclusion[-1].render("en")


def test_a_tiny_leak_is_not_given_a_confident_place():
    solution = solve("leak-location", example=True, tank_flow_l_s=104.5, pump_head_m=21.7)
    assert any("leak as unproven" in sentence.render("en") for sentence in solution.conclusion)
