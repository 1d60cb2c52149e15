"""Brings the semester's grades up to date. A sheet that cannot be marked is never a zero."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from vodocalc.course import files, manifest, practicals
from vodocalc.course.files import Progress
from vodocalc.course.grade import (
    feedback,
    grade_folder,
    gradebook_xlsx,
    ledger,
    moodle_grades,
    notices,
)
from vodocalc.course.grade.gradebook import Gradebook, Row, headings
from vodocalc.course.grade.ledger import Note
from vodocalc.course.grade.scoring import Marker
from vodocalc.course.grade.submissions import NOT_FILLED, Collected, collect
from vodocalc.course.manifest import Manifest, Task
from vodocalc.language import Text, _, verbatim
from vodocalc.solving.marking.marks import TOLERANCE
from vodocalc.working import InputError

NOT_RETURNED = _("no sheet was returned")


class Issue(NamedTuple):
    """Something for the instructor to look at. Either the student or the file may be unknown."""

    task: Task | None
    file: str
    what: Text


class Outcome(NamedTuple):
    # Of the students on the list, in all runs so far.
    marked: int
    students: int
    # All that needs attention now.
    issues: list[Issue]
    # What is wrong with the files of this run, whether or not it was said before.
    faults: list[Issue]
    # Whatever concerns no one file, and last where the grades are.
    summary: list[Text]
    # Why the files gave no work. An earlier gradebook is still brought up to date.
    why_empty: Text | None
    # The gradebook's rows, by the task's code.
    standings: Mapping[str, Row]


class NothingMarkedError(InputError):
    """Nothing is written. `issues` say what is wrong with each file."""

    def __init__(self, field: str, why: Text, issues: Sequence[Issue]) -> None:
        cause = _("nothing could be marked, so no gradebook is written: {why}", why=why)
        super().__init__(field, cause)
        self.issues = issues


def grade(
    folder: Path,
    returned: Iterable[Path] = (),
    out: Path | None = None,
    tolerance_pct: Any = None,
    progress: Progress = lambda _done, _total: None,
) -> Outcome:
    """Add the `returned` files to the stored work, mark all of it, and write the grades.

    With nothing returned, only follows the corrections and the list. The tolerance is the last one
    unless given. `progress` counts the files, the students marked, and then their feedback.
    """
    files.finish_interrupted(folder)
    assignment, returned = manifest.read(folder), list(returned)
    tolerance = None if tolerance_pct is None else TOLERANCE.parse(tolerance_pct)
    out, summary = grade_folder.choose(folder, out)
    with files.staged(out, first=grade_folder.BOOK) as draft:
        before, stored = grade_folder.closed_book(out), ledger.read(out, assignment)
        old, said = grade_folder.read_book(out, before, headings(assignment), stored)
        if old.written.keys() - {task.code for task in assignment.students}:
            raise InputError(str(out), _("holds the grades of another assignment"))
        stored.tolerance_pct = tolerance or stored.tolerance_pct
        new = collect(assignment, returned, progress) if returned else Collected()
        faults = _issues(assignment, [*new.notes, *new.passed_over])
        if new.why_empty and not stored.work and not old.rows:
            why = new.why_empty if returned else _("no sheets were given")
            raise NothingMarkedError(", ".join(map(str, returned[:3])) or "ANSWERS", why, faults)
        new_work = stored.add_work(new.work)
        stored.add_notes(x for x in new.notes if x.what != NOT_FILLED or x.code not in stored.work)
        book = Gradebook(assignment, stored, old, out / grade_folder.BOOK)
        present, on_notebooks = practicals.changed(assignment.practicals, returned)
        rows, regraded = _mark_all(book, Marker(assignment, stored, present), new_work, progress)
        current = [rows[task.code] for task in assignment.current]
        _write_feedback(current, out, draft, progress)
        tables, not_in_moodle = moodle_grades.tables(book, current)
        attention = _enter_notes(book, rows.values(), not_in_moodle)
        listed = [*(Note("", "", what) for what in on_notebooks), *attention]
        xlsx = grade_folder.book_files(out, before, gradebook_xlsx.workbook(book, listed))
        files.write_all(draft, {ledger.FILE: stored.to_bytes(), ".gitignore": b"*\n"})
        files.write_all(draft, tables | xlsx)
    told = [row.task for row in current if row.has_marks or row.has_feedback]
    kept = [*map(grade_folder.feedback_file, told), *tables]
    grade_folder.remove_outdated(out, assignment.students, kept)
    count, students = sum(task.code in stored.work for task in told), len(current)
    done = _(
        "Marked {marked} of {students}. The gradebook and feedback are in {folder}. {moodle}",
        marked=count,
        students=students,
        folder=str(out),
        moodle=moodle_grades.HOW if tables else moodle_grades.NO_IDENTIFIERS,
    )
    summary += [*said, *on_notebooks, *regraded, *notices.on_unanswered(stored), done]
    why = _("Nothing new was marked: {why}.", why=new.why_empty)
    issues = _issues(assignment, [*attention, *new.passed_over])
    why_empty = why if returned and new.why_empty else None
    return Outcome(count, students, issues, faults, summary, why_empty, rows)


def _issues(assignment: Manifest, notes: Iterable[Note]) -> list[Issue]:
    tasks = {task.code: task for task in assignment.students}
    return [Issue(tasks.get(note.code), note.file, note.what) for note in notes]


def _mark_all(
    book: Gradebook, marker: Marker, new_work: set[tuple[str, str]], progress: Progress
) -> tuple[dict[str, Row], list[Text]]:
    """The rows by code, and the marks that other rules had made different, with the cause."""
    rows, changes = {}, list[Note]()
    for done, task in enumerate(book.tasks, 1):
        row = rows[task.code] = Row(book, task, marker.scores(task))
        changes += [Note(row.code, "", x, past=True) for x in notices.on_regrading(row, new_work)]
        progress(done, len(book.tasks))
    book.stored.add_notes(changes)
    said = (verbatim("{name}: {what}.", name=rows[x.code].task.name, what=x.what) for x in changes)
    return rows, list(said)


def _write_feedback(rows: list[Row], out: Path, draft: Path, progress: Progress) -> None:
    for done, row in enumerate(rows, 1):
        if row.has_feedback:
            name, content = grade_folder.feedback_file(row.task), feedback.write(row)
            if not grade_folder.is_same_document(out / name, content):
                files.write_all(draft, {name: content})
        progress(done, len(rows))


def _enter_notes(book: Gradebook, rows: Iterable[Row], left_out: dict[str, Text]) -> list[Note]:
    """Fill in each row's note. Gives all that needs attention: by student, and then nobody's."""
    on_files, attention = [note for note in book.stored.notes if not note.past], list[Note]()
    for row in rows:
        if row.task.withdrawn:
            row.enter_note([_("withdrawn")], notices.on_versions(row))
            continue
        found = [note for note in on_files if note.code == row.code]
        for name, scored in row.scored.items():
            found += [Note(row.code, scored.file, x) for x in notices.on_answers(row, name)]
        said = list(row.notices)
        if row.has_marks:
            said += notices.on_missing(row)
        elif not found and not row.corrected:
            said.append(NOT_RETURNED)
        found += [Note(row.code, "", what) for what in said]
        row.enter_note([note.what for note in found], notices.on_versions(row))
        attention += found
        if row.code in left_out:  # Of Moodle's files.
            attention.append(Note(row.code, "", left_out[row.code]))
    codes = {task.code for task in book.assignment.students}
    return attention + [note for note in on_files if note.code not in codes]
