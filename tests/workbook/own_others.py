"""What an honest student types in the workbooks of class 8, the sewerage class and the articles."""

DEMAND = """
import pandas as pd
from vodocalc.hydraulics import profiles

day = pd.DataFrame(dict(hour=range(24), share_pct=profiles.for_factor(K_h.value)[1]))

def town_demand(first, second):
    return Q_res.value * day.share_pct / 100 + first + second

day["demand_m3_h"] = town_demand(
    q_e1.value * day.hour.between(7, 14), q_e2.value * day.hour.between(7, 22)
)
work.check("demand", day)"""

GROUPING = """
from itertools import combinations
import numpy as np

def supply(demand, groups):
    groups = np.array(groups)
    return demand.groupby(groups).transform("mean")

def misfit(demand, bounds):
    return ((supply(demand, np.digitize(demand, bounds)) - demand) ** 2).mean() ** 0.5

def grouped(demand, steps):
    every = combinations(np.unique(demand)[1:], steps - 1)
    return np.digitize(demand, min(every, key=lambda bounds: misfit(demand, bounds))) + 1

work.check("grouping", lambda bound: misfit(day.demand_m3_h, [bound.value]))"""

BALANCE = """
import matplotlib.pyplot as plt

def remainders(demand, groups):
    return (supply(demand, groups) - demand).cumsum()

fig, ax = plt.subplots()
ax.plot(day.hour + 1, remainders(day.demand_m3_h, groups_2_step))
work.check("balance", ax)"""

BUFFERED = "town_demand(qb_e1.value * ((day.hour >= 20) | (day.hour < 4)), qb_e2.value)"


def _schedules():
    for prefix, demand in (("", "day.demand_m3_h"), ("buffered_", BUFFERED)):
        for n in (2, 3):
            groups = f"{prefix}groups_{n}_step"
            yield groups, f"grouped({demand}, {n})"
            for k in range(n):
                supplies = f"np.unique(supply({demand}, {groups}))"
                yield f"{prefix}supply_{k + 1}_of_{n}_m3_h", f"{supplies}[{k}]"
            for end, pick in (("highest", "max"), ("lowest", "min")):
                extreme = f"remainders({demand}, {groups}).{pick}()"
                yield f"{prefix}{end}_remainder_{n}_step_m3", extreme


CURVE = """
import matplotlib.pyplot as plt
import numpy as np

factors = np.linspace(1, phi_max, 20)
lengths = (1 - factors**2) / factors**2 * (n_0 + 1) ** 2 / (n_0**2 - (n_0 + 1) ** 2) * L
fig, ax = plt.subplots()
ax.plot(factors, lengths)
work.check("curve", ax)"""

LOSS = """
from vodocalc.hydraulics.appendices import velocity_correction

def loss(Q):
    q = Q / n_0
    v = 4 * q / (pi * d**2)
    return velocity_correction(material, v) * A * q**2 * l_4 + zeta * v**2 / (2 * g)

work.check("loss", loss)"""

GROWTH = """
import pandas as pd

growth = pd.DataFrame(dict(flow_factor=[1, 1.2, 1.4, 1.6, 1.8, 2]))
growth["added_line_velocity_m_s"] = 4 * growth.flow_factor * Q_1.si / n_1.si / (pi * d.si**2)
work.check("growth", growth)"""

MASS_CURVE = """
import pandas as pd
from vodocalc.hydraulics import towers

typical = towers.profiles()[float(work.given("typical_profile") or 2)]
day = pd.DataFrame(dict(time_h=range(1, 25), share_pct=typical))
day["supplied_pct"] = day.time_h * 100 / 24
day["drawn_pct"] = day.share_pct.cumsum()
day["remainder_pct"] = day.supplied_pct - day.drawn_pct
P = Quantity("P", day.remainder_pct.max() - day.remainder_pct.min(), "%")
work.check("curve", day)"""

DEPTH = """
import matplotlib.pyplot as plt
import numpy as np

diameters = np.linspace(2, 8)
depths = 4 * W_reg.value / (pi * diameters**2)
fig, ax = plt.subplots()
ax.plot(diameters, depths)
work.check("depth", ax)"""

EXCESS = """
import numpy as np
from scipy.optimize import brentq
from vodocalc.hydraulics import demand_norms

table_NP, table_alpha = np.array(list(demand_norms.alpha_table().items())).T

def excess(NP):
    return 5 * np.interp(NP, table_NP, table_alpha) / NP - 1

def crossover(margin):
    if margin > excess(2000):
        return brentq(lambda NP: excess(NP) - margin, 1, 2000)
    return 9 / margin**2 if margin > 0 else None

work.check("excess", excess)"""

FLOWS = """
import matplotlib.pyplot as plt

sizes = np.array([500, 1000, 2000, 5000, 10_000, 20_000, 30_000])
flows = 5 * q_0.value * np.interp(q_hr.value * sizes / (3600 * q_0.value), table_NP, table_alpha)
fig, ax = plt.subplots()
ax.plot(sizes, flows)
ax.plot(sizes, q_town.value * sizes / U.value)
work.check("flows", ax)"""

NIGHT = """
def night(head):
    k_low, k_high = 1.1 * alpha * (gamma - 0.5) + 1.1, 6.36 * alpha * gamma + 0.26
    if head > H_r:
        return q_r_night * (head / H_r) ** (0.95 * k_high**0.65)
    return q_r_night * (head / H_r) ** (1.18 * k_low**2.04)

work.check("night", night)"""

OWN = {
    "pump-schedule": {
        "one_shift_flow_m3_h": "Q_e1 / 8",
        "two_shift_flow_m3_h": "Q_e2 / 16",
        "demand": DEMAND,
        "grouping": GROUPING,
        "balance": BALANCE,
        **dict(_schedules()),
        "buffered_one_shift_flow_m3_h": "Q_e1 / 8",
        "buffered_two_shift_flow_m3_h": "Q_e2 / 24",
        "one_shift_tank_m3": 'qb_e1 * Quantity("T", 8, "h")',
        "two_shift_tank_m3": 'qb_e2 * Quantity("T", 8, "h")',
    },
    "sewer-loop": {"added_lines": "ceil(k_min)", "curve": CURVE},
    "siphon": {
        "loss": LOSS,
        "floods": "dh_3 > dh_up",
        "silts": "v_add < v_min",
        "growth": GROWTH,
    },
    "water-tower": {
        "curve": MASS_CURVE,
        "volume_m3": 'Q_day * (P if work.given("typical_profile") else P_emp) / 100',
        "depth": DEPTH,
    },
    "demand-models": {
        "excess": EXCESS,
        "crossover_14_fixtures": "crossover(epsilon_1.value)",
        "crossover_12_fixtures": "crossover(epsilon_2.value)",
        "flows": FLOWS,
    },
    "pressure-demand": {
        "night": NIGHT,
        "min_head_ratio": "10 ** (-log10(k_q) / (0.95 * (6.36 * alpha * gamma + 0.26) ** 0.65))",
    },
}
