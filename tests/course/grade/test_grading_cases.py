"""Sheets of format 1 that were once marked unfairly. Never regenerate them."""

from pathlib import Path

import docx
import openpyxl
import pytest

HERE = Path(__file__).parent


@pytest.fixture
def graded(cli, tmp_path):
    """The marks, points and note of each student, and the text of their feedback."""

    def graded(folder, sheets):
        assert cli("grade", HERE / folder, HERE / folder / sheets, "--out", tmp_path / "g")[0] == 0
        book = openpyxl.load_workbook(tmp_path / "g/gradebook.xlsx", data_only=True)
        _heading, *rows = book.worksheets[0].values
        told = {
            int(path.name[:2]) - 1: " ".join(x.text for x in docx.Document(path).paragraphs)
            for path in (tmp_path / "g/feedback").iterdir()
        }
        return [row[3:-7] for row in rows], [x[-6] for x in rows], [x[-3] for x in rows], told

    return graded


def test_units_and_signs_cost_nothing(graded):
    _marks, points, notes, _told = graded("handed-in", "with-units")
    assert (points, notes) == ([100, 100, None], [None, None, "аркуша не здано"])


def test_a_skipped_result_costs_its_share(graded):
    survey, leak = graded("handed-in", "no-distance")[0][2]
    assert survey == 100
    assert 0 < leak <= 80


def test_a_download_from_moodle(graded):
    assert graded("handed-in", "moodle.zip")[1] == [100, 100, 100]


def test_a_friends_copy_is_one_more_version_of_its_owner(graded):
    _marks, points, notes, told = graded("handed-in", "friend")
    assert (points, notes[1]) == ([100, None, None], "аркуша не здано")
    assert list(told) == [0]


def test_a_sheet_saved_by_libreoffice(graded):
    assert graded("handed-in", "libreoffice.ods")[1] == [100, None, None]


def test_copied_numbers_fail_and_say_whose_they_are(graded):
    marks, points, notes, told = graded("copied", "handed-in")
    assert (points[0], notes[0]) == (100, None)
    assert max(*marks[1], *marks[2]) < 40
    assert (notes[1].count("Студент 0"), notes[2].count("приклад із книги")) == (3, 3)
    assert "Студент 0" not in told[1]


def test_the_hand_method_of_scheduling_is_right(graded):
    first, second, without_table = graded("schedules", "handed-in")[1]
    assert (first, second) == (100, 100)
    assert without_table < 60
