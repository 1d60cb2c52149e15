"""The exercises of class 8, the sewerage class and the three articles."""

import re
from random import Random

import matplotlib.pyplot as plt
import pytest

from tests.sampling import sample
from tests.workbook import student
from tests.workbook.own_others import OWN
from vodocalc import solve
from vodocalc.solving import registry, variants
from vodocalc.workbook import writing

# For each exercise, a piece of the honest cell and the slip that replaces it.
SLIPS = [
    ("pump-schedule", "demand", "between(7, 14)", "between(7, 15)"),
    ("pump-schedule", "grouping", ".mean() ** 0.5", ".sum() ** 0.5"),
    ("pump-schedule", "balance", "day.hour + 1", "day.hour"),
    ("sewer-loop", "curve", "/ factors**2", "/ factors"),
    ("siphon", "loss", "velocity_correction(material, v) *", "delta_1 *"),
    ("siphon", "growth", "n_1.si", "n_0.si"),
    ("water-tower", "curve", "share_pct.cumsum()", "share_pct"),
    ("water-tower", "depth", "4 * W_reg", "W_reg"),
    ("demand-models", "excess", "/ NP - 1", "/ NP"),
    ("demand-models", "flows", "5 * q_0.value", "q_0.value"),
    ("pressure-demand", "night", "if head > H_r", "if True"),
]


@pytest.fixture(autouse=True)
def figures_closed():
    yield
    plt.close("all")


def worked(shown, name, data, lang, own, until=None):
    """The workbook once its cells have run, and the sign that each exercise got."""
    cells = writing.cells(registry.find(name), data, lang)
    names, signs = {}, {}
    for source in student.filled(cells, solve(name, **data), own)[:-1]:
        exec(source, names)
        if exercise := re.search(r'work\.check\("(\w+)"', source):
            signs[exercise[1]] = "".join(re.findall("[✓✗]", shown[-1]))
        if until in signs:
            break
    return names["work"], signs


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("name", OWN)
def test_honest_python_is_marked_right_and_scores_100(shown, name, lang):
    problem = registry.find(name)
    tasks = [{"variant": number} for number in variants.table(problem)]
    tasks += [problem.draw(Random(seed)) for seed in range(5)]
    for data in sample(tasks, 1, name + lang):
        work, signs = worked(shown, name, data, lang, OWN[name])
        assert signs == {each.name: "✓" for each in problem.exercises}, data
        assert work.marks().score == 100, data
        assert not [text for text in shown if "✗" in text], data


@pytest.mark.parametrize(("name", "exercise", "right", "wrong"), SLIPS)
def test_a_slip_in_an_exercise_is_marked_wrong(shown, name, exercise, right, wrong):
    own = OWN[name] | {exercise: OWN[name][exercise].replace(right, wrong)}
    _work, signs = worked(shown, name, {"variant": 2}, "en", own, until=exercise)
    assert signs[exercise] == "✗"


@pytest.mark.parametrize("name", OWN)
def test_a_starter_cell_runs_clean_and_gets_no_mark(shown, name):
    _work, signs = worked(shown, name, {"variant": 7}, "uk", {})
    assert signs == {each.name: "" for each in registry.find(name).exercises}


def test_the_remainders_are_checked_against_the_students_own_grouping(shown):
    own = OWN["pump-schedule"] | {"groups_2_step": '"22-7 / 7-22"'}
    work, signs = worked(shown, "pump-schedule", {"variant": 2}, "en", own)
    assert (signs["balance"], work.marks().score) == ("✓", 100)
    volume = next(x for x in shown if "W_{2}" in x)
    assert f"{work.solution.results['tank_2_step_m3']:.2f}" not in volume
