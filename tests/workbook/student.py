"""Works a workbook's cells as a student who knows the book's formulas would."""

import ast
import re

from vodocalc.language import render
from vodocalc.solving.blocks import Verdict
from vodocalc.solving.marking import answers
from vodocalc.working.quantity import Quantity, Step

STEP = re.compile(r'(\w+) = work\.answer\("(\w+)", \.\.\.\)')
GIVEN = re.compile(r'(\w+) = work\.given\("(\w+)"\)')


def filled(cells, solution, own=None):
    """The source of each code cell, with the book's formula typed in place of each `...`.

    A quantity that has no variable, such as a table's row, is typed with its unit. `own` holds
    what to type instead, by step, and the whole cell of an exercise, by its name.
    """
    own, asked, variables, found = own or {}, answers.questions(solution), {}, []
    for source in (cell.source for cell in cells if cell.cell_type == "code"):
        for variable, name in GIVEN.findall(source):
            item, value = solution.problem.input(name), solution.inputs[name]
            if isinstance(value, int | float):
                variables[_key(Quantity(item.symbol, value, item.unit))] = variable
        if step := STEP.fullmatch(source):
            question = asked.get(step[2])
            source = source.replace("...", own.get(step[2]) or _typed(question, variables))
            if isinstance(question, Step):
                variables[_key(question)] = step[1]
        elif exercise := re.search(r'work\.check\("(\w+)"', source):
            source = own.get(exercise[1], source)
        found.append(source)
    return found


def _key(quantity):
    return render(quantity.symbol, "en"), f"{quantity.si:.9g}"


def _typed(question, variables):
    if question is None or isinstance(question, Verdict):
        return repr(question and question.value)
    if not isinstance(question, Step):
        return repr(question.written(next(iter(question.ways()))))
    if not question.formula:
        return f"{question.value:.5g}"
    operands = {}
    for name, each in zip(question.formula.names, question.arguments, strict=True):
        typed = f"Quantity({_key(each)[0]!r}, {each.value}, {each.unit!r})"
        operands[name] = variables.get(_key(each), typed)
    text = ast.unparse(question.formula.tree)
    return re.sub(r"\b[A-Za-z_]\w*", lambda word: operands.get(word[0], word[0]), text)
