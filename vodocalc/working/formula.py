"""A formula is an ordinary function. Its body also gives its notation and its substitution."""

import ast
import functools
import inspect
import pkgutil
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, ParamSpec, Protocol, TypeVar, cast, overload

from vodocalc.language import Label, Text, _, render
from vodocalc.working.absent import Absent, absent_among, known
from vodocalc.working.arrays import is_array, item_by_item, object_array
from vodocalc.working.display import Displayed
from vodocalc.working.equation import Equation
from vodocalc.working.errors import InputError, quoted
from vodocalc.working.expression import Amount, Value
from vodocalc.working.quantity import Quantity, Step
from vodocalc.working.units import UNITS, UnitError

__all__ = ["SAME", "Formula", "Quantity", "Step", "Variable", "formula", "variable_of"]

# A variable in these units takes the units of the first such argument.
SAME = "same"
_BARE_TYPES = frozenset((float, int))
# Numbers whose unit is known.
_UNIT_TYPES = (Amount, Value)
# What a formula's function offers of its definition.
_FORWARDED = (
    *("evaluate", "step", "result", "variables", "source", "valid"),
    *("_repr_markdown_", "_ipython_display_"),
)
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class Variable(NamedTuple):
    """A formula's result or argument. A symbol is a base and a subscript: `Q_0`, `Δh_м`."""

    symbol: Label
    unit: str
    label: Label


def variable_of(annotation: Any) -> Variable:
    """The variable in `Annotated[float, symbol, unit, label]`."""
    return annotation if isinstance(annotation, Variable) else Variable(*annotation.__metadata__)


class Formula(Equation, Displayed):
    """A formula's definition: what `@formula` keeps in the function's `formula` attribute.

    Parameters
    ----------
    function
        Computes the result from floats. Its body is a docstring and one `return`.
    result, variables
        The symbol, unit and label of the result, and of each argument by name.
    source, valid
        As for `formula`.
    """

    def __init__(
        self,
        function: Callable[..., float],
        result: Variable,
        variables: Mapping[str, Variable],
        source: Label,
        valid: Text | None = None,
    ) -> None:
        self.evaluate, self.result, self.variables = function, result, variables
        self.names, self.source, self.valid = tuple(variables), source, valid

    @functools.cached_property
    def tree(self) -> ast.expr:  # type: ignore[override]
        match ast.parse(textwrap.dedent(inspect.getsource(self.evaluate))).body:
            case [ast.FunctionDef(body=[ast.Expr(), ast.Return(ast.expr() as returned)])]:
                return returned
        raise SyntaxError(f"{self.evaluate.__name__}: expected a docstring and one return")

    def __reduce__(self) -> tuple[Any, ...]:
        name = f"{self.evaluate.__module__}:{self.evaluate.__qualname__}"
        return _unpickle_formula, (name, self.result, self.variables, self.source, self.valid)

    def bind(self, given: Sequence[Any], named: Mapping[str, Any]) -> Sequence[Any]:
        """The arguments in order. A wrong call fails in Python's own words."""
        if not named and len(given) == len(self.names):
            return given
        rest = self.names[len(given) :]
        if named.keys() != set(rest) or len(given) > len(self.names):
            inspect.signature(self.evaluate).bind(*given, **named)
        return [*given, *(named[name] for name in rest)]

    def apply(self, given: Sequence[Any], named: Mapping[str, Any]) -> Any:
        """The value for these arguments."""
        arguments = self.bind(given, named)
        if (kinds := {*map(type, arguments)}) <= _BARE_TYPES:
            return self.evaluate(*arguments)
        if Absent in kinds:
            return absent_among(arguments)
        value = self.evaluate(*map(self._number, self.names, arguments))
        has_units = Quantity in kinds or any(issubclass(kind, _UNIT_TYPES) for kind in kinds)
        if has_units and isinstance(value, (float, int)):
            return Value(value, lambda: self._step(arguments), self.result)
        return value

    def _number(self, name: str, given: Any, unit: str | None = None) -> Any:
        if type(given) in _BARE_TYPES:
            return given
        unit = self.variables[name].unit if unit is None else unit
        if type(given) is Quantity and given.unit == unit:  # The commonest case, so first.
            return given.value
        if isinstance(given, Value):
            given = given.worked() if given.is_direct else float(given)
        if isinstance(given, Amount):
            try:
                return given.si if unit == SAME else given.to(unit)
            except UnitError as error:
                raise UnitError(name, error.cause) from None
        if isinstance(given, list | tuple | range):
            import numpy

            return numpy.array([self._number(name, each) for each in given], dtype=float)
        if getattr(given, "dtype", None) == "O":  # An array or a column of quantities.
            numbers = item_by_item(lambda each: self._number(name, each, unit), given)
            return numbers.astype(float) if is_array(numbers) else numbers
        if not (hasattr(given, "__float__") or is_array(given)):
            raise InputError(name, _("got {value}, expected a number", value=quoted(given)))
        return given

    def step(self, *given: Any, note: Label = "", **named: Any) -> Step:
        """The value with its working, even for bare numbers. It takes the formula's arguments.

        A `note` stands beside the line's label, and says how the value was found.

        >>> from vodocalc.hydraulics import pipes
        >>> pipes.head_loss.step(100, 0.2)
        h = S·Q² = 100·0.2² = 4 m
        """
        arguments = self.bind(given, named)
        if not known(*arguments):
            return cast(Step, absent_among(arguments))
        return self._step(arguments, note)

    def _step(self, arguments: Sequence[Any], note: Label = "") -> Step:
        operands, same = [], None
        for name, value in zip(self.names, arguments, strict=True):
            own_symbol, wanted, label = self.variables[name]
            if type(value) in _BARE_TYPES and wanted != SAME:
                operands.append(Quantity(own_symbol, float(value), wanted, label))
                continue
            if isinstance(value, Value) and value.is_direct:
                value = value.worked()
            if wanted == SAME:
                if same is None and isinstance(value, Amount):
                    same = value.unit
                wanted = same or ""
            is_single = type(value) is Quantity and type(value.value) is float
            if not is_single and is_array(value):
                raise InputError(name, _("a step shows one case, so it takes no arrays"))
            if isinstance(value, Quantity):  # It brings its own symbol into the formula.
                if value.unit == wanted and value.symbol and value.label:
                    operands.append(value)
                    continue
                own_symbol, label = value.symbol or own_symbol, value.label or label
            number = float(self._number(name, value, wanted))
            operands.append(Quantity(own_symbol, number, wanted, label))
        unit = (same or "") if self.result.unit == SAME else self.result.unit
        value = float(self.value([operand.value for operand in operands]))
        return Step(self.result.symbol, value, unit, "", "", self, tuple(operands), 1.0, note)

    def as_function(self) -> "FormulaFunction[Any]":
        """A real function, so that `help`, completion and doctest treat it as one."""

        @functools.wraps(self.evaluate)
        def call(*given: Any, **named: Any) -> Any:
            return self.apply(given, named)

        call.__doc__ = self.help_text()
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        plain = [inspect.Parameter(name, kind, annotation=float) for name in self.names]
        signature = inspect.Signature(plain, return_annotation=float)
        forwarded = {name: getattr(self, name) for name in _FORWARDED}
        vars(call).update(forwarded, formula=self, __signature__=signature)
        return cast("FormulaFunction[Any]", call)

    def help_text(self) -> str:
        """The docstring, with the units, limits and source that the definition holds."""

        def line(name: str, variable: Variable) -> str:
            symbol, unit, label = variable
            shown = "in any one unit (SI for a Quantity)" if unit == SAME else UNITS[unit].label
            parts = (render(each, "en") for each in (label, symbol, shown))
            return f"    {name}: {', '.join(filter(None, parts))}"

        words, prompt, examples = inspect.cleandoc(self.evaluate.__doc__ or "").partition(">>>")
        limits = render(self.valid or "none stated", "en")
        facts = [
            "Units (a Quantity is converted; a list or an array gives an array):",
            *(line(name, variable) for name, variable in self.variables.items()),
            line("returns", self.result),
            f"Limits: {limits}.",
            f"Source: {render(self.source, 'en').rstrip('.')}.",
        ]
        described = "\n".join(facts).replace("$", "")
        return f"{words.strip()}\n\n{described}\n\n{prompt}{examples}"


