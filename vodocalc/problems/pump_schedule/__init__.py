"""Class 8: stepped schedules for a second-lift pumping station, and the tank each one needs."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import dist, sqrt
from random import Random
from statistics import fmean
from typing import Any

from vodocalc.hydraulics import appendices, schedules, storage
from vodocalc.language import Text
from vodocalc.problems.common import day, tank
from vodocalc.problems.pump_schedule import check, method
from vodocalc.problems.pump_schedule.method import BUFFERED, DRAW_OFF, EXTREMES, PLAIN, WORDS, Case
from vodocalc.solving import Exercise, Input, Problem, Solution, hours
from vodocalc.solving.departures import Fork, Mistake
from vodocalc.working import MANUAL, InputError, quoted

SCHEDULES = [Case(prefix, steps) for prefix in (PLAIN, BUFFERED) for steps in method.STEPS]
# The case of each highest and lowest remainder.
REMAINDERS = {case.name(stem): case for case in SCHEDULES for stem, *_ in EXTREMES}
INPUTS = (
    Input("population_demand_m3_day", 0.001, 2e7, usual=(5, 2_000_000)),
    Input("peak_factor", 1, storage.HOURS, usual=(1.05, 6.5)),
    Input("one_shift_m3_day", 0, 2e7, usual=(0, 500_000)),
    Input("two_shift_m3_day", 0, 2e7, usual=(0, 500_000)),
    *day.INPUTS,
    *(
        day.hourly_input(x.name("groups", ""), 1, x.steps, label=WORDS("groups", **x.words))
        for x in SCHEDULES
    ),
    *tank.fire_inputs(12.5),
    Input("max_tank_pct", 0, 100, default=6, for_check=True),
    Input("max_switchings", 0, 200, default=6, kind="integer", for_check=True),
    Input("max_pumps", 1, 12, default=4, kind="integer", for_check=True),
    Input("main_share", 0, 1, 0.05, usual=(0, 0.5), like=schedules.MainShare, for_check=True),
)
# Rounding by hand can put an hour this near a boundary on either side of it.
SLACK = 0.003
# A grouping by eye must do this well against the best. The manual's four reach 0.94 or more.
BY_EYE = 0.75
# No town has these hours, so they give nothing away.
SAMPLES = {2: "20-3 / 3-20", 3: "1-3 / 3-5, 20-1 / 5-20"}
Groups = tuple[int, ...]


class Grouping(Fork):
    """A student's own grouping of the hours into the steps of one schedule."""

    def __init__(self, case: Case, demand: Sequence[float]) -> None:
        self.case, self.steps, self.demand = case, case.steps, demand
        self.name, self.before = case.name("groups", ""), case.supply_name(1)
        self.question = WORDS("grouping", sample=SAMPLES[case.steps], **case.words)

    def read(self, typed: Any) -> Groups:
        """Spans of hours, or the 24 step numbers that the input takes. Step 1 is the lowest."""
        listed = not isinstance(typed, str) and hasattr(typed, "__iter__")
        text = " ".join(map(str, typed)) if listed else str(typed)
        digits = re.sub(r"[\s;,]", "", text)
        groups = list(map(int, digits)) if re.fullmatch("[1-9]{24}", digits) else self._spans(text)
        if len(set(groups)) != (n := self.steps):
            cause = WORDS("grouping.unreadable", value=quoted(typed), count=n, sample=SAMPLES[n])
            raise InputError(self.name, cause)
        supply = dict(zip(groups, schedules.mean_supply(self.demand, groups), strict=True))
        order = sorted(supply, key=supply.__getitem__)
        return tuple(order.index(group) + 1 for group in groups)

    def _spans(self, text: str) -> list[int]:
        """Empty if they are unreadable. One step may be left out: it takes the other hours."""
        groups = [0] * storage.HOURS
        for number, running in enumerate(map(hours.running, re.split(r"[/|\\]", text)), 1):
            if set(running) != {0, 1} or any(a and b for a, b in zip(running, groups, strict=True)):
                return []
            groups = [number if on else group for on, group in zip(running, groups, strict=True)]
        return groups

    def written(self, way: Groups) -> str:
        return " / ".join(", ".join(method.hours_of(way, number)) for number in sorted(set(way)))

    def fault(self, way: Groups) -> Text | None:
        q, mean = self.demand, fmean(self.demand)
        # By how much each grouping cuts the sum of squares that a steady supply leaves.
        gain, best = (
            sum((flow - mean) ** 2 for flow in schedules.mean_supply(q, groups))
            for groups in (way, schedules.least_squares_groups(q, self.steps))
        )
        is_right = schedules.is_settled(q, way, SLACK) or gain >= BY_EYE * best
        return None if is_right else WORDS["grouping.poor"]

    def ways(self) -> dict[Groups, dict[str, float]]:
        case, q, found = self.case, self.demand, {}
        best = schedules.least_squares_groups(q, self.steps)
        for way in map(tuple, (best, *schedules.settled_groups(q, self.steps, SLACK))):
            supply = schedules.mean_supply(q, way)
            curve = storage.remainders(supply, q)
            found[way] = {case.supply_name(k): flow for k, flow in zip(way, supply, strict=True)}
            found[way] |= {case.name(stem): pick(curve) for stem, pick, _variable in EXTREMES}
            found[way][case.name("tank")] = max(curve) - min(curve)
        return found


