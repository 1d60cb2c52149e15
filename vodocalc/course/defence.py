"""Questions for the oral defence of a task: one on theory, and a "what if" on its own numbers."""

from dataclasses import replace
from functools import lru_cache
from random import Random
from typing import Any

from vodocalc.course.manifest import Task
from vodocalc.language import Bilingual, Text, _, joined, verbatim
from vodocalc.solving import Input, Problem, Solution, Verdict
from vodocalc.solving.marking.following import close
from vodocalc.solving.marking.marks import TOLERANCE
from vodocalc.solving.render import outline
from vodocalc.solving.render.notation import write_step
from vodocalc.solving.render.plain import IN_MESSAGE
from vodocalc.working import InputError, Step

DRAWS, MOST_TRIES = 40, 6
# A change that is felt, and seldom takes the data out of their range.
CHANGE = 0.2
# A smaller move would not show in four digits.
UNSEEN = 0.001
_MOVE = "{what} {old}\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}{new}"
# What is asked, and the answer.
Question = tuple[Text, Text]


def questions(task: Task, solution: Solution, seed: str) -> list[Question]:
    """The same on every run. Each student takes the next question and input, so neighbours differ.

    A problem with no formula, or with no input that may change, lacks that question.
    """
    name = solution.problem.name
    turn = task.number + Random(f"{seed}/{name}").randrange(1000)
    found = _theory(solution, turn), _what_if(solution, turn, Random(f"{task.code}/{name}"))
    return list(filter(None, found))


def _theory(solution: Solution, turn: int) -> Question | None:
    words = solution.problem.words
    if keys := [key for key in words.under("defence") if key.isdecimal()]:
        key = f"defence.{keys[turn % len(keys)]}"
        return words[key], words[f"{key}.answer"]
    steps = [x for x in solution.steps if x.arguments and x.name not in solution.beyond_method]
    return _on_formula(steps[turn % len(steps)]) if steps else None


def _on_formula(step: Step) -> Question:
    gravity = [outline.GRAVITY] if step.formula and step.formula.uses_g else []
    used = [replace(x, label=x.label or _("quantity")) for x in step.arguments]
    answers = {
        lang: f"{' = '.join(write_step(step, notation))}, {outline.legend([*used, *gravity], lang)}"
        for lang, notation in IN_MESSAGE.items()
    }
    asked = _(
        "{name}: write the formula, and explain its symbols and their units.",
        name=outline.full_name(step.label, step.symbol, ""),
    )
    return asked, Bilingual(answers, {})


def _what_if(solution: Solution, turn: int, random: Random) -> Question | None:
    problem, given = solution.problem, solution.stated
    drawn = _drawn(problem)
    names = [x for x in problem.what_if or drawn or given if given.get(x) is not None]
    for index in range(len(names)):
        item = problem.input(names[(turn + index) % len(names)])
        old = given[item.name]
        for new in _other_values(item, old, drawn.get(item.name, []), random)[:MOST_TRIES]:
            try:
                changed = problem.solve(given | {item.name: new}, checked=False)
            except InputError:  # The tables have no such diameter, say.
                continue
            if changed.status == "ok" and (answer := _consequences(solution, changed)):
                asked = _(
                    "{name}: what changes if {old} becomes {new}?",
                    name=outline.full_name(item.label, item.symbol, item.unit),
                    new=item.describe(new),
                    old=item.describe(old),
                )
                return asked, answer
    return None


@lru_cache(maxsize=64)
def _drawn(problem: Problem) -> dict[str, list[Any]]:
    """For each input that varies, the values that other variants give it."""
    random = Random(problem.name)
    draws = [problem.parse(problem.draw(random)) for _draw in range(DRAWS)]
    values = {
        name: dict.fromkeys(x[name] for x in draws if x[name] is not None) for name in draws[0]
    }
    return {name: list(each) for name, each in values.items() if len(each) > 1}


def _other_values(item: Input, old: Any, drawn: list[Any], random: Random) -> list[Any]:
    """The best first: round numbers, neither next to the old one nor far from it."""
    if item.kind not in ("number", "integer"):
        values = drawn or ([not old] if item.kind == "flag" else item.options or ())
        return sorted((x for x in values if x != old), key=lambda _value: random.random())
    scaled = [float(f"{old * (1 + times * CHANGE):.2g}") for times in (-2, -1, -0.5, 0.5, 1, 2)]
    values = [x for x in drawn or scaled if x != old]
    # A level above the datum varies by far less than a share of itself.
    wanted = CHANGE * min(abs(old) or 1, max(drawn) - min(drawn) if drawn else abs(old) or 1)

    def badness(value: float) -> float:
        digits = len(f"{abs(value):g}".replace(".", "").strip("0"))
        return float(abs(abs(value - old) / wanted - 1) + digits / 2 + random.random() / 2)

    return sorted(values, key=badness)


def _consequences(before: Solution, after: Solution) -> Text | None:
    """A line for each result that moves. None if one is lost, or if the old ones would pass."""
    problem, old, new = before.problem, before.method_results, after.method_results
    tolerance, is_felt, moves = TOLERANCE.parse(TOLERANCE.default) / 100, False, []
    answers = before.answers, after.answers
    for name in (name for name in old if old[name] is not None):
        if new[name] is None:
            return None
        was, now = (each[name] for each in answers)
        if isinstance(was, Step) and not close(new[name], old[name], UNSEEN):
            base = answers[1].get(problem.tolerance_bases.get(name, name), now)
            size = max(abs(float(x.value)) for x in (was, now, base))
            is_felt |= abs(new[name] - old[name]) > tolerance * size
            label = outline.full_name(was.label, was.symbol, "")
            moves.append(verbatim(_MOVE, what=verbatim("{x}:", x=label), old=was.value, new=now))
        elif isinstance(was, Verdict) and isinstance(now, Verdict) and was.value != now.value:
            is_felt, words = True, [outline.verdict_word(x) for x in (was, now)]
            moves.append(verbatim(_MOVE, what=was.question, old=words[0], new=words[1]))
    return joined(moves, "\v") if is_felt else None
