"""Reads data/printed/ and pairs each printed number with its recomputed value."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from vodocalc.datafiles import DATA
from vodocalc.language import Bilingual, Label, Text, _
from vodocalc.solving import registry, variants
from vodocalc.solving.errata import appendices
from vodocalc.working.sources import SOURCES, Source
from vodocalc.working.units import factor, unit_of

KINDS = {
    "arithmetic": _("arithmetic"),
    "misprint": _("misprint"),
    "formula": _("wrong formula"),
    "method": _("method"),
    "look-up": _("wrong table value"),
    "unit": _("units"),
    "rounding": _("rounding"),
    "carried": _("follows from an earlier slip"),
    "data": _("inconsistent data"),
    "text": _("wording"),
    "not-reproduced": _("not reproduced"),
    # Not the authors' slip: our copy of the source lost it.
    "extraction": _("lost in our copy"),
}


class Erratum(NamedTuple):
    kind: str
    cause: Text
    effect: Text
    # It matters enough to stay in view in its chapter.
    major: bool = False


class Comparison(NamedTuple):
    """One printed number. It is confirmed if it has no erratum."""

    id: str
    where: Text
    # The row, if the number is a cell of a printed table.
    row: Label
    printed: str
    recomputed: float
    unit: str
    erratum: Erratum | None


class Remark(NamedTuple):
    """A fault in a formula, a unit or the wording, where there is no number to recompute."""

    id: str
    where: Text
    printed: Text
    right: Text
    erratum: Erratum


class Record(NamedTuple):
    """Everything checked in one class, article or set of appendices."""

    name: str
    source: Source
    # One list for each printed number or table column.
    values: list[list[Comparison]]
    remarks: list[Remark]

    def major(self) -> "Record":
        """Only the discrepancies that matter."""
        groups = ([c for c in group if c.erratum and c.erratum.major] for group in self.values)
        remarks = [remark for remark in self.remarks if remark.erratum.major]
        return self._replace(values=list(filter(None, groups)), remarks=remarks)

    @property
    def comparisons(self) -> list[Comparison]:
        return [comparison for group in self.values for comparison in group]


def names() -> list[str]:
    return sorted(path.stem for path in (DATA / "printed").glob("*.toml"))


@cache
def record(name: str) -> Record:
    data = tomllib.loads((DATA / "printed" / f"{name}.toml").read_text(encoding="utf-8-sig"))
    recomputed = _recomputed(name)
    (source,) = (source for source in SOURCES if source.key == data["source"])
    values = [list(_compare(name, entry, recomputed)) for entry in data.get("value", [])]
    remarks = [
        Remark(
            f"{name}/{entry['id']}",
            Bilingual(entry["where"], {}),
            Bilingual(entry["printed"], {}),
            _text(entry["right"], recomputed),
            _erratum(entry, recomputed),
        )
        for entry in data.get("remark", [])
    ]
    return Record(name, source, values, remarks)


def _recomputed(name: str) -> dict[str, Any]:
    """The example's steps, and the printed values that have none."""
    if name not in registry.book_names():
        return appendices.values()
    problem = registry.of_book(name)  # An edition's defaults would misjudge the source.
    example = problem.solve(variants.example(problem).inputs)
    steps = {step.name: step.value for step in example.steps}
    return steps | dict(problem.printed_values(example))


def _compare(
    name: str, entry: Mapping[str, Any], values: Mapping[str, Any]
) -> Iterator[Comparison]:
    own_unit = unit_of(entry["name"])
    unit = entry.get("unit", own_unit)
    scale = factor(own_unit, unit)
    if "scale" in entry:  # A unit that the course has no name for; `where` spells it out.
        scale, unit = entry["scale"], ""
    rows: Sequence[str] = entry.get("rows", [""])
    printed, computed = entry["printed"], values[entry["name"]]
    if "rows" not in entry:
        printed, computed = [printed], [computed]
    errata: dict[str, Erratum] = {}
    for item in entry.get("erratum", []):
        errata |= dict.fromkeys(item.get("rows", rows), _erratum(item, values))
    if stray := errata.keys() - set(rows):
        raise ValueError(f"{name}, {entry['name']}: errata for rows it does not have: {stray}")
    where = Bilingual(entry["where"], {})
    for row, literal, value in zip(rows, printed, computed, strict=True):
        key = "/".join(filter(None, (name, entry.get("id", entry["name"]), row)))
        label = Bilingual({"en": row, "uk": row.replace(".", ",")}, {}) if row else ""
        yield Comparison(key, where, label, literal, value * scale, unit, errata.get(row))


def _erratum(entry: Mapping[str, Any], values: Mapping[str, Any]) -> Erratum:
    harmless = _("The conclusion does not change.")
    effect = _text(entry["effect"], values) if "effect" in entry else harmless
    if entry["kind"] not in KINDS:
        raise ValueError(f"unknown kind of erratum: {entry['kind']}")
    return Erratum(entry["kind"], _text(entry["cause"], values), effect, entry.get("major", False))


def _text(versions: Mapping[str, str], values: Mapping[str, Any]) -> Text:
    """An explanation may quote a recomputed value as `{name}`, so that none is typed in."""
    return Bilingual(versions, {k: v for k, v in values.items() if f"{{{k}" in versions["en"]})
