"""Reads a page with jupytext and runs it in a process of its own.

That process is not a kernel, so one start serves any number of pages, and it is not the caller,
whose language, pyplot figures and IPython session stay as they were.
"""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Self

import nbformat
from jupytext.myst import MystMetadataParsingError, myst_to_notebook
from nbformat import NotebookNode

from vodocalc.language import Text, _, verbatim
from vodocalc.working import InputError


class PageError(InputError):
    """An author's mistake in a page."""

    # The cell's index, its line and the cause, for a page that is made of several files.
    origin: tuple[int, int, Text] | None = None


def read(text: str, file: str = "") -> NotebookNode:
    """A MyST page or, if the name of its `file` says so, a Jupyter notebook."""
    try:
        if file.lower().endswith(".ipynb"):
            notebook: NotebookNode = nbformat.reads(text, 4)
            return notebook
        # Jupytext would take the +++ before a card's footer for the end of a cell.
        notebook = myst_to_notebook(text.replace("\n+++\n", "\n\1\n"), add_source_map=True)
    except (MystMetadataParsingError, ValueError, TypeError) as error:
        raise PageError(file, _("this page cannot be read ({error})", error=str(error))) from None
    lines, notebook.metadata["lines_above"] = text.splitlines(), []
    for cell, start in zip(notebook.cells, notebook.metadata.source_map, strict=True):
        cell.source = cell.source.replace("\1", "+++")
        first = cell.source.partition("\n")[0].strip()
        found = (n for n in range(start, len(lines)) if lines[n].strip() == first)
        notebook.metadata.lines_above.append(next(found, start))
    return notebook


def language(notebook: NotebookNode, folder: Path) -> str:
    """That in which a page was run. Until then, the name of a chapter's folder tells it."""
    return str(notebook.metadata.get("page_language", folder.name))


def fault(notebook: NotebookNode, cell: int, line: int, cause: Text) -> PageError:
    """The error for a line of the cell with this index, in the language of the page."""
    above = notebook.metadata.get("lines_above")
    place = _("cell {cell}, line {n}", cell=cell + 1, n=line)
    place = _("line {n}", n=above[cell] + line) if above else place
    message = _("{place}: {cause}", place=place, cause=cause)
    error = PageError(notebook.metadata.get("page_file", ""), message)
    error.lang, error.origin = notebook.metadata.get("page_language"), (cell, line, cause)
    return error


class Runner:
    """Use it in a `with` block. The process starts when the first page with code needs it."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def close(self) -> None:
        self._stop()
        self._scratch.cleanup()

    def interrupt(self) -> None:
        """From another thread: the page that is being run fails, and the next starts afresh."""
        if process := self._process:
            process.kill()

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(OSError), process:
                process.kill()

    def run(self, notebook: NotebookNode, lang: str, name: str = "") -> NotebookNode:
        """A copy with the cells' outputs, and with each `{eval}` in prose replaced by its value.

        If `name` is a full path, the cells run in its folder, as they would in Jupyter.
        """
        notebook.metadata.update(page_file=name, page_language=lang)
        if not any(x.cell_type == "code" or "{eval}`" in x.source for x in notebook.cells):
            return notebook
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        request = json.dumps({"notebook": notebook, "lang": lang, "file": name})
        process.stdin.write(request.encode("ascii") + b"\n")
        process.stdin.flush()
        if not (line := process.stdout.readline()):
            self._stop()
            raise PageError(name, _("Python stopped while it ran this page"))
        answer = json.loads(line)
        if "cause" in answer:
            cause = verbatim("{cause}", cause=answer["cause"])
            raise fault(notebook, answer["cell"], answer["line"], cause)
        done: NotebookNode = nbformat.from_dict(answer["notebook"])
        return done

    def _start(self) -> "subprocess.Popen[bytes]":
        environment = os.environ | {
            # The very packages that the caller has, wherever it found them.
            "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path),
            "PYTHONUTF8": "1",
            "IPYTHONDIR": self._scratch.name,
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        }
        return subprocess.Popen(
            [sys.executable, "-m", "vodocalc.course.notebooks.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self._scratch.name,
            env=environment,
        )
