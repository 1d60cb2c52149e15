"""A user's own day, for both problems with a tower: the hourly demand and the pumps' supply."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.hydraulics import appendices, profiles, storage, towers
from vodocalc.solving import Input, hours, problem_file
from vodocalc.solving.worksheet import Range, Worksheet
from vodocalc.working import InputError, Quantity, known, unit_of

WORDS, _cases = problem_file.read(__file__)
# This book's own thresholds. A total may be off by rounding; a published profile misses its
# nominal peak by up to 4 %.
SUM_TOLERANCE, PEAK_MISMATCH, SHARE_TOLERANCE_PCT = 0.01, 0.05, 0.1
# As data/printed/appendices.toml records them.
_FAULTY_HOURS = {1.25: (2, 7, 10, 11, 16), 1.4: (9, 14), 1.45: (4, 9)}

hourly_input = partial(Input, optional=True, kind="list", size=storage.HOURS)
INPUTS = (
    hourly_input("hourly_pct", 0, 100),
    hourly_input("hourly_m3", 0, 2e6),
    Input("pump_hours", optional=True, kind="hours"),
    hourly_input("supply_pct", 0, 100),
    hourly_input("supply_m3", 0, 2e6),
)


def has_demand(sheet: Worksheet) -> bool:
    """Whether the data give the demand by the hour."""
    return sheet.has("hourly_pct") or sheet.has("hourly_m3")


def has_supply(sheet: Worksheet) -> bool:
    """Whether the data say when or how much the pumps deliver."""
    return any(map(sheet.has, ("pump_hours", "supply_pct", "supply_m3")))


def own_shares(sheet: Worksheet, stem: str) -> Sequence[float] | None:
    """Each hour's share of the day in per cent, from the input `{stem}_m3` or `{stem}_pct`."""
    shares: Sequence[float] | None = sheet.inputs[f"{stem}_pct"]
    if shares and misfit(stem, sum(shares), 100, SUM_TOLERANCE):
        cause = WORDS("wrong_sum", total=sum(shares), tolerance=100 * SUM_TOLERANCE)
        raise InputError(f"{stem}_pct", cause)
    if (volumes := sheet.inputs[f"{stem}_m3"]) is None:
        return shares
    total = _total(sheet, f"{stem}_m3")
    found = [100 * volume / total for volume in volumes]
    gaps = [abs(ours - theirs) for ours, theirs in zip(found, shares or found, strict=True)]
    if shares and max(gaps) > SHARE_TOLERANCE_PCT:
        at = gaps.index(max(gaps))
        ours, theirs = Quantity("", found[at], "pct"), Quantity("", shares[at], "pct")
        text = WORDS("shares_differ", hour=storage.HOUR_LABELS[at], ours=ours, theirs=theirs)
        dispute(sheet, f"{stem}-shares-differ", message=text)
    return found


def daily_demand(sheet: Worksheet, name: str, is_all: bool = True) -> Quantity:
    """The input `name`, or the total that stands for it. The supply does if it `is_all` drawn."""
    stated = sheet.given(name)
    if sheet.has("hourly_m3"):
        total, note = _total(sheet, "hourly_m3"), "sum_of_demand"
    elif is_all and sheet.has("supply_m3") and not known(stated):
        total, note = _total(sheet, "supply_m3"), "sum_of_supply"
    else:
        return stated
    like, unit = sheet.problem.input(name).like or name, unit_of(name)
    daily = sheet.look_up(f"daily_total_{unit}", total, like, note)
    if consistent := misfit(name, stated.value, total, SUM_TOLERANCE):
        summed = Quantity("", total, unit)
        dispute(sheet, "total-differs-from-profile", consistent, total=summed, stated=stated)
    return daily


def factor_of(sheet: Worksheet, name: str, shares: Sequence[float]) -> Quantity:
    """The step `name`: the peak factor of these hourly shares."""
    p_max, total = sheet.quantity("peak_pct", max(shares)), sheet.quantity("sum_pct", sum(shares))
    return sheet.step(name, storage.HOURS * p_max / total, towers.PeakFactor)


