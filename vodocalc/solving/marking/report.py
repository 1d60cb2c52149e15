"""A student's marked answers, their score, and how they are shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from vodocalc.language import Label, Text, _, pinned
from vodocalc.solving.blocks import Block, Paragraph
from vodocalc.solving.marking.answers import Question
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain
from vodocalc.working import Cell, Column, Table
from vodocalc.working.display import Displayed

Outcome = Literal["correct", "carried", "wrong", "missing"]
OUTCOMES = {
    "correct": _("correct"),
    "carried": _("carried"),
    "wrong": _("wrong"),
    "missing": _("no answer"),
}
_OTHER_DATA = _(
    "These numbers belong to other data, so they earn nothing. Work the problem with your own."
)


class Mark(NamedTuple):
    name: str
    verdict: Outcome
    hint: Text | None
    label: Label
    # The student's answer as it was understood.
    given: Cell


@dataclass(repr=False, eq=False)
class Marks(Displayed):
    """A student's marked answers and their `score`, as `mark` returns them.

    Displays itself in a notebook and never shows a true value.

    >>> import vodocalc
    >>> marks = vodocalc.check("pipe-survey", {"head_loss_m": 14.9}, example=True)
    >>> marks.score, marks.answers[0].name, marks.answers[0].verdict
    (20.0, 'head_loss_m', 'correct')
    """

    answers: list[Mark]
    tolerance_pct: float
    # The steps that were not answered and do not count.
    optional: list[Question]
    lang: str | None = None
    shows_names: bool = True
    # The answers that earn the score, each with its weight. A step earns nothing by itself.
    required: Mapping[str, int] = field(default_factory=dict)
    # The wrong steps from which results were carried. Each takes a weight of 1 from those results.
    slips: tuple[str, ...] = ()
    # Whose numbers these are, if they belong to other data.
    matches: Label | None = None
    # Shown in place of the score, where another mark counts.
    score_line: Text | None = None

    @property
    def score(self) -> float:
        """From 0 to 100: the weight of the results that are correct or carried, less one a slip."""
        correct, carried = (
            sum(self.required.get(mark.name, 0) for mark in self.answers if mark.verdict == verdict)
            for verdict in ("correct", "carried")
        )
        earned = correct + max(0, carried - len(self.slips))
        return round(100 * earned / (sum(self.required.values()) or 1), 1)

    def pin_language(self, lang: str) -> None:
        """Make the marks and their hints show in `lang`, whatever the current language."""
        self.lang, self.matches = lang, pinned(self.matches, lang)
        self.answers = [Mark._make(pinned(part, lang) for part in mark) for mark in self.answers]

    def in_form(self) -> "Marks":
        """The same marks for a reader who filled in a form, and so needs no names to type."""
        return replace(self, optional=[], shows_names=False)

    def remarks(self) -> list[Text]:
        """Why the score is lower than the marks alone would suggest."""
        if self.matches:
            # A classmate's name is for the instructor, and stays out of what a student reads.
            return [_OTHER_DATA]
        slipped = [mark.label for mark in self.answers if mark.name in self.slips]
        cost = _("Each of these slips costs one result: {steps}.", steps=slipped)
        return [cost] * bool(slipped)

    def parts(self) -> list[Block]:
        given = [mark for mark in self.answers if mark.verdict != "missing"]
        score = self.score_line or _(
            "Score: {score} out of 100. Tolerance: {tolerance} %.",
            score=self.score,
            tolerance=self.tolerance_pct,
        )
        blocks: list[Block] = [Paragraph(text) for text in (score, *self.remarks())]
        label, name = Column("label", _("Quantity")), Column("name", _("Name"))
        listed = [label, name] if self.shows_names else [label]
        if given:
            columns = [label, Column("given", _("Your answer")), Column("verdict", _("Mark"))]
            rows: list[list[Cell]] = [[m.label, m.given, OUTCOMES[m.verdict]] for m in given]
            blocks.append(Table("marks", "", columns, rows))
        hints = [(mark.label, mark.hint) for mark in given if mark.verdict == "wrong"]
        # All carried answers have the same hint, and one slip may carry through twenty.
        carried = next((mark.hint for mark in given if mark.verdict == "carried"), None)
        blocks += [
            Paragraph(_("{label} — {hint}", label=subject, hint=hint))
            for subject, hint in [*hints, (_("The mark “carried”"), carried)]
            if hint
        ]
        if missing := [mark for mark in self.answers if mark.verdict == "missing"]:
            rows = [[m.label, m.name] if self.shows_names else [m.label] for m in missing]
            blocks.append(Table("missing", _("Still to answer"), listed, rows))
        if self.optional and not given:
            title = _("You may also check these steps")
            rows = [[outline.answer_name(each), each.name] for each in self.optional]
            blocks.append(Table("optional", title, [label, name], rows))
        return blocks

    def record(self, lang: str) -> dict[str, Any]:
        """What `check --format json` prints."""
        return {
            "score": self.score,
            "tolerance_pct": self.tolerance_pct,
            "matches": plain(self.matches, lang) if self.matches else None,
            "answers": [
                {
                    "name": mark.name,
                    "verdict": mark.verdict,
                    "hint": plain(mark.hint, lang) if mark.hint else None,
                    "label": plain(mark.label, lang),
                }
                for mark in self.answers
            ],
        }
