"""A student's answer sheet: written blank, filled in, and read back."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from vodocalc.course import sheet_data
from vodocalc.course.grade.saved import WRITTEN
from vodocalc.course.manifest import Task
from vodocalc.course.spreadsheets import BLANK, Bold, Sheet, to_xlsx
from vodocalc.course.tables import grids
from vodocalc.course.tables.cells import Grid, Number, unreadable
from vodocalc.language import _, verbatim
from vodocalc.solving import NO, YES, Solution, Verdict, registry
from vodocalc.solving.marking import answers
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain
from vodocalc.working import InputError

# The column of keys is all that reading relies on. Answers stand just left of it.
FORMAT = "vodocalc-answers/1"
_WIDTHS, _LONGEST_TITLE = [70, 26, 50], 31
_STUDENT, _CODE = "student", "code"
_FAMILY = FORMAT.removesuffix("1")
_KEY = re.compile(rf"\s*(?:{_FAMILY}\d+|{_STUDENT}|{_CODE})\s*")
_ANSWER_KEY = re.compile(r"([\w-]+)/([^\W\d]\w*)")
_SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods", ".fods", ".csv")
_OTHER_ARCHIVES = (b"Rar!\x1a\x07", b"7z\xbc\xaf\x27\x1c", b"\x1f\x8b", b"\xfd7zXZ")
_NOT_A_SHEET = _("this is not an answer sheet, or its last column was changed")
A_GRADEBOOK = _("this is a gradebook, not an answer sheet, and corrections in it were not read")
_INSTRUCTIONS = (
    _(
        "Fill in the yellow cells. A number without a unit is taken in the unit of its row. Keep "
        "four significant digits. Leave the code and the last column as they are."
    ),
    _(
        "You may show the working, as in 41.2 − 35.4 = 5.8 m: what follows the last equals sign is "
        "marked. A dash means “not solved”."
    ),
    _(
        "The bold rows are the results, and they carry the score. The other rows are steps. They "
        "earn nothing by themselves, but they show where a slip was made, so that it costs you "
        "one result and not all that follow from it."
    ),
)
# By problem, and then by name.
Answers = Mapping[str, Mapping[str, str]]


class Returned(NamedTuple):
    code: str
    name: str
    # For each problem that the sheet has rows for, the cells that were filled in, by name.
    answers: dict[str, dict[str, str]]


def blank(task: Task, solutions: list[Solution], lang: str) -> bytes:
    rows: list[list[Any]] = [
        [Bold(_("Answer sheet")), None, FORMAT],
        [_("Student"), task.name, _STUDENT],
        [_("Code of the task"), task.code, _CODE],
        *([line] for line in _INSTRUCTIONS),
    ]
    for solution in solutions:
        rows += [[], [Bold(solution.problem.title), Bold(_("Answer"))]]
        required = answers.required(solution)
        for question in answers.asked(solution).values():
            label, key = _prompt(question, lang), f"{solution.problem.name}/{question.name}"
            rows.append([Bold(label) if question.name in required else label, BLANK, key])
    tabs = {_("Answers"): rows, _("Data"): list(sheet_data.rows(task))}
    return to_xlsx({x.render(lang): Sheet(_WIDTHS, tabs[x], 0) for x in tabs}, lang)


def _prompt(question: answers.Question, lang: str) -> str:
    label = outline.answer_name(question)
    if isinstance(question, Verdict):
        words = list(question.options.values()) if question.options else [YES, NO]
        label = verbatim("{label} ({words})", label=label, words=words)
    return outline.capitalised(plain(label, lang))


def filled(content: bytes, name: str, answers: Answers, lang: str) -> bytes:
    """The sheet written anew as XLSX, with these problems' answers in place of those it had."""
    tabs = {}
    for grid in grids.parse(name, content, _KEY.fullmatch, hidden_too=True):
        rows = list(_filled_rows(grid, *_columns(name, grid), answers, lang))
        widths = _WIDTHS + _WIDTHS[1:2] * (max(map(len, rows), default=0) - len(_WIDTHS))
        tabs[grid.sheet[:_LONGEST_TITLE]] = Sheet(widths, rows, 0)
    return to_xlsx(tabs, lang)


