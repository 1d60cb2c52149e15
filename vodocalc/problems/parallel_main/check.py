"""The engineer's check: which line to lay, the cross-connections that it needs, velocities."""

from vodocalc.digits import NOISE
from vodocalc.hydraulics import appendices, parallel, pipes
from vodocalc.problems.common import piping
from vodocalc.problems.parallel_main.method import flows_l_s, is_per_metre
from vodocalc.solving import Worksheet
from vodocalc.working import Quantity, known

# Standard sizes that appendix Б has no row for.
UNLISTED_MM = (350, 450)
# Our own bounds: on what anyone would build, and on a rise in the loss that is not worth a larger
# pipe. At the present head, 3 % more resistance costs 1.5 % of the flow.
MOST_CROSS_CONNECTIONS, TOLERANCE = 10, 1 + Quantity("ε", 3, "pct")


def check(sheet: Worksheet) -> None:
    """Adopt the smallest standard size that keeps the loss, or the method's if it nearly does."""
    d, Q1, Q_add = sheet.added_diameter_mm, sheet.existing_line_flow_l_s, sheet.added_flow_l_s
    d_st = _standard_diameter(sheet)
    will_do, prefix = _keeps_the_loss(sheet, d_st), ""
    if d_st is not None and not sheet.lacking:
        if will_do and d_st < d and sheet.has("chosen_diameter_mm"):
            sheet.caveat("smaller_will_do")
        elif not will_do or d_st < d:
            d, prefix, will_do = d_st, "standard_", True
    if not (prefix and sheet.is_trial):  # These are results even for a line that is rejected.
        m, p = _emergency(sheet, "", Q1, Q_add)
    if prefix:
        Q1, Q_add = _divide_afresh(sheet, d)
        m, p = _emergency(sheet, prefix, Q1, Q_add)

    v1 = sheet.step(f"{prefix}existing_pipe_velocity_m_s", pipes.velocity(Q1, sheet.diameter_mm))
    v_add = sheet.step(f"{prefix}added_pipe_velocity_m_s", pipes.velocity(Q_add, d))
    will_do &= sheet.require("emergency", p, at_least=sheet.required_supply_pct, supply=p)
    if known(v1, v_add):
        v, v_max = max(v1, v_add), sheet.max_velocity_m_s
        most = Quantity("", sheet.target_flow_l_s.value * v_max.value // v.value, "l_s")
        will_do &= sheet.require("velocity", v, at_most=v_max, fastest=v, most=most)
    if will_do and not sheet.lacking:
        _adopt(sheet, d, m, p)


def _standard_diameter(sheet: Worksheet) -> Quantity | None:
    """The smallest standard size that carries the increase at the present loss, if there is one."""
    law, A_req = piping.friction(sheet), sheet.required_resistance_s2_m6
    d_safe, dQ = sheet.found("safe_diameter_mm"), sheet.target_flow_l_s.si - sheet.flow_l_s.si
    if d_safe is None or not sheet.can_find("standard_diameter_mm", d_safe):
        return None
    # Every row below the safe one is too small, so only the size just under it is left to try.
    for d in [*(d for d in UNLISTED_MM if d == d_safe.value - 50), d_safe.value]:
        sheet.kept.standard_resistance = row = law.specific_value(d)
        if (A := row * piping.correction_value(sheet, dQ, d / 1000)) <= A_req.value * (1 + NOISE):
            break
    return sheet.look_up("standard_diameter_mm", float(d), found=A)


def _keeps_the_loss(sheet: Worksheet, d_st: Quantity | None) -> bool:
    if is_per_metre(sheet) and sheet.inputs.spare_head_m == 0:
        old, new, row = sheet.old_gradient, sheet.new_gradient, "gradient_limit"
        allowed = sheet.step("allowed_gradient", TOLERANCE * old)
    else:
        old, new, row = sheet.head_loss_m, sheet.new_head_loss_m, "head_loss"
        allowed = sheet.step("allowed_head_loss_m", TOLERANCE * old + sheet.spare_head_m)
    r = sheet.quantity("rise_pct", 100 * (new.value / old.value - 1))
    fault = "two_lines" if d_st is None else "loss_rises"
    keeps = sheet.require("head_loss", new, None, allowed, criterion=row, otherwise=fault, rise=r)
    if keeps and d_st is not None and d_st > sheet.added_diameter_mm:
        sheet.conclude("rise_tolerated", rise=r)
    return keeps


def _divide_afresh(sheet: Worksheet, d_st: Quantity) -> tuple[Quantity, Quantity]:
    """The flows with the standard pipe in place of the method's, and the loss that they give."""
    in_line, in_added = flows_l_s(sheet, sheet.kept.standard_resistance, d_st)
    Q1 = sheet.look_up("standard_line_flow_l_s", in_line)
    Q_st = sheet.look_up("standard_added_flow_l_s", in_added)
    if is_per_metre(sheet):
        sheet.conclude("standard_keeps")
    elif not sheet.is_trial:
        delta = piping.correction_steps(sheet, "standard", "2", Q1, sheet.diameter_mm)
        i = piping.gradient_step(sheet.line_specific_resistance_s2_m6, Q1, delta)
        h = sheet.step("standard_head_loss_m", sheet.step("standard_gradient", i) * sheet.length_m)
        sheet.require("standard_loss", h, at_most=sheet.allowed_head_loss_m, otherwise="two_lines")
        sheet.conclude("standard_loses", loss=h)
    return Q1, Q_st


def _emergency(
    sheet: Worksheet, prefix: str, Q1: Quantity, Q_add: Quantity
) -> tuple[Quantity, Quantity]:
    """Shut the largest line: the cross-connections that are needed, and the supply with them."""
    Q, p_min, name = sheet.target_flow_l_s, sheet.required_supply_pct, f"{prefix}cross_connections"
    share = 100 * (1 - Q1.value / Q.value) if sheet.is_trial else (Q - Q1) / Q
    p = sheet.step(f"{prefix}emergency_supply_pct", share)
    if not sheet.can_find(name, p):
        return p, p
    if Q_add > Q1:
        p = sheet.step(f"{prefix}added_shut_supply_pct", (Q - Q_add) / Q)
    if round(p.value, 7) >= p_min.value:
        return sheet.look_up(name, 0, note="none_needed"), p
    count, supply = parallel.cross_connections, parallel.sectioned_supply
    if sheet.has("hazen_williams_c"):
        count, supply = parallel.hazen_williams_connections, parallel.hazen_williams_supply
    if (m := sheet.step(name, count(p, p_min))) > MOST_CROSS_CONNECTIONS:
        return m, p
    return m, sheet.step(f"{prefix}sectioned_supply_pct", supply(p, m))


def _adopt(sheet: Worksheet, d: Quantity, m: Quantity, p: Quantity) -> None:
    sheet.look_up("adopted_diameter_mm", d.value)
    sheet.look_up("adopted_connections", m.value)
    sheet.conclude(("adopt_whole", "adopt_one", "adopt_sectioned")[min(int(m.value), 2)], supply=p)
    for outside, row in appendices.PLASTIC_ROWS_MM.items():
        if row == d.value and sheet.inputs.material == "plastic" and not piping.friction(sheet).law:
            sheet.caveat("plastic_size", outside=outside)
    # A main given by its head may have no pumps.
    if sheet.stated["flow_l_s"] and sheet.flow_l_s < sheet.target_flow_l_s:
        sheet.confirm("pumps_not_checked")
