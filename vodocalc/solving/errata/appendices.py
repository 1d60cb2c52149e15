"""The manual's appendices, against the laws they follow and against each other."""

from collections.abc import Sequence

from vodocalc import datafiles
from vodocalc.hydraulics import appendices, pipes

# Shevelev's λ = m / d**n at the velocity appendix Б is drawn up for: 1.2 m/s or more in used
# pipes, 1 m/s in the others.
_FRICTION = {
    "steel-used": (0.021, 0.3),
    "cast-iron-used": (0.021, 0.3),
    "steel-new": (0.0159 * (1 + 0.684) ** 0.226, 0.226),
    "cast-iron-new": (0.0144 * (1 + 2.36) ** 0.284, 0.284),
    "plastic": (0.01344, 0.226),
}


def values() -> dict[str, Sequence[float]]:
    """The recomputed columns, under their names in data/printed/appendices.toml."""
    profiles = appendices.hourly_demand().values()
    found = {
        "day_total_pct": [sum(shares) for shares in profiles],
        "peak_factor": [24 * max(shares) / 100 for shares in profiles],
    }
    for kind in appendices.PIPE_KINDS:
        # A diameter's range must begin where the one before it ends.
        ranges = appendices.economic_flows(kind).values()
        found[f"{kind}_from_l_s"] = [high for _, high in ranges][:-1]
    for material in _FRICTION:
        bores = (row[material] for row in datafiles.rows("norms/inferred-bores"))
        found[f"{material}_s2_m6"] = [_resistance(material, float(x) / 1000) for x in bores if x]
    for column, law in (("metal", pipes.metal_correction), ("plastic", pipes.plastic_correction)):
        rows = (row for row in datafiles.rows("appendices/velocity-correction") if row[column])
        found[f"{column}_correction"] = [law(velocity=float(row["velocity_m_s"])) for row in rows]
    return {name.replace("-", "_"): column for name, column in found.items()}


def _resistance(material: str, bore: float) -> float:
    """The loss in one metre of pipe at a flow of 1 m³/s."""
    factor, power = _FRICTION[material]
    friction, velocity = factor / bore**power, pipes.velocity(flow=1, diameter=bore)
    return float(pipes.darcy_loss(friction=friction, length=1, diameter=bore, velocity=velocity))
