"""Readings from the tables in data/norms/. None was compared with an official printing."""

from functools import cache
from typing import NamedTuple

from vodocalc import datafiles
from vodocalc.datafiles import ReadOnly
from vodocalc.hydraulics import demand
from vodocalc.hydraulics.numerics import around, interpolation, root
from vodocalc.language import Label, Text, _, verbatim
from vodocalc.working.formula import elementwise, variable_of
from vodocalc.working.quantity import Quantity, Step, in_unit_of

STANDINGS = ReadOnly(
    {"yes": _("confirmed"), "partly": _("partly confirmed"), "no": _("unconfirmed")}
)
_BUILDINGS = {
    "no baths": _("no baths"),
    "no baths; gas supply": _("no baths, with gas"),
    "baths; solid-fuel heaters": _("baths, solid-fuel heaters"),
    "baths; gas heaters": _("baths, gas heaters"),
    "fast gas heaters; multipoint draw-off": _("instantaneous gas heaters"),
    "central hot water; basins sinks and showers": _("central hot water, showers"),
    "central hot water; sitting baths": _("central hot water, hip baths"),
    "central hot water; baths 1500-1700 mm": _("central hot water, baths"),
    "over 12 storeys; raised amenity": _("over 12 storeys, higher amenity"),
}
_ALPHA_TABLE = _("the table of $α$ in СНиП 2.04.01-85, not compared with an official edition")
_between_rows = interpolation(demand.OpenFixtures, demand.Alpha)


class Building(NamedTuple):
    """A row of СНиП 2.04.01-85, appendix 3. `confirmed` is a key of `STANDINGS`."""

    kind: Label
    daily_norm_l: float
    peak_hour_norm_l_h: float
    fixture_flow_l_s: float
    confirmed: str

    @property
    def label(self) -> Text:
        """The kind of building, never without its standing."""
        return verbatim("{kind} ({standing})", kind=self.kind, standing=STANDINGS[self.confirmed])

    @property
    def inputs(self) -> dict[str, float]:
        return {
            "daily_norm_l": self.daily_norm_l,
            "peak_hour_norm_l_h": self.peak_hour_norm_l_h,
            "fixture_flow_l_s": self.fixture_flow_l_s,
        }


@cache
def buildings() -> tuple[Building, ...]:
    """The norms for each kind of residential building."""
    return tuple(
        Building(
            _BUILDINGS.get(row["building"], row["building"]),
            float(row["mean_day_l"]),
            float(row["peak_hour_l_h"]),
            float(row["fixture_l_s"]),
            row["confirmed"],
        )
        for row in datafiles.rows("norms/residential-norms")
    )


def peak_day_norm(
    daily_norm_l: Quantity | float, peak_hour_norm_l_h: Quantity | float
) -> Step | None:
    """The peak day in the row that has these norms; `None` if no row has them.

    >>> peak_day_norm(250, 15.6).value
    300.0
    """
    wanted = (
        in_unit_of("daily_norm_l", daily_norm_l),
        in_unit_of("peak_hour_norm_l_h", peak_hour_norm_l_h),
    )
    for building, row in zip(buildings(), datafiles.rows("norms/residential-norms"), strict=True):
        if (building.daily_norm_l, building.peak_hour_norm_l_h) == wanted:
            where = _("СНиП 2.04.01-85, appendix 3: {building}", building=building.label)
            symbol = variable_of(demand.PeakDayNorm).symbol
            return Step(symbol, float(row["max_day_l"]), "l", note=where)
    return None


@cache
def beta_table() -> dict[int, float]:
    """СНиП 2.04.02-84, table 2: β_max by the number of residents."""
    rows = datafiles.rows("norms/beta-max")
    return ReadOnly(
        (round(1000 * float(row["population_thousand"])), float(row["beta_max"])) for row in rows
    )


@cache
def alpha_table() -> dict[float, float]:
    """СНиП 2.04.01-85, appendix 4, table 2: α by NP, for P ≤ 0.1 or N > 200."""
    rows = datafiles.rows("norms/alpha-np")
    return ReadOnly((float(row["np"]), float(row["alpha"])) for row in rows)


@cache
def _alpha_columns() -> tuple[tuple[float, ...], tuple[float, ...]]:
    return tuple(alpha_table()), tuple(alpha_table().values())


def beyond_table(open_fixtures: Quantity | float) -> bool:
    """Whether NP is past the last row of the table of α."""
    return open_fixtures > _alpha_columns()[0][-1]


def _clamped_to_table(open_fixtures: Quantity | float) -> float:
    """NP as a bare number. Anything under the first row is read as that row."""
    return max(float(in_unit_of("open_fixtures", open_fixtures)), _alpha_columns()[0][0])


@elementwise
def alpha(open_fixtures: Quantity | float) -> Step:
    """α with its working: linear between the table's rows, and by a fit past the last.

    >>> alpha([72, 73])
    array([19.48, 19.71])
    """
    count = _clamped_to_table(open_fixtures)
    if count in alpha_table():
        return Step("α", alpha_table()[count], note=_ALPHA_TABLE)
    if beyond_table(count):
        note = _("past the end of the table, by this book's fit")
        return demand.fitted_alpha.step(open_fixtures, note=note)
    return _between_rows.step(open_fixtures, *around(*_alpha_columns(), count), note=_ALPHA_TABLE)


@elementwise
def alpha_value(open_fixtures: Quantity | float) -> float:
    """The value of `alpha` alone, for curves.

    >>> round(alpha_value(72.5), 3)  # Halfway between 19.48 and 19.71.
    19.595
    """
    return _alpha_at(_clamped_to_table(open_fixtures))


def _alpha_at(count: float) -> float:
    if beyond_table(count):
        return demand.fitted_alpha.evaluate(count)
    return _between_rows.evaluate(count, *around(*_alpha_columns(), count))


def crossover(margin: Quantity | float, limit: Quantity | float) -> float | None:
    """The NP past which 5α/NP − 1 stays under `margin`; `None` if it is not under it by `limit`.

    Three rows of the table look 0.1 low, so near them there are several roots. This is the last.

    >>> round(crossover(0.03, limit=1e5))  # By the fit, NP = 9/ε².
    10000
    """
    factor, high = 1 + float(in_unit_of("margin", margin)), _clamped_to_table(limit)

    def excess(count: float) -> float:
        return 5 * _alpha_at(count) - factor * count

    if excess(high) > 0:
        return None
    for node, value in reversed(alpha_table().items()):
        if node < high:
            if 5 * value > factor * node:
                if beyond_table(high):
                    return root(excess, node, high)
                # Between two rows the excess is a straight line.
                return node + (high - node) * excess(node) / (excess(node) - excess(high))
            high = node
    return high
