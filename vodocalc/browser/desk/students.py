"""The table of students that the instructor confirms: from the lists, and back to the course."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from vodocalc.browser.desk.upload import FieldError, Reply, Upload
from vodocalc.browser.desk.words import DESK, REPLY
from vodocalc.course import roster
from vodocalc.course.assign import enrolling
from vodocalc.course.assign.enrolling import LONGEST_NAME, Changes, Unsure, checked_name, described
from vodocalc.course.manifest import Task
from vodocalc.course.roster import Remark, Roster, Student, spelling
from vodocalc.course.roster.verdicts import NAMESAKE
from vodocalc.course.tables import grids
from vodocalc.language import Text, joined, verbatim
from vodocalc.working import InputError, printable

Row = dict[str, Any]
DETAILS = ("group", "email", "id_number")


def row(person: Task | Student) -> Row:
    """A student with no `number` and no `code` has no task yet."""
    known = {"name": person.name} | {key: getattr(person, key) for key in DETAILS}
    if isinstance(person, Task):
        return known | {"number": person.number, "code": person.code, "removed": person.withdrawn}
    return known | {"number": 0, "code": "", "removed": False}


def count(people: Sequence[Task | Student]) -> Text:
    return roster.summary(Roster([Student(x.name, x.group) for x in people]))[0]


def read(upload: Upload) -> Reply:
    """The lists as read. With an assignment, as they would change it; nothing is changed yet."""
    columns, lang = upload.fields.get("columns", {}), upload.fields["lang"]
    lists = {x.name: roster.read(x, columns.get(x.name, ())) for x in upload.save("list")}
    for file, each in lists.items():
        if each.columns:
            return {"columns": {"file": file, "choices": roster.to_record(each, lang)["columns"]}}
    students, remarks = _together(lists)
    tasks = upload.tasks()
    if upload.fields.get("mayBeAnother") and not _same_class(students, tasks):
        tasks = []
    students, remarks = _with_those_confirmed(students, remarks, tasks)
    notes, newcomers = [count(students)], students
    if tasks:
        decided = upload.fields.get("decided", [])
        changes = Changes(
            rename=[(str(x["number"]), x["name"]) for x in decided if x["same"]],
            add=[x["name"] for x in decided if not x["same"]],
        )
        try:
            tasks, newcomers, messages = enrolling.enrol(tasks, students, changes)
        except Unsure as unsure:
            task, new = unsure.doubts[0]
            text = REPLY("same_person", new=described(new), n=str(task.number), old=described(task))
            return {"question": {"text": str(text), "number": task.number, "name": new.name}}
        notes += enrolling.without_options(messages)
    said = roster.to_record(Roster([], remarks), lang)
    rows = [*map(row, tasks), *map(row, newcomers)]
    return {"students": rows, "notes": notes, "doubts": said["doubts"], "remarks": said["left_out"]}


def _together(lists: dict[str, Roster]) -> tuple[list[Student], list[Remark]]:
    """Somebody who is in two files may be one student or two."""
    students, remarks = list[Student](), []
    for file, each in lists.items():
        earlier, place = {spelling.key(x.name) for x in students}, verbatim("{file}", file=file)
        students += [x for x in each.students if spelling.key(x.name) not in earlier]
        again = [x for x in each.students if spelling.key(x.name) in earlier]
        remarks += [Remark(NAMESAKE, place, student=x, doubtful=True) for x in again]
        for remark in each.remarks:
            where = joined([place, remark.where], ", ") if len(lists) > 1 else remark.where
            remarks.append(remark._replace(where=where))
    return students, remarks


def _same_class(students: Sequence[Student], tasks: Sequence[Task]) -> bool:
    """Whether most of the list, or most of the assignment, is in the other."""
    listed = {spelling.key(student.name) for student in students}
    shared = sum(bool(listed & _names(task)) for task in tasks)
    return shared > min(len(students), len(tasks)) / 2


def _names(task: Task) -> set[tuple[str, ...]]:
    return {spelling.key(name) for name in (task.name, *task.former_names)}


def _with_those_confirmed(
    students: list[Student], remarks: list[Remark], tasks: Sequence[Task]
) -> tuple[list[Student], list[Remark]]:
    """A doubtful row whose student has a task was confirmed before."""
    spare = Counter(key for task in tasks for key in _names(task))
    spare.subtract(spelling.key(student.name) for student in students)
    known, others = [], []
    for remark in remarks:
        if remark.doubtful and remark.student and spare[spelling.key(remark.student.name)] > 0:
            spare[spelling.key(remark.student.name)] -= 1
            known.append(remark.student)
        else:
            others.append(remark)
    return students + known, others


def confirmed(rows: Sequence[Row], tasks: Sequence[Task]) -> tuple[list[Student], Changes]:
    """Each task is tied to its row outright, so that nobody is matched by a likeness."""
    kept = {index: x for index, x in enumerate(rows) if x["number"] or not x["removed"]}
    if all(each["removed"] for each in rows):
        raise FieldError(DESK["students"], REPLY["nobody_ticked"])
    if len(kept) > grids.MOST_ROWS:
        raise FieldError(DESK["students"], grids.too_many_rows())
    known = {task.number: task for task in tasks}
    students, rename, remove, add = [], [], list[str](), list[str]()
    for index, each in kept.items():
        students.append(student := _student(each, index))
        if task := known.get(each["number"]):
            rename.append((task.code, student.name))
            if each["removed"] != task.withdrawn:
                (remove if each["removed"] else add).append(task.code)
    return students, Changes(rename, remove, add)


def _student(typed: Row, index: int) -> Student:
    details = {key: " ".join(printable(typed[key]).split()) for key in DETAILS}
    if long := [key for key, text in details.items() if len(text) > LONGEST_NAME]:
        raise _cell_error(index, long[0], REPLY("too_long", n=str(LONGEST_NAME)))
    if not typed["name"].strip():
        raise _cell_error(index, "name", REPLY["no_name"])
    try:
        return Student(checked_name("", typed["name"]), **details)
    except InputError as error:
        raise _cell_error(index, "name", error.cause) from None


def _cell_error(index: int, column: str, cause: Text) -> FieldError:
    return FieldError(REPLY("students_row", n=str(index + 1)), cause, row=index, column=column)
