"""Turns what a student writes for a step into a line of working."""

import ast
import math
from dataclasses import replace
from typing import Any

from vodocalc.language import render
from vodocalc.working import Quantity, Step, step
from vodocalc.working.equation import OPERATORS
from vodocalc.working.expression import Amount, Expression
from vodocalc.working.terms import Term
from vodocalc.working.units import UNITS, UnitError


def readings(written: Any, asked: Step) -> tuple[list[Step], bool]:
    """Each line that `written` may mean, and whether its units give the step's unit.

    The first follows the units. A printed formula such as Q·H/(102·N) hides units in its
    coefficient, so the others take each number in the unit that the book's formula takes.
    """
    if isinstance(written, Amount) and not asked.formula:  # A search leaves no line to show.
        is_alike = written.dimension == asked.dimension
        written = written.to(asked.unit) if is_alike else written.value
    found = []
    try:
        found.append(step(asked.symbol, written, asked.unit, asked.label))
    except UnitError:
        if not isinstance(written, Expression):
            raise
    is_sound = bool(found)
    if isinstance(written, Expression):
        bare = step(asked.symbol, _without_units(written.term, asked), None, asked.label)
        for scale in (asked.scale, 1.0):  # The student may have written the last ·100 or ·1000.
            if not any(math.isclose(bare.value * scale, each.value) for each in found):
                found.append(replace(bare, value=bare.value * scale, unit=asked.unit, scale=scale))
    return [replace(line, name=asked.name, note="") for line in found], is_sound


def has_thousand(line: Any) -> bool:
    """Whether it is a formula with a factor that turns litres or millimetres into SI."""
    nodes = ast.walk(line.formula.tree) if getattr(line, "formula", None) else ()
    return any(getattr(node, "value", None) in (1000, 0.001) for node in nodes)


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
