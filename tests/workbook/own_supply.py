"""What an honest student types in the water supply workbooks, by exercise and by step.

In `OWN`, an exercise is its starter cell with each `...` filled in turn.
"""

from vodocalc.solving import registry


def _cell(problem, exercise, *typed):
    starter = registry.find(problem).words[f"exercises.{exercise}.code"].render("en")
    first, *rest = starter.split("...")
    return first + "".join(own + after for own, after in zip(typed, rest, strict=True))


# What goes in place of each `...` of an exercise.
EXERCISES = {
    "intake-flushing": {
        "capacity": (
            "4 * flow / (pi * D**2)",
            "velocity * sqrt(g) / C",
            "(1 - sigma / shear) ** 4.3",
            "float(0.11 * suspension * velocity**3 / (g * sigma * D))",
        )
    },
    "parallel-main": {
        "sizes": (
            '1 / np.sqrt(sizes["A"] * l.value)',
            '(Q.to("m3/s") / (K_0.value + sizes["conductance"])) ** 2',
        )
    },
    "network-reinforcement": {
        "economic_diameter": ('if flow.to("l/s") <= greatest: return diameter', "None"),
    },
    "pump-test": {
        "system_head": (
            "4 * flow / (pi * d**2)",
            "appendices.velocity_correction(material, velocity)",
            "H_st + correction * A * l * flow**2",
        ),
        "pump_curve": (
            'example["flow_l_s"] * k_Q.value',
            'example["head_m"] * k_H.value',
            "ax.plot(flows, heads)",
            'ax.plot(flows, [system_head(Quantity("Q", x, "l/s")).to("m") for x in flows])',
        ),
    },
    "pipe-survey": {
        "gauge_error": (
            'H_1.value + readings["error_m"]',
            'h.value + readings["error_m"]',
            'k.value * readings["head_loss_m"] / h.value',
        )
    },
    "impeller-trim": {
        "allowed_trim": (
            '3.65 * speed.value * sqrt(Q.to("m3/s")) / H.value**0.75',
            "np.interp(specific_speed, specific_speeds, trims, right=0)",
        ),
        "power": (
            "shares * H.value",
            "np.sqrt(heads / H.value)",
            'Q.to("m3/s") * ratios',
            "100 - (100 - eta.value) / ratios**0.25",
            "ax.plot(heads, 9.81 * flows * heads / (efficiencies / 100))",
        ),
    },
    "leak-location": {
        "distance": (
            "np.linspace(H_min.value, H_max.value, 11)",
            "(heads - H_st.value - i_2.value * L.value) / (i_1.value - i_2.value)",
            "ax.plot(heads, distances)",
            "ax.axvline(H.value)",
        )
    },
}
# The steps that follow an exercise or a note, and the formulas that the sources print otherwise.
STEPS = {
    "intake-flushing": {
        "needs_flushing": "epsilon >= 20",
        "silts": "rho > rho_max",
        "clean_velocity_m_s": (
            '4 * Quantity("Q", brentq(lambda x: capacity(Quantity("Q", x, "l/s")) - rho.value,'
            ' 0.3 * Q.value, 5 * Q.value), "l/s") / (pi * D**2)'
        ),
    },
    "parallel-main": {
        "added_diameter_mm": (
            'sizes.loc[(sizes["A"] - A_req.value).abs().idxmin(), "chosen_diameter_mm"]'
        ),
        "safe_diameter_mm": (
            'sizes[sizes["new_head_loss_m"] <= h_0.value + 1e-9]["chosen_diameter_mm"].min()'
        ),
    },
    "network-reinforcement": {
        "main_diameter_mm": "economic_diameter(Q_add)",
        "branch_flow_l_s": "Q_add / 2",
        "branch_diameter_mm": "economic_diameter(Q_br)",
        "assumed_section_flow_l_s": "Q_net / 2",
        "new_flow_l_s": "Q - Q_1",
        "combined_resistance_s2_m5": "S_1 * S_2 / (sqrt(S_1) + sqrt(S_2)) ** 2",
    },
    "pump-test": {
        "pump_head_m": "H_man",
        "flow_scale": 'Q / Quantity("Q_ex", 79, "l/s")',
        "head_scale": 'H / Quantity("H_ex", 28.11, "m")',
        "slowest_velocity_m_s": '4 * k_Q * Quantity("Q_min", 10, "l/s") / (pi * d**2)',
        "operating_flow_l_s": (
            "brentq(lambda x: make_interp_spline(flows, heads, k=1)(x)"
            ' - system_head(Quantity("Q", x, "l/s")).to("m"), 0.01 * Q.value, 2 * Q.value)'
        ),
        "operating_head_m": "float(make_interp_spline(flows, heads, k=1)(Q_A.value))",
        "efficiency_pct": "Q * H / (102 * N)",
    },
    "pipe-survey": {"reynolds": 'v * d / Quantity("ν", 1.31e-6, "m2/s")'},
    "impeller-trim": {
        "trim_pct": "(D - D_1) / D * 100",
        "allowed_trim_pct": "allowed_trim(n)",
        "allowed": "epsilon <= epsilon_lim",
        "trimmed_efficiency_pct": "1 - (1 - eta) * (D / D_1) ** 0.25",
        "rated_power_kw": 'Quantity("ρ", 1000, "kg/m3") * g * Q * H / (1000 * eta)',
    },
    "leak-location": {"distance_shift_m": 'Quantity("ΔH", 0.1, "m") / (i_1 - i_2)'},
}
OWN = {
    problem: {name: _cell(problem, name, *typed) for name, typed in exercises.items()}
    | STEPS[problem]
    for problem, exercises in EXERCISES.items()
}
