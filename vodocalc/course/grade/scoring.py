"""Finds the best that a student's versions of one problem give."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vodocalc.course.grade.ledger import StoredWork, Version
from vodocalc.course.manifest import Manifest, Task
from vodocalc.course.practicals import solved_anew
from vodocalc.course.tables.cells import Unreadable
from vodocalc.language import Text, _
from vodocalc.solving import Solution
from vodocalc.solving.marking import answers
from vodocalc.solving.marking.copying import Other
from vodocalc.solving.marking.marks import Marks, mark
from vodocalc.solving.practical.loading import Practical
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain
from vodocalc.working import InputError

# Raise it when a change in the marker may lower a mark: under the same rules none ever falls.
RULES = 2
# How many of the versions before it each one is paired with. This keeps the work linear.
MOST_PAIRED = 4
_CREDITED = ("correct", "carried")

Cells = dict[str, str]


class Scored(NamedTuple):
    # Of the answers that could be read.
    marks: Marks
    # Why each of the others could not, by name, unless another version has made up for it.
    unread: dict[str, Text]
    # Every version has a result that cannot be read, so the score may be too low.
    is_unsure: bool
    # How many different sets of answers were handed in, and the last file that raised the score.
    versions: int
    file: str


class Marker:
    """Marks each student's work beside the numbers of the whole class."""

    def __init__(
        self, assignment: Manifest, stored: StoredWork, present: Mapping[str, Practical]
    ) -> None:
        """`present` holds the practicals whose calculation has changed since they were issued."""
        self.work, self.lang, self.tolerance = stored.work, assignment.lang, stored.tolerance_pct
        self.present = present
        # By each problem that somebody has handed in, and then by the task's code.
        self.numbers = {
            name: {
                x.code: [Other.of(f"{x.name} (№ {x.number})", y) for y in self._solved(x, name)]
                for x in assignment.students
            }
            for name in assignment.problems
            if any(work.get(name) for work in stored.work.values())
        }

    def _solved(self, task: Task, name: str) -> list[Solution]:
        """As issued, and then by the present calculation if that is another and can solve it."""
        issued = task.solution(name, checked=False)
        anew = solved_anew(self.present[name], issued) if name in self.present else None
        return [issued, anew] if anew else [issued]

    def scores(self, task: Task) -> dict[str, Scored]:
        """By each problem that the student has handed in."""
        work, found = self.work.get(task.code, {}), {}
        for name in filter(work.get, self.numbers):
            scored = (self._score(task, each, work[name]) for each in self._solved(task, name))
            found[name] = max(scored, key=lambda each: each.marks.score)
        return found

    def _score(self, task: Task, solution: Solution, versions: Sequence[Version]) -> Scored:
        """The best of the versions, alone or laid over one another. One more never lowers it."""
        filled = [each for each in versions if each.answers]
        readings = [self._read(solution, each) for each in filled or versions]
        numbers = self.numbers[solution.problem.name]
        others = [other for code in numbers if code != task.code for other in numbers[code]]
        marks, index = self._best(solution, [cells for cells, _unread in readings], others)
        credited = {each.name for each in marks.answers if each.verdict in _CREDITED}
        unread = {
            key: why
            for _cells, causes in readings
            for key, why in causes.items()
            if key not in credited and marks.score < 100
        }
        optional = answers.questions(solution).keys() - set(marks.required)
        if all(each.verdict != "missing" for each in marks.answers):
            # An older sheet has rows for steps that are gone. None of them hides a lost result.
            unread = {k: v for k, v in unread.items() if k in optional or k in marks.required}
        lost = unread.keys() - optional
        # A blank version is kept only if it came first, and then it has had its mark of 0.
        is_unsure = filled == versions and all(lost & causes.keys() for _cells, causes in readings)
        return Scored(marks, unread, is_unsure, len(filled), (filled or versions)[index].file)

    def _best(
        self, solution: Solution, versions: list[Cells], others: list[Other]
    ) -> tuple[Marks, int]:
        """The marks, and the index of the version that completed them."""
        best: tuple[Marks, int] | None = None
        chosen, piled, tried = Cells(), Cells(), set[frozenset[tuple[str, str]]]()
        for index, new in enumerate(versions):
            earlier = [chosen, piled, *versions[max(0, index - MOST_PAIRED) : index]]
            # Either may be the correction, as the order in which files arrive says nothing.
            for cells in [new, *(both for old in earlier for both in (old | new, new | old))]:
                if (key := frozenset(cells.items())) in tried:
                    continue
                tried.add(key)
                marks = mark(solution, cells, self.tolerance, others)
                if marks.score == 100:
                    return marks, index
                if best is None or _merit(marks) > _merit(best[0]):
                    best, chosen = (marks, index), cells
            piled = piled | new
        assert best
        return best

    def _read(self, solution: Solution, version: Version) -> tuple[Cells, dict[str, Text]]:
        readable, unread, questions = {}, {}, answers.questions(solution)
        for name, cell in version.answers.items():
            question = questions.get(name)
            try:
                if isinstance(cell, Unreadable):
                    raise InputError(name, cell.cause)
                if question is None and name not in solution.results:
                    raise InputError(name, _("this problem has no such step"))
                answers.parse_one(name, cell, question)
                readable[name] = cell
            except InputError as error:
                label = plain(outline.answer_name(question), self.lang) if question else name
                unread[name] = _("“{label}” could not be read: {why}", label=label, why=error.cause)
        return readable, unread


def _merit(marks: Marks) -> tuple[float, int]:
    return marks.score, sum(each.verdict in _CREDITED for each in marks.answers)
