"""The errata of all the sources together: a flat list, counts, and the variants' health."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from vodocalc.language import Label, _, verbatim
from vodocalc.solving import registry, variants
from vodocalc.solving.errata import printed
from vodocalc.solving.problem import Problem
from vodocalc.solving.render.plain import plain
from vodocalc.working import UNITS, Cell, Column, Table
from vodocalc.working.sources import SOURCES

# Class 8 prints class 7's table as its own, so those ten variants are published twice.
REPRINTED_TABLES = {"pump-schedule": "leak-location"}


def book_problems(numbers: Mapping[str, int] | None = None) -> list[Problem]:
    """All, or those that an edition holds, each with its class there or 0 to keep ours."""
    if numbers is not None:
        held = {registry.of_book(name): n for name, n in numbers.items()}
        return [problem.as_class(n) if n else problem for problem, n in held.items()]
    return sorted(map(registry.of_book, registry.book_names()), key=lambda problem: problem.order)


def records() -> list[printed.Record]:
    """Every record in the course's order, with those that belong to no problem last."""
    ordered = [problem.name for problem in book_problems()]
    return [printed.record(name) for name in dict.fromkeys(ordered + printed.names())]


def title(record: printed.Record) -> Label:
    if record.name not in registry.book_names():
        return _("The manual's appendices")
    return _problem_title(registry.of_book(record.name))


def _problem_title(problem: Problem) -> Label:
    return verbatim("{title} ({place})", title=problem.title, place=problem.place)


def listed(record: printed.Record, lang: str) -> list[dict[str, Any]]:
    """The errata as `vodocalc errata --format json` prints them."""

    def entry(each: printed.Comparison | printed.Remark, fault: printed.Erratum) -> dict[str, Any]:
        where, cause, effect = (plain(x, lang) for x in (each.where, fault.cause, fault.effect))
        old: float | str
        new: float | str
        if isinstance(each, printed.Remark):
            old, new, unit = plain(each.printed, lang), plain(each.right, lang), ""
        else:
            old, new, unit = float(each.printed), each.recomputed, each.unit
            where += f" ({plain(each.row, lang)})" if each.row else ""
        return {
            "id": each.id,
            "problem": record.name if record.name in registry.book_names() else None,
            "source": record.source.key,
            "where": where,
            "kind": fault.kind,
            "printed": old,
            "recomputed": new,
            "unit": plain(UNITS[unit].label, lang),
            "explanation": f"{cause} {effect}",
            "cause": cause,
            "effect": effect,
        }

    numbers = [entry(each, each.erratum) for each in record.comparisons if each.erratum]
    return numbers + [entry(each, each.erratum) for each in record.remarks]


def counts(problems: list[Problem] | None = None) -> Table:
    """How many numbers were checked in each source, and how many faults of each kind it has."""
    tallies = {source.key: Counter[str]() for source in SOURCES}
    held = [problem.name for problem in (book_problems() if problems is None else problems)]
    for record in records():
        if record.name in registry.book_names() and record.name not in held:
            continue
        tally = tallies[record.source.key]
        tally["checked"] += len(record.comparisons)
        tally.update(x.erratum.kind if x.erratum else "confirmed" for x in record.comparisons)
        tally.update(each.erratum.kind for each in record.remarks)
    labels = {"checked": _("numbers checked"), "confirmed": _("of them confirmed"), **printed.KINDS}
    columns = [Column("kind", "")]
    tallies = {key: tally for key, tally in tallies.items() if tally}
    columns += [
        Column(x.key, x.short, str(n)) for n, x in enumerate(SOURCES, 1) if x.key in tallies
    ]
    rows: list[list[Cell]] = [
        [label, *(tally[key] for tally in tallies.values())] for key, label in labels.items()
    ]
    return Table(
        "counts", _("Checks and discrepancies by source and kind"), columns, rows, compact=True
    )


def published_tables(problems: list[Problem] | None = None) -> list[tuple[Problem, Problem]]:
    """Each problem whose class prints a variant table, and the problem that table belongs to."""
    held = {x.name: x for x in (book_problems() if problems is None else problems)}
    return [
        (problem, owner)
        for name, problem in held.items()
        if (owner := held.get(REPRINTED_TABLES.get(name, name))) and owner.published_variants
    ]


def _statuses(problem: Problem) -> dict[int, str]:
    return {n: problem.solve(inputs).status for n, inputs in variants.table(problem).items()}


def tally(problems: list[Problem] | None = None) -> Counter[str]:
    """The statuses of the distinct published variants: a reprinted table counts once."""
    owners = dict.fromkeys(owner for _problem, owner in published_tables(problems))
    return Counter(status for owner in owners for status in _statuses(owner).values())


def health(problems: list[Problem] | None = None) -> Table:
    """The numbers of the sound, the doubtful and the impossible variants of each class."""
    headings = {"ok": _("Sound"), "warning": _("Doubtful"), "infeasible": _("Impossible")}
    rows: list[list[Cell]] = []
    for problem, owner in published_tables(problems):
        found = _statuses(owner)
        copy = _("{place} (a copy of the table of {owner})", place=problem.place, owner=owner.place)
        lists = ([str(n) for n in found if found[n] == status] for status in headings)
        cells = (_("all") if len(x) == len(found) else ", ".join(x) or None for x in lists)
        rows.append([problem.place if owner is problem else copy, *cells])
    columns = [Column("place", _("Class")), *(Column(*each) for each in headings.items())]
    return Table("health", _("Health of the published variants"), columns, rows)


def faults(problem: Problem) -> Table:
    """What is wrong with each faulty variant of a problem, the gravest finding first."""
    rows: list[list[Cell]] = []
    for number in variants.table(problem):
        findings = problem.solve(variants.table(problem)[number]).findings
        grave = [f for severity in ("error", "warning") for f in findings if f.severity == severity]
        if grave:
            rows.append([number, grave[0].message])
    columns = [Column("variant", _("No.")), Column("fault", _("What is wrong"))]
    return Table("faults", _problem_title(problem), columns, rows)
