import re
from urllib.parse import unquote, urljoin, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from vodocalc_site.search import UkrainianSearch

from tests.built import SITE
from tests.sampling import sample
from tests.web.actions import fits
from tools.snapshots import CHAPTERS

PAGES = [
    f"{'en/' * (page.parent.name == 'en')}chapters/{page.parent.name}/{page.stem}.html"
    for page in sorted(CHAPTERS.glob("*/*.md"))
]
# An English page has the layout of its Ukrainian twin.
OPENED = sample(PAGES, 3, "pages", always=lambda name: not name.startswith("en/"))
INTERFACE = """() => {
  const labels = [...document.querySelectorAll("body *:not(article a, svg *)")].flatMap((node) =>
    ["title", "aria-label", "placeholder", "data-tooltip", "data-bs-original-title", "alt"]
      .map((name) => node.getAttribute(name) ?? ""));
  const body = document.body.cloneNode(true);
  const notInterface = "article, script, noscript, style, kbd, ul.search, .offline p";
  body.querySelectorAll(notInterface).forEach((node) => node.remove());
  return [...labels, body.textContent].join(" ");
}"""
# A label in a cell's code may rightly hold LaTeX.
WITHOUT_CODE = """() => {
  const article = document.querySelector("article").cloneNode(true);
  article.querySelectorAll(".cell_input, script, style").forEach((node) => node.remove());
  return article.textContent;
}"""
NONE_CUT_SHORT = """() => [...document.querySelectorAll("article .math")].every((node) => {
  const scrolls = node.tabIndex === 0 && getComputedStyle(node).overflowX === "auto";
  return scrolls === node.scrollWidth - node.clientWidth > 1;
})"""
# Chromium lists the solver's font, unused, if an earlier page has left it in memory.
LOADED = """performance.getEntries()
  .filter((entry) => entry.transferSize || !entry.name.endsWith("solver/math.woff2"))
  .map((entry) => entry.name)"""
NAMES = {
    "pdf",
    "PDF",
    "ipynb",
    "whl",
    "vodocalc",
    "JavaScript",
    "EPANET",
    "Moodle",
    "Word",
    "Python",
    "Jupyter",
    "Colab",
    "solve",
    "check",
    "save",
    "balance",
    "InputError",
    "Quantity",
    "step",
    "pandas",
    "SWMM",
}


def english(text):
    return set(re.findall(r"[A-Za-z]{3,}", text)) - NAMES


def file_at(address, site):
    assert address.startswith(site)
    return SITE / unquote(urlsplit(address.removeprefix(site)).path)


@pytest.mark.parametrize("name", [name for name in PAGES if name not in OPENED])
def test_a_page_that_is_not_opened_is_sound_as_built(site, name):
    page = BeautifulSoup((SITE / name).read_text(encoding="utf-8"), "lxml")
    for link in {urljoin(site + name, a["href"]) for a in page.select("a[href]")}:
        if urlsplit(link).hostname == "127.0.0.1":
            assert file_at(link, site).is_file(), link
    article = page.article.extract()
    assert all(picture.get("alt") for picture in article.find_all("img"))
    for node in article.select(".cell_input, .math, script, style"):
        node.extract()
    assert not re.findall(r"\\[a-z]{3,}|\$|\{eval\}", article.get_text())
    assert not re.findall("[а-я]{3,}", page.body.get_text())


@pytest.mark.parametrize("name", OPENED)
def test_page_reads_on_a_phone(phone, site, name):
    phone.goto(site + name)
    phone.locator(".offline button").wait_for()
    phone.evaluate("window.MathJax?.startup?.promise")
    phone.evaluate("document.querySelectorAll('details').forEach((box) => (box.open = true))")
    assert phone.locator("mjx-merror, mjx-mtext[style*=red]").all_text_contents() == []
    assert phone.locator(".math:not(:has(mjx-container))").count() == 0
    assert not re.findall(r"\\[a-z]{3,}|\$|\{eval\}", phone.evaluate(WITHOUT_CODE))
    assert fits(phone)
    phone.wait_for_function(NONE_CUT_SHORT)
    assert phone.locator("article img:not([alt]), article img[alt='']").count() == 0
    if name.startswith("en/"):
        assert not re.findall("[а-я]{3,}", phone.evaluate(INTERFACE))
    else:
        assert english(phone.evaluate(INTERFACE)) == set()
    loaded = [x for x in phone.evaluate(LOADED) if x.startswith("http")]
    assert 500_000 < sum(file_at(x, site).stat().st_size for x in loaded) < 2_000_000
    for link in set(phone.evaluate("[...document.links].map((a) => a.href.split('#')[0])")):
        if urlsplit(link).hostname == "127.0.0.1":  # Links to further reading are not followed.
            assert file_at(link, site).is_file(), link


