"""Formulas and messages as one line of ordinary characters."""

import re
from collections.abc import Callable
from typing import Any

from vodocalc.digits import SUPERSCRIPTS, written
from vodocalc.language import LANGUAGES, render
from vodocalc.solving.render.notation import FENCES, Notation, write_symbol

SYMBOL_MARK = re.compile(r"\$([^$\s]+)\$")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_FORMS = {
    "fraction": "%s/%s",
    "power": "%s^%s",
    "function": "%s%s",
    **{name: "%s".join(ends) for name, ends in FENCES.items()},
}
_NAMES = {"log10": "lg", "log": "ln", "sqrt": "√"}


class Plain(Notation):
    minus, negative, times, pi = " − ", "−", "·", "π"
    forms, function_names = _FORMS, _NAMES

    def number(self, literal: str) -> str:
        return written(literal, self.lang)

    def symbol(self, base: str, subscript: str) -> str:
        if subscript.isdigit():
            return base + subscript.translate(_SUBSCRIPTS)
        # A Cyrillic subscript stands apart by its alphabet, as in the course's own Hг.
        return base + subscript if not subscript.isascii() else super().symbol(base, subscript)

    def power(self, base: str, exponent: str, simple: bool) -> str:
        if exponent.isdigit():
            return base + exponent.translate(SUPERSCRIPTS)
        return super().power(base, exponent, simple)

    def function(self, name: str, argument: str, simple: bool) -> str:
        if simple and name == "sqrt":
            return f"√{argument}"
        return super().function(name, argument, simple)


class InMessage(Plain):
    """For a formula inside a message, whose symbols each format sets in its own way."""

    def symbol(self, base: str, subscript: str) -> str:
        return f"${base}_{subscript}$" if subscript else f"${base}$"


PLAIN = {lang: Plain(lang) for lang in LANGUAGES}
IN_MESSAGE = {lang: InMessage(lang) for lang in LANGUAGES}


class Symbol(str):
    """A span to be set as mathematics. Any other span is literal text."""

    @property
    def parts(self) -> tuple[str, str]:
        """The base and the subscript."""
        base, _, subscript = self.replace("'", "′").partition("_")
        return base, subscript


def spans(text: Any, lang: str) -> list[str]:
    """A message cut into its `$symbols$` and the literal text between them."""
    words = render(text, lang)
    if "$" not in words:
        return [words] if words else []
    pieces = SYMBOL_MARK.split(words)
    return [Symbol(piece) if index % 2 else piece for index, piece in enumerate(pieces) if piece]


def marked_up(spans: list[str], text: Callable[[str], str], symbol: Callable[..., str]) -> str:
    """Spans in some markup: `text` sets literal text, and `symbol` a base and its subscript."""
    return "".join([symbol(*x.parts) if isinstance(x, Symbol) else text(x) for x in spans])


def plain(value: Any, lang: str) -> str:
    """A message with its `$symbols$` written out."""
    text = render(value, lang)
    if "$" not in text:
        return text
    return SYMBOL_MARK.sub(lambda mark: write_symbol(mark[1], PLAIN[lang]), text)


def plain_cell(value: Any, lang: str) -> Any:
    """A table's cell as data: a number or `None` as it is, and anything else as text."""
    return value if value is None or isinstance(value, int | float) else plain(value, lang)
