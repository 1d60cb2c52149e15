"""Names the mistake that gives a wrong answer, if one does, and never the right answer."""

import ast
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from itertools import combinations, takewhile
from typing import Any

from vodocalc.hydraulics import appendices
from vodocalc.language import Text, _, in_each, joined
from vodocalc.solving.blocks import SourceMethod
from vodocalc.solving.departures import Mistake
from vodocalc.solving.marking.answers import STATUS
from vodocalc.solving.marking.following import close, evaluated, follow
from vodocalc.solving.render.notation import write_step
from vodocalc.solving.render.plain import IN_MESSAGE
from vodocalc.solving.solution import Solution
from vodocalc.working import UNITS, Quantity, Step

_PER_CENT = _("Per cent and a fraction seem to be mixed up.")
_SIGN = _("Check the sign, or the order of a subtraction.")
_ROUNDING = _(
    "The rounding seems too coarse. Keep four significant digits, and more before a subtraction."
)
_MANUAL = _(
    "This is what the manual's own method gives, and the book departs from it here. See «Printed "
    "against recomputed» in the chapter."
)
_THOUSANDS = _(
    "The answer is off by a power of 1000. Look for l/s in place of m³/s, or mm in place of "
    "m, here or in an earlier step that is not marked right."
)
_ROW = _("This is what a neighbouring row of appendix Б gives. Check the diameter.")
_COLUMN = _("This is what another column of appendix Б gives. Check the pipe's material and age.")
_EXACT = _("A count or a standard size has no tolerance. Check how the chapter chooses it.")
_SHOW_NUMBER = _("Give the number that the formula yields: it is what shows the fault in the data.")
# The pairs of units that get mixed up, the smaller first.
_MIXED = {
    (small, large): _(
        "Check the units: {small} and {large} seem to be mixed up.",
        small=UNITS[small].label,
        large=UNITS[large].label,
    )
    for units in (("m3_day", "m3_h", "l_s", "m3_s"), ("l_h", "l_s"), ("mm", "m"), ("w", "kw"))
    for small, large in combinations(units, 2)
} | {("pct", ""): _PER_CENT}
# A slip in an earlier step that the student did not report shows as a power of 1000.
_DISTANT_POWERS = (1, 2, 3, 4, 5)
# Near the right answer the possible mistakes lie thick, so one must fit as three digits do.
_NEAR_TOLERANCE = 0.005
_FAR_FACTOR = 3

_Slips = Iterator[tuple[float, Text]]


class Hints:
    """For one marked solution: the `true` one, and the one `followed` from the student's steps.

    No hint blames one of the answers that are `right`, whether true or carried.
    """

    def __init__(
        self, true: Solution, followed: Solution, right: Mapping[str, Any], tolerance: float
    ) -> None:
        self._true, self._followed, self._right, self._tolerance = true, followed, right, tolerance

    def hint(self, name: str, given: Any) -> Text:
        step = self._true.answers.get(name)
        if step is None and name in self._true.results:
            return _(
                "These data give no such result. Check whether they are possible, and whether the "
                "method applies."
            )
        if given is None:
            breaks = isinstance(step, Step) and step.impossible
            return _SHOW_NUMBER if breaks else _("This value does exist for these data.")
        if name == STATUS:
            return _("Look again at whether a real system could give the values that you found.")
        if not isinstance(step, Step):
            return _("Look again at the numbers that this verdict compares.")
        if self._true.problem.is_exact(step):
            slips = (cause for value, cause in self._slips(name) if close(given, value, 0))
            return next(slips, _EXACT)
        # Any mistake that makes a number small enough would explain a zero.
        first, *others = (self._causes(step, given) if given else []) or [_no_cause(step)]
        also = (_("Another slip gives the same number. {cause}", cause=other) for other in others)
        return joined([first, *also], " ")

    def _causes(self, step: Step, given: float) -> list[Text]:
        def fitting(slips: _Slips) -> list[Text]:
            causes = (cause for value, cause in slips if self._fits(given, value, step.value))
            return list({cause.render("en"): cause for cause in causes}.values())

        manuals = (x for each in (self._true, self._followed) for x in _by_manual(step.name, each))
        if any(close(given, value, self._tolerance) for value in manuals):
            return [_MANUAL]
        thousands = (step.value * 1000.0 ** (n * way) for n in _DISTANT_POWERS for way in (1, -1))
        return (
            fitting(self._slips(step.name))
            or fitting((value, _THOUSANDS) for value in thousands)
            or fitting((value, _ROUNDING) for value in self._coarsely(step, given))
        )

    def _fits(self, given: float, value: float, true: float) -> bool:
        is_far = value * true < 0 or not 1 / _FAR_FACTOR < abs(value / (true or 1)) < _FAR_FACTOR
        return close(
            given, value, self._tolerance if is_far else min(self._tolerance, _NEAR_TOLERANCE)
        )

    def _slips(self, name: str) -> _Slips:
        for solution in (self._true, self._followed):
            if isinstance(step := solution.answers.get(name), Step):
                yield from _slips_in(step, solution)
        for steps, cause in self._mistaken:
            if self._leads_to(steps, name):
                yield steps[name], cause

    def _leads_to(self, steps: Mapping[str, float], name: str) -> bool:
        """Whether the student may have come to `name` by these steps: none was marked otherwise."""
        earlier = takewhile(lambda each: each != name, steps)
        return name in steps and all(
            close(self._right[each], steps[each], self._tolerance)
            for each in earlier
            if type(self._right.get(each)) is float
        )

    @cached_property
    def _mistaken(self) -> list[tuple[dict[str, float], Text]]:
        """Every step as it comes out after each known mistake."""
        true = self._true
        known = [*true.problem.mistakes(true), *(x for s in true.steps for x in _misreadings(s))]
        return [
            (_values(follow(true, steps, inputs).solution) | dict(steps), cause)
            for cause, steps, inputs in known
            if self._right.keys().isdisjoint(steps)
        ]

    @cached_property
    def _rounded_work(self) -> list[dict[str, float]]:
        return [_values(follow(self._true, {}, {}, rounding(n)).solution) for n in (2, 3)]

    def _coarsely(self, step: Step, given: float) -> Iterator[float]:
        """The step's value with its result, its arguments or all the work rounded short."""
        if given in (rounding(1)(step), rounding(2)(step)):
            yield given
        yield from evaluated(step, [float(f"{each.value:.2g}") for each in step.arguments])
        for decimals in (1, 2):
            rounded = [round(each.value, decimals) for each in step.arguments]
            yield from evaluated(step, rounded) if all(rounded) else ()
        yield from (
            steps[step.name] for steps in self._rounded_work if self._leads_to(steps, step.name)
        )


