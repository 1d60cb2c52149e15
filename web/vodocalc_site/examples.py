"""Marks a worked example's cells and quoted numbers, so that a reader can run it in the page."""

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from nbformat import NotebookNode
from sphinx.application import Sphinx

from vodocalc.browser.cells import WORDS
from vodocalc_site import course, editions
from vodocalc_site.replacing import NoMatch

Example = dict[str, Any]
_QUOTE = re.compile(r"\{eval\}`([^`]+)`")
_VARIANT_TABLE = re.compile(r"book\.(variant_table|own_variants)\(")
_CHECK_HEADING = re.compile(r"(?m)^#+ .*(Інженерна перевірка|Engineer.s check)")
_HEADING = re.compile(r"(?m)^#+ ")


@cache
def _found(app: Sphinx) -> dict[str, list[Example]]:
    return {}


def mark(app: Sphinx, page: str, written: NotebookNode, executed: NotebookNode) -> None:
    """A checker-only edition gets nothing: an example run on a variant's data is its solution."""
    has_example = any("example-data" in cell.metadata.get("tags", ()) for cell in written.cells)
    if course.of(app).full_solutions and has_example:
        _found(app)[page] = marked(written, executed, page)


def marked(written: NotebookNode, executed: NotebookNode, page: str) -> list[Example]:
    """What `vodocalc.browser.cells` runs. Each part's `place` is a class put into `executed`."""
    setup = next(cell.source for cell in written.cells if cell.cell_type == "code")
    examples = []
    for start, cell in enumerate(written.cells):
        if "example-data" not in cell.metadata.get("tags", ()):
            continue
        parts = []
        for index, source in _extent(written, start, page):
            shown = executed.cells[index]
            if shown.cell_type == "code":
                shown.metadata["tags"] = [*shown.metadata.get("tags", ()), f"run-{index}"]
                parts.append({"code": source, "place": f"tag_run-{index}"})
            else:
                parts += _mark_quotes(source, shown, index, page)
        examples.append({"setup": setup, "parts": parts})
    return examples


def _extent(notebook: NotebookNode, start: int, page: str) -> Iterator[tuple[int, str]]:
    """From the data cell to the first heading after the engineer's check, without the variant."""
    is_checked = is_variant = False
    for index, cell in enumerate(notebook.cells[start:], start):
        if cell.cell_type == "code":
            is_variant |= bool(_VARIANT_TABLE.search(cell.source))
        elif _CHECK_HEADING.search(cell.source):
            is_variant = False
        if is_variant:
            continue
        if is_checked and cell.cell_type != "code" and (heading := _HEADING.search(cell.source)):
            yield index, cell.source[: heading.start()]
            return
        yield index, cell.source
        is_checked |= cell.cell_type == "code" and "book.engineers_check(" in cell.source
    raise NoMatch("book.engineers_check", page)


def _mark_quotes(source: str, shown: NotebookNode, index: int, page: str) -> list[dict[str, str]]:
    """The values are whatever stands between the words that the two texts share."""
    pieces = _QUOTE.split(source)
    pattern = r"(.*?)\\?".join(map(re.escape, pieces[::2])) + r"(?=#|\Z)"
    if not (found := re.match(pattern, shown.source)):
        raise NoMatch(pattern, page)
    parts = [
        {"quote": expression.replace("\n", " "), "place": f"quote-{index}-{number}"}
        for number, expression in enumerate(pieces[1::2])
    ]
    # What comes before the check's heading ends the variant's section, which is not run.
    heading = _CHECK_HEADING.search(source)
    parts = parts[(skipped := len(_QUOTE.findall(source[: heading.start() if heading else 0]))) :]
    for number, part in reversed(list(enumerate(parts, 1 + skipped))):
        before, after = shown.source[: found.start(number)], shown.source[found.end(number) :]
        if found[number][-1:].isdigit():  # The mark would hide a unit from `keep_units_whole`.
            after = re.sub(r"^ (?=[%\w])", "\N{NO-BREAK SPACE}", after)
        shown.source = f'{before}<span class="{part["place"]}">{found[number]}</span>{after}'
    return parts


def add_script(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if not (examples := _found(app).get(page)):
        return
    lang, folder = app.config.language, editions.from_page(app, page, "solver/cells/")
    words = {key: text.render(lang) for key, text in WORDS.items()}
    about = {"lang": lang, "words": words, "examples": examples}
    data = json.dumps(about, ensure_ascii=False).replace("<", r"\u003c")
    context["metatags"] = context.get("metatags", "") + (
        f'<link rel="stylesheet" href="{folder}cells.css">'
        f'<script type="application/json" id="runnable-examples">{data}</script>'
        '<script type="module">if (location.protocol !== "file:" && !window.isTooOld) '
        f'import("./{folder}cells.js");</script>'
    )
