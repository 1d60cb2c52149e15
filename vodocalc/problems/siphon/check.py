"""The engineer's check: the sewer upstream, its surcharge, silting, and a line out of service."""

import math
from collections.abc import Iterator
from itertools import count
from typing import Any

from vodocalc.hydraulics import appendices, gravity, sewers
from vodocalc.hydraulics.friction import Friction
from vodocalc.language import Text, verbatim
from vodocalc.problems.common import piping
from vodocalc.problems.siphon.method import Siphon, is_source_pipe
from vodocalc.solving import Worksheet
from vodocalc.working import Quantity, Step, known, sqrt

SOURCE_FILLING = 0.6
# Manning's n with which the class's sewer carries its 40 l/s at that filling and a slope of 0.004.
ROUGHNESS = 0.01335
_SEWER = ("upstream_length_m", "upstream_slope")
_CROSSING = ("flow_l_s", "lines", "diameter_mm", "local_losses", *_SEWER)


def check(sheet: Worksheet) -> None:
    """Check the sewer upstream and the siphon that the method arrives at, and adopt what passes."""
    data, floods = sheet.inputs, sheet.found("floods")
    sheet.say("what_is_checked", number=data.lines + floods)
    D = sheet.kept.sewer_diameter = _sewer_diameter(sheet)
    Q1, Q2, slope = sheet.flow_l_s, sheet.increased_flow_l_s, sheet.upstream_slope
    line = gravity.full_capacity(D, slope, sheet.sewer_roughness)
    Q_full, Q_max = sheet.step("sewer_capacity_l_s", line), Q2 if known(Q2) else Q1
    wider = Quantity("", _sewer_size_mm(sheet, Q_max, data.max_filling), "mm")
    key = "adopt_sewer" if known(floods) else "sewer_too_small"  # Incomplete data adopt nothing.
    sheet.require("sewer_capacity", Q_max, at_most=Q_full, otherwise=key, flow=Q_max, wider=wider)
    if Q_max >= Q_full:
        sheet.unused |= {"max_surcharged_reach_m", "min_emergency_flow_pct"}
        return
    for name, Q in (("sewer_filling", Q1), ("increased_sewer_filling", Q2)):
        if sheet.can_find(name, Q):
            share = Q.si / Q_full.si
            sheet.look_up(name, gravity.filling(share), note="part_full_curve", share=share)
    sheet.step("sewer_depth_m", sheet.sewer_filling * D, gravity.SewerDepth)
    sheet.step("sewer_full_gradient", gravity.full_gradient(slope, Q2, Q_full))
    _surcharged_length(sheet, "surcharged_length_m", sheet.backwater_m)
    _holding_factor(sheet, "holding_factor", data.lines)
    if sheet.can_find(("added_line_surcharged_length_m", "emergency_flow_pct"), floods):
        _adopt_lines(sheet, floods)
    f2, f_max = sheet.increased_sewer_filling, sheet.max_filling
    if known(f2) and round(f2.value, 2) <= f_max.value < f2.value:  # Too fine to relay a sewer for.
        f2 = sheet.look_up("rounded_filling", round(f2.value, 2))
    excess = Quantity("", (f2.value - f_max.value) * D.value if known(f2) else 0, "mm")
    if not sheet.require("sewer_filling", f2, None, f_max, f2.label, wider=wider, by=excess):
        sheet.confirm("real_filling")


