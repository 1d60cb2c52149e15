"""Gives a reading page its links to the practice page, its switch for the code and its scripts."""

import re
from html import escape
from typing import Any

from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx
from vodocalc_pages import workbooks

from vodocalc.browser.practice.words import CALCULATOR
from vodocalc.course.notebooks.prose import LINK_ON_SITE
from vodocalc.language import render
from vodocalc.solving import registry
from vodocalc_site import course, editions

_CODE = {"uk": ("Код", "Показувати код"), "en": ("Code", "Show the code")}
_PRACTISE = {"uk": "Розв’язати свій варіант", "en": "Solve your variant"}


def link_on_site(notebook: NotebookNode) -> None:
    """`practice.html` and `#section` are no pages of Sphinx's, so it would refuse them."""
    text = "\n".join(cell.source for cell in notebook.cells)
    labels = {f"#{a or b}" for a, b in re.findall(r"(?m)^\((.+)\)= *$|^ *:name: +(.*\S)", text)}

    def link(found: re.Match[str]) -> str:
        if found[2] in labels:
            return found[0]
        address = found[2] if found[2].startswith("#") else f"../../{found[2]}"
        return f'<a href="{escape(address)}">{found[1]}</a>'

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = LINK_ON_SITE.sub(link, cell.source)


def link_workbooks(app: Sphinx, notebook: NotebookNode) -> None:
    """Each lies beside the pages. That of a problem which the edition omits is plain words."""
    published = workbooks.by_file_name(course.of(app))

    def link(found: re.Match[str]) -> str:
        if found[2] not in published:
            return found[1]
        return f'<a class="workbook-link" href="{found[2]}" download>{found[1]}</a>'

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = workbooks.LINK.sub(link, cell.source)


def lead_in(app: Sphinx, doctree: nodes.document) -> None:
    """A chapter opens with the way to practise it. A list on the front page is its ways in."""
    page, lang = app.env.docname, app.config.language
    for ways in doctree.findall(nodes.bullet_list) if page == app.config.root_doc else ():
        if any(way.astext().startswith('<a href="../../practice.html">') for way in ways.children):
            ways["classes"].append("ways-in")
    own = [each for each in registry.in_course_order() if page.endswith(f"/{each.chapter}")]
    links = []
    for problem in own:
        text = CALCULATOR["practise"].render(lang)
        if len(own) > 1:
            text = f"{_PRACTISE[lang]}: {render(problem.title, lang)}"
        links.append(f'<a href="../../practice.html?problem={problem.name}">{escape(text)}</a>')
    if links:
        row = f'<p class="to-practice">{" ".join(links)}</p>'
        next(doctree.findall(nodes.section)).insert(1, nodes.raw("", row, format="html"))


def add_controls(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    text, tooltip = _CODE[app.config.language]
    switch = {"type": "javascript", "javascript": "", "text": text, "tooltip": tooltip}
    context.get("header_buttons", []).insert(0, switch | {"label": "code-switch pst-js-only"})
    # Plain scripts, as a browser refuses modules from disk. The first runs before the page shows.
    folder = editions.from_page(app, page, "solver/reading/")
    later = ["navigation", "wide-formulas", *["search"] * (page == "search")]
    context["metatags"] = (
        context.get("metatags", "")
        + f'<script src="{folder}code-switch.js"></script>'
        + "".join(f'<script defer src="{folder}{name}.js"></script>' for name in later)
    )
