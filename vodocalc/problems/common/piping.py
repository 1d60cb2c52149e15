"""Inputs and steps shared by the problems that have a pipe in them."""

from collections.abc import Iterator
from functools import partial
from typing import Any, cast

from vodocalc.hydraulics import appendices, pipes, pumps
from vodocalc.hydraulics import friction as laws
from vodocalc.language import Label, Text
from vodocalc.solving import Input, Solution, Worksheet, plausibility, problem_file
from vodocalc.working import Absent, InputError, Quantity, Step, known

WORDS, _cases = problem_file.read(__file__)
BORE = WORDS["input_notes.bore"]

diameter_input = partial(
    Input, low=2, high=10_000, usual=(25, 3000), note=WORDS["input_notes.nominal"]
)
length_input = partial(Input, low=0.05, high=5_000_000, usual=(10, 100_000))
flow_input = partial(Input, low=0.001, high=500_000, usual=(1, 20_000))
# A level is measured from any datum, so zero and below are allowed.
level_input = partial(Input, low=-5000, high=9000, usual=(-500, 5000))

_law_input = partial(Input, optional=True, note=WORDS["input_notes.law"])
LAW_INPUTS = (
    _law_input("darcy_factor", 0.001, 10, usual=(0.008, 0.15), like=laws.Darcy),
    _law_input("hazen_williams_c", 5, 300, usual=(40, 160), like=laws.HazenWilliams),
    _law_input("manning_n", 0.001, 0.2, usual=(0.008, 0.03), like=laws.Manning),
)
_LAWS = {
    "darcy_factor": laws.darcy_resistance,
    "hazen_williams_c": laws.hazen_williams_resistance,
    "manning_n": laws.manning_resistance,
}
OWN_RESISTANCES = ("specific_resistance_s2_m6", *_LAWS)


def resistance_inputs(material: str, corrected: bool) -> tuple[Input, ...]:
    """The inputs that say where a pipe's resistance comes from, with these two defaults."""
    return (
        Input("material", default=material, kind="choice", options=appendices.MATERIALS),
        Input("specific_resistance_s2_m6", 1e-9, 1e11, optional=True),
        *LAW_INPUTS,
        Input("velocity_correction", default=corrected, kind="flag"),
    )


def appendices_to_use(task: Solution) -> Iterator[Text]:
    """Tells the reader of a task where the resistance of its pipes is to be found."""
    if all(task.inputs.get(name) is None for name in OWN_RESISTANCES):
        yield WORDS["use_appendix_b"]
        if task.inputs["velocity_correction"]:
            yield WORDS["use_appendix_v"]


def has_own_resistance(sheet: Worksheet) -> bool:
    """Whether the data give a resistance or a coefficient, in place of appendix Б."""
    return any(map(sheet.has, OWN_RESISTANCES))


def friction(sheet: Worksheet) -> laws.Friction:
    """The law of every pipe in the problem, old or added."""
    if sheet.kept.friction is None:
        data, own = sheet.inputs, list(filter(sheet.has, OWN_RESISTANCES))
        if len(own) > 1:
            raise InputError(", ".join(own), sheet.text("one_resistance_only"))
        law = next(((_LAWS[name], data[name]) for name in own if name in _LAWS), (None, 0.0))
        material, corrected = data.get("material", ""), data.get("velocity_correction", False)
        sheet.kept.friction = laws.Friction(material, corrected, *law)
    return cast(laws.Friction, sheet.kept.friction)


def say_if_filled_in(sheet: Worksheet, curve: pumps.Curve) -> bool:
    """Tell the reader, and the caller, whether a pump's curve has more points than were given."""
    if is_filled := len(curve.heads) > len(sheet.inputs.curve_heads_m):
        sheet.say("curve_filled_in", n=len(curve.heads))
    return is_filled


def read_pipes(sheet: Worksheet, *diameter_names: str) -> None:
    """Begin with this. A plastic pipe given by its outside diameter becomes its nominal one."""
    law, data = friction(sheet), sheet.inputs
    if law.law:
        sheet.unused |= {"material", "velocity_correction"}
        if "velocity_correction" not in sheet.assumed and data.velocity_correction:
            sheet.remark("correction-not-applied")
    for name in diameter_names if law.material == "plastic" else ():
        if (row := appendices.PLASTIC_ROWS_MM.get(data.get(name, 0))) is None:
            continue
        outside = sheet.given(name)
        if has_own_resistance(sheet):
            sheet.remark("outside-diameter", diameter=outside)
        else:
            where, symbol = appendices.plastic_row(outside, row), outside.symbol
            sheet.look_up(f"nominal_{name}", row, "nominal_diameter", note=where, symbol=symbol)
            sheet.restate(name, float(row))


