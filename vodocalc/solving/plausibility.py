"""One test of every problem's heads and velocities, so that a slip of units is never `ok`."""

import re
from collections.abc import Iterator
from functools import cache

from vodocalc.language import _
from vodocalc.solving.blocks import Finding
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import Quantity, Step, Table, unit_of

# Mains are designed for 3 m/s at most, and the strongest usual pipes (PN 40) hold 400 m of head.
LIMITS = {"velocity": Quantity("", 5, "m_s"), "head": Quantity("", 400, "m")}
_KINDS = {
    "velocity": re.compile(r"velocity_m_s$"),
    "head": re.compile(r"(head|loss|pressure|backwater|height)(_\w+)?_m$"),
}
_CODES = {f"implausible-{kind}" for kind in LIMITS}


def review(sheet: Worksheet, start: int = 0) -> bool:
    """Warn of the worst absurd head and velocity from block `start` on. False if there is one."""
    worst, exempt = dict[str, Quantity](), sheet.problem.plausibility_exempt
    for name, kind, quantity in _beyond_limits(sheet, start):
        # A practical's variable may end in a unit that is not its own.
        is_tested = name not in exempt and quantity.unit == LIMITS[kind].unit
        if is_tested and abs(quantity.value) > abs(float(worst.get(kind, 0))):
            worst[kind] = quantity
    warned = {block.code for block in sheet.blocks if isinstance(block, Finding)}
    for kind, quantity in worst.items():
        if f"implausible-{kind}" not in warned:
            message = _(
                "No water or sewer system works at {value} ({label}); more than {limit} is not "
                "met in practice. Check the data and their units.",
                value=quantity,
                label=quantity.label,
                limit=LIMITS[kind],
            )
            sheet.warn(f"implausible-{kind}", message=message)
    return not worst and not warned & _CODES


@cache
def _kind(name: str) -> str:
    return next((kind for kind, ending in _KINDS.items() if ending.search(name)), "")


def _beyond_limits(sheet: Worksheet, start: int) -> Iterator[tuple[str, str, Quantity]]:
    def too_large(name: str, value: object) -> bool:
        return isinstance(value, (float, int)) and abs(value) > LIMITS[_kind(name)].value

    for name, value in sheet.inputs.items():
        if _kind(name) and too_large(name, value):
            yield name, _kind(name), sheet.given(name)
    for block in sheet.blocks[start:]:
        if isinstance(block, Step) and _kind(block.name) and not block.impossible:
            if too_large(block.name, block.value):
                yield block.name, _kind(block.name), block
        elif isinstance(block, Table):
            for name, label, *_rest in (each for each in block.columns if _kind(each.name)):
                for cell in block.column(name):
                    if too_large(name, cell):
                        yield name, _kind(name), Quantity("", cell, unit_of(name), label)
