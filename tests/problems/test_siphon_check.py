import math
import random
import re
from dataclasses import replace

import pytest

import vodocalc
from tests.problems.reading import caveats, said
from vodocalc.hydraulics import gravity
from vodocalc.problems.common import piping
from vodocalc.problems.siphon.check import _bore
from vodocalc.solving import registry
from vodocalc.solving.render.text import to_text

PROBLEM = registry.find("siphon")
# Four short lines under a long steep sewer: a crossing that passes every row.
SOUND = {"lines": 4, "flow_l_s": 80, "length_m": 20, "flow_factor": 1.1, "upstream_slope": 0.01}


def example(**changed):
    return vodocalc.solve("siphon", example=True, **changed)


def row(solution, name):
    (found,) = (check for check in solution.checks if check.name.endswith(name))
    return found


def varied(count):
    """Drawn variants, with other numbers of lines and greater growth."""
    for seed in range(count):
        rng = random.Random(seed)
        data, lines = PROBLEM.draw(rng), rng.randint(1, 5)
        data |= {"lines": lines, "flow_l_s": data["flow_l_s"] * lines / 2}
        yield data | {"flow_factor": rng.uniform(1, 1.8), "length_m": rng.randint(15, 200)}


def test_the_sewer_is_the_one_that_the_source_describes():
    # By hand: at a filling of 0.6 a round pipe carries 0.672 of its capacity.
    results = example().results
    assert results["sewer_capacity_l_s"] == pytest.approx(40 / 0.672, abs=0.05)
    assert results["sewer_filling"] == pytest.approx(0.6, abs=0.001)
    assert "assumed" not in said(example())


# By hand: (0.18 + backwater − 0.3) / (0.004·(1 − (40φ / 59.55)²)).
@pytest.mark.parametrize(("variant", "length"), [(0, 149), (4, 120), (5, 297)])
def test_variants_that_pass_the_class_test_are_surcharged(variant, length):
    solution = vodocalc.solve("siphon", variant=variant)
    assert not solution.results["floods"]
    assert solution.results["surcharged_length_m"] == pytest.approx(length, abs=0.5)
    assert "adds no line" in said(solution) and "We adopt 3 working lines" in said(solution)
    extent = "the whole reach" if length > 150 else f"{length} m of sewer"
    assert f"{extent} is surcharged" in said(solution)
    assert bool(solution.answers["surcharged_length_m"].note) is (length > 150)


def test_the_crown_drowns_at_a_backwater_of_twelve_centimetres():
    loss = example().results["head_loss_m"]
    below, above = (example(flow_factor=math.sqrt(1 + rise / loss)) for rise in (0.119, 0.121))
    assert below.results["surcharged_length_m"] == 0 < above.results["surcharged_length_m"]
    assert row(below, "surcharge").passed and not row(above, "surcharge").passed


def test_two_lines_hold_until_the_surcharge_fills_the_reach():
    held = example().results["holding_factor"]
    assert held == pytest.approx(1.095, abs=0.001)  # φ² = 2.70 / 2.25.
    assert example(flow_factor=held).results["surcharged_length_m"] == pytest.approx(150)


def test_closing_one_of_three_lines_leaves_what_two_hold():
    assert example().results["emergency_flow_pct"] == pytest.approx(109.5 / 1.3, abs=0.1)
    assert "We adopt 3 working lines and one on standby" in said(example())


def test_a_single_line_passes_nothing_when_closed():
    assert example(lines=1, flow_l_s=20, flow_factor=1).results["emergency_flow_pct"] == 0


@pytest.mark.parametrize(("factor", "over"), [(1.48, False), (1.49, True), (1.7, True)])
def test_no_line_cures_a_sewer_over_its_capacity(factor, over):
    solution = example(flow_factor=factor)
    assert ("however many lines" in said(solution)) is over
    assert (solution.results["surcharged_length_m"] is None) is over
    assert solution.status == "ok"