def _filled_rows(grid: Grid, keys: int, values: int, given: Answers, lang: str) -> Iterator[Any]:
    """An answer that has no row gets one after the last row of its problem."""
    left = {problem: dict(typed) for problem, typed in given.items()}
    last = {row.cell(keys).partition("/")[0]: row for row in grid.rows}
    for before, row in zip([0, *(x.number for x in grid.rows)], grid.rows, strict=False):
        yield from [[]] * (row.number - before - 1)
        cells: list[Any] = [float(x) if isinstance(x, Number) else x or None for x in row.cells]
        if row.bold:  # A heading is bold throughout, and a row with a key only in its label.
            end = 1 if len(cells) >= len(_WIDTHS) else len(cells)
            cells[:end] = map(Bold, cells[:end])
        if not (keys and (key := _ANSWER_KEY.fullmatch(row.cell(keys)))):
            yield cells
            continue
        problem, step = key.groups()
        answer = left[problem].pop(step, None) if problem in left else cells[values]
        yield [*cells[:values], BLANK._replace(value=answer), *cells[values + 1 :]]
        for step, answer in left.get(problem, {}).items() if row is last[problem] else ():
            new = {0: _label(problem, step, lang), values: BLANK._replace(value=answer)}
            yield [*map(new.get, range(keys)), f"{problem}/{step}"]


def _label(problem: str, step: str, lang: str) -> str:
    with suppress(InputError, KeyError):  # An instructor's practical may be unknown here.
        return _prompt(answers.usual(registry.find(problem))[step], lang)
    return _("Are the data possible?").render(lang) if step == answers.STATUS else step


def parse(name: str, content: bytes) -> Returned | None:
    """None for a file that was never meant as a sheet, such as the task or a photo.

    The content tells the format. The suffix only tells whether an unreadable file matters.
    """
    parts: list[str] = []
    with suppress(Exception):  # zipfile has no one error for what is not an archive.
        parts = zipfile.ZipFile(io.BytesIO(content)).namelist()
    if content.startswith(_OTHER_ARCHIVES):
        raise InputError(name, _("only ZIP archives are opened. Unpack this one first"))
    if "Index/Document.iwa" in parts and not name.lower().endswith((".pages", ".key")):
        raise InputError(name, _("this is a file of Apple Numbers. Export it to Excel"))
    matters = "xl/workbook.xml" in parts or name.lower().endswith(_SPREADSHEETS)
    try:
        tabs = grids.parse(name, content, _KEY.fullmatch)
    except InputError:
        if matters:
            raise
        return None
    if found := [cells for grid in tabs if (cells := _keyed(name, grid))]:
        return _returned(found)
    if matters:
        raise InputError(name, A_GRADEBOOK if _is_gradebook(content) else _NOT_A_SHEET)
    return None


def _is_gradebook(content: bytes) -> bool:
    with suppress(Exception), zipfile.ZipFile(io.BytesIO(content)) as archive:
        return WRITTEN.encode() in archive.read("xl/workbook.xml")
    return False


def _keyed(name: str, grid: Grid) -> list[tuple[str, str]]:
    """Each key and its value."""
    keys, values = _columns(name, grid)
    return [(row.cell(keys), row.cell(values)) for row in grid.rows] if keys else []


def _columns(name: str, grid: Grid) -> tuple[int, int]:
    """Those of the keys and of the values. The first is 0 on a tab that has no keys."""
    places = [(cell, row, column) for row in grid.rows for column, cell in enumerate(row.cells)]
    marks = {cell: column for cell, _row, column in places if cell.startswith(_FAMILY)}
    if marks and FORMAT not in marks:
        raise InputError(name, _("written by a newer vodocalc; update this one"))
    # The code finds both columns even if the title was deleted or a column was put between them.
    coded = (
        (column, left)
        for cell, row, column in places
        if cell == _CODE
        for left in reversed(range(column))
        if _code(row.cells[left])
    )
    return next(coded, (marks.get(FORMAT, 0), marks.get(FORMAT, 0) - 1))


def _returned(tabs: list[list[tuple[str, str]]]) -> Returned:
    """A student may have copied the tab, and filled in either copy or both."""
    heading = dict(max(tabs, key=lambda tab: sum(bool(cell) for _key, cell in tab)))
    filled: dict[str, dict[str, str]] = {}
    for tab in tabs:
        for key, cell in tab if dict(tab).get(_CODE) == heading.get(_CODE) else ():
            if not (row := _ANSWER_KEY.fullmatch(key)):
                continue
            given = filled.setdefault(row[1], {})
            if not answers.is_blank(cell) and given.setdefault(row[2], cell) != cell:
                both = f"{given[row[2]]}; {cell}"
                given[row[2]] = unreadable(both, _("the sheet has two different answers for it"))
    return Returned(_code(heading.get(_CODE, "")), heading.get(_STUDENT, ""), filled)


def _code(cell: str) -> str:
    """Empty if the cell holds something else, as it does when its column was deleted."""
    code = "".join(cell.split()).upper()
    return code if code.startswith("VC-") else ""
