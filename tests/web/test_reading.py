"""The reading pages on a phone: the ways in, the switch for the code, folds, search, navigation."""

import html
import json
import re

import pytest
from playwright.sync_api import expect
from vodocalc_pages.composing import compose
from vodocalc_pages.contents import Contents

from tests.built import SITE
from tests.web.actions import settle
from tests.web.conftest import first_visit
from tools.snapshots import CHAPTERS
from vodocalc.course import edition
from vodocalc.course.notebooks import prose
from vodocalc.solving import registry

FOLDERS = {"uk": "chapters/uk/", "en": "en/chapters/en/"}
BY_CHAPTER = {
    problem.chapter: [
        each.name for each in registry.in_course_order() if each.chapter == problem.chapter
    ]
    for problem in registry.in_course_order()
}
both_editions = pytest.mark.parametrize("lang", FOLDERS)


def built(name):
    return (SITE / name).read_text(encoding="utf-8")


@both_editions
def test_the_front_page_leads_with_the_ways_in_and_the_classes(phone, site, axe, lang):
    front = f"{site}{FOLDERS[lang]}intro.html"
    phone.goto(front)
    ways = phone.locator(".ways-in a")
    classes = phone.locator(".ways-in ~ section").first.locator("li a")
    assert ways.count() == 3
    for link in (*ways.all(), phone.locator("article a[href$='desk.html']").first, classes.first):
        expect(link).to_be_in_viewport(ratio=1)
    assert [link.get_attribute("href") for link in classes.all()] == [
        f"{chapter}.html" for chapter in BY_CHAPTER
    ]
    for theme in ("light", "dark"):
        phone.evaluate("(theme) => (document.documentElement.dataset.theme = theme)", theme)
        assert axe(phone, ".ways-in", ".btn-code-switch") == []
    ways.nth(2).click()
    expect(classes.nth(5)).to_be_in_viewport()
    ways.first.click()
    expect(phone.locator("pre", has_text="manage.py lab")).to_be_in_viewport()
    assert ways.nth(1).evaluate("(a) => a.href") == f"{site}{'en/' * (lang == 'en')}practice.html"


@both_editions
@pytest.mark.parametrize("kept", [list(BY_CHAPTER), ["pipe-survey", "sewerage"]], ids=len)
def test_the_front_page_lists_the_chapters_of_the_course_by_their_titles(lang, kept, tmp_path):
    (tmp_path / "course.toml").write_text(f"chapters = {json.dumps(kept)}", encoding="utf-8")
    folder = CHAPTERS / lang
    page = compose(Contents(edition.load(tmp_path), lang, CHAPTERS.parent), "intro")
    # As the PDF and a notebook get it.
    text = prose.plain_cells(page.notebook, folder)[0].source
    titles = [
        re.search("(?m)^# (.*)", (folder / f"{name}.md").read_text(encoding="utf-8"))[1]
        for name in kept
    ]
    assert re.findall("(?m)^- (.*)", text.split("\n## ")[1]) == titles
    assert "](" not in text


@both_editions
@pytest.mark.parametrize("chapter", BY_CHAPTER)
def test_a_chapter_opens_with_practice_and_leaves_the_rest_to_its_notebook(site, lang, chapter):
    page = built(f"{FOLDERS[lang]}{chapter}.html")
    top = re.search(r'</h1>\s*<p class="to-practice">(.*?)</p>', page)[1]
    assert re.findall(r'"\.\./\.\./practice\.html\?problem=([\w-]+)"', top) == BY_CHAPTER[chapter]
    folds = re.findall(r'(?s)<details class="notebook-only">.*?</details>', page)
    words = html.unescape(re.sub("<.*?>", "", "".join(folds)))
    cells = json.loads(built(f"{FOLDERS[lang]}{chapter}.ipynb"))["cells"]
    menu = re.findall(r'<a href="[^"]*?([\w-]+)\.ipynb"[^>]*btn-download', page)
    assert menu == [*(f"{name}-workbook" for name in BY_CHAPTER[chapter]), chapter]
    assert "-workbook.ipynb" not in json.dumps(cells)
    for name in BY_CHAPTER[chapter]:
        assert f'class="workbook-link" href="{name}-workbook.ipynb"' in page
        assert f"vodocalc solve {name} --variant 1" in words
        assert f'check("{name}"' in re.sub(r"\s", "", words)
        call = rf'solve\(\s*"{name}",\s*variant=VARIANT'
        (solving,) = (cell for cell in cells if re.search(call, "".join(cell["source"])))
        assert solving["outputs"]
    assert words.count("own = ") == len(BY_CHAPTER[chapter])
    conclusion = {"uk": "Висновок", "en": "Conclusion"}[lang]
    assert f"**{conclusion}**" in json.dumps(solving["outputs"], ensure_ascii=False)
    assert f"<strong>{conclusion}</strong>" not in page


