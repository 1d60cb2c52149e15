"""The manual's method: the conductance that is lacking, a pipe for it, and the new flows."""

import math
from collections.abc import Callable

from vodocalc.digits import NOISE
from vodocalc.hydraulics import appendices, numerics, parallel, pipes
from vodocalc.problems.common import piping
from vodocalc.solving import Worksheet
from vodocalc.working import Absent, Mark, Quantity, Series, absent_among, known, sqrt, step

# Our own bound: slower water is a slip of units, not a main short of capacity.
TRICKLE_M_S = 0.02
# δ changes little with the flow, so each round of a search gains about a digit.
ROUNDS, CLOSE = 20, 1e-12
# A function of a flow, in bare SI numbers: a δ that depends on the flow calls for searches.
ByFlow = Callable[[float], float]


def method(sheet: Worksheet) -> None:
    """Choose the added line that keeps the head loss, and divide the flow between the lines."""
    piping.read_pipes(sheet, "diameter_mm", "chosen_diameter_mm")
    law, h0 = piping.friction(sheet), _existing_main(sheet)
    Q0, Q, is_chosen = sheet.flow_l_s, sheet.target_flow_l_s, sheet.has("chosen_diameter_mm")
    is_increase = Q0 < Q if known(Q0, Q) else known(Q) or not is_chosen
    if not (is_increase or is_chosen):
        sheet.refuse("no-increase", ("target_flow_l_s", Q0.value, None))
        return
    d_add = _added_diameter(sheet, _required_resistance(sheet, Q0, Q) if is_increase else None)

    sheet.section("sections.flows")
    try:
        reading: object = law.specific(d_add)
    except appendices.BeyondTable:
        sheet.remark("beyond-appendix", message="chosen_beyond_appendix")
        reading = Absent(["darcy_factor"])
    A_add = sheet.step("added_specific_resistance_s2_m6", reading)
    if is_chosen and not known(Q):  # The main carries what the present loss drives through it.
        loss = sheet.old_gradient if is_per_metre(sheet) else sheet.head_loss_m
        S = A_add if is_per_metre(sheet) else A_add * added_length(sheet)
        dQ = _flow_at_loss(sheet, "extra_flow_l_s", loss, S, d_add)
        if known(Q := sheet.step("capacity_l_s", Q0 + dQ)):
            sheet.restate("target_flow_l_s", Q.value)
    if sheet.is_trial and not is_per_metre(sheet):
        return _divide_briefly(sheet, A_add, d_add)
    Q1, Q_add, h1 = _divide(sheet, A_add, d_add)
    if sheet.is_trial:  # The check reads nothing below.
        return

    _doubt_short_line(sheet, h0, d_add)
    q0, d = Q0.si / sheet.lines.value, sheet.diameter_mm
    if lines := [line for line in ((q0, d), (Q1.si, d), (Q_add.si, d_add)) if known(*line)]:
        piping.check_velocity(sheet, *max(lines, key=lambda line: line[0] / line[1].si ** 2))
    if known(q0, d) and (v := pipes.velocity(q0, d.si)) < TRICKLE_M_S:
        sheet.warn("implausible-velocity", message="trickle", velocity=Quantity("", v, "m_s"))
    if known(h0, h1):
        flows, power = numerics.evenly(0, 1.1 * Q.value, 23), law.exponent
        sheet.chart(
            "characteristics",
            Series("before", flows, [h0.value * (q / Q0.value) ** power for q in flows]),
            Series("", [Q0.value], [h0.value], "points"),
            Series("after", flows, [h1.value * (q / Q.value) ** power for q in flows], "dashed"),
            Series("", [Q.value], [h1.value], "points"),
            Mark("old_loss", Q0.value, h0.value, "above left"),
            Mark("new_loss", Q.value, h1.value, "below right"),
        )

    if sheet.found("capacity_l_s") is not None:
        sheet.conclude("capacity_raised")
    else:
        sheet.conclude("chosen_line_takes" if is_chosen else "method_gives", "loss_becomes")


