"""The instructor's key: a sheet a problem and a row a student, the data and then the answers."""

import re
from collections import defaultdict
from textwrap import shorten
from typing import Any

from vodocalc.course import sheet_data
from vodocalc.course.manifest import Task
from vodocalc.course.spreadsheets import Bold, Sheet, to_xlsx
from vodocalc.language import Text, _
from vodocalc.solving import Solution, Verdict, registry
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain

# Excel's limit. It also forbids some signs in a tab's name.
LONGEST_TAB = 31
# Whether it holds a result, and its name: an input may be a result too.
Column = tuple[bool, str]


class Key:
    """Keeps only the cells, as the solutions of a large group would fill memory."""

    def __init__(self) -> None:
        # By problem.
        self._rows: dict[str, list[tuple[Task, dict[Column, Any]]]] = defaultdict(list)
        self._labels: dict[str, dict[Column, Text]] = defaultdict(dict)

    def add(self, task: Task, solution: Solution) -> None:
        problem, found = solution.problem, solution.answers
        labels, row = self._labels[problem.name], dict[Column, Any]()
        for name, label, value in sheet_data.given(task, problem):
            labels[False, name], row[False, name] = label, value
        for name, value in solution.method_results.items():
            if answer := found.get(name):
                labels[True, name] = outline.answer_name(answer)
                if isinstance(answer, Verdict):
                    row[True, name] = outline.verdict_word(answer)
                else:
                    row[True, name] = value and float(f"{value:.5g}")
        self._rows[problem.name].append((task, row))

    def to_xlsx(self, lang: str) -> bytes:
        tabs = {}
        for number, name in enumerate(self._rows, 1):
            words = plain(registry.find(name).title, lang)
            title = re.sub(r"[][:*?/\\]", " ", f"{number}. {words}").replace("'", "’")
            tabs[shorten(title, LONGEST_TAB, placeholder="…")] = self._sheet(name)
        return to_xlsx(tabs, lang)

    def _sheet(self, name: str) -> Sheet:
        """What nobody's data give gets no column."""
        problem, labels = registry.find(name), self._labels[name]
        given = [(False, item.name) for item in problem.inputs if (False, item.name) in labels]
        asked = [(True, result) for result in problem.results if (True, result) in labels]
        header = [_("No."), _("Student"), *map(labels.get, given + asked)]
        body = [
            [task.number, task.name, *map(row.get, given), *map(Bold, map(row.get, asked))]
            for task, row in self._rows[name]
        ]
        return Sheet([5, 32] + [16] * len(header), [list(map(Bold, header)), *body])
