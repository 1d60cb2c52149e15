"""Makes a `Problem` of a notebook."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from pathlib import Path
from random import Random
from typing import Any, Self

from vodocalc.language import Text, _, joined, verbatim
from vodocalc.solving import generating
from vodocalc.solving.blocks import Heading
from vodocalc.solving.inputs import Input
from vodocalc.solving.practical import running
from vodocalc.solving.practical.source import NO_RESULTS, Notebook
from vodocalc.solving.practical.statements import Given
from vodocalc.solving.problem import Problem
from vodocalc.solving.problem_file import EXAMPLE, Cases
from vodocalc.solving.solution import Solution
from vodocalc.solving.words import Words
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import InputError, Quantity

VARIANTS = 10
MOST_VALUES = 100_000
MOST_BYTES = 20_000_000
# After the book's own problems.
ORDER = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class Practical(Problem):
    """A problem whose method is a notebook's calculation."""

    notebook: Notebook
    # The values that each input may take in a variant.
    choices: dict[str, tuple[float, ...]]
    # The run on the notebook's own data.
    own_run: running.Run

    def __reduce__(self) -> tuple[Any, ...]:
        return from_text, (self.notebook.file, self.notebook.text)

    def with_defaults(self, defaults: Mapping[str, Any]) -> Self:
        """A draw gives every input, so one that does not vary must take its new default."""
        fixed = {name: value for name, value in defaults.items() if len(self.choices[name]) == 1}
        changed = super().with_defaults(defaults)
        return replace(changed, draw=lambda random: self.draw(random) | fixed) if fixed else changed

    def too_few_variants(self, count: int) -> InputError:
        """Blames the criterion that rejects most draws if there is one, or else `vary`."""
        random, unmet, tries = Random(0), Counter[int](), 100
        for _try in range(tries):
            run = running.Run(self.notebook, self.worksheet(self.draw(random))).execute()
            unmet.update({line for _finding, line in run.unmet})
        for line, failures in unmet.most_common(1):
            if 2 * failures > tries:
                cause = _(
                    "this criterion rejects {share} % of the data that vary gives, and the number "
                    "of sound variants is only {count}. Change vary so that more meet it",
                    share=100 * failures // tries,
                    count=count,
                )
                return self.notebook.fault(line, cause)
        cause = _(
            "the number of sound variants is only {count}, of {all} that vary can give. List more "
            "values. A variant is not sound if rounding to three digits changes its results",
            count=count,
            all=math.prod(map(len, self.choices.values())),
        )
        lines = sorted((own.vary is None, line) for own, line in self.own_run.givens.values())
        return self.notebook.fault(lines[0][1], cause)


def from_file(path: Path) -> Practical:
    """The practical in this file. It runs the file's code, so the file must be one's own."""
    return from_text(str(path), text_of(path))


def text_of(path: Path) -> str:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(str(path), _("a notebook may hold 20 MB at most"))
        return path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(str(path), _("save this file in UTF-8")) from None
    except OSError:
        raise InputError(str(path), _("there is no such notebook, or it cannot be read")) from None


@lru_cache(maxsize=32)
def from_text(file: str, text: str) -> Practical:
    """The practical with this text, tried at each extreme of its data, and with ten variants."""
    notebook = Notebook(file, text)
    run = running.Run(notebook).execute()
    if not run.givens:
        raise notebook.fault(0, _('no variable holds an input, as in L = given("L", 2000, "m")'))
    if not run.results:
        raise notebook.fault(0, NO_RESULTS)
    for finding, line in run.unmet:
        cause = _("the notebook's own data fail this criterion: {message}", message=finding.message)
        raise notebook.fault(line, cause)
    choices = {name: _values(notebook, *stated) for name, stated in run.givens.items()}
    example = {name: _typed(own.value) for name, (own, _line) in run.givens.items()}
    words = Words({"problem": {"title": notebook.title, "aim": notebook.aim}})
    words["problem.place"] = _("the instructor's practical")
    practical = Practical(
        name=notebook.name,
        words=words,
        cases=Cases({EXAMPLE: example}, {EXAMPLE: example}),
        order=ORDER,
        inputs=[_input(name, own, choices[name]) for name, (own, _line) in run.givens.items()],
        method=lambda sheet: _write(run, sheet),
        results=tuple(run.results),
        draw=lambda random: {name: random.choice(values) for name, values in choices.items()},
        published_variants=False,
        lang=notebook.lang,
        conditions=lambda task: _constants(run, task),
        notebook=notebook,
        choices=choices,
        own_run=run,
    )
    # A branch that few variants take should fail now, and not when a student gets it.
    for name, values in choices.items():
        for extreme in {min(values), max(values)}:
            practical.solve(example | {name: extreme})
    cases: dict[int | str, Any] = {EXAMPLE: example}
    for number, inputs in enumerate(_first_variants(practical), 1):
        cases[number] = {name: _typed(value) for name, value in inputs.items()}
    return replace(practical, cases=Cases(cases, cases))


