"""A page of an edition as a notebook, whose every cell knows the file and line it came from."""

import copy
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from vodocalc.course import publishing
from vodocalc.course.notebooks import running
from vodocalc.course.notebooks.prose import literal
from vodocalc.language import render
from vodocalc.solving.practical.loading import Practical
from vodocalc.workbook.writing import registration
from vodocalc.working.errors import InputError
from vodocalc_pages import attaching, fitting, practising, workbooks
from vodocalc_pages.contents import FRONT, TITLE, Contents, cells_of, outside_code, text_of
from vodocalc_pages.mistakes import Place, words

Part = list[tuple[NotebookNode, Place]]
_HEADING = re.compile(r"(?m)^#+(?= )")
_MAKERS: dict[str, Callable[[str], NotebookNode]] = {
    "code": new_code_cell,
    "markdown": new_markdown_cell,
}
_BAD_OPTIONS = words(
    "не вдалося прочитати параметри між рядками --- або на початку клітинки",
    "the options between the lines ---, or at the start of a cell, cannot be read",
)


@dataclass
class Page:
    """`files` holds what its own text names, by the path that the text now gives."""

    name: str
    lang: str
    file: Path
    # That of our chapters in this language.
    folder: Path
    cells: Part = field(default_factory=list)
    files: dict[str, Path] = field(default_factory=dict)

    @property
    def sources(self) -> set[Path]:
        return {*self.files.values(), *(place.file for _cell, place in self.cells)}

    @property
    def notebook(self) -> NotebookNode:
        made: NotebookNode = new_notebook()
        made.cells = [copy.deepcopy(cell) for cell, _place in self.cells]
        return made

    def run(self, runner: running.Runner) -> NotebookNode:
        """An instructor's code runs in its own folder, where it may have data to read."""
        coded = (place.file for cell, place in self.cells if cell.cell_type == "code")
        own = next((file for file in coded if not self.is_ours(file)), None)
        with self.mistakes_placed():
            return runner.run(self.notebook, self.lang, str(own or f"{self.name}.md"))

    def is_ours(self, file: Path) -> bool:
        return file.parent == self.folder

    @contextmanager
    def mistakes_placed(self) -> Iterator[None]:
        """An error in a cell of this page names the file that the cell came from."""
        try:
            yield
        except running.PageError as error:
            if not error.origin:
                raise
            cell, line, cause = error.origin
            raise self.cells[cell][1].below(line - 1).mistake(cause) from None

    def write_files(self, folder: Path) -> None:
        for name, file in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(file.read_bytes())


def compose(contents: Contents, name: str) -> Page:
    edition, page = (
        contents.edition,
        Page(name, contents.lang, contents.file(name), contents.folder),
    )
    as_ours = contents.folder / f"{name}.md"
    ending: Part = []
    if name not in contents.own:
        text = fitting.fitted(contents, name, text_of(page.file))
        page.cells = _myst(page.file, publishing.source(edition, as_ours, text))
    elif _is_copy_of_ours(contents, page):
        text = fitting.fitted(contents, name, text_of(page.file))
        try:
            text = publishing.source(edition, as_ours, text)
        except InputError as error:
            raise InputError(str(page.file), error.cause) from None
        page.cells = _own(contents, page, page.file, text)
    else:
        page.cells = _own(contents, page, page.file)
        ending = _variant_parts(contents, page)
    start = _set_title(contents, page)
    if name in edition.after:
        page.cells += _added(contents, page, edition.after[name])
    if name in edition.before:
        _insert(page, start, _added(contents, page, edition.before[name]))
    page.cells += ending
    _offer_workbooks(contents, page)
    if ending:
        opening = [(_hidden(practising.opening(page.lang)), Place(page.file))]
        first = next(n for n, (cell, _place) in enumerate(page.cells) if cell.cell_type == "code")
        page.cells[first:first] = opening
    if name == "notation" and name not in contents.own:
        known = [registration(x) for x in edition.problems if isinstance(x, Practical)]
        if known:
            code = "\n".join(["from vodocalc import book", *known])
            page.cells.insert(start + 1, (_hidden(code), Place(page.file)))
    return page


def _is_copy_of_ours(contents: Contents, page: Page) -> bool:
    """Whether a replacement is our page edited, with its table of variants or its conditions."""
    text = text_of(page.file)
    tables = [f'variant_table("{name}")' in text for name in contents.problems(page.name)]
    is_marked = all(tables) if tables else "<!-- if " in text
    return is_marked and page.name in contents.edition.replaced and page.file.suffix == ".md"


def _hidden(code: str) -> NotebookNode:
    cell: NotebookNode = new_code_cell(code, metadata={"tags": ["remove-input"]})
    return cell


def _variant_parts(contents: Contents, page: Page) -> Part:
    held = [problem for problem in contents.edition.problems if problem.chapter == page.name]
    if not held:
        return []
    text = "\n".join(practising.variant_part(x, page.lang, len(held) == 1) for x in held)
    text = publishing.source(contents.edition, contents.folder / f"{page.name}.md", text)
    end = page.cells[-1][1] if page.cells else Place(page.file)
    return [(cell, end) for cell in running.read(text).cells]


