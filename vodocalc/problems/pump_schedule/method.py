"""The town's hourly demand, the stepped schedules that follow it, and the tank that each needs."""

from collections.abc import Sequence
from math import fsum
from typing import Any, NamedTuple

from vodocalc.hydraulics import appendices, schedules, storage, towers
from vodocalc.problems.common import day, tank
from vodocalc.solving import Worksheet, problem_file
from vodocalc.working import InputError, Quantity, Series, absent_among, known, step
from vodocalc.working.formula import variable_of

WORDS, CASES = problem_file.read(__file__, day.WORDS)
# What the names of steps and figures start with, without and with tanks at the enterprises.
PLAIN, BUFFERED = "", "buffered_"
PRIME = {PLAIN: "", BUFFERED: "'"}
# From and to what o'clock each enterprise draws water. Either's own tank fills for 8 idle hours.
DRAW_OFF = {PLAIN: ((7, 15), (7, 23)), BUFFERED: ((20, 4), (0, 24))}
ENTERPRISES, IDLE_HOURS = ("one_shift", "two_shift"), 8
STEPS = (2, 3)
EXTREMES = (
    ("highest_remainder", max, variable_of(storage.Highest)),
    ("lowest_remainder", min, variable_of(storage.Lowest)),
)
EXAMPLE = {(name, float(value)) for name, value in CASES.printed[problem_file.EXAMPLE].items()}
# The groups that the manual chose by eye for its example, as values for the optional inputs.
MANUAL_GROUPS = {
    "groups_2_step": tuple(map(int, "111111122222222222222221")),
    "groups_3_step": tuple(map(int, "111111133333333222222221")),
    "buffered_groups_2_step": tuple(map(int, "111111222222222222222221")),
    "buffered_groups_3_step": tuple(map(int, "111111233333222233323331")),
}


class Case(NamedTuple):
    """Names a schedule of so many `steps`. `demand` is the key of the words for what it follows."""

    prefix: str
    steps: int
    demand: str = "town"

    def name(self, stem: str, unit: str = "_m3") -> str:
        """The name of one of its steps or inputs, such as `buffered_tank_2_step_m3`."""
        return f"{self.prefix}{stem}_{self.steps}_step{unit}"

    def supply_name(self, number: int) -> str:
        return f"{self.prefix}supply_{number}_of_{self.steps}_m3_h"

    @property
    def words(self) -> dict[str, Any]:
        """The values of the placeholders that describe it."""
        steps, demand = WORDS[f"steps.{self.steps}"], WORDS[self.prefix + self.demand]
        return {"steps": steps, "day": demand, "n": str(self.steps), "prime": PRIME[self.prefix]}


class Schedule(NamedTuple):
    """A day's pumping. One worked in per cent has a `share`, and the user's own has no `case`.

    Schedules are ranked by what is `stored` in all: in the tower and at the enterprises.
    """

    case: Any
    demand: Sequence[float]
    tank: Quantity
    switchings: int
    stored: float
    share: Any = None
    supply: Sequence[float] = ()


def method(sheet: Worksheet) -> None:
    """Find schedules of two and three steps, then again with tanks at the enterprises."""
    # Whoever brings a schedule and names no enterprise is describing the whole town.
    has_enterprises = any(sheet.has(f"{name}_m3_day") for name in ENTERPRISES)
    alone = (day.has_demand(sheet) or day.has_supply(sheet)) and not has_enterprises

    sheet.section("sections.demand")
    p, Q_res, q_res = _residents(sheet, alone)
    if alone:
        sheet.say("no_enterprises")
    q_e = [0, 0] if alone else _enterprises(sheet, PLAIN)
    found = _stepped_schedules(sheet, PLAIN, q_res, q_e)
    q = found[0].demand if found else absent_among((q_res, *q_e))
    W_day = sheet.kept.daily = sheet.quantity("town_day_m3", fsum(q) if found else q)
    if not found and known(p):
        whose = "this_profile" if alone else "residents_alone"
        found = [_in_per_cent(sheet, Case(PLAIN, n, whose), p, Q_res, q) for n in STEPS]
    if not alone:
        found += _with_own_tanks(sheet, q_res)
    ranked = sheet.kept.ranked = sorted(found, key=lambda each: each.stored)
    sheet.kept.chosen = ranked[0] if ranked and (alone or known(q)) else None
    if day.has_supply(sheet):
        if known(q) or not alone:  # Otherwise the residents' shares are the town's.
            p = [100 * flow / W_day.value for flow in q] if known(q) else q
        _own_supply(sheet, p, q, W_day)
    elif ranked:
        _conclude_least(sheet, ranked)
        if not (alone or has_enterprises):
            sheet.conclude("enter_zero")


