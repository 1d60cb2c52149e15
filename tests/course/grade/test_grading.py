"""Late work, held marks, copying, and the files that follow the gradebook."""

import json
from pathlib import Path

import openpyxl
import pytest

from tests.course.grade.returning import sheet
from tests.course.grade.semester import DISTANCE, LEAK, SURVEY, right
from vodocalc.course.grade import grading, scale


def test_late_work_joins_the_one_gradebook(course):
    course.grade(course.sheet(0), course.sheet(1, {DISTANCE: None}))
    first = next((course.grades / "feedback").glob("01-*"))
    stamp = first.stat().st_mtime_ns
    assert "Marked 3 of 3" in course.grade(course.sheet(2))
    assert course.read("G2:G4") == [100, 88, 100]
    assert course.read("J2:J4") == [None] * 3
    assert {path.name for path in course.folder.iterdir()} == {"manifest.json", "grades"}
    assert first.stat().st_mtime_ns == stamp
    assert not list(course.grades.glob("earlier/*.xlsx"))


def test_blank_rows_of_a_later_sheet_take_nothing_away(course):
    course.grade(course.sheet(0))
    course.grade(course.sheet(0, dict.fromkeys(right(course.tasks[0], LEAK))))
    assert course.read("G2") == 100


def test_a_result_that_the_sheet_did_not_ask_for_is_not_required(course):
    task = course.tasks[0]
    asked = {name: None for name in task.issued[LEAK] if name != "leak_distance_m"}
    course.tasks[0] = task._replace(issued={**task.issued, LEAK: asked})
    course.assign()
    course.grade(course.sheet(0), course.sheet(1, {DISTANCE: None}))
    assert course.read("E2:E3") == [100, 75]


def test_an_unreadable_answer_holds_the_mark_until_the_instructor_gives_one(course):
    assert "the other answers give 75" in course.grade(course.sheet(0, {DISTANCE: "see photo"}))
    course.grade(course.sheet(1))
    assert course.read("D2:I2") == [100, "held", None, None, None, None]
    assert "'see photo'" in course.read("J2")
    assert [row[0] for row in course.moodle()[1:]] == ["s2@example.org"]
    assert "waits for the instructor" in course.told(0)
    assert "Score: 75" not in course.told(0)
    assert "Overall:" not in course.told(0)
    course.type(E2=90)
    assert "held for you" not in course.grade()
    assert course.read("D2:I2") == [100, 90, None, 95, "excellent", "A"]


def test_words_in_a_step_and_a_dash_for_a_result_hold_nothing(course):
    leak = course.tasks[0].solutions()[1]
    step = next(each.name for each in leak.steps if each.name not in leak.results)
    sheets = course.sheet(0, {f"{LEAK}/{step}": "see photo", DISTANCE: "—"})
    assert "could not be read" in course.grade(sheets, course.sheet(1, {DISTANCE: None}))
    assert course.read("E2:E3") == [75, 75]


def test_one_matching_number_is_not_a_copy(course):
    lent = right(course.tasks[0])
    course.grade(
        sheet(course.tasks[1], right(course.tasks[0], SURVEY) | {DISTANCE: lent[DISTANCE]})
    )
    assert course.read("J3").count("Студент 0 (№ 1)") == 1


def test_nothing_marked_writes_nothing_and_says_why(course):
    said = course.grade(b"PK\x03\x04", expect=2)
    assert "no gradebook is written: the files are unreadable (1)" in said
    assert "a.xlsx: the file is damaged" in said
    assert "no sheets were given" in course.grade(expect=2)
    assert [path.name for path in course.folder.iterdir()] == ["manifest.json"]


