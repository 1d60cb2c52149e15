"""Class 3: a new main laid through a town's network to carry an extra flow."""

from collections.abc import Iterator
from random import Random
from typing import Any

from vodocalc.hydraulics import doubling, pipes
from vodocalc.language import Text
from vodocalc.problems.common import piping
from vodocalc.problems.network_reinforcement.check import CHECK_RESULTS, check
from vodocalc.problems.network_reinforcement.method import CASES, MANUAL_DN_350, WORDS, method
from vodocalc.solving import Exercise, Input, Problem, Solution
from vodocalc.working import MANUAL

INPUTS = (
    piping.diameter_input("section_diameter_mm"),
    piping.diameter_input("line_12_diameter_mm", optional=True),
    piping.diameter_input("line_13_diameter_mm", optional=True),
    piping.flow_input("network_flow_l_s"),
    piping.flow_input("extra_flow_l_s"),
    piping.length_input("section_length_m", default=250),
    piping.flow_input("section_flow_l_s", optional=True),
    piping.diameter_input("new_diameter_mm", optional=True),
    *piping.resistance_inputs("cast-iron-used", corrected=True),
    Input("inlet_head_m", 0, 3000, default=35, usual=(10, 100), for_check=True),
    Input("required_head_m", 0, 1000, default=26, usual=(10, 60), for_check=True),
    Input("emergency_head_m", 0, 1000, default=10, usual=(0, 60), for_check=True),
    Input("fire_flow_l_s", 0, 10_000, default=25, usual=(0, 300), for_check=True),
    Input("emergency_share_pct", 0, 100, default=70, usual=(10, 100), for_check=True),
    Input("max_velocity_m_s", 0, 50, default=2, usual=(0.5, 5), for_check=True),
)
SECTION_RESULTS = "old_flow_l_s", "new_flow_l_s", "combined_resistance_s2_m5"


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant like the published ones."""
    d = random.choice((250, 300, 350, 400, 450, 500))
    d12, d13 = (max(d - random.choice((50, 50, 100)), 200) for _side in range(2))
    # Litres a second that the three lines from node 1 carry at 1 m/s.
    unit_flow = sum(1000 / pipes.velocity(1, size / 1000) for size in (d, d12, d13))
    Q = 5 * round(unit_flow * random.uniform(1.3, 2.0) / 5)
    return {
        "section_diameter_mm": d,
        "line_12_diameter_mm": d12,
        "line_13_diameter_mm": d13,
        "network_flow_l_s": Q,
        "extra_flow_l_s": 2 * round(Q * random.uniform(0.17, 0.38) / 2),
        "section_length_m": random.randrange(180, 401, 10),
    }


def conditions(task: Solution) -> Iterator[Text]:
    """What a task states besides its inputs."""
    yield WORDS["conditions.pipes"]
    if task.inputs["section_flow_l_s"] is None:
        yield WORDS["conditions.section_flow"]
    yield from piping.appendices_to_use(task)
    yield WORDS["conditions.division"]


def printed_values(example: Solution) -> dict[str, float]:
    """What the manual would have got from its own resistance of the 350 mm pipe."""
    A1 = example.answers["old_specific_resistance_s2_m6"]
    return {"quoted_ratio": float(doubling.flow_ratio(MANUAL_DN_350, A1))}


PROBLEM = Problem(
    name="network-reinforcement",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=3,
    inputs=INPUTS,
    method=method,
    results=("main_diameter_mm", "branch_diameter_mm", *SECTION_RESULTS),
    draw=draw,
    printed_values=printed_values,
    check=check,
    check_results=CHECK_RESULTS,
    plausibility_exempt=("max_velocity_m_s",),
    conditions=conditions,
    weights=dict.fromkeys(SECTION_RESULTS, 2),
    exercises=[
        Exercise(
            "economic_diameter",
            x="extra_flow_l_s",
            y="main_diameter_mm",
            before="main_diameter_mm",
            points=lambda _: (10, 25, 40, 80, 130, 250),
        )
    ],
    what_if=("network_flow_l_s", "extra_flow_l_s", "section_length_m"),
)
