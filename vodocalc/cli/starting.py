"""`vodocalc workbook` and `vodocalc new`, which write a notebook to work in."""

import argparse
from pathlib import Path
from typing import Any

from vodocalc.cli.solving import one_solution
from vodocalc.course import files, sheet_data, terminal
from vodocalc.course.notebooks import installing, running, writing
from vodocalc.language import _, chosen_language, current_language
from vodocalc.solving import registry
from vodocalc.workbook.writing import cells
from vodocalc.working import InputError


def run_workbook(options: argparse.Namespace) -> None:
    if options.out.suffix.lower() != ".ipynb":
        raise InputError(str(options.out), _("a workbook's name must end in .ipynb"))
    files.check_free(options.out, options.force)
    if not options.sheet and Path(options.problem or "").suffix.lower() in (".xlsx", ".ods"):
        options.problem, options.sheet = None, Path(options.problem)
    data = _own_task(options) if options.sheet else _chosen_data(options)
    problem, edition = registry.find_or_open(options.problem), options.edition
    lang = chosen_language() or problem.lang or current_language()
    made = cells(problem, data, lang, edition, options.out.parent)
    first = installing.cell(lang, edition.address if edition else "")
    files.write_whole(options.out, writing.to_bytes([first, *made]), options.force)
    print(_("Saved: {path}", path=str(options.out)))


def _own_task(options: argparse.Namespace) -> dict[str, Any]:
    """The sheet's problem need not be named if it has only one."""
    if options.example or options.variant or options.input or options.corrected or options.set:
        raise InputError("--sheet", _("holds the data, so give no others"))
    if not options.problem:
        with files.os_errors_explained(options.sheet):
            content = options.sheet.read_bytes()
        names = sheet_data.read(content, options.sheet.name, registry.names()).problems
        if len(names) > 1:
            raise InputError("PROBLEM", _("name one of the sheet's problems: {names}", names=names))
        options.problem = names[0]
    return {"sheet": options.sheet}


def _chosen_data(options: argparse.Namespace) -> dict[str, Any]:
    if not options.problem:
        raise InputError("PROBLEM", _("name a problem, or give your answer sheet with --sheet"))
    if options.variant is not None and not (options.set or options.input or options.example):
        number = int(options.variant) if options.variant.isdecimal() else options.variant
        return {"variant": number} | ({"corrected": True} if options.corrected else {})
    return one_solution(options).stated


def run_new(options: argparse.Namespace) -> None:
    if not Path(options.name).name:
        raise InputError("NAME", _("needs a value"))
    suffix = Path(options.name).suffix.lower()
    name = options.name if suffix in (".md", ".ipynb") else f"{options.name}.md"
    text = Path(__file__).with_name(f"starter.{current_language()}.md").read_text(encoding="utf-8")
    content = writing.to_bytes(running.read(text).cells) if suffix == ".ipynb" else text.encode()
    with files.os_errors_explained(Path(name)):
        if Path(name).exists():
            raise InputError(name, _("already exists. Choose another name"))
    files.write_whole(Path(name), content)
    advice = _(
        "Saved: {name}\nOpen it in JupyterLab or a text editor, and put your own problem in place "
        'of the example. Then try it:\n  {program} solve "{name}" --variant 1',
        name=name,
        program=terminal.vodocalc(),
    )
    print(advice)
