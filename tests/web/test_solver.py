import json

import docx
import pytest
from playwright.sync_api import expect

from tests.built import SITE
from tests.sampling import sample
from tests.web.actions import fits
from tests.web.conftest import first_visit
from vodocalc import check, solve
from vodocalc.browser.practice import forms
from vodocalc.solving import registry

SURVEY = "chapters/uk/pipe-survey.html"
SHOW_ANOTHER_FORM = """async (place, [problem, script]) => {
  place.dataset.problem = problem;
  await (await import(script)).start("uk");
}"""
# The bar is counted as the button is pressed: a moment later Python may have loaded.
PRESS_AND_COUNT_BARS = """(button) => {
  const solver = button.closest(".solver");
  button.click();
  return solver.querySelectorAll("progress").length;
}"""


@pytest.fixture
def site(site_without_mathjax):
    return site_without_mathjax


def results(solver):
    solver.locator(".solver-solution math").first.wait_for()
    return json.loads(solver.locator(".solver-solution").get_attribute("data-results"))


def press(solver, action):
    solver.locator(f".solver-{action} > button").click()


def open_all(page):
    page.locator(".solver-box, .solver details").evaluate_all(
        "(boxes) => boxes.forEach((box) => (box.open = true))"
    )


@first_visit
def test_a_variant_equals_the_command_in_its_chapter_and_needs_no_python(
    phone, site, cli, requested
):
    # The next test solves every problem's form. The sewerage chapter alone has two calculators.
    problems = registry.in_course_order()
    for problem in sample(problems, 3, "calculators", lambda each: each.name == "siphon"):
        phone.goto(f"{site}chapters/uk/{problem.chapter}.html")
        solver = phone.locator(f"[data-problem={problem.name}]")
        phone.locator(".solver-box", has=solver).locator("> summary").click()
        solver.locator("[name=case]").select_option("variant-7")
        assert solver.locator(".solver-solution math").count() == 0
        press(solver, "solve")
        expected = json.loads(cli("solve", problem.name, "--variant", 7, "--format", "json")[1])
        assert results(solver) == expected["results"], problem.name
        expect(solver.locator("canvas[width]")).to_have_count(len(expected["charts"]))
        assert fits(phone), problem.name
    assert not any("pyodide" in address for address in requested)


def test_own_data_equal_the_command_in_every_problem(phone, site, cli):
    # One page takes each form in turn, as opening a chapter costs more than solving.
    phone.goto(site + SURVEY)
    solver = phone.locator("[data-problem]")
    phone.locator(".solver-box > summary").click()
    solver.locator("[name=case]").wait_for()
    for problem in registry.in_course_order():
        solver.evaluate(SHOW_ANOTHER_FORM, [problem.name, f"{site}solver/reading/main.js"])
        solver.locator("[name=case]").select_option("variant-7")
        if problem is registry.in_course_order()[0]:  # A solution on show gives way to the next.
            press(solver, "solve")
            results(solver)
        inputs = forms.form(problem, None, "uk")["inputs"]
        name = next(item["name"] for item in reversed(inputs) if item["main"])
        value = solve(problem.name, variant=7).inputs[name] * 0.99
        typed = f"{value:.10g}".replace(".", ",")
        solver.locator(f".solver-solve [name={name}]").fill(typed)
        phone.keyboard.press("Enter")
        words = ("solve", problem.name, "--variant", 7, "--format", "json")
        expected = json.loads(cli(*words, "--set", f"{name}={typed}")[1])
        assert results(solver) == {
            name: pytest.approx(value, rel=1e-9) if isinstance(value, float) else value
            for name, value in expected["results"].items()
        }, problem.name
        expect(solver.locator("canvas[width]")).to_have_count(len(expected["charts"]))
        assert fits(phone), problem.name


