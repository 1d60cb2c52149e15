"""Writes a formula's expression in some notation. A notation says only how each part looks."""

import ast
from collections.abc import Mapping
from functools import cache, lru_cache
from html import escape

from vodocalc.digits import DIGITS, rounded, written
from vodocalc.language import Label, render
from vodocalc.working import UNITS, Quantity, Step
from vodocalc.working.equation import CONSTANTS, Equation
from vodocalc.working.formula import Formula

# How tightly a piece holds together; a looser piece inside a tighter one gets brackets.
SUM, PRODUCT, POWER, ATOM = range(4)
_SLOT = "\0"
# A notation for paper puts this on both sides of each sign at which a line may break.
BREAK = "\1"
# What stands on either side of a bracketed piece, and of these functions' arguments.
FENCES = {"brackets": ("(", ")"), "fabs": ("|", "|"), "ceil": ("⌈", "⌉"), "floor": ("⌊", "⌋")}
PRINTED_NAMES = {"log10": "lg", "log": "ln", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}


class Notation:
    """The defaults are Python's own notation, which is what the JSON `expression` uses."""

    plus, minus, negative, times, pi = " + ", " - ", "-", " * ", "pi"
    # Whether a fraction is stacked and a power raised, so that their parts need no brackets.
    stacked = False
    # The `%` template of each construct, and of each function that has a sign of its own.
    forms: Mapping[str, str] = {
        "brackets": "(%s)",
        "fraction": "%s / %s",
        "power": "%s**%s",
        "function": "%s%s",
    }
    function_names: Mapping[str, str] = {}

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def fill(self, form: str, *parts: str) -> str:
        return self.forms[form] % parts

    def number(self, literal: str) -> str:
        return literal

    def symbol(self, base: str, subscript: str) -> str:
        return f"{base}_{subscript}" if subscript else base

    def unit(self, label: str) -> str:
        return f" {label}"

    def power(self, base: str, exponent: str, simple: bool) -> str:
        bare = simple or self.stacked
        return self.fill("power", base, exponent if bare else self.fill("brackets", exponent))

    def function(self, name: str, argument: str, simple: bool) -> str:
        if name in self.forms:
            return self.fill(name, argument)
        inner = argument if simple and self.stacked else self.fill("brackets", argument)
        return self.fill("function", self.function_names.get(name, name), inner)


class Typeset(Notation):
    """A notation in which numbers, letters and signs are each marked up, and lines may break."""

    plus, minus, times = (f"{BREAK}{sign}{BREAK}" for sign in "+−⋅")
    stacked, function_names = True, PRINTED_NAMES

    def fill(self, form: str, *parts: str) -> str:
        return self.forms[form] % tuple(map(self.unbroken, parts))

    def unbroken(self, piece: str) -> str:
        """A piece that must stay on one line, with its marked signs written out."""
        parts = piece.split(BREAK)
        parts[1::2] = map(self.sign, parts[1::2])
        return "".join(parts)

    def sign(self, sign: str, at_edge: bool = False) -> str:
        return self.forms["edge sign" if at_edge else "sign"] % sign

    def italic(self, letters: str) -> str:
        return self.forms["italic"] % escape(letters)

    def upright(self, text: str) -> str:
        return self.forms["upright"] % escape(text)

    def number(self, literal: str) -> str:
        mantissa, _, exponent = literal.partition("e")
        number = self.forms["number"] % written(mantissa, self.lang)
        return number + self.power_of_ten(exponent) if exponent else number

    def power_of_ten(self, exponent: str) -> str:
        return self.sign("⋅") + self.fill("power", self.number("10"), self.number(exponent))

    def symbol(self, base: str, subscript: str) -> str:
        # As in print: `Q` and `Δh` are italic, but not `Re` or a Cyrillic letter.
        is_italic = max(base) < "Ѐ" and not (len(base) > 1 and base.isascii() and base.isalpha())
        shown = (self.italic if is_italic else self.upright)(base.replace("'", "′"))
        return self.fill("subscript", shown, self.upright(subscript)) if subscript else shown

    def unit(self, label: str) -> str:
        return self.upright(f"\N{NO-BREAK SPACE}{label}")


@lru_cache(maxsize=4096)
def write_symbol(symbol: Label, notation: Notation) -> str:
    base, _, subscript = render(symbol, notation.lang).partition("_")
    return notation.symbol(base, subscript)


def write_amount(quantity: Quantity, notation: Notation) -> str:
    return notation.number(rounded(quantity.value, DIGITS)) + _unit(quantity.unit, notation)


def write_formula(formula: Formula, notation: Notation) -> list[str]:
    """The two sides of a formula, in its own symbols."""
    symbols = [write_symbol(variable.symbol, notation) for variable in formula.variables.values()]
    right = _template(formula, notation, False, 1.0).format(*symbols)
    return [write_symbol(formula.result.symbol, notation), right]


