"""What a cell of a group list says: a heading, a name, a group, or the office's own words."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from vodocalc.course.tables import headings
from vodocalc.working import printable

LONGEST_NAME = 200

_LISTS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_HEADINGS: dict[str, list[str]] = _LISTS["headings"]
_ROLE_OF = {headings.key(x): role for role, listed in _HEADINGS.items() for x in listed}
_PARTICLES = frozenset(_LISTS["particles"])
_ANY = {name: f"(?:{'|'.join(listed)})" for name, listed in _LISTS["patterns"].items()}

_FULL_NAME = re.compile(rf"{_ANY['full_name']}\b", re.I)
_STAFF = rf"{_ANY['staff_uk']}(?:к?[аи]|я|і|ів|ат)?|{_ANY['staff_en']}s?|staff"
STAFF = re.compile(rf"\b(?:{_STAFF})\b", re.I)
_OTHERS = re.compile(rf"{STAFF.pattern}|{_ANY['others']}", re.I)
SIGNATURE = re.compile(
    rf"{STAFF.pattern}|\b{_ANY['signature']}\b|\b{_ANY['signature_short']}\.|_{{3}}", re.I
)
STUDENT = re.compile(_ANY["student"], re.I)
TOTAL = re.compile(rf"\b{_ANY['total']}\b", re.I)
_TITLE = re.compile(rf"\b{_ANY['title']}\b|:$|\b(?:19|20)\d\d\b", re.I)
_LEFT = re.compile(rf"\b{_ANY['left']}", re.I)
_BACK = re.compile(_ANY["back"], re.I)
EMAIL = re.compile(r"(?<![\w.+'-])[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
NUMBER = re.compile(r"(?:№ ?)?\d{1,5}(?:[.,]0+| ?[.)])?")
_LEADING_NUMBER = re.compile(r"(?:\d{1,5}(?: ?[.)]| [-–—]| )|[-–—•·*] ) ?(?=\D)")

_CAPITAL = "[A-ZÀ-ÞА-ЯІЇЄҐЁ]"
_CODE = rf"{_CAPITAL}[^\W\d_]{{0,5}}(?: ?[-–‑] ?|(?<={_CAPITAL}{{2}}) ?)\d[\w/-]{{0,9}}"
_GROUP_CODE = re.compile(rf"{_CODE}|\d{{1,3}}-{_CAPITAL}{{2}}[\w-]{{0,6}}")
_NAMED_GROUP = re.compile(
    rf"\b(?i:груп[аи]\b|групп[аы]\b|group\b|гр\.)[ :№«\"_]*"
    rf"({_CODE}|(?=[\w.-]{{0,9}}\d)[^\W_]+(?:[./-][^\W_]+)*|{_CAPITAL}\b(?!\.))(?!\w|, ?{_CODE})"
    r"|^(\d[\w-]*) (?i:група)$"
)
_WORD = re.compile(r"[^\W\d_]+(?:['’`‘´-][^\W\d_]+)*")
_INITIALS = re.compile(rf"(?:{_CAPITAL}(?:\.-?|$)){{1,3}}")
_PATRONYMIC = re.compile(r"(?:[ое]вич|йович|ьович|[іїое]вна|ілліч)$", re.I)
# Where a name ends and a remark on its bearer begins.
_REMARK = re.compile(
    rf" ?\((?!{_CAPITAL}\w+\) \w|\d\))| [-–—] |[,;]? ?[*<]|[,;] ?|[–—]|"
    rf" (?=\S+@|{_CODE}|\+?\d{{3}})|"
    r" (?i:ст\.|(?:староста|заст|профорг|бюджет|контракт|відрах\w*|акад|академ\w*|гр|група)\b)"
)


class Entry(NamedTuple):
    """A cell that may hold a student: «3. Першенко Т. І. (староста)»."""

    numbered: bool
    name: str
    remark: str


def tidy(cell: str) -> str:
    """One line in one spelling. What is longer than any name is cut, which bounds the work."""
    text = unicodedata.normalize("NFC", cell[: LONGEST_NAME * 5]).replace("\N{SOFT HYPHEN}", "")
    return " ".join(printable(text.replace("\N{NON-BREAKING HYPHEN}", "-")).split())


@lru_cache(maxsize=4096)
def role(cell: str) -> str | None:
    """What the column under this heading holds."""
    text = tidy(cell)
    if text == "#":
        return "number"
    if known := _ROLE_OF.get(headings.key(text)):
        return known
    if _OTHERS.search(text) or "@" in text:
        return None
    if _FULL_NAME.match(text):
        return "name"
    return "email" if re.search(r"\be-?mail|\bпошт[аи]\b|\bелектронна адреса", text, re.I) else None


@lru_cache(maxsize=4096)
def entry(text: str) -> Entry:
    number = _LEADING_NUMBER.match(text)
    text = text[number.end() :] if number else text
    for cut in _REMARK.finditer(text):
        if is_name(name := text[: cut.start()].lstrip("*")):
            return Entry(bool(number), name, text[cut.start() :])
    name = " ".join(text.split()[:3])
    if has_patronymic(name) and not is_name(text):
        return Entry(bool(number), name, text[len(name) :])
    return Entry(bool(number), text.rstrip(";,"), "")


def has_letters(text: str) -> bool:
    """A spreadsheet's error, such as #REF!, has none."""
    return bool(re.search(r"[^\W\d_]", text)) and not re.fullmatch(r"#[\w/]+[!?]?", text)


