import math
import random
import re

import pytest

import vodocalc
from vodocalc.problems.network_reinforcement import PROBLEM
from vodocalc.solving import variants
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.text import to_text


def example(**changes):
    return vodocalc.solve(PROBLEM.name, example=True, **changes)


def test_example():
    assert example().method_results == {
        "main_diameter_mm": 350,
        "branch_diameter_mm": 250,
        "old_flow_l_s": pytest.approx(140, abs=0.5),
        "new_flow_l_s": pytest.approx(100, abs=0.5),
        "combined_resistance_s2_m5": pytest.approx(19, abs=0.05),
    }


def test_variants_are_sound_and_sized_by_appendix_a():
    solutions = [vodocalc.solve(PROBLEM.name, variant=n) for n in range(1, 11)]
    assert {solution.status for solution in solutions} == {"ok"}
    mains = [solution.results["main_diameter_mm"] for solution in solutions]
    branches = [solution.results["branch_diameter_mm"] for solution in solutions]
    assert mains == [300, 300, 350, 400, 350, 300, 300, 350, 350, 350]
    assert branches == [250, 200, 250, 300, 250, 250, 200, 250, 250, 250]


def test_equal_lines_halve_the_flow_and_quarter_the_resistance():
    results = vodocalc.solve(PROBLEM.name, variant=2, velocity_correction=False).results
    assert results["old_flow_l_s"] == results["new_flow_l_s"] == pytest.approx(80)
    assert results["combined_resistance_s2_m5"] == pytest.approx(0.9485 * 250 / 4)


@pytest.mark.parametrize(("extra", "diameter"), [(1, 100), (83.8, 300), (83.9, 350), (749, 800)])
def test_edges_of_appendix_a(extra, diameter):
    assert example(extra_flow_l_s=extra).results["main_diameter_mm"] == diameter


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        ({"extra_flow_l_s": 750, "network_flow_l_s": 900}, "old_flow_l_s"),
        ({"section_diameter_mm": 99}, "old_flow_l_s"),
        ({"new_diameter_mm": 801}, "old_flow_l_s"),
        ({"line_13_diameter_mm": 801}, "free_head_m"),
    ],
)
def test_a_pipe_beyond_appendix_b_waits_for_a_coefficient(change, lost):
    solution = example(**change)
    assert [each.code for each in solution.findings] == ["beyond-appendix"]
    assert solution.results["branch_diameter_mm"] and lost in solution.missing
    assert (solution.results["old_flow_l_s"] is None) == (lost == "old_flow_l_s")
    assert not example(**change, darcy_factor=0.02).missing


@pytest.mark.parametrize("size", [100, 800])
def test_the_ends_of_appendix_b_are_within_it(size):
    assert not example(new_diameter_mm=size, line_12_diameter_mm=size).missing


def test_the_extra_flow_alone_sizes_the_pipes():
    solution = vodocalc.solve(PROBLEM.name, extra_flow_l_s="360 m3/h")
    assert (solution.results["main_diameter_mm"], solution.results["branch_diameter_mm"]) == (
        350,
        250,
    )
    assert solution.missing["old_flow_l_s"] == ("section_diameter_mm", "network_flow_l_s")


def test_two_given_pipes_need_no_network():
    # Q₁/Q₂ = (1/0.8)^2.5 = 1.747; v₁ = 2.429 m/s, and h = 0.02·2000·v₁²/19.62.
    solution = vodocalc.solve(
        PROBLEM.name,
        section_diameter_mm="1 m",
        new_diameter_mm=800,
        section_length_m="2 km",
        section_flow_l_s="3 m3/s",
        darcy_factor=0.02,
    )
    found = [solution.answers[name].value for name in ("old_flow_l_s", "section_loss_m")]
    assert found == pytest.approx([1908, 12.03], rel=5e-4)
    assert {each.name: each.value for each in solution.checks} == pytest.approx(
        {"main_flow": 1092, "velocity": 2.429}, rel=5e-4
    )


