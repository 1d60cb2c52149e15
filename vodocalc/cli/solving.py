"""`vodocalc solve` and `vodocalc check`, and the data that their options choose."""

import argparse
import json
import re
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from vodocalc.cli import BAD_INPUT
from vodocalc.cli.grammar import TITLE_PAGE
from vodocalc.course import terminal
from vodocalc.language import _
from vodocalc.solving import Solution, registry
from vodocalc.solving.api import solve_selected
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.outline import language_of
from vodocalc.solving.render.records import to_record
from vodocalc.solving.render.text import to_text
from vodocalc.working import InputError, printable, quoted

_NO_ANSWERS = _(
    "This report has gaps for your answers: give them with --answer. For the book's solution, "
    "leave out --student, --group and --instructor."
)


def run_solve(options: argparse.Namespace) -> int:
    if options.out is not None:
        _save(options)
    elif options.answer:
        raise InputError("--answer", _("needs --out. To have answers marked, use vodocalc check"))
    elif options.input is None:
        print(_written(one_solution(options), options.format))
    else:
        return _print_cases(options)
    return 0


def _save(options: argparse.Namespace) -> None:
    from vodocalc.course.documents import REPORTS, save
    from vodocalc.solving.marking import answers

    solution, given = one_solution(options), _pairs("--answer", options.answer)
    answers.parse(solution, given)  # Refuses what `check` refuses.
    title_page = {name: getattr(options, name) for name in TITLE_PAGE}
    save(solution, options.out, force=options.force, answers=given or None, **title_page)
    print(_("Saved: {path}", path=options.out))
    is_named = options.student or options.group or options.instructor
    if is_named and not given and options.out.lower().endswith(REPORTS):
        print(_NO_ANSWERS)


def run_check(options: argparse.Namespace) -> None:
    from vodocalc.solving.marking.marks import mark

    solution = one_solution(options)
    marks = mark(solution, _pairs("--answer", options.answer), options.tolerance)
    if options.format == "json":
        print(json.dumps(marks.record(language_of(solution)), ensure_ascii=False, indent=2))
    else:
        print(to_text(marks, solution.lang))


def _print_cases(options: argparse.Namespace) -> int:
    """Print each case as it is solved, so that a long table needs no more memory than a row."""
    cases, as_json = _solved_rows(options), options.format == "json"
    status, separator = 0, ""
    print("[" * as_json, end="")
    for row, outcome in cases:
        if isinstance(outcome, InputError):
            print(f"vodocalc: {outcome}", file=sys.stderr)
            status = BAD_INPUT
        else:
            print(separator + _written(outcome, options.format, row=row))
            separator = "," if as_json else "\n"
    print("]\n" * as_json, end="")
    return status


def _written(solution: Solution, form: str | None, **more: int) -> str:
    if form == "json":
        # Indenting is several times slower, and a table may have thousands of rows.
        return json.dumps(
            to_record(solution) | more, ensure_ascii=False, indent=None if more else 2
        )
    return (to_markdown if form == "markdown" else to_text)(solution).rstrip("\n")


def _pairs(flag: str, words: list[str]) -> dict[str, str]:
    """`NAME=VALUE` words as a dictionary."""
    found: dict[str, str] = {}
    for word in words:
        name, equals, value = (part.strip() for part in word.partition("="))
        if not name or not equals:
            cause = _(
                "got {word}, expected NAME=VALUE with no spaces around the sign", word=quoted(word)
            )
            raise InputError(flag, cause)
        found[name] = value
    _warn_of_lost_zeros(flag, found)
    return found


def _warn_of_lost_zeros(flag: str, values: dict[str, str]) -> None:
    """PowerShell 5.1 reads an unquoted x=10,06 as a list and passes x=10,6, leaving no trace."""
    doubtful = [
        quoted(f"{name}={value}") for name, value in values.items() if re.search(r"\d,[1-9]", value)
    ]
    if doubtful and terminal.is_old_powershell():
        notice = _(
            "read as {words}. Check this: PowerShell drops zeros after a comma, "
            "so 10,06 becomes 10,6. A decimal point is always safe",
            words=doubtful,
        )
        print(f"vodocalc: {flag}: {notice}", file=sys.stderr)


def one_solution(options: argparse.Namespace) -> Solution:
    """The solution for the selected data, which must be a single case."""
    if options.input is None:
        problem, overrides = registry.find_or_open(options.problem), _pairs("--set", options.set)
        return solve_selected(
            problem, options.variant, options.example, options.corrected, overrides
        )
    (_row, outcome), *others = islice(_solved_rows(options), 2)
    if others:
        raise InputError(
            options.input, _("holds several cases, and this command takes one. Keep one row")
        )
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _solved_rows(options: argparse.Namespace) -> Iterator[tuple[int, Solution | InputError]]:
    """Each row of `--input`, solved or refused. A fault of the whole file raises at once."""
    from vodocalc.course.tables import cases, grids

    if options.example or options.variant is not None or options.corrected:
        raise InputError("--input", _("cannot be used with --example, --variant or --corrected"))
    problem, path = registry.find_or_open(options.problem), Path(options.input)
    overrides = _pairs("--set", options.set)
    problem.parse(overrides)
    table = cases.read(problem, path, overrides)
    several = len(table.cases) > 1
    if table.ignored_headings:
        notice = _(
            "not inputs, so left out: {headings}",
            headings=[quoted(each) for each in table.ignored_headings[:10]],
        )
        print(f"vodocalc: {printable(str(path))}: {notice}", file=sys.stderr)

    def solved(case: cases.Case) -> Solution | InputError:
        origin = _("Your own data, row {row}", row=case.row) if several else _("Your own data")
        try:
            return case.error or problem.solve(case.inputs | overrides, origin)
        except InputError as error:
            return InputError(f"{grids.place(path, case.row)}, {error.field}", error.cause)

    return ((case.row, solved(case)) for case in table.cases)
