"""Marks answers against the true values, then against what the student's earlier answers give."""

from collections.abc import Mapping, Sequence
from typing import Any

from vodocalc.language import Text, _
from vodocalc.solving.blocks import Verdict
from vodocalc.solving.departures import Fork
from vodocalc.solving.inputs import Input
from vodocalc.solving.marking import answers, cells, copying, following, hints
from vodocalc.solving.marking.answers import Question
from vodocalc.solving.marking.following import Followed, close, miss
from vodocalc.solving.marking.report import Mark, Marks, Outcome
from vodocalc.solving.render import outline
from vodocalc.solving.solution import Solution
from vodocalc.working import Step

__all__ = ["TOLERANCE", "Marks", "mark"]

TOLERANCE = Input("tolerance_pct", 0.01, 20, default=2.0)
_CARRIED = _(
    "It follows rightly from your earlier answers, and will come right once they are mended or "
    "less rounded."
)


def mark(
    solution: Solution,
    typed: Mapping[str, Any],
    tolerance_pct: Any = TOLERANCE.default,
    classmates: Sequence[copying.Other] = (),
) -> Marks:
    """Mark each answer as correct, carried, wrong or missing, by the rules in docs/marking.md.

    Parameters
    ----------
    solution
        The true solution of the student's task.
    typed
        Answers by the name of a step, verdict or result: numbers, or text as it was typed.
    tolerance_pct
        How far a number may be from the expected one, from 0.01 to 20 per cent.
    classmates
        The numbers of other tasks. Answers taken from them, or from the example, earn nothing.

    Returns
    -------
    Marks
        A mark for each answer that is given or required, and the score.

    >>> import vodocalc
    >>> task = vodocalc.solve("pipe-survey", example=True)
    >>> [mark(task, {"head_loss_m": x}).answers[0].verdict for x in ("h = 14,9 м", 20)]
    ['correct', 'wrong']
    """
    tolerance = TOLERANCE.parse(tolerance_pct) / 100
    review = _best_reading(solution, typed, tolerance)
    given, true, carried, wrong = review.given, review.true, review.carried, review.wrong
    questions, required = answers.questions(solution), answers.required(solution, given)
    other, copied = None, set[str]()
    if wrong:
        others = [*copying.examples(solution.problem), *classmates]
        other, copied = copying.origin(given, carried, (solution, true), others, tolerance)
    right = {name: answer for name, answer in given.items() if name not in wrong}
    causes = hints.Hints(true, review.followed.solution, right, tolerance)

    def judge(name: str) -> tuple[Outcome, Text | None]:
        if name not in given:
            return "missing", None
        # With another's numbers, a verdict that happens to fit is not the student's either.
        if other and (name in copied or type(given[name]) is not float):
            return "wrong", None
        if name not in wrong | carried:
            return "correct", None
        if not other and name in carried:
            return "carried", _CARRIED
        if isinstance(fork := questions.get(name), Fork):
            return "wrong", fork.fault(given[name])
        return "wrong", causes.hint(name, given[name])

    marks, optional = [], []
    for name in dict.fromkeys([*questions, *given]):
        question = questions.get(name)
        if name in given or name in required:
            label = outline.answer_name(question) if question else name
            marks.append(Mark(name, *judge(name), label, answers.shown(given.get(name), question)))
        elif name not in solution.beyond_method:
            optional.append(questions[name])
    return Marks(
        marks,
        100 * tolerance,
        optional,
        required={name: solution.problem.weights.get(name, 1) for name in required},
        slips=review.slips(marks, required),
        matches=other.whose if other else None,
    )


