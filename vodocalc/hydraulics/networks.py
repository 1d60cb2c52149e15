"""Flows in a looped network by the Lobachev–Cross method, with losses h = S·q·|q| or S·qⁿ."""

import heapq
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Any, NamedTuple

from vodocalc.hydraulics import network_checks as checked
from vodocalc.hydraulics.pipes import HeadLoss, Resistance
from vodocalc.language import Label, _
from vodocalc.working import Column, InputError, Table, quoted
from vodocalc.working.formula import formula, variable_of

_METHOD = _("the Lobachev–Cross method")
Misclosure = Annotated[float, "Δh", "m", _("misclosure of the loop")]
Slope = Annotated[float, "B", "s_m2", _("sum of $S$·|$q$| round the loop")]
FlowCorrection = Annotated[float, "Δq", "m3_s", _("correction to the flow")]
SignedFlow = Annotated[float, "q", "m3_s", _("flow")]


@formula(_METHOD)
def signed_loss(resistance: Resistance, flow: SignedFlow) -> HeadLoss:
    """The head lost along a pipe, which is negative when the water runs backwards.

    >>> round(signed_loss(100, -0.2), 6)
    -4.0
    """
    return resistance * flow * abs(flow)


@formula(_METHOD, _("a correction that is small beside the flows, so it is applied repeatedly"))
def loop_correction(misclosure: Misclosure, slope: Slope) -> FlowCorrection:
    """The flow to send round a loop so that its losses add up to nearly zero.

    >>> round(loop_correction(0.9, 22.5), 6)  # 0.9 m over 45 s/m².
    -0.02
    """
    return -misclosure / (2 * slope)


SECTION = Column("section", _("section"))
FLOW_COLUMN = Column("flow_l_s", _("flow after balancing"), "q", 2)
LOSS_COLUMN = Column("loss_m", variable_of(HeadLoss).label, "h", 3)
START_COLUMN = Column("start_l_s", _("starting flow"), "q_0", 2)
_STEP = Column("step", _("iteration, loop"))
_MISCLOSURE = Column("misclosure_m", variable_of(Misclosure).label, "Δh", 4)
_SLOPE = Column("slope_s_m2", variable_of(Slope).label, "B", 2)
_CORRECTION = Column("correction_l_s", variable_of(FlowCorrection).label, "Δq", 2)


def fitted(column: Column, values: Iterable[float]) -> Column:
    """The column with more decimals, if the largest of `values` would get under three digits.

    >>> [fitted(FLOW_COLUMN, flows).decimals for flows in ([0.2, 35], [0.004, -0.02])]
    [2, 4]
    """
    largest = max(map(abs, values), default=0) or 1
    decimals = 2 - math.floor(math.log10(largest))
    return column._replace(decimals=decimals) if decimals > (column.decimals or 0) else column


class Pipe(NamedTuple):
    """A flow is positive from `start` to `end`."""

    start: str
    end: str
    resistance_s2_m5: float


class Loop(NamedTuple):
    """The nodes in the order passed, and each pipe's index with +1 along it or −1 against."""

    nodes: tuple[str, ...]
    pipes: tuple[tuple[int, int], ...]


class Correction(NamedTuple):
    """One loop in one pass. Passes count from 1, and `loop` is an index of `Balance.loops`."""

    iteration: int
    loop: int
    misclosure_m: float
    slope_s_m2: float
    flow_l_s: float


@dataclass(frozen=True)
class Balance:
    """A balanced network. Flows and losses are in the order of `pipes`."""

    pipes: list[Pipe]
    demands_l_s: dict[str, float]
    loops: list[Loop]
    start_l_s: list[float]
    corrections: list[Correction]
    flows_l_s: list[float]
    losses_m: list[float]
    # The node with the largest supply, and how much lower the head is at every node.
    source: str
    drops_m: dict[str, float]
    exponent: float = 2
    # What was added to the source's supply, because rounding had left it unequal to the demands.
    imbalance_l_s: float = 0.0

    @property
    def lowest_node(self) -> str:
        return max(self.drops_m, key=self.drops_m.__getitem__)

    @property
    def largest_drop_m(self) -> float:
        return self.drops_m[self.lowest_node]

    def flow_table(self, title: Label = "", names: Sequence[Label] = ()) -> Table:
        names = names or [f"{pipe.start}–{pipe.end}" for pipe in self.pipes]
        rows = list(zip(names, self.start_l_s, self.flows_l_s, self.losses_m, strict=True))
        title = title or _("Flows and head losses")
        flows = (fitted(column, self.flows_l_s) for column in (START_COLUMN, FLOW_COLUMN))
        columns = (SECTION, *flows, fitted(LOSS_COLUMN, self.losses_m))
        return Table("flows", title, columns, rows, compact=True)

    def iteration_table(self, title: Label = "") -> Table:
        rows = [
            (f"{iteration}, {loop_name(loop)}", misclosure, slope, flow)
            for iteration, loop, misclosure, slope, flow in self.corrections
        ]
        title = title or _("Balancing the loops")
        slope = fitted(_SLOPE, (each.slope_s_m2 for each in self.corrections))
        if self.exponent != 2:
            label = _(
                "sum of $S$·|$q$| round the loop, with |$q$| to the power {power}",
                power=self.exponent - 1,
            )
            slope = slope._replace(label=label)
        misclosure = fitted(_MISCLOSURE, self.losses_m)
        columns = (_STEP, misclosure, slope, fitted(_CORRECTION, self.flows_l_s))
        return Table("iterations", title, columns, rows, compact=True)


