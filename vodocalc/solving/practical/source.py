"""Reads a practical's notebook, as MyST Markdown or as .ipynb: its title, aim and calculation."""

import ast
import json
import re
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from vodocalc.language import Text, _, chosen_language
from vodocalc.working.errors import InputError, printable, python_cause, quoted

# The libraries that a calculation may use, since a browser has them too.
LIBRARIES = frozenset((*sys.stdlib_module_names, "vodocalc", "numpy"))
_CODE_CELL = re.compile(
    r"^(`{3,})\{code-cell\}.*\n(?:---\n(?s:.*?)^---\n|(?::[\w-]+:.*\n)*)((?s:.*?))^\1`* *$", re.M
)
_FRONT_MATTER = re.compile(r"\A\s*---\n.*?\n---\n", re.DOTALL)
_STATEMENT = re.compile(r"^[^#\n]*\b(results|conclude|require)\(", re.M)
_TITLE_AND_AIM = re.compile(
    r"^#[ \xa0]+(.+)\n+(?:((?:\w|[*«\"]+\w)(?s:.*?))(?:\n\n|\n```|\Z))?", re.M
)
_COMMAND = re.compile(r"\\([A-Za-z]+|,) ?")
_SIGNS = {"cdot": "·", "times": "×", "le": "≤ ", "ge": "≥ ", "approx": "≈ ", ",": " "}
_GREEK = {
    (str.lower if letter.islower() else str.title)(name).replace("amda", "ambda"): letter
    for letter in "αβγδεζηθλμνξπρστφχψωΔΣΩ"
    for name in unicodedata.name(letter).split()[-1:]
} | {"varphi": "φ", "varepsilon": "ε"}
_SYMBOL = re.compile(r"[^\W\d_]+_\w+")
_MAGIC = re.compile(r"^[%!].*", re.M)
NO_RESULTS = _("no code cell names the results. End with results(…)")
_NO_CELLS = _(
    "there are no code cells. In a .md file, each begins with the line {fence}",
    fence="```{code-cell}",
)


class Notebook:
    """A notebook's text, taken apart.

    Its calculation is the code up to the last cell that calls `results`, `require` or `conclude`.
    Later cells, such as plots, are for the reader, and no tool runs them.
    """

    def __init__(self, file: str, text: str) -> None:
        self.file, self.text = file, text
        stem = unicodedata.normalize("NFC", PurePath(file).stem)  # macOS keeps «й» in two parts.
        self.name = re.sub(r"[^\w-]+", "-", stem).strip("-") or "practical"
        self.lang = "uk" if re.search("[А-я]", text) else "en"
        prose, cells = _from_json(self) if file.lower().endswith(".ipynb") else _from_myst(text)
        heading = _TITLE_AND_AIM.search(prose + "\n")
        if heading:
            self.lang = "uk" if re.search("[А-я]", heading[0]) else "en"
        try:
            self.title = _plain(heading[1]).replace("$", "") if heading else self.name
            self.aim = _plain((heading and heading[2]) or "")
        except KeyError as error:
            cause = _(
                "the title and the first paragraph go into tasks as plain text, which cannot show "
                "{formula}. Move it to a later paragraph",
                formula=quoted(error.args[0].strip("$")),
            )
            line = text.count("\n", 0, max(text.find(error.args[0]), 0)) + 1
            if not file.lower().endswith(".ipynb"):
                cause = _("{place}: {cause}", place=_("line {n}", n=line), cause=cause)
            raise self.fault(0, cause) from None
        count = max((n for n, cell in enumerate(cells, 1) if _STATEMENT.search(cell[2])), default=0)
        # The cell, if the file numbers them, and the line for each line of the calculation.
        self._places = [
            (cell, first + offset)
            for cell, first, code in cells[:count]
            for offset in range(code.count("\n") + 1)
        ]
        if not count:
            raise self.fault(0, NO_RESULTS if cells else _NO_CELLS)
        self._code = _MAGIC.sub("", "\n".join(x[2] for x in cells[:count]))
        try:
            self.tree = ast.parse(self._code, file)
        except (SyntaxError, ValueError) as error:
            raise self.fault(getattr(error, "lineno", 0) or 0, python_cause(error)[0]) from None
        self._keep_used_imports()

    @property
    def calculation(self) -> str:
        """The code without its comments and layout."""
        return ast.unparse(self.tree)

    def line(self, number: int) -> str:
        """A line of the calculation as it was typed."""
        return self._code.split("\n")[number - 1]

    def fault(self, line: int, cause: Text | InputError) -> InputError:
        """The author's mistake at a line of the calculation, or at 0 in the file as a whole."""
        if line:
            cell, number = self._places[min(line, len(self._places)) - 1]
            place = _("cell {cell}, line {n}", cell=cell, n=number)
            cause = _(
                "{place}: {cause}", place=place if cell else _("line {n}", n=number), cause=cause
            )
        error = InputError(self.file, cause)  # type: ignore[arg-type]
        error.lang = chosen_language() or self.lang
        return error

    def _keep_used_imports(self) -> None:
        """Matplotlib may be imported for a later cell, but the calculation may not use it."""
        used = {node.id for node in ast.walk(self.tree) if isinstance(node, ast.Name)} | {"*"}

        def is_needed(node: ast.stmt) -> bool:
            if not isinstance(node, ast.Import | ast.ImportFrom):
                return True
            return any((x.asname or x.name).partition(".")[0] in used for x in node.names)

        self.tree.body = list(filter(is_needed, self.tree.body))
        for library, line in dict(_imported(self.tree)).items():
            if library not in LIBRARIES:
                cause = _(
                    "the calculation cannot use {library}, which a student's browser lacks. Use it "
                    "in a cell after the results",
                    library=library,
                )
                raise self.fault(line, cause)