def _values(notebook: Notebook, own: Given, line: int) -> tuple[float, ...]:
    """What `vary` lists, in the input's unit."""
    try:
        listed: Iterable[Any] = [own.value] if own.vary is None else own.vary
        values = [Quantity("", each, own.unit).value for each in islice(listed, MOST_VALUES + 1)]
        if 0 < len(values) <= MOST_VALUES and all(map(math.isfinite, [*values, own.value])):
            return tuple(dict.fromkeys(float(_typed(value)) for value in values))
    except (InputError, TypeError):
        pass
    cause = _(
        "an input is one number, and vary lists up to {most} others, as [200, 250, 300] or "
        "range(800, 5001, 50) does",
        most=MOST_VALUES,
    )
    raise notebook.fault(line, cause)


def _typed(value: float) -> str:
    return f"{value:.12g}"


def _input(name: str, own: Given, values: tuple[float, ...]) -> Input:
    """Any number will do, but one far from the author's is likelier a slip, and draws a warning."""
    least, most = min(*values, own.value), max(*values, own.value)
    usual = (least / 10, most * 10) if least > 0 else None
    words: dict[str, Any] = {"symbol": own.symbol or name, "label": own.label or _("quantity")}
    return Input(name, default=float(own.value), usual=usual, own_unit=own.unit, **words)


def _first_variants(practical: Practical) -> list[dict[str, Any]]:
    """Ten, or as many as there are. A notebook that varies nothing has its own data for one."""
    random, taken, found = Random(practical.name), set[str](), list[dict[str, Any]]()
    if all(len(values) == 1 for values in practical.choices.values()):
        return [practical.draw(random)]
    try:
        while len(found) < VARIANTS:
            found.append(generating.draw(practical, random, taken))
    except generating.TooFewVariantsError:
        if not found:
            raise
    return found


def _write(own: running.Run, sheet: Worksheet) -> None:
    """The practical's method."""
    rehearsal = None
    if any(isinstance(block, Heading) for block in sheet.blocks):  # That of the units' conversions.
        sheet.section(_("Calculation"))
    if sheet.substitutes or sheet.by_hand:
        rehearsal = running.Run(own.notebook, sheet.problem.worksheet(sheet.inputs)).execute()
    run = running.Run(own.notebook, sheet, rehearsal).execute()
    if run.unmet:  # The author's sentences are for data that meet the criteria.
        sheet.conclusion[:] = [
            _("The data do not meet the problem's conditions, so nothing is adopted.")
        ]
    if run.results.keys() != own.results.keys() and not sheet.is_impossible:
        name = min(run.results.keys() ^ own.results.keys())
        cause = _("{name} must be a result on every branch, and is on only some", name=name)
        raise run.fault((run.results | own.results)[name], cause)


def _constants(own: running.Run, task: Solution) -> Iterator[Text]:
    """What a task must state besides its inputs: the quantities that are the same for everyone."""
    run = running.Run(own.notebook, task.problem.worksheet(task.inputs)).execute()
    if same := [x for name, x in run.constants.items() if own.constants.get(name) == x]:
        values = [verbatim("{value:e}", value=each) for each in same]
        yield _("Take {values}.", values=joined(values, "; "))