def rounding(digits: int) -> Callable[[Step], float]:
    return lambda step: float(f"{step.value:.{digits}g}")


def _values(solution: Solution) -> dict[str, float]:
    return {step.name: step.value for step in solution.steps}


def _no_cause(step: Step) -> Text:
    if step.formula is None:
        return _("Check how the chapter finds this value, and the numbers that you found it from.")
    formula = in_each(lambda lang: " = ".join(write_step(step, IN_MESSAGE[lang])[:2]))
    return _("Check the arithmetic and the numbers you put into {formula}.", formula=formula)


def _by_manual(name: str, solution: Solution) -> Iterator[float]:
    step = solution.answers.get(name)
    if not isinstance(step, Step):
        return
    for block in solution.blocks:
        if isinstance(block, SourceMethod) and block.of == name and block.steps:
            last, unit = block.steps[-1], step.unit
            alike = UNITS[last.unit].dimension == UNITS[unit].dimension
            yield last.to(unit) if alike else last.value


def _slips_in(step: Step, solution: Solution) -> _Slips:
    """The values that a wrong sign, unit or power in this very line gives."""
    yield -step.value, _SIGN
    for pair, cause in _MIXED.items():
        # Nobody gives a head in millimetres, or a factor in per cent.
        if step.unit in pair and step.unit not in ("m", ""):
            yield step.to(pair[pair[0] == step.unit]), cause
    squared = _squared(step)
    for index, argument in enumerate(step.arguments):
        values = [each.value for each in step.arguments]
        slips = [*_unconverted(argument, solution), (-argument.value, _SIGN)]
        if index in squared and argument.value > 0:
            lost = _("A square seems lost: ${x}$ stands in place of ${x}$².", x=argument.symbol)
            slips.append((argument.value**0.5, lost))
        for values[index], cause in slips:
            yield from ((value, cause) for value in evaluated(step, values))


def _squared(step: Step) -> list[int]:
    """The places of the arguments that the step's formula squares."""
    if step.formula is None:
        return []
    powers = (node for node in ast.walk(step.formula.tree) if isinstance(node, ast.BinOp))
    written = {ast.unparse(node).removesuffix(".0") for node in powers if type(node.op) is ast.Pow}
    return [index for index, name in enumerate(step.formula.names) if f"{name} ** 2" in written]


def _unconverted(argument: Quantity, solution: Solution) -> _Slips:
    """The argument left in the unit it was given or found in, instead of the formula's."""
    quantities = [(item.symbol, item.unit) for item in solution.problem.inputs]
    quantities += [(step.symbol, step.unit) for step in solution.steps]
    for unit in (unit for symbol, unit in quantities if symbol == argument.symbol):
        if cause := _MIXED.get((unit, argument.unit)) or _MIXED.get((argument.unit, unit)):
            yield argument.to(unit), cause


def _misreadings(step: Step) -> Iterator[Mistake]:
    """What the wrong row or column of appendix Б gives, if the step is a reading from it."""
    if step.formula or step.unit != "s2_m6":
        return
    columns = [appendices.specific_resistances(material) for material in appendices.MATERIALS]
    for column in columns:
        sizes, values = list(column), list(column.values())
        if step.value in values:
            at = values.index(step.value)
            for value in values[max(at - 1, 0) : at] + values[at + 1 : at + 2]:
                yield Mistake(_ROW, {step.name: value})
            for value in {other.get(sizes[at], step.value) for other in columns} - {step.value}:
                yield Mistake(_COLUMN, {step.name: value})