def _conclude_least(sheet: Worksheet, ranked: list[Schedule]) -> None:
    """Name the schedule with the least storage, and the best of the other scheme if it differs."""
    best = ranked[0]
    size = tank.size_in_words(sheet, best.tank, best.share)
    sheet.conclude("least_storage", size=size, **best.case.words)
    others = [each for each in ranked if each.case.prefix != best.case.prefix]
    if others and sheet.enterprise_tanks_m3 > 0:
        total = Quantity("", (best if best.case.prefix else others[0]).stored, "m3")
        key = "own_tanks_save" if best.case.prefix else "own_tanks_add"
        sheet.conclude(key, total=total, tower=others[0].tank)


def _own_supply(sheet: Worksheet, p: Any, q: Any, W_day: Quantity) -> None:
    """The tank for the user's supply, which the check then tests in place of a stepped one."""
    pumping = day.own_supply(sheet, W_day)
    P = tank.share_of_day(sheet, p, pumping, W_day)
    W = sheet.step("volume_m3", towers.volume(W_day, P))
    if known(P):
        sheet.kept.chosen = Schedule(None, q, W, pumping.switchings, P.value, P)
    sheet.conclude("own_supply_needs", size=tank.size_in_words(sheet, W, P))


def _residents(sheet: Worksheet, alone: bool) -> tuple[Any, Quantity, Any]:
    """Their hourly shares, their daily demand and their hourly flows. Each may be absent."""
    p: Any = day.own_shares(sheet, "hourly")
    Q, K = day.daily_demand(sheet, "population_demand_m3_day", is_all=alone), sheet.peak_factor
    if p:
        day.compare_factor(sheet, day.factor_of(sheet, "profile_peak_factor", p))
    elif not known(K):
        p = K
    elif p := appendices.hourly_demand().get(K.value):
        sheet.say("shares_from_appendix")
        day.mention_misprints(sheet, K.value)
    else:
        p = day.demand_for_factor(sheet, K)
    if sheet.has("hourly_m3") or not known(p, Q):
        return p, Q, sheet.inputs.hourly_m3 or absent_among((p, Q))
    sheet.say("busiest_hour_shown")
    most, flow = max(p), storage.hourly_flow
    hour = storage.HOUR_LABELS[p.index(most)]
    q_max = sheet.step("population_peak_m3_h", flow.step(Q, most), hour=hour)
    return p, Q, [q_max.value if share == most else flow.evaluate(Q.value, share) for share in p]


def _enterprises(sheet: Worksheet, prefix: str) -> list[Any]:
    """What each draws from the network in an hour, m³/h."""
    flows = []
    for n, name, span in zip("12", ENTERPRISES, DRAW_OFF[prefix], strict=True):
        q = storage.even_flow.step(sheet.given(f"{name}_m3_day"), sum(storage.during(1, *span)))
        about = {"n": n, "hours": "{}–{}".format(*span), "prime": PRIME[prefix]}
        flows.append(sheet.step(f"{prefix}{name}_flow_m3_h", q, "draw_off", **about).value)
    return flows


def _stepped_schedules(sheet: Worksheet, prefix: str, q_res: Any, q_e: list[Any]) -> list[Schedule]:
    """The schedules of two and of three steps; none if the town's demand is not known."""
    if not sheet.can_find((Case(prefix, n).name("tank") for n in STEPS), q_res, *q_e):
        return []
    town: dict[str, Any] = {"day": sheet.text(f"{prefix}town"), "prime": PRIME[prefix]}

    def table(name: str, **columns: Sequence[float]) -> None:
        heads = {"hour": (None, "hours"), **{x: (2, f"{name}.{x}") for x in columns}}
        rows = zip(storage.HOUR_LABELS, *columns.values(), strict=True)
        sheet.table(prefix + name, heads, rows, title=name, compact=True, **town)

    q_1, q_2 = (storage.during(x, *hours) for x, hours in zip(q_e, DRAW_OFF[prefix], strict=True))
    q = [fsum(hour) for hour in zip(q_res, q_1, q_2, strict=True)]
    table("demand", population_m3_h=q_res, one_shift_m3_h=q_1, two_shift_m3_h=q_2, demand_m3_h=q)
    found = [_schedule(sheet, Case(prefix, n), q) for n in STEPS]

    sheet.section("sections.towers_day", **town)
    t, columns, supplies, levels = range(storage.HOURS + 1), {}, [], []
    for n, each in zip(STEPS, found, strict=True):
        columns[f"supply_{n}_step_m3_h"] = each.supply
        columns[f"remainder_{n}_step_m3"] = storage.remainders(each.supply, q)[1:]
        supplies.append(Series(sheet.text(f"steps.{n}"), t, each.supply, "steps"))
        levels.append(Series(sheet.text(f"steps.{n}"), t, storage.contents(each.supply, q)))
    table("balance", **columns)
    sheet.chart(f"{prefix}supply", *supplies, Series("demand", t, q, "bars"), like="supply", **town)
    sheet.chart(f"{prefix}tank_level", *levels, like="tank_level", **town)
    return found