def tabulated_resistance(sheet: Worksheet, diameter_name: str = "diameter_mm") -> Step:
    """The specific resistance of a pipe in the data: the user's own, a law's or appendix Б's."""
    law = friction(sheet)
    if (own := sheet.inputs.specific_resistance_s2_m6) is not None:
        return Step("A", own, "s2_m6", note=sheet.text("given_in_data"))
    try:
        reading = law.specific(sheet.given(diameter_name))
    except appendices.BeyondTable:
        sheet.remark("beyond-appendix", diameter=sheet.given(diameter_name))
        return cast(Step, Absent(["specific_resistance_s2_m6"]))
    if known(reading) and "material" in sheet.assumed and not law.law:
        reading.note = sheet.text("material_assumed", note=reading.note)
    return reading


def other_material(sheet: Worksheet) -> Iterator[tuple[Text, dict[str, Any]]]:
    """The other usual metal, unless the data settle the resistance."""
    if "material" in sheet.assumed and not has_own_resistance(sheet):
        other = "cast-iron-used" if sheet.inputs.material == "steel-used" else "steel-used"
        words = sheet.text("other_material", material=sheet.text(f"other_material.{other}"))
        yield words, {"material": other}


def alternatives(sheet: Worksheet) -> Iterator[tuple[Text, dict[str, Any]]]:
    """The other usual metal, and the other view of appendix В, unless the data settle them."""
    yield from other_material(sheet)
    if "velocity_correction" in sheet.assumed and not friction(sheet).law:
        corrected = sheet.inputs.velocity_correction
        words = sheet.text("without_correction" if corrected else "with_correction")
        yield words, {"velocity_correction": not corrected}


def check_velocity(sheet: Worksheet, flow_m3_s: float, diameter: Quantity) -> None:
    """Warn of a velocity that no main has."""
    if known(flow_m3_s, diameter):
        velocity = Quantity("v", pipes.velocity(flow_m3_s, diameter.si), "m_s")
        if velocity > plausibility.LIMITS["velocity"]:
            sheet.warn("implausible-velocity", velocity=velocity, diameter=diameter)


def correction_value(sheet: Worksheet, flow_m3_s: float, diameter_m: float) -> float:
    """δ at this flow, or 1 if the data turn the correction off. Writes nothing on the sheet."""
    if not (law := friction(sheet)).corrects:
        return 1.0
    return law.correction_value(pipes.velocity.evaluate(flow_m3_s, diameter_m))


def correction_at(sheet: Worksheet, velocity: Quantity) -> Quantity | None:
    """The step `correction` for a velocity already found, if the data ask for it."""
    if not friction(sheet).corrects:
        return None
    return sheet.step("correction", friction(sheet).correction(velocity), pipes.Correction)


def correction_steps(
    sheet: Worksheet,
    prefix: str,
    index: Label,
    flow: Quantity,
    diameter: Quantity,
    like: str = "velocity_at_flow",
    law: laws.Friction | None = None,
) -> Quantity | None:
    """The steps `{prefix}_velocity_m_s` and `{prefix}_correction`, if the law asks for them.

    `like` words the velocity, and `law` stands in for that of the data.
    """
    if not (law := law or friction(sheet)).corrects:
        return None
    line = pipes.velocity(flow, diameter)
    v = sheet.step(f"{prefix}_velocity_m_s", line, like, index=index, flow=flow.symbol)
    name, reading = f"{prefix}_correction", law.correction(v)
    return sheet.step(name, reading, "correction_at_velocity", index=index, velocity=v.symbol)


def resistance_step(specific: Quantity, length: Quantity, correction: Quantity | None) -> Step:
    """S = A·L, with δ if there is one."""
    if correction is None:
        return pipes.resistance.step(specific, length)
    return pipes.corrected_resistance.step(correction, specific, length)


def gradient_step(specific: Quantity, flow: Quantity, correction: Quantity | None) -> Step:
    """i = A·Q², with δ if there is one."""
    if correction is None:
        return pipes.gradient.step(specific, flow)
    return pipes.corrected_gradient.step(correction, specific, flow)
