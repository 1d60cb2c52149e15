"""The exercises and notes of the water supply problems, worked as a student would."""

import ast
import random

import matplotlib.pyplot as plt
import pytest

from tests.workbook import student
from tests.workbook.own_supply import OWN
from vodocalc import solve
from vodocalc.solving import registry
from vodocalc.workbook import writing

VARIANT = {"variant": 2, "corrected": True}
# A typical slip in each exercise: what is typed, and what should have been.
SLIPS = [
    ("intake-flushing", "capacity", "sigma / u)", "sigma / shear)"),
    ("parallel-main", "sizes", "Q.value", 'Q.to("m3/s")'),
    ("network-reinforcement", "economic_diameter", "<= least", "<= greatest"),
    ("pump-test", "system_head", "correction * A", "H_st + correction * A"),
    ("pump-test", "pump_curve", '"head_m"] * k_Q.value', '"head_m"] * k_H.value'),
    ("pipe-survey", "gauge_error", "h.value -", "h.value +"),
    ("impeller-trim", "allowed_trim", "trims[::-1], right", "trims, right"),
    ("impeller-trim", "power", 'Q.to("m3/s")', 'Q.to("m3/s") * ratios'),
    ("leak-location", "distance", "- i_1.value * L", "- i_2.value * L"),
]


@pytest.fixture(autouse=True)
def _no_figure_is_left():
    yield
    plt.close("all")


def run(name, data, lang, own, last="work.marks()"):
    """Work the cells, as far as the one that holds `last`."""
    cells, names = writing.cells(registry.find(name), data, lang), {}
    for source in student.filled(cells, solve(name, **data), own):
        exec(source, names)
        if last in source:
            break
    return names["work"]


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("name", OWN)
def test_every_exercise_and_step_of_honest_work_is_marked_right(shown, name, lang):
    problem = registry.find(name)
    data = VARIANT if lang == "uk" else problem.draw(random.Random(1))
    work = run(name, data, lang, OWN[name])
    assert work.marks().score == 100
    assert not [text for text in shown if "✗" in text or "↳" in text]
    assert sum("✓" in text for text in shown) == len(work._typed) + len(problem.exercises)


@pytest.mark.parametrize(("name", "exercise", "typed", "right"), SLIPS)
def test_a_slip_in_an_exercise_is_marked_wrong(shown, name, exercise, typed, right):
    cells = {each.name: OWN[name][each.name] for each in registry.find(name).exercises}
    assert right in cells[exercise]
    cells[exercise] = cells[exercise].replace(right, typed)
    run(name, VARIANT, "en", cells, last=f'work.check("{exercise}"')
    (wrong,) = (text for text in shown if "✗" in text)
    assert "is not right where" in wrong


@pytest.mark.parametrize("name", OWN)
def test_starter_cells_run_blank_and_leave_the_workbooks_variables_alone(shown, name):
    problem, names = registry.find(name), {}
    for cell in writing.cells(problem, VARIANT, "uk"):
        if cell.cell_type == "code":
            before = dict(names)
            exec(cell.source, names)
            assert not [
                key for key in before if names[key] is not before[key] and key not in ("fig", "ax")
            ]
    assert not [text for text in shown if "✓" in text or "✗" in text]


@pytest.mark.parametrize("name", OWN)
def test_a_starter_cell_is_the_same_program_in_both_languages(name):
    def program(source):
        nodes = ast.walk(ast.parse(source))
        return [getattr(node, "id", type(node)) for node in nodes]

    problem = registry.find(name)
    for exercise in problem.exercises:
        code = problem.words[f"exercises.{exercise.name}.code"]
        assert program(code.render("uk")) == program(code.render("en"))


@pytest.mark.parametrize(
    ("name", "exercise", "x", "y"),
    [
        # Appendix А gives cast iron of 300 mm for 57 to 83.8 l/s.
        ("network-reinforcement", 0, 80, 300),
        # The manual's measured point, which the example's own curve passes through.
        ("pump-test", 1, 79, 28.11),
    ],
)
def test_an_exercise_expects_what_the_manual_tabulates(name, exercise, x, y):
    expected = registry.find(name).exercises[exercise].right(solve(name), x)
    assert expected == pytest.approx(y, rel=1e-3)
