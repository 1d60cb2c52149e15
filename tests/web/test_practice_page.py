"""The practice page."""

import re

import docx
import pytest
from playwright.sync_api import expect

from tests.web.actions import enter, fits, press, step, store
from tests.web.conftest import PATIENCE_MS, PHONE, first_visit
from vodocalc import check, solve
from vodocalc.course import manifest
from vodocalc.course.assign import assigning
from vodocalc.course.roster import Student
from vodocalc.solving import registry

SURVEY = "practice.html?problem=pipe-survey"


@first_visit
def test_a_student_works_a_variant_step_by_step(phone, site_without_mathjax, requested, tmp_path):
    site = site_without_mathjax
    phone.goto(f"{site}practice.html")
    phone.get_by_label("Ваш варіант").select_option("1")
    phone.locator("a[href$=pipe-survey]").click()
    expect(phone.locator(".practice-task").first).to_contain_text("22,41")
    assert not re.search("10,06|3326", phone.locator("main").text_content())

    # By hand: h = 54.43 − 44.37 = 10.06 m and S = 10.06 / 0.055² = 3326 s²/m⁵.
    enter(phone, "head_loss_m", "10,06", "correct")
    expect(phone.locator("#answer-resistance_s2_m5")).to_be_focused()
    phone.keyboard.type("0,003326")  # A pause marks it, with no Enter.
    resistance = step(phone, "resistance_s2_m5")
    expect(resistance.locator(".practice-verdict")).to_contain_text("✗")
    expect(resistance.locator(".practice-hint")).to_contain_text("м³/с")
    expect(step(phone, "head_loss_m").locator(".practice-verdict")).to_contain_text("✓")

    resistance.get_by_text("Показати формулу").press("Enter")
    expect(resistance.locator(".practice-help math").first).to_be_visible()
    assert "3326" not in resistance.locator(".practice-help").text_content()
    resistance.get_by_text("Показати розрахунок").press("Enter")
    expect(resistance.locator(".practice-help")).to_contain_text("3326")
    expect(resistance.locator(".practice-help")).to_be_focused()
    enter(phone, "resistance_s2_m5", "3326", "correct")
    score = phone.locator(".practice-score > [role=status] > strong").text_content()
    assert re.fullmatch(r"[1-9][\d,]* зі 100; підглянуто кроків: 1", score)

    phone.get_by_text("Повний розв’язок").click()
    expect(phone.locator(".solver-solution")).to_contain_text("3326")
    assert fits(phone)
    with phone.expect_download() as download:
        press(phone, "Завантажити розв’язок із книги")
    assert "oMath" in docx.Document(download.value.path()).element.xml
    phone.get_by_text("Звіт у форматі Word").click()
    phone.locator("[name=student]").fill("Ївга <b>")
    with phone.expect_download() as download:
        phone.locator("details:has([name=student]) button").click()
    download.value.save_as(tmp_path / "звіт.docx")
    assert "Виконавець: Ївга <b>" in [
        p.text for p in docx.Document(tmp_path / "звіт.docx").paragraphs
    ]

    phone.get_by_label("Ваш варіант").select_option("2")
    expect(phone.locator("#answer-head_loss_m")).to_have_value("")
    phone.get_by_label("Ваш варіант").select_option("1")
    expect(step(phone, "head_loss_m")).to_have_attribute("data-verdict", "correct")

    phone.get_by_text("Теорія і приклад").click()
    phone.locator(".offline button").wait_for()
    phone.goto(f"{site}practice.html")
    expect(phone.get_by_label("Ваш варіант")).to_have_value("1")
    expect(phone.locator("a[href$=pipe-survey]")).to_contain_text(score)
    phone.locator("a[href$=sewer-loop]").click()
    enter(phone, "added_lines", "багато", "unread")
    assert sum(path.endswith("pyodide.asm.wasm") for path in requested) == 1


