"""Puts the in-page solver into the site: its place in each chapter, and its data."""

import json
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx

from vodocalc.browser.practice import forms, requests
from vodocalc.browser.practice.words import CALCULATOR
from vodocalc.course.edition import Edition
from vodocalc.course.notebooks import installing
from vodocalc.language import render
from vodocalc.solving import registry
from vodocalc.solving.practical.loading import Practical
from vodocalc.solving.practical.source import Notebook
from vodocalc_site import apps, course, editions, runtime
from vodocalc_site.replacing import NoMatch


def add_places(app: Sphinx, page: str, notebook: NotebookNode) -> None:
    """The solver follows each variant table. Until its script runs, it says what it needs."""
    practise, title, notice = (
        CALCULATOR[key].render(app.config.language) for key in ("practise", "title", "needsServer")
    )
    for problem in registry.in_course_order():
        if not page.endswith(f"/{problem.chapter}"):
            continue
        table = rf'book\.(variant_table|own_variants)\("{problem.name}"'
        found = [n for n, cell in enumerate(notebook.cells) if re.search(table, cell.source)]
        if not found:
            raise NoMatch(table, page)
        place = (
            f'<p><a class="practice-link" href="../../practice.html?problem={problem.name}">'
            f"{escape(practise)}</a></p>\n\n"
            f'<details class="solver-box"><summary>{escape(title)}</summary>'
            f'<div class="solver" data-problem="{problem.name}"><p>{escape(notice)}</p></div>'
            "</details>"
        )
        index, lines = found[0] + 1, notebook.metadata.source_map
        notebook.cells.insert(index, new_markdown_cell(place))
        lines.insert(index, lines[index - 1])


def wheel_address(app: Sphinx, page: str) -> str:
    return editions.from_page(app, page, f"solver/{installing.wheel_name()}")


def link_wheel(app: Sphinx, page: str, notebook: NotebookNode) -> None:
    """A page links to `vodocalc.whl`. Sphinx itself refuses any such link that is left."""
    link = rf'<a href="{wheel_address(app, page)}" download>\1</a>'
    for cell in notebook.cells:
        cell.source = re.sub(r"\[([^\]]+)\]\(vodocalc\.whl\)", link, cell.source)


def add_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    folder = editions.from_page(app, page, "solver/")
    # A browser refuses modules from disk, and would report it as an error.
    lang = app.config.language
    start = f'import("./{folder}reading/main.js").then((main) => main.start("{lang}"))'
    context["metatags"] = context.get("metatags", "") + (
        f'<link rel="stylesheet" href="{folder}shared/solver.css">'
        f'<script type="module">if (location.protocol !== "file:") {start};</script>'
    )


def start(app: Sphinx) -> None:
    """A first build compiles the runtime while the pages are run."""
    if app.builder.format == "html" and editions.is_first(app):
        compiling = ThreadPoolExecutor(1).submit(runtime.prepare, Path(app.confdir))
        app.connect("build-finished", lambda *unused: compiling.result(), priority=400)


def write(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.builder.format != "html":
        return
    folder = editions.site_root(app) / "solver"
    if editions.is_first(app):
        shutil.rmtree(folder, ignore_errors=True)
        runtime.write(Path(app.confdir), folder)
        _write_json(folder / "edition.json", listing(course.of(app)))
    lang, chosen = app.config.language, course.of(app)
    write_problems(chosen, lang, folder / lang)
    apps.write(Path(app.outdir), chosen, lang, editions.are_joined())


def _write_json(path: Path, content: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")


def listing(chosen: Edition) -> dict[str, dict[str, Any]]:
    """What `vodocalc.browser.edition` reads: how each problem differs from the book's."""
    listed = {}
    for problem in chosen.problems:
        entry = {
            "notebook": isinstance(problem, Practical) and _without_outputs(problem.notebook),
            "number": chosen.is_numbered and problem.order,
            "defaults": chosen.defaults.get(problem.name),
            "variants": chosen.tables.get(problem.name),
            "solves_all": chosen.solutions == "all",
        }
        listed[problem.name] = {key: value for key, value in entry.items() if value}
    return listed


def _without_outputs(notebook: Notebook) -> dict[str, str]:
    """Nor with its folder, which is the instructor's own business."""
    file, text = Path(notebook.file).name, notebook.text
    if file.lower().endswith(".ipynb"):
        content = json.loads(text)
        for cell in content["cells"]:
            cell.pop("attachments", None)
            if cell["cell_type"] == "code":
                cell.update(outputs=[], execution_count=None)
        content.get("metadata", {}).pop("widgets", None)
        text = json.dumps(content, ensure_ascii=False)
    return {"file": file, "text": text}


def write_problems(chosen: Edition, lang: str, folder: Path) -> None:
    """Each published case's task and solution, so that neither waits for Python."""
    words = {key: render(text, lang) for key, text in {**CALCULATOR, "book": chosen.title}.items()}
    _write_json(folder / "page.words.json", words)  # No problem's name has a dot.
    files = {"task": ".task.json"} | ({"solve": ".json"} if chosen.full_solutions else {})
    for problem in chosen.problems:
        form = forms.form(forms.with_labels(problem), chosen.tables.get(problem.name), lang)
        _write_json(folder / f"{problem.name}.json", form | {"solutions": chosen.full_solutions})
        for case in form["cases"]:
            data = {"problem": problem.name, "case": case["key"], "inputs": case["inputs"]}
            for action, suffix in files.items():
                reply = requests.answer(json.dumps({"action": action, "lang": lang, **data}))
                _write_json(folder / problem.name / f"{case['key']}{suffix}", json.loads(reply))
