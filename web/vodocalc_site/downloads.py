"""The buttons at the top of a page: its notebooks, the PDF, the package, the other edition."""

from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from sphinx.application import Sphinx
from vodocalc_pages import workbooks

from vodocalc.course.notebooks import installing, prose, writing
from vodocalc.language import render
from vodocalc.solving import registry
from vodocalc_site import course, editions, pages, reporting, solver
from vodocalc_site.replacing import NoMatch

PDF = "book.pdf"
# Each item of the menu: its text, and its tooltip.
_WORKBOOK = {
    "uk": ("Робочий зошит{} (.ipynb)", "Ваш варіант із перевіркою кожного кроку"),
    "en": ("Workbook{} (.ipynb)", "Your variant, with each step marked"),
}
_NOTEBOOK = {
    "uk": ("Блокнот розділу (.ipynb)", "Відкривається в Jupyter або Colab"),
    "en": ("Chapter notebook (.ipynb)", "Opens in Jupyter or Colab"),
}
_BOOK = {
    "uk": ("Уся книга (.pdf)", "Для друку й читання без мережі"),
    "en": ("Whole book (.pdf)", "For printing and offline reading"),
}
_PACKAGE = {
    "uk": ("Пакет Python (.whl)", "Потрібен для роботи блокнотів"),
    "en": ("Python package (.whl)", "The notebooks need it to run"),
}


def _has_notebook(page: str) -> bool:
    return any(page.endswith(f"/{problem.chapter}") for problem in registry.in_course_order())


def _link(url: str, text: str, tooltip: str, icon: str, label: str) -> dict[str, str]:
    return {
        "type": "link",
        "url": url,
        "text": text,
        "icon": icon,
        "tooltip": tooltip,
        "label": label,
    }


def add_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    lang, links = app.config.language, []
    held = [x for x in course.of(app).problems if page.endswith(f"/{x.chapter}")]
    for problem in held:
        text, tooltip = _WORKBOOK[lang]
        text = text.format(f": {escape(render(problem.title, lang))}" * (len(held) > 1))
        address = workbooks.file_name(problem)
        links.append(_link(address, text, tooltip, "fas fa-pen", "download-workbook-button"))
    if held:
        address = context["pathto"](f"{page}.ipynb", 1)
        links.append(_link(address, *_NOTEBOOK[lang], "fas fa-code", "download-notebook-button"))
    if editions.is_whole():
        address = context["pathto"](PDF, 1)
        links.append(_link(address, *_BOOK[lang], "fas fa-book", "download-book-button"))
    wheel = solver.wheel_address(app, page)
    links.append(_link(wheel, *_PACKAGE[lang], "fas fa-cube", "download-package-button"))
    buttons = context.get("header_buttons", [])
    if page in app.env.found_docs:
        # The theme's own link gives the MyST source, which Jupyter shows as raw directives.
        menus = [group for group in buttons if group.get("label") == "download-buttons"]
        if not menus:
            raise NoMatch("download-buttons", f"the header of {page}")
        menus[0]["buttons"] = links
    if editions.are_joined() and page.startswith("chapters/"):
        other, text, tooltip = editions.OTHER[lang]
        twin = f"{other}/" * editions.is_first(app) + page.replace(f"/{lang}/", f"/{other}/", 1)
        buttons.insert(
            0,
            _link(
                editions.from_page(app, page, f"{twin}.html"), text, tooltip, "", "language-switch"
            ),
        )


def start(app: Sphinx, environment: object) -> None:
    """Make the notebooks and the PDF while Sphinx writes the pages."""
    if app.builder.format != "html" or reporting.said:
        return
    executed = {page: pages.executed(app, page) for page in pages.in_order(app)}
    made = ThreadPoolExecutor(1).submit(_files, app, executed)

    def save(app: Sphinx, failure: Exception | None) -> None:
        with course.explained():  # A page that Sphinx has complained of gets no second message.
            if not (failure or reporting.said):
                for name, content in (_workbooks(app) | made.result()).items():
                    Path(app.outdir, name).write_bytes(content)

    app.connect("build-finished", save)


def _workbooks(app: Sphinx) -> dict[str, bytes]:
    lang, chosen = app.config.language, course.of(app)
    first = installing.cell(lang, chosen.address)
    return {
        f"chapters/{lang}/{name}": writing.to_bytes([first, *workbooks.blank(x, chosen, lang)])
        for name, x in workbooks.by_file_name(chosen).items()
    }


def _files(app: Sphinx, executed: dict[str, NotebookNode]) -> dict[str, bytes]:
    lang, chosen = app.config.language, course.of(app)
    folder = pages.path_of(app, app.config.root_doc).parent
    first = installing.cell(lang, chosen.address)
    files = {
        f"{page}.ipynb": writing.to_bytes(
            [first, *writing.for_reader(executed[page], folder, png=True)]
        )
        for page in filter(_has_notebook, executed)
    }
    if editions.is_whole():
        from vodocalc_site.printing import to_pdf

        cells = [cell for each in executed.values() for cell in prose.plain_cells(each, folder)]
        title, institution = render(chosen.title, lang), render(chosen.institution, lang)
        files[PDF] = to_pdf(cells, title, institution, lang)
    return files
