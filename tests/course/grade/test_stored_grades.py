"""A folder with `answers.json` of format 1, as a release wrote it. Never regenerate it.

Its marks in the survey, the leak and the loop, which was added later:

    One    70 typed over 100, with a comment    100
    Two    100                                  80, the latest version; an earlier one gives 100
    Three  100                                  held for `l = 1089.1 m`
    Four   80 for 1e-20 throughout              100
    Five   100                                  100     0, left blank
    Six    no sheet; a total of 0 typed

An A starts at 91. Because of Five's blank problem, One to Four have no total.
"""

import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.course.grade.returning import hand_in, sheet
from tests.course.grade.semester import right
from vodocalc.course import manifest


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(Path(__file__).with_name("graded-1"), tmp_path / "курс")


def sheets_of(folder):
    book = openpyxl.load_workbook(folder / "grades/gradebook.xlsx", data_only=True)
    return {each.title: list(each.values)[1:] for each in book}


def test_it_opens_with_its_marks_and_corrections_and_says_what_changed(cli, folder):
    code, said, _ = cli("grade", folder)
    book = sheets_of(folder)
    assert code == 0
    assert [(*row[3:6], row[7]) for row in book["Grades"]] == [
        (70, 100, None, 85),
        (100, 100, None, 100),
        (100, 100, None, 100),
        (0, 100, None, 50),
        (100, 100, 0, 67),
        (None, None, None, 0),
    ]
    assert (book["Grades"][0][11], book["Scale"][6][0]) == ("Show the units", 91)
    changes = [line for line in said.splitlines() if "the mark was" in line]
    assert [line.split(": ")[0] for line in changes] == [
        f"Student {x}" for x in ("Two", "Three", "Four")
    ]
    assert "was 80 and is now 100: the best version now counts" in changes[0]
    assert "was held and is now 100" in changes[1]
    assert "was 80 and is now 0: " in changes[2]
    assert "carried only where a number shows the method" in changes[2]
    assert "These earn nothing: Head loss h, m" in changes[2]
    assert sum("the mark was" in row[3] for row in book["History"]) == 3
    assert "the latest" not in str(book["Needs attention"])

    assert "the mark was" not in cli("grade", folder)[1]
    assert sheets_of(folder) == book


def test_late_work_joins_it_and_its_remarks_stay_settled(cli, folder, tmp_path):
    last = manifest.read(folder).students[-1]
    late = hand_in(tmp_path / "b", {"6.xlsx": sheet(last, right(last)), "bad.xlsx": b"PK\x03\x04"})
    said = cli("grade", folder, late)[1]
    assert "H7 (Points): your 0 stands, but the work handed in now gives 100" in said
    assert "damaged" not in said