def is_per_metre(sheet: Worksheet) -> bool:
    """No length is given. Only the losses need it: lines of one length compare metre by metre."""
    return not (sheet.has("length_m") or sheet.has("added_length_m"))


def added_length(sheet: Worksheet) -> Quantity:
    """The added line is as long as the main, unless the data say otherwise."""
    return sheet.given("added_length_m" if sheet.has("added_length_m") else "length_m")


def _existing_main(sheet: Worksheet) -> Quantity:
    """The present head loss. If the data give that instead of the flow, the flow is found."""
    sheet.section("sections.existing_main")
    n, d, L = sheet.lines, sheet.diameter_mm, sheet.length_m
    A0 = sheet.step("line_specific_resistance_s2_m6", piping.tabulated_resistance(sheet))
    corrects, has_head, delta = piping.friction(sheet).corrects, sheet.has("available_head_m"), None
    if corrects or has_head or not known(A0, L):
        if has_head and not sheet.has("flow_l_s"):
            q0 = _flow_at_loss(sheet, "old_line_flow_l_s", sheet.available_head_m, A0 * L, d)
            if known(Q0 := sheet.step("present_flow_l_s", n * q0)):
                sheet.restate("flow_l_s", Q0.value)
        else:
            if has_head:
                sheet.remark("head-not-used")
            q0 = sheet.step("old_line_flow_l_s", sheet.flow_l_s / n)
        if corrects:
            delta = piping.correction_steps(sheet, "old_line", "0", q0, d)
        elif not known(A0):
            sheet.step("old_line_velocity_m_s", pipes.velocity(q0, d))
        if is_per_metre(sheet):
            sheet.step("old_gradient", piping.gradient_step(A0, q0, delta))
    line = piping.resistance_step(A0, L, delta)
    s0 = sheet.step("line_resistance_s2_m5", line, parallel.LineResistance)
    S0 = sheet.step("old_resistance_s2_m5", parallel.equal_lines_resistance(s0, n))
    return sheet.step("head_loss_m", pipes.head_loss(S0, sheet.flow_l_s))


def _required_resistance(sheet: Worksheet, Q0: Quantity, Q: Quantity) -> Quantity:
    """The specific resistance of a line that carries the whole increase at the present loss."""
    sheet.section("sections.conductance")
    name, S0, L = "required_resistance_s2_m6", sheet.old_resistance_s2_m5, added_length(sheet)
    if is_per_metre(sheet):
        sheet.say("length_not_needed")
        return sheet.step(name, sheet.old_gradient / (Q - Q0) ** 2)
    if sheet.is_trial:  # The five steps below in one.
        return sheet.step(name, S0.value / (Q.value / Q0.value - 1) ** 2 / L.value)
    K0 = sheet.step("old_conductance_m25_s", parallel.conductance(S0), parallel.OldConductance)
    K = sheet.step("required_conductance_m25_s", parallel.required_conductance(Q, Q0, K0))
    dK = sheet.step("lacking_conductance_m25_s", K - K0)
    S_req = sheet.step("required_line_resistance_s2_m5", parallel.resistance(dK))
    return sheet.step(name, pipes.resistance_per_metre(S_req, L))


