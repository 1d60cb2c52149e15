"""What the instructor does to the gradebook outlives the next marking."""

import re
import shutil
import subprocess
from datetime import datetime

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.formula.translate import Translator

from tests.course.grade.semester import DISTANCE, LEAK, SURVEY, Semester, right

needs_office = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


@pytest.fixture
def course(course):
    """The first student has 100 and 100, the second 100 and 75, and the third nothing."""
    course.grade(course.sheet(0), course.sheet(1, {DISTANCE: None}))
    return course


def save_in_libreoffice(path, scratch):
    # The tests share one profile, which is slow to make.
    profile = f"-env:UserInstallation={(scratch.parent / 'office-profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", scratch, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    (scratch / path.name).replace(path)


def test_a_correction_stands_until_its_cell_is_cleared(course):
    course.type(E3="40,5", D4=0, K3="Explained well")
    said = course.grade(course.sheet(2))
    assert course.read("D3:I3") == [100, 40.5, None, 70, "satisfactory", "D"]
    assert course.read("D4:I4") == [0, 100, None, 50, "unsatisfactory", "FX"]
    assert (
        "D4 (Surveying a main with two gauges): your 0 stands, but the work handed in now gives 100"
        in said
    )
    assert course.read("J3").endswith("corrected by you; the sheet gives 75")
    for words in ("Overall: 70 out of 100, satisfactory (ECTS D)", "mark: 40.5", "Explained well"):
        assert words in course.told(1)
    course.type(E3=None)
    course.grade()
    assert course.read("E3:J3") == [75, None, 88, "good", "B", None]


def test_a_correction_outlives_work_that_equals_it(course):
    course.type(E3=100)
    course.grade(course.sheet(1))
    course.grade(course.sheet(1, {DISTANCE: "1"}))
    assert course.read("E3") == 100


def test_an_old_copy_put_back_is_not_taken_for_corrections(course):
    old = course.path.read_bytes()
    course.grade(course.sheet(1))
    course.path.write_bytes(old)
    course.grade()
    assert course.read("E3") == 100


@pytest.mark.parametrize(("cell", "value"), [("G4", 0), ("H4", "absent"), ("I4", "F")])
def test_a_typed_total_that_hides_later_work_is_named_until_it_is_typed_anew(course, cell, value):
    course.type(**{cell: value})
    assert "stands" not in course.grade()
    for said in (course.grade(course.sheet(2)), course.grade()):
        assert re.search(rf"Студент 2: {cell} .*stands, but the work handed in now gives", said)
    course.type(**{cell: 1})
    assert "stands" not in course.grade()


@pytest.mark.parametrize(
    ("title", "cell", "named"),
    [
        ("Grades", "D2", "D2 (Студент 0, Surveying"),
        ("Grades", "K3", "K3 (Студент 1, Comment"),
        ("Grades", "N2", "N2 (Студент 0)"),
        ("Grades", "D9", "Grades!D9"),
        ("Scale", "A8", "Scale!A8"),
    ],
)
def test_an_older_gradebook_cannot_undo_a_later_entry(course, title, cell, named):
    books = []
    for value in (91, 92):
        with course.editing() as grades:
            grades.parent[title][cell] = value
        said = course.grade()
        books.append(course.path.read_bytes())
    assert f"You have changed these entries of yours: {named}" in said
    course.path.write_bytes(books[0])
    before = course.files()
    assert f"it would undo your entries: {named}" in course.grade(course.sheet(2), expect=2)
    assert course.files() == before
    course.path.unlink()
    course.grade()
    assert course.read(cell, title) == 92


@pytest.mark.parametrize("cell", ["D4", "J2", "K2"])
def test_an_older_gradebook_cannot_bring_back_what_was_cleared(course, cell):
    course.type(**{cell: 0 if cell == "D4" else "copied"})
    typed = course.path.read_bytes()
    course.grade()
    course.type(**{cell: None})
    course.grade()
    course.path.write_bytes(typed)
    assert re.search(rf"would undo your entries: {cell} .*cleared, now", course.grade(expect=2))


def test_a_band_may_be_added_under_the_scale_or_taken_out(course):
    usual = course.path.read_bytes()
    with course.editing() as grades:
        for column, value in zip("ABC", (98, "excellent", "A+"), strict=True):
            grades.parent["Scale"][f"{column}3"] = None
            grades.parent["Scale"][f"{column}9"] = value
    course.type(G3=40)
    course.grade()
    assert course.read("I2:I3") == ["A+", "F"]
    course.path.write_bytes(usual)
    assert "Scale, FX" in course.grade(expect=2)


def test_a_mark_in_per_cent_is_out_of_100(course):
    with course.editing() as grades:
        grades["D2"], grades["E2"] = 0.85, "65%"
        grades["D2"].number_format = "0%"
    for _run in range(2):
        course.grade()
        assert course.read("D2:G2") == [85, 65, None, 75]


@needs_office
def test_a_formula_for_the_total_is_named_if_it_leaves_out_later_work(course, tmp_path):
    course.type(G3="=D3*0.9", G4="=(D4+E4)/4")
    course.grade(course.sheet(1), course.sheet(2))
    save_in_libreoffice(course.path, tmp_path)
    said = course.grade()
    assert "G3 (Points): your 90 stands, but the work handed in now gives 100" in said
    assert "G4 (Points): your" not in said


