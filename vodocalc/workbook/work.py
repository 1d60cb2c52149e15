"""What a workbook's cells call."""

import gc
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from vodocalc.language import Text, _, render
from vodocalc.solving import api, registry
from vodocalc.solving.marking import answers, copying, following
from vodocalc.solving.marking.marks import TOLERANCE, mark
from vodocalc.solving.marking.report import Mark, Marks
from vodocalc.solving.render import markdown, outline
from vodocalc.solving.render.notebook import show_markdown
from vodocalc.workbook import exercising, handing_in, lines, showing
from vodocalc.working import Chart, InputError, Quantity, Step, Table, unknown
from vodocalc.working.absent import Absent, Lacking
from vodocalc.working.expression import Amount, Value

_TOLERANCE = TOLERANCE.default / 100
_NOT_REACHED = _("The solution for these data has no such step. Go on to the next one.")
_CONVERTED_TWICE = _("Units are converted for you, so leave out the 1000.")
_UNITS_DIFFER = _(
    "The units of this expression do not give the step's unit, so its numbers were taken in the "
    "units of the book's formula."
)


class Workbook:
    """One student's work on one problem. It shows the task, and marks each answer at once.

    Parameters
    ----------
    problem
        A name from `vodocalc list`.
    sheet
        The answer sheet of an individual task, which holds its data.
    table
        An instructor's variants, by number, in place of the book's.
    **data
        Otherwise the data are chosen as for `solve`: `variant`, `corrected`, or inputs.

    >>> work = Workbook("leak-location", variant=1, corrected=True)
    >>> work.given("tank_level_m") - work.given("pump_level_m")
    Z_tank − Z_pump = 41.2 − 35.4 = 5.8 m
    """

    def __init__(
        self,
        problem: str,
        /,
        *,
        sheet: str | os.PathLike[str] | None = None,
        table: Mapping[int, Mapping[str, Any]] | None = None,
        **data: Any,
    ) -> None:
        if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
            showing.explain_errors(shell)
        if sheet and data.keys() - {"corrected"}:
            raise InputError("sheet", _("holds the data, so give no others"))
        self._sheet = handing_in.OwnSheet(sheet, problem) if sheet else None
        if self._sheet:
            self.solution = self._sheet.solution()
        elif table:
            if (number := data.get("variant", 0)) not in table:
                raise unknown("variant", number, map(str, table))
            self.solution = registry.find(problem).solve(table[number], _("Variant {n}", n=number))
        else:
            self.solution = api.solve(problem, **data)
        self.lang = outline.language_of(self.solution)
        # What the marker reads, which is the very text that goes into the answer sheet.
        self._typed: dict[str, str] = {}
        self._lines: dict[str, Step] = {}
        self._figures: dict[str, Table | Chart] = {}
        self._known = answers.usual(self.solution.problem) | answers.questions(self.solution)

    def _repr_markdown_(self) -> str:
        whose = self._sheet.whose if self._sheet else self.solution.origin
        return showing.task(self.solution, whose, self.lang)

    def _ipython_display_(self) -> None:
        copying.examples(self.solution.problem)  # Now, and not at the first wrong answer.
        show_markdown(self._repr_markdown_())

    def given(self, name: str) -> Any:
        """An input: a `Quantity` if it is a number, and otherwise its plain value."""
        item = self.solution.problem.input(name)
        if (value := self.solution.inputs[name]) is None or item.kind not in ("number", "integer"):
            return value
        return Quantity(item.symbol, value, item.unit, item.label)

    def answer(self, name: str, written: Any = ...) -> Any:
        """Show the answer to a step with its mark, and return it for the next steps to use.

        `written` is arithmetic on quantities, a number in the step's unit, a comparison, words,
        or `None` for a value that does not exist. With `...` the step is left blank.
        """
        if name not in self._known:
            raise unknown(name, name, self._known)
        question = self._known[name]
        self._typed.pop(name, None)
        self._lines.pop(name, None)
        folded = showing.formula(question, self.solution, self.lang)
        if written is ... or type(written) is Absent:
            self._show(markdown.prose(showing.TOO_EARLY, self.lang) * (written is not ...), folded)
            return Absent([name])
        if name not in {*answers.questions(self.solution), *self.solution.results}:
            self._show(markdown.prose(_NOT_REACHED, self.lang))
            return Absent([name])
        line, marked, is_sound = self._read(name, written, question)
        is_wrong = marked.verdict == "wrong"
        remarks = [marked.hint, _UNITS_DIFFER if is_wrong and not is_sound else None]
        if is_wrong and "1000" not in folded and lines.has_thousand(written):
            remarks = [_CONVERTED_TWICE]
        if is_wrong and not marked.hint:
            remarks = [*self.marks().remarks()]
        shown = markdown.block(replace(line, label=""), self.lang) if line else ""
        self._show(shown, showing.verdict(marked.verdict, remarks, self.lang), folded * is_wrong)
        given = line or answers.parse_one(name, self._typed[name], question)
        return Absent([name]) if given is None else given

    def _read(
        self, name: str, written: Any, question: answers.Question
    ) -> tuple[Step | None, Mark, bool]:
        """Record the answer. Of its readings take the nearest to the true or the carried value."""
        if not isinstance(written, Amount | Value) or not isinstance(question, Step):
            if (written := answers.parse_one(name, written, question)) is ...:
                raise InputError(name, _("needs a value"))
            if written is None or not isinstance(question, Step):
                return None, self._record(name, written), True
        found, is_sound = lines.readings(written, question)
        if found[1:]:
            given = answers.parse(self.solution, self._typed)
            carried = following.follow(self.solution, given, {}).solution.answers.get(name)
            values = [each.value for each in (question, carried) if isinstance(each, Step)]
            found.sort(key=lambda line: min(following.miss(line.value, x) for x in values))
        self._lines[name] = found[0]
        return found[0], self._record(name, found[0].value), is_sound

    def _record(self, name: str, given: Any) -> Mark:
        given = float(f"{given:.7g}") if isinstance(given, float) else given
        text = render(answers.shown(given, self._known[name]) or _("none"), self.lang)
        # With a fourth decimal, 1,754 cannot be read as a thousand and more.
        self._typed[name] = re.sub(r"[.,]\d{3}$", r"\g<0>0", text)
        return next(each for each in self.marks().answers if each.name == name)

    def check(self, name: str, written: Any = ...) -> None:
        """Say whether the function, DataFrame or plot that an exercise asks for is right."""
        gc.freeze()  # The cell has loaded pandas, say, and a search of it for garbage takes 0.1 s.
        exercises = {each.name: each for each in self.solution.problem.exercises}
        if name not in exercises:
            raise unknown(name, name, exercises)
        self._figures.pop(name, None)
        given, exercise = answers.parse(self.solution, self._typed), exercises[name]
        theirs = following.rightly(self.solution, given, _TOLERANCE)
        if not (tried := exercise.tried_at(theirs)):
            return self._say(_NOT_REACHED)
        try:
            drawn = [] if written is ... else exercising.series_of(written, exercise, tried)
        except Lacking:
            return self._say(showing.TOO_EARLY)
        if not drawn:
            return self._say(_("Nothing to check yet."))
        drawn.sort(key=lambda line: -len(line.x))
        faults = [exercising.fault(each, exercise, theirs, tried, _TOLERANCE) for each in drawn]
        fault = faults[0] if all(faults) else None  # A plot may hold other lines too.
        is_plot = hasattr(written, "get_figure")
        self._figures[name] = exercising.figure(drawn, exercise, theirs, is_plot)
        return self._show(showing.verdict("wrong" if fault else "correct", [fault], self.lang))

    def marks(self) -> Marks:
        """The marks of all the answers so far, and the score. They display themselves."""
        marks = mark(self.solution, self._typed).in_form()
        marks.lang = self.lang
        return marks

    def hand_in(self, *, conclusion: str = "", **people: str) -> None:
        """Save the report and, for an individual task, the filled answer sheet.

        `people` are the `student`, `group`, `instructor` and `institution` of the title page.
        """
        if not self._typed:
            return self._say(_("There is no answer to hand in yet."))
        saved = [self._sheet.save(self._typed, self.lang)] if self._sheet else []
        work = {**self._typed, **self._lines}, [*self._figures.values()], conclusion
        saved.append(handing_in.save_report(self.solution, self._sheet, people, *work, self.lang))
        for path in saved:
            self._say(_("Saved: {path}", path=str(path)))
        return None

    def _say(self, words: Text) -> None:
        self._show(markdown.prose(words, self.lang))

    def _show(self, *parts: str) -> None:
        if any(parts):
            show_markdown("\n\n".join(filter(None, parts)))
