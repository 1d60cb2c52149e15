"""Stepped pumping: which hours share a step, and what the pumps deliver in each.

A grouping gives each hour the number of its step, counted from 1.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise
from math import fsum
from typing import Annotated

from vodocalc.digits import NOISE
from vodocalc.language import _
from vodocalc.working import DERIVED, MANUAL, sqrt
from vodocalc.working.formula import formula

StepSupply = Annotated[float, "Q", "m3_h", _("supply of the step")]
Drawn = Annotated[float, "V", "m3", _("water drawn in the step's hours")]
Hours = Annotated[float, "t", "h", _("time for which the step runs each day")]
OnePump = Annotated[float, _("Q_p"), "m3_h", _("supply of one pump running alone")]
Pumps = Annotated[float, "n", "", _("number of pumps running")]
MainShare = Annotated[float, "c", "", _("the main's share of the resistance with one pump")]


@formula(_("{source}, class 8, where it is given in words", source=MANUAL.short))
def step_supply(drawn: Drawn, hours_h: Hours) -> StepSupply:
    """What a step of pumping delivers: the mean demand over its hours.

    >>> step_supply(drawn=160, hours_h=8)
    20.0
    """
    return drawn / hours_h


@formula(DERIVED, _("identical pumps with parabolic curves, and a constant static head"))
def parallel_supply(one_pump_m3_h: OnePump, pumps: Pumps, main_share: MainShare) -> StepSupply:
    """What pumps deliver together: less than their sum, since the loss in the main grows.

    >>> round(parallel_supply(100, pumps=2, main_share=0.05), 1)  # 200/√1.15.
    186.5
    """
    return pumps * one_pump_m3_h / sqrt(1 + main_share * (pumps**2 - 1))


def least_squares_groups(demand: Sequence[float], steps: int) -> list[int]:
    """The grouping with the least sum of squared departures of demand from its group's mean.

    It is exact. No best group skips a value that lies within its range, so it is enough to cut the
    sorted values, which dynamic programming does. Step 1 is the lowest. Equal demands share a
    step, so there are fewer steps than asked if there are too few distinct values.

    >>> least_squares_groups([1, 9, 2, 5, 10], 3)
    [1, 3, 1, 2, 3]
    """
    if steps < 1 or len(demand) == 0:
        raise ValueError("expected at least one step and one hour")
    ordered = sorted(demand)
    count, span = len(ordered), ordered[-1] - ordered[0]
    sums = list(accumulate((value - ordered[0] for value in ordered), initial=0.0))
    ends = [*_possible_cuts(ordered), count]
    noise = 1e-11 * span**2  # Binary noise must not choose between equally good groupings.
    # The squares are least where Σ(group's sum)²/(its size) is greatest. `best` holds that score
    # and the cuts for the first `end` values, and each pass adds a group.
    best: dict[int, tuple[float, tuple[int, ...]]] = {0: (0.0, ())}
    for groups_left in range(min(steps, len(ends)), 0, -1):
        previous, best = best, {}
        for end in ends if groups_left > 1 else [count]:
            top, cut, total = -1.0 - noise, None, sums[end]
            for start, (score, _cuts) in previous.items():
                if start >= end:
                    break
                group = total - sums[start]
                score += group * group / (end - start)
                if score > top + noise:
                    top, cut = score, start
            if cut is not None:
                best[end] = top, (*previous[cut][1], cut)
    floors = [ordered[cut] for cut in best[count][1]]
    return [bisect_right(floors, value) for value in demand]


def _possible_cuts(ordered: Sequence[float]) -> list[int]:
    """The places in a rising list that part two values which differ by more than noise."""
    noise = NOISE * (ordered[-1] - ordered[0])
    return [i for i in range(1, len(ordered)) if ordered[i] - ordered[i - 1] > noise]


def _by_group(demand: Sequence[float], groups: Sequence[int]) -> dict[int, list[float]]:
    members: dict[int, list[float]] = {}
    for flow, group in zip(demand, groups, strict=True):
        members.setdefault(group, []).append(flow)
    return members


def is_settled(demand: Sequence[float], groups: Sequence[int], slack: float = 0.0) -> bool:
    """Whether moving the boundaries to midway between the means would leave the groups as they are.

    An hour whose demand is within the share `slack` of a boundary may lie on either side of it.

    >>> is_settled([1, 4, 6, 10], [1, 1, 2, 2]), is_settled([1, 4, 6, 10], [1, 2, 2, 2])
    (True, True)
    >>> is_settled([1, 2, 6, 10], [1, 2, 2, 2])
    False
    """
    members = _by_group(demand, groups).values()
    ranked = sorted((fsum(flows) / len(flows), min(flows), max(flows)) for flows in members)
    return all(
        _is_boundary(low, top, bottom, high, slack)
        for (low, _least, top), (high, bottom, _most) in pairwise(ranked)
    )


def _is_boundary(
    low_mean: float, top: float, bottom: float, high_mean: float, slack: float
) -> bool:
    """Whether the lower group's `top` and the higher one's `bottom` lie either side of midway."""
    midway, slack = (low_mean + high_mean) / 2, slack + NOISE
    return top <= midway * (1 + slack) and bottom >= midway * (1 - slack)


def settled_groups(demand: Sequence[float], steps: int, slack: float = 0.0) -> Iterator[list[int]]:
    """Every grouping that `is_settled` and keeps equal demands together. Step 1 is the lowest.

    >>> list(settled_groups([1, 2, 6, 10], 2))
    [[1, 1, 2, 2], [1, 1, 1, 2]]
    """
    ordered, count = sorted(demand), len(demand)
    sums = list(accumulate(ordered, initial=0.0))
    for cuts in combinations(_possible_cuts(ordered), steps - 1):
        for start, cut, end in zip((0, *cuts), cuts, (*cuts[1:], count), strict=False):
            low = (sums[cut] - sums[start]) / (cut - start)
            high = (sums[end] - sums[cut]) / (end - cut)
            if not _is_boundary(low, ordered[cut - 1], ordered[cut], high, slack):
                break
        else:
            floors = [ordered[cut] for cut in cuts]
            yield [1 + bisect_right(floors, flow) for flow in demand]


def mean_supply(demand: Sequence[float], groups: Sequence[int]) -> list[float]:
    """Each hour's supply when every step delivers the mean demand of its hours.

    >>> mean_supply([1, 9, 2, 10], [1, 2, 1, 2])
    [1.5, 9.5, 1.5, 9.5]
    """
    means = {group: fsum(flows) / len(flows) for group, flows in _by_group(demand, groups).items()}
    return [means[group] for group in groups]


def periods(groups: Sequence[int]) -> list[tuple[int, int, int]]:
    """Each unbroken run of one step in a repeating day, as (step, from, to o'clock).

    >>> periods([1, 2, 2, 1])
    [(2, 1, 3), (1, 3, 1)]
    """
    count = len(groups)
    starts = [hour for hour in range(count) if groups[hour] != groups[hour - 1]] or [0]
    return [(groups[start], start, end or count) for start, end in pairwise([*starts, starts[0]])]
