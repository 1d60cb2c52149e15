"""Gives each student a task and the instructor its key, and keeps them up through a semester."""

import hashlib
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from vodocalc.course import files, manifest, papers, practicals, sheets
from vodocalc.course.assign import task_data, task_files
from vodocalc.course.assign.enrolling import Changes, enrol
from vodocalc.course.assign.key import Key
from vodocalc.course.assign.task_files import ALL_TASKS, DEFENCE, KEY
from vodocalc.course.documents.pages import Element, Line
from vodocalc.course.documents.word import to_docx
from vodocalc.course.manifest import Manifest, Tables, Task
from vodocalc.course.roster import Student, identity
from vodocalc.language import Text, _
from vodocalc.solving import generating, registry
from vodocalc.working import InputError

NO_CHANGES = Changes()
MOST_FILES_NAMED = 6
# For a program that assigns. At Python's own threshold, looking for garbage takes 5 % of the time.
OBJECTS_PER_COLLECTION = 100_000


class Outcome(NamedTuple):
    assignment: Manifest
    # The tasks that are new.
    added: list[Task]
    # Paths within the folder.
    written: list[str]
    messages: list[Text]


def assign(
    students: Sequence[Student],
    names: Sequence[str],
    seed: str | None,
    folder: Path,
    lang: str,
    progress: files.Progress = lambda _done, _total: None,
    changes: Changes = NO_CHANGES,
    tables: Tables | None = None,
) -> Outcome:
    """Write an assignment, or bring one up to date. Nobody's numbers ever change.

    An existing one keeps its seed and language, and the students and problems not named here. A
    new one takes a random seed unless given one. A problem in `tables` gives its rows in the order
    of the list, and the rest are drawn. Both follow the defaults of the problems as registered.
    """
    files.finish_interrupted(folder)
    if not (folder / manifest.FILE).is_file():
        _check_new(folder, bool(students or changes.add), names)
    with files.staged(folder, last=manifest.FILE) as draft:
        # Read only now, or two runs at once could each drop the other's newcomers.
        before = _existing_or_new(folder, seed, lang)
        tasks, newcomers, messages = enrol(before.students, students, changes)
        new = [name for name in dict.fromkeys(names) if name not in before.problems]
        later = (*before.added_later, *new) if before.problems else ()
        after = before._replace(problems=[*before.problems, *new], added_later=later)
        after, notices = task_data.with_sources(after, tables or {})
        after = after._replace(students=_with_all_problems(after, tasks, newcomers, progress))
        was, shown = task_files.contents(before), task_files.contents(after)
        stale = [name for name in shown if shown[name] != was.get(name)]
        lost = [x for x in shown if x not in stale and not task_files.opens(folder / x, shown[x])]
        written, dropped = [*stale, *lost], task_files.obsolete(folder, after)
        backup = task_files.backup_folder(folder)
        files.write_all(
            draft / backup, dict(task_files.edited(folder, [*written, *dropped], before))
        )
        checksums = {name: each for name, each in before.checksums.items() if name in shown}
        after = after._replace(checksums=checksums | _write(after, set(written), draft, progress))
        if after != before:
            files.write_all(draft, {manifest.FILE: after.to_bytes()})
        if not (folder / ".gitignore").exists():
            # Keeps names and keys out of a repository, and so off the published site.
            files.write_all(draft, {".gitignore": b"*\n"})
    messages += [*_delete(folder, dropped), *_report(before, after, names, lost)]
    messages += [*notices, *task_data.on_repeats(before, after)]
    if (folder / backup).exists():
        kept = _(
            "The replaced files that someone may have edited are kept in {folder}.",
            folder=str(folder / backup),
        )
        messages.append(kept)
    return Outcome(after, after.students[len(before.students) :], written, messages)


def _check_new(folder: Path, anybody: bool, names: Sequence[str]) -> None:
    if (folder / KEY).is_file():
        cause = _(
            "has lost its {file}, which holds everyone's data. Restore it from a copy. If you "
            "chose the seed, you may assign the same list with it to a new folder, and compare "
            "the codes of the tasks",
            file=manifest.FILE,
        )
        raise InputError(str(folder), cause)
    if files.is_occupied(folder):
        raise InputError(
            str(folder), _("already exists and is not an assignment. Choose a new folder")
        )
    for field, given in (("ROSTER", anybody), ("--problems", names)):
        if not given:
            cause = _("not given, and there is no assignment in {folder} yet", folder=str(folder))
            raise InputError(field, cause)


def _existing_or_new(folder: Path, seed: str | None, lang: str) -> Manifest:
    if not (folder / manifest.FILE).is_file():
        registry.use_issued([])
        return Manifest(generating.random_seed() if seed is None else seed, [], lang, [])
    if seed not in (None, (found := manifest.read(folder)).seed):
        cause = _(
            "holds an assignment with the seed {seed}. Leave out --seed to change that "
            "assignment, or choose a new folder",
            seed=found.seed,
        )
        raise InputError(str(folder), cause)
    return found


