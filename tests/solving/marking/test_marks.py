import json
import random

import pytest

from tests.students import cohort
from vodocalc import InputError, check, solve
from vodocalc.solving import registry, variants
from vodocalc.solving.marking.marks import mark
from vodocalc.solving.render.plain import plain
from vodocalc.solving.render.text import to_text

every_problem = pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)


def marked(problem, answers, **selection):
    marks = check(problem, answers, **(selection or {"example": True}))
    return {each.name: each for each in marks.answers}


@every_problem
def test_true_answers_rounded_by_hand_score_100(problem):
    for number in variants.table(problem):
        solution = solve(problem.name, variant=number)
        answers = {
            name: f"{each.value:.3g}" if isinstance(each.value, float) else each.value
            for name, each in solution.answers.items()
        }
        marks = mark(solution, answers | {"status": solution.status})
        assert {each.verdict for each in marks.answers} == {"correct"}
        assert marks.score == 100


@every_problem
def test_any_one_slip_is_marked_once(problem):
    solution = solve(problem.name, variant=1, corrected=True)
    for step in solution.steps:
        if not step.formula or not step.value:
            continue
        slip = {step.name: step.value * 1.07}
        try:
            work = problem.solve(solution.inputs, substitutes=slip).answers
        except (ValueError, LookupError):
            continue
        answers = {name: each.value for name, each in work.items() if name in solution.answers}
        marks = mark(solution, answers | slip)
        assert [each.name for each in marks.answers if each.verdict == "wrong"] == [step.name]
        if set(marks.required) <= set(work):
            assert cohort.within_one_share(marks), step.name


@every_problem
def test_wild_answers_are_marked_and_hinted(problem):
    rng, solution = random.Random(0), solve(problem.name, variant=2, corrected=True)
    for _ in range(25):
        wild = [0, -1, 1e-9, 1e12, -3.7, 1e300, 0.5, 1e7, 5e-324, -1e308, "none", "1,754"]
        marks = mark(
            solution, {step.name: rng.choice(wild) for step in rng.choices(solution.steps, k=3)}
        )
        assert all(each.hint for each in marks.answers if each.verdict == "wrong")
        assert not set("${}") & set(to_text(marks, "uk"))


def test_a_slip_is_carried_and_the_score_counts_what_is_missing():
    answers = {"head_loss_m": 18.1, "resistance_s2_m5": 18.1 / 0.048**2, "friction_factor": 0.153}
    marks = check("pipe-survey", answers, example=True)
    assert [each.verdict for each in marks.answers] == [
        "wrong",
        "carried",
        "missing",
        "correct",
        "missing",
    ]
    assert marks.score == 40


@pytest.mark.parametrize(
    ("problem", "name", "answer", "hint"),
    [
        ("pipe-survey", "resistance_s2_m5", 14.9 / 48**2, "l/s and m³/s"),
        ("parallel-main", "added_flow_l_s", 0.1485, "l/s and m³/s"),
        ("pipe-survey", "friction_factor", 152.9, "mm and m"),
        ("impeller-trim", "trimmed_mm", 0.463, "mm and m"),
        ("pump-test", "efficiency_pct", 0.64, "Per cent"),
        ("pipe-survey", "head_loss_m", -14.9, "sign"),
        ("parallel-main", "lacking_conductance_m25_s", 0.22 - 0.19, "rounding"),
        ("pipe-survey", "specific_resistance_s2_m6", 3.23, "manual"),
        ("pipe-survey", "resistance_ratio", 77, "k = A_m/A"),
        ("intake-flushing", "silts", "так", "verdict"),
        ("leak-location", "leak_distance_m", 49.8, "manual"),
    ],
)
def test_hints_name_the_mistake_and_not_the_answer(problem, name, answer, hint):
    found = marked(problem, {name: answer})[name]
    assert found.verdict == "wrong"
    assert hint in plain(found.hint, "en")
    value = solve(problem, example=True).answers[name].value
    assert f"{value:.3g}" not in str(found.hint) or isinstance(value, bool)


def test_the_tolerance_is_stated_and_can_be_set():
    def verdict(answer, **options):
        return (
            check("pipe-survey", {"head_loss_m": answer}, example=True, **options)
            .answers[0]
            .verdict
        )

    assert [verdict(14.9 * 1.019), verdict(14.9 * 1.021)] == ["correct", "wrong"]
    assert verdict(15, tolerance_pct=0.5) == "wrong"


@pytest.mark.parametrize(
    "said", [{"status": "неможливі"}, {"status": "infeasible"}, {"leak_distance_m": "none"}]
)
def test_impossible_data_can_be_answered(said):
    assert marked("leak-location", said)["status"].verdict == "correct"
    assert marked("leak-location", {})["status"].verdict == "missing"
    sound = marked("leak-location", said, variant=1, corrected=True)
    assert sound[next(iter(said))].verdict == "wrong"