def _offer_workbooks(contents: Contents, page: Page) -> None:
    """Under each table of variants whose workbook the page does not link to already.

    An instructor's own table takes the place of our text about the variants, and of its link.
    """
    for name, problem in workbooks.by_file_name(contents.edition).items():
        if problem.chapter != page.name or any(f"]({name})" in x.source for x, _at in page.cells):
            continue
        table = re.compile(rf'book\.(variant_table|own_variants)\("{problem.name}"')
        for index, (cell, place) in enumerate(page.cells):
            if cell.cell_type == "code" and table.search(cell.source):
                link = new_markdown_cell(workbooks.invitation(problem, page.lang))
                page.cells.insert(index + 1, (link, place))
                break


def _myst(path: Path, text: str) -> Part:
    """`text` is the file's, perhaps adapted; a cell's line is still that in the file."""
    try:
        notebook = running.read(text)
    except running.PageError:
        raise Place(path, _first_bad_line(text)).mistake(_BAD_OPTIONS) from None
    written, part = text_of(path).split("\n"), Part()
    for cell, near in zip(notebook.cells, notebook.metadata.lines_above, strict=True):
        first = cell.source.partition("\n")[0].strip()
        lines = [n for n, line in enumerate(written) if line.strip() == first] or [near]
        line = min(lines, key=lambda n: abs(n - near))
        part.append((cell, Place(path, line + 1)))
    return part


def _first_bad_line(text: str) -> int:
    """The start of the first cell that cannot be read alone, or else of the front matter."""
    for found in re.finditer(r"(?ms)^(`{3,})\{(?:code|raw)-cell\}.*?^\1|^\+\+\+ [^\n]*", text):
        try:
            running.read(found[0])
        except running.PageError:
            return text.count("\n", 0, found.start()) + 1
    return 1


def _ipynb(path: Path) -> Part:
    """Without stored outputs, and without the metadata of the author's editor."""
    part = Part()
    for number, stored in enumerate(map(nbformat.from_dict, cells_of(path, text_of(path))), 1):
        make = _MAKERS.get(stored.cell_type)
        if make and stored.source.strip():
            cell = make(stored.source)
            if tags := stored.get("metadata", {}).get("tags"):
                cell.metadata["tags"] = tags
            if stored.get("attachments"):
                cell["attachments"] = stored.attachments
            part.append((cell, Place(path, 1, number)))
    return part


def _own(contents: Contents, page: Page, path: Path, text: str = "") -> Part:
    part = _ipynb(path) if path.suffix.lower() == ".ipynb" else _myst(path, text or text_of(path))
    for cell, place in part:
        if cell.cell_type == "markdown":
            page.files |= attaching.attach(contents, cell, place)
    return part


def _added(contents: Contents, page: Page, path: Path) -> Part:
    part = _own(contents, page, contents.twin(path))
    _put_under_title(part)
    for cell, _place in part:
        cell.metadata["is_added"] = True
    return part


def _put_under_title(part: Part) -> None:
    """A page has one heading of the first level. A second would start another chapter."""
    prose = [cell for cell, _place in part if cell.cell_type == "markdown"]
    is_lowered = False
    for cell in prose:
        starts = []
        for found in outside_code(_HEADING, cell.source):
            if is_lowered := is_lowered or found[0] == "#":
                starts.append(found.start())
        for start in reversed(starts):
            cell.source = f"{cell.source[:start]}#{cell.source[start:]}"


def _set_title(contents: Contents, page: Page) -> int:
    """Gives the page its one title, with the class's number. Returns the index of that cell."""
    for index, (cell, place) in enumerate(page.cells):
        for found in outside_code(TITLE, cell.source) if cell.cell_type == "markdown" else ():
            head = cell.source[: found.start(1)] + contents.numbered(page.name, found[1])
            rest = new_markdown_cell(cell.source[found.end() :])
            _put_under_title([(rest, place), *page.cells[index + 1 :]])
            cell.source = head + rest.source
            return index
    shown = contents.title(page.name)
    if page.name == FRONT:
        shown = literal(render(contents.edition.title, page.lang))
    page.cells.insert(0, (new_markdown_cell(f"# {shown}"), Place(page.file)))
    return 0


def _insert(page: Page, index: int, part: Part) -> None:
    """Right under the title, which is in the cell at `index`."""
    cell, place = page.cells[index]
    end = next(iter(outside_code(TITLE, cell.source))).end()
    if (rest := cell.source[end:].lstrip("\n")).strip():
        lines = cell.source.count("\n", 0, len(cell.source) - len(rest))
        part = [*part, (new_markdown_cell(rest), place.below(lines))]
    cell.source = cell.source[:end]
    page.cells[index + 1 : index + 1] = part
