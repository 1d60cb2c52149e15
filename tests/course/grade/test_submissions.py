"""Whose each sheet is, and which of a student's versions counts."""

from itertools import permutations
from pathlib import Path

import openpyxl
import pytest

from tests.course.grade.returning import collected, hand_in, sheet, student
from tests.course.grade.semester import DISTANCE, LEAK, right

CASES = Path(__file__).with_name("cases")
OLHA = student(1, "Бондар Ольга Іванівна")
LOW, HIGH = f"{LEAK}/min_head_m", f"{LEAK}/max_head_m"


@pytest.fixture
def first_row(cli, tmp_path):
    """The first student's marks, total and note after each run has been given one case."""

    def first_row(*runs):
        for name in runs:
            assert cli("grade", CASES, CASES / name, "--out", tmp_path / "g")[0] == 0
        book = openpyxl.load_workbook(tmp_path / "g/gradebook.xlsx", data_only=True)
        _heading, row, *others = book.worksheets[0].values
        return row[3:-7], row[-6], row[-3], [each[-3] for each in others]

    return first_row


@pytest.mark.parametrize(
    "runs",
    [
        ["thousands.xlsx"],
        ["arithmetic.xlsx"],
        ["resend"],
        ["resend/first.xlsx", "resend/second.xlsx"],
        ["resend/second.xlsx", "resend/first.xlsx"],
        ["spoilt"],
        ["file-name"],
        ["coloured-row.xlsx"],
        ["far-row.xlsx"],
        ["strict.xlsx"],
        ["zip64.zip"],
    ],
    ids="+".join,
)
def test_right_work_scores_100_and_nobody_is_accused(first_row, runs):
    _marks, total, _note, others = first_row(*runs)
    assert total == 100
    assert set(others) <= {None, "no sheet was returned"}


def test_no_work_passes_no_problem(first_row):
    marks, total, _note, _others = first_row("no-work.xlsx")
    assert total < 45
    assert max(marks) < 60


@pytest.mark.parametrize(
    ("name", "signed"),
    [
        ("Студент 1_102_assignsubmission_file/a.xlsx", None),
        ("Participant_5731_assignsubmission_file/a.xlsx", None),
        ("s2@example.org/02-Студент-1.xlsx", "Студент 1"),
    ],
)
def test_the_code_alone_says_whose_a_sheet_is(course, name, signed):
    first = course.tasks[0]
    course.grade(**{name: sheet(first, right(first), signed)})
    assert course.read("G2:G3") == [100, None]
    assert course.read("J2:J3") == [None, "no sheet was returned"]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_corrections_of_single_cells_add_up_in_any_order(course, order):
    true = right(course.tasks[0])
    sheets = [
        course.sheet(0, {LOW: "1", HIGH: "777"}),
        sheet(course.tasks[0], dict.fromkeys(true) | {LOW: true[LOW]}),
        sheet(course.tasks[0], dict.fromkeys(true, "-") | {HIGH: true[HIGH]}),
    ]
    for index in order:
        course.grade(sheets[index])
    assert course.read("D2:G2") == [100, 100, None, 100]
    assert course.read("J2") == "3 versions, of which the best counts: Finding a hidden leak"
    assert "Of your 3 versions, the best is marked" in course.told(0)


def test_a_correction_is_found_among_a_classmates_spoilt_copies(course):
    task = course.tasks[0]
    spoilt = {f"{n}.xlsx": sheet(task, dict.fromkeys(right(task), str(n))) for n in range(12)}
    course.grade(course.sheet(0, {DISTANCE: "1"}), **spoilt)
    course.grade(sheet(task, {DISTANCE: right(task)[DISTANCE]}))
    assert course.read("G2") == 100


@pytest.mark.parametrize("runs", [[[0, 1]], [[0], [1]], [[1], [0]]])
@pytest.mark.parametrize("cell", ["1", "see photo", None])
def test_a_worse_version_neither_lowers_nor_holds_a_mark(course, runs, cell):
    sheets = course.sheet(0, {LOW: None}), sheet(course.tasks[0], {LOW: cell, HIGH: "хм"})
    course.grade(course.sheet(1, {LOW: None}))
    for run in runs:
        course.grade(*(sheets[index] for index in run))
    assert course.read("D2:G2") == course.read("D3:G3")


def test_a_settled_remark_stays_settled_when_its_file_is_back(course):
    files = {"blank.xlsx": sheet(course.tasks[1], None), "cut.xlsx": b"PK\x03\x04", "0.xlsx": b""}
    said = course.grade(course.sheet(0), **files)
    assert all(words in said for words in ("not filled in", "damaged", "empty"))
    assert course.grade(course.sheet(0), **files).count(".xlsx: ") == 3
    assert ".xlsx" not in course.grade(course.sheet(1), **files)
    assert ".xlsx" not in course.grade(
        course.sheet(2), **{f"2/{k}".replace("cut", "mine"): v for k, v in files.items()}
    )
    assert len(list(filter(None, course.read("D2:D9", "History")))) == 3


def test_feedback_names_no_file(course):
    course.grade(**{"від Студент 1.xlsx": course.sheet(0, {DISTANCE: "хм", "siphon/x": "1"})})
    assert "Студент 1" not in course.told(0)


def test_why_nothing_could_be_marked(tmp_path):
    assert str(collected([OLHA], tmp_path).why_empty) == "no files were found there"
    members = {
        "a.xlsx": sheet(student(9, "Гнатюк Тарас"), "1"),
        "b.xlsx": sheet(student(8, "Гнатюк Яна"), "1"),
        "c.xlsx": sheet(OLHA, None),
        "d.rar": b"Rar!\x1a\x07\0",
    }
    assert str(collected([OLHA], hand_in(tmp_path, members)).why_empty) == (
        "the files are from another assignment (2), not filled in (1), unreadable (1)"
    )
