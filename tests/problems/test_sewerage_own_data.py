"""The siphon and the looped main on other people's terms: part of the data, or a friction law."""

import json
import math

import fluids
import pytest
from pytest import approx

import vodocalc
from tests.problems.reading import caveats, said
from tests.solving.proof import engine
from vodocalc.solving.render.text import to_text

LAWS = [{"darcy_factor": 0.025}, {"manning_n": 0.013}, {"hazen_williams_c": 110}]
OWN = {"length_m": 80, "flow_factor": 1.4, "flow_l_s": 70, "lines": 2, "diameter_mm": 200}
OWN |= {"local_losses": 2.5}
SEWER = {"upstream_length_m": 200, "upstream_slope": 0.003, "sewer_diameter_mm": 500}
# EPANET's constants for Manning's formula and for g differ from the exact ones by up to 0.6 %.
EPANET_TOLERANCE = 0.01
needs_epanet = pytest.mark.skipif(bool(engine.missing()), reason=str(engine.missing()))


def siphon(**data):
    return vodocalc.solve("siphon", **data)


def loop(**data):
    return vodocalc.solve("sewer-loop", **data)


def loss_by_hand(law, flow_l_s):
    """In one line of OWN."""
    flow, area = flow_l_s / 1000, math.pi * 0.2**2 / 4
    if "darcy_factor" in law:
        friction = fluids.head_from_K(fluids.K_from_f(0.025, 80, 0.2), flow / area)
    elif "manning_n" in law:
        friction = 80 * (flow / area / fluids.V_Manning(Rh=0.05, S=1, n=0.013)) ** 2
    else:
        friction = 10.667 * 80 * (flow / 110) ** 1.852 / 0.2**4.871
    return friction + fluids.head_from_K(2.5, flow / area)


def epanet_loss(law, flow_l_s, *stretches):
    """Each stretch is a number of lines, their length and the local losses in each."""
    system = engine.System()
    if "hazen_williams_c" in law:
        system.add("OPTIONS", "Headloss H-W")
    system.reservoir("n0", 0)
    for index, (lines, length, local) in enumerate(stretches, 1):
        system.junction(f"n{index}", flow_l_s * (index == len(stretches)))
        for line in range(lines):
            ends = f"n{index - 1}", f"n{index}"
            system.add("PIPES", f"p{index}_{line}", *ends, length, 200, *law.values(), local)
    return -system.solve()[f"n{len(stretches)}"]


def test_a_posted_siphon_design(cli):
    data = "length_m=25 flow_factor=1 flow_l_s=31.4 lines=1 diameter_mm=200 local_losses=0"
    sets = [word for each in (*data.split(), "manning_n=0.013") for word in ("--set", each)]
    code, out, _err = cli("solve", "siphon", *sets, "--format", "json")
    assert code == 0
    assert json.loads(out)["results"]["head_loss_m"] == approx(0.229, abs=0.0005)


@pytest.mark.parametrize("law", LAWS)
def test_every_loss_of_a_siphon_follows_the_law(law):
    solution = siphon(**OWN, **law)
    for name, flow in (("", 35), ("increased_", 49), ("added_line_", 98 / 3)):
        assert solution.results[f"{name}head_loss_m"] == approx(loss_by_hand(law, flow), rel=1e-3)
    assert "appendix Б:" not in to_text(solution, "en") and "If " not in caveats(solution)


@needs_epanet
@pytest.mark.parametrize("law", LAWS[1:])
def test_a_siphon_against_epanet(law):
    found = siphon(**OWN, **law).results
    for name, flow, lines in (("", 70, 2), ("increased_", 98, 2), ("added_line_", 98, 3)):
        expected = epanet_loss(law, flow, (lines, 80, 2.5))
        assert found[f"{name}head_loss_m"] == approx(expected, rel=EPANET_TOLERANCE)


@pytest.mark.parametrize("law", LAWS)
def test_the_limits_of_growth_are_exact_for_a_law(law):
    data = OWN | SEWER | law
    found = siphon(**data).answers
    flooding = siphon(**data | {"flow_factor": found["flooding_factor"].value})
    assert flooding.results["backwater_m"] == approx(0.6)
    holding = siphon(**data | {"flow_factor": found["holding_factor"].value})
    assert holding.results["surcharged_length_m"] == approx(200)


def test_a_users_siphon_is_told_whose_sewer_was_judged():
    warning = "Confirm the sewer upstream first: it is the class's."
    for data in (OWN, {"length_m": 83, "flow_factor": 1.22}):
        assert said(siphon(**data)).endswith(warning)
        assert "$l_up$ = 150 m, $i_up$ = 0.004" in caveats(siphon(**data))
    rows = caveats(siphon(**OWN, upstream_slope=0.003))
    assert "l_up" in rows and "i_up" not in rows
    assert warning not in said(siphon(**OWN, **SEWER))
    assert not any("the class:" in caveats(siphon(variant=number)) for number in range(10))