def test_plastic_is_known_by_its_outside_diameter():
    data = {"material": "plastic", "network_flow_l_s": 60, "extra_flow_l_s": 12}
    names = "section_diameter_mm", "line_12_diameter_mm", "line_13_diameter_mm", "new_diameter_mm"
    outside, nominal = (
        vodocalc.solve(PROBLEM.name, **data, **dict(zip(names, sizes, strict=True)))
        for sizes in ((225, 160, 110, 160), (200, 150, 100, 150))
    )
    assert outside.results == nominal.results


def darcy(flow, diameter, length):
    return 0.025 * length / diameter * (flow / (math.pi * diameter**2 / 4)) ** 2 / (2 * 9.81)


def manning(flow, diameter, length):
    return length * (0.012 * flow / (math.pi * diameter**2 / 4) / (diameter / 4) ** (2 / 3)) ** 2


def hazen_williams(flow, diameter, length):
    """From the velocity form, v = 0.849·C·R^0.63·i^0.54, whose exponents are rounded."""
    velocity = flow / (math.pi * diameter**2 / 4)
    return length * (velocity / (0.849 * 110 * (diameter / 4) ** 0.63)) ** (1 / 0.54)


@pytest.mark.parametrize("variant", [1, 5, 8])
@pytest.mark.parametrize(
    ("law", "loss"),
    [
        ({"darcy_factor": 0.025}, darcy),
        ({"manning_n": 0.012}, manning),
        ({"hazen_williams_c": 110}, hazen_williams),
    ],
)
def test_a_law_reaches_every_old_and_new_line(law, loss, variant):
    solution = vodocalc.solve(PROBLEM.name, variant=variant, **law)
    step, tables = {each.name: each.value for each in solution.steps}, solution.tables
    assert step["old_loss_m"] == pytest.approx(step["new_loss_m"], rel=1e-9)
    assert step["balanced_main_flow_l_s"] == pytest.approx(step["new_flow_l_s"], rel=1e-3)
    assert step["section_loss_m"] == pytest.approx(tables["flows_after"].rows[0][3], rel=1e-3)
    lengths = tables["existing_pipes"].column("length_m")
    for pipes, flows, column in (
        ("existing_pipes", "line_flows", "old_flow_l_s"),
        ("new_pipes", "line_flows", "new_flow_l_s"),
    ):
        lines = tables[flows].column(column), tables[pipes].column("diameter_mm"), lengths
        expected = [loss(abs(q) / 1000, d / 1000, n) for q, d, n in zip(*lines, strict=False)]
        ours = tables["flows_after"].column("loss_m")[: len(expected)]
        assert list(map(abs, ours)) == pytest.approx(expected, rel=0.003)
    working = to_markdown(solution, "en").partition("Diameters of the new pipes")[2]
    assert not re.search("appendix [БВ]|cast iron", working, re.IGNORECASE)


@pytest.mark.parametrize(
    "data",
    [
        (20, 16, 0.4, 0.1, 3),  # A laboratory rig.
        (50, 50, 2, 0.6, 150),  # A hamlet.
        (1600, 1400, 8000, 2000, 2500),  # A capital.
    ],
)
def test_small_and_large_systems_are_solved(data):
    names = "section_diameter_mm new_diameter_mm network_flow_l_s extra_flow_l_s section_length_m"
    solution = PROBLEM.solve(dict(zip(names.split(), data, strict=True), darcy_factor=0.025))
    share = 1 / (1 + (data[1] / data[0]) ** 2.5)
    assert solution.results["old_flow_l_s"] == pytest.approx(share * data[2] / 2)
    assert {each.code for each in solution.findings} <= {"unusual-input"}
    assert solution.results["repair_free_head_m"] is not None


def test_an_assumed_length_is_owned_up_to():
    assert "flows do not depend on it" in to_markdown(example(), "en")
    assert "flows do not depend on it" not in to_markdown(example(section_length_m=250), "en")


def test_a_section_cannot_carry_more_than_the_network():
    solution = example(section_flow_l_s=600)
    assert solution.status == "infeasible"
    assert solution.findings[0].consistent_range == ("section_flow_l_s", None, 580)
    assert solution.results["old_flow_l_s"] is None
    assert not solution.exports
    # Without δ the resistance does not depend on the flow: 1/(1/√54.725 + 1/√108.1)².
    results = example(section_flow_l_s=600, velocity_correction=False).results
    assert results["combined_resistance_s2_m5"] == pytest.approx(18.68, abs=0.005)
    assert example(section_flow_l_s=580).status != "infeasible"