def loop_name(index: int) -> str:
    """Loops take Roman numerals, as nodes have the Arabic ones.

    >>> [loop_name(index) for index in (0, 3, 18)]
    ['I', 'IV', 'XIX']
    """
    tens, units = divmod(index + 1, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[units]


def balance(
    pipes: Iterable[tuple[str, str, float]],
    demands_l_s: Mapping[str, float],
    *,
    start_l_s: Iterable[float] | None = None,
    tolerance: float = 1e-6,
    max_iterations: int = 1000,
    exponent: float = 2,
    **unsupported: Any,
) -> Balance:
    """Balance any connected network of `(start, end, resistance in s²/m⁵)` pipes.

    A supply is a negative demand, and a node left out draws nothing. Loops and, unless given,
    starting flows are found here. Iteration stops when every correction is within `tolerance` of
    the supply and every misclosure within `tolerance` of the largest loss. Bare flows are in l/s;
    quantities are converted. A pipe loses S·q^`exponent` with q in m³/s: 1.852 is Hazen–Williams.

    Demands that differ from the supply by up to 0.5 % are taken to be rounded. The largest supply
    makes up the difference, with a warning, and `imbalance_l_s` holds it. Rounded starting flows
    are mended likewise. A larger difference is refused.

    Every inflow must be known. For several sources at fixed heads, pumps, tanks or valves, use
    WNTR (https://usepa.github.io/WNTR/); arguments for them are refused.

    >>> pair = balance([("1", "2", 100), ("1", "2", 400)], {"1": -90, "2": 90})
    >>> [round(flow, 3) for flow in pair.flows_l_s], round(pair.drops_m["2"], 3)
    ([60.0, 30.0], 0.36)
    """
    checked.no_other_arguments(unsupported)
    links = list(map(Pipe._make, checked.pipes(pipes)))
    demands, imbalance = checked.demands(links, demands_l_s)
    tolerance = checked.number("tolerance", tolerance, 1e-14, 0.1)
    max_iterations = int(checked.number("max_iterations", max_iterations, 1, 1e6))
    exponent = checked.number("exponent", exponent, 1, 2)
    network = balance_trusted(links, demands, start_l_s, tolerance, max_iterations, exponent)
    return replace(network, imbalance_l_s=imbalance)


def balance_trusted(
    links: list[Pipe],
    demands: dict[str, float],
    start_l_s: Iterable[float] | None,
    tolerance: float,
    max_iterations: int = 1000,
    exponent: float = 2,
) -> Balance:
    """`balance` for pipes and demands that the package made: checking them is slow."""
    source = min(demands, key=demands.__getitem__)
    supply = sum(demand for demand in demands.values() if demand > 0)
    by_resistance = sorted(range(len(links)), key=lambda index: links[index].resistance_s2_m5)
    tree, loops = _tree_and_loops(tuple(link[:2] for link in links), tuple(by_resistance), source)
    if start_l_s is None:
        start = _tree_flows(links, tree, demands)
    else:
        start, lacking = checked.start(links, demands, start_l_s, supply)
        if any(lacking.values()):  # No loop's correction would ever mend a node.
            start = list(map(sum, zip(start, _tree_flows(links, tree, lacking), strict=True)))
    flows, corrections = _iterate(links, loops, start, supply, tolerance, max_iterations, exponent)
    losses = _losses(links, flows, exponent)
    drops = {source: 0.0}
    for node, (parent, index, sign) in tree.items():
        drops[node] = drops[parent] + sign * losses[index]
    return Balance(
        links, demands, list(loops), start, corrections, flows, losses, source, drops, exponent
    )


def _losses(pipes: list[Pipe], flows_l_s: list[float], exponent: float) -> list[float]:
    return [
        pipe[2] * (flow / 1000) * abs(flow / 1000) ** (exponent - 1)
        for pipe, flow in zip(pipes, flows_l_s, strict=True)
    ]


def _iterate(
    pipes: list[Pipe],
    loops: Sequence[Loop],
    start: list[float],
    supply: float,
    tolerance: float,
    max_iterations: int,
    exponent: float,
) -> tuple[list[float], list[Correction]]:
    flows, corrections = list(start), list[Correction]()
    power, quadratic = exponent - 1, exponent == 2  # Raising to a power is slow.
    resistances = [pipe.resistance_s2_m5 for pipe in pipes]
    for iteration in range(1, max_iterations + 1):
        worst_misclosure = worst_change = 0.0
        # Each correction is applied at once: applied together, they can swing for ever where
        # several loops share a pipe.
        for number, loop in enumerate(loops):
            misclosure = slope = 0.0
            for index, sign in loop.pipes:
                flow = flows[index] / 1000
                term = resistances[index] * (abs(flow) if quadratic else abs(flow) ** power)
                slope += term
                misclosure += sign * term * flow
            change = -1000 * misclosure / (exponent * slope) if slope else 0.0
            for index, sign in loop.pipes:
                flows[index] += sign * change
            corrections.append(Correction(iteration, number, misclosure, slope, change))
            worst_misclosure = max(worst_misclosure, abs(misclosure))
            worst_change = max(worst_change, abs(change))
        if worst_change <= tolerance * supply and worst_misclosure <= tolerance * max(
            map(abs, _losses(pipes, flows, exponent))
        ):
            return flows, corrections
    cause = _(
        "the network has not converged (iterations: {count}; misclosure: {misclosure} m). Check "
        "the resistances and their units, or allow more iterations. A network of hundreds of "
        "loops is better solved in WNTR",
        count=max_iterations,
        misclosure=worst_misclosure,
    )
    raise InputError("max_iterations", cause)


# The two nodes of each pipe.
_Ends = tuple[tuple[str, str], ...]


class _Branch(NamedTuple):
    """How the tree reaches a node; `sign` is +1 if the pipe points from the parent to it."""

    parent: str
    pipe: int
    sign: int


@lru_cache(maxsize=64)  # One network is usually balanced for many demands and sizes.
def _tree_and_loops(
    ends: _Ends, by_resistance: tuple[int, ...], source: str
) -> tuple[dict[str, _Branch], list[Loop]]:
    tree = _spanning_tree(ends, by_resistance, source)
    in_tree = {branch.pipe for branch in tree.values()}
    loops = [_loop(ends, tree, index) for index in range(len(ends)) if index not in in_tree]
    return tree, sorted(loops, key=lambda loop: sorted(loop.pipes))


def _spanning_tree(ends: _Ends, by_resistance: Sequence[int], source: str) -> dict[str, _Branch]:
    """The tree of least resistance, parents first.

    Each loop is then closed by its most resistant pipe, which no other loop shares, so loops
    disturb one another little and the corrections converge quickly.
    """
    exits: dict[str, list[tuple[int, int, int, str, str]]] = {n: [] for pair in ends for n in pair}
    for rank, index in enumerate(by_resistance):
        start, end = ends[index]
        exits[start].append((rank, index, 1, start, end))
        exits[end].append((rank, index, -1, end, start))
    tree, frontier = dict[str, _Branch](), sorted(exits[source])
    while frontier:
        _rank, index, sign, parent, node = heapq.heappop(frontier)
        if node != source and node not in tree:
            tree[node] = _Branch(parent, index, sign)
            for way in exits[node]:
                heapq.heappush(frontier, way)
    if cut_off := [quoted(node) for node in exits if node != source and node not in tree]:
        cause = _(
            "the network is disconnected: no pipes lead from node {source} to {nodes}",
            source=quoted(source),
            nodes=cut_off,
        )
        raise InputError("pipes", cause)
    return tree


def _loop(ends: _Ends, tree: dict[str, _Branch], chord: int) -> Loop:
    """Down the tree to a pipe that is not in it, along that pipe, and back up."""
    down, up = ([node] for node in ends[chord])
    for path in (down, up):
        while path[-1] in tree:
            path.append(tree[path[-1]].parent)
    while down and up and down[-1] == up[-1]:
        fork = down.pop()
        up.pop()
    down.reverse()
    members = (
        *((tree[node].pipe, tree[node].sign) for node in down),
        (chord, 1),
        *((tree[node].pipe, -tree[node].sign) for node in up),
    )
    nodes = (fork, *down, *up, fork)
    # Set out along the pipe listed first, so that a change of resistances turns no loop round.
    if members[0] > members[-1]:
        return Loop(nodes[::-1], tuple((index, -sign) for index, sign in reversed(members)))
    return Loop(nodes, members)


def _tree_flows(
    pipes: list[Pipe], tree: dict[str, _Branch], demands: dict[str, float]
) -> list[float]:
    """Flows that meet every demand through the tree alone."""
    flows, carried = [0.0] * len(pipes), dict(demands)
    for node, (parent, index, sign) in reversed(tree.items()):
        flows[index] = sign * carried[node]
        carried[parent] += carried[node]
    return flows