class _Review:
    """One reading of a student's answers, against the true solution and against their own."""

    def __init__(self, solution: Solution, given: dict[str, Any], tolerance: float) -> None:
        self.solution, self.given, self.tolerance = solution, given, tolerance
        self.true = following.rightly(solution, given, tolerance)
        # A choice once made is no longer a question of the solution that made it.
        expected = answers.questions(solution) | answers.questions(self.true)
        self.wrong = {name for name in given if not self._is_true(name, expected.get(name))}
        self.followed, self.carried = Followed(self.true, finished=True), set[str]()
        if not self.wrong:
            return
        self.forks = {fork.name for fork in solution.problem.forks(solution)}
        # After an early slip the student chose among other ways than the true solution has.
        early = following.follow(solution, given, {}) if self.forks else None
        theirs = early.solution if early and early.finished else solution
        chosen = following.choices(theirs, given, tolerance)
        self.unnamed_choices = {name: way for name, way in chosen.items() if name not in given}
        self.followed = self._follow(given)
        forks = solution.problem.forks(theirs)
        suiting = {x.name for x in forks if x.name in given and not x.fault(given[x.name])}
        self.carried = {name for name in self.wrong if name in suiting or self._is_carried(name)}
        self.wrong -= self.carried

    def _follow(self, used: Mapping[str, Any]) -> Followed:
        named = {name: used[name] for name in self.forks & used.keys()}
        return following.follow(self.solution, used, self.unnamed_choices | named)

    def _is_true(self, name: str, question: Question | None) -> bool:
        given = self.given[name]
        if isinstance(question, Fork):
            return not question.fault(given)
        if given is None:
            breaks = not isinstance(question, Step) or question.impossible
            excused = name not in answers.required(self.true, self.given)
            return excused and (breaks or name in answers.doubtful(self.true))
        return _matches(given, question, self.true, self.tolerance)

    def _is_carried(self, name: str) -> bool:
        own, finished = self.followed
        given, expected = self.given[name], answers.questions(own).get(name)
        if given is None:  # Or one absurd step would excuse all the work after it.
            return finished and expected is None
        if expected is None and finished:
            # The task asks for it, though the student's numbers are outside its formula's limits.
            expected = following.with_own_numbers(name, self.true, self.given)
        if not _matches(given, expected, own, self.tolerance):
            return False
        if not (isinstance(expected, Step) and expected.formula):
            return True
        # A zero follows from a zero in most formulas, and shows no work.
        return bool(given and expected.value) and not self._repeats_earlier(expected)

    def _repeats_earlier(self, step: Step) -> bool:
        """Whether the answer is only an earlier one in its formula, as 9999 for 9999 + 17.

        It does not count against a step that repeats that one in the true solution too, or one
        whose terms may be near zero, since an honest slip can make such a term vanish.
        """
        given, true = self.given[step.name], self.true.answers.get(step.name)
        if not isinstance(true, Step) or step.name in self.true.problem.tolerance_bases.values():
            return False
        symbols = {each.symbol for each in true.arguments}
        terms = (x for x in self.true.steps if x.symbol in symbols and x.unit == step.unit)
        return any(
            abs(given - self.given[term.name]) <= abs(given - step.value)
            for term in terms
            if type(self.given.get(term.name)) is float
            and not close(term.value, true.value, self.tolerance)
        )

    def is_nearer(self, name: str, number: float) -> bool:
        """Whether it comes nearer to the true or the carried value than the given answer does."""
        steps = (each.answers.get(name) for each in (self.true, self.followed.solution))
        values = (step.value for step in steps if isinstance(step, Step))
        return any(miss(number, value) < miss(self.given[name], value) for value in values)

    def slips(self, marks: list[Mark], required: list[str]) -> tuple[str, ...]:
        """The wrong steps that a carried result rests on. A wrong result has lost its own share."""
        carried = [x.name for x in marks if x.verdict == "carried" and x.name in required]
        if not carried:
            return ()
        wrong = [x.name for x in marks if x.verdict == "wrong" and x.name not in required]
        # A number that was carried is worked out afresh, or it would hide the slip behind it.
        own = {
            x.name: self.given[x.name]
            for x in marks
            if x.verdict in ("wrong", "correct") or isinstance(self.given.get(x.name), tuple)
        }
        with_all, tolerance = self._follow(own).solution.results, self.tolerance / 4

        def matters(step: str) -> bool:
            without = self._follow({k: v for k, v in own.items() if k != step}).solution.results
            return not all(_same(without.get(x), with_all.get(x), tolerance) for x in carried)

        return tuple(filter(matters, wrong))


def _best_reading(solution: Solution, typed: Mapping[str, Any], tolerance: float) -> _Review:
    """A wrong `1,754` is read as 1754 if that makes it right, or else makes more answers right."""
    best = _Review(solution, answers.parse(solution, typed), tolerance)
    # In the order of the work, since a number's reading decides what follows from it.
    for name in solution.answers:
        if name not in best.wrong or type(best.given[name]) is not float:
            continue
        for number in cells.numbers(name, typed[name], solution.answers[name])[1:]:
            if best.is_nearer(name, number):
                other = _Review(solution, best.given | {name: number}, tolerance)
                best = min(best, other, key=lambda each: (name in each.wrong, len(each.wrong)))
    return best


def _same(first: Any, second: Any, tolerance: float) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return close(first, second, tolerance)
    return bool(first == second)


def _matches(given: Any, expected: Question | None, solution: Solution, tolerance: float) -> bool:
    if not isinstance(expected, Step):
        return isinstance(expected, Verdict) and given in (expected.value, *expected.also)
    if solution.problem.is_exact(expected):
        return close(given, expected.value, 0)
    # Two such steps may err in opposite directions, so each gets half of the tolerance.
    base = solution.answers.get(solution.problem.tolerance_bases.get(expected.name, ""))
    allowed = tolerance / 2 * abs(base.value) if isinstance(base, Step) else 0
    return abs(given - expected.value) <= allowed or close(given, expected.value, tolerance)