def compare_factor(sheet: Worksheet, K: Quantity) -> None:
    """Warn if the input `peak_factor` is not the `K` found from the flows."""
    stated = sheet.inputs.get("peak_factor")
    if stated and (consistent := misfit("peak_factor", stated, K.value)):
        dispute(sheet, "factor-differs-from-profile", consistent, found=K, stated=stated)


def demand_for_factor(sheet: Worksheet, K: Quantity) -> Sequence[float]:
    """Hourly shares with this peak. The solution says where they come from."""
    column, shares = profiles.for_factor(wanted := round(K.value, 9))
    published, is_appendix = profiles.published()[column], column in appendices.hourly_demand()
    taken = WORDS("appendix_column" if is_appendix else "article_profile", column=column)
    if wanted != column:
        scale = (max(shares) - profiles.MEAN_PCT) / (max(published) - profiles.MEAN_PCT)
        how = "profile_scaled" if wanted < max(profiles.published()) else "peak_raised"
        taken = WORDS(how, source=taken, scale=scale)
    sheet.section("sections.profile")
    sheet.remark("assumed-profile", factor=wanted, taken=taken, most=max(shares))
    sheet.confirm("confirm_profile")
    mention_misprints(sheet, column)
    rows = zip(storage.HOUR_LABELS, published, shares, strict=True)
    sheet.table("profile", {"hour": (None, "hour"), "published_pct": 2, "share_pct": 2}, rows)
    return shares


def mention_misprints(sheet: Worksheet, column: float) -> None:
    """Note in which hours this column of appendix Г is probably misprinted, if in any."""
    if column in _FAULTY_HOURS:
        sheet.caveat("misprints", hours=[storage.HOUR_LABELS[at] for at in _FAULTY_HOURS[column]])


def own_supply(sheet: Worksheet, daily: Quantity) -> Any:
    """The user's supply as `storage.Pumping`. It is absent if it cannot meet the `daily` demand."""
    sheet.section("sections.supply")
    shares, typed = own_shares(sheet, "supply"), sheet.inputs.pump_hours
    when = typed and typed.replace("-", "–")
    if shares is None:
        spans = [(start / 60, end / 60) for start, end in hours.spans(typed) or ()]
        T = sheet.look_up("pump_time_h", sum(end - start for start, end in spans), typed=when)
        sheet.step("pump_flow_m3_h", daily / T)
        return storage.Pumping.during(spans)
    if typed and list(map(bool, shares)) != list(map(bool, hours.running(typed))):
        dispute(sheet, "hours-differ-from-supply", typed=when)
    supplied, drawn = Quantity("", sum(shares), "pct"), Quantity("", 100, "pct")
    if sheet.has("supply_m3"):
        supplied, drawn = Quantity("", _total(sheet, "supply_m3"), "m3"), daily
    if consistent := misfit("supply_m3", supplied.value, drawn.value, SUM_TOLERANCE):
        fate = WORDS["overflow" if supplied > drawn else "run_dry"]
        values: Any = {"supplied": supplied, "drawn": drawn, "fate": fate, "low": consistent[1]}
        return sheet.refuse("supply-differs-from-demand", consistent, high=consistent[2], **values)
    if known(drawn) and abs(supplied.value - drawn.value) > NOISE * drawn.value:
        sheet.remark("supply-scaled", supplied=supplied, drawn=drawn)
    return storage.Pumping(shares)


def misfit(name: str, stated: float, found: float, share: float = PEAK_MISMATCH) -> Range | None:
    """The range that the input `name` should be in, if it is over a `share` off what is `found`."""
    is_off = known(stated, found) and abs(stated - found) > (share + NOISE / 100) * found
    return (name, found * (1 - share), found * (1 + share)) if is_off else None


def _total(sheet: Worksheet, name: str) -> float:
    if (total := float(sum(sheet.inputs[name]))) < NOISE:
        raise InputError(name, WORDS["no_water"])
    return total


def dispute(sheet: Worksheet, code: str, consistent: Range | None = None, **values: Any) -> None:
    """Warn that two inputs disagree. No design may then be adopted."""
    sheet.warn(code, consistent, **values)
    if not sheet.kept.is_disputed:
        sheet.conclude("data_disagree")
    sheet.kept.is_disputed = True
