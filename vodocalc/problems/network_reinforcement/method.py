"""The manual's method: the sizes of the new pipes, and the doubled section 1–a."""

import math
from typing import cast

from vodocalc.hydraulics import appendices, doubling, friction, pipes
from vodocalc.problems.common import piping
from vodocalc.solving import Worksheet, plausibility, problem_file
from vodocalc.working import Absent, Quantity, known, step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
# What the manual's example takes for used cast iron of 350 mm, which appendix Б lacks.
MANUAL_DN_350 = Quantity("A_2", 0.4529, "s2_m6")
# Our own bound: no town's network loses this much.
IMPLAUSIBLE_LOSS_M = 100
SIDE_DIAMETERS = "line_12_diameter_mm", "line_13_diameter_mm"


def method(sheet: Worksheet) -> None:
    """Size the new pipes for the extra flow, and divide section 1–a's flow between its lines."""
    piping.read_pipes(sheet, "section_diameter_mm", *SIDE_DIAMETERS, "new_diameter_mm")
    sheet.unused.discard("material")  # Under any friction law it picks the row of appendix А.
    Q_net, Q_add, n = sheet.network_flow_l_s, sheet.extra_flow_l_s, sheet.quantity("parts", 2)
    d1, L, law = sheet.section_diameter_mm, sheet.section_length_m, piping.friction(sheet)

    sheet.section("sections.diameters")
    sheet.step("total_flow_l_s", Q_net + Q_add)
    if known(Q_add, Q_net) and Q_add > Q_net:
        sheet.warn("extra-exceeds-supply")
    if is_chosen := sheet.has("new_diameter_mm"):
        d2 = sheet.look_up("main_diameter_mm", sheet.inputs.new_diameter_mm, note="given_in_data")
    else:
        d2 = _look_up_diameter(sheet, "main_diameter_mm", Q_add)
        piping.check_velocity(sheet, Q_add.si, d2)
    _look_up_diameter(sheet, "branch_diameter_mm", sheet.step("branch_flow_l_s", Q_add / n))
    sheet.conclude("main_chosen" if is_chosen else "main_found")

    sheet.section("sections.flows")
    # The limit comes from the data, so that a slip in the sum does not end the solution.
    limit = Q_net.value + Q_add.value
    if not sheet.has("section_flow_l_s"):
        Q = sheet.step("assumed_section_flow_l_s", Q_net / n)
    elif known(Q := sheet.section_flow_l_s, limit) and limit < Q:
        Q = sheet.refuse("section-exceeds-supply", ("section_flow_l_s", None, limit))
    sheet.kept.section_flow = Q
    reading = piping.tabulated_resistance(sheet, "section_diameter_mm")
    A1 = sheet.step("old_specific_resistance_s2_m6", reading, doubling.OldSpecific)
    reading = law.specific(within_appendix(sheet, d2))
    A2 = sheet.step("new_specific_resistance_s2_m6", reading, doubling.NewSpecific)
    if law.exponent == 2:
        k = sheet.step("flow_ratio", doubling.flow_ratio(A2, A1))
    else:  # The δ of Hazen–Williams differs between the lines, so √(A₂/A₁) would miss.
        k = sheet.step("flow_ratio", doubling.hazen_williams_ratio(d1, d2))
    Q1 = sheet.step("old_flow_l_s", doubling.old_line_flow(Q, k))
    # The chapter subtracts, so a student's slip in the old line's flow passes to the new line's.
    rest = Q - Q1 if sheet.is_answered("old_flow_l_s") else doubling.new_line_flow(Q, k)
    Q2 = sheet.step("new_flow_l_s", rest, doubling.NewFlow)
    if not law.corrects:  # Otherwise the velocities are steps.
        piping.check_velocity(sheet, Q1.si, d1)
        piping.check_velocity(sheet, Q2.si, d2)

    sheet.section("sections.resistances")
    line = piping.resistance_step(A1, L, piping.correction_steps(sheet, "old", "1", Q1, d1))
    S1 = sheet.step("old_resistance_s2_m5", line, doubling.OldResistance)
    delta = piping.correction_steps(sheet, "new", "2", Q2, d2)
    line = piping.resistance_step(A2, L, delta)
    S2 = sheet.step("new_resistance_s2_m5", line, doubling.NewResistance)

    sheet.section("sections.loss")
    S = sheet.step("combined_resistance_s2_m5", doubling.pair_resistance(S1, S2))
    if not law.law and law.material == "cast-iron-used" and known(S) and d2 == 350:
        their_S2 = step("S_2", piping.resistance_step(MANUAL_DN_350, L, delta))
        their_S = step("S", doubling.pair_resistance(S1, their_S2))
        sheet.source_method("combined_resistance_s2_m5", their_S2, their_S, value=MANUAL_DN_350)
    h = sheet.step("section_loss_m", pipes.head_loss(S, Q))
    sheet.step("old_loss_m", pipes.head_loss(S1, Q1))
    sheet.step("new_loss_m", pipes.head_loss(S2, Q2))
    sheet.conclude("section_divided" if known(h) else "resistance_only")
    if known(S) and "section_length_m" in sheet.assumed:
        sheet.caveat("length_assumed")

    # A wild resistance shows in no step: the new line simply takes all the water.
    # The old line is not meant for the extra flow, so there only an absurd loss is doubted.
    for flow, most in (Q, IMPLAUSIBLE_LOSS_M), (Q_add, plausibility.LIMITS["head"].value):
        if known(A1, flow):
            factor = piping.correction_value(sheet, flow.si, d1.si) if law.law else 1
            if (loss := pipes.head_loss.evaluate(A1.value * L.value * factor, flow.si)) > most:
                return sheet.warn("implausible-head", loss=Quantity("", loss, "m"), flow=flow)


def _look_up_diameter(sheet: Worksheet, name: str, Q: Quantity) -> Quantity:
    if not sheet.can_find(name, Q):
        return Q
    d, low, high = economic_size(sheet.inputs.material, Q.value)
    row = "first_row" if low > Q else "last_row" if high == math.inf else "row"
    return sheet.look_up(name, d, note=f"appendix_a.{row}", flow=Q, low=low, high=high)


def economic_flows(material: str) -> dict[float, tuple[float, float]]:
    """Appendix А: the least and the greatest flow in l/s for each size in mm."""
    return appendices.economic_flows(material.removesuffix("-used").removesuffix("-new"))


def economic_size(material: str, flow_l_s: float) -> tuple[float, float, float]:
    """The size that appendix А gives for this flow, and its range of flows."""
    return next((d, *row) for d, row in economic_flows(material).items() if flow_l_s <= row[1])


def known_diameters(law: friction.Friction) -> tuple[float, float]:
    """The least and the greatest diameter in mm whose resistance can be found."""
    return (0, math.inf) if law.law else (min(law.sizes()), max(law.sizes()))


def within_appendix(sheet: Worksheet, d: Quantity) -> Quantity:
    """The diameter, if its resistance can be found. Otherwise a remark and an absent value."""
    low, high = known_diameters(piping.friction(sheet))
    if not known(d) or low <= d.value <= high:
        return d
    values = {"low": low, "high": high, "label": d.label, "diameter": d}
    sheet.remark("beyond-appendix", message="diameter_beyond_appendix", **values)
    return cast(Quantity, Absent(["darcy_factor"]))