def _unpickle_formula(name: str, *definition: Any) -> Formula:
    return Formula(pkgutil.resolve_name(name).evaluate, *definition)


class FormulaFunction(Protocol[Parameters]):
    """How a type checker sees a formula: as it is written, or taking quantities and arrays."""

    formula: Formula
    result: Variable
    variables: Mapping[str, Variable]
    # The body alone, for an inner loop over floats.
    evaluate: Callable[Parameters, float]
    step: Callable[..., Step]

    @overload
    def __call__(self, *given: Parameters.args, **named: Parameters.kwargs) -> float: ...
    @overload
    def __call__(self, *given: Any, **named: Any) -> Any: ...


def formula(
    source: Label, valid: Text | None = None
) -> Callable[[Callable[Parameters, float]], FormulaFunction[Parameters]]:
    """Make a function a formula. It is annotated with `Annotated[float, symbol, unit, label]`.

    Its body is one `return` of arithmetic on its arguments, `abs` and the names in `maths`.

    Parameters
    ----------
    source
        Where the formula is printed.
    valid
        The conditions under which it holds.

    Returns
    -------
    A decorator. The function that it gives also takes quantities and arrays, and has a `step`.

    >>> from typing import Annotated
    >>> @formula("geometry")
    ... def area(side: Annotated[float, "a", "m", "side"]) -> Annotated[float, "F", "m2", "area"]:
    ...     "The area of a square."
    ...     return side**2
    >>> area(Quantity("a", 500, "mm"))
    0.25
    """

    def define(function: Callable[Parameters, float]) -> FormulaFunction[Parameters]:
        annotations = inspect.get_annotations(function)
        variables = {name: variable_of(each) for name, each in annotations.items()}
        result = variables.pop("return")
        return Formula(function, result, variables, source, valid).as_function()

    return define


def elementwise(look_up: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Lets a look-up written for single values take lists and arrays, and give an array.

    Parameters
    ----------
    look_up
        Gives a number or a step. It is called once for each item of the arrays.

    >>> elementwise(lambda size: 10 if size < 200 else 4)([100, 300])
    array([10.,  4.])
    """

    @functools.wraps(look_up)
    def call(*given: Any, **named: Any) -> Any:
        everything = (*given, *named.values())
        if not known(*everything):
            return absent_among(everything)
        # A curve is a named tuple, and is no array.
        spread = [is_array(each) and not hasattr(each, "_fields") for each in everything]
        if not any(spread):
            return look_up(*given, **named)
        import numpy

        def one(*items: Any) -> float:
            supply = iter(items)
            values = [next(supply) if s else x for x, s in zip(everything, spread, strict=True)]
            by_name = dict(zip(named, values[len(given) :], strict=True))
            return float(look_up(*values[: len(given)], **by_name))  # type: ignore[arg-type]

        arrays = [object_array(each) for each, s in zip(everything, spread, strict=True) if s]
        found = numpy.vectorize(one, otypes=[float])(*arrays)
        column = next((each for each in everything if hasattr(each, "to_frame")), None)
        return found if column is None else type(column)(found, index=column.index)

    return call
