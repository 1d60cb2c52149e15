"""A problem's chapter as an executed notebook, set to a solution's variant or data."""

import ast
import re
from importlib.util import find_spec
from pathlib import Path

from nbformat import NotebookNode

from vodocalc import datafiles
from vodocalc.course.notebooks import installing, running, writing
from vodocalc.language import _
from vodocalc.solving import Solution
from vodocalc.solving.practical.loading import Practical
from vodocalc.working import InputError


def chapter_path(name: str, lang: str) -> Path:
    return datafiles.shipped("chapters") / lang / f"{name}.md"


def for_solution(solution: Solution, lang: str) -> bytes:
    if isinstance(solution.problem, Practical):
        own = solution.problem.notebook
        path, lang = Path(own.file).absolute(), own.lang
        notebook, name = running.read(own.text, own.file), str(path)
        _set_givens(solution, notebook)
    else:
        path = chapter_path(solution.problem.chapter, lang)
        notebook, name = running.read(path.read_text(encoding="utf-8")), path.name
        set_to(solution, notebook)
    with running.Runner() as runner:
        executed = runner.run(notebook, lang, name)
    cells = writing.for_reader(executed, path.parent, png=bool(find_spec("typst")))
    return writing.to_bytes([installing.cell(lang), *cells])


def _set_givens(solution: Solution, notebook: NotebookNode) -> None:
    """Write the solution's data over the values in a practical's calls of `given`."""
    unset = dict(solution.inputs)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code" and unset):
        lines = cell.source.encode().split(b"\n")  # A node's columns count bytes.
        for name, old in reversed(_given_values(re.sub(r"(?m)^[%!]", "#", cell.source))):
            first, last = old.lineno - 1, old.end_lineno or 0
            before, after = lines[first][: old.col_offset], lines[last - 1][old.end_col_offset :]
            lines[first:last] = [b"%b%.12g%b" % (before, unset.pop(name), after)]
        cell.source = b"\n".join(lines).decode()
    for name in unset:
        raise InputError(name, _('to save a notebook, state it as in L = given("L", 2000, "m")'))


def _given_values(code: str) -> list[tuple[str, ast.expr]]:
    """Each variable that is assigned a call of `given`, with the value in that call."""
    found = []
    for node in ast.parse(code).body:
        if isinstance(node, ast.Assign):
            names, calls = (getattr(x, "elts", [x]) for x in (node.targets[0], node.value))
            for name, call in zip(names, calls, strict=False):
                if isinstance(call, ast.Call) and ast.unparse(call.func).split(".")[-1] == "given":
                    named = [each.value for each in call.keywords if each.arg == "value"]
                    found += [(ast.unparse(name), value) for value in named or call.args[1:2]]
    return found


def set_to(solution: Solution, notebook: NotebookNode) -> None:
    """Make "Your variant" check and solve the solution's case."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if solution.variant:
        for name, value in zip(("VARIANT", "CORRECTED"), solution.variant, strict=True):
            for cell in cells:
                cell.source = re.sub(rf"(?m)^{name} = \w+", f"{name} = {value}", cell.source)
        return
    call = re.compile(
        rf'(vodocalc\.(?:check|solve)\(\s*"{solution.problem.name}",[^()]*?)'
        r"variant=VARIANT(,\s*corrected=CORRECTED)?"
    )
    first, *others = (cell for cell in cells if call.search(cell.source))
    given = "".join(
        f"    {name}={value!r},\n"
        for name, value in solution.inputs.items()
        if value is not None and name not in solution.assumed
    )
    first.source = f"MY_DATA = dict(\n{given})\n{first.source}"
    for cell in (first, *others):
        cell.source = call.sub(r"\1**MY_DATA", cell.source)
