"""A value that the data do not give. Whatever is computed from it is absent too."""

from collections.abc import Iterable
from typing import Any, NoReturn

from vodocalc.language import Text


class Lacking(Exception):
    """An absent value was compared, shown or otherwise used as a number."""

    def __init__(self, needs: frozenset[str]) -> None:
        super().__init__(sorted(needs))
        self.needs = needs


class Absent:
    """Stands in for a quantity, and remembers which inputs would give it.

    With no `needs`, no input would: the value follows from a contradiction.

    >>> sorted((2 * Absent(["flow_l_s"]) / Absent(["length_m"]) ** 2).needs)
    ['flow_l_s', 'length_m']
    """

    __slots__ = ("needs",)
    symbol = label = unit = note = ""

    def __init__(self, needs: Iterable[str] = ()) -> None:
        self.needs = frozenset(needs)

    def _propagate(self, *others: Any) -> Any:
        return absent_among((self, *others))

    def _raise_lacking(self, *others: Any) -> NoReturn:
        raise Lacking(self._propagate(*others).needs)

    value = si = property(_propagate)
    to = bare = applied = __neg__ = __abs__ = _propagate
    __add__ = __sub__ = __mul__ = __truediv__ = __pow__ = _propagate
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rpow__ = _propagate
    # A choice that hangs on an absent value is never guessed.
    __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = __bool__ = _raise_lacking
    __float__ = __int__ = __round__ = __format__ = __iter__ = __len__ = render = _raise_lacking
    __hash__ = object.__hash__


# What follows from a line at which the data break.
BROKEN: Any = Absent()


def absent_among(values: Iterable[Any]) -> Any:
    """What is computed from `values` if any of them is absent; otherwise `None`."""
    needs = [each.needs for each in values if type(each) is Absent]
    if not needs:
        return None
    return Absent(frozenset().union(*needs)) if all(needs) else BROKEN


def known(*values: Any) -> bool:
    """Whether none of the values is absent."""
    return Absent not in map(type, values)


def mentions_absent(part: Any) -> bool:
    """Whether a message, a row or a series holds an absent value anywhere."""
    if isinstance(part, Text):
        return any(map(mentions_absent, part.values.values()))
    if isinstance(part, (list, tuple)):
        return any(map(mentions_absent, part))
    return type(part) is Absent
