"""The survey as other books state it: part of the data, a loss given outright, other laws."""

import json
import math

import fluids
import pytest
from pytest import approx

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, said
from tests.solving.proof import engine
from vodocalc.solving.render.records import to_record
from vodocalc.solving.render.text import to_text

PIPE = {"diameter_mm": 200, "length_m": 500, "flow_l_s": 50}
VELOCITY = 0.05 / (math.pi * 0.2**2 / 4)
GAUGES = {"start_level_m": 0, "end_level_m": 0, "start_pressure_m": 30, "end_pressure_m": 20}


def solve(**inputs):
    solution = vodocalc.solve("pipe-survey", **inputs)
    calculator.check_solution(to_record(solution, "en"))
    return solution


def typed(cli, pairs):
    code, out, _err = cli("solve", "pipe-survey", "--format", "json", "--set", *pairs.split())
    record = json.loads(out)
    assert (code, record["status"]) == (0, "ok")
    return record


def test_paradises_pipe_between_two_reservoirs(cli):
    record = typed(
        cli,
        "start_level_m=39.62 end_level_m=0 start_pressure_m=0 end_pressure_m=0 diameter_mm=457.2 "
        "length_m=2414 flow_l_s=351.1",
    )
    assert record["results"]["friction_factor"] == approx(0.032, abs=0.0005)
    assert all(check["passed"] for check in record["checks"])


def test_a_clean_plastic_pipe_by_its_outside_diameter(cli):
    record = typed(
        cli,
        "start_level_m=0 end_level_m=0 start_pressure_m=30 end_pressure_m=19.64 diameter_mm=110 "
        "length_m=500 flow_l_s=8 material=plastic velocity_correction=no",
    )
    assert record["results"]["resistance_ratio"] == approx(1, abs=0.005)
    assert record["results"]["condition"] == "usual"


def test_one_gauge_at_zero_fails_a_limit_that_is_called_assumed():
    given = {**PIPE, **GAUGES, "start_pressure_m": 10, "end_pressure_m": 0}
    assert "10 m is assumed" in caveats(solve(**given))
    assert "10 m is assumed" not in caveats(solve(**given, min_free_head_m=10))


def test_each_input_takes_the_answer_further():
    assert "loses 10 m" in said(solve(**GAUGES))
    assert "resistance of 4000" in said(solve(**GAUGES, flow_l_s=50))
    assert "specific resistance of 8" in said(solve(**GAUGES, flow_l_s=50, length_m=500))
    assert [check.name for check in solve(**GAUGES).checks] == ["error", "low_head", "high_head"]


def test_an_own_resistance_needs_no_diameter():
    solution = solve(**GAUGES, flow_l_s=50, length_m=500, specific_resistance_s2_m6=5)
    assert solution.results["resistance_ratio"] == approx(1.6)
    assert solution.results["condition"] == "deposits"
    assert solution.missing == {"friction_factor": ("diameter_mm",)}


def test_a_loss_given_outright():
    by_gauges = solve(**PIPE, **GAUGES).results
    assert solve(**PIPE, measured_loss_m="98.1 kPa").results == approx(by_gauges)
    name, least, _ = solve(**PIPE, measured_loss_m=1).findings[0].consistent_range
    assert solve(**PIPE, **{name: least + 0.01}).status == "ok"
    assert solve(**PIPE, **{name: least - 0.01}).status == "warning"


def test_warm_water_may_have_less_friction():
    # Colebrook's smooth pipe at 20 °C, and 1 % more.
    friction = 1.01 * fluids.friction_factor(VELOCITY * 0.2 / 1e-6, 0)
    given = {**PIPE, "measured_loss_m": fluids.head_from_K(friction * 2500, VELOCITY)}
    assert solve(**given).status == "warning"
    assert solve(**given, viscosity_m2_s=1e-6).status == "ok"


def test_rough_instruments():
    assert "better meter" in said(solve(**PIPE, **GAUGES, meter_error_pct=10))
    assert "longer section" in said(solve(**PIPE, **GAUGES, meter_error_pct=9.9))
    short = {**PIPE, "length_m": 50, "measured_loss_m": 1}
    assert "assumes gauges good to 0.5 m" in caveats(solve(**short))
    assert solve(**short, gauge_error_m=0.005).results["condition"] == "usual"


LOSSES = {
    ("darcy_factor", 0.025): fluids.head_from_K(fluids.K_from_f(0.025, 500, 0.2), VELOCITY),
    ("manning_n", 0.012): 500 * (VELOCITY / fluids.V_Manning(0.05, 1, 0.012)) ** 2,
    ("hazen_williams_c", 120): 500 * (VELOCITY / (0.849 * 120 * 0.05**0.63)) ** (1 / 0.54),
}


@pytest.mark.parametrize(("law", "value"), LOSSES)
@pytest.mark.parametrize("ratio", [0.75, 1, 1.5, 3])
def test_each_law_is_the_reference_in_numbers_and_in_words(law, value, ratio):
    reading = {"start_pressure_m": 8 + ratio * LOSSES[law, value], "end_pressure_m": 8}
    solution = solve(**PIPE, **GAUGES | reading, **{law: value})
    assert solution.results["resistance_ratio"] == approx(ratio, rel=2e-3)
    record = to_record(solution, "en")
    words = json.dumps([record[key] for key in ("steps", "checks", "charts", "conclusion")])
    assert not [each for each in ("appendix", "tabulated ", "iron", "steel") if each in words]


@pytest.mark.parametrize(
    ("law", "new", "now", "option"),
    [("hazen_williams_c", 130, 90, "H-W"), ("manning_n", 0.011, 0.015, "C-M")],
)
def test_the_survey_recovers_the_coefficient_that_epanet_was_given(law, new, now, option):
    """To 0.5 %: EPANET's Manning constant is 0.6 % lower, and n moves by half of that."""
    if reason := engine.missing():
        pytest.skip(reason)
    system = engine.System()
    system.add("OPTIONS", "Headloss", option)
    system.reservoir("start", 0)
    system.junction("end", 50)
    system.add("PIPES", "main", "start", "end", 500, 200, now)
    solution = solve(**PIPE, measured_loss_m=-system.solve()["end"], **{law: new})
    assert solution.answers[f"measured_{law}"].value == approx(now, rel=5e-3)


def test_a_section_of_only_a_chart_names_it_in_the_terminal():
    whole = vodocalc.solve("pipe-survey", example=True, lang="en")
    data = {name: value for name, value in whole.inputs.items() if name not in whole.assumed}
    part = vodocalc.solve("pipe-survey", lang="en", **data | {"diameter_mm": None})
    assert "-\nPlot: " in to_text(part)
    assert "Plot: " not in to_text(whole)
