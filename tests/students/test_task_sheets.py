import io

import docx
import pytest

from tests.students import cohort, tables
from vodocalc import datafiles
from vodocalc.course import papers
from vodocalc.course.manifest import Task
from vodocalc.solving import registry

# What a sheet must say of each table: its name in the book, or its numbers.
MENTIONS = {
    "appendices/economic-flows": "appendix А",
    "appendices/specific-resistance": "appendix Б",
    "appendices/velocity-correction": "appendix В",
    "appendices/hourly-demand": "appendix Г",
    "appendices/trim-limits": "Permissible trimming of an impeller",
    "norms/alpha-np": "The factor α",
    "curves/pump-test": "37.81",
    "profiles/water-tower": "in each hour from midnight",
}


@pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda problem: problem.name)
def test_the_sheet_gives_or_names_every_table_that_the_student_opens(problem, monkeypatch):
    solutions = cohort.tasks(problem, cohort.CLASS_SIZE)[:4]
    opened, read = set(), datafiles.corrected_rows
    with monkeypatch.context() as patch:
        patch.setattr(datafiles, "corrected_rows", lambda name: opened.add(name) or read(name))
        tables.column.cache_clear()
        for each in solutions:
            cohort.worked(each)
    sheet = docx.Document(
        io.BytesIO(
            papers.all_tasks(
                [papers.task_sheet(Task(1, "A1", "Name", "", {}), solutions, "en")], "en"
            )
        )
    )
    text = " ".join(each.text for each in sheet.paragraphs).replace("\xa0", " ")
    assert [name for name in opened if MENTIONS[name] not in text] == []