def _sewer_diameter(sheet: Worksheet) -> Quantity:
    """The given diameter or a likely one. Says what of a user's crossing is only assumed."""
    data, cases = sheet.inputs, sheet.problem.cases.printed.values()
    published = ((float(case["length_m"]), float(case["flow_factor"])) for case in cases)
    is_same = (data.flow_l_s, data.lines, data.local_losses) == (40, 2, 1.91)
    task = data.get("length_m", 0.0), data.get("flow_factor", 0.0)
    is_source = is_same and is_source_pipe(sheet) and task in published
    taken = [name for name in _CROSSING if name in sheet.assumed]
    if taken and not is_source:
        values = [verbatim("{value:e}", value=sheet.given(name)) for name in taken]
        sheet.caveat("from_the_class", values=values)
        if taken[-1] in _SEWER:
            sheet.confirm("class_sewer")
    if sheet.has("sewer_diameter_mm"):
        return sheet.sewer_diameter_mm
    is_source &= (data.upstream_slope, data.sewer_roughness) == (0.004, ROUGHNESS)
    size = _sewer_size_mm(sheet, sheet.flow_l_s, SOURCE_FILLING)
    note = "sewer_of_source" if is_source else "smallest_sewer"
    if not is_source:
        sheet.confirm("sewer_assumed", size=Quantity("", size, "mm"))
    return sheet.look_up("upstream_diameter_mm", size, gravity.SewerDiameter, note=note)


def _sewer_size_mm(sheet: Worksheet, Q: Quantity, filling: float) -> int:
    """The smallest sewer, by 50 mm to 500 and then by 100, that runs no fuller than this."""
    data = sheet.inputs
    metre_wide = gravity.full_capacity.evaluate(1, data.upstream_slope, data.sewer_roughness)
    exact = 1000 * (Q.si / (metre_wide * gravity.flow_share(filling))) ** (3 / 8)
    pitch = 50 if exact <= 500 else 100
    return max(150, pitch * math.ceil(exact / pitch))


def _surcharged_length(sheet: Worksheet, name: str, rise: Quantity) -> None:
    D, y, i_full = sheet.kept.sewer_diameter, sheet.sewer_depth_m, sheet.sewer_full_gradient
    line = gravity.surcharged_length.step(y, rise, D, sheet.upstream_slope, i_full)
    if known(line) and line.value <= 0:
        line = Step("", 0, "m", note=sheet.text("below_the_crown"))
    elif known(line) and line > sheet.upstream_length_m:
        line.note = sheet.text("beyond_the_reach")
    sheet.step(name, line)


def _held(sheet: Worksheet, n: int) -> Any:
    """The growth of the flow that surcharges the whole reach, with `n` lines in service."""
    D, y, Q1 = sheet.kept.sewer_diameter, sheet.sewer_depth_m, sheet.flow_l_s
    h1, fall, Q_full = sheet.head_loss_m, sheet.upstream_drop_m, sheet.sewer_capacity_l_s
    if piping.friction(sheet).exponent != 2 and known(h1):
        # The siphon follows its own law, and the sewer stays with Manning's.
        room, loss = D.si - y.si + fall.si, fall.si * (Q1.si / Q_full.si) ** 2
        return Step("", sheet.kept.siphon.factor(n, room, loss), note=sheet.text("held_by_trial"))
    if n == sheet.inputs.lines:  # The formula's ratio of lines would be shown as 2/2.
        return sqrt((h1 + D - y + fall) / (h1 + fall * (Q1 / Q_full) ** 2))
    return gravity.holding_factor.step(h1, D, y, fall, sheet.lines, n, Q1, Q_full)


def _holding_factor(sheet: Worksheet, name: str, n: int) -> Quantity:
    Q1, Q_full, line = sheet.flow_l_s, sheet.sewer_capacity_l_s, _held(sheet, n)
    sewer_fails_first = known(line) and float(line) * Q1.si > Q_full.si
    return sheet.step(name, Q_full / Q1 if sewer_fails_first else line, number=n)


