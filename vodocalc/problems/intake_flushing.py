"""Class 1: whether the gravity pipes of a river intake silt up, and how to flush them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from vodocalc.hydraulics import numerics, pipes, sediment
from vodocalc.hydraulics.friction import SIZES_MM
from vodocalc.language import Text
from vodocalc.problems.common import piping
from vodocalc.solving import Exercise, Input, Problem, Solution, Worksheet, problem_file
from vodocalc.working import MANUAL, Mark, Quantity, Series, Step, ceil, known, step

WORDS, CASES = problem_file.read(__file__, piping.WORDS)
# The example's friction factor, which every variant takes, and that of a smoother pipe.
FRICTION_FACTOR, SMOOTHER_FRICTION = 0.027, 0.02
# The lower end of the manual's "20-25 %".
FLUSHING_DROP = Quantity("", 20, "pct")
# Our own bounds on the empirical formula: a slurry is no river water, and none holds more sand
# than packed sand does.
SLURRY_KG_M3, PACKED_SAND_KG_M3 = 50, 1600
LARGEST_REVERSE, SMALLEST_DIRECT = Quantity("", 500, "mm"), Quantity("", 600, "mm")
LARGEST_COEFFICIENT, FASTEST_SUPPLY_M_S = 10, 3
_flow_input = partial(piping.flow_input, usual=(2, 20_000))
_check_input = partial(Input, for_check=True)
_friction_input = partial(Input, replaced_by=tuple(law.name for law in piping.LAW_INPUTS))
# The symbols λ and C are taken here, by friction_factor and by the Chézy coefficient.
_DARCY, _HAZEN_WILLIAMS, _MANNING = (replace(x, note=WORDS["law_note"]) for x in piping.LAW_INPUTS)
INPUTS = (
    Input("diameter_mm", 2, 10_000, usual=(100, 3000), like=sediment.Diameter, note=piping.BORE),
    _flow_input("design_flow_l_s", like=sediment.DesignFlow, optional=True),
    _flow_input("flow_l_s", like=sediment.ActualFlow),
    Input("turbidity_kg_m3", 0, PACKED_SAND_KG_M3, usual=(0.001, 20), like=sediment.Turbidity),
    Input("particle_size_m", 1e-6, 0.5, usual=(0.00005, 0.02), like=sediment.ParticleSize),
    Input("settling_velocity_m_s", 1e-7, 2, usual=(0.0001, 0.1), like=sediment.SettlingVelocity),
    _friction_input(
        "friction_factor", 0.001, 10, FRICTION_FACTOR, usual=(0.008, 0.1), like=pipes.Friction
    ),
    replace(_DARCY.worded(WORDS), like=None, symbol=""),
    replace(_HAZEN_WILLIAMS, like=sediment.HazenWilliams),
    _MANNING,
    Input("flushing_coefficient", 1, 50, default=7.5, like=sediment.FlushingCoefficient),
    Input("supply_velocity_m_s", 0.05, 50, default=2.1, like=sediment.SupplyVelocity),
    _check_input("flushing_margin_pct", 0, 1000, default=10.0),
    _check_input(
        "pipe_length_m", 0.05, 5_000_000, 100.0, usual=(5, 3000), like=sediment.PipeLength
    ),
    _check_input(
        "minor_loss_coefficient", 0, 10_000, 3.0, usual=(0, 30), like=sediment.MinorLosses
    ),
    _check_input("available_head_m", 0, 2000, usual=(0, 100), optional=True),
)


def method(sheet: Worksheet) -> None:
    """Compare the sediment that the water brings with what the flow can carry; then flush."""
    if piping.friction(sheet).law and sheet.has("friction_factor"):
        sheet.remark("friction-factor-replaced")
    D, Q = sheet.diameter_mm, sheet.flow_l_s
    rho, sigma = sheet.turbidity_kg_m3, sheet.settling_velocity_m_s

    sheet.section("sections.drop")
    if not sheet.has("design_flow_l_s"):
        sheet.say("no_design_flow")
    else:
        Q_des = sheet.design_flow_l_s
        drop = sheet.step("flow_drop_pct", sediment.flow_drop(Q_des, Q))
        if sheet.can_find("needs_flushing", drop):
            if Q_des < Q:
                sheet.warn("flow-above-design")
            is_due = round(drop.value, 9) >= FLUSHING_DROP.value
            is_due = sheet.decide("needs_flushing", is_due, limit=FLUSHING_DROP)
            sheet.conclude("flushing_due" if is_due else "flushing_not_due")
        piping.check_velocity(sheet, Q_des.si, D)

    sheet.section("sections.silting")
    v = sheet.step("velocity_m_s", pipes.velocity(Q, D))
    friction = sheet.kept.friction_factor = _friction_factor(sheet, D, v)
    C = sheet.step("chezy_m05_s", sediment.chezy(friction))
    u = sheet.step("shear_velocity_m_s", sediment.shear_velocity(v, C))
    if sheet.can_find("capacity_kg_m3", u, sigma):
        carried = Step("", 0.0, "kg_m3", note=WORDS["eddies_too_weak"])
        if u > sigma:
            phi = sheet.step("suspension", sediment.suspension(sigma, u))
            carried = step("", sediment.capacity(phi, v, sigma, D))
            carried.impossible = carried > PACKED_SAND_KG_M3
        sheet.step("capacity_kg_m3", carried, sediment.Capacity)
        if carried > SLURRY_KG_M3:
            sheet.warn("capacity-beyond-formula")
    rho_max, silts = sheet.capacity_kg_m3, None
    if sheet.can_find("silts", rho, rho_max):
        silts = sheet.decide("silts", bool(rho > rho_max))
    if known(line := _clean_velocity(sheet, C)) or known(rho_max):
        sheet.remark("reconstructed-formula")
    v_min = sheet.step("clean_velocity_m_s", line)
    Q_min = sheet.step("clean_flow_l_s", sediment.pipe_flow(v_min, D))
    if not sheet.is_trial and known(rho_max, Q_min):
        _draw_capacity(sheet, C.value, rho_max.value, Q_min.value)
    sheet.conclude({True: "settles", False: "does_not_settle", None: "turbidity_allowed"}[silts])
    if silts is False and sheet.found("needs_flushing") is True:
        sheet.caveat("another_cause")
    _flush(sheet, D, v)


def _friction_factor(sheet: Worksheet, D: Quantity, v: Quantity) -> Quantity:
    """λ, however it is stated. It is a step only if it has to be worked out."""
    if sheet.has("hazen_williams_c"):
        line = sediment.hazen_williams_friction(sheet.hazen_williams_c, D, v)
        return sheet.step("pipe_friction_factor", line, "by_hazen_williams", velocity=v.symbol)
    if sheet.has("manning_n"):
        line = sediment.manning_friction(sheet.manning_n, D)
        return sheet.step("pipe_friction_factor", line, "by_manning")
    if sheet.has("darcy_factor"):
        return sheet.quantity("friction_factor", sheet.inputs.darcy_factor, pipes.Friction)
    return sheet.friction_factor


def _hazen_williams_chezy(sheet: Worksheet, v: float) -> float:
    C_HW, D = sheet.inputs.hazen_williams_c, sheet.inputs.diameter_mm / 1000
    return float(sediment.chezy(sediment.hazen_williams_friction(C_HW, D, v)))


def _clean_velocity(sheet: Worksheet, C: Quantity) -> Step:
    """The non-silting velocity. By Hazen–Williams, C itself depends on it."""
    rho, sigma, D = sheet.turbidity_kg_m3, sheet.settling_velocity_m_s, sheet.diameter_mm
    if not (sheet.has("hazen_williams_c") and known(rho, sigma, D)):
        return sediment.clean_velocity(rho, sigma, D, C)
    v = Step("v", 1, "m_s")
    for _round in range(11):  # C goes as v^0.074, so each round gains a digit or more.
        v = sediment.clean_velocity(rho, sigma, D, _hazen_williams_chezy(sheet, v.value))
    v.note = sheet.text("friction_at_each_trial", note=v.note)
    return v


def _draw_capacity(sheet: Worksheet, C: float, rho_max: float, Q_min: float) -> None:
    data = sheet.inputs
    Q, Q_des, rho = data.flow_l_s, data.design_flow_l_s, data.turbidity_kg_m3
    D, sigma, varies = data.diameter_mm / 1000, data.settling_velocity_m_s, data.hazen_williams_c

    def carried(flow: float) -> float:
        v = pipes.velocity.evaluate(flow / 1000, D)
        return sediment.capacity_at(v, sigma, D, _hazen_williams_chezy(sheet, v) if varies else C)

    flows = numerics.evenly(0.5 * min(Q, Q_min, Q_des or Q), 1.08 * max(Q, Q_min, Q_des or Q), 30)
    sheet.chart(
        "capacity",
        Series("carried", flows, [carried(flow) for flow in flows]),
        Series("turbidity", [flows[0], flows[-1]], [rho, rho], "dashed"),
        Series("", [Q_min, Q_min], [0, rho], "guide"),
        Series("actual", [Q], [rho_max], "points"),
        *([Series("design", [Q_des], [carried(Q_des)], "points")] if Q_des else []),
        Mark("least", Q_min, 0, "below"),
    )


def _flush(sheet: Worksheet, D: Quantity, v: Quantity) -> None:
    """The method of flushing, its velocity and flow, and the pipe that supplies its water."""
    A, v_sup, way = sheet.flushing_coefficient, sheet.supply_velocity_m_s, None
    sheet.section("sections.way")
    if sheet.can_find("flushing_method", D):
        way = "reverse" if D <= LARGEST_REVERSE else "direct" if D >= SMALLEST_DIRECT else "either"
        also = ("reverse", "direct") if way == "either" else ()
        reason = sheet.text(f"{way}_suits", low=LARGEST_REVERSE, high=SMALLEST_DIRECT)
        way = sheet.decide("flushing_method", way, reason=reason, also=also)

    sheet.section("sections.flushing")
    for given, low, high in ((A, 7.5, LARGEST_COEFFICIENT), (v_sup, 2, FASTEST_SUPPLY_M_S)):
        if not low <= given <= high:
            top = Quantity("", high, given.unit)
            sheet.warn("outside-recommended-range", given=given, low=low, high=top)
    line = sediment.flushing_velocity(A, sheet.particle_size_m, D)
    v_fl = sheet.step("flushing_velocity_m_s", line)
    Q_fl = sheet.step("flushing_flow_l_s", sediment.pipe_flow(v_fl, D), sediment.FlushingFlow)

    sheet.section("sections.supply")
    if way == "direct":
        sheet.say("supply_not_needed")
    area = sheet.step("supply_area_m2", sediment.supply_area(Q_fl, v_sup))
    D_sup = sheet.step("supply_diameter_mm", sediment.supply_diameter(area))
    by_rule = step(D_sup.symbol, Quantity("k", 0.6) * D)
    v_by_rule = step("v", pipes.velocity(Q_fl, by_rule))
    sheet.source_method("supply_diameter_mm", by_rule, velocity=v_by_rule)
    if known(v, v_fl) and v_fl <= v:
        sheet.remark("flushing-no-faster")
    elif known(v, v_fl) and Q_fl < (sheet.inputs.design_flow_l_s or 0):
        sheet.remark("flushing-below-design")


def check(sheet: Worksheet) -> None:
    """Adopt the gentlest flushing that outdoes normal service, if there is the head for it."""
    Q, v, Q_fl = sheet.flow_l_s, sheet.flushing_velocity_m_s, sheet.flushing_flow_l_s
    if known(Q) and (sheet.inputs.design_flow_l_s or 0) > Q:
        Q = sheet.design_flow_l_s
    Q_req = sheet.step("least_flushing_flow_l_s", (1 + sheet.flushing_margin_pct) * Q)
    A, D = sheet.flushing_coefficient, sheet.diameter_mm
    if not sheet.can_find("flushing_head_m", Q_fl, Q):
        sheet.step("manual_head_m", _head(sheet, v, "manual"))  # The velocity may yet be raised.
    elif sheet.require("outdoes_service", Q_fl, at_least=Q_req):
        _adopt(sheet, v, Q_fl)
    else:
        A1 = sheet.step("needed_flushing_coefficient", ceil(10 * A * Q_req / Q_fl) / 10)
        if A1 > LARGEST_COEFFICIENT:
            sheet.unused |= {"pipe_length_m", "minor_loss_coefficient"}
            sheet.conclude("no_coefficient_will_do", largest=LARGEST_COEFFICIENT)
            sheet.confirm("sample_the_deposit")
        else:
            line = sediment.flushing_velocity(A1, sheet.particle_size_m, D)
            v1 = sheet.step("raised_velocity_m_s", line)
            Q1 = sheet.step("raised_flow_l_s", sediment.pipe_flow(v1, D))
            sheet.require("raised_outdoes", Q1, at_least=Q_req, otherwise="sample_the_deposit")
            _adopt(sheet, v1, Q1)

    Q_min = sheet.clean_flow_l_s
    rounded_up = sheet.quantity("clean_flow_l_s", ceil(Q_min.value))
    stays_clean = sheet.require("stays_clean", Q, at_least=Q_min, clean=rounded_up)
    if sheet.found("silts"):
        sheet.caveat("stops_settling" if stays_clean else "settles_in_service", service=Q)


def _head(sheet: Worksheet, v: Quantity, prefix: str) -> Any:
    """The head that flushing at `v` takes."""
    D, friction = sheet.diameter_mm, sheet.kept.friction_factor
    if sheet.has("hazen_williams_c"):
        line = sediment.hazen_williams_friction(sheet.hazen_williams_c, D, v)
        friction = sheet.step(f"{prefix}_friction_factor", line, "at_flushing", velocity=v.symbol)
    return sediment.flushing_head(friction, sheet.pipe_length_m, D, sheet.minor_loss_coefficient, v)


def _adopt(sheet: Worksheet, v: Quantity, Q: Quantity) -> None:
    """Flushing at this velocity and flow: direct wherever the manual allows, as the cheaper."""
    way, v_sup = sheet.found("flushing_method"), sheet.supply_velocity_m_s.value
    if way != "direct":
        speed = {d: pipes.velocity.evaluate(Q.si, d / 1000) for d in SIZES_MM}
        d = min(speed, key=lambda d: (speed[d] > FASTEST_SUPPLY_M_S, abs(speed[d] - v_sup)))
        sheet.look_up("adopted_supply_mm", d, flow=Q, velocity=Quantity("", speed[d], "m_s"))
    H = sheet.step("flushing_head_m", _head(sheet, v, "flushing"))
    sheet.caveat("head_needed")
    if not sheet.has("available_head_m"):
        sheet.confirm("head_to_confirm")
    elif not sheet.require("head", H, at_most=sheet.available_head_m):
        return
    sheet.conclude("adopt_reverse" if way == "reverse" else "adopt_direct", v=v, Q=Q)
    if way == "either":
        sheet.caveat("reverse_instead")


def alternatives(sheet: Worksheet) -> Iterator[tuple[Text, dict[str, Any]]]:
    """A smoother pipe, and a shorter or a longer one, unless the data settle them."""
    if "friction_factor" in sheet.assumed:
        yield WORDS("smoother", friction=SMOOTHER_FRICTION), {"friction_factor": SMOOTHER_FRICTION}
    if "pipe_length_m" in sheet.assumed and sheet.has("available_head_m"):
        for length in (share * sheet.inputs.pipe_length_m for share in (0.5, 2)):
            yield WORDS("other_length", length=length), {"pipe_length_m": length}


def printed_values(example: Solution) -> dict[str, float]:
    """What the manual's units and its rule of thumb would give if taken literally."""
    si, given = {line.name: line.si for line in example.steps}, example.inputs
    D, sigma = given["diameter_mm"] / 1000, given["settling_velocity_m_s"] / 1000
    v, C, Q_fl = si["velocity_m_s"], si["chezy_m05_s"], si["flushing_flow_l_s"]
    return {
        "literal_capacity_kg_m3": sediment.capacity_at(v, sigma, D, C),
        "slowest_by_rule_m_s": pipes.velocity(Q_fl, 0.6 * D),
        "fastest_by_rule_m_s": pipes.velocity(Q_fl, 0.5 * D),
    }


