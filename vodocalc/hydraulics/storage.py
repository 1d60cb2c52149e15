"""The mass curve: how large a tank must be to even out supply and demand.

Supply and demand are amounts in equal intervals, in one unit: m³ in each hour, or per cent of the
day. Volumes come out in that unit.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise, starmap
from operator import sub
from typing import Annotated, NamedTuple

from vodocalc.language import _
from vodocalc.working import DEFINITION, DERIVED, MANUAL
from vodocalc.working.formula import SAME, formula

HOURS = 24
HOUR_LABELS = tuple(f"{hour}–{hour + 1}" for hour in range(HOURS))

Highest = Annotated[float, _("ΔW_max"), SAME, _("highest remainder")]
Lowest = Annotated[float, _("ΔW_min"), SAME, _("lowest remainder")]
Daily = Annotated[float, _("Q_day"), "m3_day", _("daily demand")]
Hourly = Annotated[float, "q", "m3_h", _("hourly flow")]
Share = Annotated[float, "p", "pct", _("the hour's share of the day's demand")]
Hours = Annotated[float, "T", "h", _("time for which water is drawn each day")]
Volume = Annotated[float, _("W_reg"), SAME, _("regulating volume")]
FireFlow = Annotated[float, _("q_fire"), "m3_s", _("flow for one outdoor and one indoor fire")]
PeakFlow = Annotated[float, _("q_max"), "m3_s", _("tank::demand in the peak hour")]
FireTime = Annotated[float, _("t_fire"), "s", _("time for which the tank feeds a fire")]
FireReserve = Annotated[float, _("W_fire"), "m3", _("fire reserve")]
WholeTank = Annotated[float, _("W_tank"), "m3", _("whole tank, with the fire reserve")]


@formula(DEFINITION)
def hourly_flow(daily_m3_day: Daily, share_pct: Share) -> Hourly:
    """The flow in an hour that takes a given share of the day's demand.

    >>> hourly_flow(720, share_pct=[2.5, 5])
    array([18., 36.])
    """
    return daily_m3_day * share_pct / 100


@formula(DEFINITION)
def even_flow(daily_m3_day: Daily, hours_h: Hours) -> Hourly:
    """The flow of a consumer who draws the day's water steadily.

    >>> even_flow(64, hours_h=8)  # The manual's enterprise 1.
    8.0
    """
    return daily_m3_day / hours_h


@formula(
    _("{source}, class 8, where it is given in words", source=MANUAL.short),
    _("a day that repeats, with as much water supplied as drawn"),
)
def volume(highest: Highest, lowest: Lowest) -> Volume:
    """The regulating volume: the range of the remainder over a day.

    >>> volume(highest=12, lowest=-5)
    17
    """
    return highest - lowest


@formula(DERIVED, _("a fire in the peak hour, before the fire pumps start"))
def fire_reserve(fire_flow: FireFlow, peak_flow: PeakFlow, duration: FireTime) -> FireReserve:
    """The water kept below the regulating volume, for the fire and the other consumers at once.

    >>> round(fire_reserve(0.015, peak_flow=0.01, duration=600), 1)  # 25 l/s for ten minutes.
    15.0
    """
    return (fire_flow + peak_flow) * duration


def during(flow: float, start: int = 0, end: int = HOURS) -> list[float]:
    """A day with `flow` from `start` to `end` o'clock, past midnight if need be, and else zero.

    >>> [hour for hour, flow in enumerate(during(8, 22, 2)) if flow]
    [0, 1, 22, 23]
    """
    length = (end - start) % HOURS or HOURS
    return [flow if (hour - start) % HOURS < length else 0.0 for hour in range(HOURS)]


def remainders(supply: Sequence[float], demand: Sequence[float]) -> list[float]:
    """Water supplied less water drawn: zero at the start, then at the end of each interval.

    >>> remainders([2, 2, 2], [1, 4, 1])
    [0.0, 1.0, -1.0, 0.0]
    """
    return list(accumulate(starmap(sub, zip(supply, demand, strict=True)), initial=0.0))


def regulating_volume(supply: Sequence[float], demand: Sequence[float]) -> float:
    """The least tank that neither overflows nor runs dry.

    >>> regulating_volume([2, 2, 2], [1, 4, 1])
    2.0
    """
    curve = remainders(supply, demand)
    return volume.evaluate(max(curve), min(curve))


def contents(supply: Sequence[float], demand: Sequence[float]) -> list[float]:
    """The water in that least tank, at the same moments as `remainders`.

    >>> contents([2, 2, 2], [1, 4, 1])
    [1.0, 2.0, 0.0, 1.0]
    """
    curve = remainders(supply, demand)
    lowest = min(curve)
    return [remainder - lowest for remainder in curve]


class Pumping(NamedTuple):
    """A day's supply: its relative rate between `edges`, which include every whole hour."""

    rates: Sequence[float] = (1.0,) * HOURS
    edges: Sequence[float] = range(HOURS + 1)

    @classmethod
    def during(cls, spans: Sequence[tuple[float, float]]) -> "Pumping":
        """One rate from each start to its end, in hours; an end after midnight exceeds 24.

        >>> Pumping.during([(22, 30.5)]).edges[6:9]
        [6, 6.5, 7]
        """
        moments = (round(moment % HOURS, 9) for span in spans for moment in span)
        edges = sorted({*range(HOURS + 1), *moments})
        middles = ((start + end) / 2 for start, end in pairwise(edges))
        return cls([float(any((t - a) % HOURS < b - a for a, b in spans)) for t in middles], edges)

    @property
    def lengths(self) -> list[float]:
        return [end - start for start, end in pairwise(self.edges)]

    @property
    def switchings(self) -> int:
        return sum(rate != self.rates[index - 1] for index, rate in enumerate(self.rates))


class MassCurve(NamedTuple):
    """What is drawn between the `edges` of a day, and the running totals at each of them."""

    edges: Sequence[float]
    shares: Sequence[float]
    supplied: list[float]
    drawn: list[float]
    remainders: list[float]

    @property
    def fullest(self) -> int:
        return self.remainders.index(max(self.remainders))

    @property
    def emptiest(self) -> int:
        return self.remainders.index(min(self.remainders))

    @property
    def volume(self) -> float:
        return max(self.remainders) - min(self.remainders)


def mass_curve(profile: Sequence[float], pumping: Pumping) -> MassCurve:
    """The day of a pump that delivers just what the hourly `profile` draws, in its unit.

    >>> mass_curve([10] * 24, Pumping.during([(8, 20)])).volume  # Twelve idle hours.
    120.0
    """
    parts = list(zip(pumping.edges, pumping.lengths, pumping.rates, strict=False))
    demand = [profile[int(start)] * length for start, length, _rate in parts]
    scale = sum(profile) / sum(length * rate for _start, length, rate in parts)
    supply = [scale * length * rate for _start, length, rate in parts]
    # Rounded so that float noise neither picks the extreme hour nor prints as −0.
    left = [round(value, 9) + 0.0 for value in remainders(supply, demand)]
    supplied, drawn = (list(accumulate(flows, initial=0.0)) for flows in (supply, demand))
    return MassCurve(pumping.edges, demand, supplied, drawn, left)
