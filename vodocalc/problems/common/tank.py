"""A tower's tank: its share of the day by the mass curve, and its fire reserve."""

from functools import partial
from itertools import pairwise
from math import ceil
from typing import Any

from vodocalc.hydraulics import storage, towers
from vodocalc.language import Text
from vodocalc.problems.common import day
from vodocalc.solving import Input, Worksheet
from vodocalc.working import Mark, Quantity, Series, absent_among, known
from vodocalc.working.formula import variable_of

RESULTS = ("fire_reserve_m3", "whole_tank_m3")
_COLUMNS = {
    "hour": (None, "hour"),
    "share_pct": (2, "drawn_in_hour"),
    "supplied_pct": (2, towers.Supplied),
    "drawn_pct": (2, towers.Drawn),
    "remainder_pct": (2, towers.Remainder),
}


def fire_inputs(flow_l_s: float) -> tuple[Input, Input]:
    """The flow of a fire, with this default, and the time for which the tank feeds it."""
    fire = partial(Input, for_check=True)
    return (
        fire("fire_flow_l_s", 0, 5000, flow_l_s, usual=(0, 200), like=storage.FireFlow),
        fire("fire_time_s", 0, 259_200, 600, usual=(60, 10_800), like=storage.FireTime),
    )


def mass_curve_share(sheet: Worksheet, curve: storage.MassCurve, prefix: str = "") -> Quantity:
    """The share of the day that covers the widest gaps between supply and demand."""
    times = ["{}:{:02}".format(*divmod(round(60 * edge), 60)) for edge in curve.edges]
    spans = map("–".join, pairwise(time.removesuffix(":00") for time in times))
    totals = curve.supplied[1:], curve.drawn[1:], curve.remainders[1:]
    rows = zip(spans, curve.shares, *totals, strict=True)
    sheet.table(f"{prefix}mass_curve", _COLUMNS, rows, "running_totals", compact=True)

    t, drawn, supplied, gaps = curve.edges, curve.drawn, curve.supplied, []
    parts: list[Any] = [Series("demand", t, drawn), Series("supply", t, supplied, "dashed")]
    for name, i, (symbol, _unit, label) in (
        (f"{prefix}surplus_pct", curve.fullest, variable_of(towers.Surplus)),
        (f"{prefix}shortfall_pct", curve.emptiest, variable_of(towers.Shortfall)),
    ):
        line, ends = towers.remainder.step(supplied[i], drawn[i]), [drawn[i], supplied[i]]
        gaps.append(sheet.step(name, line, "gap", label=label, symbol=symbol, time=times[i]))
        if curve.remainders[i]:
            parts.append(Series(label, [t[i], t[i]], ends, "thick"))
            parts.append(Mark(sheet.text("gap.mark", symbol=symbol), t[i], max(ends), "above left"))
    P = sheet.step(f"{prefix or 'profile_'}volume_pct", towers.mass_curve_share(*gaps))
    sheet.chart(f"{prefix}mass_curve", *parts, like="mass_curve")
    return P


def share_of_day(sheet: Worksheet, profile: Any, pumping: Any, daily: Quantity) -> Any:
    """The same for this `pumping`. A user's own is plotted too, in m³ if `daily` is known."""
    if not known(profile, pumping):
        return absent_among((profile, pumping))
    sheet.section("sections.mass_curve")
    curve = storage.mass_curve(profile, pumping)
    if not day.has_supply(sheet):
        sheet.say("even_pumping", total=curve.drawn[-1], hourly=curve.supplied[1])
        return mass_curve_share(sheet, curve)
    P = mass_curve_share(sheet, curve)
    t, scale = curve.edges, daily.value / 100 if known(daily) else 1
    supply, demand = (
        [scale * (totals[i + 1] - totals[i]) / (t[i + 1] - t[i]) for i in range(len(t) - 1)]
        for totals in (curve.supplied, curve.drawn)
    )
    series = Series("supply", t, supply, "steps"), Series("demand", t, demand, "bars")
    sheet.chart("own_supply", *series, flow=sheet.text("flow_m3" if known(daily) else "flow_share"))
    if known(daily):
        lowest = min(curve.remainders)
        stored = [scale * (remainder - lowest) for remainder in curve.remainders]
        sheet.chart("own_tank_level", Series("", t, stored))
    return P


def size_in_words(sheet: Worksheet, W: Quantity, P: Quantity) -> Text:
    """The volume `W` for a sentence or, if it is absent, its share `P` of the day."""
    return sheet.text("size.volume" if known(W) else "size.share", volume=W, share=P)


def add_fire_reserve(sheet: Worksheet, W: Quantity, peak: Quantity) -> Quantity:
    """Write the steps named in `RESULTS`, and return the whole tank."""
    line = storage.fire_reserve(sheet.fire_flow_l_s, peak, sheet.fire_time_s)
    whole = sheet.step("whole_tank_m3", W + sheet.step("fire_reserve_m3", line), storage.WholeTank)
    if "fire_flow_l_s" in sheet.assumed:
        sheet.caveat("assumed_fire", more=Quantity("", sheet.inputs.fire_time_s / 1000, "m3"))
    return whole


def adopt(sheet: Worksheet, key: str, W: Quantity, **values: Any) -> None:
    """Adopt `W` and the fire reserve, to a whole m³, unless the data are incomplete or at odds."""
    if not (sheet.lacking or sheet.kept.is_disputed):
        whole = Quantity("", ceil(round(W.value + sheet.fire_reserve_m3.value, 9)), "m3")
        sheet.conclude(key, whole=whole, regulating=W, **values)
