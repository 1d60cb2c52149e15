"""Keeps a student's folder of notebooks in step with the book, and never loses their work.

Each notebook carries the digest of the cells it was written with. While its cells still have that
digest it has only been read or run, and a new version of the book may replace it.
"""

import contextlib
import hashlib
import itertools
import json
import os
import queue
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.sign import NotebookNotary
from vodocalc_pages import composing, workbooks
from vodocalc_pages.composing import Page
from vodocalc_pages.contents import Contents

from vodocalc.course import files
from vodocalc.course.edition import Edition
from vodocalc.course.notebooks import running, writing
from vodocalc.course.notebooks.prose import literal
from vodocalc.language import _, render
from vodocalc.solving.errata import summary
from vodocalc.working.errors import InputError

ROOT = Path(__file__).resolve().parent.parent
START = "00-start.ipynb"
MOST_PROCESSES = 4
_PREPARING = {
    "uk": "Готуємо блокноти; наступного разу запуск буде швидшим…",
    "en": "Preparing the notebooks; the next start will be quicker…",
}
_KEPT = {
    "uk": "  {old}: ваші зміни збережено, а нова версія лежить поруч: {new}",
    "en": "  {old} keeps your changes; the new version is beside it: {new}",
}
_THEORY = {"uk": "теорія і приклад", "en": "theory and example"}


def file_names(contents: Contents | None = None) -> dict[str, str]:
    """By page. The numbers keep the course's order, and those of its classes."""
    book = dict.fromkeys(problem.chapter for problem in summary.book_problems())
    numbers = {chapter: n for n, chapter in enumerate(book, 1)}
    if contents:
        classes = {name: n or numbers[name] for name, n in contents.classes.items()}
        numbers = dict.fromkeys(contents.added, 0) | classes
    return {page: f"{n:02}-{page}.ipynb" for page, n in numbers.items()}


def workbook_names(contents: Contents) -> dict[str, str]:
    """By the name that a page links to. Each has its chapter's number, and so stands beside it.

    JupyterLab cuts long names short, so the word that tells it from the chapter comes first.
    """
    chapters = file_names(contents)
    return {
        name: f"{chapters[problem.chapter].partition('-')[0]}-workbook-{problem.name}.ipynb"
        for name, problem in workbooks.by_file_name(contents.edition).items()
    }


def fill(folder: Path, course: Edition, lang: str) -> None:
    """Write the notebooks that are missing, or all of them if the book has changed."""
    contents = Contents(course, lang, ROOT)
    links = file_names(contents)
    pages = {name: composing.compose(contents, page) for page, name in links.items()}
    links |= workbook_names(contents)
    problems = {links[name]: x for name, x in workbooks.by_file_name(course).items()}
    if START in pages:
        raise InputError(
            str(pages[START].file), _("the book already uses this name. Rename the file")
        )
    folder.mkdir(parents=True, exist_ok=True)
    book, stamp = _book_digest(course, lang, pages), folder / ".book"
    is_current = stamp.is_file() and stamp.read_bytes() == book.encode()

    def is_due(name: str) -> bool:
        # A start that was interrupted has left some notebooks ready.
        path = folder / name
        return not path.exists() or not (is_current or _mark(path).get("book") == book)

    if is_due(START):
        put(folder / START, _start_page(contents, links), book, lang)
    due = {name: page for name, page in pages.items() if is_due(name)}
    if (blank := [*filter(is_due, problems)]) or due:
        print(_PREPARING[lang], flush=True)
        with _executed(due.values()) as executed, tempfile.TemporaryDirectory() as scratch:
            for name in blank:  # They need no kernel, and are written while the chapters run.
                put(folder / name, workbooks.blank(problems[name], course, lang), book, lang)
            pictures = shutil.copytree(contents.folder, Path(scratch, lang))
            for (name, page), notebook in zip(due.items(), executed, strict=True):
                page.write_files(pictures)
                with page.mistakes_placed():
                    put(folder / name, writing.for_reader(notebook, pictures, links), book, lang)
    # Those of chapters that are gone or renumbered. A student's copy has another name.
    for path in folder.glob("[0-9][0-9]-*.ipynb"):
        is_written_here = _mark(path).get("file") == path.name or path.name in file_names().values()
        if is_written_here and path.name not in (START, *links.values()) and is_untouched(path):
            path.unlink()
    files.write_whole(stamp, book.encode(), force=True)


