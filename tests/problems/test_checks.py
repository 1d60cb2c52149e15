"""What holds for the engineer's check of any problem."""

import random
import zipfile

import pytest

import vodocalc
from tests.problems.reading import caveats, said
from tests.problems.test_every_problem import disturbed, published
from vodocalc.solving import checking, generating, registry
from vodocalc.solving.blocks import Check, Heading
from vodocalc.solving.marking import answers
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.records import to_record
from vodocalc.solving.worksheet import Worksheet

every_problem = pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)


def drawn(problem, count):
    return (problem.solve(problem.draw(random.Random(seed))) for seed in range(count))


@every_problem
def test_the_check_is_the_last_section_and_has_criteria(problem):
    for solution in published(problem):
        headings = [block.text for block in solution.blocks if isinstance(block, Heading)]
        assert headings[-1] is checking.TITLE
        assert bool(solution.checks) == (solution.status != "infeasible")
        assert len(to_record(solution)["checks"]) == len(solution.checks)


@every_problem
def test_a_design_that_fails_is_never_recommended(problem, monkeypatch):
    offered, approve = [], Worksheet.approve

    def spy(sheet, *keys, **values):
        offered.extend(sheet.text(key, **values).message for key in keys)
        approve(sheet, *keys, **values)

    monkeypatch.setattr(Worksheet, "approve", spy)
    for solution in drawn(problem, 60):
        if not all(check.passed for check in solution.checks):
            assert not [each for each in solution.conclusion if each.message in offered]
        offered.clear()


@every_problem
def test_drawn_variants_are_plausible_systems(problem):
    for solution in drawn(problem, 100):
        assert checking.IMPLAUSIBLE not in solution.conclusion, solution.inputs


@every_problem
def test_no_absurd_loss_or_velocity_is_ok(problem):
    for seed in range(100):
        try:
            solution = problem.solve(disturbed(problem, seed, wildly=True))
        except vodocalc.InputError:
            continue
        for step in solution.steps if solution.status == "ok" else ():
            limit = {"m": 400 if "loss" in step.name else None, "m_s": 5}.get(step.unit)
            assert (
                not limit or step.name in problem.plausibility_exempt or abs(step.value) <= limit
            ), step.name


@pytest.mark.parametrize(
    ("name", "resistance"), [("parallel-main", 33.5), ("network-reinforcement", 99400)]
)
def test_a_resistance_in_the_wrong_units_gets_no_advice(name, resistance):
    solution = vodocalc.solve(name, variant=5, specific_resistance_s2_m6=resistance)
    assert (solution.status, solution.conclusion) == ("warning", [checking.IMPLAUSIBLE])


@pytest.mark.parametrize(("resistance", "doubted"), [(0.329, False), (0.33, True)])
def test_the_limit_of_a_plausible_head(resistance, doubted):
    # 6000·0.45²·A is 399.7 or 401.0 m.
    solution = vodocalc.solve("parallel-main", variant=5, specific_resistance_s2_m6=resistance)
    assert ("implausible-head" in [each.code for each in solution.findings]) == doubted


@every_problem
def test_the_check_is_neither_asked_for_nor_scored(problem):
    solution = vodocalc.solve(problem.name, variant=1, corrected=True)
    assert solution.beyond_method.isdisjoint({*answers.required(solution), *answers.usual(problem)})
    right = {name: value for name, value in solution.method_results.items() if value is not None}
    wrong = {s.name: 3 * s.value + 1 for s in solution.steps if s.name in solution.beyond_method}
    assert vodocalc.check(problem.name, right | wrong, variant=1, corrected=True).score == 100
    task = generating.task_inputs(problem, drew := problem.draw(random.Random(1)))
    assert not [name for name in task if problem.input(name).for_check and name not in drew]


def test_a_default_is_marked_as_assumed_until_it_is_given(tmp_path):
    solution = vodocalc.solve("pipe-survey", variant=9, corrected=True)
    assert "material" in to_record(solution)["assumed"]
    assert "used cast iron (assumed)" in to_markdown(solution)
    vodocalc.save(solution, tmp_path / "report.docx")
    with zipfile.ZipFile(tmp_path / "report.docx") as report:
        text = report.read("word/document.xml").decode("utf-8")
    assert "used cast iron (assumed)" in text and "Data and limits of the check" in text
    given = vodocalc.solve("pipe-survey", variant=9, corrected=True, material="cast-iron-used")
    assert "cast iron (assumed)" not in to_markdown(given)
    assert "If the pipes are of used steel" in caveats(solution)
    assert "used steel" not in caveats(given) + said(given)


@pytest.mark.parametrize(
    ("value", "shown", "verdict"),
    [(0.7, "0.7", "met"), (0.69996, "0.7", "met"), (0.70004, "0.70004", "not met")],
)
def test_a_value_shows_on_which_side_of_its_limit_it_lies(value, shown, verdict):
    row = checking.table([Check("filling", "", value, "", None, 0.7)]).rows[0]
    assert (str(row[1]), str(row[3])) == (shown, verdict)
