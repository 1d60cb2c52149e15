"""`vodocalc list` and `vodocalc errata`."""

import argparse
import json
from collections.abc import Iterable

from vodocalc.language import Label, _, current_language
from vodocalc.solving import Input, Paragraph, Problem, registry, variants
from vodocalc.solving.render.outline import Title, field_name
from vodocalc.solving.render.text import to_text
from vodocalc.working import Column, InputError, Table


def run_list(options: argparse.Namespace) -> None:
    name, edition = options.problem, options.edition
    chosen = () if name else edition.problems if edition else registry.in_course_order()
    parts = [_problems(chosen)] if name is None else _described(registry.find_or_open(name))
    print("\n\n".join(to_text(part) for part in parts))


def run_errata(options: argparse.Namespace) -> None:
    from vodocalc.solving.errata import printed, report, summary

    if options.problem is None:
        records = summary.records()
    elif options.problem in printed.names():
        records = [printed.record(options.problem)]
    else:
        name = registry.find_or_open(options.problem).name
        raise InputError(name, _("it reproduces no printed source, so it has no errata"))
    if options.format == "json":
        errata = [each for record in records for each in summary.listed(record, current_language())]
        print(json.dumps(errata, ensure_ascii=False, indent=2))
        return
    parts = [
        part
        for record in records
        for part in (Title(summary.title(record)), *report.report(record, confirmed=False))
    ]
    if options.problem is None:
        parts.append(summary.counts())
    print("\n\n".join(map(to_text, parts)))


def _problems(chosen: Iterable[Problem]) -> Table:
    columns = [
        Column("name", _("Name")),
        Column("title", _("Problem")),
        Column("place", _("Source")),
    ]
    rows: list[list[Label]] = [[x.name, x.title, x.place] for x in chosen]
    return Table("problems", "", columns, rows)


def _described(problem: Problem) -> list[Title | Paragraph | Table]:
    columns = [
        Column("name", _("Name")),
        Column("label", _("Quantity")),
        Column("expected", _("Allowed")),
        Column("default", _("Default")),
    ]
    rows = [[x.name, field_name(x), x.expected(), _default(x)] for x in problem.inputs]
    parts: list[Title | Paragraph | Table] = [
        Title(problem.title),
        Paragraph(problem.aim),
        Table("inputs", _("Inputs"), columns, rows),
        Paragraph(_("Results: {names}.", names=problem.results)),
    ]
    if names := problem.check_results:
        parts.append(Paragraph(_("Results of the engineer's check: {names}.", names=names)))
    return [*parts, variants.overview(problem)]


def _default(item: Input) -> Label:
    if item.required:
        return _("needed for the whole task")
    if item.default is None:
        return "—"
    return item.marked(str(item.default) if item.options else item.describe(item.default))
