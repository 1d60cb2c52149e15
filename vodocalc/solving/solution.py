"""A solved problem."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from vodocalc.language import Label, Text, pinned
from vodocalc.solving.blocks import Block, Check, Finding, SourceMethod, Verdict
from vodocalc.working import Chart, Column, Mark, Series, Step, Table
from vodocalc.working.display import Displayed

if TYPE_CHECKING:
    from vodocalc.solving.problem import Problem


_RECORDS = (Check, Finding, SourceMethod, Column, Series, Mark)
# The fields that hold words for a reader, or records that do.
_WORDS = {"label", "note", "question", "reasoning", "title", "x_label", "y_label"}
_WORDS |= {"columns", "series", "marks"}


@dataclass(repr=False, eq=False)
class Solution(Displayed):
    """The working, in reading order, and what came of it. Displays itself in a notebook."""

    problem: "Problem"
    origin: Label
    inputs: Mapping[str, Any]
    blocks: list[Block]
    conclusion: list[Text]
    # Other files the solution can be saved as, by suffix.
    exports: Mapping[str, Callable[[], str]]
    lang: str | None = None
    # The variant's number and whether it is corrected, if the data are exactly a variant's.
    variant: tuple[int, bool] | None = None
    # The inputs that were not given, and took their defaults.
    assumed: tuple[str, ...] = ()
    # The defaults that play no part in this solution.
    unused: frozenset[str] = frozenset()
    checks: Sequence[Check] = ()
    # Conversions of units and the lines of the engineer's check, which no student has to answer.
    beyond_method: frozenset[str] = frozenset()
    # The results that more data would give, each with the inputs that it needs.
    missing: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def pin_language(self, lang: str) -> None:
        """Make the solution and each part of it show in `lang`, whatever the current language."""
        self.lang, self.origin = lang, pinned(self.origin, lang)
        self.blocks = [_with_language(block, lang) for block in self.blocks]
        self.checks = _with_language(self.checks, lang)
        self.conclusion = [pinned(sentence, lang) for sentence in self.conclusion]

    @property
    def stated(self) -> dict[str, Any]:
        """The inputs without those that took their defaults."""
        return {name: value for name, value in self.inputs.items() if name not in self.assumed}

    @property
    def status(self) -> Literal["ok", "warning", "infeasible"]:
        """How sound the data are. An unwelcome verdict on sound data is still `ok`."""
        severities = {finding.severity for finding in self.findings}
        if "error" in severities:
            return "infeasible"
        return "warning" if "warning" in severities else "ok"

    @property
    def results(self) -> dict[str, Any]:
        """The method's results and the check's, by name; `None` where these data allow none."""
        found: dict[str, Any] = {
            name: answer.value
            for name, answer in self.answers.items()
            if not (isinstance(answer, Step) and answer.impossible)
        }
        return {
            name: found.get(name) for name in (*self.problem.results, *self.problem.check_results)
        }

    @property
    def method_results(self) -> dict[str, Any]:
        """The results that the source's method gives, and that a student is asked for."""
        results = self.results
        return {name: results[name] for name in self.problem.results}

    @property
    def lacking(self) -> list[str]:
        """The inputs that the whole task needs and these data do not give."""
        wanted = {name for needs in self.missing.values() for name in needs}
        return [item.name for item in self.problem.inputs if item.required and item.name in wanted]

    @property
    def answers(self) -> dict[str, Step | Verdict]:
        """Every named step and verdict, in order."""
        return {block.name: block for block in self.blocks if isinstance(block, (Step, Verdict))}

    @property
    def steps(self) -> list[Step]:
        return [block for block in self.blocks if isinstance(block, Step)]

    @property
    def findings(self) -> list[Finding]:
        return [block for block in self.blocks if isinstance(block, Finding)]

    @property
    def tables(self) -> dict[str, Table]:
        return {block.name: block for block in self.blocks if isinstance(block, Table)}

    @property
    def charts(self) -> dict[str, Chart]:
        return {block.name: block for block in self.blocks if isinstance(block, Chart)}


def _with_language(part: Any, lang: str) -> Any:
    if isinstance(part, Text):
        return pinned(part, lang)
    if isinstance(part, Displayed):
        part = copy(part)
        for name in _WORDS.intersection(vars(part)):
            setattr(part, name, _with_language(getattr(part, name), lang))
        part.lang = lang
        return part
    if isinstance(part, _RECORDS):
        return type(part)(*(_with_language(each, lang) for each in part))
    if type(part) in (list, tuple) and part and isinstance(part[0], (Step, *_RECORDS)):
        return type(part)(_with_language(each, lang) for each in part)
    return part
