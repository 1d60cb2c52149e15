from decimal import Decimal


def agrees(comparison):
    """Whether the recomputed value rounds to the printed one."""
    last_digit = 10.0 ** int(Decimal(comparison.printed).as_tuple().exponent)
    return abs(float(comparison.printed) - comparison.recomputed) <= 0.5 * last_digit * (1 + 1e-9)
