"""A number with its symbol and unit, and a line of working that gives one."""

from dataclasses import dataclass
from typing import Any

from vodocalc.digits import DIGITS, rounded
from vodocalc.language import Label, Text, _, render
from vodocalc.working.arrays import first_unit, floats_in_unit, is_array, unwrap_scalar
from vodocalc.working.equation import Equation
from vodocalc.working.errors import InputError, quoted
from vodocalc.working.expression import Amount, Value
from vodocalc.working.units import UNITS, UnitError, unit_key, unit_of

# The book promises 0.5 %; a line gets more digits well before that.
CALCULATOR_TOLERANCE = 0.001


@dataclass(repr=False, eq=False)
class Quantity(Amount):
    """A number with its symbol and unit. Write arithmetic on it, and show that with `step`.

    Parameters
    ----------
    symbol
        A base and a subscript: `Q_0`, `Δh_м`.
    value
        A number, an array of them, or another quantity, which is converted.
    unit
        As the book's names end (`l_s`, `m3_h`) or as in print (`l/s`, `м³/год`).
    label
        What the quantity is, in words, for a caption or a legend.

    >>> flow = Quantity("Q", 79, "l_s")
    >>> flow
    Q = 79 l/s
    >>> flow.to("m3_s"), float(2 * flow), flow > 50
    (0.079, 158.0, True)
    """

    symbol: Label
    value: float
    unit: str = ""
    label: Label = ""

    def __post_init__(self) -> None:
        if self.unit not in UNITS:
            self.unit = unit_key(self.unit)
        if type(self.value) not in (float, int):
            self.value = self._number(self.value)
        if not isinstance(self.symbol, (str, Text)):
            cause = _('got {value}, expected text such as "Q_1"', value=quoted(self.symbol))
            raise InputError("symbol", cause)

    def _number(self, value: Any) -> Any:
        value = unwrap_scalar(value)
        if isinstance(value, Value) and value.is_direct and self.unit:
            value = value.worked()
        if isinstance(value, Amount):
            self.unit = self.unit or value.unit
            return value.to(self.unit)
        if is_array(value):
            self.unit = self.unit or first_unit(value)
            return floats_in_unit(value, self.unit)
        if not hasattr(value, "__float__"):
            cause = _("got {value}, expected a number such as 1.5", value=quoted(value))
            raise InputError(str(self.symbol), cause)
        return float(value)

    def bare(self, unit: str | None = None) -> "Quantity":
        """The number in `unit` under the same symbol, for a formula whose coefficient hides units.

        Parameters
        ----------
        unit
            The unit that the formula was written for; by default the quantity's own.

        >>> Quantity("Q", 0.079, "m3_s").bare("l_s")
        Q = 79
        """
        return Quantity(self.symbol, self.to(unit or self.unit), "", self.label)

    def render(self, lang: str, spec: str = "") -> str:
        """In a message, `{h}` is `20.43 m`, `{h:e}` is `h = 20.43 m` and `{h:.1f}` is `20.4 m`."""
        number = render(self.value, lang, "" if spec == "e" else spec)
        unit = render(UNITS[self.unit].label, lang)
        amount = f"{number}\N{NO-BREAK SPACE}{unit}" if unit else number
        return f"${render(self.symbol, lang)}$ = {amount}" if spec == "e" else amount


@dataclass(repr=False, eq=False)
class Step(Quantity):
    """A line of a solution: a formula with its arguments, or a look-up and where it was made.

    `step` makes one. It is a `Quantity`, so the next line can use it.
    """

    name: str = ""
    formula: Equation | None = None
    # In the formula's order and units; `scale` then turns its result into this step's unit.
    arguments: tuple[Quantity, ...] = ()
    scale: float = 1.0
    note: Label = ""
    impossible: bool = False

    @property
    def numbers(self) -> list[str]:
        """The arguments as displayed: with as many digits as the displayed result needs."""
        if self.formula is None:
            return []
        target = float(rounded(self.value, DIGITS))
        allowed = CALCULATOR_TOLERANCE * abs(target) or 1e-12
        for digits in range(DIGITS, 18):
            shown = [rounded(argument.value, digits) for argument in self.arguments]
            try:
                by_hand = self.formula.evaluate(*map(float, shown)) * self.scale
            except (ArithmeticError, ValueError, TypeError):
                continue
            if abs(by_hand - target) <= allowed:
                break
        return shown


def in_unit_of(name: str, raw: Any, field: str = "") -> Any:
    """A quantity as a bare number in the unit that `name` ends in; anything else as it is."""
    if isinstance(raw, Value) and raw.is_direct:
        raw = raw.worked()
    if not isinstance(raw, Amount):
        return raw
    unit = unit_of(name)
    try:
        return raw.value if raw.unit == unit else float(f"{raw.to(unit):.15g}")
    except UnitError as error:
        raise UnitError(field or name, error.cause) from None
