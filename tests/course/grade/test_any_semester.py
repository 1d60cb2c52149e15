"""Seeded semesters of assigning, handing in, correcting and marking, with runs killed part-way."""

import csv
import io
import os
import re
import shutil
from functools import lru_cache
from pathlib import Path
from random import Random

import openpyxl
import pytest

from tests.course.grade.returning import hand_in, sheet
from tests.course.grade.semester import LEAK, SURVEY, right
from tests.sampling import EXHAUSTIVE
from vodocalc.course import files, manifest, sheet_data

SEMESTERS, STEPS = int(os.environ.get("VODOCALC_SEMESTERS", 5 if EXHAUSTIVE else 2)), 28
NAMES = ["Бондар Ольга", "Коваль Ян", "Мороз Лев", "Ткач Іван", "Гнатюк Тарас", "Шевчук Ірина"]
MARKS = (SURVEY, LEAK, "siphon")


# Most files are the same after a run as before it, and need not be parsed again.
data_on_sheet = lru_cache(sheet_data.read)


@lru_cache(maxsize=2)
def values_of(content):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True)


class Killed(BaseException):
    pass


class Semester:
    """Does one thing at a time, and holds the rules after each marking."""

    def __init__(self, cli, root, random):
        self.cli, self.root, self.random = cli, root, random
        self.folder = root / "курс"
        self.book = self.folder / "grades/gradebook.xlsx"
        # Every file and every gradebook so far; what the instructor typed, by code and column.
        self.given, self.books, self.typed = [], [], {}
        # Who has sent a wholly right answer to what, and the marks as the last run left them.
        self.perfect, self.earned, self.totals = set(), {}, {}
        (root / "list.csv").write_text("ПІБ,Email\n" + self.rows(3), encoding="utf-8")
        self.run("assign", root / "list.csv", "--problems", SURVEY, "--seed", 7)
        self.issued = {}
        self.grade({self.tasks[0].code}, [self.work(self.tasks[0], "some")])

    @staticmethod
    def rows(count):
        return "".join(f"{name},s{n}@example.org\n" for n, name in enumerate(NAMES[:count]))

    @property
    def tasks(self):
        return manifest.read(self.folder).students

    def run(self, command, *words, expect=(0,)):
        where = ["--out", self.folder] if command == "assign" else [self.folder]
        code, out, err = self.cli(command, *where, *words)
        assert code in expect, err
        return out + err

    def kill(self, command, *words):
        """Leaves the folder as it is before some move of a file, with nothing tidied up."""
        turns = iter(range(self.random.randrange(5 if command == "grade" else 12)))
        real, copy = Path.replace, self.root / "copy"

        def replace(source, target):
            if next(turns, None) is None and not copy.exists():
                shutil.copytree(self.folder, copy)
                raise Killed
            return real(source, target)

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Path, "replace", replace)
            try:
                self.run(command, *words, expect=(0, 2))
            except Killed:
                shutil.rmtree(self.folder)
                copy.rename(self.folder)

    def work(self, task, kind):
        """A sheet with the problems assigned so far, or an earlier one with fewer."""
        names = list(task.inputs)[: self.random.choice([1, 3, 3])]
        cells, pick = right(task, *names), self.random.choice
        spoil = {
            "right": lambda cell: cell,
            "some": lambda cell: pick([cell, cell, "777", None]),
            "few": lambda cell: pick([cell, None, None, "—"]),
            "nonsense": lambda cell: pick(["1e-20", "9999", "0"]),
            "words": lambda cell: pick([cell, "див. фото"]),
            "blank": lambda cell: None,
        }[kind]
        filled = {key: spoil(cell) for key, cell in cells.items()}
        if kind != "blank":
            filled[next(iter(cells))] = next(iter(cells.values()))
        for name in names:
            if all(filled[key] == cells[key] for key in cells if key.startswith(name)):
                self.perfect.add((task.code, name))
        return sheet(task, filled, pick([None, pick(NAMES)]))

    def inbox(self, contents):
        """Under names and dates that point to anybody."""
        shutil.rmtree(self.root / "in", ignore_errors=True)
        folder = "{}_{}_assignsubmission_file/робота.xlsx"
        named = {folder.format(self.random.choice(NAMES), n): x for n, x in enumerate(contents)}
        for path in hand_in(self.root / "in", named).rglob("*.xlsx"):
            os.utime(path, (self.random.uniform(1e9, 2e9),) * 2)
        return [self.root / "in"] * bool(contents)

    def cells(self):
        """Each cell by code and column; and what the work alone has earned."""
        book = values_of(self.book.read_bytes())
        keys, *rows = book["vodocalc"].values
        shown = keys[: keys.index("code") + 1]
        lines = list(book.worksheets[0].iter_rows(min_row=2, max_col=len(shown)))
        cells = {(x[-1].value, key): y for x in lines for key, y in zip(shown, x, strict=True)}
        hidden = [dict(zip(keys, row, strict=True)) for row in rows]
        return cells, {
            (row["code"], key): row[key] for row in hidden for key in MARKS if key in row
        }

    def state(self):
        sheets = [list(each.values) for each in values_of(self.book.read_bytes())]
        others = (x for x in self.book.parent.rglob("*") if x.suffix in (".csv", ".docx", ".json"))
        return sheets, {path: path.read_bytes() for path in others}

    def grade(self, whose=(), contents=()):
        """`whose` are the codes on the sheets and in the rows that were typed into."""
        self.run("grade", *self.inbox(contents), expect=(0, 2) if contents else (0,))
        self.given += contents
        self.books.append(self.book.read_bytes())
        cells, earned = self.cells()
        attention = str(list(values_of(self.books[-1])["Needs attention"].values))
        current = {task.code for task in self.tasks if not task.withdrawn}
        for key, before in self.earned.items():
            assert not is_number(before) or (is_number(earned[key]) and earned[key] >= before)
        assert all(earned[key] == 100 for key in self.perfect)
        totals = {code: cell.value for (code, key), cell in cells.items() if key == "points"}
        assert all(totals[code] == was for code, was in self.totals.items() if code not in whose)
        for (code, key), value in self.typed.items():
            assert cells[code, key].value == value
            names = [x for x in MARKS if key in (x, "points") and (code, x) not in self.typed]
            has_work = any(
                earned.get((code, x)) != self.earned.get((code, x)) for x in [*names, key]
            )
            if has_work and code in current and value != earned.get((code, key)):
                assert re.search(rf"\b{cells[code, key].coordinate}\b", attention)
        for path in self.book.parent.rglob("*.csv"):
            _heading, *rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
            assert all(re.fullmatch(r"[\d.]+", mark) for row in rows for mark in row[2:])
        assert not list(self.folder.rglob(f"*{files.UNFINISHED}"))
        self.earned, self.totals = earned, totals
        self.check_tasks()

    def check_tasks(self):
        for task in self.tasks:
            for name, inputs in task.inputs.items():
                assert self.issued.setdefault((task.number, name), inputs) == inputs
            assert self.issued.setdefault(task.number, task.code) == task.code
            if not task.withdrawn:
                own = data_on_sheet((self.folder / f"students/{task.stem}.xlsx").read_bytes())
                assert own[:3] == (task.name, task.code, task.inputs)

    def hand_in(self):
        kinds = ["right", "some", "some", "few", "few", "nonsense", "words", "blank"]
        tasks = self.random.choices(self.tasks, k=self.random.randint(1, 2))
        contents = [self.work(task, self.random.choice(kinds)) for task in tasks]
        contents += [b"PK\x03\x04" + self.random.randbytes(9)] * (self.random.random() < 0.2)
        if self.random.random() < 0.3:
            self.kill("grade", *self.inbox(contents))
            # No mark is left without the answers that earned it.
            assert "give the sheets again" not in self.run("grade")
        self.grade({task.code for task in tasks}, contents)

    def give_again(self):
        before = self.state()
        self.grade((), self.random.sample(self.given, self.random.randint(0, len(self.given)))[:5])
        after = self.state()
        assert after[0] == before[0]
        assert after[1] == before[1]

    def correct(self):
        """Sometimes into the gradebook that a killed run has left."""
        if self.random.random() < 0.3:
            self.kill("grade")
        cells, _earned = self.cells()
        code, key = self.random.choice([x for x in cells if x[1] in (*MARKS, "points", "comment")])
        value = self.random.choice([None, 1.5, 44.4, 66.1])
        if value is None and (code, key) not in self.typed:
            return self.grade()
        book = openpyxl.load_workbook(self.book)
        book.worksheets[0][cells[code, key].coordinate] = value
        book.save(self.book)
        self.typed[code, key] = value
        self.typed = {key: value for key, value in self.typed.items() if value is not None}
        self.grade({code})

    def put_back_an_old_gradebook(self):
        now, before = self.book.read_bytes(), self.cells()[0]
        self.book.write_bytes(self.random.choice(self.books))
        older = self.cells()[0]
        lost = [x for x, y in self.typed.items() if x not in older or older[x].value != y]
        said = self.run("grade", expect=(2,) if lost else (0, 2))
        if "would undo" in said:
            assert said.count("): ") >= len(lost)
            assert all(f"{before[key].coordinate} (" in said for key in lost if key not in older)
            self.book.write_bytes(now)
        self.grade()

    def change(self):
        task = self.random.choice(self.tasks)
        others = sum(not x.withdrawn for x in self.tasks if x != task)
        words = self.random.choice(
            [
                ["--problems", self.random.choice(MARKS)],
                ["--problems", LEAK],
                ["--add", self.random.choice(NAMES[3:])],
                ["--rename", task.number, f"{task.name}а"],
                ["--add" if task.withdrawn or not others else "--remove", task.number],
            ]
        )
        if self.random.random() < 0.5:
            self.kill("assign", *words)
            self.random.choice([self.grade, lambda: self.run("assign")])()
            self.check_tasks()
        self.run("assign", *words, expect=(0, 2))
        self.grade()


def is_number(value):
    return isinstance(value, int | float)


@pytest.mark.parametrize("seed", range(SEMESTERS))
def test_no_sequence_of_runs_breaks_a_rule(cli, tmp_path, seed):
    course = Semester(cli, tmp_path, random := Random(seed))
    steps = [course.hand_in] * 4 + [course.correct, course.change] * 2
    steps += [course.give_again, course.put_back_an_old_gradebook]
    for step in random.choices(steps, k=STEPS):
        step()
    assert any(map(is_number, course.earned.values()))
