"""Class 6: how far to trim a pump's impeller, whether that is allowed, and what it saves."""

import math
from random import Random
from typing import Any

from vodocalc.hydraulics import trimming
from vodocalc.hydraulics.trimming_parabola import RequiredFlow
from vodocalc.problems.common import piping
from vodocalc.problems.impeller_trim.check import check
from vodocalc.problems.impeller_trim.method import method
from vodocalc.solving import Exercise, Input, Problem, Solution, problem_file
from vodocalc.working import MANUAL, g

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
MOTORS_KW = (11, 15, 22, 30, 37, 45, 55, 75, 90, 110, 132, 160, 200, 250, 315, 400, 500, 630, 800)
FLOWS, HEADS = (0.01, 1_000_000), (0.05, 5000)
INPUTS = (
    Input("rated_flow_m3_h", *FLOWS, usual=(5, 50_000), like=trimming.Flow),
    Input("rated_head_m", *HEADS, usual=(2, 400), like=trimming.Head),
    Input("impeller_mm", 10, 15_000, usual=(50, 3000), like=trimming.Diameter),
    Input("power_kw", 0.001, 500_000, optional=True, usual=(0.1, 10_000)),
    Input("speed_rpm", 10, 100_000, usual=(200, 6000), like=trimming.Speed),
    # Much lower, Moody's formula leaves nothing even after an allowed trim.
    Input("efficiency_pct", 10, 100, usual=(30, 95), like=trimming.Efficiency),
    Input("required_head_m", *HEADS, usual=(1, 400), like=trimming.RequiredHead),
    Input("double_suction", default=True, kind="flag"),
    Input("required_flow_m3_h", *FLOWS, optional=True, usual=(1, 50_000), like=RequiredFlow),
    Input("curve_flows_m3_h", 0, FLOWS[1], optional=True, kind="list"),
    Input("curve_heads_m", 0, HEADS[1], optional=True, kind="list"),
    Input("max_efficiency_loss_pct", 0, 100, default=3.0, for_check=True),
    Input("max_motor_load_pct", 1, 200, default=90.0, for_check=True),
    Input("low_motor_load_pct", 0, 100, default=50.0, for_check=True),
)


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant: a pump whose size, speed, head and motor suit one another."""
    Q = random.choice((200, 250, 320, 400, 500, 630, 800, 1000, 1250, 1600))
    H, n = random.randint(25, 100), random.choice((980, 1450, 1480, 2950))
    if not 65 <= (n_s := trimming.specific_speed(n, Q / 3600, H)) <= 200:
        return draw(random)
    # Stay clear of the limit, so that rounding by hand cannot turn the verdict.
    limit = trimming.allowed_trim(n_s).value
    trim = random.uniform(8, limit - 2) if random.random() < 0.6 else limit + random.uniform(2, 6)
    # A real impeller's rim moves about as fast as water that has fallen through its head.
    rim_speed = math.sqrt(2 * g * H / random.uniform(0.95, 1.15))
    eta = random.randint(72, 80) + 3 * (Q >= 500) + 3 * (n_s > 100)
    N = g * Q / 3600 * H / (eta / 100)
    return {
        "rated_flow_m3_h": Q,
        "rated_head_m": H,
        "impeller_mm": 5 * round(60_000 * rim_speed / (math.pi * n) / 5),
        "power_kw": next(motor for motor in MOTORS_KW if motor >= 1.1 * N),
        "speed_rpm": n,
        "efficiency_pct": eta,
        "required_head_m": round(2 * H * (1 - trim / 100) ** 2) / 2,
    }


def _printed_values(example: Solution) -> dict[str, float]:
    step = {each.name: each.value for each in example.steps}
    eta, D = example.inputs["efficiency_pct"], example.inputs["impeller_mm"]
    return {
        "rated_flow_m3_h": example.inputs["rated_flow_m3_h"],
        "allowed_cut_mm": D - step["min_impeller_mm"],
        "upside_down_pct": trimming.manual_efficiency(eta, step["trimmed_mm"], D),
        "drop_per_tenth_pct": eta - trimming.trimmed_efficiency(eta, D, 0.9 * D),
    }


PROBLEM = Problem(
    name="impeller-trim",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=6,
    inputs=INPUTS,
    method=method,
    results=(
        "trimmed_mm",
        "trim_pct",
        "specific_speed",
        "allowed_trim_pct",
        "allowed",
        "trimmed_efficiency_pct",
        "trimmed_flow_m3_h",
        "trimmed_power_kw",
        "diameter_ratio",
        "similar_flow_m3_h",
        "similar_head_m",
    ),
    draw=draw,
    printed_values=_printed_values,
    check=check,
    check_results=(
        "flow_loss_pct",
        "kept_flow_impeller_mm",
        "efficiency_loss_pct",
        "motor_load_pct",
    ),
    conditions=lambda _task: [WORDS["conditions"]],
    weights=dict.fromkeys(
        ("specific_speed", "allowed_trim_pct", "trimmed_efficiency_pct", "trimmed_power_kw"), 2
    ),
    exercises=[
        Exercise("allowed_trim", x="speed_rpm", y="allowed_trim_pct", before="allowed_trim_pct"),
        Exercise("power", x="required_head_m", y="trimmed_power_kw"),
    ],
    what_if=("required_head_m", "speed_rpm"),
)
