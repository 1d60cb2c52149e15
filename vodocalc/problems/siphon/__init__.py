"""The sewerage class, task 2: whether an inverted siphon floods its sewer when the flow grows."""

import math
from functools import partial
from random import Random
from typing import Any

from vodocalc.hydraulics import appendices, gravity, pipes, sewers
from vodocalc.problems.common import piping
from vodocalc.problems.siphon.check import ROUGHNESS, SOURCE_FILLING, alternatives, check
from vodocalc.problems.siphon.method import method, source_gradient
from vodocalc.solving import Exercise, Input, Problem, Solution, problem_file
from vodocalc.solving.blocks import SourceMethod
from vodocalc.working import SEWERAGE

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
_source_input, _check_input = partial(Input, from_source=True), partial(Input, for_check=True)
_bore_input = partial(_check_input, note=piping.BORE, optional=True)
INPUTS = (
    piping.length_input("length_m"),
    Input("flow_factor", 1, 100, usual=(1, 5), like=sewers.SiphonFactor),
    piping.flow_input("flow_l_s", default=40.0, from_source=True),
    Input("lines", 1, 30, default=2, kind="integer", usual=(1, 6), like=sewers.Lines),
    piping.diameter_input("diameter_mm", default=150.0, from_source=True),
    _source_input("local_losses", 0, 10_000, default=1.91, usual=(0, 50), like=sewers.LocalLosses),
    piping.length_input("upstream_length_m", default=150.0, from_source=True),
    _source_input("upstream_slope", 1e-5, 1, 0.004, usual=(0.0003, 0.1), like=gravity.SewerSlope),
    Input("min_velocity_m_s", 0.05, 5, default=1.0, usual=(0.5, 2), like=sewers.MinVelocity),
    *piping.resistance_inputs("steel-used", corrected=True),
    _bore_input("sewer_diameter_mm", 10, 20_000, usual=(100, 5000), like=gravity.SewerDiameter),
    _check_input(
        "sewer_roughness", 0.001, 0.2, ROUGHNESS, usual=(0.008, 0.03), like=gravity.Roughness
    ),
    _check_input("max_filling", 0.05, 1, default=0.7),
    _check_input("max_surcharged_reach_m", 0, 5_000_000, default=0.0),
    _check_input("min_emergency_flow_pct", 0, 100, default=100.0),
)


def printed_values(example: Solution) -> dict[str, float]:
    """The class works from its own tabulated gradients, not from appendix Б."""
    si, given = {line.name: line.si for line in example.steps}, example.inputs
    source = {x.of: x.steps for x in example.blocks if isinstance(x, SourceMethod)}
    i1 = source_gradient(si["line_flow_l_s"])
    angle = 2 * math.acos(1 - 2 * SOURCE_FILLING)
    wetted_area = 0.3**2 * (angle - math.sin(angle)) / 8  # The class's sewer is of 300 mm.
    return {
        "local_losses": sum((0.5, 0.11, 0.15, 0.15, 1.0)),  # Inlet, valve, two bends and outlet.
        "squared_factor": given["flow_factor"] ** 2,
        "method_gradient_m_km": i1,
        "method_friction_loss_m": i1 / 1000 * given["length_m"],
        "method_loss_m": source["head_loss_m"][0].value,
        "method_increased_loss_m": source["backwater_m"][0].value,
        "method_backwater_m": source["backwater_m"][1].value,
        "method_added_line_gradient_m_km": source_gradient(si["added_line_flow_l_s"]),
        "method_added_line_loss_m": source["added_line_head_loss_m"][0].value,
        "sewer_velocity_m_s": given["flow_l_s"] / 1000 / wetted_area,
    }


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, far enough from both limits that rounding cannot turn a verdict."""
    while True:
        d = random.choice((150, 200, 250))
        per_m3_s = pipes.velocity(1, d / 1000)
        Q = round(2000 * random.uniform(1.05, 1.35) / per_m3_s)
        L, phi = random.randrange(60, 201, 5), random.randint(115, 145) / 100
        reach, slope = random.randrange(100, 301, 10), random.choice((0.003, 0.004, 0.005))
        i = pipes.gradient(appendices.specific_resistances("steel-used")[d], Q / 2000)
        backwater = (phi**2 - 1) * sewers.siphon_loss(i, L, 1.91, per_m3_s * Q / 2000)
        v_add = per_m3_s * phi * Q / 3000
        if abs(backwater / (reach * slope) - 1) > 0.12 and abs(v_add - 1) > 0.02:
            siphon = {"length_m": L, "flow_factor": phi, "flow_l_s": Q, "diameter_mm": d}
            return siphon | {"upstream_length_m": reach, "upstream_slope": slope}


_LOSSES = ("head_loss_m", "increased_head_loss_m", "backwater_m")
_ADDED_LINE = ("added_line_velocity_m_s", "added_line_head_loss_m", "silts")
_SEWER = ("sewer_capacity_l_s", "sewer_filling", "increased_sewer_filling")
_SURCHARGE = ("surcharged_length_m", "added_line_surcharged_length_m", "holding_factor")
_LOSS_AT_ANY_FLOW = Exercise("loss", "flow_l_s", "head_loss_m", points=lambda _: (20, 40, 60))
PROBLEM = Problem(
    name="siphon",
    words=WORDS,
    cases=CASES,
    source=SEWERAGE,
    order=10,
    chapter="sewerage",
    inputs=INPUTS,
    method=method,
    results=(*_LOSSES, "upstream_drop_m", "floods", *_ADDED_LINE),
    draw=draw,
    printed_values=printed_values,
    check=check,
    check_results=(*_SEWER, *_SURCHARGE, "emergency_flow_pct"),
    alternatives=alternatives,
    conditions=lambda task: (*piping.appendices_to_use(task), WORDS["conditions"]),
    weights=dict.fromkeys((*_LOSSES, "added_line_head_loss_m"), 2),
    counts=("total_lines",),
    tolerance_bases={"added_line_rise_m": "head_loss_m"},
    exercises=(_LOSS_AT_ANY_FLOW, Exercise("growth", "flow_factor", "added_line_velocity_m_s")),
    what_if=("flow_factor", "length_m", "flow_l_s"),
)