def forks(solution: Solution) -> Iterator[Fork]:
    """A grouping for each schedule whose hours the data leave open."""
    tables = solution.tables
    for case in SCHEDULES:
        q = table.column("demand_m3_h") if (table := tables.get(f"{case.prefix}demand")) else []
        is_open = solution.inputs[case.name("groups", "")] is None
        if is_open and len({round(flow, 7) for flow in q}) >= case.steps:
            yield Grouping(case, q)


def mistakes(solution: Solution) -> Iterator[Mistake]:
    """Reading a neighbouring column of appendix Г, or a neighbouring hour of a table."""
    factors, K = sorted(appendices.hourly_demand()), solution.inputs["peak_factor"]
    if K in factors:
        at = factors.index(K)
        for other in factors[max(at - 1, 0) : at] + factors[at + 1 : at + 2]:
            yield Mistake(WORDS["slips.column"], inputs={"peak_factor": other})
    if table := solution.tables.get("demand"):
        for flow in _beside(table.column("population_m3_h"), max):
            yield Mistake(WORDS["slips.share"], {"population_peak_m3_h": flow})
    for case, (stem, pick, _variable) in product(SCHEDULES, EXTREMES):
        if table := solution.tables.get(f"{case.prefix}balance"):
            for value in _beside(table.column(f"remainder_{case.steps}_step_m3"), pick):
                yield Mistake(WORDS["slips.hour"], {case.name(stem): value})


def _beside(hourly: list[float], pick: Any) -> set[float]:
    """The values in the hours next to the extreme that `pick` finds."""
    extreme = pick(hourly)
    hours = (hour for hour, value in enumerate(hourly) if value == extreme)
    return {hourly[(hour + side) % storage.HOURS] for hour in hours for side in (-1, 1)} - {extreme}


def conditions(task: Solution) -> Iterator[Text]:
    """Tells the reader of a task the hourly shares, the enterprises' hours and how to group."""
    if shares := appendices.hourly_demand().get(task.inputs["peak_factor"]):
        yield WORDS("task.shares", shares=shares)
    first, second, filled = (f"{a}–{b}" for a, b in (*DRAW_OFF[PLAIN], DRAW_OFF[BUFFERED][0]))
    yield WORDS("task.enterprises", first=first, second=second, filled=filled)
    yield WORDS["task.grouping"]


def printed_values(example: Solution) -> dict[str, Any]:
    """Tables 8.2 and 8.3 cell by cell. Their supplies are for the groups that the manual chose."""
    solution = PROBLEM.solve({**example.inputs, **method.MANUAL_GROUPS})
    found: dict[str, Any] = {f"manual_{name}": value for name, value in solution.results.items()}
    found["share_pct"] = appendices.hourly_demand()[solution.inputs["peak_factor"]]
    for table in solution.tables.values():
        for name in (column.name for column in table.columns if column.unit == "m3_h"):
            # The manual leaves an idle enterprise's cells blank.
            found[f"{table.name}_{name}"] = [cell for cell in table.column(name) if cell]
    return found


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant."""
    Q_res = random.randrange(400, 1801, 10)
    return {
        "population_demand_m3_day": Q_res,
        "peak_factor": random.choice(list(appendices.hourly_demand())),
        # Multiples of 8 and 16 give whole hourly flows in the shifts.
        "one_shift_m3_day": 8 * round(Q_res * random.uniform(0.06, 0.2) / 8),
        "two_shift_m3_day": 16 * round(Q_res * random.uniform(0.12, 0.35) / 16),
    }


def _hourly(table: str, x: str, y: str, before: str, first: int) -> Exercise:
    """Asks for the column `y` of a table, whose rows `x` numbers from `first`."""

    def value(task: Solution, at: float) -> Any:
        return dict[float, Any](enumerate(task.tables[table].column(y), first))[at]

    return Exercise(table, x, y, before, lambda _: range(first, first + storage.HOURS), value)


def _bounds(task: Solution) -> list[float]:
    """Midway across the widest gaps between flows, where rounding moves no hour to another step."""
    gaps = pairwise(sorted(task.tables["demand"].column("demand_m3_h")))
    return sorted(map(fmean, sorted(gaps, key=lambda gap: gap[0] - gap[1])[:3]))


def _misfit(task: Solution, bound: float) -> float:
    q = task.tables["demand"].column("demand_m3_h")
    return dist(schedules.mean_supply(q, [flow >= bound for flow in q]), q) / sqrt(len(q))


PROBLEM = Problem(
    name="pump-schedule",
    words=WORDS,
    cases=method.CASES,
    source=MANUAL,
    order=8,
    inputs=INPUTS,
    method=method.method,
    results=(*(case.name("tank") for case in SCHEDULES), "enterprise_tanks_m3", "volume_m3"),
    draw=draw,
    published_variants=False,
    printed_values=printed_values,
    check=check.check,
    check_results=check.RESULTS,
    conditions=conditions,
    forks=forks,
    mistakes=mistakes,
    counts=("switchings",),
    tolerance_bases={name: case.name("tank") for name, case in REMAINDERS.items()},
    read_from={case.name("groups", ""): f"{case.prefix}demand" for case in SCHEDULES}
    | {name: f"{case.prefix}balance" for name, case in REMAINDERS.items()},
    exercises=(
        _hourly("demand", "hour", "demand_m3_h", "groups_2_step", first=0),
        Exercise("grouping", "bound_m3_h", "misfit_m3_h", "groups_2_step", _bounds, _misfit),
        _hourly("balance", "time_h", "remainder_2_step_m3", "highest_remainder_2_step_m3", first=1),
    ),
    what_if=("population_demand_m3_day", "one_shift_m3_day", "two_shift_m3_day"),
)