@pytest.mark.parametrize("from_disk", [False, True])
@first_visit
def test_one_switch_hides_the_code_on_every_page(phone, site, from_disk):
    root = f"{SITE.as_uri()}/" if from_disk else site
    switch, code = phone.locator(".btn-code-switch"), phone.locator(".cell_input:visible")
    phone.goto(f"{root}chapters/uk/pipe-survey.html#pryklad-krok-za-krokom")
    settle(phone)
    outputs, heading = (
        phone.locator(".cell_output:visible").count(),
        phone.locator("#pryklad-krok-za-krokom > h2"),
    )
    assert code.count() > 5
    expect(switch).to_have_attribute("aria-pressed", "true")
    before = heading.bounding_box()["y"]
    switch.press("Space")
    expect(switch).to_have_attribute("aria-pressed", "false")
    assert code.count() == phone.locator(".run-controls:visible").count() == 0
    assert phone.locator(".cell_output:visible").count() == outputs
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=30)

    phone.add_init_script(
        """new MutationObserver(() => {
          if (document.body) window.atFirst ??= document.documentElement.className;
        }).observe(document, { childList: true, subtree: true })"""
    )
    # From here on nothing depends on the height of a formula.
    phone.route("**/mathjax/**", lambda route: route.fulfill(content_type="text/javascript"))
    phone.goto(f"{root}en/chapters/en/parallel-main.html")
    assert "code-hidden" in phone.evaluate("atFirst")
    assert code.count() == 0
    switch.press("Enter")
    phone.goto(f"{root}chapters/uk/functions.html")
    assert code.count() > 0


def test_an_anchor_inside_a_fold_opens_it(phone, site, axe):
    phone.goto(f"{site}chapters/uk/leak-location.html#vlasni-dani-notebook")
    settle(phone)
    expect(phone.locator("#vlasni-dani-notebook")).to_be_in_viewport()
    assert phone.locator(".notebook-only[open]").count() == 1
    phone.evaluate("location.hash = 'vash-variant-notebook'")
    expect(phone.locator(".notebook-only[open]")).to_have_count(2)
    assert axe(phone, ".notebook-only > summary", ".to-practice") == []


def test_a_drawer_closes_on_a_tap_beside_it_or_on_a_link(phone, site_without_mathjax):
    site = site_without_mathjax
    drawer = phone.locator("dialog[open]")
    phone.goto(f"{site}chapters/uk/pipe-survey.html")
    settle(phone)
    for side, beside in (("primary", 350), ("secondary", 10)):
        for close in ("beside", "link"):
            phone.locator(f".{side}-toggle").click()
            expect(drawer).to_have_count(1)
            if close == "beside":
                phone.mouse.click(beside, 400)
            else:
                drawer.locator("a.current, a[href='#pryklad-krok-za-krokom']").click()
            expect(drawer).to_have_count(0)
            phone.locator(f"#pst-{side}-sidebar a").first.wait_for(state="attached")
    expect(phone.locator("#pryklad-krok-za-krokom > h2")).to_be_in_viewport()


def test_the_language_switch_keeps_the_section(phone, site):
    switch = phone.locator(".btn-language-switch")
    phone.goto(f"{site}chapters/uk/leak-location.html#iaki-dani-mozhlyvi")
    settle(phone)
    switch.press("Enter")
    phone.wait_for_url(f"{site}en/chapters/en/leak-location.html#which-data-are-possible")
    settle(phone)
    expect(phone.locator("#which-data-are-possible > h3")).to_be_in_viewport()
    # The reader has moved on, and the address has not.
    phone.keyboard.press("Shift")
    phone.locator("#questions-and-exercises > details > summary").first.click()
    phone.locator("#questions-and-exercises details").nth(2).evaluate(
        "(node) => node.scrollIntoView({ behavior: 'instant' })"
    )
    switch.click()
    phone.wait_for_url(f"{site}chapters/uk/leak-location.html#zapytannia-i-vpravy")
    settle(phone)
    expect(phone.locator("#zapytannia-i-vpravy > h2")).to_be_in_viewport()


