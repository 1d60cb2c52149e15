"""Who is in an assignment after a new list and the instructor's own changes."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from vodocalc.course.assign import matching
from vodocalc.course.assign.matching import Doubt
from vodocalc.course.manifest import Task
from vodocalc.course.roster import Student, identity, spelling
from vodocalc.course.roster.words import LONGEST_NAME as LONGEST_NAME
from vodocalc.language import Text, _, verbatim
from vodocalc.working import InputError, printable, quoted

MOST_NAMED = 10


class Changes(NamedTuple):
    """What the instructor states outright. A student is given by name, number or code."""

    # Who, and their new name.
    rename: Sequence[tuple[str, str]] = ()
    remove: Sequence[str] = ()
    # Somebody new, however like another's their name is, or somebody who was removed.
    add: Sequence[str] = ()


class Enrolment(NamedTuple):
    # Every earlier task, in order.
    tasks: list[Task]
    newcomers: list[Student]
    messages: list[Text]


class Unsure(InputError):
    """Only the instructor can tell. `Changes.rename` or `.add` answers each of the `doubts`."""

    doubts: Sequence[Doubt] = ()


def enrol(tasks: Sequence[Task], listed: Sequence[Student], changes: Changes) -> Enrolment:
    now, renamed, added = _apply(tasks, changes)
    keys = {spelling.key(row.name) for row in listed}
    rows = [*listed, *(Student(name) for key, name in added.items() if key not in keys)]
    new = {index for index, row in enumerate(rows) if spelling.key(row.name) in added}
    found, doubts = matching.match(list(now.values()), rows, [now[x] for x in renamed], new)
    if doubts:
        raise _unsure(doubts)
    for index, (task, why) in found.items():
        now[task.code] = _updated(task, rows[index], recognised=why is not None)
    newcomers = [row for index, row in enumerate(rows) if index not in found]
    if not newcomers and all(task.withdrawn for task in now.values()):
        raise InputError("--remove", _("nobody would be left in the assignment"))
    seen = {task.code: (rows[index], why) for index, (task, why) in found.items()}
    messages: list[Text] = []
    for old in tasks:
        messages += _report(old, now[old.code], *seen.get(old.code, (None, None)))
    if tasks and newcomers:
        messages.append(_("Added: {names}.", names=_abridged([row.name for row in newcomers])))
    absent = [_who(task) for task in now.values() if not task.withdrawn and task.code not in seen]
    if listed and absent:
        kept = _("Not on this list, but kept: {names}.", names=_abridged(absent))
        messages.append(_with_advice(kept, _("If someone has left, use --remove NUMBER.")))
    return Enrolment(list(now.values()), newcomers, messages)


def without_options(messages: Sequence[Text]) -> list[Text]:
    """For a reader with no terminal."""
    return [fact for each in messages if (fact := each.values.get("fact", each))]


def _with_advice(fact: Text | str, option: Text) -> Text:
    return verbatim("{fact} {option}", fact=fact, option=option)


def _apply(
    tasks: Sequence[Task], changes: Changes
) -> tuple[dict[str, Task], list[str], dict[tuple[str, ...], str]]:
    """The tasks by code as the instructor has changed them, the renamed codes, and new names."""
    now, renamed, added = {task.code: task for task in tasks}, [], {}
    for who, name in changes.rename:
        code = _find("--rename", who, tasks).code
        now[code] = _renamed(now[code], checked_name("--rename", name))
        renamed.append(code)
    for who in changes.add:
        if removed := [task for task in _named(who, tasks) if task.withdrawn]:
            code = _find("--add", who, removed).code
            now[code] = now[code]._replace(withdrawn=False)
        elif who.strip().isdecimal():
            _find("--add", who, tasks)
        else:
            added[spelling.key(who)] = checked_name("--add", who)
    for who in changes.remove:
        code = _find("--remove", who, tasks).code
        now[code] = now[code]._replace(withdrawn=True)
    return now, renamed, added


def _named(who: str, tasks: Sequence[Task]) -> list[Task]:
    if who.strip().isdecimal():
        return [task for task in tasks if str(task.number) == who.strip().lstrip("0")]
    key = spelling.key(who)
    return [
        task for task in tasks if spelling.key(task.name) == key or task.code == who.strip().upper()
    ]


def _find(option: str, who: str, tasks: Sequence[Task]) -> Task:
    key = spelling.key(who)
    found = _named(who, tasks) or [t for t in tasks if key in map(spelling.key, t.former_names)]
    if len(found) == 1:
        return found[0]
    near = found or [t for t in tasks if spelling.likeness(t.name, who) >= spelling.Likeness.NEAR]
    typed, names = quoted(who), _abridged(list(map(_who, near)))
    if found:
        cause = _("{who} fits several students: {names}. Give the number", who=typed, names=names)
    elif near:
        cause = _("{who} is not in this assignment. Did you mean {names}?", who=typed, names=names)
    else:
        cause = _("{who} is not in this assignment", who=typed)
    raise InputError(option, cause)


def checked_name(option: str, typed: str) -> str:
    name = " ".join(printable(typed).split())
    if len(name) > LONGEST_NAME or not any(map(str.isalpha, name)):
        raise InputError(option, _("{typed} is not a name", typed=quoted(typed)))
    return name


def _renamed(task: Task, name: str) -> Task:
    if name == task.name:
        return task
    return task._replace(name=name, former_names=(*task.former_names, task.name))


def _updated(task: Task, row: Student, recognised: bool) -> Task:
    """A list adds to what is known, and never takes a corrected name back."""
    if task.withdrawn:
        return task
    former = spelling.key(row.name) in map(spelling.key, task.former_names)
    if recognised and not former and spelling.is_fuller(row.name, task.name):
        task = _renamed(task, row.name)
    return task._replace(
        group=task.group if identity(row.group) in ("", identity(task.group)) else row.group,
        email=row.email or task.email,
        id_number=row.id_number or task.id_number,
    )


def _report(old: Task, task: Task, row: Student | None, why: Text | None) -> Iterator[Text]:
    if row and spelling.key(row.name) != spelling.key(task.name):
        reason = why or _("a former name")
        yield _("{row} on the list is {who} ({why}).", row=row.name, who=_who(task), why=reason)
    if task.name != old.name:
        line = _("Renamed, with the same task: {old} → {new}", old=_who(old), new=task.name)
        yield verbatim("{line} ({why})." if why else "{line}.", line=line, why=why)
    if why and task.name != old.name:
        apart = _(
            'If they are two people, repeat with: --rename {n} "{old}" --add "{new}"',
            n=str(task.number),
            old=_for_a_shell(old.name),
            new=_for_a_shell(task.name),
        )
        yield _with_advice("", verbatim(" {apart}", apart=apart))
    if old.group and task.group != old.group:
        yield _("{who} is now in the group {group}.", who=_who(task), group=task.group)
    back = _("To give the same task back, use --add {n}.", n=str(task.number))
    if task.withdrawn and not old.withdrawn:
        yield _with_advice(_("Removed: {who}.", who=_who(task)), back)
    if old.withdrawn and task.withdrawn and row:
        yield _with_advice(_("On the list, but removed earlier: {who}.", who=_who(task)), back)
    if old.withdrawn and not task.withdrawn:
        yield _("Back, with the same task: {who}.", who=_who(task))


def _unsure(doubts: list[Doubt]) -> Unsure:
    text = _("nothing was changed, as only you can tell who is who.")
    for task, row in doubts[:MOST_NAMED]:
        question = _(
            'Is {new} the same person as {old}? If so, add --rename {n} "{name}"; '
            'if not, --add "{name}".',
            new=described(row),
            old=_("No. {n} {name}", n=str(task.number), name=described(task)),
            n=str(task.number),
            name=_for_a_shell(row.name),
        )
        text = verbatim("{text} {question}", text=text, question=question)
    error = Unsure("ROSTER", text)
    error.doubts = doubts
    return error


def _for_a_shell(name: str) -> str:
    """The advice gets pasted into a terminal. Names match without these signs."""
    return re.sub(r'["“”„$%!\\]', "", name).replace("`", "’")


def described(person: Task | Student) -> str:
    details = ", ".join(filter(None, (person.group, person.id_number, person.email)))
    return f"{person.name} ({details})" if details else person.name


def _who(task: Task) -> Text:
    return _("No. {n} {name}", n=str(task.number), name=task.name)


def _abridged(names: Sequence[Text | str]) -> Text:
    if len(names) <= MOST_NAMED:
        return verbatim("{names}", names=list(names))
    more = str(len(names) - MOST_NAMED)
    return _("{names} and {n} more", names=list(names[:MOST_NAMED]), n=more)
