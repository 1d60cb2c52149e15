"""The right-hand side of a line: a syntax tree that can be both written out and computed."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.working.maths import g, pi

CONSTANTS = {"g": g, "pi": pi}
OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "Add": operator.add,
    "Sub": operator.sub,
    "Mult": operator.mul,
    "Div": operator.truediv,
    "Pow": operator.pow,
}
_WITHOUT_CANCELLING = OPERATORS | {"Sub": operator.add}
# In binary, 5·(1.6 − 1) is a little over 3.
_FUNCTIONS: dict[str, Any] = vars(math) | {
    "abs": abs,
    "neg": operator.neg,
    "ceil": lambda number: math.ceil(float(f"{number:.13g}")),
    "floor": lambda number: math.floor(float(f"{number:.13g}")),
}

# A tree as nested tuples, which can be hashed and pickled: `("Sub", "x0", ("sqrt", 2.0))`.
Shape = str | float | tuple[Any, ...]


class Equation:
    """`evaluate` takes one float for each of `names`, in order."""

    names: tuple[str, ...]
    tree: ast.expr
    evaluate: Callable[..., float]

    @cached_property
    def uses_g(self) -> bool:
        return any(isinstance(node, ast.Name) and node.id == "g" for node in ast.walk(self.tree))

    def value(self, numbers: list[float]) -> float:
        """The result, without the noise that binary arithmetic leaves of `0.3 - 0.1 - 0.2`."""
        value = self.evaluate(*numbers)
        if 0 < abs(value) < NOISE:
            sizes = dict(zip(self.names, map(abs, numbers), strict=True))
            if abs(value) < 1e-13 * computed(self.tree, sizes, _WITHOUT_CANCELLING):
                return 0.0
        return value


class _ShapeEquation(Equation):
    def __init__(self, shape: Shape, count: int) -> None:
        self.shape, self.tree = shape, _syntax_tree(shape)
        self.names = tuple(f"x{index}" for index in range(count))
        # Only our own names and numbers are in the tree, never a user's text.
        names = _FUNCTIONS | CONSTANTS
        self.evaluate = eval(
            f"lambda {', '.join(self.names)}: float({ast.unparse(self.tree)})", names
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return equation_of, (self.shape, len(self.names))


@lru_cache(maxsize=1024)  # Renderers remember what they made of each equation.
def equation_of(shape: Shape, count: int) -> Equation:
    """The equation of a shape whose `count` operands are named `x0`, `x1` and so on."""
    return _ShapeEquation(shape, count)


def _syntax_tree(shape: Shape) -> ast.expr:
    match shape:
        case str():
            return ast.Name(shape)
        case ("neg", operand):
            return ast.UnaryOp(ast.USub(), _syntax_tree(operand))
        case (function, operand):
            return ast.Call(ast.Name(function), [_syntax_tree(operand)], [])
        case (sign, left, right):
            return ast.BinOp(_syntax_tree(left), getattr(ast, sign)(), _syntax_tree(right))
    assert not isinstance(shape, tuple)
    return ast.Constant(shape) if shape >= 0 else _syntax_tree(("neg", -shape))


def math_function(name: str) -> Any:
    return _FUNCTIONS[name]


def computed(
    node: ast.expr, numbers: Mapping[str, float], operators: Mapping[str, Any] = OPERATORS
) -> Any:
    """The value of a syntax tree, given the number for each of its names."""
    match node:
        case ast.Name(name):
            return numbers[name] if name in numbers else CONSTANTS[name]
        case ast.BinOp(left, sign, right):
            return operators[type(sign).__name__](
                computed(left, numbers, operators), computed(right, numbers, operators)
            )
        case ast.Constant(value):
            return value
        case ast.UnaryOp(ast.USub(), operand):
            return -computed(operand, numbers, operators)
        case ast.Call(ast.Name(name), [argument]):
            return math_function(name)(computed(argument, numbers, operators))
    raise SyntaxError(f"a formula cannot contain {ast.unparse(node)}")
