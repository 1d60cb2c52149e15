"""The one error a user's input can cause."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from vodocalc.language import Text, _, current_language

LONGEST_QUOTE = 60
POWER_SIGN = _("a power is written with two stars, as in d**2")


class InputError(ValueError):
    """Bad input. `field` names what to change; the message says why, in the current language."""

    # Set when the call that failed asked for a language of its own.
    lang: str | None = None

    def __init__(self, field: str, cause: Text) -> None:
        super().__init__(field, cause)
        self.field, self.cause = field, cause

    def render(self, lang: str, spec: str = "") -> str:
        return f"{printable(self.field)}: {self.cause.render(lang)}"

    def __str__(self) -> str:
        return self.render(self.lang or current_language())


@contextmanager
def errors_in(lang: str | None) -> Iterator[None]:
    """An error that leaves this block speaks `lang` wherever it is shown."""
    try:
        yield
    except InputError as error:
        error.lang = lang or error.lang
        raise


def printable(text: str) -> str:
    """A user's text without the control characters that a terminal would obey."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " for char in text)


def quoted(value: object) -> Text:
    text = printable(str(value))
    if len(text) > LONGEST_QUOTE:
        text = text[:LONGEST_QUOTE] + "…"
    return _("'{text}'", text=text)


def unknown(field: str, value: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the nearest one suggested."""
    from difflib import get_close_matches  # only a mistake pays for this import

    names, typed = list(known), str(value).lower()[:LONGEST_QUOTE]
    nearest = [name for name in names if typed and name.startswith(typed)]
    nearest = nearest or get_close_matches(typed, names, n=1, cutoff=0.5)
    if nearest:
        cause = _(
            "{value} is unknown. Did you mean {nearest}? Expected one of: {names}",
            value=quoted(value),
            nearest=nearest[0],
            names=names,
        )
    else:
        cause = _("{value} is unknown. Expected one of: {names}", value=quoted(value), names=names)
    return InputError(field, cause)


def python_cause(error: BaseException) -> tuple[Text | InputError, bool]:
    """Our words for an error in a user's code, and whether they make Python's own needless."""
    match error:
        case InputError():
            return error, True
        case SyntaxError():
            return _("Python cannot read this. Check brackets, quotes, commas and indents"), False
        case NameError(name=str(name)):
            return _("the name {name} has not been defined above", name=quoted(name)), True
        case ZeroDivisionError():
            return _("division by zero. Check the data"), True
        case TypeError(args=[str(words)]) if "for ^" in words:
            return POWER_SIGN, True
        case TypeError(args=[str(words)]) if re.match(
            "'(int|float|Quantity|Step)' .* callable", words
        ):
            return _("a product is written with a star, as in 4 * Q"), True
        case TypeError(args=[str(words)]) if "interpreted as an integer" in words:
            return _("range takes whole numbers only. List other values, as in [3, 3.5, 4]"), True
        case ValueError(args=[str(words)]) if "different signs" in words:
            return _("the function has the same sign at both ends. Take a wider range"), True
        case KeyError(args=[key]):
            return _("the table has no entry {key}", key=quoted(key)), True
    return _("this could not be calculated. Check the data and the code"), False


def decimal_comma_hint(error: BaseException, code: str) -> Text | None:
    """Advice for code that has failed and holds what may be a number with a decimal comma."""
    bare = re.sub(r"\"[^\"\n]*\"|'[^'\n]*'|#.*", "", code)
    comma = re.search(r"(?<![\w.])\d+,\d+", bare)
    if not comma or isinstance(error, NameError | ImportError | AttributeError):
        return None
    return _(
        "If {typed} is one number, write it with a point: {mended}.",
        typed=comma[0],
        mended=comma[0].replace(",", "."),
    )