def _group_hours(sheet: Worksheet, case: Case, demand: Sequence[float]) -> Sequence[int]:
    """Begin a schedule's section, and return the number of the step for each hour."""
    sheet.section("sections.schedule", **case.words)
    name, numbers = case.name("groups", ""), list(range(1, case.steps + 1))
    if (given := sheet.inputs[name]) is None:
        sheet.say("grouped_by_least_squares")
        return schedules.least_squares_groups(demand, case.steps)
    if (got := sorted(set(given))) != numbers:
        raise InputError(name, sheet.text("wrong_steps", got=got, numbers=numbers))
    sheet.say("grouped_as_given")
    return [int(group) for group in given]


def hours_of(groups: Sequence[int], number: int) -> list[str]:
    """The spans of the day in which step `number` runs, such as `7–23`."""
    return [f"{start}–{end}" for group, start, end in schedules.periods(groups) if group == number]


def _schedule(sheet: Worksheet, case: Case, q: Sequence[float]) -> Schedule:
    """Each step supplies the mean demand of its hours, and the tank covers the remainder."""
    groups, about, Q = _group_hours(sheet, case, q), case.words, {}
    for k in sorted(set(groups)):
        drawn = [flow for flow, group in zip(q, groups, strict=True) if group == k]
        mean = schedules.step_supply.step(fsum(drawn), len(drawn))
        mean.note = sheet.text("step_supply.note", hours=hours_of(groups, k))
        Q[k] = sheet.step(case.supply_name(k), mean, "step_supply", k=str(k), **about).value
    supply = [Q[group] for group in groups]

    # The day ends at zero but for binary noise, which must not be shown as an extreme.
    curve, extremes = storage.remainders(supply, q), []
    for stem, pick, (symbol, _unit, label) in EXTREMES:
        hour = curve.index(pick(curve))
        value = round(curve[hour], 7) + 0.0
        about |= {"symbol": symbol, "label": label, "hour": hour or storage.HOURS}
        extremes.append(sheet.look_up(case.name(stem), value, "extreme", **about))
    W = sheet.step(case.name("tank"), storage.volume.step(*extremes), "tower_tank", **about)

    # Grouping by eye is no rule, so the manual's answer is known for its own example only.
    by_eye = MANUAL_GROUPS[case.name("groups", "")]
    if sheet.inputs.items() >= EXAMPLE and tuple(groups) != by_eye and not day.has_demand(sheet):
        curve = storage.remainders(schedules.mean_supply(q, by_eye), q)
        line = storage.volume(Quantity("", max(curve), "m3"), Quantity("", min(curve), "m3"))
        sheet.source_method(case.name("tank"), step(W.symbol, line), note="grouped_by_eye")
    return Schedule(case, q, W, storage.Pumping(groups).switchings, W.value, supply=supply)


def _in_per_cent(sheet: Worksheet, case: Case, p: Any, Q_res: Quantity, q: Any) -> Schedule:
    """The schedule that the profile `p` gives by itself, while the town's demand `q` is absent."""
    groups, about = _group_hours(sheet, case, p), case.words
    pumping = storage.Pumping(schedules.mean_supply(p, groups))
    prefix = case.name("profile", "_")
    for k, share in sorted(dict(zip(groups, pumping.rates, strict=True)).items()):
        name, hours = f"{prefix}supply_{k}_pct", hours_of(groups, k)
        sheet.look_up(name, share, "step_share", k=str(k), hours=hours, **about)
    P = tank.mass_curve_share(sheet, storage.mass_curve(p, pumping), prefix)
    daily = Quantity(Q_res.symbol, Q_res.value, "m3", Q_res.label) if known(Q_res) else Q_res
    W = sheet.step(f"{prefix}tank_m3", towers.volume(daily, P))
    return Schedule(case, q, W, pumping.switchings, P.value, P)


def _with_own_tanks(sheet: Worksheet, q_res: Any) -> list[Schedule]:
    """The same with tanks at the enterprises, which count towards what is stored."""
    sheet.section("sections.buffered_demand")
    q_1, q_2 = _enterprises(sheet, BUFFERED)
    buffered = _stepped_schedules(sheet, BUFFERED, q_res, [q_1, q_2])

    sheet.section("sections.own_tanks")
    W_1 = sheet.look_up("one_shift_tank_m3", IDLE_HOURS * q_1)
    W_2 = sheet.look_up("two_shift_tank_m3", IDLE_HOURS * q_2)
    W_e = sheet.step("enterprise_tanks_m3", W_1 + W_2)
    for at, each in enumerate(buffered):
        name, about = each.case.name("storage"), each.case.words
        total = sheet.step(name, each.tank + W_e, "all_storage", **about)
        buffered[at] = each._replace(stored=total.value)
    return buffered
