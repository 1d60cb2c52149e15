"""What the instructor has typed into a gradebook, and what another copy of it would undo."""

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from vodocalc.course.grade import scale
from vodocalc.course.grade.saved import ABOUT_A_ROW, ATTENTION, HISTORY, Saved, as_number, cell_name
from vodocalc.course.grade.scale import TOTALS
from vodocalc.course.spreadsheets import Cell
from vodocalc.language import LANGUAGES, Label, Text, _, joined, render, verbatim
from vodocalc.working import InputError, quoted

_NO_MARKS = ("number", "name", "group", *TOTALS, "note", "comment", "code")
MOST_NAMED = 20


class Entry(NamedTuple):
    """One thing that the instructor has typed, and where."""

    place: Label
    value: str


Entries = dict[Hashable, Entry]


def is_corrected(book: Saved, code: str, key: str) -> bool:
    """Whether the instructor has typed over what was written into this cell."""
    cell, written = book.cell(code, key), book.written.get(code, {}).get(key)
    if not cell.formula and (cell.value is None or not str(cell.value).strip()):
        return False
    if key in TOTALS:
        return not cell.formula or not _is_our_formula(book, code, key)
    # A correction stays one even when the sheet comes to give the same mark.
    was_corrected = key in book.written_text(code, "corrected").split()
    return bool(cell.formula) or cell.value != written or was_corrected


def changed(was: Entries, now: Entries) -> list[Text]:
    """Each entry that a gradebook has changed or lacks."""
    return [
        _("{cell}: {old}, now {new}", cell=now[key].place, old=old, new=quoted(now[key].value))
        if key in now
        else _("{cell}: {old}, now gone", cell=entry.place, old=old)
        for key, entry in was.items()
        if (old := quoted(entry.value)) and (key not in now or now[key].value != entry.value)
    ]


def revived(was: Entries, now: Entries, earlier: Iterable[Entries]) -> list[Text]:
    """Each entry that was cleared since one of the `earlier` gradebooks, and is back."""
    seen = {(key, entry.value) for each in earlier for key, entry in each.items()}
    return [
        _("{cell}: cleared, now {new} again", cell=entry.place, new=quoted(entry.value))
        for key, entry in now.items()
        if key not in was and (key, entry.value) in seen
    ]


def refusal(name: str, changes: list[Text]) -> InputError:
    """The error for a gradebook that is not the latest, and would make these changes."""
    cause = _(
        "this is not the gradebook of the last marking, and it would undo your entries: {cells}. "
        "Type into the latest gradebook, or make these cells agree with it",
        cells=listed(changes),
    )
    return InputError(name, cause)


def listed(changes: list[Text]) -> Text:
    more = ["…"] if len(changes) > MOST_NAMED else []
    return joined([*changes[:MOST_NAMED], *more], "; ")


def _is_our_formula(book: Saved, code: str, key: str) -> bool:
    formula = book.cell(code, key).formula.replace(" ", "").lower()
    names = [name for name in book.keys if name not in (*_NO_MARKS, *ABOUT_A_ROW)]
    # A deleted column leaves an error in our formulas.
    if "#ref!" in formula or not {*names, "points"} <= book.columns.keys():
        return "vodocalc_" in formula
    later = book.written_text(code, "optional").split()
    return formula == scale.formulas(partial(book.address, code), names, later)[key].lower()


def added_note(book: Saved, code: str) -> str:
    """What the instructor has typed into the note that was written."""
    written = book.written_text(code, "note")
    return str(book.cell(code, "note").value or "").replace(written, "", 1).strip(" ;\n")


def entries(book: Saved) -> Entries:
    """Corrections, comments, the scale, and the instructor's own rows, columns and sheets."""
    return dict(chain(_in_students_rows(book), _in_scale(book), _elsewhere(book)))


def _in_students_rows(book: Saved) -> Iterator[tuple[Hashable, Entry]]:
    keys = {column: key for key, column in book.columns.items()}
    for code, row in book.rows.items():
        for column, cell in enumerate(book.grid[row]):
            heading, key = book.grid[book.heading][column].value, keys.get(column)
            cell = Cell(added_note(book, code) or None) if key == "note" else cell
            is_ours = key is not None and key != "note" and not is_corrected(book, code, key)
            if not is_ours and cell[:2] != (None, ""):
                whose = [str(x) for x in (book.written[code]["name"], heading) if x]
                place = f"{cell_name(row, column)} ({', '.join(whose)})"
                yield (code, key or heading), Entry(place, as_typed(cell))


def _in_scale(book: Saved) -> Iterator[tuple[Hashable, Entry]]:
    """Each band or weight that is not a usual one, and each usual band that is gone."""
    if book.weight != scale.USUAL_WEIGHT:
        yield scale.WEIGHT, Entry(verbatim("{title}!D2", title=scale.TITLE), str(book.weight))
    for row, band in enumerate(book.bands, 2):
        if not any(_in_words(band, x) == _in_words(y, x) for x in LANGUAGES for y in scale.USUAL):
            place = verbatim("{title}!A{row}:C{row}", title=scale.TITLE, row=str(row))
            yield band.ects, Entry(place, _in_words(band, "en"))
    for ects in sorted({x.ects for x in scale.USUAL} - {x.ects for x in book.bands}):
        yield ects, Entry(verbatim("{title}, {ects}", title=scale.TITLE, ects=ects), "–")


def _elsewhere(book: Saved) -> Iterator[tuple[Hashable, Entry]]:
    """The other rows move as students are added, so their cells are known by what they hold."""
    ours = {title.render(lang) for title in (ATTENTION, HISTORY) for lang in LANGUAGES}
    grids = {title: grid for title, (grid, _widths) in book.others.items() if title not in ours}
    students = {book.heading, *book.rows.values()}
    grids[book.title] = [[] if n in students else row for n, row in enumerate(book.grid)]
    for title, grid in grids.items():
        for row, cells in enumerate(grid):
            for column, cell in enumerate(cells):
                if cell[:2] != (None, ""):
                    where = f"{title}!{cell_name(row, column)}"
                    key = ("", as_typed(cell)) if title == book.title else where
                    yield key, Entry(where, as_typed(cell))


def as_typed(cell: Cell) -> str:
    """The same for an entry after its row has moved, or the gradebook has been written again."""
    value = as_number(cell).value
    shown = f"{value:g}" if scale.is_number(value) else str(value)
    return re.sub(r"\$?\b[A-Z]{1,3}\$?\d+\b", "…", cell.formula) or " ".join(shown.split())


def _in_words(band: scale.Band, lang: str) -> str:
    return f"{band.least:g} {render(band.word, lang)} {band.ects}"
