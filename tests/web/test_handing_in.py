"""An individual task on the practice page: its sheet is read, filled in and graded."""

import re

import docx
import pytest
from playwright.sync_api import expect

from tests.web.actions import enter, fits, press, step, store
from vodocalc.browser.practice import forms
from vodocalc.course import manifest, sheets
from vodocalc.course.assign import assigning
from vodocalc.course.grade.grading import grade
from vodocalc.course.roster import Student
from vodocalc.solving import registry

SAVE, NAME = "Зберегти заповнений аркуш відповідей", "Першенко Тарас"


@pytest.fixture
def course(tmp_path):
    assigning.assign([Student(NAME)], ["pipe-survey", "pump-schedule"], "7", tmp_path / "к", "uk")
    return tmp_path / "к"


def choose_sheet(page, site, path):
    page.goto(f"{site}practice.html")
    page.get_by_text("Маю індивідуальне завдання").click()
    page.locator("#own-sheet").set_input_files(path)
    expect(page.locator("#own-sheet")).to_be_hidden()  # The list is drawn anew.


def saved(page, button, folder):
    with page.expect_download() as download:
        press(page, button)
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def score(page):
    shown = page.locator(".practice-score > [role=status] > strong").text_content()
    return float(shown.split()[0].replace(",", "."))


def test_grade_gives_the_score_that_the_page_showed(phone, site, course, tmp_path, axe):
    (task,), issued = manifest.read(course).students, next(course.glob("students/*.xlsx"))
    choose_sheet(phone, site, issued)
    expect(phone.locator(".practice-own")).to_contain_text(f"{NAME} Код завдання: {task.code}")
    phone.locator("a[href$=pipe-survey]").click()
    # S = h/Q², so a loss that is half as large again carries over to it.
    results, shown = task.solution("pipe-survey").results, {}
    enter(phone, "head_loss_m", f"{1.5 * results['head_loss_m']:.2f}", "wrong")
    phone.locator("#answer-status").select_option("ok")
    enter(phone, "resistance_s2_m5", f"{1.5 * results['resistance_s2_m5']:.1f}", "carried")
    shown["pipe-survey"] = score(phone)
    step(phone, "head_loss_m").get_by_text("Показати формулу").click()
    expect(step(phone, "head_loss_m").locator("> button")).to_be_hidden()
    assert not re.search("Повний розв’язок|Чому|Показати (роз|від)", phone.inner_text("main"))

    phone.get_by_role("link", name="Усі задачі").click()
    phone.locator("a[href$=pump-schedule]").click()
    schedule = task.solution("pump-schedule")
    fork = next(each for each in schedule.problem.forks(schedule) if len(each.ways()) > 1)
    way, steps = list(fork.ways().items())[-1]  # Not the book's own grouping.
    enter(phone, fork.name, fork.written(way), "correct")
    for name, value in steps.items():
        if phone.locator(f"#answer-{name}").count():
            enter(phone, name, f"{value:.5g}", "correct")
    shown["pump-schedule"] = score(phone)
    phone.get_by_text("Мій звіт у форматі Word").click()
    phone.get_by_label("Ваш висновок").fill("Бак <b> замалий.")
    assert fits(phone) and axe(phone) == []
    report = docx.Document(saved(phone, "Завантажити мій звіт", tmp_path))
    mine = f"Виконавець: {NAME}", f"Індивідуальне завдання, код {task.code}", fork.written(way)
    assert {*mine, "Бак <b> замалий."} <= {each.text for each in report.paragraphs}

    sheet = saved(phone, SAVE, tmp_path)
    scored = grade(course, [sheet]).standings[task.code].scored
    assert sheet.name == issued.name and all(0 < each < 100 for each in shown.values())
    assert {name: each.marks.score for name, each in scored.items()} == shown


def test_a_filled_sheet_replaces_answers_only_with_consent(phone, site, course, tmp_path):
    issued, code = next(course.glob("students/*.xlsx")), manifest.read(course).students[0].code
    cells = {"pipe-survey": {"head_loss_m": "2", "reynolds": "3", "status": "так"}}
    (sheet := tmp_path / "a.xlsx").write_bytes(sheets.filled(issued.read_bytes(), "a", cells, "uk"))
    work = {"answers": {"head_loss_m": "1", "velocity_m_s": "4"}}
    store(phone, site, {f"pipe-survey:work:assigned-{code}": work})
    for reply, loss in (("dismiss", "1"), ("accept", "2")):
        phone.once("dialog", lambda dialog, reply=reply: getattr(dialog, reply)())
        choose_sheet(phone, site, sheet)
        phone.locator("a[href$=pipe-survey]").click()
        kept = {"head_loss_m": loss, "reynolds": "3", "velocity_m_s": "4", "status": "ok"}
        for name, value in kept.items():
            expect(phone.locator(f"#answer-{name}")).to_have_value(value)


def test_a_task_stored_with_no_name_or_sheet_is_handed_in(phone, site, course, tmp_path):
    (task,) = manifest.read(course).students
    inputs = {x: forms.as_typed(registry.find(x), task.inputs[x], "en") for x in task.inputs}
    loss = f"{task.solution('pipe-survey').results['head_loss_m']:.2f}"
    work = {"answers": {"head_loss_m": loss}, "helped": {"head_loss_m": "line"}}
    stored = {"variant": {"number": "assigned"}, "assigned": {"code": task.code, "inputs": inputs}}
    store(phone, site, stored | {f"pipe-survey:work:assigned-{task.code}": work})
    phone.goto(f"{site}practice.html?problem=pipe-survey")
    expect(step(phone, "head_loss_m")).to_have_attribute("data-verdict", "correct")
    scored = grade(course, [saved(phone, SAVE, tmp_path)]).standings[task.code].scored
    assert scored["pipe-survey"].marks.score == score(phone) > 0
