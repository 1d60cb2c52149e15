"""The order and wording that a solution has in every format."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import repeat
from typing import Any, NamedTuple

from vodocalc.digits import written
from vodocalc.language import Label, Text, _, current_language, in_each, joined, render, verbatim
from vodocalc.solving import checking, variants
from vodocalc.solving.blocks import Block, Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.departures import Fork
from vodocalc.solving.inputs import NO, YES, Input
from vodocalc.solving.solution import Solution
from vodocalc.working import UNITS, Cell, Column, Quantity, Step, Table, g, step
from vodocalc.working.expression import Expression
from vodocalc.working.formula import SAME, Formula, Variable

_SEVERITIES = {"info": _("Note"), "warning": _("Warning"), "error": _("Impossible data")}
STATUSES = {
    "ok": _("The data are consistent."),
    "warning": _("The data call for caution: see the warning below."),
    "infeasible": _("The data are impossible: what depends on the contradiction is not found."),
}
_SOURCE_METHOD = _("By the source's method")
IMPOSSIBLE = _("line::impossible")
_CUSTOMARY_LIMITS = _(
    "This section goes beyond the source's method. The assumed limits are customary in design "
    "practice and were not compared with an official edition of the building codes."
)
_QUANTITY_AND_VALUE = Column("quantity", _("Quantity")), Column("value", _("Value"))
GRAVITY = Variable("g", "", _("acceleration due to gravity, {g} m/s²", g=g))


class Title(NamedTuple):
    text: Label


def parts(item: Any) -> Iterable[Any]:
    """What to show for a solution, for anything else made of blocks, or for a single block."""
    if isinstance(item, Solution):
        return outline(item)
    if isinstance(item, Expression):
        return [step("", item)]
    if isinstance(formula := getattr(item, "formula", None), Formula) and callable(item):
        return [formula]
    return item.parts() if hasattr(item, "parts") else [item]


def language_of(item: Any, asked: str | None = None) -> str:
    return asked or getattr(item, "lang", None) or current_language()


def outline(solution: Solution) -> Iterator[Block | Title]:
    """A whole solution as blocks: title, data, numbered working, results, conclusion."""
    yield Title(solution.problem.title)
    # A remark, or a criterion that is not met, may be a doubt about the data.
    is_doubted = solution.findings or not all(check.passed for check in solution.checks)
    is_told = solution.status != "ok" or not is_doubted
    origin = verbatim("{origin}.", origin=solution.origin)
    yield Paragraph(joined([origin, *[STATUSES[solution.status]] * is_told], " "))
    yield inputs_table(solution)
    yield from working(solution, "{n}. {title}")
    yield Heading(_("Conclusion"))
    yield from conclusion(solution)
    if solution.missing:
        yield missing_table(solution)


def missing_table(solution: Solution) -> Table:
    """Which inputs would give which results."""
    problem, results = solution.problem, dict[tuple[str, ...], list[Label]]()
    for name, needs in solution.missing.items():
        results.setdefault(needs, []).append(variants.result_label(problem, name))
    rows = []
    for needs, labels in results.items():
        inputs = [problem.input(name).label for name in needs]
        if problem.mention is str:
            inputs = [verbatim("{x} ({y})", x=x, y=y) for x, y in zip(inputs, needs, strict=True)]
        # Labels hold commas of their own.
        rows.append([_capitalised_text(joined(each, "; ")) for each in (labels, inputs)])
    columns = Column("result", _("Result")), Column("inputs", _("Needs"))
    return Table("missing", _("What more data would give"), columns, rows)


def inputs_table(solution: Solution, for_check: bool = False) -> Table:
    rows: list[list[Cell]] = []
    for item in solution.problem.inputs:
        value = solution.inputs[item.name]
        if value is not None and item.for_check == for_check and item.name not in solution.unused:
            name = full_name(item.label, item.symbol, item.unit)
            # A converted value is rounded, as in its line.
            is_converted = f"given_{item.name}" in solution.beyond_method
            shown = verbatim("{value}", value=value) if is_converted else item.describe(value)
            rows.append([name, item.marked(shown) if item.name in solution.assumed else shown])
    title = _("Data and limits of the check") if for_check else _("Data")
    return Table("inputs", title, _QUANTITY_AND_VALUE, rows)


def working(solution: Solution, numbering: str) -> Iterator[Block]:
    """The blocks under numbered headings. The engineer's check opens with its own data."""
    sections = 0
    for block in solution.blocks:
        if not isinstance(block, Heading):
            yield block
            continue
        sections += 1
        yield Heading(verbatim(numbering, n=sections, title=block.text))
        checked = block.text is checking.TITLE and solution.checks
        if checked and (data := inputs_table(solution, for_check=True)).rows:
            yield from (Paragraph(_CUSTOMARY_LIMITS), data)


def conclusion(solution: Solution) -> Iterator[Block]:
    """The closing sentences, and the table of results if there are any."""
    yield from [Paragraph(joined(solution.conclusion, " "))] * bool(solution.conclusion)
    answers = map(solution.answers.get, solution.results)
    if found := [x for x in answers if x is not None and not getattr(x, "impossible", False)]:
        yield results_table(found)


