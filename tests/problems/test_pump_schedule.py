import random
import re
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

import vodocalc
from tests.problems.reading import said
from vodocalc.hydraulics import storage
from vodocalc.problems.pump_schedule import PROBLEM
from vodocalc.problems.pump_schedule.method import MANUAL_GROUPS
from vodocalc.solving.blocks import SourceMethod
from vodocalc.solving.errata import printed

TANKS = PROBLEM.results[:4]


def example(**changed):
    return vodocalc.solve("pump-schedule", example=True, **changed)


def tanks(solution):
    return [solution.results[name] for name in TANKS]


def printed_column(name):
    cells = printed.record("pump-schedule").comparisons
    return [float(cell.printed) for cell in cells if cell.id.split("/")[1] == name]


def test_the_example():
    assert tanks(example()) == approx([67.19, 16.59, 17.27, 7.89], abs=0.005)


def test_the_example_with_the_320_of_table_8_2():
    solution = example(two_shift_m3_day=320)
    assert tanks(solution)[:2] == approx([67.19, 29.88], abs=0.005)
    demand = solution.tables["demand"].column("demand_m3_h")
    assert demand == approx(printed_column("demand_demand_m3_h"))


@pytest.mark.parametrize(
    ("prefix", "steps", "volume"),
    [("", 2, 67.11), ("", 3, 29.88), ("buffered_", 2, 17.20), ("buffered_", 3, 9.25)],
)
def test_the_printed_schedules_give_table_8_4(prefix, steps, volume):
    supply = printed_column(f"{prefix}balance_supply_{steps}_step_m3_h")
    demand = printed_column(f"{prefix}demand_demand_m3_h")
    assert storage.regulating_volume(supply, demand) == approx(volume)
    levels = sorted(set(supply))
    groups = tuple(levels.index(flow) + 1 for flow in supply)
    assert groups == MANUAL_GROUPS[f"{prefix}groups_{steps}_step"]


def test_a_given_grouping_is_used():
    assert tanks(example(**MANUAL_GROUPS)) == approx([67.19, 29.88, 17.27, 9.22], abs=0.005)


def test_the_manuals_groups_are_shown_for_its_own_example_only():
    def shown(solution):
        return {b.of: b.steps[-1].value for b in solution.blocks if isinstance(b, SourceMethod)}

    expected = {"tank_3_step_m3": 29.88, "buffered_tank_3_step_m3": 9.22}
    assert shown(example()) == approx(expected, abs=0.005)
    assert shown(example(peak_factor=1.5)) == {}


def test_the_conclusion_counts_the_enterprises_tanks():
    solution = example()
    assert solution.answers["one_shift_tank_m3"].value == approx(64)
    assert solution.answers["two_shift_tank_m3"].value == approx(160 / 3)
    assert re.search(
        r"three steps, without.*16\.6.*125\.2 m³ in all, the tower's 7\.9", said(solution)
    )
    assert re.search(r"15\.0.*the tower's 16\.3", said(vodocalc.solve("pump-schedule", variant=3)))
    badly_grouped = example(groups_2_step=[1, 2] * 12, groups_3_step=[1, 2, 3] * 8)
    assert re.search(r"three steps, with tanks.*makes 125\.2 m³, against", said(badly_grouped))


def test_a_town_without_enterprises():
    solution = example(one_shift_m3_day=0, two_shift_m3_day=0)
    assert tanks(solution)[:2] == tanks(solution)[2:]
    assert "those tanks" not in said(solution)


@pytest.mark.parametrize("seed", range(30))
def test_the_tank_returns_to_its_level_and_is_used_in_full(seed):
    rng = random.Random(seed)
    inputs = PROBLEM.draw(rng)
    if seed % 2:
        inputs |= {name: rng.sample(groups, 24) for name, groups in MANUAL_GROUPS.items()}
    solution = PROBLEM.solve(inputs)
    levels = [*solution.charts["tank_level"].series, *solution.charts["buffered_tank_level"].series]
    for level, volume in zip(levels, tanks(solution), strict=True):
        assert level.y[-1] == approx(level.y[0], abs=1e-9)
        assert (min(level.y), max(level.y)) == approx((0, volume))
    daily = sum(value for name, value in inputs.items() if name.endswith("_m3_day"))
    for table in ("demand", "buffered_demand"):
        assert sum(solution.tables[table].column("demand_m3_h")) == approx(daily)


def test_a_slip_in_a_supply_is_followed_through():
    slipped = {"supply_1_of_2_m3_h": 21.55, "supply_2_of_2_m3_h": 48.24}
    solution = PROBLEM.solve(example().inputs, substitutes=slipped)
    assert solution.results["tank_2_step_m3"] == approx(67.11)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("peak_factor", 0.99),
        ("groups_2_step", [1, 2] * 11),
        ("groups_2_step", [1, 2, 3] * 8),
        ("groups_2_step", [1, 1.5, 2] * 8),
        ("buffered_groups_3_step", [1, 3] * 12),
    ],
)
def test_bad_input_names_the_field(name, value):
    with pytest.raises(vodocalc.InputError, match=f"^{name}: "):
        example(**{name: value})


def test_the_chapters_linear_programme_finds_the_smallest_tanks():
    chapter = Path(__file__).parents[2] / "chapters/uk/pump-schedule.md"
    cells = re.findall(r"```\{code-cell\} ipython3\n(.*?)```", chapter.read_text("utf-8"), re.S)
    tables = example().tables
    names = {"np": np, "linprog": linprog, "combinations": combinations}
    for name, table in (("demand", "demand"), ("buffered", "buffered_demand")):
        names[name] = np.array(tables[table].column("demand_m3_h"))
    exec("\n".join(cell for cell in cells if "best_supply" in cell), names)
    found = [names[f"least_{case}"] for case in ("2", "3", "buffered_2", "buffered_3")]
    assert found == approx([36.99, 18.99, 15.56, 9.01], abs=0.005)
    assert storage.regulating_volume(names["best_2"], names["demand"]) == approx(found[0])
