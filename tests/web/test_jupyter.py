"""A student works variant 7 in a workbook in a real JupyterLab, by each of the two routes.

One workbook a route by default. With VODOCALC_EXHAUSTIVE=1 it is every workbook in both languages,
and every chapter is run too.
VODOCALC_SCREENSHOTS names a folder for pictures of what the student sees.
"""

import contextlib
import json
import os
import re
import secrets
import subprocess
import sys
import time
import urllib.request
import zipfile
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.course.notebooks import strangers
from tests.sampling import EXHAUSTIVE
from tests.web.drivers import free_port
from tests.workbook import own_others, own_supply, student
from tools import shelf
from vodocalc import solve
from vodocalc.solving import registry

EVERY = [(lang, chapter) for lang in ("uk", "en") for chapter in shelf.file_names()]
IN_LAB = EVERY if EXHAUSTIVE else [("uk", "pipe-survey")]
DOWNLOADED = EVERY if EXHAUSTIVE else [("en", "leak-location")]
MENU = {"uk": ("Виконати", "Запустити всі клітинки"), "en": ("Run", "Run All Cells")}
SOLVED = {"uk": ("Варіант 7", "Висновок"), "en": ("Variant 7", "Conclusion")}
PATIENCE_S = 600
PANEL = "jupyterapp.shell.currentWidget"
CODE = f"{PANEL}.model.toJSON().cells.filter((cell) => cell.cell_type === 'code' && cell.source)"
ERRORS = f"{CODE}.flatMap((cell) => cell.outputs).filter((o) => o.ename || o.name === 'stderr')"
# A step, a slip in it, and a later step that the slip carries into.
SLIPS = {
    "pipe-survey": ("head_loss_m", "H_1 - H_2", "resistance_s2_m5"),
    "leak-location": ("downstream_gradient", "A * Q_leak**2", "tank_flow_loss_m"),
}
OWN = own_supply.OWN | own_others.OWN
STUDENT = "Прізвище Ім’я"


@contextlib.contextmanager
def jupyter(command, home, **variables):
    """Starts a server whose user has no Jupyter files but those in `home`; gives its address."""
    port = free_port()
    token = secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    options += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    folders = ("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "IPYTHONDIR")
    private = {name: str(home / name) for name in folders}
    environment = os.environ | private | {"JUPYTER_TOKEN": token} | variables
    address = f"http://127.0.0.1:{port}"
    with subprocess.Popen([*command, *options], cwd=shelf.ROOT, env=environment) as server:
        try:
            for _ in range(PATIENCE_S * 5):
                assert server.poll() is None, "Jupyter has stopped"
                with contextlib.suppress(OSError), urllib.request.urlopen(f"{address}/api"):
                    break
                time.sleep(0.2)
            yield (
                lambda path="": f"{address}/{path}?token={token}&reset"
            )  # No tabs of an earlier test.
        finally:
            server.terminate()


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_S * 1000)
        yield (tab := context.new_page())
        photograph(tab, "last")  # Where a failed test was.


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """`manage.py lab` in a language, and its folder, under a Cyrillic path."""
    home, started = tmp_path_factory.mktemp("lab") / "Мої документи", {}
    home.mkdir()
    chapters = json.dumps(sorted({chapter for _, chapter in IN_LAB}))
    (home / "course.toml").write_text(f'title = "Курс"\nchapters = {chapters}', encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "tools.lab",
        "--folder",
        home,
        "--course",
        home / "course.toml",
    ]
    with contextlib.ExitStack() as servers:

        def in_language(lang):
            if lang not in started:
                started[lang] = servers.enter_context(jupyter([*command, "--lang", lang], home))
            return started[lang], home / lang

        yield in_language


