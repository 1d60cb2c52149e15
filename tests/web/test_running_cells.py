"""A reader edits a worked example and runs it in its page."""

import json
import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

import vodocalc
from tests.built import SITE
from tests.web import actions
from tests.web.conftest import first_visit
from vodocalc.browser.cells import WORDS
from vodocalc.solving import registry

SAID = {key: text.render("uk") for key, text in WORDS.items()}
_ABOUT = re.compile(r'id="runnable-examples">(.*?)</script>')
pytestmark = first_visit


@pytest.fixture
def site(site_without_mathjax):
    return site_without_mathjax


def press(place, word):
    actions.press(place, SAID[word])


def test_every_example_of_both_editions_has_its_places_in_its_page(site):
    for folder in (SITE / "chapters/uk", SITE / "en/chapters/en"):
        found = 0
        for page in folder.glob("*.html"):
            html = page.read_text(encoding="utf-8")
            classes = " ".join(re.findall(r'class="(.*?)"', html)).split()
            for about in _ABOUT.findall(html):
                for example in json.loads(about)["examples"]:
                    found += 1
                    assert all(classes.count(part["place"]) == 1 for part in example["parts"])
        assert found == len(registry.names())


def test_a_reader_edits_runs_stops_and_restores_an_example(phone, site, axe):
    def run(code, said="done"):
        field.fill(code)
        field.press("Control+Enter")
        expect(status).to_contain_text(SAID.get(said, said))

    fetched = []
    phone.on("request", lambda request: fetched.append(request.url))
    planted = quote("print('з адреси')")
    phone.goto(f"{site}chapters/uk/pump-test.html?code={planted}&cell={planted}#code={planted}")
    cell, quoted = phone.locator(".tag_example-data"), phone.locator("span[class^=quote-]")
    field, status = cell.locator("textarea"), cell.locator(".run-controls:visible [role=status]")
    expect(cell.get_by_role("button", name=SAID["edit"])).to_be_visible()
    assert not phone.workers
    assert not [url for url in fetched if re.search("pyodide|cells/editor|worker", url)]
    in_book = quoted.all_text_contents()

    phone.evaluate("document.querySelectorAll('details.aside').forEach((box) => (box.open = true))")
    press(phone, "edit")
    expect(field).to_be_focused()
    original = field.input_value()
    assert "з адреси" not in phone.evaluate(
        "[...document.querySelectorAll('textarea')].map((each) => each.value).join()"
    )
    field.press("Tab")
    expect(cell.get_by_role("button", name=SAID["run"], exact=True)).to_be_focused()
    phone.keyboard.press("Enter")
    expect(status).to_have_text(SAID["done"])
    expect(quoted).to_have_text([text.replace("\N{WORD JOINER}", "") for text in in_book])

    # Other data: the steps, the prose, the plots and the engineer's check all follow.
    edited = original.replace('"N", 34,', '"N", 41,')
    run(edited)
    efficiency = vodocalc.solve("pump-test", example=True, power_kw=41).results["efficiency_pct"]
    outputs = phone.locator(".run-output")
    expect(outputs.filter(has_text=f"{efficiency:.2f}".replace(".", ",")).first).to_be_visible()
    expect(phone.locator(".run-fresh").first).to_be_visible()
    expect(outputs.last.locator("table").first).to_be_visible()
    expect(outputs.locator("canvas[width]")).to_have_count(2)
    expect(phone.locator(".run-editing .cell_output:not(.run-output):visible")).to_have_count(0)
    assert actions.fits(phone)

    run(f"{edited}\nprint('<img src=x><b>текст</b>')\nhelp(step)\nQ / 0", "ділення на нуль")
    expect(cell.locator(".run-output")).to_contain_text("<img src=x><b>текст</b>")
    expect(cell.locator(".run-output")).to_contain_text("Help on function")
    expect(cell.locator("img, b")).to_have_count(0)
    expect(outputs.last).to_have_text(SAID["skipped"])
    expect(quoted.first).to_contain_text(SAID["original"])

    run(edited.replace("steel-used", "wood"), SAID["toError"])
    press(phone, "toError")
    expect(phone.locator("textarea[aria-invalid=true]")).to_be_focused()
    for theme in ("light", "dark"):
        phone.evaluate(f"document.documentElement.dataset.theme = '{theme}'")
        parts = (".run-controls", ".run-note", ".run-editing", "mark")
        assert axe(phone, *parts, only_serious=False) == []

    run("while True:\n    pass", "running")
    press(cell, "stop")
    expect(status).to_have_text(SAID["stopped"])
    field.fill(edited)

    # The changes outlast a reload, but run only when the reader says so.
    phone.reload()
    press(phone, "edit")
    expect(field).to_have_value(edited)
    expect(status).to_have_text(SAID["kept"])
    expect(outputs).to_have_count(0)
    press(cell, "run")
    press(cell, "stop")
    press(cell, "run")
    expect(status).to_have_text(SAID["done"])

    press(phone, "restore")
    expect(phone.locator("textarea.run-code, .run-output, .run-note, mark")).to_have_count(0)
    assert quoted.all_text_contents() == in_book
    expect(cell.locator("pre")).to_be_visible()
    expect(status).to_have_text(SAID["waiting"])
    phone.keyboard.press("Enter")
    expect(field).to_have_value(edited)


def opened(page, site):
    """The fields of an example that is being edited."""
    page.goto(f"{site}chapters/uk/pump-test.html")
    press(page, "edit")
    return page.locator("textarea.run-code")


def test_typed_code_is_lost_only_when_the_reader_agrees(phone, site):
    older, newer = opened(phone, site), opened(phone.context.new_page(), site)
    original = older.first.input_value()
    newer.first.fill("first = 1")
    older.nth(1).fill("second = 2")
    expect(older.first).to_have_value("first = 1")
    expect(newer.nth(1)).to_have_value("second = 2")

    # A draft of a cell that the book has since rewritten.
    phone.evaluate(
        """() => {
            const key = Object.keys(localStorage).find((each) => each.includes(":cells:"));
            const drafts = JSON.parse(localStorage[key]);
            localStorage[key] = JSON.stringify({ ...drafts, "0:x": "x = 3" });
        }"""
    )
    older = opened(phone, site)
    expect(phone.locator(".run-note pre")).to_have_text("x = 3")
    phone.once("dialog", lambda dialog: dialog.dismiss())
    press(phone, "erase")
    expect(older.first).to_have_value("first = 1")
    expect(older.nth(1)).to_have_value("second = 2")

    phone.once("dialog", lambda dialog: dialog.accept())
    press(phone, "erase")
    press(phone, "edit")
    expect(older.first).to_have_value(original)
    expect(phone.locator(".run-note pre")).to_have_count(0)


def test_a_browser_that_stores_nothing_says_so_and_restore_still_keeps_the_code(phone, site):
    field = opened(phone, site).first
    phone.evaluate(
        """() => {
            Storage.prototype.setItem = (key) => {
                if (key.startsWith("vodocalc:")) throw new Error("full");
            };
        }"""
    )
    field.fill("first = 1")
    expect(phone.get_by_text(SAID["unsaved"])).to_be_visible()
    press(phone, "restore")
    press(phone, "edit")
    expect(field).to_have_value("first = 1")
    with phone.expect_event("dialog") as asked:
        phone.evaluate("setTimeout(() => location.reload())")
    asked.value.dismiss()
    expect(field).to_have_value("first = 1")
