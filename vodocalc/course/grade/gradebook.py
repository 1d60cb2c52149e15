"""The semester's marks: what the sheets earned, under what the instructor typed over it."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from vodocalc.course.grade import corrections, inserting, scale
from vodocalc.course.grade.ledger import StoredWork
from vodocalc.course.grade.saved import ABOUT_A_ROW, WRITTEN, Saved, as_number, range_name
from vodocalc.course.grade.scale import DEFENCE, TOTALS
from vodocalc.course.grade.scoring import RULES, Scored
from vodocalc.course.manifest import Manifest, Task
from vodocalc.course.spreadsheets import Cell
from vodocalc.language import Text, _, render
from vodocalc.solving import registry
from vodocalc.working import InputError, printable, quoted

HELD = _("held")
# The headings of the columns before and after the marks.
_BEFORE = {"number": _("No."), "name": _("Student"), "group": _("Group")}
_TOTALS = {"points": _("Points"), "grade": _("Grade"), "ects": "ECTS"}
_AFTER = {"note": _("Note"), "comment": _("Comment for the student"), "code": _("Code")}
_WIDTHS = {"number": 5, "name": 32, "group": 10, "points": 8, "grade": 15, "ects": 8}
_WIDTHS |= {DEFENCE: 10, "note": 60, "comment": 28, "code": 14}
PROBLEM_WIDTH = 16
LONGEST_NOTE = 400
_CORRECTED = {"italic": True, "bold": True, "font_color": "#1F4FBF"}


def headings(assignment: Manifest) -> dict[str, str]:
    """The heading of each column, by its key."""
    marks = {name: registry.find(name).title for name in assignment.problems}
    found = {**_BEFORE, **marks, DEFENCE: _("Defence"), **_TOTALS, **_AFTER}
    return {key: render(text, assignment.lang) for key, text in found.items()}


def check_names(problems: Iterable[str]) -> None:
    """Refuse a practical whose name a spreadsheet could not tell from that of another column."""
    taken = {*map(range_name, (*_WIDTHS, *ABOUT_A_ROW)), WRITTEN, *scale.NAMES}
    for name in problems:
        if range_name(name).casefold() in taken:
            raise InputError(name, _("the gradebook already uses this name. Rename the file"))
        taken.add(range_name(name).casefold())


class Gradebook:
    """The gradebook as it was saved, `old`, and the `new` one that each `Row` fills in."""

    def __init__(self, assignment: Manifest, stored: StoredWork, old: Saved, path: Path) -> None:
        self.assignment, self.stored, self.old, self.path = assignment, stored, old, path
        self.problems, self.lang = assignment.problems, assignment.lang
        self.headings, self.marks = headings(assignment), [*self.problems, DEFENCE]
        self.due = [name for name in self.problems if name not in stored.added_later]
        marked = {*stored.work, *old.rows}
        self.tasks = [x for x in assignment.students if not x.withdrawn or x.code in marked]
        self.new = inserting.inserted(old, list(self.headings), [x.code for x in self.tasks])
        self.new.keys, self.new.written = [*self.headings, *ABOUT_A_ROW], {}
        for key, heading in self.headings.items():
            row, column = self.new.grid[old.heading], self.new.columns[key]
            style = {"bold": True, "bottom": 1, "text_wrap": True}
            row[column] = row[column]._replace(value=row[column].value or heading, style=style)
            if key not in old.columns:
                self.new.widths[column] = _WIDTHS.get(key, PROBLEM_WIDTH)


class Row:
    """Enters one student's marks into the new gradebook. No row depends on another."""

    def __init__(self, book: Gradebook, task: Task, scored: dict[str, Scored]) -> None:
        self.book, self.task, self.code, self.scored = book, task, task.code, scored
        # The marks and totals that the instructor has typed. All but the defence are corrections.
        keys = (*book.marks, *TOTALS)
        self.typed = [x for x in keys if corrections.is_corrected(book.old, task.code, x)]
        self.corrected = [key for key in self.typed if key != DEFENCE]
        # The row of the hidden sheet, at the last marking and at this one.
        self.was = book.old.written.get(task.code, {})
        self.written = book.new.written[task.code] = {
            "code": task.code,
            "corrected": " ".join(self.typed),
            "optional": " ".join(book.stored.added_later),
            "rules": RULES,
            "tolerance_pct": book.stored.tolerance_pct,
            "edition": book.stored.edition,
        }
        # By problem or total: a number, a word, or None. `earned` is each without its correction.
        self.values: dict[str, Any] = {}
        self.earned: dict[str, Any] = {name: self._mark(name) for name in book.problems}
        # What the instructor should know about their own entries.
        self.notices = list(self._enter_names())
        self._enter_marks()
        self.notices += self._work_under_corrections()
        self.comment = str(self._cell("comment").value or "")

    @property
    def has_marks(self) -> bool:
        return any(self.values[name] is not None for name in self.book.problems)

    @property
    def has_feedback(self) -> bool:
        return bool(self.scored or self.typed or self.comment)

    def enter_note(self, notes: list[Text], last: Iterable[Text]) -> None:
        """Long `notes` are cut. The `last` ones, and the instructor's own words, follow whole."""
        lang = self.book.lang
        text = "; ".join(dict.fromkeys(printable(x.render(lang)) for x in notes))
        if len(text) > LONGEST_NOTE:
            text = _("{start}… See “Needs attention”", start=text[:LONGEST_NOTE]).render(lang)
        own = [
            _("{cell}: corrected by you", cell=cell)
            if score is None
            else _("{cell}: corrected by you; the sheet gives {score}", cell=cell, score=score)
            for cell, score in ((self._place(key), self.earned[key]) for key in self.corrected)
        ]
        text = "; ".join(filter(None, [text, *(x.render(lang) for x in (*last, *own))]))
        added = corrections.added_note(self.book.old, self.code)
        self.written["note"] = text
        self._put("note", Cell("\n".join(filter(None, (text, added))) or None))

    def _mark(self, name: str) -> Any:
        """Under the same rules and tolerance a mark never falls, even if its answers are lost."""
        before: Any = self.was.get(name)
        if (scored := self.scored.get(name)) is None:
            return before
        if not scale.is_number(before):
            return HELD.render(self.book.lang) if scored.is_unsure else scored.marks.score
        is_alike = all(self.was.get(x) == self.written[x] for x in ("rules", "tolerance_pct"))
        return max(before, scored.marks.score) if is_alike else scored.marks.score

    def _enter_names(self) -> Iterator[Text]:
        self._put("code", Cell(self.code))
        for key in _BEFORE:
            value, cell, before = getattr(self.task, key), self._cell(key), self.was.get(key)
            self.written[key] = listed = printable(value) or None if type(value) is str else value
            if listed != before and cell.value not in (None, listed, before):
                yield _(
                    "{cell}: your {old} is replaced by {new} from the group list",
                    cell=self._place(key),
                    old=quoted(cell.value),
                    new=quoted(value),
                )
            self._put(key, cell if listed == before and cell.value else Cell(listed))

    def _enter_marks(self) -> None:
        book, marks = self.book, dict(self.earned)
        self.written |= marks
        if any(self._cell(x).value != marks[x] for x in marks if x not in self.corrected):
            cells = book.new.grid[book.new.rows[self.code]]
            cells[:] = map(without_result, cells)
        formulas = scale.formulas(self._address, book.marks, book.stored.added_later)

        def enter(key: str, earned: Any) -> None:
            ours = Cell(earned, formulas.get(key, ""))
            self._put(key, self._correction(key) if key in self.typed else ours)
            self.earned[key], self.values[key] = earned, self._cell(key).value

        for name in book.marks:
            enter(name, marks.get(name))
        self.written[DEFENCE] = self.values[DEFENCE]
        enter("points", scale.points(self.values, book.due, book.new.weight))
        total = self.values["points"]
        band = scale.band(total, book.new.bands) if scale.is_number(total) else None
        enter("grade", band and render(band.word, book.lang))
        enter("ects", band and band.ects)

    def _work_under_corrections(self) -> Iterator[Text]:
        """A correction that later work came under is pointed out until it is typed anew."""
        known, hiding = json.loads(self.was.get("hiding") or "{}"), {}
        later = {name for name in self.book.marks if self.written[name] != self.was.get(name)}
        for key in self.typed:
            value, earned, cell = self.values[key], self.earned[key], self._cell(key)
            # A formula takes in the work in the cells that it names.
            named = re.findall(r"[A-Z]+\d+", cell.formula.replace("$", ""))
            under = [x for x in later if x == key != DEFENCE or key in TOTALS]
            has_work = any(self._address(x) not in named for x in under)
            if (has_work or known.get(key) == corrections.as_typed(cell)) and value != earned:
                hiding[key] = corrections.as_typed(cell)
            if value is None:
                yield _(
                    "{cell}: your formula has no result yet, and Moodle's file and the feedback "
                    "lack it. Open the gradebook, save it and grade again",
                    cell=self._place(key),
                )
            elif key in hiding:
                yield _(
                    "{cell}: your {mark} stands, but the work handed in now gives {score}. "
                    "Clear the cell to take that",
                    cell=self._place(key),
                    mark=value if scale.is_number(value) else quoted(value),
                    score=_("no total yet") if earned is None else earned,
                )
        self.written["hiding"] = json.dumps(hiding)

    def _cell(self, key: str) -> Cell:
        return self.book.new.cell(self.code, key)

    def _address(self, key: str) -> str:
        return self.book.new.address(self.code, key)

    def _place(self, key: str) -> str:
        return f"{self._address(key)} ({self.book.headings[key]})"

    def _put(self, key: str, cell: Cell) -> None:
        new, there = self.book.new, self._cell(key)
        style: dict[str, Any] = {k: v for k, v in there.style.items() if k == "bg_color"}
        if key in ("number", *self.book.marks, *TOTALS):
            style["align"] = "center"
        if key in self.corrected:
            style |= _CORRECTED
        cell = cell._replace(style=style, comment=there.comment)
        new.grid[new.rows[self.code]][new.columns[key]] = cell

    def _correction(self, key: str) -> Cell:
        """A corrected cell. A word, such as one for an absence, stays and gives no total.

        For the defence a word is refused, as the total would pass over it unnoticed.
        """
        if key in ("grade", "ects"):
            return self._cell(key)
        cell = as_number(self._cell(key))
        is_mark = scale.is_number(cell.value) and 0 <= cell.value <= 100
        if is_mark or cell.value is None or (isinstance(cell.value, str) and key != DEFENCE):
            return cell
        cause = _("got {value}, expected a mark from 0 to 100", value=quoted(cell.value))
        raise InputError(f"{self.book.path}, {self.book.old.address(self.code, key)}", cause)


def without_result(cell: Cell) -> Cell:
    """Drops the saved result of a formula that refers to cells, as it may no longer be true."""
    is_stale = cell.formula and not re.fullmatch(r"=[\d\s.+*/()%-]*", cell.formula)
    return cell._replace(value=None) if is_stale else cell
