import random
import re

import pytest
from pytest import approx

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, failed, said
from vodocalc.problems.impeller_trim import PROBLEM
from vodocalc.solving.render.records import to_record

APPROVAL = "We adopt a trim to"


def example(**changed):
    return vodocalc.solve("impeller-trim", example=True, **changed)


def test_the_example_by_hand():
    solution = example()
    assert solution.results["flow_loss_pct"] == approx(11.81, abs=0.005)
    # 525·√((28/36 + 0.25)/1.25); 11.81/10; 42.39·79.36/78.82 kW of 110.
    assert solution.results["kept_flow_impeller_mm"] == approx(476.05, abs=0.01)
    assert solution.results["efficiency_loss_pct"] == approx(1.181, abs=5e-4)
    assert solution.results["motor_load_pct"] == approx(38.8, abs=0.05)
    assert f"{APPROVAL} 463 mm" in said(solution)
    assert "First confirm that 441 m³/h in place of 500 m³/h" in said(solution)


@pytest.mark.parametrize(
    ("row", "name", "passes", "fails"),
    [
        ("trim", "required_head_m", 24.55, 24.53),
        ("flow", "required_flow_m3_h", 440, 442),
        ("efficiency", "max_efficiency_loss_pct", 1.19, 1.18),
        ("motor", "power_kw", 47.5, 47.4),
    ],
)
def test_each_limit_from_both_sides(row, name, passes, fails):
    assert APPROVAL in said(example(**{name: passes}))
    solution = example(**{name: fails})
    assert (failed(solution), solution.status) == ({row}, "ok")
    assert (APPROVAL in said(solution)) == (row == "motor")  # A larger motor mends that one.


def test_the_motor_that_is_named_and_one_too_large():
    assert "at least 47.5 kW" in said(example(power_kw=30))
    assert "smaller one" in caveats(example(power_kw=86))
    assert "smaller one" not in caveats(example(power_kw=85))


def test_a_slowed_motor_is_judged_by_its_torque():
    # Variant 7: 27.25 kW at the rated point, times 23/36, of 22 kW.
    load = vodocalc.solve("impeller-trim", variant=7).results["motor_load_pct"]
    assert load == approx(79.1, abs=0.05)


def test_a_refusal_says_when_another_reading_of_the_table_would_allow_the_trim():
    # Trims of 18.4 and 20.1 %, against 17.4 %; half the flow allows 19.7 %, and the row 20 %.
    assert "double-suction" in caveats(example(required_head_m=24))
    assert "largest trim in the row" in caveats(example(required_head_m=24))
    assert "double-suction" not in caveats(example(required_head_m=24, double_suction=False))
    assert not re.search("double-suction|largest trim", caveats(example(required_head_m=23)))


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"required_flow_m3_h": 800}, "We adopt another pump"),
        ({"required_flow_m3_h": 400, "required_head_m": 18}, "at a lower speed, 713 rpm"),
        # 525·√((28/36 + 0.25·0.94²)/1.25) = 469.3 mm.
        ({"required_flow_m3_h": 470}, "We adopt a smaller trim, to 470 mm"),
        ({"max_efficiency_loss_pct": 1}, "at a lower speed, 864 rpm"),  # 980·√(28/36).
        ({"required_head_m": 9.1}, "at a lower speed"),
        ({"required_head_m": 8.9}, "We adopt another pump"),
        ({"required_head_m": 36}, "the impeller as it is"),
        ({"impeller_mm": 250}, "raised warnings"),
        ({"impeller_mm": 2500}, "raised warnings"),
    ],
)
def test_other_outcomes(changed, words):
    conclusion = said(example(**changed))
    assert words in conclusion
    assert APPROVAL not in conclusion


def test_an_impeller_far_too_large_for_its_head_is_doubted():
    # The ideal head is 73.98 m at 525 mm, and ten times the rated head at 1158 mm.
    assert example(impeller_mm=1150).status == "ok"
    assert example(impeller_mm=1165).status == "warning"


def test_drawn_pumps_are_trimmed_only_if_they_pass_and_the_remedy_keeps_the_flow():
    rng, remedies = random.Random(6), 0
    for _ in range(150):
        inputs = PROBLEM.draw(rng)
        rated, head = inputs["rated_flow_m3_h"], inputs["rated_head_m"]
        needed = rated * rng.uniform(0.7, 1.1)
        solution = PROBLEM.solve(inputs | {"required_flow_m3_h": needed})
        calculator.check_solution(to_record(solution, "en"))
        assert (APPROVAL in said(solution)) == (failed(solution) <= {"motor"})
        assert said(solution).count("We adopt") == 1
        more = PROBLEM.solve(inputs | {"required_flow_m3_h": 1.1 * needed})
        assert more.results["kept_flow_impeller_mm"] > solution.results["kept_flow_impeller_mm"]
        if named := re.search(r"a smaller trim, to (\d+)", said(solution)):
            remedies += 1
            scale = int(named[1]) / inputs["impeller_mm"]
            assert 100 * (1 - scale) <= solution.results["allowed_trim_pct"]
            given = head * (1.25 * scale**2 - 0.25 * (needed / rated) ** 2)
            assert given >= inputs["required_head_m"]
    assert remedies > 20


def test_keeping_the_rated_flow_says_when_the_motor_cannot():
    # 61.31·28/36 = 47.69 kW is 90 % of 52.99 kW; variant 6 has 116.5·51/65 of 100 kW.
    assert "larger motor" in caveats(example(power_kw=52.9))
    assert "larger motor" not in caveats(example(power_kw=53.1))
    assert "91.4 % or more" in caveats(vodocalc.solve("impeller-trim", variant=6))


@pytest.mark.parametrize(
    ("name", "believed", "doubted"),
    [("power_kw", 6.2, 6.1), ("power_kw", 613, 614), ("required_head_m", 3.7, 3.5)],
)
def test_a_tenfold_slip_is_doubted(name, believed, doubted):
    assert example(**{name: believed}).status == "ok"
    assert example(**{name: doubted}).status == "warning"


@pytest.mark.parametrize(("variant", "speed"), [(5, 802), (7, 1159)])
def test_a_refused_variant_adopts_one_remedy(variant, speed):
    # 1000·√(18/28) and 1450·√(23/36).
    solution = vodocalc.solve("impeller-trim", variant=variant)
    assert f"We adopt the full impeller at a lower speed, {speed} rpm" in said(solution)
    assert "throttle" in caveats(solution) and "throttle" not in said(solution)
    assert "max_efficiency_loss_pct" in solution.unused


def test_an_impeller_that_is_left_loses_no_flow_to_confirm():
    assert "confirm" not in said(example(required_head_m=36))
