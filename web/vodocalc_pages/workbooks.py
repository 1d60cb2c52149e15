"""The blank workbook that an edition offers for each problem, and the links that name it."""

import re

from nbformat import NotebookNode

from vodocalc.course.edition import Edition
from vodocalc.solving.problem import Problem
from vodocalc.workbook import writing

ENDING = "-workbook.ipynb"
LINK = re.compile(rf"\[([^\]]+)\]\(([\w-]+{re.escape(ENDING)})\)")
_INVITATION = {
    "uk": "Розв’яжіть свій варіант у [робочому зошиті]({}): ви пишете вираз кожного кроку, а "
    "зошит одразу його перевіряє.",
    "en": "Solve your variant in the [workbook]({}): you write the expression for each step, and "
    "it is marked at once.",
}


def file_name(problem: Problem) -> str:
    """As the site publishes it, and as a page links to it."""
    return problem.name + ENDING


def by_file_name(edition: Edition) -> dict[str, Problem]:
    return {file_name(problem): problem for problem in edition.problems}


def blank(problem: Problem, edition: Edition, lang: str) -> list[NotebookNode]:
    return writing.cells(problem, writing.first_variant(problem, edition), lang, edition)


def invitation(problem: Problem, lang: str) -> str:
    return _INVITATION[lang].format(file_name(problem))
