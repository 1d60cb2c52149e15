import io
import re
import zipfile
from pathlib import Path

import pytest

from vodocalc.course import manifest, papers
from vodocalc.course.documents.pages import LETTERS_ACROSS, Grid
from vodocalc.course.documents.word import to_docx

TASK = manifest.read(Path(__file__).with_name("format-1")).students[0]


def body(docx):
    with zipfile.ZipFile(io.BytesIO(docx)) as package:
        return re.search("<w:body>(.*)<w:sectPr>", package.read("word/document.xml").decode())[1]


def test_the_file_for_printing_is_each_students_sheet_from_a_new_page():
    tasks = [
        papers.task_sheet(TASK._replace(name=name), TASK.solutions(), "uk")
        for name in ("Ада", "Богдан", "Віра")
    ]
    together = body(papers.all_tasks(iter(tasks), "uk"))
    new_page = "<w:pageBreakBefore/>"
    assert [re.findall("Ада|Богдан|Віра", page) for page in together.split(new_page)] == [
        ["Ада"],
        ["Богдан"],
        ["Віра"],
    ]
    apart = "".join(body(to_docx(each, "uk")) for each in tasks)
    assert together.replace(new_page, "") == apart


def test_long_labels_wrap_and_leave_a_short_column_its_words():
    row = [["довга назва величини " * 5], ["2–8, 11–20 / 8–11, 23–2 / 20–23"], ["правильно"]]
    shares = Grid([[["Величина"], ["Ваша відповідь"], ["Підсумок"]], row]).shares()
    assert sum(shares) == pytest.approx(1)
    assert shares[0] > shares[1] > shares[2] >= (len("правильно") + 3) / LETTERS_ACROSS
