"""The engineer's check: the balancing that the manual skips, in a network that this book assumes.

The manual's own figure is lost. The two loops are one district: the three lines of table 3.1 are
too narrow for the whole town's flow, so the rest of it leaves node 1 by other lines.
"""

import math
from functools import lru_cache, partial
from itertools import accumulate
from operator import sub
from typing import Any, NamedTuple

from vodocalc.hydraulics import doubling, epanet, friction, networks, pipes
from vodocalc.hydraulics.epanet import Point
from vodocalc.hydraulics.friction import Friction
from vodocalc.hydraulics.networks import Balance
from vodocalc.language import verbatim
from vodocalc.problems.common import piping
from vodocalc.problems.network_reinforcement.method import (
    IMPLAUSIBLE_LOSS_M,
    SIDE_DIAMETERS,
    WORDS,
    economic_flows,
    economic_size,
    known_diameters,
    within_appendix,
)
from vodocalc.solving import Worksheet
from vodocalc.working import Absent, Mark, Quantity, Series, Side, known

HEADS = "free_head", "fire_free_head", "repair_free_head"
CHECK_RESULTS = "balanced_main_flow_l_s", "economic_main_diameter_mm", *(f"{x}_m" for x in HEADS)
TOLERANCE = Quantity("", 0.01, "pct")
# Enough for a head to a centimetre, and a repair's iterations are not shown.
REPAIR_TOLERANCE = 0.002
# The most that a town's network is customarily allowed to hold.
HIGHEST_HEAD = Quantity("", 60, "m")

# Places are in lengths of section 1–a. A route is keyed by its two nodes.
NODES: dict[str, Point] = {"1": (0, 0), "a": (1, 0), "b": (2, 0), "c": (3, 0), "d": (4, 0)}
NODES |= {"2": (4, 1.2), "3": (4, -1.6)}
MAIN, TIES, SIDES = ("1a", "ab", "bc", "cd"), ("d2", "d3"), ("12", "13")
NODE_NAMES, ROUTE_NAMES = WORDS.under("nodes"), WORDS.under("routes")


def _path(route: str, age: str) -> list[Point]:
    """A side line turns a corner. A new line is drawn below or to the right of the old one."""
    (x1, y1), (x2, y2) = start, end = NODES[route[0]], NODES[route[1]]
    if age == "old":
        return [start, (x1, y2), end] if route in SIDES else [start, end]
    dx, dy = (0, -0.13) if y1 == y2 else (0.13, 0)
    bends = ((x1 + (x2 - x1) * part + dx, y1 + (y2 - y1) * part + dy) for part in (0.12, 0.88))
    return [start, *bends, end]


PATHS = {age: {route: _path(route, age) for route in MAIN + TIES + SIDES} for age in ("old", "new")}
LENGTHS = {route: sum(map(math.dist, path, path[1:])) for route, path in PATHS["old"].items()}


class Line(NamedTuple):
    """One pipe. Its resistances are those at 1 m³/s."""

    length_m: float
    diameter_mm: float
    specific: float
    resistance: float


Lines = dict[str, Line]
# Resistances or flows in l/s by route, or demands in l/s by node.
Values = dict[str, float]


