"""Nothing that a student typed is lost, and the address holds what the calculator shows."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.web.actions import store
from tests.web.conftest import first_visit

SURVEY = "practice.html?problem=pipe-survey&case=variant-1"
CHAPTER = "chapters/uk/pipe-survey.html"
SEWERAGE = "chapters/uk/sewerage.html"
# A headless browser keeps every tab in front, so it never says that one was returned to.
RETURN = "dispatchEvent(new Event('focus'))"
pytestmark = first_visit


@pytest.fixture
def page(phone):
    """With no Python: what is typed must be kept whether or not it has been marked."""
    idle = (
        "window.SharedWorker = class { port = new MessageChannel().port1; addEventListener() {} }"
    )
    phone.context.add_init_script(idle)
    return phone


def tab(page, address):
    other = page.context.new_page()
    other.goto(address)
    return other


def row(page, problem):
    return page.locator(f"a[href$={problem}] small")


def query(page):
    return {
        key: values[0]
        for key, values in parse_qs(urlsplit(page.evaluate("location.href")).query).items()
    }


def calculator(page, problem):
    solver = page.locator(f"[data-problem={problem}]")
    solver.locator("[name=case]").wait_for(state="attached")
    page.locator(".solver-box", has=solver).locator("> summary").click()
    return solver


def test_an_older_tab_keeps_and_shows_what_a_newer_one_typed(page, site):
    page.goto(site + SURVEY)
    page.get_by_text("Звіт у форматі Word").click()
    newer = tab(page, site + SURVEY)
    newer.locator("#answer-head_loss_m").fill("10,06")
    newer.get_by_text("Звіт у форматі Word").click()
    newer.locator("[name=student]").fill("Ївга")
    page.locator("#answer-resistance_s2_m5").fill("3326")
    page.locator("[name=group]").fill("ВВ-51")
    newer.evaluate(RETURN)
    page.reload()
    for each in (newer, page):
        expect(each.locator("#answer-head_loss_m")).to_have_value("10,06")
        expect(each.locator("#answer-resistance_s2_m5")).to_have_value("3326")
        expect(each.locator("[name=student]")).to_have_value("Ївга")
        expect(each.locator("[name=group]")).to_have_value("ВВ-51")


def test_the_calculator_changes_only_the_answer_that_is_typed(page, site_without_mathjax):
    site = site_without_mathjax
    store(page, site, {"pipe-survey:work:variant-1": {"answers": {"not_in_this_form": "7"}}})
    page.goto(f"{site}{CHAPTER}?problem=pipe-survey&case=variant-1")
    page.get_by_text("Перевірити мої відповіді").click()
    tab(page, site + SURVEY).locator("#answer-head_loss_m").fill("10,06")
    page.locator("#pipe-survey-answer-resistance_s2_m5").fill("3326")
    work = page.evaluate("JSON.parse(localStorage['vodocalc:pipe-survey:work:variant-1'])")
    assert work["answers"] == {
        "not_in_this_form": "7",
        "head_loss_m": "10,06",
        "resistance_s2_m5": "3326",
    }
    page.evaluate(RETURN)
    expect(page.locator("#pipe-survey-answer-head_loss_m")).to_have_value("10,06")


def test_corrected_data_are_chosen_for_one_problem(page, site):
    page.goto(f"{site}practice.html?problem=pump-test")
    page.get_by_label("Ваш варіант").select_option("7")
    page.locator("#answer-static_head_m").fill("20")
    page.get_by_label("Виправлені дані").check()
    expect(page.locator("#answer-static_head_m")).to_have_value("")
    page.reload()
    expect(page.get_by_label("Виправлені дані")).to_be_checked()
    page.get_by_text("Усі задачі").click()
    expect(row(page, "pump-test").locator("span")).to_have_text(
        ["Надруковані дані: розпочато", "Виправлені дані: не розпочато"]
    )
    page.goto(f"{site}practice.html?problem=leak-location")
    expect(page.get_by_label("Виправлені дані")).not_to_be_checked()


@pytest.mark.parametrize("switch", ["yes", ""])
def test_work_kept_under_one_switch_for_all_problems_opens_whole(page, site, switch):
    work = {"answers": {"static_head_m": "20"}, "helped": {}, "inputs": {}, "score": 0}
    stored = {
        "variant": {"number": "7", "corrected": switch},
        "pump-test:work:variant-7": work,
        "leak-location:work:variant-7-corrected": work,
    }
    store(page, site, stored)
    for problem, is_corrected in {"pump-test": False, "leak-location": True}.items():
        page.goto(f"{site}practice.html?problem={problem}")
        expect(page.locator("#answer-static_head_m")).to_have_value("20")
        expect(page.get_by_label("Виправлені дані")).to_be_checked(checked=is_corrected)
    store(page, site, {"pump-test:work:variant-7": {}})
    page.goto(f"{site}practice.html?problem=pump-test")
    expect(page.get_by_label("Виправлені дані")).to_be_checked(checked=bool(switch))


def test_answers_kept_by_problem_join_those_kept_by_case(page, site):
    stored = {
        "pipe-survey": {"case": "variant-1"},
        "pipe-survey:answers": {"head_loss_m": "10,06", "resistance_s2_m5": "1"},
        "pipe-survey:work:variant-1": {"answers": {"resistance_s2_m5": "3326"}},
    }
    store(page, site, stored)
    page.goto(site + SURVEY)
    expect(page.locator("#answer-head_loss_m")).to_have_value("10,06")
    expect(page.locator("#answer-resistance_s2_m5")).to_have_value("3326")


def test_answers_last_through_the_visit_where_storage_is_refused(page, site):
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('refused'); }")
    page.goto(f"{site}practice.html?problem=pipe-survey")
    page.get_by_label("Ваш варіант").select_option("1")
    page.locator("#answer-head_loss_m").fill("10,06")
    page.get_by_text("Усі задачі").click()
    page.locator("a[href$=pipe-survey]").click()
    expect(page.locator("#answer-head_loss_m")).to_have_value("10,06")


def test_lasting_storage_is_asked_for_once_and_only_safari_is_warned(page, site):
    page.add_init_script("window.asked = 0; navigator.storage.persist = async () => ++asked")
    page.goto(site + SURVEY)
    field = page.locator("#answer-head_loss_m")
    field.wait_for()
    assert page.evaluate("asked") == page.get_by_text("Safari").count() == 0
    field.press_sequentially("10")
    assert page.evaluate("asked") == 1
    page.add_init_script(
        "Object.defineProperty(navigator, 'vendor', { value: 'Apple Computer, Inc.' })"
    )
    page.reload()
    page.locator("summary", has_text="Safari").click()
    expect(page.get_by_text("на початковий екран")).to_be_visible()


def test_the_open_data_never_cover_the_field_in_use(page, site):
    is_clear = """() => document.getElementById(inUse).getBoundingClientRect().bottom
      < document.querySelector(".practice-score").getBoundingClientRect().top"""
    page.goto(f"{site}practice.html?problem=pump-test&case=variant-1")
    fields = page.locator(".practice-entry > :first-child")
    fields.nth(4).evaluate(
        "(field) => { field.focus(); field.scrollIntoView(false); inUse = field.id }"
    )
    page.locator(".practice-score summary").click()
    page.wait_for_function(is_clear)
    for field in fields.all():
        field.evaluate("(field) => { field.focus(); inUse = field.id }")
        assert page.evaluate(is_clear), field


def test_own_data_outlast_a_look_at_a_variant(page, site_without_mathjax):
    site = site_without_mathjax
    store(page, site, {"pipe-survey": {"flow_l_s": "48,5"}})
    page.goto(site + CHAPTER)
    solver = calculator(page, "pipe-survey")
    for typed in ("48,5", "50"):
        solver.locator("[name=case]").select_option("variant-2")
        page.reload()
        solver.locator("[name=case]").select_option("")
        assert query(page) == {"problem": "pipe-survey", "flow_l_s": typed}
        solver.locator("[name=flow_l_s]").fill("50")


def test_the_address_follows_the_calculator_in_sight(page, site):
    store(page, site, {"sewer-loop": {"lines": "2"}, "siphon": {"case": "variant-3"}})
    page.goto(site + SEWERAGE)
    loop = calculator(page, "sewer-loop")
    page.wait_for_url("**?problem=sewer-loop&lines=2")
    calculator(page, "siphon")
    page.wait_for_url("**?problem=siphon&case=variant-3")
    loop.evaluate("(place) => place.scrollIntoView({ behavior: 'instant' })")
    page.wait_for_url("**?problem=sewer-loop&lines=2")
    page.locator(".solver-box", has=loop).locator("> summary").click()
    page.wait_for_url(site + SEWERAGE)


def test_the_language_switch_carries_the_data(page, site):
    page.goto(f"{site}{CHAPTER}?problem=pipe-survey&flow_l_s=48,5")
    expect(page.locator("#pipe-survey-case")).to_be_in_viewport()
    page.locator(".btn-language-switch").click()
    page.wait_for_url(f"{site}en/**")
    expect(page.locator("#pipe-survey-flow_l_s")).to_have_value("48,5")
    expect(page.locator("#pipe-survey-case")).to_be_in_viewport()
    page.keyboard.press("Shift")
    page.locator("article h3").first.evaluate(
        "(node) => node.scrollIntoView({ behavior: 'instant' })"
    )
    page.locator(".btn-language-switch").click()
    page.wait_for_url(f"{site}{CHAPTER}?*")
    expect(page.locator("#pipe-survey-flow_l_s")).to_have_value("48,5")
    expect(page.locator("article h3").first).to_be_in_viewport()
