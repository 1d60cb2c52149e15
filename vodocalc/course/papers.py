"""The Word documents of a course: a task, its full solutions, its defence, and feedback."""

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import cast

from vodocalc.course.defence import questions
from vodocalc.course.documents.pages import Element, Grid, Line, Paper
from vodocalc.course.documents.word import to_docx
from vodocalc.course.manifest import Task
from vodocalc.language import Label, Text, _, render
from vodocalc.solving import Paragraph, Solution
from vodocalc.solving.marking import answers
from vodocalc.solving.marking.marks import Marks
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import spans
from vodocalc.working import printable


def all_tasks(tasks: Iterable[list[Element]], lang: str) -> bytes:
    """One file for printing, each student from a new page. `tasks` is read one at a time."""
    pages = ([cast(Line, x[0])._replace(new_page=n > 0), *x[1:]] for n, x in enumerate(tasks))
    return to_docx(chain.from_iterable(pages), lang)


def task_sheet(task: Task, solutions: list[Solution], lang: str) -> list[Element]:
    """Laid out once, for the student's own file and for `all_tasks`."""
    paper = Paper(lang)
    elements = _heading(_("Individual task"), task, lang)
    how = _(
        "Solve each problem by the method of its chapter, keeping four significant digits. Enter "
        "your answers in the answer sheet of the same name, and return that file."
    )
    elements += paper.lay_out([Paragraph(how)])
    for solution in solutions:
        problem, data = solution.problem, outline.inputs_table(solution)
        conditions = map(Paragraph, (*problem.conditions(solution), _("Find:")))
        elements.append(paper.chapter(problem.title))
        elements += paper.lay_out([Paragraph(problem.aim), data, *conditions])
        wanted = map(solution.answers.__getitem__, answers.required(solution))
        elements += [Line("body", ["– ", *paper.spans(outline.answer_name(x))]) for x in wanted]
    return elements


def worked(task: Task, solutions: list[Solution], lang: str) -> bytes:
    elements = _heading(_("Full solutions"), task, lang)
    for index, solution in enumerate(solutions):
        elements.append(
            Line("title", [render(solution.problem.title, lang)], 12, new_page=index > 0)
        )
        elements += Paper(lang).solution(solution)
    return to_docx(elements, lang)


def defence(task: Task, solutions: list[Solution], seed: str, lang: str) -> list[Element]:
    """One student's part of the instructor's paper: a table of questions for each problem."""
    who = ", ".join(filter(None, (task.name, task.group, task.code)))
    elements: list[Element] = [Line("chapter", [printable(f"{task.number}. {who}")])]
    for solution in solutions:
        rows = [(solution.problem.title, _("Answer")), *questions(task, solution, seed)]
        elements.append(Grid([[spans(cell, lang) for cell in row] for row in rows], (0.38, 0.62)))
    return elements


def feedback(
    task: Task, summary: Text, marks: Mapping[Text, Marks], remarks: Iterable[Text], lang: str
) -> bytes:
    paper = Paper(lang)
    elements = _heading(_("Feedback on your work"), task, lang)
    # A remark may quote what the student typed, so none of it is read as a symbol.
    elements += [Line("body", [printable(render(text, lang))]) for text in (summary, *remarks)]
    for title, marked in marks.items():
        elements += [paper.chapter(title), *paper.lay_out(marked.in_form().parts())]
    return to_docx(elements, lang)


def _heading(title: Label, task: Task, lang: str) -> list[Element]:
    who = ", ".join(filter(None, (task.name, task.group)))
    code = _("No. {number}, code {code}", number=task.number, code=task.code)
    return [
        Line("title", [render(title, lang)]),
        *(Line("centre", [printable(render(text, lang))]) for text in (who, code)),
    ]