def write_substitution(step: Step, notation: Notation) -> str:
    assert step.formula is not None
    literals = step.numbers
    bare = [notation.number(literal) for literal in literals]
    enclosed = [
        notation.fill("brackets", number) if "-" in literal or "e" in literal else number
        for literal, number in zip(literals, bare, strict=True)
    ]
    return _template(step.formula, notation, True, step.scale).format(*enclosed, *bare)


def write_step(step: Quantity, notation: Notation) -> list[str]:
    """The parts of `symbol = formula = numbers = result`; a look-up has only the first and last."""
    symbol = [write_symbol(step.symbol, notation)] if step.symbol else []
    amount = write_amount(step, notation)
    if not isinstance(step, Step) or step.formula is None:
        return [*symbol, amount]
    symbols = [write_symbol(argument.symbol, notation) for argument in step.arguments]
    general = _template(step.formula, notation, False, 1.0).format(*symbols)
    return [*symbol, general, write_substitution(step, notation), amount]


@cache
def _unit(unit: str, notation: Notation) -> str:
    return notation.unit(render(UNITS[unit].label, notation.lang)) if unit else ""


@lru_cache(maxsize=4096)
def _template(formula: Equation, notation: Notation, numeric: bool, scale: float) -> str:
    """The expression as a format string. Each variable has a second slot for `fenced_text`."""
    tree = formula.tree
    if scale > 1 or scale in (0.01, 0.001):
        tree = ast.BinOp(tree, ast.Mult(), ast.Constant(scale))
    elif scale < 1:
        tree = ast.BinOp(tree, ast.Div(), ast.Constant(float(f"{1 / scale:.12g}")))
    text, _ = _TreeWriter(notation, list(formula.names), numeric).write(tree)
    pieces = text.replace("{", "{{").replace("}", "}}").split(_SLOT)
    pieces[1::2] = [f"{{{index}}}" for index in pieces[1::2]]
    return "".join(pieces)


class _TreeWriter:
    def __init__(self, notation: Notation, variables: list[str], numeric: bool) -> None:
        self.notation, self.variables, self.numeric = notation, variables, numeric

    def write(self, node: ast.expr) -> tuple[str, int]:
        notation = self.notation
        match node:
            case ast.Name("pi"):
                return notation.pi, ATOM
            case ast.Name(name) if name in self.variables:
                return f"{_SLOT}{self.variables.index(name)}{_SLOT}", ATOM
            case ast.Name(name) if self.numeric:
                return notation.number(rounded(CONSTANTS[name])), ATOM
            case ast.Name(name):
                return notation.symbol(name, ""), ATOM
            case ast.Constant(int(value) | float(value)):
                literal = rounded(value, 12)
                return notation.number(literal), SUM if "e" in literal else ATOM
            case ast.UnaryOp(ast.USub(), operand):
                return notation.negative + self.operand_text(operand, PRODUCT), SUM
            case ast.Call(ast.Name("abs"), [argument]):
                return notation.function("fabs", self.fenced_text(argument), True), POWER
            case ast.Call(ast.Name(name), [argument]):
                text, binding = self.write(argument)
                return notation.function(name, text, binding == ATOM), POWER
            case ast.BinOp(left, operator, right):
                return self.operation(left, operator, right)
        raise SyntaxError(f"a formula cannot contain {ast.unparse(node)}")

    def operation(self, left: ast.expr, operator: ast.operator, right: ast.expr) -> tuple[str, int]:
        notation = self.notation
        match operator:
            case ast.Add() | ast.Sub():
                sign = notation.plus if isinstance(operator, ast.Add) else notation.minus
                # `(a + b) - (c + d)` keeps both pairs of brackets: they show what belongs together.
                paired = _is_sum(left) and _is_sum(right)
                first = self.operand_text(left, PRODUCT if paired else SUM)
                return first + sign + self.operand_text(right, PRODUCT), SUM
            case ast.Mult():
                # In one line, `a/b·c` could be misread as `a/(b·c)`.
                quotient = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
                first = self.operand_text(left, POWER if quotient else PRODUCT)
                return first + notation.times + self.operand_text(right, POWER), PRODUCT
            case ast.Div() if notation.stacked:
                top, bottom = self.fenced_text(left), self.fenced_text(right)
                return notation.fill("fraction", top, bottom), POWER
            case ast.Div():
                top, bottom = self.operand_text(left, PRODUCT), self.operand_text(right, POWER)
                return notation.fill("fraction", top, bottom), PRODUCT
            case ast.Pow():
                base, (exponent, binding) = self.operand_text(left, ATOM), self.write(right)
                return notation.power(base, exponent, binding == ATOM), POWER
        raise SyntaxError(f"a formula cannot contain {type(operator).__name__}")

    def fenced_text(self, node: ast.expr) -> str:
        """A piece that a bar already fences off, so that a signed number needs no brackets."""
        if self.numeric and isinstance(node, ast.Name) and node.id in self.variables:
            return f"{_SLOT}{len(self.variables) + self.variables.index(node.id)}{_SLOT}"
        return self.write(node)[0]

    def operand_text(self, node: ast.expr, needed: int) -> str:
        text, binding = self.write(node)
        return text if binding >= needed else self.notation.fill("brackets", text)


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
