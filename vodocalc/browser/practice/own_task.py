"""An individual task on the page: read from its answer sheet, and written back to it."""

import base64
from contextlib import suppress

from vodocalc.browser.practice import forms
from vodocalc.browser.practice.steps import Reply, Request
from vodocalc.course import sheet_data, sheets
from vodocalc.course.manifest import Task
from vodocalc.language import render
from vodocalc.solving import Verdict, registry
from vodocalc.solving.marking import answers
from vodocalc.working import InputError


def read(content: bytes, request: Request) -> Reply:
    """Whose task it is, and the data and answers of each problem that is known here."""
    task = sheet_data.read(content, request["name"], only=registry.names())
    written = _written(content, request)
    return {
        "code": task.code or "own",
        "name": task.name,
        "problems": task.problems,
        "inputs": {x: forms.as_typed(registry.find(x), task.inputs[x], "en") for x in task.inputs},
        "answers": {x: _converted(x, written.get(x, {})) for x in task.inputs},
    }


def hand_in(content: bytes, request: Request) -> Reply:
    """The filled sheet. With no `content` to fill in, one is made from the task's data."""
    lang, given = request["lang"], request["answers"]
    if not content:
        task = Task(0, request["code"], request["student"], "", request["inputs"])
        content = sheets.blank(task, task.solutions(), lang)
    cells = {problem: _converted(problem, given[problem], lang) for problem in given}
    for problem, old in _written(content, request).items():
        # A verdict that has not changed keeps the reason that was written beside it.
        if problem in given:
            same = _converted(problem, old).items() & given[problem].items()
            cells[problem] |= {name: old[name] for name, _key in same}
    filled = sheets.filled(content, request["name"], cells, lang)
    return {"xlsx": base64.b64encode(filled).decode("ascii")}


def _written(content: bytes, request: Request) -> dict[str, dict[str, str]]:
    return sheet.answers if (sheet := sheets.parse(request["name"], content)) else {}


def _converted(problem: str, typed: dict[str, str], lang: str = "") -> dict[str, str]:
    """Verdicts in the words of `lang` for a sheet, or else as the keys of the page's lists."""
    found, questions = dict(typed), answers.usual(registry.find(problem)) if typed else {}
    for name in typed.keys() & questions.keys():
        with suppress(InputError):  # What cannot be read stays, and is marked as such.
            if isinstance(question := questions[name], Verdict):
                value = answers.parse_one(name, typed[name], question)
                key = {True: "yes", False: "no"}.get(value, value)
                found[name] = render(answers.shown(value, question), lang) if lang else key
    return found
