"""Runs a worked example as its reader has edited it. It needs a Python of its own."""

import ast
import io
import json
import linecache
import re
import tomllib
import traceback
from collections.abc import Iterable
from contextlib import redirect_stderr, redirect_stdout
from html import escape
from pathlib import Path
from textwrap import shorten
from typing import Any, NoReturn

from vodocalc.language import Text, _, using_language, verbatim
from vodocalc.solving import registry
from vodocalc.solving.render import notebook
from vodocalc.solving.render.html import to_html
from vodocalc.solving.render.records import chart_record
from vodocalc.solving.words import Words
from vodocalc.working import Chart
from vodocalc.working.errors import InputError, decimal_comma_hint, python_cause

WORDS = Words(tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")))
# Characters from one cell: HTML enough for any full solution, and text in a row.
MOST_OUTPUT = 400_000
MOST_PRINTED = 20_000
LONGEST_CAUSE, LONGEST_DETAIL = 160, 400
_LIBRARIES = {"pd": "pandas", "plt": "Matplotlib", "matplotlib": "Matplotlib", "scipy": "SciPy"}
_SENTENCE_END = re.compile(r"(?<=[.?]) ")


class _TooMuchOutputError(BaseException):
    """Not an `Exception`, so that a reader's own `except` does not keep the loop going."""


class _Output(io.TextIOBase):
    """What one cell prints and displays."""

    def __init__(self) -> None:
        self.html, self.printed, self.charts = "", "", list[dict[str, Any]]()

    def write(self, text: str) -> int:
        room = MOST_PRINTED - len(self.printed)
        self.printed += text[:room]
        if len(text) > room:
            raise _TooMuchOutputError
        return len(text)

    def close_text(self) -> None:
        if self.printed:
            self.html += f'<pre tabindex="0">{escape(self.printed.rstrip())}</pre>'
        self.printed = ""

    def show_all(self, parts: Iterable[Any], lang: str) -> None:
        self.close_text()
        for part in parts:
            if len(self.html) > MOST_OUTPUT:
                raise _TooMuchOutputError
            self.html += to_html(part, lang)
            if isinstance(part, Chart):
                # A page cannot read NaN in JSON.
                record = json.dumps(chart_record(part, lang))
                self.charts.append(json.loads(record, parse_constant=lambda name: None))


def answer(request_json: str) -> str:
    """A result for each cell (`code`) and each number in prose (`quote`), up to a failed cell.

    Every run starts with no variables, so that its results follow from the cells as they stand.
    """
    registry.offered.clear()  # An example is the book's, whatever defaults the edition sets.
    request, results = json.loads(request_json), []
    names: dict[str, Any] = {"__name__": "__main__", "display": _display, "input": _input}
    with using_language(request["lang"]):
        exec(request["setup"], names)
        sources = []
        for part in request["parts"]:
            sources.append(part.get("code", ""))
            if "quote" in part:
                results.append(_quote(part["quote"], names))
            else:
                results.append(_run_last(sources, names, request["lang"]))
            if "error" in results[-1]:
                break
    return json.dumps(results)


def _run_last(sources: list[str], names: dict[str, Any], lang: str) -> dict[str, Any]:
    output: Any = _Output()
    file, failure = f"<cell {len(sources) - 1}>", {}
    # Nothing else in this Python displays.
    notebook.show_all = output.show_all
    vars(notebook).update(show_folded=lambda summary, *shown: output.show_all(*shown))
    try:
        with redirect_stdout(output), redirect_stderr(output):
            _execute(sources[-1], file, names)
    except BaseException as error:  # Even `exit()` must leave this Python running.
        failure = _explain(error, file, sources, lang)
    output.close_text()
    return {"html": output.html, "charts": output.charts, **failure}


def _execute(source: str, file: str, names: dict[str, Any]) -> None:
    """As in a notebook, a last expression is displayed unless a semicolon follows it."""
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    module = ast.parse(source, file)
    last = module.body[-1] if module.body else None
    if isinstance(last, ast.Expr) and not source.rstrip().endswith(";"):
        module.body.pop()
        exec(compile(module, file, "exec"), names)
        if (value := eval(compile(ast.Expression(last.value), file, "eval"), names)) is not None:
            _display(value)
    else:
        exec(compile(module, file, "exec"), names)


def _display(*items: Any) -> None:
    for item in items:
        if hasattr(item, "_ipython_display_") and not isinstance(item, type):
            item._ipython_display_()
        else:
            print(repr(item))


def _input(prompt: str = "") -> NoReturn:
    raise ModuleNotFoundError(name="input")


def _quote(expression: str, names: dict[str, Any]) -> dict[str, Any]:
    """With other data, a sentence may speak of something that no longer exists."""
    try:
        return {"text": str(eval(expression, names))}
    except Exception:
        return {}


def _explain(error: BaseException, file: str, sources: list[str], lang: str) -> dict[str, Any]:
    frames, code = traceback.walk_tb(error.__traceback__), "\n".join(sources)
    lines = [line for frame, line in frames if frame.f_code.co_filename == file]
    line = lines[-1] if lines else getattr(error, "lineno", None) or 1
    cause, is_enough = _cause(error)
    # The name of an argument means nothing to a reader who has not typed it.
    if isinstance(cause, InputError) and not re.search(rf"\b{re.escape(cause.field)}\b", code):
        cause = cause.cause
    # What follows a long message's first sentence, such as a list of units, is set apart.
    brief, detail = cause.render(lang), ""
    if len(brief) > LONGEST_CAUSE:
        brief, detail = (*_SENTENCE_END.split(brief, maxsplit=1), "")[:2]
    if not is_enough:
        detail = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
    message = _("Line {n}: {cause}", n=line, cause=brief).render(lang)
    message += "." * (not message.endswith((".", "?")))
    if hint := decimal_comma_hint(error, code):
        message += f" {hint.render(lang)}"
    return {
        "error": message,
        "line": line,
        "detail": shorten(detail, LONGEST_DETAIL, placeholder="…"),
    }


def _cause(error: BaseException) -> tuple[Text | InputError, bool]:
    """Our words for an error, and whether they make Python's own needless."""
    match error:
        case ModuleNotFoundError(name=str(name)) | NameError(name="pd" | "plt" as name):
            cause = _(
                "{name} does not run in the page and needs the notebook. Download it at the top "
                "of the page",
                name=_LIBRARIES.get(name, name),
            )
            return cause, True
        case _TooMuchOutputError():
            return _("too much output, so the cell was stopped. Is a loop endless?"), True
        case AssertionError(args=[str(words)]) | ValueError(args=[str(words)]) if _is_raised(error):
            return verbatim("{words}", words=words[:LONGEST_DETAIL]), True
    return python_cause(error)


def _is_raised(error: BaseException) -> bool:
    """Whether a cell raised it on purpose, as a chapter does for impossible data."""
    last = traceback.extract_tb(error.__traceback__)[-1]
    return last.filename.startswith("<cell") and (last.line or "").startswith(("raise", "assert"))
