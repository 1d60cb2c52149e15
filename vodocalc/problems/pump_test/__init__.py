"""Class 4: a pump's head, operating point and efficiency from a test at the station."""

from collections.abc import Iterator
from random import Random
from typing import Any

from vodocalc.hydraulics import appendices, pipes, pumps
from vodocalc.language import Text
from vodocalc.problems.common import piping
from vodocalc.problems.pump_test.check import check
from vodocalc.problems.pump_test.method import example_curve, method
from vodocalc.solving import Exercise, Input, Problem, Solution, problem_file
from vodocalc.solving.departures import Mistake
from vodocalc.working import MANUAL

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
INPUTS = (
    piping.flow_input("flow_l_s"),
    piping.length_input("length_m"),
    piping.diameter_input("diameter_mm"),
    Input("power_kw", 0.0001, 1_000_000, usual=(0.1, 5000), like=pumps.Power),
    piping.level_input("tank_level_m"),
    piping.level_input("source_level_m"),
    Input("closed_vacuum_m", -10_000, 11, usual=(-100, 10)),  # No vacuum exceeds the atmosphere.
    Input("closed_pressure_m", -11, 10_000, usual=(0, 400)),
    Input("open_vacuum_m", -10_000, 11, usual=(-100, 10)),
    Input("open_pressure_m", -11, 10_000, usual=(0, 400)),
    Input("gauge_offset_m", -1000, 1000, default=0.0, usual=(-10, 10), like=pumps.GaugeOffset),
    piping.diameter_input("suction_diameter_mm", optional=True),
    Input("head_m", 0.001, 10_000, optional=True),
    Input("curve_flows_l_s", 0, 500_000, usual=(0, 20_000), optional=True, kind="list"),
    Input("curve_heads_m", 0, 10_000, optional=True, kind="list"),
    Input("local_losses", 0, 100_000, usual=(0, 200), optional=True, like=pumps.LocalLosses),
    Input("main_resistance_s2_m5", 1e-6, 1e11, optional=True),
    *piping.resistance_inputs("steel-used", corrected=True),
    Input("curve_valve_losses_m", 0, 10_000, optional=True, kind="list", for_check=True),
    Input("max_resistance_ratio", 1, 10, default=1.25, for_check=True),
    Input("allowed_vacuum_m", -50, 10, default=6.0, for_check=True),
    Input("atmospheric_head_m", 5, 11, default=10.3, for_check=True, like=pumps.AtmosphericHead),
    Input("vapour_head_m", 0, 11, default=0.24, for_check=True, like=pumps.VapourHead),
    Input("max_suction_velocity_m_s", 0.1, 20, default=1.5, for_check=True),
    Input("max_delivery_velocity_m_s", 0.1, 20, default=3.0, for_check=True),
    Input("min_points", 3, 200, default=10, kind="integer", for_check=True, from_source=True),
    Input("max_flow_step_pct", 1, 100, default=12.0, for_check=True),
)


def draw(random: Random) -> dict[str, Any]:
    """Readings for a new variant: the main is drawn first, and the gauges follow from it."""
    d = random.choice((200, 250, 300, 400))
    Q = round(1000 * random.uniform(0.9, 1.6) / pipes.velocity(1, d / 1000))
    i = pipes.gradient(appendices.specific_resistances("steel-used")[d], Q / 1000)
    L = 50 * round(random.uniform(6, 14) / i / 50)
    Z1, H_st = round(random.uniform(12, 60), 2), round(random.uniform(14, 40), 2)
    H = H_st + i * L * random.uniform(1.05, 1.4)  # A real main loses more than appendix Б says.
    closed_vacuum = round(random.uniform(2.5, 4.6), 1)
    open_vacuum = round(closed_vacuum + random.uniform(0.3, 1.0), 1)
    return {
        "flow_l_s": Q,
        "length_m": L,
        "diameter_mm": d,
        "power_kw": round(pumps.useful_power(Q, H) / random.uniform(0.55, 0.76), 1),
        "tank_level_m": round(Z1 + H_st, 2),
        "source_level_m": Z1,
        "closed_vacuum_m": closed_vacuum,
        "closed_pressure_m": round(H_st - closed_vacuum, 1),
        "open_vacuum_m": open_vacuum,
        "open_pressure_m": round(H - open_vacuum, 1),
    }


def _conditions(task: Solution) -> Iterator[Text]:
    yield from piping.appendices_to_use(task)
    if task.inputs["suction_diameter_mm"] is None:
        yield WORDS["use_one_diameter"]
    if task.inputs["curve_flows_l_s"] is None:
        shape, Q = example_curve(task.problem)
        yield WORDS("use_example_curve", flows=shape.flows, heads=shape.heads, reference=Q)


def _mistakes(solution: Solution) -> Iterator[Mistake]:
    """The vacuum left out, or subtracted."""
    vacuums = {"gauge_static_head_m": "closed_vacuum_m", "manometric_head_m": "open_vacuum_m"}
    for step in (each for each in solution.steps if each.name in vacuums):
        for times in (1, 2):
            wrong = step.value - times * solution.inputs[vacuums[step.name]]
            yield Mistake(WORDS["vacuum_not_added"], {step.name: wrong})


def _on_curve(task: Solution, Q: float) -> float:
    return pumps.Curve(*map(task.tables["curves"].column, ("flow_l_s", "pump_head_m"))).head(Q)


PROBLEM = Problem(
    name="pump-test",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=4,
    inputs=INPUTS,
    method=method,
    results=(
        "static_head_m",
        "gauge_static_head_m",
        "pump_head_m",
        "system_head_m",
        "operating_flow_l_s",
        "operating_head_m",
        "efficiency_pct",
    ),
    draw=draw,
    printed_values=lambda example: {
        "table_loss_m": example.tables["curves"].column("head_loss_m"),
        "table_system_head_m": example.tables["curves"].column("system_head_m"),
        "last_loss_m": example.tables["curves"].column("head_loss_m")[-1],
    },
    check=check,
    check_results=("measured_resistance_s2_m5", "resistance_ratio", "available_npsh_m"),
    conditions=_conditions,
    mistakes=_mistakes,
    read_from={"operating_flow_l_s": "curves"},
    exercises=[
        Exercise("system_head", "flow_l_s", "system_head_m", "operating_flow_l_s"),
        Exercise("pump_curve", "flow_l_s", "pump_head_m", "operating_flow_l_s", value=_on_curve),
    ],
    what_if=("length_m", "power_kw"),
)