@first_visit
def test_every_problem_is_marked_by_the_one_python(phone, site, requested):
    phone.goto(f"{site}en/practice.html?problem={registry.in_course_order()[0].name}")
    phone.get_by_label("Your variant").select_option("3")
    for problem in registry.in_course_order():
        expect(phone.locator("h1")).to_have_text(problem.title.render("en"))
        results = solve(problem.name, variant=3).results
        name = next(name for name, value in results.items() if type(value) is float and value)
        enter(phone, name, f"{results[name] * 1.5:.4g}", "wrong")
        enter(phone, name, f"{results[name]:.4g}", "correct")
        assert fits(phone), problem.name
        if problem is not registry.in_course_order()[-1]:
            phone.get_by_text("Next problem").click()
    assert sum(path.endswith("pyodide.asm.wasm") for path in requested) == 1


def test_a_fresh_task_and_an_assigned_one(phone, site, tmp_path):
    phone.goto(f"{site}{SURVEY}&case=variant-1-corrected")
    expect(phone.locator("h2").first).to_have_text("Варіант 1")
    phone.get_by_text("Ще одна така задача").click()
    expect(phone.locator("h2").first).to_have_text("Нове завдання")
    drawn = phone.locator(".practice-task").first.text_content()
    rows = phone.locator("main > div > .practice-task td:last-child").all_text_contents()
    start, end, start_gauge, end_gauge = (float(cell.replace(",", ".")) for cell in rows[:4])
    enter(phone, "head_loss_m", f"{start + start_gauge - end - end_gauge:.2f}", "correct")
    phone.reload()
    expect(step(phone, "head_loss_m")).to_have_attribute("data-verdict", "correct")
    assert phone.locator(".practice-task").first.text_content() == drawn

    folder = tmp_path / "курс"
    assigning.assign([Student("Першенко Тарас")], ["pipe-survey"], "7", folder, "uk")
    phone.get_by_text("Усі задачі").click()
    phone.get_by_text("Маю індивідуальне завдання").click()
    photo = {"name": "<b>.xlsx", "mimeType": "image/jpeg", "buffer": b"\xff\xd8\xff"}
    phone.locator("#own-sheet").set_input_files(photo)
    expect(phone.locator("details .solver-status")).to_contain_text("<b>.xlsx: ")
    phone.locator("#own-sheet").set_input_files(next(folder.rglob("*Першенко*.xlsx")))
    expect(phone.locator("a[href$=siphon]")).to_contain_text("немає у вашому завданні")
    phone.locator("a[href$=pipe-survey]").click()
    loss = manifest.read(folder).students[0].solution("pipe-survey").results["head_loss_m"]
    enter(phone, "head_loss_m", f"{loss:.2f}", "correct")


def test_a_student_finds_their_class_their_place_and_the_reasons(phone, site):
    phone.goto(f"{site}practice.html")
    phone.get_by_label("Ваш варіант").select_option("7")
    phone.get_by_role("link", name="Заняття 4").click()
    status = step(phone, "status")
    status.locator("select").select_option("doubtful")
    status.get_by_text("Чому?").click()
    expect(status.locator(".practice-help")).to_contain_text("19,87")
    # The doubt arises after two results, so it is one answer of three. No line counts as shown.
    expect(phone.locator(".practice-score strong").last).to_have_text("33,3 зі 100")

    field = phone.locator("#answer-head_scale")
    field.evaluate("(field) => field.parentNode.parentNode.scrollIntoView()")
    phone.wait_for_function("history.state?.id === 'answer-head_scale-label'")
    phone.reload()
    expect(field).to_be_in_viewport()
    phone.get_by_text("Наступна задача").click()
    expect(phone.locator("h1")).to_be_in_viewport()
    phone.go_back()
    expect(phone.locator("#answer-efficiency_pct")).to_be_attached()
    expect(phone.get_by_text("Наступна задача")).to_be_in_viewport()

    phone.goto(f"{site}practice.html?problem=siphon")
    phone.get_by_text("Теорія і приклад").click()
    expect(phone.locator("#fig-siphon")).to_be_in_viewport()


@first_visit
def test_a_checker_only_edition_stops_at_the_formula(phone, site):
    def as_checker(route):
        page = route.fetch().text()
        assert '"solutions": true' in page
        body = page.replace('"solutions": true', '"solutions": false')
        route.fulfill(body=body, content_type="text/html")

    phone.route("**/practice.html*", as_checker)
    phone.goto(f"{site}{SURVEY}&case=variant-1")
    resistance = step(phone, "resistance_s2_m5")
    resistance.get_by_text("Показати формулу").click()
    expect(resistance.locator(".practice-help math").first).to_be_visible()
    expect(resistance.locator("> button")).to_be_hidden()
    assert not re.search(
        "Повний розв’язок|із книги|Показати (роз|від)", phone.locator("main").inner_text()
    )


