"""What a student may be told about a step without being told its value."""

import re

from vodocalc.language import Text, _, render, verbatim
from vodocalc.solving.marking.answers import Question
from vodocalc.solving.render import outline
from vodocalc.solving.solution import Solution
from vodocalc.working import Step, Table

_LOOK_UP = _(
    "This value comes from a table, a graph or a search, not from a formula. The chapter shows how."
)


def where_from(step: Question, solution: Solution, lang: str) -> Text:
    """Where a value with no formula is found, in words that hold no number of the solution."""
    if not isinstance(step, Step):
        return _LOOK_UP
    if table := table_behind(step.name, solution):
        return _(
            "Draw up the table «{title}» as the chapter does, and find the value from it. Its "
            "columns: {columns}.",
            title=table.title,
            columns="; ".join(render(column.label, lang).lower() for column in table.columns),
        )
    if appendix := re.search(r"appendix (\w)\b", outline.step_caption(step, "en")):
        return _("Look in appendix {letter}, on the page «Reference tables».", letter=appendix[1])
    if step.note and not getattr(step.note, "values", None):
        return verbatim("{caption}.", caption=outline.step_caption(step, lang))
    return _LOOK_UP


def table_behind(name: str, solution: Solution) -> Table | None:
    """The table of the solution from which this answer is found, if there is one."""
    return solution.tables.get(solution.problem.read_from.get(name, ""))
