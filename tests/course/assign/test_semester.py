import json
import shutil
import subprocess
import sys
from pathlib import Path

import docx
import openpyxl
import pytest

from vodocalc.course import manifest, sheet_data, sheets
from vodocalc.course.assign import assigning
from vodocalc.course.roster import Student
from vodocalc.solving import generating, registry
from vodocalc.solving.marking.marks import mark
from vodocalc.working.errors import InputError

BEFORE = ["Першенко Тарас", "Другенко Мар’яна", "Інакшенко Ірина", "Петреко Олег"]
# Another apostrophe, Latin I for І, and a corrected surname.
AFTER = ["Першенко Тарас", "Другенко Марʼяна", "Iнакшенко Iрина", "Деканенко Олег"]
FORMAT_1 = Path(__file__).parents[1] / "format-1"


@pytest.fixture
def folder(tmp_path):
    assigning.assign(list(map(Student, BEFORE)), ["siphon"], "7", tmp_path / "курс", "uk")
    return tmp_path / "курс"


@pytest.fixture
def change(cli, folder):
    def change(*words, rows=()):
        listed = folder.with_name("список.csv")
        listed.write_text("\n".join(["ПІБ", *rows]), encoding="utf-8")
        code, out, err = cli("assign", *[listed] * bool(rows), "--out", folder, *words)
        assert code == 0, err
        return out

    return change