def test_a_rebuilt_gradebook_holds_no_mark_that_was_given(course):
    course.grade(course.sheet(2, dict.fromkeys(right(course.tasks[2], LEAK))))
    course.grade(course.sheet(2, {DISTANCE: "see photo"}))
    course.path.unlink()
    course.grade()
    assert course.read("E4") == 75


def test_a_typed_name_is_not_replaced_unremarked(course):
    course.type(B2="Студентка")
    course.tasks[0] = course.tasks[0]._replace(name="Нове Прізвище")
    course.assign()
    assert "B2 (Student): your 'Студентка' is replaced by 'Нове Прізвище'" in course.grade()


def test_totals_grades_names_notes_and_words_can_be_corrected(course):
    course.type(G2=59, H3="credited", B3="Студентка", D4="ill", J4="brings it on Monday")
    course.grade()
    course.grade()
    assert course.read("G2:I3") == [59, "unsatisfactory", "FX", 88, "credited", "B"]
    assert course.read("B3") == "Студентка"
    assert course.read("D4:G4") == ["ill", None, None, None]
    assert course.read("J4").count("brings it on Monday") == 1


def test_the_scale_can_be_changed(course):
    with course.editing() as grades:
        grades.parent["Scale"]["A8"] = 88
    course.grade()
    assert course.read("H3:I3") == ["excellent", "A"]


def test_sorted_rows_keep_their_corrections_and_their_order(course):
    with course.editing() as grades:
        grades["D2"] = 10
        for top, bottom in zip(grades[2], grades[4], strict=True):
            top.value, bottom.value = (
                Translator(a.value, a.coordinate).translate_formula(b.coordinate)
                if a.data_type == "f"
                else a.value
                for a, b in ((bottom, top), (top, bottom))
            )
    course.grade(course.sheet(2))
    assert course.read("A2:A4") == [3, 2, 1]
    assert course.read("G2:G4") == [100, 88, 55]


def test_own_columns_rows_and_sheets_follow_a_new_problem_and_student(cli, tmp_path):
    course = Semester(cli, tmp_path)
    *course.tasks, newcomer = course.tasks
    course.assign([SURVEY])
    course.grade(course.sheet(0, only=[SURVEY]))
    with course.editing() as grades:
        grades["L1"], grades["L2"], grades["M2"] = "Oral", 60, '=IF(L2>0,F2+$L$2,"L2")'
        grades["B5"], grades["F5"], grades["F6"] = "Mean", "=AVERAGE(F2:F3)", "=LOG10(F5)"
        grades["D2"].comment = Comment("Checked twice", "")
        grades.parent.create_sheet("Mine").append([datetime(2024, 9, 1), "=Grades!F5+E5"])
    edited = course.path.read_bytes()
    course.tasks.append(newcomer)
    course.assign(added_later=(LEAK,))
    course.grade(course.sheet(0, only=[LEAK]))
    assert course.read("M1:N2", formulas=True) == ["Oral", None, 60, '=IF(M2>0,G2+$M$2,"L2")']
    assert course.read("B4:B6") == [newcomer.name, None, "Mean"]
    assert course.read("G6:G7", formulas=True) == ["=AVERAGE(G2:G3)", "=LOG10(G6)"]
    assert course.read("A1:B1", "Mine", True) == [datetime(2024, 9, 1), "=Grades!G6+E5"]
    assert openpyxl.load_workbook(course.path).active["D2"].comment.text == "Checked twice"
    assert [path.read_bytes() for path in course.grades.glob("earlier/*.xlsx")] == [edited]


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"D2": 100.5}, "D2: got '100.5', expected a mark from 0 to 100"),
        ({"G3": -1}, "G3: got '-1'"),
        ({"D2": datetime(2024, 5, 8)}, "expected a mark"),
        ({"B2": "Студент 1", "B3": "Студент 0"}, "only some of the columns were sorted"),
    ],
)
def test_an_edit_that_makes_no_sense_changes_nothing(course, cells, said):
    course.type(**cells)
    before = course.files()
    assert said in course.grade(course.sheet(2), expect=2)
    assert course.files() == before


def test_a_damaged_gradebook_is_not_overwritten(course):
    course.path.write_bytes(b"PK")
    assert "move the file away" in course.grade(expect=2)
    assert course.path.read_bytes() == b"PK"


@needs_office
def test_libreoffice_recomputes_the_totals_and_its_file_is_read(course, tmp_path):
    course.type(D2=79, E2=100, E3="held", D4=59.4, E4=59.5, M4=80, G4="=(D4+M4)/2")
    assert course.read("G2") is None
    save_in_libreoffice(course.path, tmp_path)
    expected = [90, "excellent", "A", None, None, None, 69.7, "satisfactory", "D"]
    assert [each or None for each in course.read("G2:I4")] == expected
    course.grade()
    assert course.read("G2:I4") == expected
    assert [row[-1] for row in course.moodle()[1:]] == ["90", "69.7"]
    assert "Points" not in course.read("J2")
    # Late work makes the saved result of the instructor's formula untrue.
    course.type(D4=None)
    assert "your formula has no result yet" in course.grade(course.sheet(2))
    assert len(course.moodle()) == 2
    save_in_libreoffice(course.path, tmp_path)
    course.grade()
    assert course.moodle()[2][-1] == "90"
