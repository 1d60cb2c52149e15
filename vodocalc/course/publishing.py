"""The book's pages as an instructor's edition publishes them."""

import pprint
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vodocalc.course.edition import Edition, VariantTable
from vodocalc.language import _, verbatim
from vodocalc.solving import Problem, variants
from vodocalc.working import InputError, Quantity

_CODE = r"(?:(?!```)[\s\S])*?"
_CELL_START = r"```\{code-cell\}" + _CODE
_SELECTION = r"variant=VARIANT(?:,\s*corrected=CORRECTED)?"


def source(edition: Edition, page: Path, text: str | None = None) -> str:
    """A page's MyST text, or `text` in its place, as this course publishes it."""
    text = page.read_text(encoding="utf-8") if text is None else text
    for chapter in edition.omitted:
        text = re.sub(rf"(?m)^- \[[^\]]+\]\({chapter}\.md\)\n", "", text)
        text = re.sub(rf"\[([^\]]+)\]\({chapter}\.md\)", r"\1", text)
    for problem in edition.problems:
        if problem.chapter == page.stem:
            text = _adapt_variant(edition, text, problem, page)
    return text


def _adapt_variant(edition: Edition, text: str, problem: Problem, page: Path) -> str:
    name, lang = problem.name, page.parent.name

    def cell_with(call: str, start: int = 0) -> re.Match[str]:
        # To pass over a chapter written otherwise would publish what the course hides.
        found = re.compile(f"{_CELL_START}{call}{_CODE}```\n").search(text, start)
        if not found:
            raise InputError(str(page), _("no code cell matches {call}", call=call))
        return found

    table = cell_with(rf'variant_table\("{name}"\)')
    solve = cell_with(rf'solve\(\s*"{name}",\s*({_SELECTION})', table.end())
    before, solving = text[: solve.start()], solve[0]
    checking = _cell(f'vodocalc.check("{name}", answers={{}}, {solve[1]})')
    if f'check("{name}"' in re.sub(r"\s", "", text[table.end() : solve.start()]):
        check = cell_with(rf'check\(\s*"{name}",{_CODE}{_SELECTION}', table.end())
        before, checking = text[: check.start()], check[0]
        solving = text[check.end() : solve.end()]
    elif edition.full_solutions:
        checking = ""
    if name in edition.tables:
        # The book's prose and table speak of the printed variants, so they go too.
        heading = text.rfind("\n#", 0, table.start())
        last_paragraph = before.rstrip().rpartition("\n\n")[2]
        before = text[: text.index("\n", heading + 1) + 1]
        before += _own_table(name, edition.tables[name], lang)
        if "`...`" in last_paragraph:  # It explains how to fill in the answers.
            before += f"{last_paragraph}\n\n"
        checking, solving = (
            re.sub(_SELECTION, "**VARIANTS[MY_VARIANT]", part) for part in (checking, solving)
        )
    if defaults := edition.defaults.get(name):
        note, arguments = _defaults(problem, defaults, edition.tables.get(name), lang)
        checking, solving = (
            re.sub(rf"{_SELECTION}|\*\*VARIANTS\[MY_VARIANT]", lambda x: x[0] + arguments, part)
            for part in (checking, solving)
        )
        start = before.index("\n\n", text.rfind("\n#", 0, table.start()) + 1) + 2
        before = before[:start] + note + before[start:]
    if not edition.full_solutions:
        how = _(
            "This course does not show the variants' solutions. Put your own results in "
            "`answers` to have them checked."
        )
        before, solving = f"{before}{how.render(lang)}\n\n", ""
    return f"{before}{checking}{solving}{text[solve.end() :]}"


def _defaults(
    problem: Problem, defaults: Mapping[str, Any], own: VariantTable | None, lang: str
) -> tuple[str, str]:
    """A sentence that states them, and the arguments that give each variant those it lacks."""
    rows: Mapping[int, Mapping[str, Any]] = own or variants.table(problem, corrected=True)
    lacking = {
        n: {x: defaults[x] for x in defaults if x not in row and problem.parse(row)[x] is not None}
        for n, row in rows.items()
    }
    items = [problem.input(x) for x in defaults if any(x in row for row in lacking.values())]
    if not items:
        return "", ""
    stated = []
    for item in items:
        value = defaults[item.name]
        shown = Quantity("", value, item.unit) if isinstance(value, float) else item.describe(value)
        stated.append(verbatim("{x} (`{name}`) — {y}", x=item.label, name=item.name, y=shown))
    notes = [
        _("In this course, take these unless your variant gives others: {values}.", values=stated)
    ]
    if not own and problem.source:
        notes.append(_("The remarks below were written for the book's own data."))
    note = " ".join(each.render(lang) for each in notes)
    arguments = "".join(f", {x.name}={defaults[x.name]!r}" for x in items)
    if any(len(row) != len(items) for row in lacking.values()):
        arguments = f", **{lacking!r}[{'MY_VARIANT' if own else 'VARIANT'}]"
    return f"{note}\n\n", arguments


def _cell(code: str, hidden: bool = False) -> str:
    return "```{code-cell} ipython3\n" + ":tags: [remove-input]\n" * hidden + f"{code}\n```\n\n"


def _own_table(name: str, table: VariantTable, lang: str) -> str:
    # Only parsed numbers and known options get here, never a file's own text.
    rows = pprint.pformat(table, sort_dicts=False)
    listed = f'VARIANTS = {rows}\nbook.own_variants("{name}", VARIANTS)'
    words = _(
        "These variants are your instructor's. In a terminal `--variant` still means the book's "
        "own table, so give your data there with `--set` or `--input`."
    )
    choice = _cell(f"MY_VARIANT = {min(table)}")
    return f"\n{words.render(lang)}\n\n{_cell(listed, hidden=True)}{choice}"
