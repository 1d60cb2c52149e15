"""The engineer's check: the last section of a solution, and the conclusion that follows from it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from vodocalc.digits import significant
from vodocalc.language import Text, _, joined, verbatim
from vodocalc.solving.blocks import Check, Verdict
from vodocalc.solving.inputs import NO, YES
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import Cell, Column, Quantity, Step, Table

TITLE = _("Engineer's check")
NOTHING_TO_CHECK = _("The data are impossible, so there is no design to check.")
IMPLAUSIBLE = _(
    "The arithmetic is done, but its heads or velocities belong to no real system, so nothing "
    "can be recommended. Check the data and their units, and solve the problem again."
)
RESTS_ON = _("Confirm the assumptions first: if {assumption}, the outcome differs.")
_OUTCOMES = {True: _("met"), False: _("not met")}


def table(checks: Sequence[Check]) -> Table:
    columns = [
        Column("criterion", _("criterion")),
        Column("value", _("value")),
        Column("limit", _("limit")),
        Column("verdict", _("verdict")),
    ]
    rows: list[list[Cell]] = [
        [x.criterion, _value(x), _limit(x.low, x.high, x.unit), _OUTCOMES[x.passed]] for x in checks
    ]
    return Table("checks", _("What the method leaves out"), columns, rows)


def _value(check: Check) -> Text:
    """As many digits as its limits have, three at least, and enough to show on which side it is."""
    limits, passed = (_short(check.low), _short(check.high)), check.passed
    least = 4 if any(x and x != float(significant(x, 3)) for x in limits) else 3
    for digits in range(least, 10):
        shown = float(significant(check.value, digits))
        if Check(check.name, check.criterion, shown, check.unit, *limits).passed == passed:
            return _amount(shown, check.unit)
    return _amount(_short(check.value), check.unit)


def _short(limit: float | None) -> float | None:
    return None if limit is None else float(significant(limit, 4))


def _amount(number: float | None, unit: str) -> Text:
    return verbatim("{amount:.10g}", amount=Quantity("", (number or 0.0) + 0.0, unit))


@lru_cache(maxsize=256)  # Most limits are the same in every solution.
def _limit(least: float | None, most: float | None, unit: str) -> Text:
    low, high = (_amount(_short(limit), unit) for limit in (least, most))
    if most is None:
        return verbatim("≥\N{NO-BREAK SPACE}{low}", low=low)
    if least is None:
        return verbatim("≤\N{NO-BREAK SPACE}{high}", high=high)
    return verbatim("{low}–{high}", low=_amount(_short(least), ""), high=high)


def caveats_table(rows: Sequence[tuple[Text, Text]]) -> Table:
    columns = Column("about", _("what to confirm")), Column("effect", _("why it matters"))
    return Table("caveats", _("Caveats"), columns, rows)


def changes(sheet: Worksheet, other: Worksheet) -> Text | None:
    """What would be decided differently under the `other` assumption, if anything would."""
    found = list(_changes(sheet, other))
    return joined(found, "; ") if found else None


def _changes(sheet: Worksheet, other: Worksheet) -> Iterator[Text]:
    if other.is_impossible:
        yield _("the data become impossible")
        return
    before = {each.name: each for each in sheet.blocks if isinstance(each, (Step, Verdict))}
    for block in other.blocks:
        if not isinstance(block, (Step, Verdict)) or block.name not in before:
            continue
        if isinstance(block, Verdict) and block.value != before[block.name].value:
            word = block.options[str(block.value)] if block.options else YES if block.value else NO
            yield _("'{question}' is answered '{word}'", question=block.question, word=word)
        elif block.name in sheet.problem.chosen_steps and block.value != before[block.name].value:
            assert isinstance(block, Step)
            yield _("{label} becomes {value}", label=block.label, value=block)
    passed = {check.name: check.passed for check in sheet.checks}
    for check in other.checks:
        if passed.get(check.name, check.passed) != check.passed:
            limit = _limit(check.low, check.high, check.unit)
            words = {"criterion": check.criterion, "value": _value(check), "limit": limit}
            if check.passed:
                yield _("the criterion '{criterion}' is met ({value} against {limit})", **words)
            else:
                yield _("the criterion '{criterion}' is not met ({value} against {limit})", **words)
