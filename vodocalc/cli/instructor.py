"""`vodocalc generate`, `moodle`, `assign` and `grade`. Each loads only the tools that it needs."""

import argparse
import csv
import gc
import sys
import time
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from vodocalc.cli import BAD_INPUT
from vodocalc.course import files
from vodocalc.language import Text, _, chosen_language, current_language, set_language
from vodocalc.solving import Input, Problem, Solution, generating, registry, variants
from vodocalc.solving.marking.marks import TOLERANCE
from vodocalc.working import InputError, printable, unknown

COUNT = Input("count", 1, 1_000_000, kind="integer")
QUIET_SECONDS = 1


def run_generate(options: argparse.Namespace) -> None:
    problem, count = registry.find_or_open(options.problem), COUNT.parse(options.count)
    progress, rows = _Progress(_("Variants")), []
    defaults = options.edition.defaults.get(problem.name, {}) if options.edition else {}
    for number, inputs in enumerate(islice(generating.variants(problem, _seed(options)), count), 1):
        parsed = problem.parse(inputs)
        stated = {x: parsed[x] for x in defaults if parsed[x] is not None} | inputs
        rows.append({"variant": number} | {name: _cell(value) for name, value in stated.items()})
        progress(number, count)
    used = [item.name for item in problem.inputs if any(item.name in row for row in rows)]
    writer = csv.DictWriter(sys.stdout, ["variant", *used], lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


def _cell(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return ";".join(map(_cell, value))
    return f"{value:.12g}" if type(value) in (int, float) else value


def run_moodle(options: argparse.Namespace) -> None:
    from vodocalc.course.assign import moodle, task_data

    chosen = [registry.find(name) for name in _problem_names(options)]
    tables = options.edition.tables if options.edition else {}
    if options.count is None and options.seed is not None:
        raise InputError("--seed", _("it is for new variants, so give --count too"))
    count = 0 if options.count is None else COUNT.parse(options.count)
    tolerance = TOLERANCE.parse(options.tolerance)
    files.check_free(options.out, options.force)
    seed = _seed(options) if count else ""
    progress = _Progress(_("Problems"))

    def solved(problem: Problem) -> Iterator[tuple[int, Solution]]:
        drawn = enumerate(islice(generating.variants(problem, seed), count), 1)
        table = tables.get(problem.name) or variants.table(problem, corrected=True)
        for number, inputs in drawn if count else table.items():
            is_sure = count or not options.edition
            yield (
                number,
                problem.solve(inputs) if is_sure else task_data.sound(problem, number, inputs),
            )
        progress(chosen.index(problem) + 1, len(chosen))

    bank = moodle.bank({each: solved(each) for each in chosen}, tolerance, current_language())
    files.write_whole(options.out, bank, options.force)
    print(_("Saved: {path}", path=str(options.out)))


def run_assign(options: argparse.Namespace) -> None:
    from vodocalc.cli import roster_questions
    from vodocalc.course import roster
    from vodocalc.course.assign import assigning, enrolling, task_files

    gc.set_threshold(assigning.OBJECTS_PER_COLLECTION)
    names = [] if options.problems is None else _problem_names(options)
    folder, students = Path(options.out), []
    if options.roster is not None:
        listed = roster_questions.answered(options)
        students = listed.students
        print(*roster.summary(listed), sep="\n", flush=True)
    elif options.take or options.leave_out or options.column:
        raise InputError("ROSTER", _("not given. Name the list before its rows or columns"))
    changes = enrolling.Changes(options.rename, options.remove, options.add)
    progress, lang = _Progress(_("Done")), current_language()
    tables = options.edition and options.edition.tables
    outcome = assigning.assign(
        students, names, options.seed, folder, lang, progress, changes, tables
    )
    for message in outcome.messages:
        print(message)
    if options.lang not in (None, outcome.assignment.lang):
        print(_("An assignment keeps its first language. For another, choose a new folder."))
    counts = _(
        "New tasks: {n}. Students in all: {total}.",
        n=str(len(outcome.added)),
        total=str(len(outcome.assignment.current)),
    )
    advice = _(
        "Hand out the files in {students}, or print {tasks}; keep the rest of {folder} to "
        "yourself.",
        students=str(folder / "students"),
        tasks=str(folder / task_files.ALL_TASKS),
        folder=str(folder),
    )
    has_new = any(name != task_files.DEFENCE for name in outcome.written)
    print(counts, advice if has_new else _("Every file is up to date."))


def run_grade(options: argparse.Namespace) -> int:
    from vodocalc.course.grade.grading import Issue, NothingMarkedError, grade

    def print_issues(issues: Iterable[Issue]) -> None:
        for task, file, what in issues:
            print(printable(": ".join(filter(None, (task and task.name, file, str(what))))))

    paths = [path for word in options.answers for path in _expanded(Path(word))]
    progress = _Progress(_("Done"))
    try:
        outcome = grade(Path(options.folder), paths, options.out, options.tolerance, progress)
    except NothingMarkedError as error:
        print_issues(error.issues)
        raise
    print_issues(outcome.faults if outcome.why_empty else outcome.issues)
    for line in filter(None, [outcome.why_empty, *outcome.summary]):
        print(printable(str(line)))
    return BAD_INPUT if outcome.why_empty else 0


def _expanded(path: Path) -> list[Path]:
    """Windows shells leave `*.xlsx` for the program to expand."""
    return (sorted(path.parent.glob(path.name)) if "*" in path.name else []) or [path]


def _seed(options: argparse.Namespace) -> str:
    """The seed given, or a random one, which is shown so that the run can be repeated."""
    if options.seed is not None:
        return str(options.seed)
    seed = generating.random_seed()
    print(_("To get the same variants again, add --seed {seed}", seed=seed), file=sys.stderr)
    return seed


def _problem_names(options: argparse.Namespace) -> list[str]:
    own = [problem.name for problem in options.edition.problems] if options.edition else None
    if (listed := options.problems) == "all":
        return own or [problem.name for problem in registry.in_course_order()]
    # A space parts names as a comma does, but a notebook's path may hold one.
    parts = [part.strip() for part in listed.split(",")]
    words = [word for x in parts for word in ([x] if Path(x).is_file() else x.split())]
    names: dict[str, Path] = {}
    for word in words:
        if own and word not in own and not word.lower().endswith(registry.NOTEBOOK_SUFFIXES):
            raise unknown("--problems", word, own)
        path = Path(word).resolve()
        if names.setdefault(registry.find_or_open(word).name, path) != path:
            raise InputError(word, _("another problem has this name. Rename the file"))
    if not names:
        raise InputError("--problems", _("name at least one problem"))
    # A practical's tasks are in its own language, unless another is chosen.
    own_languages = (registry.find(name).lang for name in names)
    set_language(chosen_language() or next(filter(None, own_languages), None))
    return list(names)


class _Progress:
    """Counts on standard error, once a second, so that a short run stays silent."""

    def __init__(self, what: Text) -> None:
        self.what, self.last, self.shown = what, time.monotonic(), False

    def __call__(self, done: int, total: int) -> None:
        finished = done == total
        if time.monotonic() - self.last > QUIET_SECONDS or (finished and self.shown):
            self.last, self.shown = time.monotonic(), True
            end = "\r" if sys.stderr.isatty() and not finished else "\n"
            print(f"{self.what}: {done}/{total}", end=end, file=sys.stderr, flush=True)