def draw(random: Random) -> dict[str, Any]:
    """Data for a new variant, far enough from both limits that rounding cannot turn a verdict."""
    C, should_silt = sediment.chezy.evaluate(FRICTION_FACTOR), random.random() < 0.45
    D = random.choice((300, 350, 400, 450, 500, 600, 700, 800, 900, 1000))
    per_l_s = pipes.velocity.evaluate(0.001, D / 1000)
    while True:
        Q_des = round(random.uniform(0.7, 1.4) / per_l_s)
        drop = random.uniform(0.27, 0.38) if random.random() < 0.6 else random.uniform(0.08, 0.17)
        Q, sigma = round(Q_des * (1 - drop)), random.randint(22, 42) / 10_000
        rho = random.randint(50, 180) / 100
        margin = sediment.capacity_at(Q * per_l_s, sigma, D / 1000, C) / rho
        if (0.4 < margin < 0.88) if should_silt else (1.15 < margin < 4):
            return {
                "diameter_mm": D,
                "design_flow_l_s": Q_des,
                "flow_l_s": Q,
                "turbidity_kg_m3": rho,
                "particle_size_m": random.randint(8, 16) / 10_000,
                "settling_velocity_m_s": sigma,
            }


_FLUSHING = ("flushing_velocity_m_s", "flushing_flow_l_s", "supply_diameter_mm")
_SILTING = ("flow_drop_pct", "velocity_m_s", "capacity_kg_m3", "silts")
PROBLEM = Problem(
    name="intake-flushing",
    words=WORDS,
    cases=CASES,
    source=MANUAL,
    order=1,
    inputs=INPUTS,
    method=method,
    results=(*_SILTING, "flushing_method", *_FLUSHING),
    draw=draw,
    printed_values=printed_values,
    check=check,
    check_results=("flushing_head_m",),
    alternatives=alternatives,
    plausibility_exempt=("clean_velocity_m_s",),
    weights=dict.fromkeys(("capacity_kg_m3", *_FLUSHING), 2),
    exercises=[
        Exercise(
            "capacity",
            x="flow_l_s",
            y="capacity_kg_m3",
            before="clean_velocity_m_s",
            points=lambda task: numerics.evenly(Q := task.inputs["flow_l_s"], 2 * Q, 5),
        )
    ],
    what_if=("flow_l_s", "diameter_mm"),
)
