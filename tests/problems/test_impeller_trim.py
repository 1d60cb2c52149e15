import random

import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, codes
from vodocalc import InputError, solve
from vodocalc.hydraulics import trimming
from vodocalc.solving import registry, variants
from vodocalc.solving.blocks import SourceMethod

PROBLEM = registry.find("impeller-trim")


def example(**changed):
    return solve("impeller-trim", example=True, **changed)


def by_source(solution):
    methods = [block for block in solution.blocks if isinstance(block, SourceMethod)]
    return {method.of: [step.value for step in method.steps] for method in methods}


def test_the_example_matches_a_hand_calculation():
    solution = example()
    assert solution.status == "ok"
    assert solution.method_results == {
        "trimmed_mm": approx(463.0, abs=0.05),
        "trim_pct": approx(11.81, abs=0.005),
        "specific_speed": approx(90.7, abs=0.05),
        "allowed_trim_pct": approx(17.44, abs=0.005),
        "allowed": True,
        "trimmed_efficiency_pct": approx(79.36, abs=0.005),
        "trimmed_flow_m3_h": approx(441.0, abs=0.05),
        "trimmed_power_kw": approx(42.39, abs=0.005),
        **dict.fromkeys(("diameter_ratio", "similar_flow_m3_h", "similar_head_m")),
    }
    assert solution.answers["half_flow_specific_speed"].value == approx(64.14, abs=0.005)
    assert example(double_suction=False).method_results == solution.method_results


def test_shows_what_the_manuals_method_gives():
    assert by_source(example()) == {
        "specific_speed": approx([89.46], abs=0.005),
        "allowed_trim_pct": [20],
        "trimmed_efficiency_pct": approx([77.56, 80.62], abs=0.005),
    }


@pytest.mark.parametrize(
    ("variant", "diameter", "limit"),
    [
        (1, 212.55, 14.37),
        (2, 391.67, 17.44),
        (3, 335.61, 18.01),
        (4, 423.29, 18.56),
        (5, 320.71, 13.93),
        (6, 382.66, 17.82),
        (7, 259.77, 17.93),
        (8, 247.12, 18.05),
        (9, 408.72, 14.99),
        (10, 422.56, 15.12),
    ],
)
def test_every_variant_is_sound_and_only_5_and_7_exceed_the_limit(variant, diameter, limit):
    solution = solve("impeller-trim", variant=variant)
    results = solution.results
    assert solution.status == "ok"
    assert (results["trimmed_mm"], results["allowed_trim_pct"]) == approx(
        (diameter, limit), abs=0.01
    )
    assert results["allowed"] == (variant not in (5, 7))
    assert results["allowed"] == (results["trim_pct"] <= by_source(solution)["allowed_trim_pct"][0])
    assert codes(solution) == (["motor-too-small"] if variant in (2, 6, 7) else [])
    point = solution.charts["pump_curves"].series[-2]
    assert (*point.x, *point.y) == approx(
        (results["trimmed_flow_m3_h"], solution.inputs["required_head_m"])
    )


def test_trimming_never_raises_efficiency():
    rng = random.Random(6)
    for _ in range(300):
        inputs = PROBLEM.draw(rng) | {"efficiency_pct": rng.uniform(30, 95)}
        heads = sorted(inputs["rated_head_m"] * rng.uniform(0.1, 1) for _ in range(2))
        deep, light = (
            PROBLEM.solve(inputs | {"required_head_m": head}).results["trimmed_efficiency_pct"]
            for head in heads
        )
        assert 0 < deep <= light <= inputs["efficiency_pct"]


@pytest.mark.parametrize(
    ("speed", "limit"),
    [(40, 20), (60, 20), (90, 17.5), (120, 15), (200, 11), (250, 9), (300, 7), (301, 0)],
)
def test_table_6_2(speed, limit):
    assert trimming.allowed_trim(specific_speed=speed).value == approx(limit)


@pytest.mark.parametrize(
    ("changed", "allowed"),
    [({"rated_flow_m3_h": 100}, True), ({"rated_flow_m3_h": 6000, "power_kw": 900}, False)],
)
def test_a_specific_speed_beyond_the_table_is_a_warning(changed, allowed):
    solution = example(**changed)
    assert (solution.status, codes(solution)) == ("warning", ["beyond-trim-table"])
    assert solution.results["allowed"] is allowed


def test_the_verdict_turns_at_the_lowest_head():
    lowest = example().answers["min_head_m"].value
    assert lowest == approx(36 * (1 - 0.1744) ** 2, abs=0.005)
    assert example(required_head_m=lowest).results["allowed"]
    assert not example(required_head_m=lowest - 0.01).results["allowed"]


def test_the_rated_head_needs_no_trim():
    results = example(required_head_m=36).results
    assert (results["trim_pct"], results["trimmed_efficiency_pct"]) == approx((0, 80))


def test_a_head_above_the_rated_one_is_diagnosed():
    solution = example(required_head_m=40)
    assert solution.status == "infeasible"
    found = {name: value for name, value in solution.results.items() if value is not None}
    assert found == approx({"specific_speed": 90.7, "allowed_trim_pct": 17.44}, abs=0.05)
    assert solution.findings[0].consistent_range == ("required_head_m", None, 36)


