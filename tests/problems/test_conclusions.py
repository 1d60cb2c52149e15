"""How any solution must read: a short decision, and no line that a lecturer would strike out."""

import random
import re
from functools import cache

import pytest

import vodocalc
from tests.problems.test_every_problem import disturbed, published
from tests.sampling import EXHAUSTIVE
from vodocalc.language import LANGUAGES, render, verbatim
from vodocalc.solving import checking, registry
from vodocalc.solving.render.plain import plain
from vodocalc.solving.render.text import to_text

every_problem = pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)
MOST_WORDS, SEEDS = 80, 200 if EXHAUSTIVE else 25
DECIDES = {"uk": "[Пп]риймаємо", "en": r"\b[Ww]e (adopt|take)\b"}


@cache
def ordinary(problem):
    """The published cases and some drawn ones."""
    drawn = (problem.solve(problem.draw(random.Random(seed))) for seed in range(SEEDS))
    return [*published(problem), *drawn]


def unusual(problem):
    """Data with other options, far-off numbers or a gap."""
    for seed in range(SEEDS):
        inputs = disturbed(problem, seed, wildly=seed % 3 == 0)
        if seed % 3 == 1:
            del inputs[random.Random(seed).choice(sorted(inputs))]
        try:
            yield problem.solve(inputs)
        except vodocalc.InputError:
            continue


def conclusion(solution, lang):
    return " ".join(plain(each, lang) for each in solution.conclusion)


@every_problem
def test_a_conclusion_has_at_most_80_words_with_its_numbers_and_units(problem):
    for solution in (*ordinary(problem), *unusual(problem)):
        for text in (conclusion(solution, lang) for lang in LANGUAGES):
            assert 0 < len(text.split()) <= MOST_WORDS, text


@every_problem
def test_a_conclusion_on_possible_data_says_what_is_adopted(problem):
    for solution in ordinary(problem):
        if solution.status != "infeasible" and checking.IMPLAUSIBLE not in solution.conclusion:
            for lang in LANGUAGES:
                assert re.search(DECIDES[lang], text := conclusion(solution, lang)), text


@every_problem
def test_the_caveats_are_a_short_table(problem):
    for solution in ordinary(problem):
        rows = solution.tables["caveats"].rows if "caveats" in solution.tables else []
        assert len(rows) <= 6
        assert all(len(plain(effect, "uk").split()) <= 45 for _about, effect in rows)


@every_problem
def test_no_name_from_the_code_and_no_empty_criterion(problem):
    names = "|".join(item.name for item in problem.inputs if "_" in item.name)
    for solution in ordinary(problem)[:30]:
        assert not re.search(rf"\b({names})\b", to_text(solution, "uk")), solution.origin
        for check in solution.checks:
            assert check.value or check.low or check.high, check.name


@every_problem
def test_every_limit_that_is_listed_is_used(problem):
    def working(solution):
        steps = [(step.name, step.value) for step in solution.steps]
        figures = [repr(table) for table in solution.tables.values()]
        return steps, figures, conclusion(solution, "en")

    for number in (1, 4, 7):
        solution = vodocalc.solve(problem.name, variant=number, corrected=True)
        for item in problem.inputs:
            value = solution.inputs[item.name]
            is_listed = item.for_check and solution.checks and item.name not in solution.unused
            if is_listed and item.kind == "number" and value:
                other = {item.name: value * (0.9 if value * 0.9 >= item.low else 1.1)}
                changed = problem.solve(solution.stated | other)
                assert working(changed) != working(solution), (number, item.name)


@pytest.mark.parametrize(
    ("count", "uk", "en"),
    [
        (1, "лінія", "line"),
        (2, "лінії", "lines"),
        (5, "ліній", "lines"),
        (11, "ліній", "lines"),
        (14, "ліній", "lines"),
        (21, "лінія", "lines"),
        (104, "лінії", "lines"),
    ],
)
def test_a_numeral_agrees_with_its_noun(count, uk, en):
    quantity = vodocalc.Quantity("n", count)
    assert render(verbatim("{n:лінія|лінії|ліній}", n=quantity), "uk") == f"{count}\xa0{uk}"
    assert render(verbatim("{n:line|lines}", n=count), "en") == f"{count}\xa0{en}"


def test_data_are_not_called_consistent_above_a_criterion_that_doubts_them():
    doubted = vodocalc.solve("pump-test", variant=7, corrected=True)
    assert "are consistent" not in to_text(doubted, "en")
    assert "are consistent" in to_text(
        vodocalc.solve("leak-location", variant=1, corrected=True), "en"
    )
