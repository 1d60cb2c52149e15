"""Class 2: a line added beside an existing main, so that the same pumps deliver more."""

from random import Random
from typing import Any

from vodocalc.hydraulics import parallel, pipes
from vodocalc.problems.common import piping
from vodocalc.problems.parallel_main.check import check
from vodocalc.problems.parallel_main.method import method
from vodocalc.solving import Exercise, Input, Problem, Solution, problem_file
from vodocalc.working import MANUAL

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
INPUTS = (
    Input("lines", 1, 100, usual=(1, 10), kind="integer"),
    piping.flow_input("flow_l_s"),
    piping.diameter_input("diameter_mm"),
    piping.length_input("length_m"),
    piping.flow_input("target_flow_l_s"),
    Input("available_head_m", 0.001, 5000, usual=(0.1, 400), optional=True),
    piping.diameter_input("chosen_diameter_mm", optional=True),
    piping.length_input("added_length_m", optional=True),
    *piping.resistance_inputs("steel-used", corrected=False),
    Input("spare_head_m", 0, 400, default=0.0, for_check=True),
    Input("required_supply_pct", 1, 99, default=70.0, for_check=True),
    Input("max_velocity_m_s", 0.1, 20, default=3.0, for_check=True),
)


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, whose increase is less than one more such line would carry."""
    n, d = random.choice((2, 2, 3)), random.choice((400, 500, 600, 700, 800))
    q0 = 1000 * random.uniform(1.2, 1.8) / pipes.velocity(1, d / 1000)
    Q0, L = round(n * q0, -1), random.randrange(2000, 8001, 100)
    Q = round(Q0 + random.uniform(0.3, 0.95) * q0, -1)
    return {"lines": n, "flow_l_s": Q0, "diameter_mm": d, "length_m": L, "target_flow_l_s": Q}


def _printed_values(example: Solution) -> dict[str, float]:
    """The manual shares the flow by the required conductance, not by the chosen pipe's."""
    found, given = {step.name: step.si for step in example.steps}, example.inputs
    Q0, Q = given["flow_l_s"], given["target_flow_l_s"]
    K1, K = found["line_conductance_m25_s"], found["required_conductance_m25_s"]
    return {
        "old_line_flow_l_s": Q0 / given["lines"],
        "required_system_resistance_s2_m5": parallel.resistance(K),
        "method_line_flow_l_s": Q * K1 / K,
        "method_added_flow_l_s": Q - Q0,
        "method_added_loss_m": pipes.head_loss(found["added_resistance_s2_m5"], (Q - Q0) / 1000),
    }


PROBLEM = Problem(
    name="parallel-main",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=2,
    inputs=INPUTS,
    method=method,
    results=(
        "head_loss_m",
        "required_resistance_s2_m6",
        "added_diameter_mm",
        "safe_diameter_mm",
        "existing_line_flow_l_s",
        "added_flow_l_s",
        "new_head_loss_m",
    ),
    draw=draw,
    printed_values=_printed_values,
    check=check,
    check_results=("standard_diameter_mm", "emergency_supply_pct", "cross_connections"),
    alternatives=piping.alternatives,
    chosen_steps=("added_diameter_mm", "adopted_diameter_mm", "adopted_connections"),
    plausibility_exempt=("max_velocity_m_s", "allowed_head_loss_m"),
    conditions=lambda task: (*piping.appendices_to_use(task), WORDS["use_nearest_row"]),
    counts=("cross_connections", "standard_cross_connections", "adopted_connections"),
    exercises=[
        Exercise(
            "sizes",
            x="chosen_diameter_mm",
            y="new_head_loss_m",
            before="added_diameter_mm",
            points=lambda _: (100, 150, 200, 250, 300),
        )
    ],
    what_if=("target_flow_l_s", "length_m"),
)