def _added_diameter(sheet: Worksheet, A_req: Quantity | None) -> Quantity:
    """The nearest size, unless the data name one, and the smallest that does not raise the loss."""
    sheet.section("sections.diameter")
    law, Q0, Q = piping.friction(sheet), sheet.flow_l_s, sheet.target_flow_l_s
    if is_chosen := sheet.has("chosen_diameter_mm"):
        d_add = sheet.look_up("added_diameter_mm", sheet.inputs.chosen_diameter_mm)
    if A_req is None or not sheet.can_find("safe_diameter_mm", A_req):
        return d_add if is_chosen else sheet.step("added_diameter_mm", A_req)
    if law.law:  # A law holds for any bore, so it gives the one that keeps the loss exactly.
        x = 5 if sheet.has("darcy_factor") else 16 / 3 if sheet.has("manning_n") else 4.871
        growth = (sheet.lines * (Q - Q0) / Q0) ** law.exponent
        if sheet.has("added_length_m"):
            growth = growth * sheet.added_length_m / sheet.length_m
        sheet.step("exact_diameter_mm", sheet.diameter_mm * growth ** (1 / Quantity("x", x)))
    if law.corrects:
        sheet.say("sizes_corrected")
    dQ = Q.si - Q0.si
    A = {d: row * piping.correction_value(sheet, dQ, d / 1000) for d, row in law.sizes().items()}
    if not is_chosen:
        d = min(A, key=lambda d: abs(A[d] - A_req.value))
        note = "nearest_size" if law.law else "nearest_row"
        d_add = sheet.look_up("added_diameter_mm", d, note=note, found=A[d])
    if d := min((d for d in A if A[d] <= A_req.value * (1 + NOISE)), default=0):
        sheet.look_up("safe_diameter_mm", d, "safe_size" if law.law else "safe_row", found=A[d])
    else:
        sheet.warn("beyond-appendix", message="no_size_will_do", largest=max(A))
    return d_add


def _divide(sheet: Worksheet, A_add: Quantity, d_add: Quantity) -> tuple[Quantity, ...]:
    """The flows in an existing line and in the added one, and the head loss."""
    Q, n, A0 = sheet.target_flow_l_s, sheet.lines, sheet.line_specific_resistance_s2_m6
    s1, delta1, delta_add = sheet.line_resistance_s2_m5, None, None
    if piping.friction(sheet).corrects:  # Each δ needs its line's flow, which is found by trial.
        in_line, in_added = flows_l_s(sheet, A_add.value, d_add)
        q = sheet.look_up("trial_line_flow_l_s", in_line)
        delta1 = piping.correction_steps(sheet, "line", "1", q, sheet.diameter_mm)
        q = sheet.look_up("trial_added_flow_l_s", in_added)
        delta_add = piping.correction_steps(sheet, "added", sheet.text("added_index"), q, d_add)
        line = piping.resistance_step(A0, sheet.length_m, delta1)
        s1 = sheet.step("new_line_resistance_s2_m5", line)
    line = piping.resistance_step(A_add, added_length(sheet), delta_add)
    S_add = sheet.step("added_resistance_s2_m5", line)
    if is_per_metre(sheet):
        ratio = A0 / A_add if delta1 is None else delta1 * A0 / (delta_add * A_add)
        k = sheet.step("flow_ratio", sqrt(ratio))
        Q1 = sheet.step("existing_line_flow_l_s", Q / (n + k))
        Q_add = sheet.step("added_flow_l_s", k * Q1)
    else:
        of_added = parallel.conductance(S_add)
        K_add = sheet.step("added_conductance_m25_s", of_added, parallel.AddedConductance)
        K1 = sheet.step("line_conductance_m25_s", parallel.conductance(s1))
        K = sheet.step("new_conductance_m25_s", parallel.joint_conductance(n, K1, K_add))
        Q1 = sheet.step("existing_line_flow_l_s", parallel.line_flow(Q, K1, K))
        Q_add = sheet.step("added_flow_l_s", parallel.line_flow(Q, K_add, K))
    if not sheet.has("chosen_diameter_mm"):
        sheet.source_method("added_flow_l_s", step(Q_add.symbol, Q - sheet.flow_l_s))

    sheet.section("sections.new_loss")
    if is_per_metre(sheet):
        sheet.step("new_gradient", piping.gradient_step(A0, Q1, delta1))
    h1 = sheet.step("new_head_loss_m", pipes.head_loss(s1, Q1))
    sheet.step("added_head_loss_m", pipes.head_loss(S_add, Q_add))
    return Q1, Q_add, h1