def test_a_users_siphon_is_told_which_of_its_own_data_are_the_classs():
    rows = caveats(siphon(length_m=80, flow_factor=1.4, flow_l_s=70, diameter_mm=200))
    assert "hold for $n_0$ = 2, $ζ$ = 1.91" in rows
    assert "from the class" not in caveats(siphon(**OWN, **SEWER))


def test_a_siphon_with_no_growth_given_says_what_it_can_take():
    solution = siphon(length_m=150)
    assert "by a factor of 1.14" in said(solution)  # √(1 + 0.6 / 1.983)
    assert solution.missing["floods"] == ("flow_factor",)


def test_a_siphon_with_no_length_is_still_checked_for_silting():
    solution = siphon(flow_factor=1.3)
    assert solution.results["silts"] is True
    assert solution.results["increased_sewer_filling"] == approx(0.72, abs=0.005)
    assert solution.missing["head_loss_m"] == ("length_m",)


def test_a_siphon_beyond_the_appendix_keeps_its_velocities():
    solution = siphon(**OWN | {"diameter_mm": 2500, "flow_l_s": 12_000})
    assert solution.results["added_line_velocity_m_s"] == approx(5.6 / 4.909, rel=1e-3)
    assert solution.missing["head_loss_m"] == ("specific_resistance_s2_m6",)


def test_a_plastic_siphon_by_its_outside_diameter():
    outside, nominal = (siphon(**OWN | {"diameter_mm": d}, material="plastic") for d in (225, 200))
    assert outside.results == nominal.results


def test_a_laboratory_siphon_is_solved_with_a_warning():
    rig = {"length_m": 2, "flow_l_s": 0.3, "diameter_mm": 20, "lines": 1, "local_losses": 0}
    solution = siphon(**rig, flow_factor=1.2, darcy_factor=0.03)
    assert solution.status == "warning"
    assert solution.results["head_loss_m"] == approx(3 * 0.955**2 / 19.62, rel=1e-3)


@pytest.mark.parametrize("law", LAWS[:2])
def test_a_square_law_leaves_the_loop_as_it_is_and_says_so(law):
    solution = loop(example=True, **law)
    assert solution.results == loop(example=True).results
    assert "changes nothing" in " ".join(to_text(solution, "en").split())


def test_a_loop_by_hazen_williams():
    # By hand: (1 − 1/1.6256) / (1 − 0.47193).
    solution = loop(example=True, hazen_williams_c=120)
    assert solution.results["loop_length_m"] == approx(72.88, abs=0.01)
    assert solution.tables["loop_lengths"].column("single_line_length_m")[2] == approx(72.88, 1e-4)


@needs_epanet
@pytest.mark.parametrize("law", LAWS[1:])
def test_a_loop_and_its_closed_line_against_epanet(law):
    found = loop(lines=2, length_m=1000, flow_factor=1.3, **law).results
    looped, before = found["loop_length_m"], epanet_loss(law, 60, (2, 1000, 0))
    # Constants cancel from a ratio of losses.
    assert epanet_loss(law, 78, (2, 1000 - looped, 0), (3, looped, 0)) == approx(before, rel=1e-3)
    passing = 78 * found["emergency_flow_pct"] / 100
    closed = epanet_loss(law, passing, (1, 1000 - looped, 0), (2, looped, 0))
    assert closed == approx(before, rel=1e-3)


@pytest.mark.parametrize("law", [{}, LAWS[2]])
@pytest.mark.parametrize(("lines", "factor"), [(2, 1.3), (1, 1.5), (2, 1.5), (3, 1)])
def test_the_length_of_the_main_cancels_from_the_check(law, lines, factor):
    data = {"lines": lines, "flow_factor": factor, "velocity_m_s": 1.2, "sections": 2} | law
    whole, part = loop(**data, length_m=700), loop(**data)
    assert [each.value for each in part.checks] == approx([each.value for each in whole.checks])


def test_a_loop_with_no_length_is_a_share_of_the_main():
    assert "73.5 % of the main's length" in said(loop(lines=2, flow_factor=1.3))


def test_a_loop_with_no_factor_gives_the_classs_table():
    lengths = loop(lines=2, length_m=100).tables["loop_lengths"].column("single_line_length_m")
    assert lengths == approx([31, 55, 74, 88, 100], abs=0.6)
