"""A solution as a file, in the format that the file's suffix names."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vodocalc.course import files
from vodocalc.language import _, current_language
from vodocalc.solving import Solution
from vodocalc.working.errors import InputError, errors_in

REPORTS = (".docx", ".pdf")
SUFFIXES = (*REPORTS, ".ipynb", ".md")


def save(
    solution: Solution,
    path: str | os.PathLike[str],
    *,
    force: bool = False,
    institution: str = "",
    student: str = "",
    group: str = "",
    instructor: str = "",
    answers: Mapping[str, Any] | None = None,
) -> None:
    """Write the solution to `path`, whole or not at all. An existing file needs `force`.

    With a student, group, instructor or answers, a DOCX or PDF is that student's report: it holds
    their `answers`, by name, and none of the book's. What is left out gets a line to write on.
    """
    path = Path(path)
    suffix, people = path.suffix.lower(), (institution, student, group, instructor)
    known = (*SUFFIXES, *solution.exports) if answers is None else REPORTS
    with errors_in(solution.lang):
        if suffix not in known:
            raise InputError(
                str(path), _("this solution can be saved only as {suffixes}", suffixes=known)
            )
        files.check_free(path, force)
        try:
            content = _content(solution, suffix, people, answers)
        except ModuleNotFoundError as error:
            raise InputError(str(path), files.needs_package(error)) from None
        files.write_whole(path, content, force)


def _content(solution: Solution, suffix: str, people: tuple[str, ...], answers: Any) -> bytes:
    # Each writer is imported only when asked for, so that `import vodocalc` stays quick.
    lang = solution.lang or current_language()
    if suffix in solution.exports:
        return solution.exports[suffix]().encode("utf-8")
    if suffix == ".md":
        from vodocalc.solving.render.markdown import to_markdown

        return to_markdown(solution).encode("utf-8")
    if suffix == ".ipynb":
        from vodocalc.course.documents import chapters

        return chapters.for_solution(solution, lang)
    from vodocalc.course.documents import pages, pdf, word
    from vodocalc.solving.render.plots import to_png

    if answers is None and not any(people[1:]):
        elements = pages.report(solution, lang, people[0])
    else:
        elements = pages.own_report(solution, pages.TitlePage(*people), answers or {}, lang)
    if suffix == ".pdf":
        return pdf.to_pdf(elements, lang)
    # A report is handed in and opened anywhere, and not every viewer draws Word's shapes.
    return word.to_docx(elements, lang, lambda chart: to_png(chart, lang))