def test_a_problem_added_later_counts_for_each_student_who_has_a_mark_in_it(course):
    course.assign([SURVEY])
    course.grade(course.sheet(0, only=[SURVEY]), course.sheet(1, only=[SURVEY]))
    course.type(D2=70)
    course.assign(added_later=(LEAK,))
    course.grade(course.sheet(2, dict.fromkeys(right(course.tasks[2], LEAK))))
    assert course.read("D2:G4") == [70, None, None, 70, *[100, None, None, 100] * 2]
    course.grade(course.sheet(0, only=[LEAK]))
    assert course.read("D2:G3") == [70, 100, None, 85, 100, None, None, 100]
    assert course.read("J3").startswith("not handed in, and so not in the total: ")
    assert "Not handed in, and not yet counted" in course.told(1)
    course.type(E3=0)
    course.grade()
    assert course.read("G3") == 50


def test_deleting_the_rows_of_a_problem_gives_no_total(course):
    assert "not handed in: Finding" in course.grade(course.sheet(0, only=[SURVEY]))
    assert course.read("D2:G2") == [100, None, None, None]


def test_renamed_and_withdrawn_students_keep_their_marks(course):
    course.grade(course.sheet(0), course.sheet(1))
    course.type(D2=50)
    first, second, third = course.tasks
    renamed = first._replace(name="Нове Прізвище", former_names=(first.name,))
    course.tasks = [renamed, second._replace(withdrawn=True), third]
    course.assign()
    assert "Marked 1 of 2" in course.grade()
    assert course.read("B2:G2") == ["Нове Прізвище", first.group or None, 50, 100, None, 75]
    assert (course.read("D3"), course.read("J3")) == (100, "withdrawn")
    assert [row[0] for row in course.moodle()[1:]] == [first.email]
    assert [x.name for x in course.grades.glob("feedback/*")] == ["01-Нове-Прізвище.docx"]


def test_moodles_file_follows_the_corrections(course):
    course.grade(course.sheet(0), course.sheet(1))
    course.type(D2=62.5, G3=77)
    course.grade()
    heading, *rows = course.moodle()
    assert (heading[0], heading[-1]) == ("Email address", "Points")
    assert rows == [
        ["s1@example.org", "Студент 0", "62.5", "100", "81"],
        ["s2@example.org", "Студент 1", "100", "100", "77"],
    ]


def test_no_file_for_moodle_has_a_cell_that_would_clear_a_grade(course):
    """Its importer sets the grade to null for a blank or a dash."""
    course.grade(course.sheet(0), course.sheet(1, {DISTANCE: "see photo"}))
    course.type(E4="ill", G4=61)
    course.grade()
    assert [row[::2] for row in course.moodle()] == [
        ["Email address", "Points"],
        ["s1@example.org", "100"],
        ["s3@example.org", "61"],
    ]
    survey, leak = (course.moodle(f"moodle/0{n}-*.csv")[1:] for n in (1, 2))
    assert survey == [[f"s{n + 1}@example.org", f"Студент {n}", "100"] for n in (0, 1)]
    assert leak == survey[:1]


def test_moodles_file_has_no_row_without_an_identifier(course):
    first, second, third = (task._replace(email="") for task in course.tasks)
    course.tasks = [first._replace(id_number="007"), second._replace(id_number="=1+1")]
    course.tasks.append(third._replace(id_number="0"))
    course.assign()
    assert course.grade(course.sheet(0)).count("not in Moodle's file") == 2
    assert [row[0] for row in course.moodle()] == ["ID number", "007"]
    course.tasks = [first, second, third]
    course.assign()
    assert "needs emails or ID numbers" in course.grade()
    assert not list(course.grades.rglob("*.csv"))


@pytest.mark.parametrize("name", ["=SUM(A1) $x$", "{=1+1}", "<r><t>&</r>", "@Ян", "http://a.b"])
def test_users_text_stays_text(course, name):
    course.tasks[0] = course.tasks[0]._replace(name=name)
    course.assign()
    course.grade(course.sheet(0))
    course.type(K3="x")
    course.grade()
    cell = openpyxl.load_workbook(course.path).worksheets[0]["B2"]
    assert (cell.value.strip(), cell.data_type, cell.hyperlink) == (name, "s", None)
    assert course.moodle()[1][1] == ("'" if name[0] in "=@" else "") + name


