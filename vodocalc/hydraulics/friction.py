"""Where a pipe's resistance comes from: appendices Б and В, or a law with its own coefficient."""

from typing import Annotated, NamedTuple

from vodocalc.hydraulics import appendices, pipes
from vodocalc.language import _
from vodocalc.working import Quantity, Step, g, pi
from vodocalc.working.formula import FormulaFunction, formula

HazenWilliams = Annotated[float, "C", "", _("Hazen–Williams coefficient")]
Manning = Annotated[float, _("n_M"), "", _("Manning's roughness")]
Darcy = Annotated[float, "λ", "", _("Darcy friction factor")]
# The power of the flow in the Hazen–Williams formula. In the other laws it is 2.
HAZEN_WILLIAMS_EXPONENT = 1.852
# The nominal sizes among which a new pipe is chosen when appendix Б is not used.
SIZES_MM = (
    *(15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 350, 400, 450, 500),
    *(600, 700, 800, 900, 1000, 1200, 1400, 1600, 1800, 2000),
)
# The source and the limits of each law.
MANNING_LAW = _("Manning's formula"), _("fully rough flow in a full pipe")
HAZEN_WILLIAMS_LAW = _("the Hazen–Williams formula"), _("cold water in turbulent flow")


@formula(_("the Darcy–Weisbach equation"), _("a friction factor that does not vary with the flow"))
def darcy_resistance(friction: Darcy, diameter: pipes.Diameter) -> pipes.SpecificResistance:
    """The specific resistance. A Fanning factor, as in British books, must be taken four times.

    >>> round(darcy_resistance(0.02, 0.2) * 981 * 0.06283**2, 1)  # 2 m/s loses 20 m in 981 m.
    20.0
    """
    return 8 * friction / (g * pi**2 * diameter**5)


@formula(*MANNING_LAW)
def manning_resistance(roughness: Manning, diameter: pipes.Diameter) -> pipes.SpecificResistance:
    """The specific resistance of a round pipe, whose hydraulic radius is a quarter of its bore.

    >>> round(manning_resistance(0.013, 1) * 0.7854**2, 5)  # At 1 m/s, i = n² / 0.25^(4/3).
    0.00107
    """
    return 10.294 * roughness**2 / diameter ** (16 / 3)


@formula(*HAZEN_WILLIAMS_LAW)
def hazen_williams_resistance(
    coefficient: HazenWilliams, diameter: pipes.Diameter
) -> pipes.SpecificResistance:
    """The specific resistance at 1 m/s: i = 10.667·Q^1.852 / (C^1.852·d^4.871), over Q².

    >>> round(hazen_williams_resistance(100, 1) * 0.7854**2, 5)  # 10.667 · 0.6393 / 5058
    0.00135
    """
    return 10.667 / (coefficient**1.852 * diameter**4.871 * (pi * diameter**2 / 4) ** 0.148)


@formula(*HAZEN_WILLIAMS_LAW)
def hazen_williams_correction(velocity: pipes.Velocity) -> pipes.Correction:
    """The loss grows as the flow to the power 1.852, so the resistance falls as the flow grows.

    >>> round(hazen_williams_correction(2) * 2**2 / 2**1.852, 9)
    1.0
    """
    return 1 / velocity**0.148


_NOTES = {
    darcy_resistance: _("from the given friction factor"),
    manning_resistance: _("by Manning's formula"),
    hazen_williams_resistance: _("by the Hazen–Williams formula, at 1 m/s"),
}


class Friction(NamedTuple):
    """A loss is δ·A·l·Q² by any law: A depends on the diameter, and δ on the velocity.

    >>> smooth = Friction(law=hazen_williams_resistance, coefficient=100)
    >>> round(smooth.specific_value(1000), 5), smooth.correction_value(1.0)
    (0.00219, 1.0)
    """

    material: str = "steel-used"
    # Whether appendix В applies. A law settles that for itself.
    corrected: bool = False
    law: FormulaFunction[...] | None = None
    coefficient: float = 0.0

    @property
    def corrects(self) -> bool:
        return self.law is hazen_williams_resistance if self.law else self.corrected

    @property
    def exponent(self) -> float:
        """The power of the flow that a loss goes as."""
        return HAZEN_WILLIAMS_EXPONENT if self.law is hazen_williams_resistance else 2

    def specific(self, diameter: Quantity) -> Step:
        if not self.law:
            return appendices.specific_resistance(self.material, diameter)
        return self.law.step(self.coefficient, diameter, note=_NOTES[self.law])

    def specific_value(self, diameter_mm: float) -> float:
        if self.law:
            return self.law.evaluate(self.coefficient, diameter_mm / 1000)
        return appendices.specific_resistance(self.material, diameter_mm).value

    def sizes(self) -> dict[float, float]:
        """The specific resistance of each size in mm that a new pipe may have."""
        if self.law:
            return {float(size): self.specific_value(size) for size in SIZES_MM}
        return appendices.specific_resistances(self.material)

    def correction(self, velocity: Quantity) -> Step:
        """The working of δ, for a law that `corrects`."""
        if self.law:
            return hazen_williams_correction.step(velocity)
        return appendices.velocity_correction(self.material, velocity)

    def correction_value(self, velocity_m_s: float) -> float:
        if not self.corrects or velocity_m_s <= 0:
            return 1.0
        if self.law:
            return hazen_williams_correction.evaluate(velocity_m_s)
        return appendices.correction_value(self.material, velocity_m_s)