def results_table(answers: Iterable[Step | Verdict]) -> Table:
    """Each answer's name beside its value."""
    rows: list[list[Cell]] = [
        [answer_name(x), verdict_word(x) if isinstance(x, Verdict) else x.value] for x in answers
    ]
    return Table("results", _("Results"), _QUANTITY_AND_VALUE, rows)


def answer_name(answer: Step | Verdict | Fork) -> Text:
    if isinstance(answer, Step):
        return full_name(answer.label, answer.symbol, answer.unit)
    return full_name(answer.question, "", "") if isinstance(answer, Fork) else answer.question


def verdict_word(verdict: Verdict) -> Text:
    if verdict.options:
        return verdict.options[str(verdict.value)]
    return YES if verdict.value else NO


def sentence(block: Verdict | Finding | SourceMethod, lang: str) -> tuple[str, str, str]:
    """A block's words in three parts, of which the middle one is stressed."""
    if isinstance(block, Verdict):
        word = capitalised(render(verdict_word(block), lang))
        why = render(block.reasoning, lang)
        return f"{render(block.question, lang)} ", word, f": {why}" if why else "."
    if isinstance(block, Finding):
        return "", f"{_SEVERITIES[block.severity].render(lang)}.", f" {render(block.message, lang)}"
    return "", f"{_SOURCE_METHOD.render(lang)}.", f" {render(block.note, lang)}"


@lru_cache(maxsize=1024)
def full_name(label: Label, symbol: Label, unit: str) -> Text:
    """«Довжина водоводу L, м», for a row or a field."""
    if symbol and render(label, "en").endswith("$"):  # Two symbols would read as a product.
        label = verbatim("{label}: ${symbol}$", label=label, symbol=symbol)
    elif symbol:
        label = verbatim(
            "{label} ${symbol}$" if label else "${symbol}$", label=label, symbol=symbol
        )
    return _capitalised_text(with_unit(label, unit))


def field_name(item: Input) -> Text:
    """An input's full name, with what somebody who types it needs to know."""
    name = full_name(item.label, item.symbol, item.unit)
    return verbatim("{name} ({note})", name=name, note=item.note) if item.note else name


def with_unit(label: Label, unit: str) -> Label:
    if unit in ("", SAME):
        return label
    return verbatim("{label}, {unit}", label=label, unit=UNITS[unit].label)


def capitalised(text: str) -> str:
    """Labels are kept in lower case so that they fit inside a sentence."""
    return text[:1].upper() + text[1:]


def _capitalised_text(label: Label) -> Text:
    return in_each(lambda lang: capitalised(render(label, lang)))


def step_caption(line: Quantity, lang: str) -> str:
    label = render(line.label, lang)
    note = render(line.note, lang) if isinstance(line, Step) and line.note else ""
    return capitalised(f"{label} ({note})" if label and note else label or note)


def table_text(table: Table, lang: str) -> tuple[list[str], list[list[str]], str]:
    """A table's headings, its cells, and the line that explains its symbols."""
    headings, explained = [], []
    for column in table.columns:
        brief = bool(table.compact and column.symbol)
        heading = full_name("" if brief else column.label, column.symbol, column.unit)
        headings.append(render(heading, lang))
        if brief:
            explained.append(f"${render(column.symbol, lang)}$ — {render(column.label, lang)}")
    cells = zip(*table.rows, strict=True)
    columns = map(_column_text, cells, table.columns, repeat(lang))
    rows = list(map(list, zip(*columns, strict=True)))
    return headings, rows, "; ".join(explained) + "." if explained else ""


def _column_text(cells: tuple[Any, ...], column: Column, lang: str) -> list[str]:
    kinds, spec = set(map(type, cells)), "" if column.decimals is None else f"z.{column.decimals}f"
    if spec and kinds <= {float, int}:
        # All at once: the hourly tables would otherwise take most of a solution's time.
        return written((f"{{:{spec}}} " * len(cells)).format(*cells), lang).split()
    return [
        "—" if cell is None else render(cell, lang, spec if isinstance(cell, (int, float)) else "")
        for cell in cells
    ]


def legend(variables: Iterable[Variable | Quantity], lang: str) -> str:
    """The «де …» sentence that explains a formula's symbols."""
    explained = [
        f"${render(each.symbol, lang)}$ — {render(with_unit(each.label, each.unit), lang)}"
        for each in variables
    ]
    return _("where {symbols}.", symbols="; ".join(explained)).render(lang)


def formula_notes(formula: Formula, lang: str) -> str:
    """A formula's symbols, limits and source."""
    variables = [formula.result, *formula.variables.values()]
    if formula.uses_g:
        variables.append(GRAVITY)
    notes = [legend(variables, lang)]
    if formula.valid:
        notes.append(_("Limits: {limits}.", limits=formula.valid).render(lang))
    notes.append(_("Source: {source}.", source=formula.source).render(lang).replace("..", "."))
    return " ".join(notes)
