"""Breaks a step into lines that fit an A4 page, repeating the sign as ДСТУ 3008 asks."""

from vodocalc.solving.render import omml
from vodocalc.solving.render.notation import BREAK, Typeset, write_step
from vodocalc.working import Quantity

# In digits of 14 pt type, with room to spare between the margins.
LINE_WIDTH = 54
_SIGN_WIDTH = 2


def lines(step: Quantity, notation: Typeset) -> list[str]:
    """Widths are estimated from the Word form, so that both formats break at the same places."""
    tokens, word = _tokens(step, notation), omml.OMML[notation.lang]
    measured = tokens if notation is word else _tokens(step, word)
    widths = [omml.width(term) for term in measured[::2]]
    terms, signs = tokens[::2], ["", *tokens[1::2]]
    written, used = [terms[0]], widths[0]
    is_long = sum(widths) + _SIGN_WIDTH * (len(widths) - 1) > LINE_WIDTH
    for index in range(1, len(terms)):
        sign = signs[index]
        needed = _SIGN_WIDTH + _width_to_next_break(widths, signs, index) if is_long else 0
        if used + needed > LINE_WIDTH and index > 1:
            edge = notation.sign("×" if sign == "⋅" else sign, at_edge=True)
            written[-1] += edge
            written.append(edge + terms[index])
            used = _SIGN_WIDTH + widths[index]
        else:
            written[-1] += notation.sign(sign) + terms[index]
            used += _SIGN_WIDTH + widths[index]
    return written


def _tokens(step: Quantity, notation: Typeset) -> list[str]:
    """Terms and the signs between them, in turn."""
    return f"{BREAK}={BREAK}".join(write_step(step, notation)).split(BREAK)


def _width_to_next_break(widths: list[float], signs: list[str], start: int) -> float:
    """The width up to the next sign that is as good a place to break, if a line can hold it."""
    stops = {"=": "=", "⋅": "=+−⋅"}.get(signs[start], "=+−")
    end = next((i for i in range(start + 1, len(signs)) if signs[i] in stops), len(signs))
    whole = sum(widths[start:end]) + _SIGN_WIDTH * (end - start - 1)
    return min(whole, LINE_WIDTH)