def test_answers_kept_by_problem_go_to_their_variant(phone, site):
    stored = {"pipe-survey": {"case": "variant-1"}, "pipe-survey:answers": {"head_loss_m": "10,06"}}
    store(phone, site, stored)
    phone.goto(f"{site}{SURVEY}&case=variant-2")
    expect(phone.locator("#answer-head_loss_m")).to_have_value("")
    phone.goto(f"{site}{SURVEY}&case=variant-1")
    expect(phone.locator("#answer-head_loss_m")).to_have_value("10,06")


def test_axe_finds_nothing_serious_in_either_theme(phone, site, axe):
    phone.goto(f"{site}{SURVEY}&case=variant-1")
    enter(phone, "head_loss_m", "10,06", "correct")
    enter(phone, "resistance_s2_m5", "0,003326", "wrong")
    enter(phone, "specific_resistance_s2_m6", "0,000003326", "carried")
    step(phone, "velocity_m_s").get_by_text("Показати формулу").click()
    phone.locator("details").evaluate_all("(boxes) => boxes.forEach((box) => (box.open = true))")
    phone.locator(".solver-solution math").first.wait_for()
    for view in ("task", "list"):
        for theme in ("light", "dark"):
            phone.emulate_media(color_scheme=theme)
            assert axe(phone) == [], (view, theme)
        if view == "task":
            phone.get_by_text("Усі задачі").click()


@pytest.mark.parametrize("query", ["problem=<img src=x>", "problem=siphon&case=../../<img src=x>"])
def test_a_strange_address_leads_to_a_choice(phone, site, query):
    phone.goto(f"{site}practice.html?{query}")
    expect(phone.get_by_label("Ваш варіант")).to_have_value("")
    assert phone.locator("img").count() == 0


def test_the_list_marks_again_what_has_changed_since_its_score(phone, site):
    # As an earlier version of the book left it, under other rules.
    work = {"answers": {"head_loss_m": "10,06"}, "helped": {}, "score": 99}
    store(phone, site, {"variant": {"number": "1"}, "pipe-survey:work:variant-1": work})
    phone.goto(f"{site}practice.html")
    link = phone.locator("a[href$=pipe-survey]")
    score = check("pipe-survey", work["answers"], variant=1).score
    expect(link.locator("[data-score]")).to_have_attribute("data-score", f"{score:g}")
    link.click()
    # The student leaves before the answer is marked.
    phone.locator("#answer-head_loss_m").evaluate(
        "(field) => { field.value = '1'; field.dispatchEvent(new Event('input')); history.back() }"
    )
    expect(link.locator("[data-score]")).to_have_attribute("data-score", "0")


def test_by_touch_none_needs_no_letters_and_a_double_tap_acts_once(browser, site):
    with browser.new_context(viewport=PHONE, has_touch=True) as context:
        context.set_default_timeout(PATIENCE_MS)
        page, saved = context.new_page(), []
        page.on("download", lambda download: saved.append(download))
        page.goto(f"{site}{SURVEY}&case=variant-1")
        loss = step(page, "head_loss_m")
        loss.get_by_text("Вписати «немає»").tap()
        expect(loss.locator("input")).to_have_value("немає")
        expect(loss).to_have_attribute("data-verdict", "wrong")
        expect(loss.get_by_text("Вписати «немає»")).to_be_hidden()

        loss.get_by_text("Показати формулу").tap()
        loss.get_by_text("Показати розрахунок").dispatch_event("click", {"detail": 2})
        page.get_by_text("Звіт у форматі Word").tap()
        with page.expect_download():
            page.locator("details:has([name=student]) button").evaluate(
                "(button) => { button.click(); button.click() }"
            )
        enter(page, "head_loss_m", "10,06", "correct")  # Python answers in the order of asking.
        assert len(saved) == 1
        assert "підглянуто" not in page.locator(".practice-score").text_content()