def _adopt_lines(sheet: Worksheet, floods: bool) -> None:
    """Adopt the fewest working lines that keep the sewer free, and the standby that a repair needs.

    In a repair some surcharge is borne, as long as it stays within the upstream reach.
    """
    phi, least, siphon = sheet.flow_factor, sheet.min_emergency_flow_pct, sheet.kept.siphon
    # A trial that arrives at another number of lines has other rows, not other verdicts.
    row, n = "added_line_" if floods else "", sheet.inputs.lines + floods
    rise = sheet.added_line_rise_m if floods else sheet.backwater_m
    if floods:
        _surcharged_length(sheet, "added_line_surcharged_length_m", rise)
    line = sheet.kept.sewer_diameter - sheet.sewer_depth_m
    if (l_max := sheet.max_surcharged_reach_m) > 0:
        line += l_max * (sheet.upstream_slope - sheet.sewer_full_gradient)
    room, length = sheet.step("allowed_rise_m", line), sheet.found(f"{row}surcharged_length_m")
    key = "all_surcharged" if length > sheet.upstream_length_m else "part_surcharged"
    sheet.require(f"{row}surcharge", rise, None, room, "rise", key, number=n, length=length)
    total = working = siphon.fewest_lines(phi.value, n, rise.value, room.value)

    if n == 1:
        p, key = sheet.look_up("emergency_flow_pct", 0), "nothing_passes"
    else:  # With the added line closed, the existing ones are left.
        held = sheet.holding_factor if floods else _holding_factor(sheet, "emergency_factor", n - 1)
        p, key = sheet.step("emergency_flow_pct", held / phi), "little_passes"
    if not sheet.require(f"{row}closed_line", p, least, criterion=p.label, otherwise=key):
        enough = (k for k in count(n) if float(_held(sheet, k)) >= least.si * phi.value)
        total = max(next(enough) + 1, working)
    key = {0: "adopt", 1: "adopt_one_standby"}.get(total - working, "adopt_standby")
    sheet.conclude(key, working=working, spare=total - working)
    v, v_min = Quantity("v", siphon.velocity(phi.value, working), "m_s"), sheet.min_velocity_m_s
    sheet.require(f"{row}self_cleansing", v, v_min, None, "new_velocity", "must_be_flushed", v=v)


def alternatives(sheet: Worksheet) -> Iterator[tuple[Text, dict[str, Any]]]:
    """Solving again for all three would double the time, so bare numbers pick among them."""
    verdicts = known(sheet.found("floods")) and _verdicts(sheet, sheet.kept.siphon)
    for words, changed in (*_bore(sheet), *piping.alternatives(sheet)):
        data = {**sheet.inputs, **changed}
        law = Friction(data["material"], data["velocity_correction"])
        try:
            A = data["specific_resistance_s2_m6"] or law.specific_value(data["diameter_mm"])
        except appendices.BeyondTable:  # The other metal has no such diameter.
            continue
        if not verdicts or _verdicts(sheet, Siphon(data, law, A)) != verdicts:
            yield words, changed


def _bore(sheet: Worksheet) -> Iterator[tuple[Text, dict[str, Any]]]:
    """Appendix Б's resistance is for the true bore, while the velocities use the nominal size."""
    A, is_used = sheet.kept.siphon.A, sheet.inputs.material.endswith("-used")
    if known(A) and is_used and not piping.has_own_resistance(sheet):
        d = round(1000 * sewers.shevelev_bore(A))
        yield sheet.text("true_bore", bore=d), {"diameter_mm": d, "specific_resistance_s2_m6": A}


def _verdicts(sheet: Worksheet, siphon: Siphon) -> list[bool]:
    """Every verdict that the siphon's pipes can turn."""
    data = sheet.inputs
    phi, n0, fall = data.flow_factor, data.lines, sheet.upstream_drop_m.si
    h3 = (phi**2 - 1) * (h1 := siphon.loss(1, n0))
    n = n0 + (floods := h3 > fall)
    verdicts = [floods, siphon.velocity(phi, n0 + 1) < data.min_velocity_m_s]
    if (room := sheet.found("allowed_rise_m")) is None:  # The sewer cannot carry the flow at all.
        return verdicts
    working = siphon.fewest_lines(phi, n, siphon.rise(phi, n) if floods else h3, room.value)
    verdicts += working > n, siphon.velocity(phi, working) < data.min_velocity_m_s
    if n > 1:
        D, y, Q1 = sheet.kept.sewer_diameter.si, sheet.sewer_depth_m.si, sheet.flow_l_s.si
        held = gravity.holding_factor(h1, D, y, fall, n0, n - 1, Q1, sheet.sewer_capacity_l_s.si)
        verdicts.append(100 * held / phi < data.min_emergency_flow_pct)
    return verdicts
