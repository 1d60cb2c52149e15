"""Arithmetic on quantities: it gives a number, checks the units and remembers what was written."""

import math
import operator
from collections.abc import Callable
from typing import Any

from vodocalc.language import _
from vodocalc.working import hidden_factors, terms
from vodocalc.working.absent import Absent
from vodocalc.working.arrays import NumpyProtocols, is_array, item_by_item, unwrap_scalar
from vodocalc.working.display import Displayed
from vodocalc.working.equation import OPERATORS
from vodocalc.working.terms import Term
from vodocalc.working.unit_symbols import Dimension
from vodocalc.working.units import UNITS, UnitError, factor, unit_key, unit_name

# Quantities that agree to this share of their size compare as equal.
EQUALITY_TOLERANCE = 1e-12


def _operate(sign: str, first: Any, second: Any) -> Any:
    if type(second) is Absent:
        return second
    if is_array(first) or is_array(second):
        return item_by_item(OPERATORS[sign], first, second)
    if not (hasattr(first, "__float__") and hasattr(second, "__float__")):
        return NotImplemented
    if sign == "Add" and type(first) is int and first == 0:  # How `sum` begins.
        return second
    left, right = _term(first), _term(second)
    if sign in ("Add", "Sub"):
        left, right = _addend(left, right), _addend(right, left)
    return Expression(hidden_factors.check_operation(terms.RULES[sign](sign, left, right)))


def _term(operand: Any) -> Term:
    if not isinstance(operand, Amount):
        operand = operand.worked() if isinstance(operand, Value) else unwrap_scalar(operand)
    return operand.term if isinstance(operand, Amount) else terms.from_number(float(operand))


def _addend(term: Term, beside: Term) -> Term:
    """A bare number is in the unit beside it, but in `1 - η` and `m + 1` the one is the whole."""
    if term.units or (term.number == 1 and hidden_factors.is_share(beside)):
        return term
    hidden_factors.check_bare(term.number, beside, is_sum=True)
    return terms.from_number(term.number, beside)


def _operator_pair(sign: str, combine: Callable[[str, Any, Any], Any]) -> tuple[Any, Any]:
    return (
        lambda self, other: combine(sign, self, other),
        lambda self, other: combine(sign, other, self),
    )


def _comparison(compare: Callable[[Any, Any], Any]) -> Any:
    def method(self: "Amount", other: Any) -> Any:
        if is_array(self) or is_array(other):
            return item_by_item(compare, self, other).astype(bool)
        other = other.comparable_with(self) if isinstance(other, Value) else unwrap_scalar(other)
        if not isinstance(other, Amount):
            if type(other) is Absent or not hasattr(other, "__float__"):
                return compare(self.value, other)
            if other != 0:
                hidden_factors.check_bare(other, self.term, is_sum=False)
            return _compare_numbers(compare, self.value, other)
        if self.unit and self.unit == other.unit:
            return _compare_numbers(compare, self.value, other.value)
        left, right = self.term, other.term
        if compare in (operator.eq, operator.ne) and left.dimension != right.dimension:
            return compare is operator.ne
        terms.check_same_kind(left, right)
        if not (self.unit and other.unit):  # An empirical formula is in SI, and so is a bare g.
            return _compare_numbers(compare, self.si, other.si)
        return _compare_numbers(compare, self.value, other.to(self.unit))

    return method


def _compare_numbers(compare: Callable[[Any, Any], Any], left: float, right: float) -> Any:
    return compare(left, left if math.isclose(left, right, rel_tol=EQUALITY_TOLERANCE) else right)


