"""The problem as other books state it. EPANET's constants differ from ours by up to 0.6 %."""

import math

import pytest
from pytest import approx

import vodocalc
from tests import calculator
from tests.problems.reading import caveats, failed
from tests.solving.proof import engine
from vodocalc.solving.render.records import to_record
from vodocalc.solving.render.text import to_text

MAIN = {"lines": 2, "flow_l_s": 200, "diameter_mm": 300, "length_m": 2000, "target_flow_l_s": 290}
LAWS = [{"darcy_factor": 0.025}, {"manning_n": 0.012}, {"hazen_williams_c": 110}]
TABLES = [{}, {"velocity_correction": True}, {"material": "plastic", "velocity_correction": True}]
DOUGLAS = {"lines": 1, "diameter_mm": 50, "length_m": 100, "darcy_factor": 0.032}


def solve(data, without=(), **more):
    given = {name: value for name, value in (data | more).items() if name not in without}
    solution = vodocalc.solve("parallel-main", **given)
    calculator.check_solution(to_record(solution, "uk"))
    return solution


def loss(law, flow_l_s, diameter_mm, length=2000):
    """Each law in its textbook form."""
    (name, value), flow, bore = *law.items(), flow_l_s / 1000, diameter_mm / 1000
    speed = flow / (math.pi * bore**2 / 4)
    if name == "darcy_factor":
        return value * length / bore * speed**2 / 19.62
    if name == "manning_n":
        return length * (value * speed / (bore / 4) ** (2 / 3)) ** 2
    return 10.667 * length * (flow / value) ** 1.852 / bore**4.871


def test_douglas_14_3_from_its_flows(cli):
    data = "lines=1 flow_l_s=3.4 diameter_mm=50 length_m=100"
    data += " target_flow_l_s=22.4 darcy_factor=0.032"
    assert cli("solve", "parallel-main", "--set", *data.split())[0] == 0
    results = solve(dict(each.split("=") for each in data.split())).results
    assert (results["added_diameter_mm"], results["added_flow_l_s"]) == (100, approx(19, abs=0.05))


def test_the_same_pipes_between_reservoirs_10_m_apart():
    # v = √(2g·10·d/(0.032·100)) is 1.751 and 2.476 m/s.
    solution = solve(DOUGLAS, available_head_m=10, chosen_diameter_mm=100)
    assert solution.results["existing_line_flow_l_s"] == approx(3.438, abs=0.001)
    assert solution.results["added_flow_l_s"] == approx(19.45, abs=0.005)
    assert (solution.status, solution.missing) == ("ok", {})


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("added_length", [2000, 2700])
def test_each_law_holds_in_every_line(law, added_length):
    solution = solve(MAIN | law, added_length_m=added_length)
    found, exact = solution.results, solution.answers["exact_diameter_mm"].value
    added = loss(law, found["added_flow_l_s"], found["added_diameter_mm"], added_length)
    in_line = loss(law, found["existing_line_flow_l_s"], 300)
    assert [in_line, added] == approx([found["new_head_loss_m"]] * 2, rel=1e-4)
    assert [loss(law, 100, 300), loss(law, 90, exact, added_length)] == approx(
        [found["head_loss_m"]] * 2, rel=1e-4
    )
    assert found["safe_diameter_mm"] == 50 * math.ceil(exact / 50)
    assert "appendix" not in to_text(solution, "en").partition("\n1. ")[2]


@pytest.mark.parametrize("friction", LAWS + TABLES)
def test_only_the_losses_need_the_length(friction):
    whole, part = solve(MAIN | friction), solve(MAIN | friction, without=["length_m"])
    losses = ("head_loss_m", "new_head_loss_m")
    assert part.missing == dict.fromkeys(losses, ("length_m",))
    assert part.results == approx(whole.results | dict.fromkeys(losses))
    assert failed(part) == failed(whole)


@pytest.mark.parametrize("friction", LAWS + TABLES)
def test_the_head_gives_back_the_flows_that_lose_it(friction):
    first = solve(MAIN | friction).results
    data = MAIN | friction | {"chosen_diameter_mm": first["added_diameter_mm"]}
    flows = ["flow_l_s", "target_flow_l_s"]
    before = solve(data, flows, available_head_m=first["head_loss_m"])
    after = solve(data, flows, available_head_m=first["new_head_loss_m"])
    assert before.answers["present_flow_l_s"].value == approx(200)
    assert after.answers["capacity_l_s"].value == approx(290)
    assert after.checks[0].passed


def test_a_chosen_pipe_shares_any_flow():
    # Appendix Б: √(0.8466/6.959) = 0.3488 of an existing line's flow.
    for without in (["flow_l_s", "length_m"], []):
        solution = solve(MAIN, without, chosen_diameter_mm=200, target_flow_l_s=150)
        assert solution.results["added_flow_l_s"] == approx(150 * 0.3488 / 2.3488, rel=1e-4)
        assert solution.status == "ok"


def test_what_is_not_used_or_not_tabulated_is_said():
    assert [x.code for x in solve(MAIN, available_head_m=5).findings] == ["head-not-used"]
    beyond = solve(MAIN, chosen_diameter_mm=900)
    assert [x.code for x in beyond.findings] == ["beyond-appendix"]
    assert beyond.results["added_flow_l_s"] is None and beyond.results["head_loss_m"]


def test_plastic_is_read_and_answered_by_its_outside_diameter():
    solution = solve(MAIN, material="plastic", diameter_mm=315, target_flow_l_s=300)
    assert solution.results["head_loss_m"] == approx(0.7082 * 2000 * 0.1**2)
    assert "outside diameter, 315 mm" in caveats(solution)


@pytest.mark.skipif(bool(engine.missing()), reason=engine.missing() or "")
@pytest.mark.parametrize(
    ("law", "option", "tolerance"), [(LAWS[1], "C-M", 0.007), (LAWS[2], "H-W", 0.001)]
)
def test_epanet_agrees_on_the_split_and_on_an_emergency(law, option, tolerance):
    solution = solve(MAIN | law, required_supply_pct=85)
    found, (roughness,) = solution.results, law.values()
    sections = int(found["cross_connections"]) + 1

    def main(shut=None):
        system = engine.System()
        system.add("OPTIONS", "Headloss", option)
        system.reservoir("n0", found["new_head_loss_m"])
        system.reservoir(f"n{sections}", 0)
        for n in range(sections):
            if n:
                system.junction(f"n{n}")
            for line, size in zip("abc", (300, 300, found["added_diameter_mm"]), strict=True):
                if (name := f"{line}{n}") != shut:
                    ends = f"n{n}", f"n{n + 1}"
                    system.add("PIPES", name, *ends, 2000 / sections, size, roughness)
        state = system.solve()
        return [state[f"{line}0"] for line in "abc"]

    flows = [found["existing_line_flow_l_s"]] * 2 + [found["added_flow_l_s"]]
    assert main() == approx(flows, rel=tolerance)
    supply = 100 * sum(main(shut="a1")) / sum(main())
    assert supply == approx(solution.answers["sectioned_supply_pct"].value, rel=1e-4)
