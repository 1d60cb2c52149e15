"""Puts an executed page together as the notebook that a reader opens."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from vodocalc.course.notebooks import prose, running
from vodocalc.language import _

_HIDING = {"remove-input", "hide-input", "remove-cell", "hide-cell"}
_METADATA = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python"},
}


def is_hidden(cell: NotebookNode) -> bool:
    return not _HIDING.isdisjoint(cell.metadata.get("tags", ()))


def for_reader(
    executed: NotebookNode, folder: Path, links: Mapping[str, str] | None = None, png: bool = False
) -> list[NotebookNode]:
    """The page's cells in plain Markdown, with the code that the site hides collapsed."""
    cells = prose.plain_cells(executed, folder, links, png)
    lang = running.language(executed, folder)
    for cell in filter(is_hidden, cells):
        if "exercise" in cell.metadata.tags:  # Only a notebook's reader can work in it.
            continue
        # The first is for JupyterLab and VS Code, the second for Colab.
        cell.metadata.update(jupyter={"source_hidden": True}, cellView="form")
        if not cell.outputs:
            # A collapsed cell shows its first line, which could give an answer away.
            title = _("Calculations for the text").render(lang)
            cell.source = f"# {title}\n{cell.source}"
    for index, cell in enumerate(cells):
        if "example-data" in cell.metadata.get("tags", ()):
            note = _(
                "*Change these data and run the cells again to solve another case. The numbers "
                "in the text belong to the book's example and will not change.*"
            )
            cells.insert(index + 1, new_markdown_cell(note.render(lang)))
            break
    return cells


def to_bytes(cells: Iterable[NotebookNode], **metadata: object) -> bytes:
    """The file. The same cells always give the same bytes."""
    numbered = [nbformat.from_dict(cell | {"id": f"cell-{n}"}) for n, cell in enumerate(cells)]
    notebook = new_notebook(cells=numbered, metadata=nbformat.from_dict(_METADATA | metadata))
    return f"{nbformat.writes(notebook)}\n".encode()
