"""The engineer's check: the whole tank, and whether a station can keep the schedule."""

from itertools import combinations, combinations_with_replacement
from math import fsum
from typing import Any

from vodocalc.hydraulics import schedules, storage
from vodocalc.problems.common import tank
from vodocalc.problems.pump_schedule.method import Schedule
from vodocalc.solving import Worksheet
from vodocalc.working import Quantity, known

RESULTS = (*tank.RESULTS, "tank_share_pct", "switchings", "identical_pumps_tank_m3")
# A short, wide main and a long, narrow one.
OTHER_MAIN_SHARES = (0.02, 0.1)


def check(sheet: Worksheet) -> None:
    """Test the user's supply, or else the schedule with the least storage in all, and adopt it.

    Identical pumps are taken if they keep to every limit, and otherwise variable speed, which
    gives the steps exactly and without starts. No drive mends a tank that is too large.
    """
    chosen, W_day = sheet.kept.chosen, sheet.kept.daily
    if not chosen:
        sheet.can_find(RESULTS, W_day)
        return
    W, q = chosen.tank, chosen.demand
    about = chosen.case.words if chosen.case else {}
    sheet.say("least_storage_checked" if chosen.case else "own_supply_checked", **about)
    tank.add_fire_reserve(sheet, W, sheet.quantity("town_peak_m3_h", max(q) if known(q) else q))
    P = sheet.step("tank_share_pct", W / W_day if known(W) else chosen.share)
    is_small = sheet.require("tank_share", P, at_most=sheet.max_tank_pct)
    m = sheet.look_up("switchings", chosen.switchings)
    is_calm = sheet.require("switchings", m, at_most=sheet.max_switchings)
    allowed = W_day.value * sheet.inputs.max_tank_pct / 100
    decision = "own_supply_adopted" if is_calm else "variable_speed"
    if not chosen.case:
        sheet.unused |= {"max_pumps", "main_share"}
    elif sheet.can_find("identical_pumps_tank_m3", W):
        is_kept = _check_identical_pumps(sheet, chosen, allowed) and is_calm
        decision = "identical_adopted" if is_kept else "variable_speed"
        W = max(W, sheet.identical_pumps_tank_m3) if is_kept else W
    if known(W) and not (is_small and is_calm):
        _name_another(sheet, allowed)
    tank.adopt(sheet, decision if is_small else "rejected", W)
    if is_small:
        sheet.confirm("confirm_by_curves")


def identical_pumps(schedule: Schedule, most: int, main_share: float) -> tuple[float, Any, float]:
    """The least tank, how many pumps then run in each step from the lowest, and one pump's flow."""
    demand, order = schedule.demand, sorted(set(schedule.supply))
    ranks, daily = list(map(order.index, schedule.supply)), fsum(demand)
    gains = {n: schedules.parallel_supply.evaluate(1, n, main_share) for n in range(1, most + 1)}
    stations = []
    # With fewer pumps than steps, some steps become one.
    choose = combinations if most >= len(order) else combinations_with_replacement
    for running in choose(gains, len(order)):
        hourly = [gains[running[rank]] for rank in ranks]
        Q_1 = daily / sum(hourly)
        curve = storage.remainders([Q_1 * gain for gain in hourly], demand)
        stations.append((max(curve) - min(curve), running, Q_1))
    return min(stations)


def _check_identical_pumps(sheet: Worksheet, chosen: Schedule, allowed: float) -> bool:
    """Keep the schedule's hours with identical pumps. Is the volume that they need `allowed`?"""
    c, most = sheet.main_share, sheet.inputs.max_pumps
    W, running, flow = identical_pumps(chosen, most, c.value)
    Q_1 = sheet.look_up("one_pump_m3_h", flow, schedules.OnePump, running=running)
    sheet.step("top_step_m3_h", schedules.parallel_supply(Q_1, running[-1], c))
    W_id = sheet.look_up("identical_pumps_tank_m3", W)
    P = sheet.step("identical_pumps_share_pct", W_id / sheet.kept.daily)
    is_small = sheet.require("identical_pumps", P, at_most=sheet.max_tank_pct)
    # These are not `alternatives`: solving the whole problem again would double its time.
    for share in OTHER_MAIN_SHARES if "main_share" in sheet.assumed else ():
        other = identical_pumps(chosen, most, share)[0]
        if (other <= allowed) != is_small:
            side = sheet.text("exceeds" if is_small else "is_within")
            sheet.caveat("other_main", share=share, tank=Quantity("", other, "m3"), side=side)
            break
    return is_small


def _name_another(sheet: Worksheet, allowed: float) -> None:
    """Name the schedule with the least storage that meets both limits, if one does."""
    for each in sheet.kept.ranked:
        W, m, about = each.tank, each.switchings, each.case.words
        if W.value <= allowed and m <= sheet.inputs.max_switchings:
            own = sheet.text("and_own_tanks") if each.case.prefix else ""
            return sheet.caveat("another_schedule", tank=W, own=own, count=m, **about)
