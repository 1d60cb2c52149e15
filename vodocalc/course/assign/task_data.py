"""Where a task's data come from: the instructor's variant table, or a draw under their defaults."""

from collections.abc import Iterator, Mapping
from random import Random
from typing import Any

from vodocalc.course import practicals
from vodocalc.course.grade.gradebook import check_names
from vodocalc.course.manifest import Manifest, Tables
from vodocalc.language import Text, _, current_language
from vodocalc.solving import Problem, Solution, generating, registry
from vodocalc.solving.practical.loading import Practical, from_text
from vodocalc.solving.render.plain import plain
from vodocalc.working import InputError

_KEPT_AS_ISSUED = _(
    "{title}: the notebook's calculation has changed, but every task here, new ones too, follows "
    "the issued one. To set the present one, rename its file or assign it to a new folder."
)


def sound(problem: Problem, number: int | str, inputs: Mapping[str, Any]) -> Solution:
    """The solution of a table's row. One whose data are impossible or doubtful is refused."""
    solution = problem.solve(inputs)
    for finding in solution.findings:
        if finding.severity != "info":
            cause = _(
                "variant {n}: {message} Give sound data in a variant table of your own",
                n=number,
                message=plain(finding.message, current_language()),
            )
            raise InputError(problem.name, cause)
    return solution


def with_sources(assignment: Manifest, tables: Tables) -> tuple[Manifest, list[Text]]:
    """The assignment with all that a later task needs, so that it needs no edition then."""
    check_names(assignment.problems)
    records, defaults = dict(assignment.practicals), dict(assignment.defaults)
    for name in assignment.problems:
        if isinstance(issued := registry.find(name), Practical):
            records[name] = practicals.record(issued, records.get(name, {}).get("original", ""))
    changed = practicals.changed(records)[0]
    # The settings of a changed notebook may not fit the issued one.
    alike = [name for name in assignment.problems if name not in changed]
    defaults |= {name: own for name in alike if (own := _own_defaults(name))}
    given = {name: {str(n): x for n, x in tables[name].items()} for name in alike if name in tables}
    for name, rows in given.items():
        for number, inputs in rows.items():
            sound(registry.find(name).with_defaults(defaults.get(name, {})), number, inputs)
    after = assignment._replace(
        practicals=records, defaults=defaults, tables={**assignment.tables, **given}
    )
    return after, [_KEPT_AS_ISSUED.filled({"title": registry.find(x).title}) for x in changed]


def _own_defaults(name: str) -> dict[str, Any]:
    """Those that an edition has set."""
    if not (own := registry.added(name)):
        return {}
    notebook = own.notebook if isinstance(own, Practical) else None
    first = from_text(notebook.file, notebook.text) if notebook else registry.of_book(name)
    return {x.name: x.default for x in own.inputs if x.default != first.input(x.name).default}


def for_task(
    assignment: Manifest, name: str, number: int, random: Random, taken: set[str]
) -> tuple[dict[str, Any], Solution]:
    """The data of one problem for the student with this number, written out, and their solution."""
    defaults = assignment.defaults.get(name, {})
    problem = registry.find(name).with_defaults(defaults)
    if rows := list(assignment.tables.get(name, {}).values()):
        inputs = rows[(number - 1) % len(rows)]
        solution = problem.solve(inputs, checked=False)
    else:
        inputs, solution = generating.draw_solved(problem, random, taken)
    # A name with no value has its default written out, even if only the check uses it.
    return generating.task_inputs(problem, {**dict.fromkeys(defaults), **inputs}), solution


def on_repeats(before: Manifest, after: Manifest) -> Iterator[Text]:
    """Says so whenever a new task takes a row that was given before."""
    for name, rows in after.tables.items():
        is_new = len(after.students) > len(before.students) or name not in before.problems
        if is_new and 0 < len(rows) < len(after.students):
            yield _(
                "{title}: the variant table has fewer rows ({rows}) than there are students, so "
                "they repeat: No. {next} has the same data as No. 1, and so on.",
                title=registry.find(name).title,
                rows=len(rows),
                next=len(rows) + 1,
            )
