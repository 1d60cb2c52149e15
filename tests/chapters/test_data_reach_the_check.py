"""Each value that a reader can change in an example arrives in its engineer's check.

In examples/PROBLEM.toml, `changed` gives a variable's other value where a little more is not
valid, and `checked` names what the check is to agree with where that differs from `steps`.
"""

import ast
import contextlib
import io

import pytest

from tests.chapters.test_examples import assert_equal, cells, data_cell, every_problem, ties
from vodocalc import Quantity, book
from vodocalc.language import using_language
from vodocalc.solving.render import notebook

# Nature's and the method's own numbers, which no problem takes as an input.
CONSTANTS = {"g", "rho", "T", "SHIFT_H", "TOLERANCE"}
# The reader's own variant stands between the example and its check, and feeds neither.
CONSTANTS |= {"VARIANT", "CORRECTED"}
OTHER_UNIT = {"m": "cm", "mm": "m", "l_s": "m3_h", "m3_h": "l_s", "m3_s": "l_s", "m3_day": "m3_h"}
OTHER_UNIT |= {"kw": "w", "m_s": "mm/s", "kg_m3": "mg/l", "m3": "l", "l": "m3", "l_h": "l_s"}


def example(name):
    """The imports, then each cell from the data to the check, as trees."""
    code = [cell for cell in cells(name) if cell.cell_type == "code"]
    rest = code[code.index(data_cell(name)) :]
    end = next(n for n, cell in enumerate(rest) if "book.engineers_check(" in cell.source)
    return [ast.parse(cell.source) for cell in (code[0], *rest[: end + 1])]


def values(node):
    """The literals that make up a typed value; none if it is worked out."""
    match node:
        case ast.Constant():
            return [node]
        case ast.Call(func=ast.Name("Quantity"), args=[_, value, *_]):
            return values(value)
        case ast.Call(func=ast.Attribute(attr="array"), args=[ast.List(members)]):
            return [value for member in members for value in values(member)]
    return []


def changes(name, trees):
    """Changes one value at a time in place: the data cell's, and those that later cells assume."""
    for tree in trees[1:]:
        for line in tree.body:
            match line:
                case ast.Assign([ast.Name(variable)], value):
                    found = values(value)
                case _:
                    variable, found = "", []
            if tree is trees[1]:
                assert found, f"{ast.unparse(line)} is not a value that this test can change"
            elif variable in CONSTANTS or len(found) != 1 or found[0].value is None:
                continue
            for literal in found:
                old = literal.value
                literal.value = ties(name).get("changed", {}).get(variable) or another(old)
                yield f"{variable}: {old} to {literal.value}"
                literal.value = old


def another(value):
    if isinstance(value, str):
        return "steel-new"
    return value + 1 if isinstance(value, int) else value * 1.02


@pytest.fixture
def run(name, monkeypatch):
    """Runs an example's trees, and gives its variables and the solution that it checks."""
    checked = []
    monkeypatch.setattr(book, "engineers_check", checked.append)
    monkeypatch.setattr(notebook, "show_all", lambda *shown: None)

    def run(trees):
        names = {"display": lambda *items: None}
        with using_language("en"), contextlib.redirect_stdout(io.StringIO()):
            for tree in trees:
                exec(compile(tree, name, "exec"), names)
        return names, checked.pop()

    return run


@every_problem
def test_each_value_arrives_and_the_check_agrees_with_the_working(name, run):
    trees = example(name)
    original = run(trees)[1]
    for change in changes(name, trees):
        names, solution = run(trees)
        assert dict(solution.inputs) != dict(original.inputs), change
        assert_equal(name, names, solution, ties(name).get("checked", {}))


def test_a_humped_pump_curve_gives_one_operating_point(monkeypatch):
    monkeypatch.setattr(notebook, "show_all", lambda *shown: None)
    source = "\n".join(map(ast.unparse, example("pump-test"))).replace("37.81", "18")
    names = {"display": lambda *items: None}
    with using_language("en"):
        exec(source, names)
    assert names["surplus"](names["low"]) < 0
    assert_equal("pump-test", names, names["solution"])


def in_other_units(tree):
    """Restates one quantity at a time in another unit of its kind, in place."""
    for call in ast.walk(tree):
        match call:
            case ast.Call(
                ast.Name("Quantity"), [_, ast.Constant() as number, ast.Constant() as unit]
            ):
                given = Quantity("", number.value, unit.value)
                if other := OTHER_UNIT.get(given.unit):
                    old = number.value, unit.value
                    number.value, unit.value = given.to(other), other
                    yield ast.unparse(call)
                    number.value, unit.value = old


@every_problem
def test_a_value_in_another_unit_changes_no_step(name, run):
    def steps():
        names, solution = run(trees)
        found = {key: x.si for key, x in names.items() if isinstance(x, Quantity)}
        return found | {step.name: step.value for step in solution.steps}

    trees = example(name)
    original, wrong = steps(), []
    for change in in_other_units(trees[1]):
        found = steps()
        if differ := [x for x in original if found.get(x) != pytest.approx(original[x], rel=1e-6)]:
            wrong.append((change, differ))
    assert wrong == []


def test_the_design_flow_may_be_a_quantity(monkeypatch):
    monkeypatch.setattr(notebook, "show_all", lambda *shown: None)
    source = "\n".join(map(ast.unparse, example("intake-flushing")))
    names = {"display": lambda *items: None}
    with using_language("en"):
        exec(source.replace("Q_des = None", "Q_des = Quantity('Q', 1.2, 'm3/s')"), names)
    assert names["service"] == 1200
