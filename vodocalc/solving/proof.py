"""The stored answers of EPANET, SWMM and other authors, each beside the one we give now."""

import shlex
import tomllib
from functools import partial
from typing import Any, NamedTuple

from vodocalc import datafiles
from vodocalc.language import current_language
from vodocalc.solving import converting, registry, variants
from vodocalc.solving.solution import Solution
from vodocalc.working import Column, Quantity

# Ends the name of a quantity that was found without one of the class's simplifications.
REFINED = ":refined"

# Set before the comparisons were run. A difference beyond one is explained, never absorbed.
TOLERANCES_PCT = {
    # Full pipes, emergencies too: both sides solve the same equations with the same resistances,
    # so only convergence and constants such as g differ. A backwater is held to the same.
    "pressure": 0.5,
    # A full sewer's capacity and a part-full one's filling: both sides use Manning's formula, but
    # SWMM interpolates a circle's area and hydraulic radius in tables.
    "sewer": 1.0,
    # The surcharged length divides a small head by the difference of two close slopes, which
    # magnifies their errors up to tenfold, and SWMM knows levels only at its manholes.
    "surcharge": 3.0,
    # Lines and cross-connections are counted, and a verdict is yes or no.
    "count": 0.0,
    # Another author's worked example: its data and answer are rounded, and its g may differ.
    "printed": 2.0,
}
# Every other quantity is held to the tolerance for full pipes.
_KINDS = {
    "sewer_capacity_l_s": "sewer",
    "sewer_filling": "sewer",
    "increased_sewer_filling": "sewer",
    "surcharged_length_m": "surcharge",
    "added_line_surcharged_length_m": "surcharge",
    "cross_connections": "count",
    "standard_cross_connections": "count",
    "standard_diameter_mm": "count",
}
# The files in data/proof, and the column of each that holds the other program's answer.
RECORDS = {"epanet": "epanet", "epanet-checks": "epanet", "swmm": "swmm"}


class Comparison(NamedTuple):
    problem: str
    case: str
    # A step's name, or TABLE/COLUMN/ROW.
    quantity: str
    refined: bool
    # `None` where the data allow no answer.
    theirs: float | None
    ours: float | None

    @property
    def difference_pct(self) -> float:
        """Ours over theirs. If only one of the two has an answer, the difference is infinite."""
        if self.ours == self.theirs:
            return 0.0
        if self.ours is None or not self.theirs:
            return float("inf")
        return 100 * (self.ours / self.theirs - 1)

    @property
    def tolerance_pct(self) -> float:
        return TOLERANCES_PCT[_KINDS.get(self.quantity, "pressure")]


def cases(name: str) -> dict[str, Solution]:
    """The example and every variant, as printed and, where that differs, as corrected."""
    problem, found = registry.of_book(name), {}
    for case in ("example", *map(str, variants.table(problem))):
        select = variants.example if case == "example" else partial(variants.variant, number=case)
        printed, mended = (select(problem, corrected=each).inputs for each in (False, True))
        found[case] = problem.solve(printed)
        if mended != printed:
            found[f"{case}-corrected"] = problem.solve(mended)
    return found


def comparisons(name: str, record: str = "epanet") -> list[Comparison]:
    """The rows of data/proof/RECORD.csv for one problem, with our side computed afresh."""
    solutions, program, found = cases(name), RECORDS[record], []
    for row in datafiles.rows(f"proof/{record}"):
        if row["problem"] == name:
            quantity = row["quantity"].removesuffix(REFINED)
            theirs = float(row[program]) if row[program] else None
            ours = _value(solutions[row["case"]], quantity)
            refined = quantity != row["quantity"]
            found.append(Comparison(name, row["case"], quantity, refined, theirs, ours))
    return found


def _value(solution: Solution, quantity: str) -> float | None:
    if "/" in quantity:
        table, column, row = quantity.split("/")
        return float(solution.tables[table].column(column)[int(row)])
    if quantity in solution.results:
        value = solution.results[quantity]
        return None if value is None else float(value)
    return float(solution.answers[quantity].value)


class WorkedExample(NamedTuple):
    """Another author's example. Both answers are in the unit that the source prints."""

    problem: str
    # As typed after `--set`.
    inputs: str
    # The name of a result or of a step.
    result: str
    printed: Quantity
    # `None` if the problem does not reach the result.
    ours: Quantity | None
    url: str
    what: str
    source: str
    # What had to be worked out before the data could be entered; empty if nothing.
    by_hand: str = ""
    # Why the example failed when it was first entered; empty if it did not.
    mended: str = ""
    note: str = ""

    @property
    def difference_pct(self) -> float:
        return 100 * (self.ours.value / self.printed.value - 1) if self.ours else float("inf")

    @property
    def agrees(self) -> bool:
        return abs(self.difference_pct) <= TOLERANCES_PCT["printed"]


def worked_examples() -> list[WorkedExample]:
    """The examples of data/proof/others.toml, solved afresh, in the current language."""
    text = (datafiles.DATA / "proof" / "others.toml").read_text(encoding="utf-8-sig")
    return [_solved(entry) for entry in tomllib.loads(text)["example"]]


def _solved(entry: dict[str, Any]) -> WorkedExample:
    problem, inputs, result = entry["problem"], entry["inputs"], entry["result"]
    given = dict(pair.split("=", 1) for pair in shlex.split(inputs))
    answer = registry.of_book(problem).solve(given).answers.get(result)
    printed = converting.read(Column(result, ""), entry["printed"])
    if printed is None:
        raise ValueError(f"others.toml, {problem}: {entry['printed']!r} is not a number")
    scale = converting.scale_to(Column(result, ""), printed.unit)
    ours = None if answer is None else Quantity("", float(answer.value) / scale, printed.unit)
    keys = entry.keys() & {"what", "source", "by_hand", "mended", "note"}
    words = {key: entry[key][current_language()] for key in keys}
    return WorkedExample(problem, inputs, result, printed, ours, entry["url"], **words)
