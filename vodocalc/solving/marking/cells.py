"""Finds the answer in a cell as people fill it in: after its working, among signs and words."""

import math
import re
from typing import Any

from vodocalc.solving import converting
from vodocalc.solving.marking.arithmetic import worked_out
from vodocalc.working import Column, Step
from vodocalc.working.typed import DASHES, split_number
from vodocalc.working.units import find_unit

_EQUALS = re.compile(r"=>|(?<![<>!])=|[≈≅~→⇒]|^\s*[^\W\d]+:(?=\s*\S)")
# Its equality is no link of the chain: `400 мм (A = 0,1859)`.
_REMARK = re.compile(r"(?<=\S)\s*\([^()=]*=[^()]*\)")
_BLANK = re.compile(
    r"[-_.…?/\s]*|n/a|н/д|not (solved|done|answered)|не (розв.?яза|викона|зроби|зробле)\w*"
)
_QUOTES = re.compile(r"""[«“„"'‘](.*?)[.!]?[»”“"'’]""")
_SIZE_SIGN = re.compile(r"^(?:dn|[dд][уy]|[dø⌀∅ф])\s*(?=[0-9])", re.IGNORECASE)
# «у 2,17 раза», «на 5 %», "about 18 m".
_LEADING_WORD = re.compile(r"^(?:[ув]|на|близько|приблизно|by|about)\s+(?=[0-9])", re.IGNORECASE)
# What a pure number may count.
_COUNTED = re.compile(
    r"(шт|од|раз|лін|нит|труб|перемич|перемик|прилад|ос|чол|люд|жит|меш)\w*"
    r"|pcs?|(piece|time|line|pipe|cross-connection|switching|fixture|resident|person)s?|people",
    re.IGNORECASE,
)
_MAYBE_GROUPED = re.compile(
    r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*"
    r"(?![0-9eе]|[.,][0-9]|\s*[·⋅∙•×xх*]\s*10[\^⁻⁰¹²³⁴-⁹])",
    re.IGNORECASE,
)


def gist(cell: str) -> str:
    """The end of a chain of equalities, without quotation marks or a full stop.

    >>> gist("h = 41,2 − 35,4 ≈ 5,8 м."), gist("=88-65"), gist("«Так.»")
    ('5,8 м', '88-65', 'Так')
    """
    sides = [side for side in map(str.strip, _EQUALS.split(_REMARK.sub("", cell))) if side] or [""]
    text = sides[-1].rstrip(".,;! ")
    return quoted[1] if (quoted := _QUOTES.fullmatch(text)) else text


def is_blank(cell: str) -> bool:
    """Whether the cell says "not answered": it is empty, or holds a dash or the like."""
    return bool(_BLANK.fullmatch(gist(cell).translate(DASHES).casefold()))


def numbers(name: str, raw: Any, question: Any = None) -> list[float]:
    """Each number that the cell may mean, in the step's unit. Decimal signs are tried first.

    >>> numbers("diameter_mm", "DN 400"), numbers("lines", "3/2 шт."), numbers("head_m", "1,754")
    ([400.0], [1.5], [1.754, 1754.0])
    """
    readings, target = [raw], question if isinstance(question, Step) else Column(name, "")
    if isinstance(raw, str):
        text = _LEADING_WORD.sub("", gist(raw))
        text = _SIZE_SIGN.sub("", text) if target.unit == "mm" else text
        texts = dict.fromkeys([text, _ungrouped(text, ","), _ungrouped(text, ".")])
        readings = [_plainly(target, each) for each in texts]
    found = (converting.read(target, each) for each in readings)
    values = (float(converting.converted(target, each)) for each in found if each is not None)
    return list(filter(math.isfinite, values))


def _ungrouped(text: str, sign: str) -> str:
    """The text as it reads if `sign` parts the thousands wherever it can."""
    return _MAYBE_GROUPED.sub(lambda numeral: numeral[0].replace(sign, ""), text)


def _plainly(target: converting.Target, text: str) -> str:
    """One number and its unit; empty if the text gives none."""
    found = split_number(text)
    if not found or find_unit(found[1]) is None:
        found = worked_out(text) or found
    if not found:
        return ""
    number, unit = found
    if not target.unit and _COUNTED.fullmatch(unit):
        return repr(number)
    # Digits or signs that the arithmetic could not use must not join the number.
    return f"{number!r} {unit}" if split_number(f"0 {unit}") == (0, unit) else ""
