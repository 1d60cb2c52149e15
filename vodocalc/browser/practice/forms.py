"""Describes the fields of a problem's form, and the cases that fill them in."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from vodocalc.language import LANGUAGES, Bilingual, Label, _, render, verbatim
from vodocalc.solving import NO, YES, Input, Problem, Verdict, variants
from vodocalc.solving.departures import Fork
from vodocalc.solving.marking import answers
from vodocalc.solving.render import outline
from vodocalc.solving.render.html import prose
from vodocalc.solving.render.plain import plain

Field = dict[str, Any]
Inputs = Mapping[str, Any]
_YES_OR_NO = {"yes": YES, "no": NO}


@cache
def with_labels(problem: Problem) -> Problem:
    """The problem for a reader of its form, who sees no names: its messages quote the labels."""

    def mention(name: str) -> Label:
        item = problem.inputs_by_name.get(name)
        label = item.label if item else variants.result_label(problem, name)
        words = {lang: outline.capitalised(plain(label, lang)) for lang in LANGUAGES}
        return _("“{label}”", label=Bilingual(words, {}))

    return replace(problem, mention=mention)


def form(problem: Problem, own: Mapping[int, Inputs] | None, lang: str) -> dict[str, Any]:
    """The calculator's form. `own` is an instructor's table, in place of the book's variants."""
    inputs = [_input(item, lang) for item in problem.inputs]
    is_all_main = not any(field["main"] for field in inputs)  # Each has a default.
    return {
        "problem": problem.name,
        "inputs": [field | {"main": field["main"] or is_all_main} for field in inputs],
        "questions": [question(problem, *each, lang) for each in answers.usual(problem).items()],
        "cases": [
            {"key": key, "label": render(label, lang), "inputs": as_typed(problem, inputs, lang)}
            for key, label, inputs in cases(problem, own)
        ],
    }


def cases(problem: Problem, own: Mapping[int, Inputs] | None) -> Iterator[tuple[str, Label, Any]]:
    """The key, label and inputs of the example and of each variant, as printed and corrected."""
    example = [variants.example(problem, corrected).inputs for corrected in (False, True)]
    found = [("example", _("The example"), example)]
    tables = [own or variants.table(problem, corrected) for corrected in (False, True)]
    for number in tables[0]:
        key = f"own-{number}" if own else f"variant-{number}"
        found.append((key, _("Variant {n}", n=number), [table[number] for table in tables]))
    for key, label, (printed, corrected) in found:
        yield key, label, printed
        if corrected != printed:
            yield f"{key}-corrected", _("{case}, corrected", case=label), corrected


def as_typed(problem: Problem, inputs: Inputs, lang: str) -> dict[str, str]:
    """The inputs as the text of their fields. Either edition reads the English text."""
    return {name: _typed(problem.input(name), value, lang) for name, value in inputs.items()}


def _typed(item: Input, raw: Any, lang: str) -> str:
    value = item.parse(raw)
    if item.kind == "flag":
        return "yes" if value else "no"
    if not item.is_numeric:
        return str(value)
    numbers = "; ".join(f"{each:.12g}" for each in (value if item.kind == "list" else [value]))
    return numbers.replace(".", ",") if lang == "uk" else numbers


def _field(name: str, label: Label, lang: str, options: Any = None, **settings: Any) -> Field:
    return {
        "name": name,
        "html": outline.capitalised(prose(label, lang)),
        "main": True,
        "options": options and [[key, render(text, lang)] for key, text in options.items()],
        "keyboard": "text",
        "placeholder": "",
    } | settings


def _input(item: Input, lang: str) -> Field:
    label: Label = outline.field_name(item)
    default = "" if item.default is None else render(item.marked(item.describe(item.default)), lang)
    if options := _YES_OR_NO if item.kind == "flag" else item.options:
        return _field(item.name, label, lang, {"": default or "—", **options}, main=item.required)
    if item.kind in ("list", "hours"):
        label = verbatim("{label} ({expected})", label=label, expected=item.expected())
    # A phone's number pad has neither a minus nor a semicolon.
    keys = "decimal" if item.low >= 0 and item.kind in ("number", "integer") else "text"
    return _field(item.name, label, lang, main=item.required, keyboard=keys, placeholder=default)


def question(problem: Problem, name: str, asked: answers.Question, lang: str) -> Field:
    options = {"": "—", **(asked.options or _YES_OR_NO)} if isinstance(asked, Verdict) else None
    main = name in problem.results or name == answers.STATUS or isinstance(asked, Fork)
    return _field(name, outline.answer_name(asked), lang, options, main=main)