def stamps(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {x.relative_to(folder).as_posix(): (x.stat().st_mtime_ns, x.read_bytes()) for x in found}


def numbers(folder):
    return [(task.number, task.code, task.inputs) for task in manifest.read(folder).students]


def printed(folder):
    return [line.text for line in docx.Document(folder / "all-tasks.docx").paragraphs]


def test_a_corrected_list_leaves_four_students(folder, change):
    before, files = numbers(folder), stamps(folder)
    out = change("--problems", "siphon", "--seed", 7, rows=AFTER)
    assert "Students found: 4" in out
    assert "No. 4 Петреко Олег → Деканенко Олег" in out
    assert numbers(folder) == before
    assert set(stamps(folder)) == {name.replace("Петреко", "Деканенко") for name in files}
    assert all(stamps(folder)[name] == files[name] for name in files if "Інакшенко" in name)
    assert [line for line in printed(folder) if line in BEFORE + AFTER] == [*BEFORE[:3], AFTER[3]]


def test_a_doubt_changes_nothing(folder, cli):
    before = stamps(folder)
    folder.with_name("list.csv").write_text("ПІБ\nПетренко Олег\nГук Лев", encoding="utf-8")
    code, _, err = cli("assign", folder.with_name("list.csv"), "--out", folder)
    assert (code, err.count("\n"), stamps(folder)) == (2, 1, before)


def test_a_later_problem_is_the_one_that_would_have_been_drawn_at_once(folder, change, tmp_path):
    before = numbers(folder)
    change("--rename", "петреко олег", "Петренко Олег", "--remove", 2)
    assert "kept: siphon" in change("--problems", "pipe-survey")
    both = ["siphon", "pipe-survey"]
    at_once = assigning.assign(list(map(Student, BEFORE)), both, "7", tmp_path / "b", "uk")
    assert [each[:2] for each in numbers(folder)] == [each[:2] for each in before]
    assert [each[2] for each in numbers(folder)] == [task.inputs for task in at_once.added]
    sheet = (folder / "students/04-Петренко-Олег.xlsx").read_bytes()
    assert list(sheets.parse("a.xlsx", sheet).answers) == both
    assert openpyxl.load_workbook(folder / "key/key.xlsx").sheetnames == [
        "1. Дюкер за збільшеної витрати",
        "2. Обстеження водоводу двома…",
    ]


def test_a_removed_student_keeps_a_number_and_gets_the_same_task_back(folder, change):
    before = numbers(folder)
    change("--remove", BEFORE[3], "--add", "Гук Лев")
    assert not [name for name in stamps(folder) if "Петреко" in name]
    assert BEFORE[3] not in printed(folder)
    key = openpyxl.load_workbook(folder / "key/key.xlsx").active
    assert [cell.value for cell in key["A"]][1:] == [1, 2, 3, 5]
    change("--add", 4)
    assert numbers(folder)[:4] == before
    assert len(list((folder / "students").iterdir())) == 10


def test_only_lost_and_damaged_files_are_written_again(folder, change):
    edited = folder / "students/01-Першенко-Тарас.docx"
    docx.Document(edited).save(edited)
    before = stamps(folder)
    assert "up to date" in change(rows=BEFORE)
    assert stamps(folder) == before
    lost, cut = "students/04-Петреко-Олег.xlsx", "key/key.xlsx"
    (folder / lost).unlink()
    (folder / cut).write_bytes(before[cut][1][:500])
    assert f"written anew: {lost}, {cut}" in change()
    differ = {name for name, stamp in stamps(folder).items() if stamp != before.get(name)}
    assert differ - {"manifest.json"} == {lost, cut, f"replaced/1/{cut}"}
    assert sheet_data.read((folder / lost).read_bytes()).inputs == numbers(folder)[3][2]
    assert openpyxl.load_workbook(folder / cut).active.max_row == 5


@pytest.mark.parametrize("words", [("--problems", "pipe-survey"), ("--remove", 4)])
def test_a_sheet_filled_in_where_it_lay_is_kept(folder, change, words):
    name = "students/04-Петреко-Олег.xlsx"
    book = openpyxl.load_workbook(folder / name)
    book.active["B9"] = "1,5"
    book.save(folder / name)
    filled = (folder / name).read_bytes()
    assert "replaced" in change(*words)
    assert [content for _, content in stamps(folder / "replaced").values()] == [filled]


def test_what_is_missing_is_named(cli, folder, tmp_path):
    assert "ROSTER: not given" in cli("assign", "--out", tmp_path / "new")[2]
    (folder / "manifest.json").unlink()
    assert "has lost its manifest.json" in cli("assign", "--out", folder)[2]
    assert list(tmp_path.iterdir()) == [folder]


def test_the_seed_is_random_unless_given(cli, tmp_path):
    for name in "ab":
        assert (
            cli("assign", "--add", "Гук Лев", "--problems", "siphon", "--out", tmp_path / name)[0]
            == 0
        )
    first, second = (manifest.read(tmp_path / name) for name in "ab")
    assert len(first.seed) >= 20
    assert first.students[0].inputs != second.students[0].inputs
    _code, table, said = cli("generate", "siphon", "--count", 2)
    assert cli("generate", "siphon", "--count", 2, *said.split()[-2:])[1:] == (table, "")
    assert cli("generate", "siphon", "--count", 2)[1] != table


KILLED = """
import os, sys
from pathlib import Path
from vodocalc.course import files
from vodocalc.course.assign import assigning, enrolling

def die_at(owner, name, turn):
    real, calls = getattr(owner, name), iter(range(1, 999))
    setattr(owner, name, lambda *a, **k: os._exit(9) if next(calls) == turn else real(*a, **k))

die_at(*{"writing": (files, "write_all", 3), "moving": (Path, "replace", 4)}[sys.argv[2]])
changes = enrolling.Changes(add=["Гук Лев"])
assigning.assign([], ["pipe-survey"], "7", Path(sys.argv[1]), "uk", changes=changes)
"""


@pytest.mark.parametrize(("name", "when"), [("нова", "writing"), ("курс", "moving")])
def test_a_killed_run_hides_nothing_and_the_next_one_finishes(folder, cli, tmp_path, name, when):
    before, root = numbers(folder), Path(__file__).parents[3]
    command = [sys.executable, "-c", KILLED, tmp_path / name, when]
    assert subprocess.run(command, cwd=root, check=False).returncode == 9
    assert list(tmp_path.rglob("*unfinished"))
    assert {path.name for path in tmp_path.rglob(".*")} == {".gitignore"}
    assert numbers(folder) == before
    words = ("--add", "Гук Лев", "--problems", "pipe-survey", "--seed", 7)
    assert cli("assign", *words, "--out", tmp_path / name)[0] == 0
    assert not list(tmp_path.rglob("*unfinished"))
    for task in manifest.read(tmp_path / name).students:
        sheet = tmp_path / name / "students" / f"{task.stem}.xlsx"
        assert sheet_data.read(sheet.read_bytes()).inputs == task.inputs


def test_a_format_1_folder_takes_a_newcomer_and_keeps_its_numbers(cli, tmp_path):
    shutil.copy(FORMAT_1 / "manifest.json", tmp_path)
    old = json.loads((FORMAT_1 / "manifest.json").read_bytes())["students"]
    assert cli("assign", "--add", "Гук Лев", "--out", tmp_path)[0] == 0
    now = json.loads((tmp_path / "manifest.json").read_bytes())
    assert (now["format_version"], now["lang"], len(now["students"])) == (2, "uk", len(old) + 1)
    assert [{key: each[key] for key in old[0]} for each in now["students"][:-1]] == old
    returned = sheets.parse("answers.xlsx", (FORMAT_1 / "answers.xlsx").read_bytes())
    for solution in manifest.read(tmp_path).students[0].solutions():
        assert mark(solution, returned.answers[solution.problem.name]).score == 100


def test_a_variant_of_format_1_is_known_to_be_taken():
    for name, inputs in manifest.read(FORMAT_1).students[0].inputs.items():
        problem = registry.find(name)
        rewritten = problem.parse(inputs)
        assert generating.fingerprint(problem, inputs) == generating.fingerprint(problem, rewritten)


def test_a_result_added_later_is_not_required(folder):
    task = manifest.read(folder).students[0]
    right = dict(task.issued["siphon"])
    del right["added_line_head_loss_m"]
    earlier = task._replace(issued={"siphon": right})
    assert mark(task.solution("siphon"), right).score < 100
    assert mark(earlier.solution("siphon"), right).score == 100


@pytest.mark.parametrize("lang", ["uk", "en"])
def test_a_sheet_gives_back_its_own_data_and_holds_no_answer(tmp_path, lang):
    (task,) = assigning.assign([Student("Гук Лев")], registry.names(), lang, tmp_path, lang).added
    path = tmp_path / "students/01-Гук-Лев.xlsx"
    book = openpyxl.load_workbook(path)
    book.active["B9"] = "1,5"
    book.save(path)
    assert sheet_data.read(path.read_bytes()) == ("Гук Лев", task.code, task.inputs, [*task.inputs])
    keys = {key for _, value, key in list(book.worksheets[1].values)[3:] if value is not None}
    assert keys == {f"{name}:{key}" for name, inputs in task.inputs.items() for key in inputs}


def test_a_sheet_without_data_says_so():
    with pytest.raises(InputError, match="Older sheets have none"):
        sheet_data.read((FORMAT_1 / "answers.xlsx").read_bytes())
