"""A problem's inputs: what each one is, and how a typed value is read and checked."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, Literal

from vodocalc.language import Label, Text, _, verbatim
from vodocalc.solving import converting, hours
from vodocalc.solving.words import Words
from vodocalc.working import InputError, Quantity, quoted, unknown
from vodocalc.working.formula import variable_of
from vodocalc.working.typed import split_number, thousands_sign
from vodocalc.working.units import UNITS, factor, unit_of

YES, NO = _("yes"), _("no")
_FLAG_WORDS = {
    **dict.fromkeys(("true", "yes", "on", "1", "так", "істина"), True),
    **dict.fromkeys(("false", "no", "off", "0", "ні", "хибність"), False),
}
# The units people type by mistake in place of each of ours.
_MISTAKEN_UNITS = {
    "mm": "m",
    "m": "mm",
    "l_s": "m3_s",
    "m_s": "mm_s",
    "pct": "",
    "": "pct",
    "kw": "w",
}
LONGEST_LIST = 200


def to_flag(raw: object) -> bool | None:
    return _FLAG_WORDS.get(str(raw).strip().lower())


@dataclass(frozen=True)
class Input:
    """One input of a problem, in the unit that its name ends in.

    Parameters
    ----------
    name : str
        Also the key of its words: the label, `symbol`, `note` and `options`.
    low, high : float
        The least and the greatest value that is possible.
    default : optional
        Taken if none is given. With no default the whole task needs it, unless it is `optional`.
    usual : pair of float, optional
        A value beyond these draws a warning.
    like : variable, optional
        A formula's variable, which lends the symbol and the label that the words leave out.

    Examples
    --------
    >>> Input("diameter_mm", 2, 10_000, usual=(25, 3000)).parse("0,25 м")
    250.0
    """

    name: str
    low: float = -math.inf
    high: float = math.inf
    default: Any = None
    _keywords: KW_ONLY
    usual: tuple[float, float] | None = None
    like: Any = None
    optional: bool = False
    kind: Literal["number", "integer", "list", "choice", "flag", "hours"] = "number"
    options: Mapping[str, Text] | None = None
    # How many values a list must hold, if that is fixed.
    size: int | None = None
    # The default is the source's own figure, and not an assumption of this book.
    from_source: bool = False
    # Only the engineer's check reads it, so it is no part of a student's task.
    for_check: bool = False
    # Other ways to state the same thing. If one of them is given, the default is not taken.
    replaced_by: tuple[str, ...] = ()
    symbol: Label = ""
    label: Label = ""
    # What a form or a list adds to the label, such as which diameter is meant.
    note: Label = ""
    # The unit, if the name does not end in it.
    own_unit: str | None = None

    @cached_property
    def unit(self) -> str:
        return unit_of(self.name) if self.own_unit is None else self.own_unit

    def worded(self, words: Words) -> "Input":
        """A copy with the words that `words` has for it."""
        lender = variable_of(self.like) if self.like else self
        is_unworded = self.kind == "choice" and not self.options
        return replace(
            self,
            symbol=words.get(f"{self.name}.symbol", lender.symbol),
            label=words.get(self.name, lender.label),
            note=words.get(f"{self.name}.note", self.note),
            options=words.under(f"{self.name}.options") if is_unworded else self.options,
        )

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    def parse(self, raw: Any) -> Any:
        if self.kind == "choice":
            return self._choice(raw)
        if self.kind == "list":
            return tuple(map(self._number, self._items(raw)))
        if self.kind == "hours":
            if (spans := hours.spans(str(raw))) is None:
                raise self._refusal(raw)
            return hours.written(spans)
        if self.kind != "flag":
            return self._number(raw)
        if (flag := to_flag(raw)) is None:
            raise self._refusal(raw)
        return flag

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "integer", "list")

    def as_given(self, raw: Any, unit: str | None = None) -> Any:
        """A checked value that keeps the unit it came in; `unit` is that of its bare numbers."""
        if not self.is_numeric:
            return self.parse(raw)
        items = [_with_unit(each, unit) for each in self._items(raw)]
        for each in items:
            self._number(each)
        found = tuple(converting.read(self, each) for each in items)
        return found if self.kind == "list" else found[0]

    def question_thousands(
        self, raw: Any, decimal: Collection[str], unit: str | None = None
    ) -> None:
        """Refuse `1,400` if 1400 would do, unless its sign is among the `decimal` ones."""
        if not (self.is_numeric and isinstance(raw, str)):
            return
        for text in self._items(raw):
            sign = thousands_sign(text) if isinstance(text, str) else ""
            if not sign or sign in decimal:
                continue
            whole = converting.read(self, _with_unit(text.replace(sign, "", 1), unit))
            if whole is not None and self.low <= converting.converted(self, whole) <= self.high:
                # The other sign cannot be taken for a separator of thousands.
                fraction = f"{whole.value / 1000:g}".replace(".", "." if sign == "," else ",")
                cause = _(
                    "{value} could be {whole} or {fraction}. Write the one you mean, with no "
                    "thousands separator",
                    value=quoted(text.strip()),
                    whole=int(whole.value),
                    fraction=fraction,
                )
                raise InputError(self.name, cause)

    def unusual(self, value: Any) -> Text | None:
        """A warning for a value that is possible, but more often a slip than not."""
        low, high = self.usual or (-math.inf, math.inf)
        for number in value if isinstance(value, tuple) else (value,):
            if not low <= number <= high:
                unit = self.unit
                message = _(
                    "{value:.10g} is unusual here ({label}; usually from {low} to {high}). The "
                    "solution takes it as given: check the number and its unit",
                    value=Quantity("", number, unit),
                    label=self.label,
                    low=low,
                    high=Quantity("", high, unit),
                )
                return verbatim("{message}.", message=self._with_hint(message, number))
        return None

    def expected(self) -> Text:
        """What may be typed, in words."""
        if self.kind == "flag":
            return _("yes or no")
        if self.kind == "hours":
            return _("spans of the day that do not overlap, such as 8-20 or 22-6; 10-14")
        if self.options:
            return _("one of {names}", names=list(self.options))
        if math.isinf(self.low):
            return _("a number")
        span = {"low": self.low, "high": Quantity("", self.high, self.unit)}
        if self.kind == "integer":
            return _("a whole number from {low} to {high}", **span)
        if self.kind == "number":
            return _("a number from {low} to {high}", **span)
        numbers = _("numbers from {low} to {high}, separated by ';'", **span)
        if self.size:
            return _("{numbers} ({size} in all)", numbers=numbers, size=self.size)
        return numbers

    def describe(self, value: Any) -> Text:
        """A parsed value for a reader, without its unit and with every digit that was given."""
        if self.kind == "flag":
            return YES if value else NO
        if self.options:
            return self.options[value]
        # More than ten digits come from a change of unit, not from the reader.
        numbers = value if isinstance(value, tuple) else (value,)
        if self.is_numeric and any(abs(float(f"{x:.10g}") - x) > 1e-13 * abs(x) for x in numbers):
            return verbatim("{value}", value=value)
        return verbatim("{value:.10g}", value=value)

    @cached_property
    def assumed_label(self) -> Text:
        return self.marked(self.label)

    def marked(self, shown: Label | Quantity) -> Text:
        """A default that stood in for missing data, marked as such."""
        if self.from_source:
            return _("{shown} (as in the source)", shown=shown)
        return _("{shown} (assumed)", shown=shown)

    def as_typed(self, raw: str | None) -> Label:
        """A cell of a table for a reader, keeping its printed zeros."""
        if raw is None:
            return "—"
        value = self.parse(raw)
        if self.kind == "number" and (decimals := len(raw.partition(".")[2])):
            return verbatim(f"{{value:.{decimals}f}}", value=value)
        return self.describe(value)

    def _number(self, raw: Any) -> float:
        if type(raw) in (float, int) and self.low < raw < self.high and self.kind != "integer":
            return float(raw)
        if (given := converting.read(self, raw)) is None:
            raise self._refusal(raw)
        number = float(converting.converted(self, given))
        if self.kind == "integer" and not number.is_integer():
            raise self._refusal(raw)
        if not (self.low <= number <= self.high and math.isfinite(number)):
            raise self._refusal(raw, number if given.unit == self.unit else None)
        return int(number) if self.kind == "integer" else number

    def _items(self, raw: Any) -> list[Any]:
        if self.kind != "list":
            return [raw]
        if isinstance(raw, str):
            raw = raw.strip().removesuffix(";").split(";")
            units = [(split_number(each) or (0, ""))[1] for each in raw]
            if not any(units[:-1]):  # `0; 10; 20 m3/h`
                raw = [_with_unit(each, units[-1]) for each in raw]
        elif isinstance(raw, Quantity) and isinstance(raw.value, Iterable):
            raw = [Quantity("", each, raw.unit) for each in raw.value]
        items = list(raw) if isinstance(raw, Iterable) else [raw]
        if not items or len(items) > LONGEST_LIST or (self.size and len(items) != self.size):
            cause = _(
                "the list has {count} values, expected {expected}",
                count=len(items),
                expected=self.expected(),
            )
            raise InputError(self.name, cause)
        return items

    def _choice(self, raw: Any) -> str:
        typed = str(raw).strip().casefold()
        for key, label in (self.options or {}).items():
            if typed in (key, label.render("uk").casefold(), label.render("en").casefold()):
                return key
        raise unknown(self.name, raw, self.options or ())

    def _refusal(self, raw: Any, number: float | None = None) -> InputError:
        cause = _("got {value}, expected {expected}", value=quoted(raw), expected=self.expected())
        return InputError(self.name, self._with_hint(cause, number))

    def _with_hint(self, cause: Text, number: float | None) -> Text:
        unit = self.unit
        mistaken = _MISTAKEN_UNITS.get(unit)
        # Per cent is a likely slip only for a share, not for any pure number.
        if not number or number < 0 or mistaken is None or (mistaken == "pct" and self.high > 1):
            return cause
        meant, (low, high) = number * factor(mistaken, unit), self.usual or (self.low, self.high)
        if not low <= meant <= high:
            return cause
        typed = Quantity("", number, mistaken) if UNITS[mistaken].label else _("a fraction")
        return _(
            "{cause}. If you meant {typed}, enter {meant}", cause=cause, typed=typed, meant=meant
        )


def _with_unit(raw: Any, unit: str | None) -> Any:
    """A bare number in text gets `unit`."""
    found = split_number(raw) if unit and isinstance(raw, str) else None
    return f"{raw.strip()} {unit}" if found and not found[1] else raw
