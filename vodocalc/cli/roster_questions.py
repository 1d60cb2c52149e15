"""What `vodocalc assign` asks about a group list, and the options that answer it."""

import argparse
from collections import Counter
from pathlib import Path

from vodocalc.course import roster
from vodocalc.course.roster import Remark, Roster
from vodocalc.course.tables.limits import MOST_COLUMNS
from vodocalc.language import Text, _, joined, verbatim
from vodocalc.working import InputError, quoted


def answered(options: argparse.Namespace) -> Roster:
    """The list with nothing left in doubt, or else an error that asks."""
    for typed in options.column:
        if not (typed.isdecimal() and 0 < float(typed) <= MOST_COLUMNS):
            raise InputError("--column", _("{typed} is not a column's number", typed=quoted(typed)))
    listed = roster.read(Path(options.roster), [int(typed) for typed in options.column])
    if listed.columns:
        raise InputError(options.roster, _which_column(listed))
    rows = _labelled(listed)
    for option, labels in (("--take", options.take), ("--leave-out", options.leave_out)):
        if wrong := [label for label in labels if label not in rows]:
            cause = _("{row} is not a doubtful or left-out row with a name", row=quoted(wrong[0]))
            raise InputError(option, cause)
    taken, left = set(options.take), set(options.leave_out)
    if both := taken & left:
        raise InputError("--leave-out", _("{row} is also given to --take", row=quoted(min(both))))
    decided = taken | left
    if doubts := {x: row for x, row in rows.items() if row.doubtful and x not in decided}:
        print(*roster.summary(listed), sep="\n", flush=True)
        raise InputError(options.roster, _which_rows(doubts))
    students = list(listed.students)
    for label, row in sorted(rows.items(), key=lambda item: item[1].after)[::-1]:
        if label in taken and row.student:
            students.insert(row.after, row.student)
    gone = {id(rows[label]) for label in taken}
    remarks = [
        row._replace(why=_("Left out as you asked"), doubtful=False) if row.doubtful else row
        for row in listed.remarks
        if id(row) not in gone
    ]
    return Roster(students, remarks)


def _labelled(listed: Roster) -> dict[str, Remark]:
    """Row 7 is 7, or 2:7 on the second sheet; a second such name in that row is 7/2."""
    rows, uses = {}, Counter[str]()
    for remark in listed.remarks:
        if remark.student:
            uses[label := f"{remark.sheet}:{remark.row}".removeprefix("0:")] += 1
            rows[label if uses[label] == 1 else f"{label}/{uses[label]}"] = remark
    return rows


def _which_rows(doubts: dict[str, Remark]) -> Text:
    lines = [
        verbatim("  [{n}] {row}. {why}.", n=label, row=each.where, why=each.why)
        for label, each in doubts.items()
    ]
    question = _("nothing was written, as only you can tell whether these are students.")
    advice = _(
        "Repeat the command with one of these at its end, or share the rows between the two:"
    )
    options = [f"  {option} {' '.join(doubts)}" for option in ("--take", "--leave-out")]
    return joined([question, *lines, advice, *options], "\n")


def _which_column(listed: Roster) -> Text:
    question = _("nothing was written, as it is not clear which column holds the students' names.")
    advice = _("Repeat the command with one of these at its end, or give several numbers:")
    lines = [verbatim("  [{n}] {cells}…", n=str(n), cells=cells) for n, cells in listed.columns]
    options = [f"  --column {n}" for n, _cells in listed.columns]
    return joined([question, *lines, advice, *options], "\n")