class Amount(Displayed, NumpyProtocols):
    """Works as the number that it displays; arithmetic on it gives an `Expression`."""

    value: float
    unit: str

    @property
    def term(self) -> Term:
        return terms.from_quantity(self)

    @property
    def dimension(self) -> Dimension | None:
        return self.term.dimension

    @property
    def si(self) -> float:
        """The bare number in SI units."""
        return self.value * UNITS[self.unit].in_si

    def to(self, unit: str) -> float:
        """The bare number in another unit of the same kind.

        Parameters
        ----------
        unit
            Written as for a `Quantity`. One of another kind raises a `UnitError`.

        >>> from vodocalc import Quantity
        >>> Quantity("Q", 50, "l/s").to("m³/h")
        180.0
        """
        return self.value if unit == self.unit else self.value * factor(self.unit, unit)

    def applied(self, function: str) -> Any:
        """The expression for a function of this amount: `abs`, `neg` or a name in `math`."""
        if is_array(self):
            return item_by_item(lambda each: each.applied(function), self)
        return Expression(hidden_factors.check_operation(terms.apply_function(function, self.term)))

    def with_value(self, value: float) -> "Expression":
        """Another number in the same unit, with no symbol."""
        return Expression(terms.from_number(float(value), self.term))

    __add__, __radd__ = _operator_pair("Add", _operate)
    __sub__, __rsub__ = _operator_pair("Sub", _operate)
    __mul__, __rmul__ = _operator_pair("Mult", _operate)
    __truediv__, __rtruediv__ = _operator_pair("Div", _operate)
    __pow__, __rpow__ = _operator_pair("Pow", _operate)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __hash__(self) -> int:
        # Equal amounts may differ in unit and in their last digits, but never in dimension.
        return hash(self.dimension)

    def __neg__(self) -> Any:
        return self.applied("neg")

    def __pos__(self) -> "Amount":
        return self

    def __abs__(self) -> Any:
        return self.applied("abs")

    def __floordiv__(self, other: Any) -> Any:
        return (self / other).applied("floor")

    def __int__(self) -> int:
        return int(self.value)

    def __round__(self, digits: int | None = None) -> float:
        return round(self.value, digits)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else repr(self)


class Expression(Amount):
    """What arithmetic on quantities gives: in their unit if it keeps one, and otherwise in SI."""

    def __init__(self, term: Term) -> None:
        self._term, self.unit = term, term.unit

    @property
    def term(self) -> Term:
        return self._term

    @property
    def value(self) -> float:  # type: ignore[override]
        # Not checked any sooner: in `0.9 * Q * n_1 / n` the speeds cancel only at the end, and a
        # workbook reads `Q * P / 100` as printed.
        hidden_factors.check_value(self._term, self.unit)
        return self._term.value

    def scale_to(self, unit: str, field: str = "expression") -> float:
        """What to multiply the value by to get it in `unit`."""
        scale = terms.conversion_factor(self._term, unit, field)
        hidden_factors.check_result(self._term, unit)
        return scale

    def to(self, unit: str) -> float:
        return self._term.value * self.scale_to(unit_key(unit))


def _operate_on_value(sign: str, first: Any, second: Any) -> Any:
    if not (isinstance(first, (float, int)) and isinstance(second, (float, int))):
        return NotImplemented
    number = OPERATORS[sign](float(first), float(second))
    if isinstance(number, complex):
        return number
    return Value(number, lambda: _operate(sign, first, second))


class Value(float):
    """What a formula gives for quantities: a plain float that can still produce its working."""

    __slots__ = ("_make_working", "is_direct", "result")
    _make_working: Callable[[], Any]
    # Straight from the formula, so nobody has converted its unit by hand.
    is_direct: bool
    # That formula's variable for its result.
    result: Any

    def __new__(cls, number: float, work: Callable[[], Any], result: Any = None) -> "Value":
        value = super().__new__(cls, number)
        value._make_working, value.result, value.is_direct = work, result, result is not None
        return value

    def worked(self) -> Amount:
        """The step or the expression that gave this number."""
        found = self._make_working()
        return found.worked() if isinstance(found, Value) else found

    def comparable_with(self, other: Amount) -> Amount:
        """The value with its unit, unless that may have been changed by hand."""
        worked = self.worked()
        if not self.is_direct and worked.unit != other.unit:
            cause = _(
                "a formula's result in {found} was multiplied or added to, and is compared with "
                "{other}. Make it a step first, so that its unit is known",
                found=unit_name(worked.unit),
                other=unit_name(other.unit),
            )
            raise UnitError("expression", cause)
        return worked

    __add__, __radd__ = _operator_pair("Add", _operate_on_value)
    __sub__, __rsub__ = _operator_pair("Sub", _operate_on_value)
    __mul__, __rmul__ = _operator_pair("Mult", _operate_on_value)
    __truediv__, __rtruediv__ = _operator_pair("Div", _operate_on_value)
    __pow__, __rpow__ = _operator_pair("Pow", _operate_on_value)

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)
