"""What a practical's notebook calls besides `step`. In Jupyter each just shows what it states."""

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from vodocalc.language import Label, Text, _, current_language, verbatim
from vodocalc.solving.blocks import Finding, Paragraph, Verdict
from vodocalc.working import InputError, Quantity, Step, quoted
from vodocalc.working.expression import Amount
from vodocalc.working.steps import RECORDER

_FIELD_OR_BRACE = re.compile(r"\$[^$]*\$|\{([^\W\d]\w*)(?::[^{}]*)?\}|[{}]")


@dataclass(repr=False, eq=False)
class Given(Quantity):
    """A quantity that a task may vary."""

    vary: Iterable[Any] | None = None


class Decision(Verdict):
    """A verdict that `if` can test."""

    def __bool__(self) -> bool:
        return bool(self.value)


class Conclusion(Paragraph):
    """A sentence of the conclusion."""


class Results(NamedTuple):
    """The steps and verdicts that earn points."""

    answers: tuple[Any, ...]


def given(
    symbol: Label,
    value: float,
    unit: str = "",
    label: Label = "",
    vary: Iterable[Any] | None = None,
) -> Quantity:
    """An input of the practical. The variable that holds it names it in commands and tables.

    Parameters
    ----------
    symbol, value, unit, label
        As for a `Quantity`. The value is that of the worked example.
    vary
        The values, in that unit, from which a student's variant takes one. With none, every
        student gets `value`.

    >>> given("L", 2000, "m", vary=range(800, 5001, 50))
    L = 2000 m
    """
    return Given(symbol, value, unit, label, vary)


def verdict(question: str, is_so: Any, reason: str = "") -> Decision:
    """An answer of yes or no, which can be a result and can stand after `if`.

    >>> t, T = Quantity("t", 3, "s"), Quantity("T", 3.3, "s")
    >>> bool(verdict("Is the surge direct?", t <= T, "the valve closes in {t}."))
    True
    """
    decision = Decision("", _worded(question), _truth(is_so), _worded(reason))
    if record := RECORDER.get():
        record(decision)
    return decision


def require(is_met: Any, otherwise: str) -> None:
    """A criterion for the data. No variant that fails it is drawn, and other data get a warning.

    `otherwise` says what is wrong. It may quote any variable, as in `"{v:.1f} is too fast."`.
    """
    if not _truth(is_met):
        state(Finding("criterion-not-met", "warning", _worded(otherwise)))


def conclude(sentence: str) -> None:
    """A sentence of the conclusion. It may quote any variable, as in `"The head is {H:.1f}."`."""
    state(Conclusion(_worded(sentence)))


def results(*answers: Quantity | Verdict) -> None:
    """Name the steps and verdicts that earn points, each by the variable that holds it."""
    if record := RECORDER.get():
        return record(Results(answers))
    from vodocalc.solving.render.outline import results_table

    if not answers or not all(isinstance(each, Step | Verdict) for each in answers):
        raise InputError("results", NOT_A_RESULT)
    state(results_table(answers))  # type: ignore[arg-type]


NOT_A_RESULT = _(
    "a result must be a variable that step or verdict has just given its value, such as h after "
    'h = step("h", …)'
)


def state(*blocks: Any) -> None:
    """Show the blocks or, while a tool runs a practical, put them into its solution."""
    if record := RECORDER.get():
        for block in blocks:
            record(block)
        return
    from vodocalc.solving.render import notebook

    notebook.show_all(blocks, current_language())


def _truth(value: Any) -> bool:
    if not isinstance(value, bool | Decision) and getattr(value, "dtype", None) != "bool":
        cause = _("got {value}, expected a comparison such as v <= v_max", value=quoted(value))
        raise InputError("condition", cause)
    return bool(value)


def _worded(text: str) -> Text:
    """The author's text, in which each `{variable}` outside `$…$` stands for its value."""
    caller, values = sys._getframe(2), {}
    variables = {**caller.f_globals, **caller.f_locals}

    def field(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0].replace("{", "{{").replace("}", "}}")
        if found[1] not in variables:
            raise NameError(f"name {found[1]!r} is not defined", name=found[1])
        value = variables[found[1]]
        if isinstance(value, Amount):
            value = Quantity(getattr(value, "symbol", ""), value.value, value.unit)
        values[found[1]] = value if isinstance(value, Quantity | int | float) else str(value)
        return found[0]

    worded = verbatim(_FIELD_OR_BRACE.sub(field, str(text))).filled(values or {"": ""})
    worded.render("en")  # So that a wrong format is reported at the author's line.
    return worded
