"""Units and their keys. A key is the ending of a name, as in `flow_l_s`, or else English print."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

from vodocalc.language import Label, _, in_each
from vodocalc.working import spellings
from vodocalc.working.errors import InputError, quoted
from vodocalc.working.spellings import Powers
from vodocalc.working.unit_symbols import BASES, PREFIXES, PURE, SYMBOLS, Dimension

# The units that a name may end in. An underscore is a slash, except in those respelt below.
ENDINGS = (
    "pct m mm km m_km m2 m3 l s h m_s mm_s m_s2 m2_s m05_s m3_s l_s m3_h l_h m3_day s2_m5 s2_m6 "
    "m25_s s_m2 kg kg_m3 pa kpa w kw kwh rpm "
    # Other books' units, in which data may be given.
    "cm inch ft cm2 minute cm_s ft_s l_minute l_day m3_minute ft3_s gal_minute mg_l mpa bar mbar "
    "kgf_cm2 atm mmhg inhg psi hp metric_hp"
)
_RESPELT = {"m05_s": "m0.5/s", "m25_s": "m2.5/s", "mpa": "MPa", "metric_hp": "metric hp"}
_LABELS: dict[str, Label] = {"pct": "%", "kwh": _("kWh"), "rpm": _("rpm")}
# What the trade means by these, whatever they say.
_TRADE_ALIASES = {"kg/cm²": "kgf_cm2", "min⁻¹": "rpm"}
LONGEST = 60


class UnitError(InputError, TypeError):
    """Units that do not fit together."""


class Unit(NamedTuple):
    label: Label
    dimension: Dimension
    in_si: float = 1.0
    # Powers of the revolution and the radian. Each counts as 1, but one is 2π of the other.
    turns: float = 0
    radians: float = 0


def _build_unit(powers: Powers, key: str) -> Unit:
    dimension, in_si, turns, radians = PURE, 1.0, 0.0, 0.0
    for (prefix, name), power in powers.items():
        symbol = SYMBOLS[name]
        dimension = tuple(a + b * power for a, b in zip(dimension, symbol.dimension, strict=True))
        size = PREFIXES[prefix].in_si * symbol.in_si
        in_si = in_si * size**power if power > 0 else in_si / size**-power
        turns += power * (name in ("rev", "Hz"))
        radians += power * (name == "rad")
    label = in_each(lambda lang: spellings.printed(powers, lang))
    return Unit(_LABELS.get(key, label), dimension, in_si, turns, radians)


@lru_cache(maxsize=256)
def _unlisted_unit(key: str) -> Unit:
    if not (powers := spellings.powers_of(spellings.normalised(key))):
        raise KeyError(key)
    return _build_unit(powers, key)


class _Units(dict[str, Unit]):
    """Lists the units that a name may end in, and gives any other for its key."""

    __missing__ = staticmethod(_unlisted_unit)


_LISTED = {
    key: spellings.powers_of(_RESPELT.get(key, key.replace("_", "/"))) or {}
    for key in ENDINGS.split()
}
UNITS = _Units({"": Unit("", PURE)} | {key: _build_unit(x, key) for key, x in _LISTED.items()})
_KEYS = {frozenset(powers.items()): key for key, powers in _LISTED.items()}


@cache
def unit_of(name: str) -> str:
    """The unit that a name ends in.

    >>> unit_of("flow_l_s"), unit_of("resistance_s2_m5"), unit_of("lines")
    ('l_s', 's2_m5', '')
    """
    return max((key for key in UNITS if name.endswith(f"_{key}")), key=len, default="")


def unit_key(written: str) -> str:
    """The key of a unit written as a key or as in print.

    >>> unit_key("l_s"), unit_key("л·с⁻¹"), unit_key("m3/h"), unit_key("кН/м2")
    ('l_s', 'l_s', 'm3_h', 'kN/m²')
    """
    if (key := find_unit(str(written))) is None:
        cause = _(
            "{unit} is unknown. Write symbols, their SI prefixes and powers as in print: l/s, "
            "kN/m², MPa, kg/(m·s). A prefix keeps its case: m is milli and M is mega",
            unit=quoted(written),
        )
        raise InputError("unit", cause)
    return key


@lru_cache(maxsize=256)
def find_unit(written: str) -> str | None:
    """The key of a unit, or `None` if the text is no unit."""
    if written in UNITS or not written.strip():
        return written.strip()
    if len(written) > LONGEST:
        return None
    text = spellings.normalised(written)
    if listed := _listed_key(text):
        return listed
    powers = spellings.powers_of(text)
    if powers is None or any(power % 0.5 for power in powers.values()) or _overflows(powers):
        return None
    key = _key(powers)
    # A megametre can have no key, since `Mm` is read as millimetres.
    return key if key in UNITS or not _listed_key(key) else None


def _overflows(powers: Powers) -> bool:
    sizes = (
        (PREFIXES[prefix].in_si * SYMBOLS[name].in_si, n) for (prefix, name), n in powers.items()
    )
    return sum(abs(power * math.log10(size)) for size, power in sizes) > 100


def _listed_key(text: str) -> str | None:
    """A listed unit is known whatever its case and spaces. Only `mPa` is meant as it is typed."""
    lower = spellings.compact(text).casefold().replace("dm3", "l").replace("дм3", "л")
    if lower.translate(spellings.TO_CYRILLIC) in ("мра", "мпа"):
        return None if text.strip() in ("mPa", "мПа") else "mpa"
    key = lower if lower in UNITS else _key(spellings.powers_of(lower) or {})
    return key if key in UNITS else None


def _key(powers: Powers) -> str:
    english = spellings.printed(powers, "en")
    return _KEYS.get(frozenset(powers.items())) or _TRADE_ALIASES.get(english, english)


@lru_cache(maxsize=256)
def si_unit(dimension: Dimension) -> str:
    """The key of the SI unit of a dimension."""
    for name in ("N", "Pa", "J", "W"):
        if SYMBOLS[name].dimension == dimension:
            return _key({("", name): 1})
    bases = [("k", "g") if base == "kg" else ("", base) for base in BASES]
    return _key({base: power for base, power in zip(bases, dimension, strict=True) if power})


def unit_name(key: str) -> Label:
    """A unit for a message."""
    return UNITS[key].label or _("a pure number")


@lru_cache(maxsize=1024)
def factor(source: str, target: str) -> float:
    """What to multiply a value in `source` units by to get it in `target`, however written."""
    target = unit_key(target)
    old, new = UNITS[source], UNITS[target]
    if old.dimension != new.dimension:
        cause = _("cannot convert {old} to {new}", old=unit_name(source), new=unit_name(target))
        raise UnitError("unit", cause)
    turns = old.turns - new.turns
    per_turn = math.tau**turns if turns == new.radians - old.radians else 1
    return float(f"{old.in_si / new.in_si * per_turn:.15g}")