def put(path: Path, cells: list[NotebookNode], book: str, lang: str) -> None:
    """Write the notebook at `path`, or beside it if the student has changed that one."""
    mark = {"book": book, "cells": _cells_digest(cells), "file": path.name}
    content = writing.to_bytes(cells, vodocalc=mark)
    # Signed, as by `jupyter trust`: this computer has just made the outputs.
    NotebookNotary().sign(nbformat.reads(content.decode(), 4))
    beside = (path.with_suffix(f".new-{n}.ipynb") for n in itertools.count(1))
    for place in itertools.chain([path], beside):
        if not place.exists() or is_untouched(place):
            files.write_whole(place, content, force=True)
            is_aside = place != path
            print(
                _KEPT[lang].format(old=path.name, new=place.name) if is_aside else f"  {path.name}"
            )
            return
        if _mark(place).get("cells") == mark["cells"]:
            return  # The student works on this very text.


def is_untouched(path: Path) -> bool:
    notebook = _read(path)
    try:
        return bool(_cells_digest(notebook["cells"]) == notebook["metadata"]["vodocalc"]["cells"])
    except (KeyError, TypeError):
        return False


def _read(path: Path) -> Any:
    """Nothing, for a file that cannot be read; that counts as the student's own."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}


def _mark(path: Path) -> dict[str, str]:
    try:
        return dict(_read(path)["metadata"]["vodocalc"])
    except (KeyError, TypeError, ValueError):
        return {}


def _cells_digest(cells: Iterable[Mapping[str, Any]]) -> str:
    # Running the last cell adds an empty one.
    texts = [(cell["cell_type"], text) for cell in cells if (text := "".join(cell["source"]))]
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:16]


def _book_digest(course: Edition, lang: str, pages: Mapping[str, Page]) -> str:
    """Of everything that a notebook's text or outputs depend on."""
    texts = {
        name: ([(x.source, x.get("attachments")) for x, _place in page.cells], [*page.files])
        for name, page in pages.items()
    }
    settings = render(course.title, lang), course.defaults, course.tables
    digest = hashlib.sha256(repr((settings, texts)).encode())
    for folder in ("vodocalc", "data", f"chapters/{lang}", "tools"):
        for path in sorted((ROOT / folder).rglob("*.*")):
            if path.suffix in (".py", ".po", ".csv", ".toml", ".md", ".svg"):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _start_page(contents: Contents, links: Mapping[str, str]) -> list[NotebookNode]:
    text = Path(__file__).with_name(f"start.{contents.lang}.md").read_text(encoding="utf-8")
    name = literal(render(contents.edition.title, contents.lang))
    lines, lang = [], contents.lang
    for file, problem in workbooks.by_file_name(contents.edition).items():
        chapter, title = problem.chapter, contents.title(problem.chapter)
        if len(contents.problems(chapter)) > 1:
            title = contents.numbered(chapter, render(problem.title, lang))
        lines.append(f"- **[{title}]({links[file]})** · [{_THEORY[lang]}]({links[chapter]})")
    lines += [f"- [{contents.title(page)}]({links[page]})" for page in contents.added]
    listed = "\n".join(lines)
    return [nbformat.v4.new_markdown_cell(text.format(title=name, contents=listed).strip())]


@contextlib.contextmanager
def _executed(pages: Iterable[Page]) -> Iterator[Iterator[NotebookNode]]:
    """Starts to run the pages at once, and gives them in order."""
    count = min(os.cpu_count() or 1, MOST_PROCESSES)
    idle: queue.SimpleQueue[running.Runner] = queue.SimpleQueue()

    def run(page: Page) -> NotebookNode:
        runner = idle.get()
        try:
            return page.run(runner)
        finally:
            idle.put(runner)

    # The runners end first, so that Ctrl+C does not wait for their pages.
    with ThreadPoolExecutor(count) as threads, contextlib.ExitStack() as runners:
        for _runner in range(count):
            idle.put(runners.enter_context(running.Runner()))
        runners.callback(threads.shutdown, wait=False, cancel_futures=True)
        yield threads.map(run, pages)
