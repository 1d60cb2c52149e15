"""What every tool needs to know about a problem."""

import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from vodocalc.language import Label, Text, _, chosen_language
from vodocalc.solving import checking, converting, partial, plausibility
from vodocalc.solving.blocks import Verdict
from vodocalc.solving.departures import Fork, Mistake
from vodocalc.solving.exercises import Exercise
from vodocalc.solving.inputs import Input
from vodocalc.solving.problem_file import EXAMPLE, Cases
from vodocalc.solving.solution import Solution
from vodocalc.solving.words import Words
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import InputError, Step, unknown
from vodocalc.working.sources import Source
from vodocalc.working.typed import decimal_signs

if TYPE_CHECKING:
    from random import Random


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """A problem as every tool sees it. docs/adding-a-problem.md shows a whole one.

    Parameters
    ----------
    name : str
        What commands call it, such as `leak-location`.
    words, cases
        Its texts in both languages; its example and variants.
    source, order
        The publication that it reproduces, and its position in the course.
    inputs : sequence of Input
    method : callable
        Writes the source's method on a `Worksheet`.
    results : tuple of str
        The steps and verdicts of the method that make up the answer.
    draw : callable
        Gives realistic inputs for a new variant, rounded as a gauge would show them.

    Examples
    --------
    >>> from vodocalc.solving import registry
    >>> problem = registry.find("leak-location")
    >>> problem.solve({"pump_flow_l_s": 90, "tank_flow_l_s": 75}).results["leak_flow_l_s"]
    15.0
    """

    name: str
    words: Words
    cases: Cases
    source: Source | None = None
    order: int
    inputs: Sequence[Input]
    method: Callable[[Worksheet], None]
    results: tuple[str, ...]
    draw: Callable[["Random"], dict[str, Any]]
    # The file name of its chapter, if that is not its own name.
    chapter: str = ""
    published_variants: bool = True
    # The one language of its words, if it has not both. A solution keeps to it unless told not to.
    lang: str | None = None
    # For the errata: what the source prints of its example and the solution has no step for.
    printed_values: Callable[[Solution], Mapping[str, Any]] = lambda _: {}

    # The engineer's check of sound data. It writes the conclusion; failing it is no warning.
    check: Callable[[Worksheet], None] | None = None
    check_results: tuple[str, ...] = ()
    # Other reasonable assumptions, each in words and as the inputs that it changes.
    alternatives: Callable[[Worksheet], Iterable[tuple[Label, Mapping[str, Any]]]] = lambda _: ()
    # Steps that are a choice, such as a standard size: a change in one is a change of verdict.
    chosen_steps: tuple[str, ...] = ()
    # Heads and velocities that no water has, such as a level above the datum or a limit.
    plausibility_exempt: tuple[str, ...] = ()

    # What a task must state besides its inputs.
    conditions: Callable[[Solution], Iterable[Text]] = lambda _: ()
    # What its workbook asks the student to write in ordinary Python.
    exercises: Sequence[Exercise] = ()
    # The inputs that a question at the defence may change; any that varies, if there are none.
    what_if: tuple[str, ...] = ()
    # The choices that the method leaves to a student, whose work is marked against their own.
    forks: Callable[[Solution], Iterable[Fork]] = lambda _: ()
    # The slips that are typical of this problem alone.
    mistakes: Callable[[Solution], Iterable[Mistake]] = lambda _: ()
    # The results that count more than once in the score, lest the easy ones make a pass.
    weights: Mapping[str, int] = field(default_factory=dict)
    # Steps that count things.
    counts: tuple[str, ...] = ()
    # Steps that can be near zero, each with the step of which its tolerance is a share.
    tolerance_bases: Mapping[str, str] = field(default_factory=dict)
    # Answers that are found from a table of the solution, each with that table's name.
    read_from: Mapping[str, str] = field(default_factory=dict)
    # What a message calls an input or a result: by its name, unless the reader sees only a form.
    mention: Callable[[str], Label] = str

    # From the words. The place is the source's own name for it, such as "class 2".
    title: Text = field(init=False)
    aim: Text = field(init=False)
    place: Text = field(init=False)

    def __post_init__(self) -> None:
        inputs = tuple(item.worded(self.words) for item in self.inputs)
        about = {name: self.words[f"problem.{name}"] for name in ("title", "aim", "place")}
        vars(self).update(about, inputs=inputs, chapter=self.chapter or self.name)

    @cached_property
    def labels(self) -> dict[str, Text]:
        """Words that suit any data, for a step whose own depend on them or that no variant has."""
        return self.words.under("general_labels")

    def __reduce__(self) -> tuple[Any, ...]:
        return pkgutil.resolve_name, (f"vodocalc.problems.{self.name.replace('-', '_')}:PROBLEM",)

    @cached_property
    def inputs_by_name(self) -> dict[str, Input]:
        return {item.name: item for item in self.inputs}

    def input(self, name: str) -> Input:
        """The input of that name. Any other name raises `InputError`."""
        if name not in self.inputs_by_name:
            raise unknown(name, name, self.inputs_by_name)
        return self.inputs_by_name[name]

    def with_defaults(self, defaults: Mapping[str, Any]) -> Self:
        """The problem with other defaults. Its example keeps the data that it was printed with."""
        if not defaults:
            return self
        old = {x: str(self.input(x).default) for x in defaults if self.input(x).default is not None}
        cases = Cases(*({**each, EXAMPLE: {**old, **each[EXAMPLE]}} for each in self.cases))
        inputs = [
            replace(x, default=defaults[x.name], from_source=False) if x.name in defaults else x
            for x in self.inputs
        ]
        return replace(self, inputs=inputs, cases=cases)

    def as_class(self, number: int) -> Self:
        """The problem as that class of an instructor's course."""
        words = Words({}, self.words)
        words["problem.place"] = _("class {n}", n=number)
        return replace(self, order=number, words=words)

    def too_few_variants(self, count: int) -> InputError:
        """The error for running out of new variants after so many."""
        cause = _(
            "{problem} ran out of distinct sound variants after {n}", problem=self.name, n=count
        )
        return InputError("count", cause)

    def is_exact(self, step: Step) -> bool:
        """Whether it is a count, or a size taken from a table, to which no tolerance applies."""
        return step.name in self.counts or (step.formula is None and step.unit == "mm")

    def parse(self, raw: Mapping[str, Any]) -> dict[str, Any]:
        """Every input, checked, with defaults filled in. `None` means not given."""
        given = {}
        for name, value in raw.items():
            item = self.input(name)
            if isinstance(value, str) and "," in value:
                item.question_thousands(value, {".", *decimal_signs(raw.values())})
            if value is not None:
                given[name] = item.parse(value)
        for item in self.inputs:
            if item.replaced_by and not given.keys().isdisjoint(item.replaced_by):
                given.setdefault(item.name, None)
        return {item.name: given.get(item.name, item.default) for item in self.inputs}

    def worksheet(
        self,
        raw: Mapping[str, Any],
        substitutes: Mapping[str, Any] | None = None,
        by_hand: Callable[[Step], float] | None = None,
    ) -> Worksheet:
        """A blank worksheet for these data. The arguments are those of `solve`."""
        inputs = self.parse(raw)
        assumed = tuple(
            x for x, value in inputs.items() if value is not None and raw.get(x) is None
        )
        return Worksheet(self, inputs, substitutes or {}, by_hand, assumed)

    def solve(
        self,
        raw: Mapping[str, Any],
        origin: Label = "",
        substitutes: Mapping[str, Any] | None = None,
        by_hand: Callable[[Step], float] | None = None,
        checked: bool = True,
    ) -> Solution:
        """The solution for these data, as far as they allow.

        Parameters
        ----------
        raw : mapping
            Inputs by name, as numbers, quantities or text. Bad ones raise `InputError`.
        origin : text, optional
            Says where the data come from, such as "Variant 3".
        substitutes, by_hand : optional
            A student's values and way of rounding; see `Worksheet`. Either turns the check off.
        checked : bool
            If false, the solution ends with the source's method, and is quicker.
        """
        sheet = self.worksheet(raw, substitutes, by_hand)
        self._review_inputs(sheet, raw)
        method_starts = len(sheet.blocks)
        missing = partial.attempt(self.method, sheet, self.results)
        partial.require_some_work(sheet, method_starts, missing)
        plausible = sheet.is_impossible or plausibility.review(sheet)
        method_ends = len(sheet.blocks)
        if self.check and checked and not substitutes and not by_hand:
            plausible = self._check(self.check, sheet, raw, plausible, missing)
        aside = sheet.blocks[:method_starts] + sheet.blocks[method_ends:]
        if missing and not sheet.conclusion:
            sheet.conclude(partial.ONLY_PART)
        return Solution(
            self,
            origin,
            sheet.stated,
            partial.without_empty_sections(sheet.blocks) if sheet.absent else sheet.blocks,
            sheet.conclusion if plausible else [checking.IMPLAUSIBLE],
            sheet.exports,
            lang=self.lang if self.lang and not chosen_language() else None,
            assumed=sheet.assumed,
            unused=frozenset(sheet.unused).intersection(sheet.assumed),
            checks=sheet.checks,
            beyond_method=frozenset(x.name for x in aside if isinstance(x, (Step, Verdict))),
            missing={
                name: tuple(each for each in self.inputs_by_name if each in missing[name])
                for name in (*self.results, *self.check_results)
                if name in missing
            },
        )

    def _review_inputs(self, sheet: Worksheet, raw: Mapping[str, Any]) -> None:
        """Show the conversions of units, and warn of unusual data."""
        given = [self.inputs_by_name[name] for name, value in raw.items() if value is not None]
        lines = [
            converting.line(item, item.symbol, item.label, item.as_given(raw[item.name]))
            for item in given
            if item.is_numeric and type(raw[item.name]) not in (float, int)
        ]
        if written := [line for line in lines if line is not None]:
            sheet.section(converting.TITLE)
            sheet.blocks += written
        for item in given:
            if item.usual and (warning := item.unusual(sheet.stated[item.name])):
                sheet.warn("unusual-input", message=warning)

    def _check(
        self,
        check: Callable[[Worksheet], None],
        sheet: Worksheet,
        raw: Mapping[str, Any],
        plausible: bool,
        missing: partial.Needs,
    ) -> bool:
        """Write the last section. False if the data, or only now the check, prove absurd."""
        sheet.section(checking.TITLE)
        if sheet.is_impossible:
            sheet.say(checking.NOTHING_TO_CHECK)
            return True
        start = len(sheet.blocks)
        missing |= partial.attempt(check, sheet, self.check_results)
        if sheet.lacking:
            wanted = [item.label for item in self.inputs if item.name in sheet.lacking]
            sheet.say(partial.UNCHECKED.filled({"inputs": wanted}))
            sheet.conclude(partial.NOT_RECOMMENDED)
        plausible = plausible and plausibility.review(sheet, start)
        if sheet.checks:
            sheet.show(checking.table(sheet.checks))
        for assumption, changed in self.alternatives(sheet) if plausible else ():
            other = self.worksheet({**raw, **changed})
            other.is_trial = True
            try:
                partial.attempt(self.method, other, ())
                if not other.is_impossible:
                    partial.attempt(check, other, ())
            except InputError:  # The other material has no such diameter, say.
                continue
            if other.absent.keys() - sheet.absent.keys():
                continue
            if changes := checking.changes(sheet, other):
                sheet.caveats.append((_("If {assumption}", assumption=assumption), changes))
                sheet.confirm(checking.RESTS_ON.filled({"assumption": assumption}))
        if sheet.caveats:
            sheet.show(checking.caveats_table(sheet.caveats))
        if sheet.to_confirm and not sheet.lacking:
            sheet.conclude(sheet.to_confirm)
        return plausible