def check(sheet: Worksheet) -> None:
    """Balance the network before and after reinforcement, and judge its pipes and free heads."""
    diameters = *map(sheet.given, filter(sheet.has, SIDE_DIAMETERS)), sheet.branch_diameter_mm
    needs = [within_appendix(sheet, d) for d in diameters]
    needs += sheet.section_diameter_mm, sheet.network_flow_l_s, sheet.extra_flow_l_s
    needs += sheet.old_specific_resistance_s2_m6, sheet.new_specific_resistance_s2_m6
    _compare_with_steel(sheet)
    if not sheet.can_find(CHECK_RESULTS, *needs):
        return _check_section_alone(sheet)
    law, (old, new) = piping.friction(sheet), _assume_pipes(sheet)
    S_old = {route: line.resistance for route, line in old.items()}
    # A pair loses what its old line does with its share of the flow.
    S = S_old | {x: S_old[x] * _divide(law, old[x], new[x], 1)[0] ** law.exponent for x in new}
    now, future = _assume_demands(sheet, S)

    before = _balance(law, S_old, now)
    _draw_plan(sheet, "before", old=dict(zip(old, before.flows_l_s, strict=True)))
    h_before = _largest_loss(sheet, "loss_before_m", before)
    h_without = _largest_loss(sheet, "loss_unreinforced_m", _balance(law, S_old, future))

    after = _balance(law, S, future)
    sheet.say("balancing", power=law.exponent, tolerance=TOLERANCE)
    columns: dict[str, Any] = {
        "diameter_mm": None,
        "new_resistance_s2_m5": (None, doubling.NewResistance),
        "resistance_s2_m5": (None, doubling.PairResistance),
    }
    rows = {route: (line.diameter_mm, line.resistance, S[route]) for route, line in new.items()}
    _tabulate(sheet, "new_pipes", columns, rows)
    iterations = after.iteration_table(WORDS["balancing.iterations"])
    flows = after.flow_table(WORDS["balancing.flows"], [ROUTE_NAMES[x] for x in old])
    for table in iterations, flows:
        table.name += "_after"
        sheet.show(table)
    Q = dict(zip(old, after.flows_l_s, strict=True))
    Q1, Q2 = dict(Q), {}
    for route in new:
        Q1[route], Q2[route] = _divide(law, old[route], new[route], Q[route])
    n = networks.fitted(networks.FLOW_COLUMN, [*Q1.values(), *Q2.values()]).decimals
    columns = {"old_flow_l_s": (n, doubling.OldFlow), "new_flow_l_s": (n, doubling.NewFlow)}
    _tabulate(sheet, "line_flows", columns, {x: (Q1[x], Q2.get(x)) for x in old})
    _draw_plan(sheet, "after", old=Q1, new=Q2)
    v1, v2 = _velocities(old, Q1), _velocities(new, Q2)
    columns = {"old_velocity_m_s": 2, "new_velocity_m_s": 2}
    _tabulate(sheet, "velocities", columns, {x: (v1[x], v2.get(x)) for x in old})
    h_after = _largest_loss(sheet, "loss_after_m", after)
    sheet.step("head_saved_m", h_without - h_after)
    if (left := sheet.inlet_head_m.value - h_without.value) >= sheet.required_head_m.value:
        sheet.caveat("old_pipes_suffice", left=Quantity("", left, "m"))
    lines = {"old": old, "new": new}
    sheet.exports[".inp"] = partial(_to_inp, law, lines, after, sheet.inputs.inlet_head_m)

    q2 = sheet.look_up("balanced_main_flow_l_s", abs(Q2["1a"])).value
    main, limit = _check_economy(sheet, "main", [(old["1a"], Q["1a"])])
    branch, _limit = _check_economy(sheet, "branch", [(old[route], Q[route]) for route in TIES])
    is_slow = _check_velocity(sheet, *v1.values(), *v2.values())
    h_fire = _fire_loss(sheet, S, future, after.lowest_node)
    h_repair = _repair_loss(sheet, S, future, old, new)
    needed = _check_free_heads(sheet, h_after.value, h_fire, h_repair)
    if max(h_before, h_after) > IMPLAUSIBLE_LOSS_M:
        sheet.conclude("network_does_not_fit")
    elif not (main and branch and is_slow):
        sheet.conclude("pipes_too_small" if main and branch else "lay_two_lines")
    elif needed > max(sheet.inlet_head_m, HIGHEST_HEAD):
        sheet.conclude("booster_needed", needed=needed, highest=HIGHEST_HEAD)
    elif not sheet.lacking and sheet.extra_flow_l_s <= sheet.network_flow_l_s:  # Else doubted.
        # This close to its limit, the main's size turns on the assumed flow in the section.
        is_close = not sheet.has("section_flow_l_s") and math.isclose(q2, limit, rel_tol=0.1)
        _adopt(sheet, main, branch, needed, Q["1a"] * limit / q2 if is_close else None)


def _adopt(sheet: Worksheet, d: float, branch: float, needed: Quantity, most: float | None) -> None:
    """Adopt these sizes and this head. The method's main suffices up to `most` l/s in 1–a."""
    if (d, branch) == (sheet.main_diameter_mm.value, sheet.branch_diameter_mm.value):
        sheet.conclude("pipes_adopted", needed=needed)
    else:
        sheet.conclude("larger_pipes_adopted", main=d, branch=branch, needed=needed)
        sheet.caveat("balance_again")
    if needed > sheet.inlet_head_m:
        sheet.confirm("measure_the_head" if "inlet_head_m" in sheet.assumed else "raise_the_head")
    sheet.confirm("section_flow_matters" if most else "balance_the_real_network", most=most)


