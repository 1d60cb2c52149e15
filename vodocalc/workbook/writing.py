"""Writes a problem's workbook: the task, the data, and a question and a cell for each step."""

import keyword
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from pprint import pformat
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from vodocalc.course.edition import Edition
from vodocalc.language import _, render, using_language, verbatim
from vodocalc.solving import Problem, Verdict, problem_file, variants
from vodocalc.solving.marking import answers
from vodocalc.solving.practical.loading import Practical
from vodocalc.solving.render import markdown, outline
from vodocalc.solving.render.plain import plain
from vodocalc.workbook.work import Workbook

WORDS, _cases = problem_file.read(__file__)
_IMPORTED = ("work", "vodocalc", "np", "pd", "plt", "g", "pi", "sqrt", "log10", "ceil", "Quantity")
_SIGNS = {"Δ": "d", "Σ": "sum_", "'": "b", ".": "_"}


def cells(
    problem: Problem,
    data: Mapping[str, Any],
    lang: str,
    edition: Edition | None = None,
    folder: Path = Path(),
) -> list[NotebookNode]:
    """The blank workbook. `data` are the keywords of `Workbook`; it will be kept in `folder`."""
    data, hidden = dict(data), []
    if isinstance(problem, Practical):
        hidden.append(f"vodocalc.{registration(problem)}")
    if edition and "variant" in data and (table := _own_table(problem, data, edition)):
        hidden.append(f"VARIANTS = {pformat(table, sort_dicts=False)}")
        data = {"variant": data["variant"], "table": table}
    with using_language(lang):
        work = Workbook(problem.name, **data)
    if "sheet" in data:  # Beside the notebook, it can be moved with it.
        sheet = data["sheet"].resolve()
        data["sheet"] = sheet.name if sheet.parent == folder.resolve() else sheet.as_posix()
    listed = (f"{k}={'VARIANTS' if k == 'table' else repr(v)}" for k, v in data.items())
    arguments = (",\n    " if len(data) > 2 else ", ").join([f'"{problem.name}"', *listed])
    task = new_output("display_data", {"text/markdown": work._repr_markdown_()})
    title, aim = (markdown.prose(each, lang) for each in (problem.title, problem.aim))
    folded = {"jupyter": {"source_hidden": True}, "cellView": "form"}
    how_to_choose = "sheet" if "sheet" in data else "variant" if "variant" in data else "own"
    return [
        new_markdown_cell(WORDS("opening", title=title, aim=aim).render(lang)),
        new_code_cell(WORDS("imports", lang=lang).render(lang)),
        *(new_code_cell(f"# {WORDS['set_up'].render(lang)}\n{x}", metadata=folded) for x in hidden),
        new_markdown_cell(WORDS[f"task.{how_to_choose}"].render(lang)),
        new_code_cell(f"work = vodocalc.Workbook({arguments})\nwork", outputs=[task]),
        *_work(work, "variant" in data, lang),
        new_markdown_cell(WORDS["score"].render(lang)),
        new_code_cell("work.marks()"),
        new_markdown_cell(WORDS["hand_in"].render(lang)),
        new_code_cell(WORDS["hand_in.code"].render(lang)),
    ]


def first_variant(problem: Problem, edition: Edition) -> dict[str, Any]:
    """The data that a workbook offered to everyone starts with."""
    is_corrected = variants.table(problem, corrected=True) != variants.table(problem)
    number = min(edition.tables.get(problem.name) or variants.table(problem))
    return {"variant": number} | ({"corrected": True} if is_corrected else {})


def registration(practical: Practical) -> str:
    """Code that makes the practical known where only the wheel is installed."""
    notebook = practical.notebook
    text = (
        f"# {notebook.title}\n\n{notebook.aim}\n\n````{{code-cell}}\n{notebook.calculation}\n````"
    )
    return f"book.add_practical({f'{practical.name}.md'!r}, {text!r})"


def _own_table(problem: Problem, data: Mapping[str, Any], edition: Edition) -> dict[int, Any]:
    """The variants with the edition's defaults, if the wheel alone would give others."""
    own, defaults = edition.tables.get(problem.name), edition.defaults.get(problem.name, {})
    rows = own or variants.table(problem, data.get("corrected", False))
    return {n: {**defaults, **row} for n, row in rows.items()} if own or defaults else {}


def _work(work: Workbook, is_variant: bool, lang: str) -> Iterator[NotebookNode]:
    """The data, and then each step after the exercises that it needs."""
    solution = work.solution
    problem, asked = solution.problem, answers.offered(solution)
    if is_variant:  # The cells must suit any variant, and betray none.
        usual = answers.usual(problem)
        asked = {**usual, **asked, **usual}
    asked[answers.STATUS] = asked.pop(answers.STATUS)
    inputs = [
        item
        for item in problem.inputs
        if solution.inputs[item.name] is not None and item.name not in solution.unused
        if not item.for_check and item.kind != "flag"
    ]
    names = _variables([*inputs, *asked.values()])
    givens = (
        f'{names[n]} = work.given("{item.name}")  # {plain(item.label, lang)}'
        for n, item in enumerate(inputs)
    )
    yield new_markdown_cell(WORDS["data"].render(lang))
    yield new_code_cell("\n".join(givens))
    yield new_markdown_cell(WORDS["steps"].render(lang))
    for number, (name, question) in enumerate(asked.items(), 1):
        for exercise in problem.exercises:
            if name == (exercise.before if exercise.before in asked else answers.STATUS):
                yield from _exercise(problem, f"exercises.{exercise.name}", lang)
        yield new_markdown_cell(_question(problem, number, question, lang))
        yield new_code_cell(f'{names[len(inputs) + number - 1]} = work.answer("{name}", ...)')


def _question(problem: Problem, number: int, question: answers.Question, lang: str) -> str:
    label = markdown.prose(outline.answer_name(question), lang)
    star = " ★" * (question.name in problem.results)
    notes = [problem.words.get(f"workbook.{question.name}") or WORDS.get(question.name)]
    if isinstance(question, Verdict) and question.options:
        words = [verbatim('`"{word}"`', word=word) for word in question.options.values()]
        notes.append(WORDS("options", words=words))
    elif isinstance(question, Verdict):
        notes.append(WORDS["yes_or_no"])
    heading = _("**Step {n}.** {label}", n=number, label=label + star)
    return "\n\n".join(render(each, lang) for each in (heading, *notes) if each)


def _exercise(problem: Problem, key: str, lang: str) -> Iterator[NotebookNode]:
    title, text, code = (problem.words[key + end] for end in (".title", "", ".code"))
    yield new_markdown_cell(WORDS("exercise", title=title, text=text).render(lang))
    yield new_code_cell(code.render(lang).strip())


def _variables(items: list[Any]) -> list[str]:
    """A Python name for each: its English symbol if that is its own, and otherwise its name."""
    symbols = [_spelled(render(getattr(item, "symbol", ""), "en")) for item in items]
    uses = Counter([*symbols, *_IMPORTED, *keyword.kwlist])
    return [
        symbol if uses[symbol] == 1 and re.fullmatch(r"[A-Za-z]\w*", symbol, re.A) else item.name
        for symbol, item in zip(symbols, items, strict=True)
    ]


def _spelled(symbol: str) -> str:
    """With Greek letters in Latin ones, which any keyboard has: `δ_1` is `delta_1`."""

    def letter(sign: str) -> str:
        greek, _letter, name = unicodedata.name(sign, "").partition(" SMALL LETTER ")
        return name.lower() if greek == "GREEK" else _SIGNS.get(sign, sign)

    return "".join(map(letter, symbol))