def test_a_flow_too_large_for_the_network_warns():
    assert example(network_flow_l_s=4800).status == "warning"


def test_a_slip_is_followed_through():
    raw = variants.example(PROBLEM).inputs
    slipped = PROBLEM.solve(raw, substitutes={"main_diameter_mm": 400})
    assert slipped.results["old_flow_l_s"] == pytest.approx(120)


@pytest.mark.parametrize("seed", range(25))
def test_the_displayed_networks_are_balanced(seed):
    inputs = PROBLEM.draw(random.Random(seed)) | {"velocity_correction": False}
    solution = PROBLEM.solve(inputs)
    step, tables = {each.name: each.value for each in solution.steps}, solution.tables
    assert solution.status == "ok"
    assert step["old_loss_m"] == pytest.approx(step["new_loss_m"])
    q1a, qab, qbc, qcd, qd2, qd3, q12, q13 = tables["flows_after"].column("flow_l_s")
    drawn = [q1a - qab, qab - qbc, qbc - qcd, qcd - qd2 - qd3, qd2 + q12, qd3 + q13]
    assert drawn == pytest.approx(tables["demands"].column("after_l_s"))
    *middle, hd2, hd3, h12, h13 = tables["flows_after"].column("loss_m")
    assert [sum(middle) + hd2, sum(middle) + hd3] == pytest.approx([h12, h13], rel=1e-3)
    assert step["loss_after_m"] == pytest.approx(max(h12, h13, sum(middle)), rel=1e-3)
    for (_, q_old, q_new), s_old, s_new in zip(
        tables["line_flows"].rows,
        tables["existing_pipes"].column("resistance_s2_m5"),
        tables["new_pipes"].column("new_resistance_s2_m5"),
        strict=False,
    ):
        assert s_old * q_old**2 == pytest.approx(s_new * q_new**2)
    assert step["loss_unreinforced_m"] > max(step["loss_before_m"], step["loss_after_m"])


def test_the_plan_shows_the_tabulated_flows():
    solution = example()
    marks = [mark.text for mark in solution.charts["plan_after"].marks]
    shown = {text.render("en") for text in marks if not isinstance(text, str)}
    _, old, new = solution.tables["line_flows"].rows[0]
    assert {f"→{old:.0f}", f"→{new:.0f}"} <= shown


@pytest.mark.parametrize(
    "change",
    [
        {"specific_resistance_s2_m6": 99400},
        {"network_flow_l_s": 5100, "velocity_correction": False},
    ],
)
def test_absurd_data_are_not_ok_and_get_no_advice(change):
    solution = vodocalc.solve(PROBLEM.name, variant=5, **change)
    assert solution.status == "warning"
    assert "We adopt" not in to_markdown(solution, "en")


@pytest.mark.parametrize(("specific", "status"), [(6.9, "ok"), (7, "warning")])
def test_an_old_line_that_alone_would_lose_100_m_is_doubted(specific, status):
    # 250·0.24² = 14.4, so the loss is 99.4 or 100.8 m.
    assert example(specific_resistance_s2_m6=specific).status == status


@pytest.mark.parametrize(("extra", "doubted"), [(440, False), (450, True)])
def test_an_extra_flow_that_would_lose_400_m_in_the_old_line_is_doubted(extra, doubted):
    # 8.092·250·q² is 392 or 410 m.
    solution = example(section_diameter_mm=200, network_flow_l_s=60, extra_flow_l_s=extra)
    findings = solution.problem.solve(solution.inputs, checked=False).findings
    assert ("implausible-head" in [each.code for each in findings]) == doubted
    assert solution.status == "warning"  # The check's own heads are absurd on both sides.


def test_the_material_is_still_shown_under_a_friction_law():
    data = to_text(example(darcy_factor=0.02), "en").partition("1. ")[0]
    assert "Pipe material" in data
    assert "Velocity correction" not in data
