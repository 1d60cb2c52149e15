"""An instructor with three students and two problems, and a spreadsheet."""

import csv
import io
import shutil
from contextlib import contextmanager

import docx
import openpyxl

from tests.course.grade.returning import HANDED_IN, hand_in, sheet
from vodocalc.course import manifest

SURVEY, LEAK = "pipe-survey", "leak-location"
DISTANCE = f"{LEAK}/leak_distance_m"


def right(task, *names):
    return {
        f"{each.problem.name}/{name}": f"{value:.5g}" if isinstance(value, float) else str(value)
        for each in task.solutions()
        for name, value in each.method_results.items()
        if value is not None and (not names or each.problem.name in names)
    }


class Semester:
    """The columns are A No., B name, C group, D survey, E leak, F defence, G points, H grade,
    I ECTS, J note, K comment and L code. The leak's distance is a quarter of its mark."""

    def __init__(self, cli, folder):
        self.cli, self.folder, self.runs = cli, folder / "курс", 0
        self.grades = self.folder / "grades"
        self.path = self.grades / "gradebook.xlsx"
        self.folder.mkdir()
        self.whole = manifest.read(HANDED_IN)
        self.tasks = [x._replace(email=f"s{x.number}@example.org") for x in self.whole.students]
        self.assign()

    def assign(self, problems=(SURVEY, LEAK), added_later=()):
        tasks = [x._replace(inputs={k: x.inputs[k] for k in problems}) for x in self.tasks]
        assignment = self.whole._replace(lang="en", problems=list(problems), students=tasks)
        assignment = assignment._replace(added_later=added_later)
        (self.folder / manifest.FILE).write_bytes(assignment.to_bytes())

    def sheet(self, index, changed=(), only=()):
        task = self.tasks[index]
        return sheet(task, right(task, *only) | dict(changed))

    def grade(self, *sheets, options=(), expect=0, **named):
        """Each run is given its own files, which are gone afterwards."""
        self.runs += 1
        inbox = self.folder.parent / f"inbox-{self.runs}"
        hand_in(inbox, {f"{'abcdef'[n]}.xlsx": each for n, each in enumerate(sheets)} | named)
        code, out, err = self.cli("grade", self.folder, *options, *[inbox] * inbox.exists())
        shutil.rmtree(inbox, ignore_errors=True)
        assert code == expect, err
        return out + err

    @contextmanager
    def editing(self):
        book = openpyxl.load_workbook(self.path)
        yield book.worksheets[0]
        book.save(self.path)

    def type(self, **cells):
        with self.editing() as grades:
            for address, value in cells.items():
                grades[address] = value

    def read(self, cells, title=None, formulas=False):
        book = openpyxl.load_workbook(self.path, data_only=not formulas)
        found = (book[title] if title else book.worksheets[0])[cells]
        return [x.value for row in found for x in row] if ":" in cells else found.value

    def moodle(self, name="moodle.csv"):
        text = next(self.grades.glob(name)).read_text(encoding="utf-8-sig")
        return list(csv.reader(io.StringIO(text)))

    def told(self, index):
        paper = docx.Document(self.grades / f"feedback/{self.tasks[index].stem}.docx")
        return "\n".join(each.text for each in paper.paragraphs)

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}
