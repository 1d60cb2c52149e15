"""The total and the grade, in Python and as the gradebook's formulas. The two must agree."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from vodocalc.digits import NOISE
from vodocalc.language import Label, _

TITLE = _("Scale")
TOTALS = ("points", "grade", "ects")
# The key of the defence's column, and its per cent of the total until the instructor sets another.
DEFENCE, USUAL_WEIGHT = "oral_defence", 30
# Names in the workbook: of the scale's range, the number of problems that are due, and that weight.
SCALE, DUE, WEIGHT = NAMES = "vodocalc_scale", "vodocalc_due", "vodocalc_defence_weight"


class Band(NamedTuple):
    least: float
    word: Label
    ects: str


# The words' limits are the course's own. The letters' differ from one university to the next.
USUAL = (
    Band(0, _("unsatisfactory"), "F"),
    Band(35, _("unsatisfactory"), "FX"),
    Band(60, _("satisfactory"), "E"),
    Band(64, _("satisfactory"), "D"),
    Band(75, _("good"), "C"),
    Band(82, _("good"), "B"),
    Band(90, _("excellent"), "A"),
)


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def points(marks: Mapping[str, Any], due: Sequence[str], weight: int = 0) -> int | None:
    """The total, rounded half up, once each of the `due` problems has a number.

    It is the problems' mean, of which the defence takes `weight` per cent if it has a mark.
    """
    numbers = [each for key, each in marks.items() if key != DEFENCE and is_number(each)]
    if not all(is_number(marks[name]) for name in due):
        return None
    total = float(sum(numbers)) / len(numbers)
    if is_number(marks.get(DEFENCE)):
        total = (total * (100 - weight) + marks[DEFENCE] * weight) / 100
    return math.floor(total + 0.5 + NOISE)


def band(total: float, bands: Sequence[Band] = USUAL) -> Band:
    return [each for each in bands if total >= each.least][-1]


def formulas(address: Callable[[str], str], names: list[str], later: list[str]) -> dict[str, str]:
    """The formulas of a row's totals, which do not wait for a problem that was added `later`.

    Each cell is named, as a column that the instructor inserts among them would join a range.
    """
    problems, total = [name for name in names if name != DEFENCE], address("points")
    due = (address(name) for name in problems if name not in later)
    mean = f"AVERAGE({','.join(map(address, problems))})"
    if DEFENCE in names:  # The gradebook of an earlier release has no such column.
        mark = address(DEFENCE)
        mean = f"IF(ISNUMBER({mark}),({mean}*(100-{WEIGHT})+{mark}*{WEIGHT})/100,{mean})"
    return {
        "points": f'=IF(COUNT({",".join(due)})<MAX(1,{DUE}),"",ROUND({mean},0))',
        "grade": f'=IF(ISNUMBER({total}),VLOOKUP({total},{SCALE},2),"")',
        "ects": f'=IF(ISNUMBER({total}),VLOOKUP({total},{SCALE},3),"")',
    }