def test_either_method_is_accepted_between_the_manuals_rules():
    for method in ("direct", "reverse"):
        assert (
            marked("intake-flushing", {"flushing_method": method}, variant=4)[
                "flushing_method"
            ].verdict
            == "correct"
        )


@pytest.mark.parametrize(
    "answers", [{"head_los_m": 1}, {"head_loss_m": "nan"}, {"status": "maybe"}]
)
def test_a_bad_answer_names_its_field(answers):
    with pytest.raises(InputError, match=next(iter(answers))):
        check("pipe-survey", answers, example=True)


def test_the_command(cli):
    words = ("check", "pipe-survey", "--example")
    code, out, _ = cli(*words, "--answer", "head_loss_m=14,9", "--format", "json")
    record = json.loads(out)
    assert (code, record["score"]) == (0, 20)
    assert (
        record["answers"][0].items()
        >= {"name": "head_loss_m", "verdict": "correct", "hint": None}.items()
    )
    assert "velocity_m_s" in cli(*words)[1]
    assert "14.9" not in cli(*words)[1]


def test_steps_earn_nothing_by_themselves():
    solution = solve("leak-location", variant=1, corrected=True)
    answers = {name: each.value for name, each in solution.answers.items()}
    del answers["leak_distance_m"]
    assert mark(solution, answers).score == 75  # 1 + 1 + 2 + 2 of 8.
    assert (
        mark(solution, {k: v for k, v in answers.items() if k not in solution.results}).score == 0
    )


def test_a_slip_in_a_step_costs_one_result_and_only_if_a_result_rests_on_it():
    # The friction factor goes as 1/v², so a velocity 10 % too high divides it by 1.21.
    true = solve("pipe-survey", example=True).method_results
    velocity = 1.1 * solve("pipe-survey", example=True).answers["velocity_m_s"].value
    slipped = true | {"velocity_m_s": velocity, "friction_factor": true["friction_factor"] / 1.21}
    assert check("pipe-survey", slipped, example=True).score == 80
    assert check("pipe-survey", true | {"velocity_m_s": velocity}, example=True).score == 100
    assert check("pipe-survey", slipped | {"reynolds": 5}, example=True).slips == ("velocity_m_s",)


def test_one_absurd_step_does_not_excuse_the_rest():
    answers = dict.fromkeys(registry.find("pipe-survey").results, "none") | {"head_loss_m": -1}
    assert check("pipe-survey", answers | {"status": "no"}, example=True).score == 0


@every_problem
@pytest.mark.parametrize("with_steps", [True, False])
def test_the_examples_numbers_are_no_slip(problem, with_steps):
    example = solve(problem.name, example=True, corrected=True)
    for number in variants.table(problem):
        own = solve(problem.name, variant=number, corrected=True)
        names = own.answers.keys() & example.answers.keys() - own.beyond_method
        copied = {k: example.answers[k].value for k in names if with_steps or k in problem.results}
        marks = mark(own, copied)
        if any(each.verdict != "correct" for each in marks.answers if each.name in copied):
            assert marks.score < 40, number
            assert marks.record("en")["matches"] == "the book's example"


@pytest.mark.parametrize("problem", ["pipe-survey", "pump-test"])
@pytest.mark.parametrize("said", ["impossible", "сумнівні", "warning", "ok"])
def test_a_doubt_that_the_solution_shares_is_right(problem, said):
    answers = solve(problem, variant=7).method_results | {"status": said}
    marks = check(problem, answers, variant=7)
    assert ({each.verdict for each in marks.answers}, marks.score) == ({"correct"}, 100)


def test_a_doubt_about_sound_data_is_wrong():
    assert marked("pipe-survey", {"status": "doubtful"}, variant=1)["status"].verdict == "wrong"


def test_a_sheet_of_zeros_earns_nothing():
    zeros = dict.fromkeys(registry.find("parallel-main").results, 0)
    assert check("parallel-main", zeros, example=True).score == 0


@pytest.mark.parametrize(
    ("problem", "lost"), [("pipe-survey", "resistance_ratio"), ("pump-test", "operating_flow_l_s")]
)
def test_a_student_may_stop_where_the_solution_doubts_the_data(problem, lost):
    answers = solve(problem, variant=7).method_results | {"status": "doubtful"}
    del answers[lost]
    assert check(problem, answers, variant=7).score == 100
    assert check(problem, answers | {"status": "ok"}, variant=7).score < 100


def test_a_short_problem_is_not_passed_without_its_last_result():
    right = solve("sewer-loop", variant=1).method_results
    *easy, last = right
    unfinished = check("sewer-loop", {name: right[name] for name in easy}, variant=1)
    assert unfinished.score == 50
    assert check("sewer-loop", right | {last: right[last] * 1.2}, variant=1).score == 50
    assert check("sewer-loop", right | {easy[0]: ...}, variant=1).score == 75
