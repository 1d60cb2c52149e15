"""Reads the arguments of `networks.balance`, and names whichever is at fault."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from vodocalc.digits import NOISE
from vodocalc.language import Text, _
from vodocalc.working import InputError, quoted
from vodocalc.working.quantity import in_unit_of

Link = tuple[str, str, float]

# Far beyond a capillary and a tunnel, and far from overflowing a float.
_RESISTANCE_RANGE = (1e-15, 1e24, "resistance_s2_m5")
_FLOW_RANGE = (-1e9, 1e9, "flow_l_s")
# Flows that should agree may differ by this share of the supply, through rounding.
ROUNDING = 0.005


def _with_wntr_advice(cause: Text) -> Text:
    return _(
        "{cause}. Only pipes and known flows are balanced here. For sources at fixed heads, "
        "pumps, tanks or valves, use WNTR: {address}",
        cause=cause,
        address="https://usepa.github.io/WNTR/",
    )


def no_other_arguments(others: Iterable[str]) -> None:
    for name in others:
        known = ["start_l_s", "tolerance", "max_iterations", "exponent"]
        cause = _("there is no such argument; expected one of {names}", names=known)
        raise InputError(name, _with_wntr_advice(cause))


def number(field: str, given: Any, low: float, high: float, name: str = "") -> float:
    """A float from `low` to `high`. A quantity is converted to the unit that `name` ends in."""
    if type(given) is float and low <= given <= high:
        return given
    value = in_unit_of(name, given, field)
    if isinstance(value, Real) and low <= float(value) <= high:
        return float(value)
    cause = _(
        "got {value}, expected a number from {low} to {high}",
        value=quoted(value),
        low=low,
        high=high,
    )
    raise InputError(field, cause)


def _network_number(field: str, given: Any, low: float, high: float, name: str) -> float:
    """A resistance or a demand. Anything else in its place may be meant as a pump or a tank."""
    try:
        return number(field, given, low, high, name)
    except InputError as error:
        raise type(error)(field, _with_wntr_advice(error.cause)) from None


def pipes(given: Iterable[Any]) -> list[Link]:
    """Each pipe's two nodes as text, and its resistance in s²/m⁵."""
    checked = []
    for index, pipe in enumerate(given):
        field = f"pipes[{index}]"
        if not isinstance(pipe, (tuple, list)) or len(pipe) != 3 or str(pipe[0]) == str(pipe[1]):
            cause = _(
                "got {value}, expected two different nodes and a resistance", value=quoted(pipe)
            )
            raise InputError(field, _with_wntr_advice(cause))
        resistance = _network_number(field, pipe[2], *_RESISTANCE_RANGE)
        checked.append((str(pipe[0]), str(pipe[1]), resistance))
    if not checked:
        raise InputError("pipes", _("the network has no pipes"))
    return checked


def demands(links: Sequence[Link], given: Mapping[str, Any]) -> tuple[dict[str, float], float]:
    """A demand in l/s for every node, and what was added to the largest supply to meet them."""
    checked = {node: 0.0 for link in links for node in link[:2]}
    for node, demand in given.items():
        if str(node) not in checked:
            raise InputError("demands_l_s", _("no pipe reaches node {node}", node=quoted(node)))
        checked[str(node)] += _network_number(f"demands_l_s[{node}]", demand, *_FLOW_RANGE)
    drawn = sum(demand for demand in checked.values() if demand > 0)
    supplied = sum(-demand for demand in checked.values() if demand < 0)
    gap, total = drawn - supplied, max(drawn, supplied)
    if abs(gap) <= NOISE * total:
        return checked, 0.0
    if abs(gap) > (ROUNDING + NOISE) * total:
        cause = _(
            "the nodes draw {drawn:.10g} l/s but {supplied:.10g} l/s is supplied. The two must "
            "agree within {share} %; give a supply as a negative demand",
            drawn=drawn,
            supplied=supplied,
            share=100 * ROUNDING,
        )
        raise InputError("demands_l_s", _with_wntr_advice(cause))
    source = min(checked, key=checked.__getitem__)
    checked[source] -= gap
    message = _(
        "The nodes draw {drawn:.10g} l/s but {supplied:.10g} l/s is supplied. The difference is "
        "within {share} % and is put down to rounding: node {node} now supplies {flow:.10g} l/s.",
        drawn=drawn,
        supplied=supplied,
        share=100 * ROUNDING,
        node=quoted(source),
        flow=-checked[source],
    )
    warnings.warn(str(message), stacklevel=3)
    return checked, gap


def start(
    links: Sequence[Link], demands_l_s: Mapping[str, float], given: Iterable[Any], supply_l_s: float
) -> tuple[list[float], dict[str, float]]:
    """A starting flow in l/s for every pipe, and what their rounding leaves each node short of."""
    flows, lacking = [number("start_l_s", flow, *_FLOW_RANGE) for flow in given], dict(demands_l_s)
    if len(flows) != len(links):
        cause = _("expected one flow for each pipe: {count} in all", count=len(links))
        raise InputError("start_l_s", cause)
    for (first, second, _resistance), flow in zip(links, flows, strict=True):
        lacking[first] += flow
        lacking[second] -= flow
    node = max(lacking, key=lambda each: abs(lacking[each]))
    if abs(lacking[node]) <= NOISE * supply_l_s:
        return flows, dict.fromkeys(lacking, 0.0)
    cause = _(
        "inflow and outflow at node {node} differ by {gap} l/s",
        node=quoted(node),
        gap=abs(lacking[node]),
    )
    if abs(lacking[node]) > (ROUNDING + NOISE) * supply_l_s:
        raise InputError("start_l_s", cause)
    message = _("The starting flows were adjusted for rounding: {cause}.", cause=cause)
    warnings.warn(str(message), stacklevel=4)
    return flows, lacking