def test_checking_and_the_report(phone, site, tmp_path):
    phone.goto(f"{site}{SURVEY}?problem=pipe-survey&case=variant-1")
    solver = phone.locator(".solver")
    results(solver)
    open_all(phone)
    answers = {
        "head_loss_m": "10,06",
        "resistance_s2_m5": "0,003326",
        "specific_resistance_s2_m6": "0,000003326",
    }
    for name, answer in answers.items():
        solver.locator(f".solver-check [name={name}]").fill(answer)
    press(solver, "check")
    marks = check("pipe-survey", answers, variant=1)
    expect(solver.locator(".solver-marks")).to_contain_text(
        f"{marks.score:g} зі 100".replace(".", ",")
    )
    for mark in marks.answers[1:3]:
        expect(solver.locator(".solver-marks")).to_contain_text(mark.hint.render("uk"))

    assert solver.locator("[name=student]").count() == 0
    with phone.expect_download() as download:
        press(solver, "report")
    download.value.save_as(tmp_path / "report.docx")
    report = docx.Document(tmp_path / "report.docx")
    assert {"Водопостачання та водовідведення в розрахунках", "Варіант 1"} <= {
        each.text for each in report.paragraphs
    }
    assert len(report.inline_shapes) == 1
    assert "oMath" in report.element.xml
    phone.reload()
    expect(solver.locator(".solver-check [name=head_loss_m]")).to_have_value("10,06")


def test_the_address_stays_text_and_errors_stand_beside_their_fields(phone, site):
    markup = "<img src=x onerror=alert(1)>"
    phone.goto(f"{site}{SURVEY}?problem=pipe-survey&diameter_mm=0,25&length_m={markup}")
    expect(phone.locator("#pipe-survey-diameter_mm-error")).to_contain_text("введіть 250")
    expect(phone.locator("#pipe-survey-length_m-error")).to_contain_text(markup)
    assert phone.locator(".solver img").count() == 0
    phone.locator("#pipe-survey-flow_l_s").fill("48,5")
    assert "flow_l_s=48%2C5" in phone.evaluate("location.search")
    phone.goto(site + SURVEY)
    expect(phone.locator("#pipe-survey-flow_l_s")).to_have_value("48,5")


@first_visit
def test_a_failed_download_can_be_retried(phone, site):
    # As in a browser with no shared workers, whose requests Playwright could not fail.
    phone.add_init_script("delete window.SharedWorker")
    phone.context.route("**/pyodide.asm.wasm", lambda route: route.abort(), times=1)
    phone.goto(
        f"{site}chapters/uk/sewerage.html?problem=sewer-loop&lines=2&length_m=100&flow_factor=1,3"
    )
    solver = phone.locator("[data-problem=sewer-loop]")
    assert solver.get_by_text("Спробувати ще раз").evaluate(PRESS_AND_COUNT_BARS) == 1
    assert results(solver)["loop_length_m"] == pytest.approx(73.5, abs=0.05)


def test_axe_finds_nothing_serious_in_either_theme(phone, typeset_site, axe):
    phone.goto(f"{typeset_site}chapters/uk/pump-test.html?problem=pump-test&case=variant-2")
    results(phone.locator(".solver"))
    open_all(phone)
    for theme in ("light", "dark"):
        phone.emulate_media(color_scheme=theme)
        phone.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        assert axe(phone, ".solver", ".offline", ".cell_output") == [], theme


def test_corrected_data_of_a_sound_variant_are_its_printed_data(phone, site):
    phone.goto(f"{site}{SURVEY}?problem=pipe-survey&case=variant-1-corrected")
    assert results(phone.locator(".solver"))["head_loss_m"] == pytest.approx(10.06)


@first_visit
def test_from_disk_the_book_reads_and_says_why_the_solver_does_not_run(phone, site):
    phone.goto((SITE / "index.html").as_uri())
    phone.wait_for_url("**/intro.html")
    phone.goto((SITE / SURVEY).as_uri())
    phone.locator("mjx-container").first.wait_for()
    expect(phone.locator(".solver")).to_contain_text("manage.py serve")
