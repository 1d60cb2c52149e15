"""Solving with incomplete data: what can be found, and which inputs would give the rest."""

from collections.abc import Callable, Sequence

from vodocalc.language import _
from vodocalc.solving import checking, converting
from vodocalc.solving.blocks import Block, Heading, Paragraph, Verdict
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import InputError, Step
from vodocalc.working.absent import Absent, Lacking

Needs = dict[str, frozenset[str]]
ONLY_PART = _("These data give only part of the solution.")
UNCHECKED = _("The rest of the check needs more data: {inputs}.")
NOT_RECOMMENDED = _(
    "The data do not allow the whole of the engineer's check, so no decision here is final."
)


def attempt(write: Callable[[Worksheet], None], sheet: Worksheet, results: Sequence[str]) -> Needs:
    """Let `write` go as far as the data allow. Returns what each result left out needs."""
    sheet.lacking.clear()
    try:
        write(sheet)
    except Lacking as gap:
        sheet.lacking |= gap.needs
        reached = sheet.absent.keys() | {getattr(block, "name", "") for block in sheet.blocks}
        # These were not reached, so any of the inputs not given may be what they need.
        needs = sheet.lacking | (sheet.stated.keys() - sheet.inputs.keys())
        sheet.can_find([name for name in results if name not in reached], Absent(needs))
    return {name: needs for name, needs in sheet.absent.items() if needs and name in results}


def require_some_work(sheet: Worksheet, start: int, missing: Needs) -> None:
    work = (isinstance(x, (Step, Verdict)) for x in sheet.blocks[start:])
    if not missing or any(work) or sheet.is_impossible:
        return
    result = min(missing, key=lambda name: len(missing[name]))
    cause = _(
        "not given, and nothing can be computed from the rest. With this, {result} can be found",
        result=sheet.problem.mention(result),
    )
    raise InputError(", ".join(name for name in sheet.stated if name in missing[result]), cause)


def without_empty_sections(blocks: list[Block]) -> list[Block]:
    """Drops each section of which only the heading and the explanations are left."""
    sections: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, Heading):
            sections.append([])
        sections[-1].append(block)
    return [block for section in sections if not _is_empty(section) for block in section]


def _is_empty(section: list[Block]) -> bool:
    match section:
        case [Heading(title), *rest] if title not in (checking.TITLE, converting.TITLE):
            return all(isinstance(block, Paragraph) for block in rest)
    return False