def _divide_briefly(sheet: Worksheet, A_add: Quantity, d_add: Quantity) -> None:
    """The same in bare numbers, which cost a trial much less than their working."""
    Q1, Q_add = flows_l_s(sheet, A_add.value, d_add)
    sheet.step("existing_line_flow_l_s", Q1)
    sheet.step("added_flow_l_s", Q_add)
    q, A0 = Q1 / 1000, sheet.line_specific_resistance_s2_m6
    delta = piping.correction_value(sheet, q, sheet.diameter_mm.si) if known(q) else 1.0
    sheet.step("new_head_loss_m", delta * A0.value * sheet.length_m.value * q**2)


def _flow_at_loss(sheet: Worksheet, name: str, h: Quantity, S: Quantity, d: Quantity) -> Quantity:
    """The step `name`: the flow that loses `h` in one line whose resistance before δ is `S`."""
    if not piping.friction(sheet).corrects:
        return sheet.step(name, sqrt(h / S))
    if (absent := absent_among((h, S, d))) is not None:
        return sheet.step(name, absent)
    K = _conductance(sheet, S.si, d.si)
    flow = _fixed_point(lambda q: K(q) * math.sqrt(h.si), math.sqrt(h.si / S.si))
    return sheet.look_up(name, 1000 * flow, note="flow_by_trial", loss=h)


def flows_l_s(sheet: Worksheet, A: float, d_add: Quantity) -> tuple[float, float]:
    """The flows in an existing line and in an added one of this pipe. Writes nothing."""
    Q, n, d = sheet.target_flow_l_s, sheet.lines.value, sheet.diameter_mm
    A0 = sheet.line_specific_resistance_s2_m6.value
    if sheet.has("added_length_m"):
        A *= sheet.added_length_m.value / sheet.length_m.value
    if (absent := absent_among((Q, n, A0, A, piping.friction(sheet).corrects and d))) is not None:
        return absent, absent
    K1, K_add = _conductance(sheet, A0, d.value / 1000), _conductance(sheet, A, d_add.value / 1000)
    Q1, Q_add = _split(Q.si, n, K1, K_add)
    return 1000 * Q1, 1000 * Q_add


def _conductance(sheet: Worksheet, S: float, d: float) -> ByFlow:
    return lambda q: 1 / math.sqrt(piping.correction_value(sheet, q, d) * S)


def _split(Q: float, n: float, K1: ByFlow, K_add: ByFlow) -> tuple[float, float]:
    """The flows in each of `n` existing lines and in the added one, at equal losses."""
    k = _fixed_point(lambda k: K_add(k * Q / (n + k)) / K1(Q / (n + k)), 1)  # Their ratio.
    return Q / (n + k), k * Q / (n + k)


def _fixed_point(improved: ByFlow, q: float) -> float:
    for _round in range(ROUNDS):
        previous, q = q, improved(q)
        if math.isclose(q, previous, rel_tol=CLOSE):
            break
    return q


def _doubt_short_line(sheet: Worksheet, h0: Quantity, d_add: Quantity) -> None:
    """A shorter new line may take a short cut, or may lie beside only a part of the main."""
    n, d, L, L_add = sheet.lines.value, sheet.diameter_mm, sheet.length_m, added_length(sheet)
    if not known(L, L_add) or L_add.value >= L.value:
        return
    A0, A_add = sheet.line_specific_resistance_s2_m6, sheet.added_specific_resistance_s2_m6
    doubt = sheet.text("partial-loop")
    if known(h0, A0, A_add, d, d_add):
        K1, K_add = _conductance(sheet, A0.si, d.si), _conductance(sheet, A_add.si, d_add.si)

        def improved(Q: float) -> float:
            stretches = (_split(Q, n, K1, K_add)[0], L_add.si), (Q / n, L.si - L_add.si)
            return Q * math.sqrt(h0.si / sum(run * (q / K1(q)) ** 2 for q, run in stretches))

        flow = Quantity("", 1000 * _fixed_point(improved, sheet.flow_l_s.si), "l_s")
        doubt = sheet.text("partial-loop.capacity", doubt=doubt, flow=flow)
    sheet.warn("partial-loop", message=doubt)
