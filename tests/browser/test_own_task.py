"""An individual task on the practice page, from its answer sheet to the gradebook."""

import base64
import io
import json
from random import Random

import docx
import pytest

from tests.browser.test_practice import ask
from vodocalc.browser.practice import requests
from vodocalc.course import manifest, sheet_data, sheets
from vodocalc.course.assign import assigning
from vodocalc.course.grade.grading import grade
from vodocalc.course.roster import Student
from vodocalc.solving import registry
from vodocalc.solving.blocks import Verdict
from vodocalc.solving.marking import answers
from vodocalc.working.quantity import Step

NAME = "Першенко Тарас"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("сторінка") / "курс"
    assigning.assign([Student(NAME)], list(registry.book_names()), "7", folder, "uk")
    return folder


@pytest.fixture(scope="module")
def blank(course):
    return next(course.glob("students/*.xlsx")).read_bytes()


def send(content, **request):
    request = {"name": "a.xlsx", "lang": "uk"} | request
    return json.loads(requests.answer(json.dumps(request), [content]))


def handed_in(content, given, **more):
    return base64.b64decode(send(content, action="hand-in", answers=given, **more)["xlsx"])


def as_on_the_page(solution, random):
    """Right answers, but for a slip in about one number in six."""
    given = {}
    for name, question in answers.offered(solution).items():
        if isinstance(question, Step):
            value = question.value * (1.3 if random.random() < 0.17 else 1)
            given[name] = f"{value:.5g}".replace(".", ",")
        elif isinstance(question, Verdict):
            given[name] = {True: "yes", False: "no"}.get(question.value, question.value)
        else:
            given[name] = question.written(list(question.ways())[-1])
    return given


def test_grade_gives_the_scores_that_the_page_showed(course, blank, tmp_path):
    (issued,), task, random = manifest.read(course).students, send(blank), Random(1)
    assert (task["name"], task["code"]) == (NAME, issued.code)
    given = {name: as_on_the_page(issued.solution(name), random) for name in task["inputs"]}
    shown = {
        name: ask("mark", name, "assigned-x", inputs=inputs, answers=given[name])["score"]
        for name, inputs in task["inputs"].items()
    }
    assert len(set(shown.values())) > 4
    (path := tmp_path / "a.xlsx").write_bytes(handed_in(blank, given))
    assert send(path.read_bytes())["answers"] == given
    outcome = grade(course, [path], tmp_path / "оцінки")
    scored = outcome.standings[issued.code].scored
    assert {name: each.marks.score for name, each in scored.items()} == shown
    assert not outcome.faults and not any(each.unread for each in scored.values())


def test_a_verdict_is_written_in_words_and_keeps_its_reason(blank):
    def written(content):
        return sheets.parse("a.xlsx", content).answers["pipe-survey"]

    assert written(handed_in(blank, {"pipe-survey": {"status": "ok"}})) == {"status": "можливі"}
    cells = {"status": "так, бо напір спадає", "head_loss_m": "швидко"}
    content = sheets.filled(blank, "a.xlsx", {"pipe-survey": cells}, "uk")
    given = send(content)["answers"]
    assert given["pipe-survey"] == {"status": "ok", "head_loss_m": "швидко"}
    assert written(handed_in(content, given)) == cells


def test_a_task_kept_without_its_sheet_gets_a_new_one(blank):
    task, given = send(blank), {"pipe-survey": {"head_loss_m": "5,8"}}
    content = handed_in(b"", given, code=task["code"], student="", inputs=task["inputs"])
    returned = sheets.parse("a.xlsx", content)
    assert (returned.code, returned.answers["pipe-survey"]) == (task["code"], given["pipe-survey"])
    assert sheet_data.read(content).inputs == sheet_data.read(blank).inputs


def test_an_individual_task_gets_formulas_and_its_own_report_but_no_working(blank):
    data = {"case": "assigned-VC-1", "inputs": send(blank)["inputs"]["pipe-survey"]}
    for action in ("solve", "line", "report"):
        (error,) = ask(action, **data, name="head_loss_m")["errors"]
        assert "самостійно" in error["message"]
    assert "<math" in ask("formula", **data, name="head_loss_m")["html"]
    mine = {"people": {"student": NAME}, "answers": {"head_loss_m": "5,8"}, "conclusion": "Усе."}
    report = base64.b64decode(ask("own-report", **data, code="VC-1", **mine)["docx"])
    texts = {each.text for each in docx.Document(io.BytesIO(report)).paragraphs}
    assert {f"Виконавець: {NAME}", "Індивідуальне завдання, код VC-1", "5,8", "Усе."} <= texts