def test_only_a_formula_wider_than_its_column_scrolls(phone, site):
    phone.goto(f"{site}chapters/uk/sewerage.html")
    phone.evaluate("document.querySelectorAll('details').forEach((box) => (box.open = true))")
    wide = phone.locator(".step > .math[tabindex]:visible")
    wide.first.press("ArrowRight")
    phone.wait_for_function("document.activeElement.scrollLeft > 0")
    phone.set_viewport_size({"width": 1400, "height": 900})
    expect(wide).to_have_count(0)


@pytest.mark.parametrize(
    ("query", "page"),
    [
        ("водовід", "leak-location"),
        ("водоводами", "parallel-main"),
        ("витоками", "leak-location"),
        ("манометрові", "pipe-survey"),
    ],
)
def test_search_finds_other_forms_of_a_word(phone, site, query, page):
    phone.goto(f"{site}search.html?q={query}")
    phone.locator("p.search-summary", has_text="Знайдено").wait_for()
    assert phone.locator(f"ul.search a[href*='{page}']").count() > 0
    assert english(phone.evaluate(INTERFACE)) == set()


def test_the_browser_stems_words_as_the_index_does(phone, site):
    families = [
        "водовід водоводу водоводів",
        "напір напору напорів",
        "витік витоку",
        "опір опорами",
        "ділянка ділянок ділянці",
        "колесо коліс",
        "швидкість швидкості",
        "лінія ліній",
    ]
    phone.goto(f"{site}search.html")
    for family in families:
        stems = phone.evaluate("(words) => words.map(new Stemmer().stemWord)", family.split())
        assert stems == [UkrainianSearch({}).stem(word) for word in family.split()]
        assert len(set(stems)) == 1


def test_the_download_button_gives_a_plain_notebook(phone, site_without_mathjax):
    phone.goto(f"{site_without_mathjax}chapters/uk/pipe-survey.html")
    phone.locator(".dropdown-download-buttons > button").click()
    address = phone.locator("a.btn-download-notebook-button:visible").evaluate("(a) => a.href")
    text = phone.request.get(address).text()
    assert '"nbformat": 4' in text
    assert "{eval}" not in text


def test_the_language_switch_stays_on_the_chapter_and_the_solver_follows(
    phone, site_without_mathjax
):
    site = site_without_mathjax
    phone.goto(f"{site}chapters/uk/pipe-survey.html")
    phone.locator(".btn-language-switch").click()
    phone.wait_for_url(f"{site}en/chapters/en/pipe-survey.html")
    phone.locator(".solver-box > summary").click()
    phone.locator(".solver [name=case]").select_option("example")
    phone.locator(".solver-solve > button").click()
    phone.locator(".solver-solution", has_text="12.93").wait_for()
    phone.locator(".solver-solve [name=flow_l_s]").fill("0")
    phone.keyboard.press("Enter")
    phone.locator(".solver-error", has_text="expected a number").wait_for()
    phone.locator(".btn-language-switch").click()
    phone.wait_for_url(f"{site}chapters/uk/pipe-survey.html*")


@pytest.mark.parametrize("edition", ["", "en/"])
def test_each_edition_links_its_pdf(phone, site, edition):
    phone.goto(f"{site}{edition}index.html")
    address = phone.locator(".btn-download-book-button").first.evaluate("(a) => a.href")
    assert address == f"{site}{edition}book.pdf"
    assert file_at(address, site).read_bytes().startswith(b"%PDF")