@pytest.mark.parametrize(
    ("name", "limit", "met", "missed"),
    [
        ("sewer_filling", "max_filling", 0.64, 0.63),
        ("surcharge", "max_surcharged_reach_m", 121, 120),
        ("self_cleansing", "min_velocity_m_s", 0.82, 0.83),  # In the three adopted lines.
        ("closed_line", "min_emergency_flow_pct", 53, 54),
    ],
)
def test_each_limit_from_both_sides(name, limit, met, missed):
    for value in (met, missed):
        solution = vodocalc.solve("siphon", variant=4, **{limit: value})
        assert row(solution, name).passed is (value == met)


@pytest.mark.parametrize("variant", range(10))
def test_says_which_variants_turn_on_the_bore(variant):
    words = caveats(vodocalc.solve("siphon", variant=variant))
    assert ("the 158 mm bore" in words) is (variant in (2, 5, 7, 8))
    assert ("cast iron" in words) is (variant == 5)


def test_a_given_resistance_leaves_no_bore_to_infer():
    words = caveats(vodocalc.solve("siphon", variant=2, specific_resistance_s2_m6=30.65))
    assert "bore" not in words


def test_says_when_the_correction_turns_a_verdict():
    # The correction adds 1 % to the backwater, and the fall is set half-way.
    slope = 0.995 * example().results["backwater_m"] / 150
    assert "correction is left out" in caveats(example(upstream_slope=slope))


def test_a_sewer_that_is_not_the_sources_is_called_assumed_until_given():
    assert "assumed diameter" in said(example(**SOUND, upstream_length_m=150))
    assert "assumed" not in said(example(**SOUND, upstream_length_m=150, sewer_diameter_mm=400))


def test_only_a_crossing_that_passes_is_adopted_as_the_method_leaves_it():
    solutions = [example(**SOUND), *map(PROBLEM.solve, varied(120))]
    passed = [all(check.passed for check in each.checks) for each in solutions]
    assert passed[0] and not all(passed)
    for solution, is_sound in zip(solutions, passed, strict=True):
        words, lines = said(solution), solution.inputs["lines"] + solution.results["floods"]
        is_kept = f"We adopt {lines} working lines, needing no" in words
        assert (is_kept and not re.search("flushing|too deep", words)) is is_sound


def test_two_of_three_lines_that_hold_the_flow_need_no_standby():
    # Variant 4, by hand: φ² = (1.611 + 0.72) / (1.611 + 0.271), so two lines hold 1.113 > 1.1.
    assert "3 working lines, needing no standby" in said(vodocalc.solve("siphon", variant=4))


def test_a_sewer_relaid_for_millimetres_says_so():
    # By hand: (0.7234 − 0.7)·300 mm.
    assert "350 mm pipe: filled to 0.723, it runs 7.0 mm too deep. Measure" in said(example())


def test_a_sewer_is_not_relaid_for_less_than_the_rounding_of_its_filling():
    # Variant 6, by hand: 50 of 59.56 l/s fill the sewer to 0.7015, which is 0.4 mm over the limit.
    solution = vodocalc.solve("siphon", variant=6)
    assert solution.answers["increased_sewer_filling"].value == pytest.approx(0.7015, abs=1e-4)
    assert row(solution, "sewer_filling").passed and "350 mm" not in said(solution)
    assert "no margin" in to_text(solution, "en")


@pytest.mark.parametrize("known", [{"length_m": 150}, {"flow_factor": 1.01}])
def test_incomplete_data_name_the_sewer_needed_and_adopt_nothing(known):
    solution = vodocalc.solve(
        "siphon", flow_l_s=80, diameter_mm=200, sewer_diameter_mm=300, **known
    )
    assert "at least 400 mm" in said(solution) and "We adopt" not in said(solution)


def test_the_level_is_held_against_the_crown_and_no_line_is_empty():
    # By hand: 1.519 − 1.983 m, against 0.3 − 0.18 m.
    check = row(example(), "surcharge")
    assert (check.value, check.high) == pytest.approx((-0.464, 0.12), abs=0.001)
    assert "(2/2)" not in to_text(example(), "en")


