"""Executes each page once. That run serves the HTML, the notebook to download and the PDF."""

import copy
import json
import re
import shutil
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx
from sphinx.config import Config
from vodocalc_pages import composing
from vodocalc_pages.composing import Page
from vodocalc_pages.mistakes import Place

from vodocalc.course.notebooks import running
from vodocalc_site import (
    course,
    examples,
    kept_runs,
    pictures,
    previewing,
    reading,
    reporting,
    solver,
)

_LANGUAGE = {"name": "python", "pygments_lexer": "ipython3"}
_composed: dict[str, Page] = {}


def in_order(app: Sphinx) -> list[str]:
    contents = Path(app.config.external_toc_path).read_text(encoding="utf-8")
    return re.findall(r"(?:root|file): (\S+)", contents)


def path_of(app: Sphinx, page: str) -> Path:
    return Path(app.srcdir, f"{page}.md")


def stage(app: Sphinx, config: Config) -> None:
    """Sphinx reads one folder, so ours and the instructor's files meet in a new one."""
    contents, source = course.contents(app), Path(app.outdir).with_name("source")
    shutil.rmtree(source, ignore_errors=True)
    folder = source / "chapters" / config.language
    shutil.copytree(contents.folder, folder, ignore=shutil.ignore_patterns("*.md"))
    for page in in_order(app):
        composed = _composed[page] = _compose(app, page.rpartition("/")[2])
        composed.write_files(folder)
        # Sphinx gets the text from `give_to_sphinx`, and publishes this file as the source.
        ours = composed.is_ours(composed.file)
        (source / f"{page}.md").write_bytes(composed.file.read_bytes() if ours else b"")
    app.srcdir = type(app.srcdir)(source)
    config.locale_dirs = [str(Path(app.confdir, each)) for each in config.locale_dirs]


def _compose(app: Sphinx, name: str) -> Page:
    contents = course.contents(app)
    with course.explained():
        if not previewing.shown or name == previewing.shown.page:
            return composing.compose(contents, name)
        file = contents.file(name)
        stub = new_markdown_cell(f"# {contents.title(name)}")
        return Page(name, contents.lang, file, contents.folder, [(stub, Place(file))])


class _Execution:
    """Runs the pages ahead of Sphinx, in the order in which it reads them."""

    def __init__(self, app: Sphinx) -> None:
        self.app = app
        self.runner = previewing.shown.runner if previewing.shown else running.Runner()
        self.thread = ThreadPoolExecutor(1)
        self.waiting = sorted(in_order(app))
        self.pages: dict[str, Future[NotebookNode]] = {}

    def result(self, page: str) -> NotebookNode:
        # Only one page ahead, so that a build which fails has little to wait for.
        while self.waiting and max(self.pages, default="") <= page:
            name = self.waiting.pop(0)
            composed = _composed[name]
            self.pages[name] = self.thread.submit(kept_runs.run, self.app, composed, self.runner)
        return self.pages[page].result()


_execution = cache(_Execution)


def executed(app: Sphinx, page: str) -> NotebookNode:
    with course.explained():
        return _execution(app).result(page)


def stop(app: Sphinx, *unused: object) -> None:
    if not previewing.shown:
        _execution(app).runner.close()


def forget() -> set[Path]:
    """For a process that builds again and again. Gives the files that the last build read."""
    read = {file for page in _composed.values() for file in page.sources}
    _composed.clear()
    for kept in (_execution, course.of, course.contents):
        kept.cache_clear()
    return read


def give_to_sphinx(app: Sphinx, page: str, source: list[str]) -> None:
    """In place of the page's text; `read` takes it from there."""
    composed, notebook = _composed[page], copy.deepcopy(executed(app, page))
    notebook.metadata.update(language_info=_LANGUAGE, source_map=[*range(len(notebook.cells))])
    with course.explained(), composed.mistakes_placed():
        pictures.publish(app, page, notebook, path_of(app, page).parent)
    written = composed.notebook
    # An instructor's added code is no part of our example.
    written.cells = [new_markdown_cell() if "is_added" in x.metadata else x for x in written.cells]
    examples.mark(app, page, written, notebook)
    course.put_title(app, page, notebook)
    if not previewing.shown or composed.name == previewing.shown.page:
        solver.add_places(app, page, notebook)
    solver.link_wheel(app, page, notebook)
    reading.link_on_site(notebook)
    reading.link_workbooks(app, notebook)
    reporting.number_lines(composed, notebook)
    source[0] = json.dumps(notebook)


def read(text: str) -> NotebookNode:
    """MyST-NB's reader for .md files, as _config.yml names it."""
    notebook: NotebookNode = nbformat.from_dict(json.loads(text))
    return notebook