def _plain(markdown: str) -> str:
    """A paragraph as the tools' own texts are written: bare words, and symbols such as `$H_st$`.

    Raises `KeyError` for mathematics that a line of plain text cannot hold.
    """
    text = re.sub(r"!?\[([^]]*)\]\([^)]*\)|\{[\w:]+\}(?=`)|[*`]", r"\1", markdown)

    def formula(found: re.Match[str]) -> str:
        bare = _COMMAND.sub(lambda x: _SIGNS.get(x[1]) or _GREEK.get(x[1], x[0]), found[1])
        bare = re.sub(r"_\{(\w+)\}", r"_\1", re.sub(r"\\(?:text|mathrm)\{(.*?)\}", r"\1", bare))
        if re.search(r"[\\{}]", bare := bare.replace("{,}", ",")):
            raise KeyError(found[0])
        return _SYMBOL.sub(r"$\g<0>$", bare)

    return " ".join(printable(re.sub(r"\$+([^$]+)\$+", formula, text)).split())


def _imported(tree: ast.AST) -> Iterator[tuple[str, int]]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((each.name.partition(".")[0], node.lineno) for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield (node.module or ".").partition(".")[0], node.lineno


def _from_myst(text: str) -> tuple[str, list[tuple[int, int, str]]]:
    """The prose, and each code cell with no number, its first line in the file and its code."""
    cells = [(0, text.count("\n", 0, x.start(2)) + 1, x[2]) for x in _CODE_CELL.finditer(text)]
    return _CODE_CELL.sub("```", _FRONT_MATTER.sub("", text)), cells


def _from_json(notebook: Notebook) -> tuple[str, list[tuple[int, int, str]]]:
    """The prose, and each code cell with its number, the line 1 and its code."""
    try:
        cells: list[Any] = json.loads(notebook.text)["cells"]
        found = [(n, x["cell_type"], "".join(x["source"])) for n, x in enumerate(cells, 1)]
    except (ValueError, LookupError, TypeError):
        raise notebook.fault(0, _("this is not a Jupyter notebook, or it is damaged")) from None
    prose = "\n\n".join(text if kind == "markdown" else "```" for _n, kind, text in found)
    return prose, [(n, 1, text) for n, kind, text in found if kind == "code"]