def _check_section_alone(sheet: Worksheet) -> None:
    """What can be judged from section 1–a when the data give no network round it."""
    sheet.unused |= {x.name for x in sheet.problem.inputs if x.for_check} - {"max_velocity_m_s"}
    d1, Q1 = sheet.section_diameter_mm, sheet.old_flow_l_s
    d2, Q2 = sheet.main_diameter_mm, sheet.new_flow_l_s
    if known(d1, d2, Q1, Q2):
        own = sheet.inputs.specific_resistance_s2_m6
        old = _line(piping.friction(sheet), sheet.inputs.section_length_m, d1.value, own)
        _check_economy(sheet, "main", [(old, sheet.kept.section_flow.value)])
        _check_velocity(sheet, float(pipes.velocity(Q1, d1)), float(pipes.velocity(Q2, d2)))


def _assume_pipes(sheet: Worksheet) -> tuple[Lines, Lines]:
    """The old lines and the new ones."""
    data, law, d1 = sheet.inputs, piping.friction(sheet), sheet.inputs.section_diameter_mm
    smallest, largest = known_diameters(law)
    tie_flow = Quantity("", 0.1 * data.network_flow_l_s, "l_s")
    by = "hazen_williams" if law.exponent != 2 else "coefficient" if law.law else "appendix"
    resistances = sheet.text(f"resistances.by_{by}", power=law.exponent)
    sheet.say("network_assumed", tie_flow=tie_flow, resistances=resistances)
    L = {route: length * data.section_length_m for route, length in LENGTHS.items()}
    old = {route: _line(law, L[route], d1, data.specific_resistance_s2_m6) for route in MAIN}
    d_tie = min(economic_size(law.material, tie_flow.value)[0], largest)
    old |= {route: _line(law, L[route], d_tie) for route in TIES}
    for route, name in zip(SIDES, SIDE_DIAMETERS, strict=True):
        if (d := data[name]) is None:
            # Every published variant has it 50 mm narrower; beside a small pipe it keeps a share.
            d = min(max(d1 - 50, smallest or 0.75 * d1), largest)
            sheet.say("diameter_assumed", name=ROUTE_NAMES[route], diameter=d)
        old[route] = _line(law, L[route], d)
    columns = {
        "length_m": (0, pipes.Length),
        "diameter_mm": (None, pipes.Diameter),
        "specific_resistance_s2_m6": (None, pipes.SpecificResistance),
        "resistance_s2_m5": None,
    }
    _tabulate(sheet, "existing_pipes", columns, old)
    d2, d_branch = sheet.main_diameter_mm.value, sheet.branch_diameter_mm.value
    return old, {x: _line(law, L[x], d2 if x in MAIN else d_branch) for x in MAIN + TIES}


def _assume_demands(sheet: Worksheet, S: Values) -> tuple[Values, Values]:
    """The present and future demands with which reinforced section 1–a carries the method's flow.

    The middle line brings every node an equal share, and the extra flow. That fixes the losses to
    nodes 2 and 3, and those losses fix what the side lines bring.
    """
    Q, Q_add, supply = sheet.kept.section_flow, sheet.extra_flow_l_s, sheet.inputs.network_flow_l_s
    n, extra, power = Quantity("n", 6), Q_add.value, piping.friction(sheet).exponent
    q = sheet.step("node_flow_l_s", (Q - Q_add) / n).value if Q_add < Q else 0.0
    # Section 1–a feeds all six nodes, and each next section one fewer.
    middle = sum(S[route] * ((6 - i) * q + extra) ** power for i, route in enumerate(MAIN))
    now = dict.fromkeys("abcd23", q)
    for node in "23":
        loss = middle + S[f"d{node}"] * (q + extra / 2) ** power
        now[node] += (loss / S[f"1{node}"]) ** (1 / power)
    if (total := sum(now.values())) > supply:
        now = {node: demand * supply / total for node, demand in now.items()}
    fit = "demands_do_not_fit" if Q_add > Q or total > supply else "demands_fit"
    district, rest = Quantity("", total, "l_s"), Quantity("", supply - total, "l_s")
    sheet.say(fit, flow=Q, district=district, rest=rest)
    future = now | {node: now[node] + extra / 2 for node in "23"}
    rows = [(NODE_NAMES[x], now[x], future[x]) for x in now]
    sheet.table("demands", dict.fromkeys(("node", "before_l_s", "after_l_s")), rows)
    return now, future


def _line(law: Friction, length_m: float, diameter_mm: float, own: float | None = None) -> Line:
    """Appendix В is left out, but a user's law is followed exactly."""
    if law.law:
        delta = law.correction_value(pipes.velocity.evaluate(1, diameter_mm / 1000))
        A = delta * law.specific_value(diameter_mm)
    else:
        A = own or _tabulated_resistance(law.material, diameter_mm)
    return Line(length_m, diameter_mm, A, A * length_m)


