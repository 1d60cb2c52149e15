"""A water tower's regulating volume from the peak factor, and the tower's height.

Shares of the day's demand are in per cent, as in the article.
"""

from collections.abc import Sequence
from functools import cache
from typing import Annotated

from vodocalc import datafiles
from vodocalc.datafiles import ReadOnly
from vodocalc.hydraulics import storage
from vodocalc.language import _
from vodocalc.working import pi
from vodocalc.working.formula import formula
from vodocalc.working.sources import TOWER_ARTICLE

# The peak factors that formula 11 was fitted to. It is negative beyond 3.43.
FITTED_LOW, FITTED_HIGH = 1.7, 3.0

Daily = Annotated[float, _("Q_day"), "m3", _("tower::demand on the peak day")]
PeakHour = Annotated[float, _("Q_max"), "m3_h", _("flow in the peak hour")]
PeakFactor = Annotated[float, _("K_h"), "", _("hourly peak factor")]
Diameter = Annotated[float, _("D_t"), "m", _("diameter of the tank")]
Volume = Annotated[float, _("W_reg"), "m3", _("regulating volume")]
Share = Annotated[float, "P", "pct", _("regulating volume as a share of the day's demand")]
Surplus = Annotated[float, _("α_max"), "pct", _("greatest surplus")]
Shortfall = Annotated[float, _("α_min"), "pct", _("greatest shortfall")]
Supplied = Annotated[float, _("ΣQ_in"), "pct", _("supplied since midnight")]
Drawn = Annotated[float, _("ΣQ_out"), "pct", _("drawn since midnight")]
FreeHead = Annotated[float, _("H_req"), "m", _("head required at the critical point")]
Loss = Annotated[float, "Σh", "m", _("head loss from the tower to the critical point")]
FilterLoss = Annotated[float, _("h_f"), "m", _("head loss in the filter before backwashing")]
TowerGround = Annotated[float, _("Z_t"), "m", _("ground level at the tower")]
PointGround = Annotated[float, _("Z_c"), "m", _("ground level at the critical point")]
Height = Annotated[float, _("H_t"), "m", _("height of the tower to the lowest water level")]
Depth = Annotated[float, _("H_reg"), "m", _("depth of the regulating volume")]
LowestLevel = Annotated[float, "Z_1", "m", _("lowest water level that the network needs")]
SupplyFactor = Annotated[float, _("K_p"), "", _("peak factor of the supply")]
Remainder = Annotated[float, "α", "pct", _("surplus or shortfall")]
CodeShare = Annotated[float, _("P_code"), "pct", _("share by the building code's formula")]
EmpiricalShare = Annotated[float, _("P_emp"), "pct", _("share by the empirical formula")]


@formula(TOWER_ARTICLE.formula("1"), _("an upright cylindrical tank"))
def depth(volume: Volume, diameter: Diameter) -> Depth:
    """How deep a layer the regulating volume makes in the tank.

    >>> round(depth(27.17, diameter=3), 1)  # The article prints 3.85, with π = 3.14.
    3.8
    """
    return 4 * volume / (pi * diameter**2)


@formula(TOWER_ARTICLE.formula("2"))
def lowest_level(point_ground: PointGround, free_head: FreeHead, loss: Loss) -> LowestLevel:
    """The lowest water level that still gives the critical point its head.

    >>> lowest_level(point_ground=101, free_head=14, loss=5)
    120
    """
    return point_ground + free_head + loss


@formula(TOWER_ARTICLE.formula("3"))
def height(
    free_head: FreeHead, loss: Loss, tower_ground: TowerGround, point_ground: PointGround
) -> Height:
    """The height of the lowest water level above the ground. Higher ground saves as much tower.

    >>> height(free_head=14, loss=5, tower_ground=104, point_ground=101)
    16
    """
    return free_head + loss - (tower_ground - point_ground)


@formula(TOWER_ARTICLE.formula("4"))
def height_with_filter(
    free_head: FreeHead,
    loss: Loss,
    filter_loss: FilterLoss,
    tower_ground: TowerGround,
    point_ground: PointGround,
) -> Height:
    """The height of a tower whose water passes an iron-removal filter on its way out.

    >>> height_with_filter(14, 5, filter_loss=2, tower_ground=104, point_ground=101)
    18
    """
    return free_head + loss + filter_loss - (tower_ground - point_ground)


# Formulas 5 and 10 have their power moved to the denominator, so that they fit a phone.