def test_a_negative_efficiency_is_never_a_result():
    solution = example(required_head_m=1, efficiency_pct=30)
    assert codes(solution) == ["implausible-required-head", "no-efficiency-left"]
    assert solution.results["trimmed_efficiency_pct"] is None
    assert solution.results["trimmed_power_kw"] is None
    assert solution.results["trimmed_flow_m3_h"] == approx(500 / 6)


def test_an_impeller_too_small_for_its_head_is_a_warning():
    assert codes(example(impeller_mm=250)) == ["head-beyond-impeller"]


def test_the_motor_is_optional_and_changes_no_result():
    inputs = dict(variants.example(PROBLEM).inputs)
    del inputs["power_kw"]
    assert PROBLEM.solve(inputs).method_results == example(power_kw=30).method_results


@pytest.mark.parametrize(("name", "value"), [("impeller_mm", 0.525), ("efficiency_pct", 0.8)])
def test_wrong_units_are_refused(name, value):
    with pytest.raises(InputError, match=name):
        example(**{name: value})


def test_a_slip_in_the_diameter_is_carried_through():
    slipped = PROBLEM.solve(variants.example(PROBLEM).inputs, substitutes={"trimmed_mm": 420})
    assert slipped.results["trim_pct"] == approx(20)
    assert slipped.results["trimmed_flow_m3_h"] == approx(400)
    assert slipped.results["allowed"] is False


def test_drawn_variants_are_sound_and_give_both_verdicts():
    solutions = [PROBLEM.solve(PROBLEM.draw(random.Random(seed))) for seed in range(300)]
    assert not any(solution.findings for solution in solutions)
    results = [solution.results for solution in solutions]
    assert 90 < sum(each["allowed"] for each in results) < 210
    assert min(abs(each["trim_pct"] - each["allowed_trim_pct"]) for each in results) > 1


def test_half_the_speed_gives_half_the_flow_a_quarter_of_the_head_an_eighth_of_the_power():
    speeds = {"speed_rpm": 1000, "new_speed_rpm": 500}
    assert trimming.flow_at_speed(flow=8, **speeds) == 4
    assert trimming.head_at_speed(head=8, **speeds) == 2
    assert trimming.power_at_speed(power_kw=8, **speeds) == 1
    assert trimming.speed_for_head(speed_rpm=1000, head=8, required_head=2) == 500


def test_the_assumed_curves_obey_the_similarity_laws():
    point = {"flow": 0.2, "duty_flow": 0.16}
    assert trimming.curve_head(head=50, scale=0.8, **point) == approx(32)
    assert trimming.scale_for_duty(head=50, duty_head=32, **point) == approx(0.8)
    assert trimming.curve_efficiency(best=0.75, scale=0.8, **point) == approx(0.75)
    assert trimming.curve_efficiency(best=0.75, scale=1, **point) == approx(0.72)


def test_the_partial_remedy_is_not_rounded_to_a_forbidden_whole_millimetre():
    # By hand: n_s = 141.4, so the limit is 13.93 % and 400 mm may become 344.3 mm.
    solution = vodocalc.solve("impeller-trim", variant=5)
    assert "trim to 345" in caveats(solution)


def test_a_laboratory_pump_is_solved_with_a_warning():
    rig = {"rated_flow_m3_h": 2, "rated_head_m": 1.6, "impeller_mm": 40, "required_head_m": 1.296}
    solution = solve("impeller-trim", **rig)
    assert set(codes(solution)) == {"unusual-input"}
    assert solution.results["trimmed_mm"] == approx(36)


def test_with_no_diameter_all_but_the_diameter_is_found():
    whole = example().method_results
    solution = PROBLEM.solve(dict(variants.example(PROBLEM).inputs, impeller_mm=None))
    changed = {"trimmed_mm": None, "diameter_ratio": (28 / 36) ** 0.5}
    assert solution.method_results == approx(whole | changed)


def test_the_hydraulic_institutes_example_of_a_lower_head():
    # HI Data Tool, Pump Curves, example 2: 9.72 in. Its 1835 gal/min is for 9.75 in.
    pump = {"impeller_mm": "10.625 in", "rated_flow_m3_h": "2000 gpm", "rated_head_m": "80 ft"}
    results = solve("impeller-trim", **pump, required_head_m="67 ft").results
    assert results["trimmed_mm"] / 25.4 == approx(9.72, abs=0.005)
    assert results["trimmed_flow_m3_h"] / 0.227125 == approx(1835, rel=0.005)


def test_the_hydraulic_institutes_example_of_a_lower_flow():
    # HI Data Tool, Pump Curves, calculations 1.B.7a and 1.B.7b: 10.12 in and 81 ft.
    pump = {"impeller_mm": "10.625 in", "rated_flow_m3_h": "2100 gpm", "rated_head_m": "89 ft"}
    solution = solve("impeller-trim", **pump, required_flow_m3_h="2000 gpm")
    assert solution.results["trimmed_mm"] / 25.4 == approx(10.12, abs=0.005)
    assert solution.answers["trimmed_head_m"].value / 0.3048 == approx(81, abs=0.5)
    assert solve("impeller-trim", **pump, required_flow_m3_h="2100 gpm").status == "ok"
    assert codes(solve("impeller-trim", **pump, required_flow_m3_h="2101 gpm")) == [
        "flow-above-rated"
    ]