@lru_cache(maxsize=256)  # Interpolating is slow, and pipes come in few sizes.
def _tabulated_resistance(material: str, diameter_mm: float) -> float:
    return Friction(material).specific_value(diameter_mm)


def _divide(law: Friction, old: Line, new: Line, Q: float) -> tuple[float, float]:
    """A doubled section's flows in the old line and in the new one."""
    k = (new.resistance / old.resistance) ** (1 / law.exponent)
    return doubling.old_line_flow.evaluate(Q, k), doubling.new_line_flow.evaluate(Q, k)


def _velocities(lines: Lines, Q: Values) -> Values:
    return {x: pipes.velocity.evaluate(abs(Q[x]) / 1000, lines[x].diameter_mm / 1000) for x in Q}


def _balance(law: Friction, S: Values, demands: Values, in_repair: bool = False) -> Balance:
    """Start with half the supply in the middle line and a quarter in each side line."""
    supply = sum(demands.values())
    side = supply / 4
    middle = accumulate((demands[node] for node in "abc"), sub, initial=2 * side)
    flows = [*middle, demands["2"] - side, demands["3"] - side, side, side]
    start, tolerance = (None, REPAIR_TOLERANCE) if in_repair else (flows, TOLERANCE.si)
    links, drawn = [networks.Pipe(x[0], x[1], S[x]) for x in S], {"1": -supply, **demands}
    return networks.balance_trusted(links, drawn, start, tolerance, exponent=law.exponent)


def _largest_loss(sheet: Worksheet, name: str, network: Balance) -> Quantity:
    node = NODE_NAMES[network.lowest_node]
    return sheet.look_up(name, network.largest_drop_m, note="largest_loss", node=node)


def _check_economy(
    sheet: Worksheet, pipe: str, sections: list[tuple[Line, float]]
) -> tuple[float | None, float]:
    """Hold the main or a branch to appendix А. Gives the size to adopt, and its own limit in l/s.

    `sections` are the old lines that it doubles, each with the flow of the pair.
    """
    law, d = piping.friction(sheet), sheet.found(f"{pipe}_diameter_mm")
    sizes, largest = economic_flows(law.material), known_diameters(law)[1]

    def carried(size: float) -> float:
        return max(abs(_divide(law, x, _line(law, x.length_m, size), Q)[1]) for x, Q in sections)

    # A larger pipe draws more water, so each size is tried with its own share.
    enough = (x for x in sizes if d.value <= x <= largest and carried(x) <= sizes[x][1])
    economic = next(enough, None)
    if pipe == "main" and known(sheet.balanced_main_flow_l_s) and economic and d.value in sizes:
        sheet.look_up("economic_main_diameter_mm", economic)
    if (limit := sizes[d.value][1] if d.value in sizes else math.inf) == math.inf:
        sheet.say("no_economic_limit", size=d)
        return d.value, limit
    q = Quantity("", carried(d.value), "l_s")
    sheet.require(f"{pipe}_flow", q, at_most=limit, flow=q, limit=limit)
    return economic, limit


def _check_velocity(sheet: Worksheet, *velocities_m_s: float) -> bool:
    v = Quantity("", max(velocities_m_s), "m_s")
    return sheet.require("velocity", v, at_most=sheet.max_velocity_m_s, fastest=v)


def _fire_loss(sheet: Worksheet, S: Values, demands: Values, node: str) -> float | Absent:
    """The largest loss with a fire at `node`."""
    if "fire_flow_l_s" in sheet.assumed and sheet.fire_flow_l_s > sheet.total_flow_l_s:
        sheet.say("fire_too_large")
        return Absent(["fire_flow_l_s"])
    sheet.say("fire_case", node=NODE_NAMES[node])
    burning = demands | {node: demands[node] + sheet.inputs.fire_flow_l_s}
    return _balance(piping.friction(sheet), S, burning).largest_drop_m


def _repair_loss(sheet: Worksheet, S: Values, demands: Values, old: Lines, new: Lines) -> float:
    """The largest loss with any one line shut: of a pair, the better one."""
    law, share, losses = piping.friction(sheet), sheet.emergency_share_pct.si, {}
    reduced = {node: demand * share for node, demand in demands.items()}
    # Sections a–b to c–d are the same pipes as 1–a with less water, so they are never the worst.
    for route in ("1a", *TIES, *SIDES):
        if route in new:
            left = S | {route: max(old[route].resistance, new[route].resistance)}
        else:
            left = {other: S[other] for other in S if other != route}
        losses[route] = _balance(law, left, reduced, in_repair=True).largest_drop_m
    worst = max(reversed(losses), key=losses.__getitem__)
    sheet.say("repair_case", section=ROUTE_NAMES[worst])
    return losses[worst]


