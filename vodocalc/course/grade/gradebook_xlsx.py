"""Writes the gradebook as a workbook."""

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vodocalc.course.grade import saved, scale
from vodocalc.course.grade.gradebook import Gradebook, without_result
from vodocalc.course.grade.ledger import Note
from vodocalc.course.spreadsheets import Bold, Cell, Sheet, to_xlsx
from vodocalc.language import _
from vodocalc.solving.words import Words

_HIDDEN = "vodocalc"
_HOW = Words(tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")))


def workbook(book: Gradebook, attention: Sequence[Note]) -> bytes:
    """The marks, the scale, the notes that need `attention`, and those that are settled."""
    new, lang = book.new, book.lang
    grades, scale_title = new.title or _("Grades").render(lang), scale.TITLE.render(lang)
    students = set(new.rows.values())
    first, last = min(students), max(students)
    who = {task.code: (task.number, task.name) for task in book.assignment.students}

    def listed(note: Note) -> list[Any]:
        return [*who.get(note.code, (None, None)), note.file, note.what.render(lang)]

    def finish(file: Any, sheet: Any) -> None:
        sheet.set_landscape()
        sheet.repeat_rows(new.heading)
        sheet.freeze_panes(new.heading + 1, new.columns["name"] + 1)
        sheet.autofilter(new.heading, 0, last, len(new.widths) - 1)
        amber = file.add_format({"bg_color": "#FFD966"})
        for column in (new.columns[name] for name in book.problems):
            cells, top = (first, column, last, column), saved.cell_name(first, column)
            rule = {"type": "formula", "criteria": f"=ISTEXT({top})", "format": amber}
            sheet.conditional_format(*cells, rule)

    # The results of formulas that sum up the class are left for the spreadsheet to find.
    rows = [
        row if number in students else list(map(without_result, row))
        for number, row in enumerate(new.grid)
    ]
    header = list(map(Bold, [_("No."), _("Student"), _("File"), _("What is wrong"), _("Date")]))
    widths = [5, 32, 45, 70, 12]
    sheets = {
        grades: Sheet(new.widths, rows, finish=finish),
        saved.ATTENTION.render(lang): Sheet(widths[:-1], [header[:-1], *map(listed, attention)]),
        scale_title: _scale(new.bands, new.weight),
    }
    if history := [[*listed(note), note.day] for note in book.stored.notes if note.past]:
        sheets[saved.HISTORY.render(lang)] = Sheet(widths, [header, *history])
    taken = {title.casefold() for title in sheets}
    for title, (grid, own) in new.others.items():
        if title.casefold() not in taken:
            sheets[title] = Sheet(own, [list(map(without_result, x)) for x in grid], 0)
    written = ([each.get(key) for key in new.keys] for each in new.written.values())
    sheets[_HIDDEN] = Sheet([255] * len(new.keys), [new.keys, *written], 0, lambda _, x: x.hide())
    names = {
        **new.names,
        **{saved.range_name(k): _range(grades, (new.heading, x)) for k, x in new.columns.items()},
        saved.WRITTEN: _range(_HIDDEN, (0, 0)),
        scale.SCALE: _range(scale_title, (1, 0), (len(new.bands), 2)),
        scale.WEIGHT: _range(scale_title, (1, 3)),
        scale.DUE: str(len(book.due)),
    }
    return to_xlsx(sheets, lang, names)


def _scale(bands: Sequence[scale.Band], weight: int) -> Sheet:
    header = _("Points from"), _("Grade"), "ECTS", _("Weight of the defence in the total, %")
    first = [*bands[0], Cell(weight, style={"align": "left", "bg_color": "#FFF6D5"})]
    rows: list[Sequence[Any]] = [list(map(Bold, header)), first, *bands[1:], []]
    rows += [[None, None, None, text] for text in _HOW.values()]
    return Sheet([13, 18, 8, 80], rows)


def _range(title: str, *corners: tuple[int, int]) -> str:
    cells = ":".join(saved.cell_name(*corner, absolute=True) for corner in corners)
    return "'" + title.replace("'", "''") + f"'!{cells}"
