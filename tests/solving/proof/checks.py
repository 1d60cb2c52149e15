"""The engineer's checks as systems for EPANET: a line closed, and the leak with its correction.

They follow the rules of `systems`, which also holds the network's fire and repair.
"""

import math
from itertools import count, pairwise

import numpy as np
from scipy.optimize import brentq

from tests.solving.proof.crossing import CROWN, SEWER_MM
from tests.solving.proof.engine import System, column
from tests.solving.proof.systems import side_by_side
from vodocalc.solving.proof import REFINED

# The source's own figure, since EPANET cannot find the depth in a part-full pipe.
SEWER_FILLING = 0.6


def _delivered(stretches, material):
    """The flow under a fixed head through stretches of (length, diameters), joined at each end."""
    system, nodes = System(), ["in", *(f"n{k}" for k in range(1, len(stretches))), "out"]
    system.reservoir("in", 10)
    system.reservoir("out", 0)
    for node in nodes[1:-1]:
        system.junction(node)
    for ends, (length, diameters) in zip(pairwise(nodes), stretches, strict=True):
        if not diameters:
            return 0
        for index, diameter in enumerate(diameters):
            system.pipe(f"{ends[0]}-{index}", *ends, length, diameter, material)
    # EPANET refuses a system of reservoirs alone.
    system.junction("stub")
    system.fitting("to-stub", "out", "stub", 100, 0)
    return system.solve()["out", "demand"]


def supply_pct(given, added, connections, shut):
    """With the line of this index shut between two cross-connections, at the same head loss."""
    lines = [*[given["diameter_mm"]] * given["lines"], added]
    length = given["length_m"] / (connections + 1)
    whole = [(length, lines)] * (connections + 1)
    broken = [*whole[1:], (length, np.delete(lines, shut).tolist())]
    return 100 * _delivered(broken, given["material"]) / _delivered(whole, given["material"])


def cross_connections(given, added):
    """The fewest that are enough whichever line is shut, and the supply with them."""
    for connections in count():
        worst = min(supply_pct(given, added, connections, shut) for shut in (0, -1))
        if worst >= given["required_supply_pct"]:
            return connections, worst


def parallel_main(given, ours):
    added = ours.results["added_diameter_mm"]
    yield "emergency_supply_pct", supply_pct(given, added, 0, shut=0)
    connections, supply = cross_connections(given, added)
    yield "cross_connections", connections
    if connections:
        yield "sectioned_supply_pct", supply

    old, length, material = (
        [given["diameter_mm"]] * given["lines"],
        given["length_m"],
        given["material"],
    )
    before, _ = side_by_side(old, length, given["flow_l_s"], material)
    standard = min(
        size
        for size in {*column("appendices/specific-resistance", material)[0], 350, 450}
        if side_by_side([*old, size], length, given["target_flow_l_s"], material)[0] <= before
    )
    yield "standard_diameter_mm", standard
    if ours.answers["adopted_diameter_mm"].value != added:
        yield "standard_cross_connections", cross_connections(given, standard)[0]
    corrected, _ = side_by_side(old, length, given["flow_l_s"], material, corrected=True)
    yield f"head_loss_m{REFINED}", corrected


def sewer_loop(given, ours):
    """Each section of one line is closed in turn. The pipe's size does not affect the share."""
    lines, length, loop = given["lines"], given["length_m"], ours.results["loop_length_m"]
    valves = np.linspace(0, length, given["sections"] + 1)
    joints = np.unique(np.round([*valves, loop], 3))

    def flow(closed_from, closed_to):
        stretches = []
        for start, end in pairwise(joints):
            middle = (start + end) / 2
            laid = lines + (ours.results["added_lines"] if middle < loop else 0)
            stretches.append((end - start, [200] * int(laid - (closed_from < middle < closed_to))))
        return _delivered(stretches, "steel-used")

    yield "emergency_flow_pct", 100 * min(flow(*ends) for ends in pairwise(valves)) / flow(0, 0)


def siphon(given, ours):
    """With the whole reach surcharged every pipe is full, so EPANET can find the flow."""
    size, length, material = given["diameter_mm"], given["length_m"], given["material"]
    velocity = 4000 * given["flow_l_s"] / given["lines"] / (math.pi * size**2)
    present_correction = np.interp(velocity, *column("appendices/velocity-correction", "metal"))

    def crossing(lines, outlet, refined, inflow=0):
        system = System()
        system.junction("chamber", -inflow)
        system.reservoir("outlet", outlet)
        for k in range(lines):
            system.junction(f"n{k}")
            if refined:
                system.corrected_pipe(f"p{k}", "chamber", f"n{k}", length, size, material)
            else:
                system.pipe(
                    f"p{k}", "chamber", f"n{k}", present_correction * length, size, material
                )
            system.fitting(f"f{k}", f"n{k}", "outlet", size, given["local_losses"])
        return system

    loss = crossing(given["lines"], 0, True, given["flow_l_s"]).solve()["chamber"]
    in_service, reach = given["lines"] + ours.results["floods"] - 1, given["upstream_length_m"]
    for mark, refined in (("", False), (REFINED, True)):
        system = crossing(in_service, SEWER_FILLING * CROWN - loss, refined)
        system.reservoir("top", given["upstream_slope"] * reach + CROWN)
        system.add("PIPES", "sewer", "top", "chamber", reach, SEWER_MM, given["sewer_roughness"])
        increased = given["flow_factor"] * given["flow_l_s"]
        yield f"emergency_flow_pct{mark}", 100 * system.solve()["sewer"] / increased


def leak_location(given, ours):
    def excess(distance):
        system, pipe = System(), (given["diameter_mm"], given["material"])
        system.reservoir("tank", given["tank_level_m"])
        system.junction("pump", -given["pump_flow_l_s"])
        system.junction("leak", given["pump_flow_l_s"] - given["tank_flow_l_s"])
        system.junction("end")
        system.corrected_pipe("before", "pump", "leak", distance, *pipe)
        system.corrected_pipe("after", "leak", "end", given["length_m"] - distance, *pipe)
        system.fitting("inlet", "end", "tank", 2000, 0)
        return system.solve()["pump"] - given["pump_level_m"] - given["pump_head_m"]

    ends = 1, given["length_m"] - 1
    distance = brentq(excess, *ends, xtol=1e-4) if excess(ends[0]) < 0 < excess(ends[1]) else None
    yield "refined_distance_m", distance
    if distance:
        yield f"leak_distance_m{REFINED}", distance


SYSTEMS = {
    "parallel-main": parallel_main,
    "leak-location": leak_location,
    "sewer-loop": sewer_loop,
    "siphon": siphon,
}