def _check_free_heads(sheet: Worksheet, *losses: float | Absent) -> Quantity:
    """Normal service, a fire and a repair. Returns the head at node 1 that meets all three."""
    limits = sheet.required_head_m, sheet.emergency_head_m, sheet.emergency_head_m
    most = 0.0
    for case, loss, limit in zip(HEADS, losses, limits, strict=True):
        h = sheet.quantity("loss_m", loss, f"{case}.loss")
        if known(H := sheet.step(f"{case}_m", sheet.inlet_head_m - h)):
            sheet.require(case, H, at_least=limit)
            most = max(most, limit.value + h.value)
    # Rounded up, so that the head as it is printed does pass.
    return Quantity("", math.ceil(10 * most) / 10, "m")


def _compare_with_steel(sheet: Worksheet) -> None:
    """Appendix А alone shows what steel would change, with no second balancing."""
    if "material" in sheet.assumed and (Q := sheet.inputs.get("extra_flow_l_s")):
        (main, _low, limit), (branch, *_flows) = (economic_size("steel", x) for x in (Q, Q / 2))
        if limit < math.inf:
            sheet.caveat("sizes_in_steel", main=main, limit=limit, branch=branch)


def _tabulate(sheet: Worksheet, name: str, columns: dict[str, Any], rows: dict[str, Any]) -> None:
    """Show a table with a row for each route in `rows`."""
    named = [(ROUTE_NAMES[route], *cells) for route, cells in rows.items()]
    sheet.table(name, {"section": (None, "section_column"), **columns}, named, compact=True)


def _draw_plan(sheet: Worksheet, state: str, **flows: Values) -> None:
    """Draw the `old` lines and any `new` ones, each with its flow."""
    series, marks = [], []
    for age, Q in flows.items():
        for route in Q:
            xs, ys = zip(*(path := PATHS[age][route]), strict=True)
            series.append(Series(age if route == "1a" else "", xs, ys))
            marks.append(_flow_mark(Q[route], path, age == "new"))
    xs, ys = zip(*NODES.values(), strict=True)
    series.insert(len(flows["old"]), Series("", xs, ys, "points"))
    sides: dict[str, Any] = {"1": "left", "d": "above left", "2": "above right", "3": "below right"}
    marks += (Mark(NODE_NAMES[x], *NODES[x], sides.get(x, "above")) for x in NODES)
    sheet.chart(f"plan_{state}", *series, *marks)


def _flow_mark(Q: float, path: list[Point], is_new: bool) -> Mark:
    ends = path[1:3] if is_new else path[-2:]
    (x1, y1), (x2, y2) = ends if Q >= 0 else ends[::-1]
    side: Side
    if y1 == y2:
        arrow, side = "→" if x2 > x1 else "←", "below" if is_new else "above"
    else:
        arrow, side = "↑" if y2 > y1 else "↓", "right" if is_new else "left"
    decimals = 0 if abs(Q) >= 10 else 1 if abs(Q) >= 0.1 else 3
    text = verbatim(f"{arrow}{{flow:.{decimals}f}}", flow=abs(Q))
    return Mark(text, (x1 + x2) / 2, (y1 + y2) / 2, side)


def _to_inp(law: Friction, lines: dict[str, Lines], network: Balance, head_m: float) -> str:
    """The reinforced network for EPANET, each old and new line a pipe of its own."""
    links, scale = [], lines["old"]["1a"].length_m
    for route in MAIN + TIES + SIDES:
        for age in (age for age in lines if route in lines[age]):
            start, end, (L, d, _A, S) = route[0], route[1], lines[age][route]
            bends = [(x * scale, y * scale) for x, y in PATHS[age][route][1:-1]]
            links.append(epanet.Link(f"{start}-{end}-{age}", start, end, L, d, S, bends))
    places = {node: (x * scale, y * scale) for node, (x, y) in NODES.items()}
    # The file is in ASCII, so its title has no translation.
    title = "Class 3: the reinforced network (layout and demands assumed by vodocalc)"
    roughness = None
    if law.law is friction.darcy_resistance:  # EPANET's own Darcy factor varies with the flow.
        title += f"\nThe pipes' roughness stands for a constant Darcy factor of {law.coefficient:g}"
    elif law.law:
        roughness = epanet.Roughness("C-M" if law.exponent == 2 else "H-W", law.coefficient)
    return epanet.to_inp(title, links, network.demands_l_s, "1", head_m, places, roughness)
