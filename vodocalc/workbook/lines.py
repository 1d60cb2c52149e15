"""Turns what a student writes for a step into a line of working."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from vodocalc.language import render
from vodocalc.working import Quantity, Step, step
from vodocalc.working.equation import OPERATORS
from vodocalc.working.expression import Amount, Expression
from vodocalc.working.terms import Term
from vodocalc.working.units import UNITS, UnitError

MOST_TERMS = 60


def readings(written: Any, asked: Step) -> tuple[list[Step], bool]:
    """Each line that `written` may mean, and whether its units give the step's unit.

    The first follows the units. A printed formula such as Q·H/(102·N) hides units in its
    coefficient, so the others take each number in the unit that the book's formula takes.
    """
    if isinstance(written, Amount) and not asked.formula:
        if written.dimension != asked.dimension:  # As a day's water stands for a volume.
            written = written.value
        elif next(islice(_terms(written.term), MOST_TERMS, None), None):  # The end of a search.
            written = written.to(asked.unit)
    found = []
    try:
        found.append(step(asked.symbol, written, asked.unit, asked.label))
    except UnitError:
        if not isinstance(written, Expression):
            raise
    is_sound = bool(found)
    if isinstance(written, Expression) and asked.formula:
        bare = step(asked.symbol, _without_units(written.term, asked), None, asked.label)
        for scale in (asked.scale, 1.0):  # The student may have written the last ·100 or ·1000.
            if not any(math.isclose(bare.value * scale, each.value) for each in found):
                found.append(replace(bare, value=bare.value * scale, unit=asked.unit, scale=scale))
    return [replace(line, name=asked.name, note="") for line in found], is_sound


def has_thousand(written: Any) -> bool:
    """Whether it holds the factor that turns litres or millimetres into SI."""
    terms = islice(_terms(written.term), MOST_TERMS) if isinstance(written, Expression) else ()
    return any(term.sign == "number" and term.number in (1000, 0.001) for term in terms)


def _terms(term: Term) -> Iterator[Term]:
    yield term
    for operand in term.operands if term.sign != "quantity" else ():
        yield from _terms(operand)


def _without_units(term: Term, asked: Step) -> Any:
    if term.sign == "number":
        return Quantity("", term.number)
    if term.sign == "quantity":
        return _as_the_formula_takes(term.operands[0], asked)
    first, *second = (_without_units(each, asked) for each in term.operands)
    return OPERATORS[term.sign](first, *second) if second else first.applied(term.sign)


def _as_the_formula_takes(quantity: Quantity, asked: Step) -> Quantity:
    """In the unit of the argument with its symbol, or else of its kind, or else in SI."""
    kind, symbol = UNITS[quantity.unit].dimension, render(quantity.symbol, "en")
    alike = [each for each in asked.arguments if UNITS[each.unit].dimension == kind]
    alike.sort(key=lambda each: render(each.symbol, "en") != symbol)
    value = quantity.to(alike[0].unit) if alike else quantity.si
    return Quantity(quantity.symbol, value, "", quantity.label)
