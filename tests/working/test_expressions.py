"""A student's own arithmetic. Every expected line was worked out by hand."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests import calculator
from vodocalc import InputError, Quantity, step
from vodocalc.hydraulics import pipes
from vodocalc.language import using_language
from vodocalc.solving.render.latex import LATEX
from vodocalc.solving.render.mathml import MATHML
from vodocalc.solving.render.notation import write_step
from vodocalc.solving.render.omml import OMML
from vodocalc.solving.render.plain import PLAIN
from vodocalc.solving.render.typst import TYPST
from vodocalc.working.maths import g, log10, sqrt

Z1, Z2 = Quantity("Z_1", 24.56, "m"), Quantity("Z_2", 43.71, "m")
Q, S = Quantity("Q", 79, "l_s"), Quantity("S", 1200, "s2_m5")
D, L, V = Quantity("d", 200, "mm"), Quantity("L", 1.5, "km"), Quantity("v", 2, "m_s")
ETA, N = Quantity("η", 80, "pct"), Quantity("n", 1450, "rpm")


@pytest.mark.parametrize(
    ("expression", "unit", "line"),
    [
        (Z2 - Z1, "m", "Z₂ − Z₁ = 43.71 − 24.56 = 19.15 m"),
        (Z1 + S * Q**2, "m", "Z₁ + S·Q² = 24.56 + 1200·0.079² = 32.05 m"),
        (Q / 2, None, "Q/2 = 79/2 = 39.5 l/s"),
        (Q / 2, "м³/год", "Q/2 = (79/2)·3.6 = 142.2 m³/h"),
        (Q + 21, "l_s", "Q + 21 = 79 + 21 = 100 l/s"),
        (S * (Q + 21) ** 2, "m", "S·(Q + 0.021)² = 1200·(0.079 + 0.021)² = 12 m"),
        (L + Z1, None, "L + Z₁ = 1500 + 24.56 = 1525 m"),
        (Q * Z1 / Z2, None, "Q·Z₁/Z₂ = 79·24.56/43.71 = 44.39 l/s"),
        (4 * Q / (math.pi * D**2), "m/s", "4·Q/(π·d²) = 4·0.079/(π·0.2²) = 2.515 m/s"),
        (V**2 / (2 * 9.81), "m", "v²/(2·g) = 2²/(2·9.81) = 0.2039 m"),
        (V**2 / (2 * Quantity("g", 9.81)), "mm", "v²/(2·g) = (2²/(2·9.81))·1000 = 203.9 mm"),
        (np.sqrt(2 * g * Z1), None, "√(2·g·Z₁) = √(2·9.81·24.56) = 21.95 m/s"),
        (np.float64(2) * D, None, "2·d = 2·200 = 400 mm"),
        (100 - ETA, None, "100 − η = 100 − 80 = 20 %"),
        (1 - ETA, None, "1 − η = 1 − 0.8 = 0.2"),
        (D * (1 - ETA), None, "d·(1 − η) = 200·(1 − 0.8) = 40 mm"),
        (Q * ETA, "l_s", "Q·η = 0.079·0.8·1000 = 63.2 l/s"),
        (Z1 / Z2, "pct", "Z₁/Z₂ = (24.56/43.71)·100 = 56.19 %"),
        (1 + D / Z1, None, "1 + d/Z₁ = 1 + 0.2/24.56 = 1.008"),
        (math.pi * D * N, "m_s", "π·d·n = π·0.2·24.17 = 15.18 m/s"),
        (2 * math.pi * N, None, "2·π·n = 2·π·24.17 = 151.8 s⁻¹"),
        (2 * math.pi * N, "rad/s", "2·π·n = 2·π·24.17 = 151.8 rad/s"),
        (V / (math.pi * D), "rpm", "v/(π·d) = (2/(π·0.2))·60 = 191.0 rpm"),
        (0.9 * N, None, "0.9·n = 0.9·1450 = 1305 rpm"),
        (0.9 * Q * N / N, None, "0.9·Q·n/n = 0.9·79·1450/1450 = 71.1 l/s"),
        (math.pi * D.bare("m") * N.bare() / 60, "m_s", "π·d·n/60 = π·0.2·1450/60 = 15.18 m/s"),
        (Q * (ETA + 1), None, "Q·(η + 1) = 79·(0.8 + 1) = 142.2 l/s"),
        (Q * Z1, None, "Q·Z₁ = 0.079·24.56 = 1.940 m⁴/s"),
        (np.ceil(D / 3) + Z1, "m", "⌈d/3⌉·0.001 + Z₁ = ⌈200/3⌉·0.001 + 24.56 = 24.627 m"),
        (sum([Z1, Z2, Z1]), None, "Z₁ + Z₂ + Z₁ = 24.56 + 43.71 + 24.56 = 92.83 m"),
        (abs(Z1 - Z2) * -1, None, "|Z₁ − Z₂|·(−1) = |24.56 − 43.71|·(−1) = −19.15 m"),
        (Q.bare() * Z1.bare() / 102, "kw", "Q·Z₁/102 = 79·24.56/102 = 19.02 kW"),
        (1000 * g * Q * Z1, "W", "1000·g·Q·Z₁ = 1000·9.81·0.079·24.56 = 19034 W"),
    ],
)
def test_a_line_reads_as_it_would_be_written_by_hand(expression, unit, line):
    assert repr(step("x", expression, unit)) == f"x = {line}"


def test_a_step_goes_into_the_next_under_its_own_symbol():
    lift = step("H_г", Z2 - Z1, "m")
    with using_language("uk"):
        line = repr(step("H_тр", lift + S * Q**2, "m"))
    assert line == "Hтр = Hг + S·Q² = 19,15 + 1200·0,079² = 26,64 м"


def test_cancelling_digits_are_shown_and_binary_noise_is_not():
    a, b = Quantity("a", 1.23456789), Quantity("b", 1.23412341)
    assert step("Δ", a - b).numbers == ["1.2345679", "1.2341234"]
    assert step("Δ", Quantity("a", 0.3) - 0.1 - 0.2).value == 0
    assert repr(step("Δ", a - 1.23412341)).endswith("1.234568 − 1.23412341 = 0.0004445")


def test_an_empirical_formula_is_worked_in_si_and_says_so():
    line = step("i", 0.00107 * V**2 / D**1.3, "m_km")
    assert line.value == approx(34.68, abs=0.01)  # 0.00428 / 0.1234
    assert "empirical" in repr(line).lower()
    assert "R^(2/3)" in repr(step("v", Quantity("R", 0.125, "m") ** (2 / 3), "m_s"))


def test_a_bare_expression_shows_itself_and_a_bare_number_says_why_it_cannot():
    assert repr(Z2 - Z1) == "Z₂ − Z₁ = 43.71 − 24.56 = 19.15 m"
    assert "math.sqrt" in repr(step("x", math.sqrt(Z1), "m"))


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: Z1 + Quantity("W", 5, "l"), "Z_1, W: cannot add.* m and l$"),
        (lambda: Z1 - S * Q, "cannot add.* m and s/m²"),
        (lambda: Z1 > Q, "compare"),
        (lambda: step("h", S * Q, "m"), "h: the expression gives s/m², not m"),
        (lambda: step("h", Z2 - Z1, ""), "gives m, not a pure number"),
        (lambda: step("h", Z1, "metrs"), "unit: 'metrs' is unknown"),
        (lambda: step(Z2 - Z1, "m"), "the symbol comes first"),
        (lambda: step("h", "Z2 - Z1"), "expected arithmetic"),
        (lambda: step("h", np.ones(2) * Z1), "single quantities"),
        (lambda: Quantity("Q", "7,9", "l_s"), "Q: got '7,9'"),
        (lambda: Quantity(79, "l_s"), "got 'l_s'"),
        (lambda: Quantity("Q", 79, "ls"), "'ls' is unknown"),
        (lambda: step("Q", Q * (1 + ETA / 100)), "leave out the 100"),
        (lambda: float(Q * (100 + ETA) * 0.01), "leave out the 100"),
        (lambda: Q * 100 / ETA > Q, "leave out the 100"),
        (lambda: step("ε", (Z2 - Z1) / Z1 * 100, "%"), "leave out the 100"),
        (lambda: np.ceil(37 * ETA), "whole number or to a whole per cent"),
        (lambda: ETA + 5, "5 can be read in two ways: %, a pure number"),
        (lambda: ETA > 0.9, "0.9 can be read in two ways"),
        (lambda: Q * ETA + 5, "two ways: m³/s, l/s"),
        (lambda: Q * ETA > 60, "two ways: m³/s, l/s"),
        (lambda: step("ω", 2 * math.pi * N / 60), "Leave out the 60"),
        (lambda: float(N / 60), "Leave out the 60"),
        (lambda: math.pi * D * N / 60000 < V, "Leave out the 60"),
        (lambda: step("n", 60 * V / (math.pi * D), "rpm"), "Leave out the 60"),
        (lambda: step("n_s", 3.65 * N * Q**0.5 / Z1**0.75), "formula written for rpm"),
        (lambda: step("ω", 0.9 * N + Quantity("ω", 1, "rad/s")), "rpm is converted"),
        (lambda: step("ω", N * Z1 / Z2, "rad/s"), "2π radians"),
        (lambda: 1000 * pipes.head_loss(S, Q) > D, "Make it a step first"),
        (lambda: (Z1 - Z2) ** 0.5, "fractional power of −19.15"),
        (lambda: np.sqrt(Z1 - Z2), "sqrt of −19.15"),
        (lambda: 2**Z1, "power must be a pure number"),
    ],
)
def test_a_mistake_gets_one_clear_message(mistake, words):
    with pytest.raises(InputError, match=words):
        mistake()


def test_a_step_works_as_the_number_it_shows():
    flow = step("q", Q / 2)
    assert (float(flow), int(flow), round(flow), f"{flow:.2f}") == (39.5, 39, 40, "39.50")
    assert 39 < flow <= 39.5 and flow == 39.5 and flow != 39 and flow == approx(39.5)
    assert max(flow, Quantity("", 0.04, "m3_s")).unit == "m3_s"
    assert flow == Quantity("", 0.0395, "m3_s") and flow != Quantity("", 39.5, "m")
    assert math.floor(flow) == 39
    assert list(np.array([39, 40]) > flow) == [False, True]
    assert repr(pickle.loads(pickle.dumps(flow))) == repr(flow)


def test_equal_amounts_are_equal_and_hash_alike_in_any_unit():
    flow, same = Quantity("Q", 57, "l/s"), Quantity("q", 205.2, "m3/h")
    assert flow == same and same == flow and flow <= same <= flow and not flow < same
    assert len({flow, same, Q, Z1}) == 3
    assert flow != Quantity("Q", 57.000001, "l/s")
    assert step("q", flow, "m3/h") == 205.2
    assert Quantity("g", 9.81) == Quantity("a", 981, "cm/s2")


def test_a_revolution_is_two_pi_radians():
    assert (N.to("rad/s"), N.to("Hz"), N.to("1/s")) == approx((151.84, 24.167, 24.167), abs=0.005)
    assert step("ω", Quantity("n", 2, "об/с"), "рад/с").value == approx(4 * math.pi)
    assert Quantity("ω", 151, "rad/s") < N < Quantity("ω", 152, "rad/s")


def test_the_value_of_a_formula_keeps_its_unit_beside_a_quantity():
    loss = pipes.head_loss(S, Q)  # 7.489 m
    assert D < loss < L
    assert Quantity("h", loss, "mm").value == approx(7489.2)


@pytest.mark.parametrize(
    "written",
    [
        lambda a, b, c: a - (b - c),
        lambda a, b, c: a / (b * c),
        lambda a, b, c: a / b / c,
        lambda a, b, c: a / (b / c),
        lambda a, b, c: a * (b / c),
        lambda a, b, c: (a / b) ** 2 * c,
        lambda a, b, c: -(a**2) + b,
        lambda a, b, c: (-a) ** 2 - b,
        lambda a, b, c: a * -b,
        lambda a, b, c: abs(a - b) ** 0.5,
        lambda a, b, c: 2 ** (a / 1e7),
        lambda a, b, c: sqrt(a**2) ** 3,
        lambda a, b, c: log10(a**2) * b,
        lambda a, b, c: a * math.sqrt(2) - b,
        lambda a, b, c: np.ceil(a / b),
    ],
)
@given(values=st.lists(st.floats(1e-7, 1e8) | st.floats(-1e3, -1e-7), min_size=3, max_size=3))
def test_brackets_signs_and_exponents_read_as_they_compute(written, values):
    line = step("y", written(*map(Quantity, "abc", values)))
    assert line.value == approx(written(*values), rel=1e-9, abs=1e-9)
    for read, notation in ((calculator.plain, PLAIN["uk"]), (calculator.latex, LATEX["uk"])):
        *_, numbers, result = write_step(line, notation)
        assert read(numbers) == approx(read(result), rel=0.005, abs=1e-9)


LENGTHS = {"mm": 0.001, "m": 1, "km": 1000}
length = st.tuples(st.floats(0.01, 5000), st.sampled_from(list(LENGTHS)))


@given(length, length, length, st.sampled_from(list(LENGTHS)))
def test_the_units_of_the_data_do_not_change_the_answer(first, second, third, unit):
    a, b, c = (
        Quantity(name, *each) for name, each in zip("abc", (first, second, third), strict=True)
    )
    x, y, z = (value * LENGTHS[own] for value, own in (first, second, third))
    assume(abs(x - y) > 1e-6 * x)
    line = step("l", (a - b) * c / a + np.sqrt(b * c) * 0, unit)
    assert line.value == approx((x - y) * z / x / LENGTHS[unit], rel=1e-6)
    *_, numbers, result = write_step(line, PLAIN["en"])
    assert calculator.plain(numbers) == approx(calculator.plain(result.split()[0]), rel=0.005)


@pytest.mark.parametrize("notations", [LATEX, MATHML, OMML, TYPST])
def test_every_printed_notation_sets_trigonometry(notations):
    _, formula, *_ = write_step(step("y", np.arctan(np.cos(Z1 / Z2))), notations["uk"])
    assert "arctan" in formula and "cos" in formula