def test_no_row_is_taller_than_excel_allows(course):
    course.grade(course.sheet(0, dict.fromkeys(right(course.tasks[0]), "дуже довго " * 99)))
    assert course.read("J2").endswith("See “Needs attention”")
    course.type(K2="слово " * 900)
    course.grade()
    book = openpyxl.load_workbook(course.path)
    assert 400 < max(x.height or 0 for each in book for x in each.row_dimensions.values()) <= 409


@pytest.mark.parametrize("lock", ["~$gradebook.xlsx", ".~lock.gradebook.xlsx#"])
def test_an_open_gradebook_is_not_replaced(course, lock):
    course.grade(course.sheet(0))
    (course.grades / lock).touch()
    before = course.files()
    assert "Save and close it" in course.grade(course.sheet(1), expect=2)
    assert course.files() == before


@pytest.mark.parametrize("name", ["gradebook.xlsx", "moodle.csv"])
def test_a_file_that_windows_has_locked_leaves_everything_as_it_was(course, monkeypatch, name):
    course.grade(course.sheet(0))
    before, replace = course.files(), Path.replace

    def locked(source, target):
        if target.name == name:
            raise PermissionError(13, "locked", str(source), None, str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert f"{name}: access is denied. If the file is open" in course.grade(
        course.sheet(1), expect=2
    )
    assert course.files() == before


def test_a_correction_saved_during_the_run_is_not_overwritten(course):
    course.grade(course.sheet(0))
    with pytest.raises(ValueError, match="saved during the marking"):
        grading.grade(course.folder, progress=lambda *_: course.type(D2=10))
    assert course.read("D2") == 10


def test_either_lost_file_is_made_good_from_the_others(course):
    course.grade(course.sheet(0))
    course.type(D2=50)
    course.grade(course.sheet(1))
    course.path.unlink()
    assert "corrections come from" in course.grade()
    assert course.read("G2:G3") == [75, 100]
    (course.grades / "answers.json").unlink()
    assert "give the sheets again" in course.grade(
        course.sheet(2), course.sheet(1, {DISTANCE: "1"})
    )
    assert course.read("G2:G4") == [75, 100, 100]


def test_the_tolerance_is_remembered_until_another_is_given(course):
    off = float(right(course.tasks[0])[DISTANCE]) * 1.04
    course.grade(course.sheet(0, {DISTANCE: f"{off:.2f}"}), options=["--tolerance", 5])
    course.grade(course.sheet(1))
    assert course.read("E2") == 100
    course.grade(options=["--tolerance", 3])
    assert course.read("E2") == 75


def test_a_gradebook_of_the_first_release_is_left_alone(course):
    course.grades.mkdir()
    openpyxl.Workbook().save(course.path)
    before = course.path.read_bytes()
    assert "from an earlier release" in course.grade(course.sheet(0))
    assert "Marked 2 of 3" in course.grade(course.sheet(1))
    assert course.path.read_bytes() == before
    assert not (course.folder / "grades-3").exists()
    assert "already exists" in course.grade(options=["--out", course.grades], expect=2)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"seed": "other"}, "another assignment"),
        ({"format_version": 3}, "newer"),
        ({"work": 1}, "damaged"),
    ],
)
def test_stored_answers_that_cannot_be_used(course, change, said):
    course.grade(course.sheet(0))
    path = course.grades / "answers.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | change), encoding="utf-8")
    assert said in course.grade(expect=2)


@pytest.mark.parametrize(
    ("least", "above", "below"),
    [
        (90, "excellent A", "good B"),
        (82, "good B", "good C"),
        (75, "good C", "satisfactory D"),
        (64, "satisfactory D", "satisfactory E"),
        (60, "satisfactory E", "unsatisfactory FX"),
        (35, "unsatisfactory FX", "unsatisfactory F"),
    ],
)
def test_the_scale_from_both_sides(least, above, below):
    bands = (scale.band(scale.points({LEAK: least - each}, [LEAK])) for each in (0.5, 0.6))
    assert [f"{word} {ects}" for _least, word, ects in bands] == [above, below]