def _with_all_problems(
    assignment: Manifest, tasks: list[Task], newcomers: list[Student], progress: files.Progress
) -> list[Task]:
    """Draws what is missing, from the seed and the first name that the student was listed under.

    One who was removed gets a new problem too, in case they come back.
    """
    taken: dict[str, set[str]] = {name: set() for name in assignment.problems}
    for task in tasks:
        for name, inputs in task.inputs.items():
            taken[name].add(generating.fingerprint(registry.find(name), inputs))
    first = max((task.number for task in tasks), default=0) + 1
    blank = [
        Task(number, "", each.name, each.group, {}, each.email, each.id_number)
        for number, each in enumerate(newcomers, first)
    ]
    namesakes, complete = Counter[str](), []
    for task in [*tasks, *blank]:
        who = identity((*task.former_names, task.name)[0])
        namesakes[who] += 1
        key = f"{assignment.seed}/{who}/{namesakes[who]}"
        given, issued = dict(task.inputs), dict(task.issued)
        for name in assignment.problems[len(given) :]:
            given[name], solution = task_data.for_task(
                assignment, name, task.number, Random(f"{key}/{name}"), taken[name]
            )
            issued[name] = {k: v for k, v in solution.method_results.items() if v is not None}
        # The letters keep a spreadsheet from reading the code as a number.
        code = "VC-" + hashlib.sha256(f"{key}/{given}".encode()).hexdigest()[:10].upper()
        complete.append(task._replace(code=task.code or code, inputs=given, issued=issued))
        progress(len(complete), 2 * (len(tasks) + len(blank)))
    return complete


def _write(
    assignment: Manifest, wanted: set[str], draft: Path, progress: files.Progress
) -> dict[str, str]:
    """Solves each task once for all the files that show it. Returns their checksums."""
    lang, count, checksums = assignment.lang, len(assignment.students), {}
    title = Line("title", [_("Questions for the defence, with answers").render(lang)])
    key, defences = Key(), list[Element]([title])

    def save(name: str, make: Callable[[], bytes]) -> None:
        if name in wanted:
            files.write_all(draft, {name: (content := make())})
            checksums[name] = task_files.checksum(content)

    def task_sheets() -> Iterator[list[Element]]:
        """Writes each student's own files on the way."""
        for done, task in enumerate(assignment.students, count + 1):
            paper, sheet, worked = own = task_files.paths(task)
            if not task.withdrawn and not wanted.isdisjoint([*own, KEY, DEFENCE, ALL_TASKS]):
                # Only the full solutions show the engineer's check.
                solutions = [task.solution(x, checked=worked in wanted) for x in task.inputs]
                yield (elements := papers.task_sheet(task, solutions, lang))
                save(paper, partial(to_docx, elements, lang))
                save(sheet, partial(sheets.blank, task, solutions, lang))
                save(worked, partial(papers.worked, task, solutions, lang))
                for solution in solutions:
                    key.add(task, solution)
                if DEFENCE in wanted:
                    defences.extend(papers.defence(task, solutions, assignment.seed, lang))
            progress(done, 2 * count)

    for name, content in practicals.copies(assignment.practicals).items():
        save(name, partial(bytes, content))
    save(ALL_TASKS, partial(papers.all_tasks, unread := task_sheets(), lang))
    deque(unread, maxlen=0)  # The other files are written even if that one is not wanted.
    save(KEY, partial(key.to_xlsx, lang))
    save(DEFENCE, partial(to_docx, defences, lang))
    return checksums


def _delete(folder: Path, names: list[str]) -> Iterator[Text]:
    """The assignment is whole without this, and the next run tries again."""
    for name in names:
        try:
            (folder / name).unlink(missing_ok=True)
        except OSError as error:
            yield _(
                "{file} is out of date, but could not be deleted: {why}.",
                file=str(folder / name),
                why=files.explain(error),
            )


def _report(
    before: Manifest, after: Manifest, names: Sequence[str], lost: list[str]
) -> Iterator[Text]:
    if before.problems and (new := after.problems[len(before.problems) :]):
        yield _(
            "Added to every task: {problems}. Hand out the files again; the earlier sheets still "
            "count for the earlier problems. A student's total takes in an added problem once they "
            "have a mark in it.",
            problems=[registry.find(name).title for name in new],
        )
    if names and (others := [name for name in before.problems if name not in names]):
        yield _("Assigned earlier, and kept: {problems}.", problems=others)
    if DEFENCE in lost and DEFENCE not in before.checksums:  # An earlier release wrote none.
        lost = [name for name in lost if name != DEFENCE]
        yield _("Added: {file}, the questions for the defence.", file=DEFENCE)
    if len(lost) > MOST_FILES_NAMED:
        yield _("Missing or damaged files written anew: {n}.", n=str(len(lost)))
    elif lost:
        yield _("Missing or damaged, and written anew: {files}.", files=lost)
