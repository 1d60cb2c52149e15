"""The files that a workbook saves: the student's filled answer sheet and their report."""

import itertools
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from vodocalc.course import files
from vodocalc.language import _
from vodocalc.solving import Solution, registry
from vodocalc.working import Chart, InputError, Table, unknown

_FILLED = _("-filled")
_WOULD_LOSE = _("it has answers that this workbook lacks. Run the cells above again, or delete it")
LONGEST_NAME = 80


class OwnSheet:
    """The answer sheet of an individual task. The file as it was issued is never changed."""

    def __init__(self, path: str | os.PathLike[str], problem: str) -> None:
        from vodocalc.course import sheet_data  # A variant needs no reader of spreadsheets.

        self.path, self.problem = Path(path), problem
        self.task = sheet_data.read(_content(self.path), self.path.name, problem)
        if problem not in self.task.problems:
            raise unknown(self.path.name, problem, self.task.problems)
        self.whose = _("{name}, code {code}", name=self.task.name, code=self.task.code)

    def solution(self) -> Solution:
        return registry.find(self.problem).solve(
            self.task.inputs[self.problem], _("Individual task")
        )

    def save(self, typed: Mapping[str, str], lang: str) -> Path:
        """Write the filled copy, which keeps what the workbooks of other problems have saved."""
        from vodocalc.course import sheets

        stem = self.path.stem.removesuffix(_FILLED.render(lang))
        target, known = self.path.with_name(f"{stem}{_FILLED.render(lang)}.xlsx"), {}
        if target.exists():
            earlier = sheets.parse(target.name, _content(target))
            if not earlier or earlier.code != self.task.code:
                raise InputError(str(target), _("this file holds another task. Rename or move it"))
            if earlier.answers.get(self.problem, {}).keys() - typed.keys():
                raise InputError(str(target), _WOULD_LOSE)
            known = {name: given for name, given in earlier.answers.items() if given}
        content = _content(self.path), self.path.name, {**known, self.problem: typed}
        files.write_whole(target, sheets.filled(*content, lang), force=True)
        return target


def save_report(
    solution: Solution,
    sheet: OwnSheet | None,
    people: Mapping[str, str],
    answers: Mapping[str, Any],
    figures: Sequence[Table | Chart],
    conclusion: str,
    lang: str,
) -> Path:
    """Write it under a name that is free, since the student may have edited an earlier one."""
    from vodocalc.course.documents import pages, word
    from vodocalc.solving.render.plots import to_png

    title = pages.TitlePage(**people)
    title = title._replace(student=title.student or (sheet.task.name if sheet else ""))
    code = sheet.task.code if sheet else ""
    elements = pages.own_report(solution, title, answers, lang, code, figures, conclusion)
    content = word.to_docx(elements, lang, lambda chart: to_png(chart, lang))
    named = _("Report on {title}", title=solution.problem.title).render(lang)
    stem = "-".join(re.findall(r"[^\W_]+", named.replace("’", "")))[:LONGEST_NAME]
    paths = (Path(f"{stem}{f'-{n}' * (n > 1)}.docx") for n in itertools.count(1))
    path = next(x for x in paths if not x.exists() or _content(x) == content)
    files.write_whole(path, content, force=True)
    return path


def _content(path: Path) -> bytes:
    with files.os_errors_explained(path):
        return path.read_bytes()