def test_the_sewer_that_is_named_passes_and_never_shrinks_as_the_flow_grows():
    sizes = []
    for factor in (1.3, 1.5, 2, 3, 4):
        words = said(example(flow_factor=factor))
        sizes.append(size := int(re.search(r"(?:a sewer of|sewer needs) (\d+) mm", words)[1]))
        assert row(example(flow_factor=factor, sewer_diameter_mm=size), "sewer_filling").passed
        smaller = example(flow_factor=factor, sewer_diameter_mm=size - 50)
        assert not all(x.passed for x in smaller.checks if x.name.startswith("sewer_"))
    assert sizes == sorted(sizes)


def test_the_lines_that_are_named_do_pass():
    cured = spared = 0
    for solution in map(PROBLEM.solve, varied(150)):
        data, words = solution.inputs, said(solution)
        found = {name: each.value for name, each in solution.answers.items()}
        if "however many lines" in words:
            continue
        flow = found["increased_flow_l_s"]
        above_crown = found["sewer_depth_m"] - found["upstream_diameter_mm"] / 1000
        adopted = re.search(
            r"We adopt (\d+) working lines?(?: and (\d+))?", words.replace("one", "1")
        )
        lines, spare = int(adopted[1]), int(adopted[2] or 0)
        if "is surcharged" in words:
            rebuilt = PROBLEM.solve(data | {"lines": 1, "flow_l_s": flow / lines}, checked=False)
            assert above_crown + rebuilt.results["head_loss_m"] - found["head_loss_m"] <= 0
            cured += 1
        if not row(solution, "closed_line").passed:
            in_service = lines + spare - 1
            rise = found["head_loss_m"] * (
                (data["flow_factor"] * data["lines"] / in_service) ** 2 - 1
            )
            gain = data["upstream_slope"] - found["sewer_full_gradient"]
            assert (above_crown + rise) / gain <= data["upstream_length_m"]
            spared += 1
    assert cured > 10 and spared > 10


def test_every_alternative_that_turns_a_verdict_is_solved():
    def all_three(sheet):
        return (*_bore(sheet), *piping.alternatives(sheet))

    thorough, turned = replace(PROBLEM, alternatives=all_three), 0
    for index, data in enumerate(varied(100)):
        data |= {"max_surcharged_reach_m": 50 * (index % 3), "min_emergency_flow_pct": 80}
        words = caveats(thorough.solve(data))
        assert caveats(PROBLEM.solve(data)) == words
        turned += "If " in words
    assert turned > 10


def test_a_slip_in_the_flow_is_not_recommended():
    solution = example(flow_l_s=400)
    assert solution.status == "warning" and "nothing can be recommended" in said(solution)


@pytest.mark.parametrize("function", [gravity.filling, gravity.flow_share])
@pytest.mark.parametrize("value", [-0.01, 1.01])
def test_part_full_flow_refuses_what_is_beyond_the_pipe(function, value):
    with pytest.raises(vodocalc.InputError, match="from 0 to 1"):
        function(value)


def test_the_true_bore_floods_variant_5_only_through_the_velocity_correction():
    # By hand: δ = 1.027 at 1.020 m/s, and (1.15² − 1)·(1.7627 + 0.1013) = 0.6011 m.
    bore = {"variant": 5, "diameter_mm": 158, "specific_resistance_s2_m6": 30.65}
    backwater = vodocalc.solve("siphon", **bore).results["backwater_m"]
    assert backwater == pytest.approx(0.6011, abs=1e-4)
    assert not vodocalc.solve("siphon", **bore, velocity_correction=False).results["floods"]


def test_a_loss_that_no_gravity_sewer_has_is_not_ok():
    # 0.01239·l + 0.125 reaches 10 m at 797 m.
    assert example(length_m=790).status == "ok"
    assert example(length_m=805).status == "warning"
    assert example(flow_l_s=144, flow_factor=1.15).status == "warning"  # 40 l/s in m³/h.
