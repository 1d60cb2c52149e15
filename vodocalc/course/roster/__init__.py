"""A group list as a dean's office saves it: its students, and what the instructor must confirm."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import chain, groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from vodocalc.course.roster import rows, verdicts, words
from vodocalc.course.roster.rows import BESIDE, Line
from vodocalc.course.roster.verdicts import NO_NAME, NO_STUDENT, REPEATED
from vodocalc.course.sheets import FORMAT
from vodocalc.course.tables import grids, headings
from vodocalc.course.tables.cells import Grid, Unreadable
from vodocalc.language import Label, Text, _, joined, render, verbatim
from vodocalc.working import InputError, quoted

# Every cell is searched for names, and a small file can repeat one long text in thousands of cells.
MOST_TEXT = 1_000_000
_PLACE = attrgetter("place")
_NO_GROUP = headings.keys("", "No groups", "No group", "Немає груп", "Без групи")


class Student(NamedTuple):
    name: str
    group: str = ""
    email: str = ""
    id_number: str = ""


class Remark(NamedTuple):
    """A row or a sheet that gets no task: it was left out, or is `doubtful` until confirmed."""

    why: Text
    where: Text
    # Sheets and tables count from 1, where there are several. Row 0 stands for a whole sheet.
    sheet: int = 0
    row: int = 0
    student: Student | None = None
    doubtful: bool = False
    # How many students stand before it.
    after: int = 0
    # The sheet's title, where there are several, and the row's text.
    title: Label = ""
    text: str = ""


class Roster(NamedTuple):
    students: list[Student]
    remarks: Sequence[Remark] = ()
    # Where it is not clear which column holds the names: each candidate's number and first cells.
    columns: Sequence[tuple[int, Text]] = ()

    @property
    def doubts(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.doubtful]


def identity(name: str) -> str:
    """A name without the differences that retyping brings: case, spaces, kinds of apostrophe."""
    return " ".join(re.sub("['’ʼ`]", "'", unicodedata.normalize("NFC", name)).casefold().split())


def read(path: Path, columns: Collection[int] = ()) -> Roster:
    """`columns`, counted from 1, hold the names wherever no header tells."""
    found = [grid for grid in grids.read(path, _is_known, hidden_too=True) if grid.rows]
    if any(FORMAT in row.cells for grid in found for row in grid.rows[:1]):
        raise InputError(str(path), _("this is a student's answer sheet, not a group list"))
    if sum(len(grid.rows) for grid in found if not grid.hidden) > 2 * grids.MOST_ROWS:
        raise InputError(str(path), grids.too_many_rows())
    if sum(len(cell) for grid in found for row in grid.rows for cell in row.cells) > MOST_TEXT:
        cause = _(
            "it holds more than {n} characters. Copy the names to a new file", n=str(MOST_TEXT)
        )
        raise InputError(str(path), cause)
    shown = [grid for grid in found if not _why_unread(grid)]
    # A document is read as one sheet: a paragraph names the group of the table under it.
    sheets = [shown] if shown and shown[0].kind != "sheet" else [[grid] for grid in shown]
    lines = [rows.read(each, [column - 1 for column in columns]) for each in sheets]
    if not columns and (unclear := _unclear_columns([*chain(*lines)])):
        return Roster([], [], unclear)
    lists = [[[*x] for _at, x in groupby(sorted(own, key=_PLACE), _PLACE)] for own in lines]
    _fill_groups([*chain(*lists)])
    verdicts.judge(lists)
    students, after = list[Student](), {}
    for line in chain(*chain(*lists)):
        after[line] = len(students)
        if not (line.why or line.doubt):
            students.append(_student(line, path))
    remarks = [Remark(why, _title(grid)) for grid in found if (why := _why_unread(grid))]
    numbers = {id(grid): number for number, grid in enumerate(found, 1) if found[1:]}
    for own in lines:
        if REPEATED in {line.why for line in own} <= {REPEATED, NO_STUDENT, NO_NAME}:
            remarks.append(Remark(REPEATED, _title(own[0].grid)))
        else:
            unsure = (line for line in own if line.why or line.doubt)
            remarks += [_remark(x, numbers.get(id(x.grid), 0), after[x], path) for x in unsure]
    roster = Roster(students, remarks)
    if not students and not roster.doubts:
        cause = _(
            "no students found. Put one full name in each row, or head the column of names "
            "«ПІБ», «Прізвище» or Name"
        )
        raise InputError(str(path), joined([verbatim("{x}.", x=cause), *summary(roster)[1:]], " "))
    if len(students) > grids.MOST_ROWS:
        raise InputError(str(path), grids.too_many_rows())
    return roster


def summary(roster: Roster) -> list[Text]:
    """How many students are in which groups; then a line for each reason to leave a row out."""
    total = str(len(roster.students))
    groups = Counter(student.group for student in roster.students)
    counts = [verbatim("{g}: {n}", g=g or _("no group"), n=str(n)) for g, n in groups.items()]
    if any(groups):
        found = _("Students found: {n} ({groups}).", n=total, groups=joined(counts, "; "))
    else:
        found = _("Students found: {n}. The list names no groups.", n=total)
    places = defaultdict(list)
    for remark in roster.remarks:
        if not remark.doubtful:
            places[remark.why].append(remark.where)
    return [found, *(verbatim("{why}: {at}.", why=x, at=joined(places[x], "; ")) for x in places)]


def to_record(roster: Roster, lang: str) -> dict[str, Any]:
    """The students, the questions and the summary as plain data."""

    def record(remark: Remark) -> dict[str, Any]:
        return {
            "why": remark.why.render(lang),
            "where": remark.where.render(lang),
            "sheet": render(remark.title if remark.row else remark.where, lang),
            "row": remark.row or None,
            "text": remark.text,
            "name": remark.student.name if remark.student else "",
            "student": remark.student and remark.student._asdict(),
        }

    groups = Counter(student.group for student in roster.students)
    return {
        "students": [student._asdict() for student in roster.students],
        "groups": [{"name": name, "count": count} for name, count in groups.items()],
        "left_out": [record(each) for each in roster.remarks if not each.doubtful],
        "doubts": list(map(record, roster.doubts)),
        "columns": [{"number": n, "text": text.render(lang)} for n, text in roster.columns],
        "summary": [line.render(lang) for line in summary(roster)],
    }


def _is_known(cell: str) -> bool:
    """Chooses the delimiter, also where there is no header."""
    text = words.tidy(cell)
    name = words.entry(text).name
    whole = not re.search(r"[;|\t]|,\S", cell.strip().rstrip(";"))
    worded = whole and (words.role(text) or words.is_name(name.title()) or words.is_word(name))
    return bool(worded or words.NUMBER.fullmatch(text) or words.EMAIL.fullmatch(text))


def _why_unread(grid: Grid) -> Text | None:
    if grid.hidden:
        return _("Sheets left out as hidden")
    staff = words.STAFF.fullmatch(grid.sheet) and grid.sheet.casefold() != "деканат"
    if staff or words.has_left(grid.sheet):
        return _("Sheets left out, as their title says that these are not current students")
    return None


def _unclear_columns(lines: list[Line]) -> list[tuple[int, Text]]:
    """With no header, no column may look like names, or a second may as much as the first."""
    people = [x for x in lines if x.parts and x.is_person and not x.titled]
    if any(line.headed for line in lines if line.why is not BESIDE) and not people:
        return []
    rows = {line.row.number for line in people if not line.headed and line.why is BESIDE}
    rivals = [x for x in people if not x.headed and x.row.number in rows and not x.numbered]
    seconds = [line.name for line in rivals if line.why is BESIDE]
    firsts = [line.name for line in people if line.why is not BESIDE]
    full = [any(map(words.has_patronymic, names)) for names in (firsts, seconds)]
    # Supervisors repeat, and towns have no patronymic.
    if people and not (len(rivals) > len(seconds) == len({*seconds}) and full[1] >= full[0]):
        return []
    cells = defaultdict(list)
    for line in rivals if people else lines:
        for column in line.parts if people else range(len(line.row.cells)):
            if words.has_letters(text := words.tidy(line.row.cell(column))):
                cells[column + 1].append(text)
    return [(n, joined([*map(quoted, cells[n][:3])], ", ")) for n in sorted(cells)]


def _fill_groups(lists: list[list[Line]]) -> None:
    """A group written once, or in a merged cell, holds for the rows below it."""
    spellings: dict[str, str] = {}
    for each in lists:
        lines = [line for line in each if line.own_group is not None and line.name]
        written = [line.own_group for line in lines if line.own_group]
        # An export fills every row it can, so there an empty cell means no group.
        once, above = len(written) == len(set(written)) and not all(x.email for x in lines), ""
        for line in lines:
            above = line.own_group or above * once
            line.group = line.group if headings.key(above) in _NO_GROUP else above
        for line in each:
            # «ВВ-51» is also typed in small letters, or in Latin ones.
            key = headings.key(line.group) + str(re.findall(r"\d+", line.group))
            line.group = spellings.setdefault(key, line.group)


def _remark(line: Line, sheet: int, after: int, path: Path) -> Remark:
    row = _("row {n} {text}", n=str(line.row.number), text=quoted(line.text))
    title = _title(line.grid) if sheet else ""
    where = joined([title, row], ", ") if sheet else row
    student = _student(line, path) if line.name and line.why is not REPEATED else None
    why = line.why or line.doubt or NO_STUDENT
    return Remark(
        why, where, sheet, line.row.number, student, not line.why, after, title, line.text
    )


def _student(line: Line, path: Path) -> Student:
    if not line.why:
        cell, at = line.row.cell(line.parts[0]), (path, line.row.number, line.parts[0])
        if isinstance(cell, Unreadable):
            raise InputError(grids.place(*at), cell.cause)
        if len(line.name) > words.LONGEST_NAME:
            cause = _("{name} is too long for a name", name=quoted(line.name))
            raise InputError(grids.place(*at), cause)
    return Student(line.name, line.group, line.email, line.id_number)


def _title(grid: Grid) -> Text:
    if grid.kind == "sheet":
        return _("sheet {title}", title=quoted(grid.sheet))
    return _("table {n}", n=grid.sheet) if grid.kind == "table" else _("text")
