"""Messages that choose their language when they are shown, not when they are made."""

import json
import locale
import os
import re
import string
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, SupportsIndex

from vodocalc.digits import rounded, written

LANGUAGES = ("uk", "en")
LOCALE = Path(__file__).with_name("locale")
# Searched in this order, so that solving never reads the words of the course tools.
CATALOGUES = ("working", "solving", "tools")

_PO_ENTRY = re.compile(r'^msgid (".+")\nmsgstr (".*")', re.MULTILINE)
_chosen: str | None = None


class Text:
    """A message and the values for its `{placeholders}`. `$H_st$` marks a symbol."""

    __slots__ = ("_rendered", "message", "values")

    def __init__(self, message: str, values: Mapping[str, Any]) -> None:
        self.message, self.values = message, values
        self._rendered: dict[str, str] = {}

    def template(self, lang: str) -> str:
        if lang != "en":
            for name in CATALOGUES:
                if found := translations(name, lang).get(self.message):
                    return found
        return self.message.rpartition("::")[2]

    def render(self, lang: str, spec: str = "") -> str:
        if lang in self._rendered:  # A symbol or a label is shown many times over.
            return self._rendered[lang]
        words = self.template(lang)
        if self.values:
            template, words = words, ""
            for literal, name, value_spec, _conversion in _parsed(template):
                words += literal + render(self.values[name], lang, value_spec) if name else literal
        self._rendered[lang] = words
        return words

    def filled(self, values: Mapping[str, Any]) -> "Text":
        """The same message with these values for its placeholders."""
        return Text(self.message, values)

    def __repr__(self) -> str:
        return self.render(current_language())

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        # A plain message is one object, and symbols are compared by identity.
        if type(self) is Text and not self.values:
            return _constant, (self.message,)
        return super().__reduce_ex__(protocol)


class Bilingual(Text):
    """Text that is already written in each language, as in a data file."""

    __slots__ = ("versions",)

    def __init__(self, versions: Mapping[str, str], values: Mapping[str, Any]) -> None:
        # A solution makes hundreds of these, so the call to `super` is spared.
        self.versions, self.message, self.values = versions, versions["en"], values
        self._rendered = {}

    def template(self, lang: str) -> str:
        return self.versions[lang]

    def filled(self, values: Mapping[str, Any]) -> "Bilingual":
        return Bilingual(self.versions, values)


class Pinned(Text):
    """Text that prints in one language, whatever the current one is."""

    __slots__ = ("lang", "text")

    def __init__(self, text: Text, lang: str) -> None:
        super().__init__(text.message, text.values)
        self.text, self.lang = text, lang

    def template(self, lang: str) -> str:
        return self.text.template(lang)

    def __repr__(self) -> str:
        return self.render(self.lang)


Label = Text | str


@lru_cache(maxsize=1024)  # Labels recur, and renderers remember them by identity.
def pinned(text: Any, lang: str) -> Any:
    return Pinned(text, lang) if isinstance(text, Text) else text


@cache
def _parsed(template: str) -> list[Any]:
    return list(string.Formatter().parse(template))


def render(value: Any, lang: str, spec: str = "") -> str:
    """Words for a string, a number, a list, or anything with a `render` method."""
    if type(value) is Text:
        return value.render(lang)
    if isinstance(value, str):
        return value
    if "|" in spec:
        return _counted(round(value), lang, spec.split("|"))
    if isinstance(value, (int, float)):
        return written(format(value, spec) if spec else rounded(value), lang)
    if isinstance(value, (list, tuple)):
        has_commas = any(isinstance(item, float) for item in value)
        return ("; " if has_commas else ", ").join(render(item, lang, spec) for item in value)
    return str(value.render(lang, spec))


def _counted(count: int, lang: str, nouns: list[str]) -> str:
    """The number with the noun that agrees: `{n:line|lines}`, `{n:лінія|лінії|ліній}`."""
    last = count % 10 * (count % 100 // 10 != 1) if lang == "uk" else count
    noun = nouns[0 if last == 1 else 1 if 2 <= last <= 4 else -1]
    return f"{count}\N{NO-BREAK SPACE}{noun}"


def _(message: str, /, **values: Any) -> Text:
    """An English message that the catalogues translate.

    Where one English phrase has two translations, a context before `::` tells them apart.

    >>> [_("pump::required head").render(lang) for lang in LANGUAGES]
    ['потрібний напір', 'required head']
    """
    return Text(message, values) if values else _constant(message)


@cache
def _constant(message: str) -> Text:
    """One object for each plain message lets renderers remember what they made of it."""
    return Text(message, {})


def verbatim(template: str, /, **values: Any) -> Text:
    """A message with no words of its own, and so nothing to translate."""
    return Bilingual({"en": template, "uk": template}, values)


def in_each(write: Callable[[str], str]) -> Text:
    """What `write` gives for each language, as one text."""
    return Bilingual({lang: write(lang) for lang in LANGUAGES}, {})


def joined(items: Sequence[Label], between: str) -> Text:
    """Several messages as one, with `between` parting them."""
    values = {f"item{index}": item for index, item in enumerate(items)}
    return verbatim(between.join(f"{{{name}}}" for name in values), **values)


@cache
def translations(catalogue: str, lang: str) -> dict[str, str]:
    # Read from .po directly: a compiled .mo goes stale in a checkout, and Babel is slow to import.
    source = (LOCALE / lang / f"{catalogue}.po").read_text(encoding="utf-8").replace('"\n"', "")
    pairs = ",".join(
        f"{message}:{translation}" for message, translation in _PO_ENTRY.findall(source)
    )
    return dict(json.loads(f"{{{pairs}}}"))


def set_language(lang: str | None) -> None:
    """Show everything from now on in `uk` or `en`; `None` returns to the environment's choice."""
    global _chosen
    if lang is not None and lang not in LANGUAGES:
        raise ValueError(f"lang: expected one of {', '.join(LANGUAGES)}, got {lang!r}")
    _chosen = lang


@contextmanager
def using_language(lang: str | None) -> Iterator[None]:
    """Choose a language for the length of a `with` block; `None` changes nothing."""
    before = _chosen
    set_language(lang or before)
    try:
        yield
    finally:
        set_language(before)


def current_language() -> str:
    """`set_language`, then VODOCALC_LANG, then the system's locale, then English."""
    return chosen_language() or ("uk" if _system_locale().lower().startswith("uk") else "en")


def chosen_language() -> str | None:
    """The language that the user has asked for, if any."""
    asked = _chosen or os.environ.get("VODOCALC_LANG", "").lower()[:2]
    return asked if asked in LANGUAGES else None


def _system_locale() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable):
            return name
    try:
        return locale.getlocale()[0] or ""  # Windows: "Ukrainian_Ukraine"
    except ValueError:
        return ""