@formula(TOWER_ARTICLE.formula("5"), _("supply more even than demand"))
def code_volume(daily: Daily, supply_factor: SupplyFactor, factor: PeakFactor) -> Volume:
    """The building code's regulating volume, for a supply that may itself be uneven.

    >>> code_volume(100, supply_factor=1, factor=2)  # 100·1/2².
    25.0
    """
    return daily * (1 - supply_factor) + daily * (factor - 1) / (factor / supply_factor) ** (
        factor / (factor - 1)
    )


@formula(TOWER_ARTICLE.formula("6"))
def peak_factor(peak_m3_h: PeakHour, daily: Daily) -> PeakFactor:
    """How many times the peak hour's flow exceeds the mean.

    >>> peak_factor(peak_m3_h=10, daily=100)  # The article's example.
    2.4
    """
    return 24 * peak_m3_h / daily


@formula(TOWER_ARTICLE.formula("7"))
def volume(daily: Daily, share_pct: Share) -> Volume:
    """The regulating volume, from its share of the day's demand.

    >>> volume(daily=200, share_pct=25)
    50.0
    """
    return daily * share_pct / 100


@formula(TOWER_ARTICLE.formula("8"))
def mass_curve_share(surplus_pct: Surplus, shortfall_pct: Shortfall) -> Share:
    """The share that the tank must hold: the two widest gaps between the mass curves.

    >>> mass_curve_share(surplus_pct=18, shortfall_pct=-3)
    21
    """
    return surplus_pct + abs(shortfall_pct)


@formula(TOWER_ARTICLE.formula("9"))
def remainder(supplied_pct: Supplied, drawn_pct: Drawn) -> Remainder:
    """How much more water the tank holds than it did at midnight.

    >>> remainder(supplied_pct=25, drawn_pct=10)
    15
    """
    return supplied_pct - drawn_pct


@formula(TOWER_ARTICLE.formula("10"), _("even supply round the clock, and a peak factor above 1"))
def code_share(factor: PeakFactor) -> CodeShare:
    """The building code's share. It is exact for an idealised day with a single peak.

    >>> code_share(2)  # 100·1/2².
    25.0
    """
    return 100 * (factor - 1) / factor ** (factor / (factor - 1))


@formula(
    TOWER_ARTICLE.formula("11"),
    _(
        "even supply round the clock, and a peak factor from {low:.1f} to {high:.1f}",
        low=FITTED_LOW,
        high=FITTED_HIGH,
    ),
)
def empirical_share(factor: PeakFactor) -> EmpiricalShare:
    """The article's cubic, fitted to six profiles. Its terms nearly cancel, so round none.

    >>> round(empirical_share(2), 2)  # 449.96 − 291.328 + 1024.44 − 1162.26.
    20.81
    """
    return 449.96 - 36.416 * factor**3 + 256.11 * factor**2 - 581.13 * factor


def cautious_share(factor: float) -> float:
    """The larger of formulas 10 and 11, and never less than a lower peak would get.

    Formula 11 is the larger only at the start of its range, where it falls. So its value there
    is held until formula 10 overtakes it.

    >>> [round(cautious_share(factor), 1) for factor in (1, 1.5, 1.7, 1.8, 2)]
    [0.0, 14.8, 23.3, 23.3, 25.0]
    """
    by_code = code_share.evaluate(factor) if factor > 1 else 0.0
    fitted = round(factor, 9) >= FITTED_LOW
    return max(by_code, empirical_share.evaluate(FITTED_LOW)) if fitted else by_code


@cache
def profiles() -> dict[float, tuple[float, ...]]:
    """The article's hourly shares by nominal peak factor: differences of its table 1's sums."""
    rows = datafiles.rows("profiles/water-tower")
    factors = [key for key in rows[0] if key != "hour"]
    return ReadOnly((float(key), tuple(float(row[key]) for row in rows)) for key in factors)


def even_supply(profile: Sequence[float]) -> list[float]:
    """A steady supply that delivers in a day just what the profile draws, in its unit."""
    return storage.during(sum(profile) / storage.HOURS)


def profile_share(profile: Sequence[float]) -> float:
    """The regulating volume for a profile and a steady supply, in the profile's unit.

    >>> round(profile_share(profiles()[1.9]), 2)  # The article's table 1.
    21.08
    """
    return storage.regulating_volume(even_supply(profile), profile)