@lru_cache(maxsize=4096)
def is_word(text: str) -> bool:
    """A surname or a given name alone, or initials."""
    return bool(_INITIALS.fullmatch(text.replace(" ", ""))) or (
        bool(_WORD.fullmatch(text)) and any(part[0].isupper() for part in text.split("-"))
    )


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Whether it is written as a name is: two to six capitalised words or initials."""
    words = re.sub(r"\.(?=\w\w)|[(),]", " ", text).split()
    words = [word for word in words if word not in _PARTICLES]
    return (
        2 <= len(words) <= 6
        and all(is_word(word) or is_word(word.removesuffix(".")) for word in words)
        and any(len(word) > 1 and not _INITIALS.fullmatch(word) for word in words)
    )


def has_patronymic(name: str) -> bool:
    words = name.split()
    return len(words) == 3 and is_name(name) and bool(_PATRONYMIC.search(words[2]))


def is_formal(name: str) -> bool:
    """With a patronymic or initials, which no title has."""
    return has_patronymic(name) or ("." in name and is_name(name))


def is_title(text: str) -> bool:
    return bool(TOTAL.search(text) or _TITLE.search(text)) and not has_patronymic(text)


@lru_cache(maxsize=4096)
def is_office_text(text: str) -> bool:
    """A title, a total, a footnote or a signature. Староста and Голова are also surnames."""
    signed = SIGNATURE.search(text) or has_left(text)
    return is_title(text) or (bool(signed) and not has_patronymic(text))


@lru_cache(maxsize=4096)
def is_person(text: str) -> bool:
    found = entry(text)
    return is_name(found.name) and not role(found.name) and not is_office_text(found.name)


def name_within(text: str) -> str:
    """The first two or three neighbouring words that could be a person's."""
    parts = text.replace("_", " ").split()
    starts = (at for at, part in enumerate(parts[1:]) if part[0].isupper())
    runs = (" ".join(parts[at : at + size]) for at in starts for size in (3, 2))
    return entry(next(filter(is_person, runs), "")).name


def items(cell: str) -> list[str]:
    """The lines of a cell, cut also after «Група ВВ-51:» and between the names of a list."""
    found = []
    for line in cell.splitlines():
        heading, colon, rest = line.partition(":")
        if colon and group_in(tidy(heading)) and not SIGNATURE.search(heading):
            found.append(heading)
            line = rest
        names = re.split("[,;] ", line)
        if names[1:] and all(is_person(tidy(name)) for name in names):
            found += names
        else:
            found += re.split(r"\s(?=\d{1,3}[.)] ?[^\W\d_])", line.strip())
    return found


def is_signed(name: str) -> bool:
    """Written as under a document: «О. П. Деканенко» or «Олег ДЕКАНЕНКО»."""
    first, last = name.split()[0], name.split()[-1]
    capitals = last.isupper() and not first.isupper() and len(last) > 2 and "." not in last
    return capitals or bool(re.match(rf"{_CAPITAL}\.", first))


def has_left(text: str) -> bool:
    """Whether a remark says that the student is expelled, on leave or transferred."""
    return bool(_LEFT.search(text.strip("() ")) and not _BACK.search(text))


def group_in(text: str) -> str:
    """The one group that a heading or a sheet's title names, if it names one."""
    text = text.strip("()<>,;–— ")
    if _GROUP_CODE.fullmatch(text):
        return text
    named = [found[1] or found[2] for found in _NAMED_GROUP.finditer(text)]
    if not named and _TITLE.search(text):
        named = re.findall(rf"\b(?={_CAPITAL}{{2}})(?=\w+-){_CODE}", text)
    return named[0] if len(named) == 1 else ""