@pytest.fixture(scope="module")
def foreign_jupyter(tmp_path_factory):
    """A stock JupyterLab, and its folder. Its kernel is the Python in `env` there."""
    home = tmp_path_factory.mktemp("foreign")
    kernel = home / "JUPYTER_DATA_DIR" / "kernels" / "python3"
    kernel.mkdir(parents=True)
    argv = [str(strangers.python_in(home)), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    spec = {"argv": argv, "display_name": "Python 3", "language": "python", "env": strangers.ALONE}
    (kernel / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={home}"]
    command += ["--LabApp.news_url=None", "--log-level=ERROR"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with jupyter(command, home, JUPYTER_PREFER_ENV_PATH="0") as address:
        yield address, home


def photograph(page, name, part=None):
    if folder := os.environ.get("VODOCALC_SCREENSHOTS"):
        for _ in range(2):  # Cells change their height as they come into view.
            if part:
                part.evaluate("(node) => node.scrollIntoView()")
            page.wait_for_timeout(700)
        page.screenshot(path=Path(folder, f"{name}.png"))


def opened(page, file):
    page.wait_for_function(
        f"(file) => window.jupyterapp && {PANEL}?.context?.path === file"
        f" && {PANEL}.sessionContext.session?.kernel?.connectionStatus === 'connected'",
        arg=file,
    )
    return page.locator(".jp-NotebookPanel:visible")


def sources_in(page):
    return page.evaluate(f"{PANEL}.model.toJSON().cells.map((cell) => cell.source)")


def reads_well(page, notebook, name):
    """Before anything is run."""
    text = "".join(sources_in(page))
    # A cell's hidden editor has pictures of its own where it cuts a very long line.
    rendered = notebook.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    schemes, answers = rendered.locator("img"), rendered.locator("details")
    for shown, tag in ((schemes, "<img "), (answers, "<details>")):
        assert tag in text
        expect(shown).to_have_count(text.count(tag), timeout=PATIENCE_S * 1000)
    for scheme in schemes.all():
        page.wait_for_function("(img) => img.complete", arg=scheme.element_handle())
        assert scheme.evaluate("(img) => img.naturalWidth") > 0
    photograph(page, f"{name}-top")
    answer = answers.last
    assert not answer.evaluate("(box) => box.open")
    # Not the mouse: cells move while they are typeset, and it could hit another.
    answer.locator("summary").dispatch_event("click")
    assert answer.evaluate("(box) => box.open")
    notebook.locator("details").evaluate_all("(all) => all.forEach((box) => (box.open = true))")
    photograph(page, f"{name}-answers", answer)
    assert notebook.locator(".jp-InputPlaceholder").count() > 0


def is_typeset(notebook):
    # Every formula, those in folded answers too, loses its dollars once it is typeset.
    raw = re.compile(r"\$|\\[a-z]{3,}|\{(eval|numref|figure|dropdown|note)\}|```")
    expect(notebook.locator(".jp-RenderedMarkdown", has_text=raw)).to_have_count(
        0, timeout=PATIENCE_S * 1000
    )
    assert notebook.locator("mjx-merror").count() == 0


def solves_variant_7(page, notebook, lang, chapter, interface, name):
    sources, choice = sources_in(page), re.compile(r"(?m)^VARIANT = \d+")
    index = next(n for n, source in enumerate(sources) if choice.search(source))
    page.evaluate(
        f"(text) => {PANEL}.model.cells.get({index}).sharedModel.setSource(text)",
        choice.sub("VARIANT = 7", sources[index]),
    )
    page.evaluate(f"{PANEL}.content.widgets.forEach((cell) => cell.model.clearExecution?.())")
    menu, item = MENU[interface]
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()
    page.wait_for_function(
        f"{CODE}.every((cell) => cell.execution_count) || {ERRORS}.length", polling=200
    )
    assert page.evaluate(ERRORS) == []

    for problem in registry.in_course_order():
        if problem.chapter == chapter:
            call = re.compile(rf'solve\(\s*"{problem.name}",\s*variant=VARIANT')
            index = next(n for n, source in enumerate(sources) if call.search(source))
            page.evaluate(f"{PANEL}.content.scrollToItem({index}, 'start')")
            solution = notebook.locator(
                f".jp-Cell[data-windowed-list-index='{index}'] .jp-OutputArea"
            )
            for words in SOLVED[lang]:
                expect(solution).to_contain_text(words, timeout=PATIENCE_S * 1000)
            solution.locator("mjx-container").first.wait_for()
            photograph(page, f"{name}-{problem.name}", solution)
    is_typeset(notebook)
    page.evaluate(f"{PANEL}.context.save()")
    page.evaluate(f"{PANEL}.sessionContext.shutdown()")


def run_cell(page, index, text=None):
    """Types `text` over a cell and presses Shift+Enter. Gives what appears under it."""
    cell = f"{PANEL}.model.cells.get({index})"
    before = page.evaluate(f"{cell}.executionCount")
    page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
    # Not awaited: Jupyter scrolls too after Shift+Enter, and `evaluate` has no time limit.
    page.evaluate(f"void {PANEL}.content.scrollToItem({index}, 'center')")
    node = page.locator(f".jp-NotebookPanel:visible .jp-Cell[data-windowed-list-index='{index}']")
    if text is None or text == page.evaluate(f"{cell}.sharedModel.getSource()"):
        node.focus()
    else:
        node.locator(".cm-content").press("ControlOrMeta+a")
        page.keyboard.insert_text(text)
    page.keyboard.press("Shift+Enter")
    page.wait_for_function(f"{cell}.executionCount > {before or 0}", polling=20)
    return node.locator(".jp-OutputArea")


def works_variant_7(page, file, folder, lang, problem, name):
    notebook, cells = opened(page, file), nbformat.read(folder / file, 4).cells
    code = [n for n, cell in enumerate(cells) if cell.cell_type == "code"]
    solution = solve(problem, variant=7, corrected="corrected=True" in "".join(sources_in(page)))
    typed = dict(zip(code, student.filled(cells, solution, OWN.get(problem)), strict=True))

    def cell_with(words):
        return next(n for n in code if words in cells[n].source)

    photograph(page, f"{name}-top")
    task, data = cell_with("vodocalc.Workbook("), cell_with("work.given(")
    for index in code[: code.index(task)]:
        run_cell(page, index)
    shown = run_cell(page, task, typed[task].replace("variant=1", "variant=7"))
    expect(shown).to_contain_text(SOLVED[lang][0])
    photograph(page, f"{name}-task", shown)
    run_cell(page, data)

    steps = code[code.index(data) + 1 : -2]
    if problem in SLIPS:
        step, slip, following = SLIPS[problem]
        slipped, carried = cell_with(f'answer("{step}"'), cell_with(f'answer("{following}"')
        for index in steps[: steps.index(slipped)]:
            run_cell(page, index, typed[index])
        shown = run_cell(page, slipped)
        formula = shown.locator("details mjx-container").first
        expect(formula).to_be_hidden()
        shown.locator("summary").click()
        expect(formula).to_be_visible()
        photograph(page, f"{name}-formula", shown)
        shown = run_cell(page, slipped, cells[slipped].source.replace("...", slip))
        expect(shown).to_contain_text("✗")
        for index in steps[steps.index(slipped) + 1 : steps.index(carried) + 1]:
            last = run_cell(page, index, typed[index])
        expect(last).to_contain_text("↳")
        # Symbol, formula, numbers and result.
        expect(last.locator("mjx-assistive-mml").first).to_have_text(re.compile("(.+=){3}.*\\d"))
        photograph(page, f"{name}-slip", shown)
        steps = steps[steps.index(slipped) :]
    for index in steps:
        shown = run_cell(page, index, typed[index])
        if problem in SLIPS:
            expect(shown).to_contain_text("✓")
        if "work.check(" in typed[index]:
            photograph(page, f"{name}-exercise-{index}", shown)

    shown = run_cell(page, code[-2])
    expect(shown).to_contain_text(re.compile(r"100\D+100"))
    photograph(page, f"{name}-score", shown)
    earlier = set(folder.glob("*.docx"))
    shown = run_cell(page, code[-1], typed[code[-1]].replace('student=""', f'student="{STUDENT}"'))
    (report,) = set(folder.glob("*.docx")) - earlier
    expect(shown).to_contain_text(report.name)
    photograph(page, f"{name}-handed-in", shown)
    with zipfile.ZipFile(report) as document:
        assert STUDENT in document.read("word/document.xml").decode()
    report.unlink()
    assert page.evaluate(ERRORS) == []
    is_typeset(notebook)
    page.evaluate(f"{PANEL}.context.save()")
    page.evaluate(f"{PANEL}.sessionContext.shutdown()")


def problems_of(chapter):
    return [problem.name for problem in registry.in_course_order() if problem.chapter == chapter]


@pytest.mark.parametrize(("lang", "chapter"), IN_LAB)
def test_from_the_lab_command(lab, page, lang, chapter):
    (address, folder), file = lab(lang), shelf.file_names()[chapter]

    def open_from_start(file):
        page.goto(address(f"lab/tree/{shelf.START}"))
        link = page.locator(f".jp-MarkdownCell a[href*='{file}']").first
        link.wait_for()
        photograph(page, f"lab-{lang}-start")
        link.click()
        notebook = opened(page, file)
        assert page.evaluate(
            f"[...{PANEL}.model.cells].every((c) => c.type != 'code' || c.trusted)"
        )
        return notebook

    for problem in problems_of(chapter):
        open_from_start(workbook := f"{file[:2]}-workbook-{problem}.ipynb")
        works_variant_7(page, workbook, folder, lang, problem, f"lab-{lang}-{problem}-workbook")
    if EXHAUSTIVE:
        notebook, name = open_from_start(file), f"lab-{lang}-{chapter}"
        reads_well(page, notebook, name)
        solves_variant_7(page, notebook, lang, chapter, lang, name)


@pytest.mark.parametrize(("lang", "chapter"), DOWNLOADED)
def test_from_the_download_button(site_without_mathjax, foreign_jupyter, page, lang, chapter):
    site, (address, home) = site_without_mathjax, foreign_jupyter
    python, name = strangers.make(home), f"download-{lang}-{chapter}"
    assert strangers.version_in(python) is None
    page.goto(f"{site}{'en/' * (lang == 'en')}chapters/{lang}/{chapter}.html")
    page.locator(".offline button").wait_for()

    def downloaded(link):
        with page.expect_download() as download:
            link.click()
        download.value.save_as(home / (file := download.value.suggested_filename))
        assert f'BOOK_ADDRESS = "{site}"' in nbformat.read(home / file, 4).cells[0].source
        return file

    workbooks = [f"{problem}-workbook.ipynb" for problem in problems_of(chapter)]
    assert downloaded(page.locator("a.workbook-link:visible").first) in workbooks
    for number, file in enumerate([*workbooks, f"{chapter}.ipynb"]):
        page.locator(".dropdown-download-buttons > button").click()
        photograph(page, f"{name}-menu")
        assert downloaded(page.locator(".dropdown-download-buttons a:visible").nth(number)) == file

    for problem, file in zip(problems_of(chapter), workbooks, strict=True):
        page.goto(address(f"lab/tree/{file}"))
        works_variant_7(page, file, home, lang, problem, f"download-{lang}-{problem}-workbook")
    assert strangers.version_in(python)
    if EXHAUSTIVE:
        page.goto(address(f"lab/tree/{chapter}.ipynb"))
        notebook = opened(page, f"{chapter}.ipynb")
        reads_well(page, notebook, name)
        solves_variant_7(page, notebook, lang, chapter, "en", name)
