"""The defence's column, F, and its weight. Each total is worked out by hand."""

import pytest

from tests.course.grade.semester import DISTANCE
from tests.course.grade.test_corrections import needs_office, save_in_libreoffice


@pytest.fixture
def course(course):
    """The problems' means are 100 and 87.5; the third student has handed in nothing."""
    course.grade(course.sheet(0), course.sheet(1, {DISTANCE: None}))
    return course


def set_weight(course, value, number_format="General"):
    with course.editing() as grades:
        cell = grades.parent["Scale"]["D2"]
        cell.value, cell.number_format = value, number_format


def test_it_reaches_the_total_the_feedback_and_moodle_and_outlives_late_work(course):
    assert course.read("F2:G3") == [None, 100, None, 88]
    assert "Defence" not in course.moodle()[0]
    course.type(F2=0, F3="62,5", F4=90)
    assert "Студент 2: no sheet was returned" in course.grade()
    assert course.read("G4") is None
    assert "stands" not in course.grade(course.sheet(2))
    # 0.7·100 + 0.3·0; 0.7·87.5 + 0.3·62.5; 0.7·100 + 0.3·90
    assert course.read("F2:J2") == [0, 70, "satisfactory", "D", None]
    assert course.read("F3:G4") == [62.5, 80, 90, 97]
    assert "The defence: 0 out of 100. Its weight in the total is 30 %." in course.told(0)
    assert "Overall: 70 out of 100" in course.told(0)
    columns = [["Defence", "Points"], ["0", "70"], ["62.5", "80"], ["90", "97"]]
    assert [row[-2:] for row in course.moodle()] == columns
    assert [row[-1] for row in course.moodle("moodle/03-*")] == [row[0] for row in columns]
    course.type(F2=None)
    course.grade()
    assert course.read("F2:G2") == [None, 100]
    assert "defence" not in course.told(0)


@pytest.mark.parametrize(
    ("typed", "number_format", "weight", "total"),
    [(0.4, "0%", 40, 80), ("100", "@", 100, 50), (None, "General", 0, 100)],
)
def test_the_weight_is_set_beside_the_scale(course, typed, number_format, weight, total):
    usual = course.path.read_bytes()
    set_weight(course, typed, number_format)
    course.type(F2=50)
    course.grade()
    course.grade()
    assert (course.read("D2", "Scale"), course.read("G2:G3")) == (weight, [total, 88])
    course.path.write_bytes(usual)
    assert f"Scale!D2: '{weight}', now gone" in course.grade(expect=2)


def test_a_bad_entry_is_refused_with_its_cell(course):
    for value in (100.5, -1, "absent", True):
        course.type(F3=value)
        assert "gradebook.xlsx, F3: got " in course.grade(expect=2)
    course.type(F3=None)
    for value in (101, 0.3, "a third"):
        set_weight(course, value)
        before = course.files()
        assert f"gradebook.xlsx, Scale!D2: got '{value}'" in course.grade(expect=2)
        assert course.files() == before


def test_a_typed_total_that_hides_a_later_defence_is_named(course):
    course.type(G2=95)
    course.grade()
    course.type(F2=50)
    assert "G2 (Points): your 95 stands, but the work handed in now gives 85" in course.grade()


@needs_office
def test_libreoffice_finds_the_same_totals(course, tmp_path):
    set_weight(course, 35)
    course.type(F2=0, D4=59, E4=60, F4=59.5)
    save_in_libreoffice(course.path, tmp_path)
    # 0.65·100; the mean alone; 59.5 is rounded up.
    expected = [65, "satisfactory", "D", 88, "good", "B", 60, "satisfactory", "E"]
    assert course.read("G2:I4") == expected
    course.grade()
    assert course.read("G2:I4") == expected
    assert "Points" not in str(course.read("J2:J4"))