def test_the_editions_have_their_sections_in_the_same_order(site):
    for page in (CHAPTERS / "uk").glob("*.md"):
        ukrainian, english = (
            re.findall(r"(?s)<section [^>]*id=.*?<(h\d)>", built(f"{folder}{page.stem}.html"))
            for folder in FOLDERS.values()
        )
        assert ukrainian == english, page.stem


def search(phone, address):
    """Each result's address and excerpt."""
    phone.goto(address)
    phone.locator("p.search-summary", has_text=re.compile(r"\d")).wait_for()
    results = phone.locator("ul.search > li")
    expect(phone.locator("ul.search p.context")).to_have_count(results.count())
    return results.evaluate_all(
        "(all) => all.map((li) => [li.firstChild.getAttribute('href'), li.lastChild.textContent])"
    )


@pytest.mark.parametrize(
    ("edition", "query", "word"),
    [("", "п'єзометричної", "п’єзометричн"), ("en/", "manual's", "manual")],
)
def test_search_takes_any_apostrophe_and_quotes_prose(phone, site, edition, query, word):
    first, *others = (
        search(phone, f"{site}{edition}search.html?q={query.replace(chr(39), sign)}")
        for sign in "'’ʼ"
    )
    assert len(first) > 1 and others == [first, first]
    for _address, excerpt in first:
        assert word in excerpt.lower()
        assert not re.search(r"\\|\.ipynb|\.pdf|import ", excerpt)
    assert all(word in mark.lower() for mark in phone.locator(".highlighted").all_text_contents())


def test_a_search_result_leads_to_its_passage_even_in_a_fold(phone, site):
    for query, chapter, words in [
        ("end_pressure_m", "leak-location", "ends at a gauge"),
        ("friction_factor", "intake-flushing", "(the same λ)"),
    ]:
        found = search(phone, f"{site}en/search.html?q={query}")
        ((address, excerpt),) = (each for each in found if chapter in each[0])
        assert words in excerpt
        phone.goto(f"{site}en/{address}")
        settle(phone)
        expect(phone.locator(".notebook-only p:target", has_text=query)).to_be_in_viewport()


@pytest.mark.parametrize(
    ("edition", "query", "term"),
    [
        ("", "гідравлічний опір", "гідравлічний опір"),
        ("", "Гідравлічного опору", "гідравлічний опір"),
        ("", "п'єзометричний напір", "п’єзометричний напір"),
        ("en/", "cavitation", "cavitation"),
    ],
)
def test_search_puts_a_term_of_the_glossary_first(phone, site, edition, query, term):
    (address, excerpt), *others = search(phone, f"{site}{edition}search.html?q={query}")
    assert "glossary.html#" in address and excerpt.startswith(term)
    assert all("glossary.html#" in each for each, _excerpt in others if "glossary" in each)
    phone.goto(site + edition + address)
    settle(phone)
    expect(phone.locator("tr:target", has_text=term)).to_be_in_viewport(ratio=1)


def test_every_search_result_lands_on_its_word(phone, site):
    for address, _excerpt in search(phone, f"{site}search.html?q=кавітація"):
        phone.goto(site + address)
        settle(phone)
        word = phone.locator(":target").get_by_text(re.compile("кавітац", re.IGNORECASE))
        expect(word.or_(phone.locator("p:target")).first).to_be_in_viewport()


@both_editions
def test_the_glossary_and_the_download_menu_fit_a_phone(phone, site_without_mathjax, lang):
    site = site_without_mathjax
    phone.goto(f"{site}{FOLDERS[lang]}glossary.html")
    assert phone.locator("article table").evaluate(
        "({ parentNode: box }) => box.scrollWidth <= box.clientWidth"
    )
    phone.goto(f"{site}{FOLDERS[lang]}pipe-survey.html")
    phone.locator(".dropdown-download-buttons > button").click()
    items = phone.locator(".dropdown-download-buttons a")
    expect(items).to_have_text([re.compile(r"[^\s(]{4,} \(\.\w+\)")] * 4)
    for item in items.all():
        expect(item).to_be_in_viewport(ratio=1)
