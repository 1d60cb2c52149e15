"""Recognises an input by its name or by any label that the book shows for it."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import cache, lru_cache

from vodocalc.language import LANGUAGES
from vodocalc.solving import Problem
from vodocalc.solving.render.plain import plain
from vodocalc.working.spellings import TO_CYRILLIC
from vodocalc.working.units import UNITS, find_unit

LONGEST_HEADING, LONGEST_UNIT = 200, 40
_BEFORE_UNIT = re.compile(r"[,(\[\s_]+")
# Case is folded away, so the twins of the capitals H and B count too.
_LOOKALIKES = TO_CYRILLIC | str.maketrans("hb", "нв")


def key(heading: str) -> str:
    """A heading without its case, spaces and punctuation: «Q₀, л/с» and «q0 (л/с)» are one."""
    folded = unicodedata.normalize("NFKC", heading[:LONGEST_HEADING]).casefold()
    return re.sub(r"[\W_ʼ]", "", folded.replace("%", "pct")).translate(_LOOKALIKES)


def keys(*headings: str) -> frozenset[str]:
    return frozenset(map(key, headings))


@cache
def of_inputs(problem: Problem) -> dict[str, str]:
    """The input's name for each heading that can mean only that input."""
    meanings = defaultdict(set)
    for item in problem.inputs:
        for lang in LANGUAGES:
            label, unit = plain(item.label, lang), plain(UNITS[item.unit].label, lang)
            symbol = plain(item.symbol, lang)
            for heading in (label, f"{label} {symbol}", symbol):
                if heading:
                    meanings[key(heading)].add(item.name)
                    meanings[key(f"{heading} {unit}")].add(item.name)
            meanings[key(f"{item.name} {unit}")].add(item.name)
    found = {heading: names.pop() for heading, names in meanings.items() if len(names) == 1}
    # A practical may have both `d` and `D`, and then only the very name tells them apart.
    names = Counter(key(item.name) for item in problem.inputs)
    return found | {key(x.name): x.name for x in problem.inputs if names[key(x.name)] == 1}


@cache
def _without_units(problem: Problem) -> dict[str, str]:
    stems = {key(x.name.removesuffix(x.unit)): x.name for x in problem.inputs if x.own_unit is None}
    return stems | of_inputs(problem)


@lru_cache(maxsize=4096)
def meaning(problem: Problem, heading: str) -> tuple[str, str | None] | None:
    """The input that a heading names, and the unit that it gives, if it gives one."""
    known, heading = of_inputs(problem), heading[:LONGEST_HEADING].strip()
    if heading in problem.inputs_by_name:
        return heading, None
    # The unit is tried first: without its punctuation, «Q, м³/год» could be another heading.
    for cut in _BEFORE_UNIT.finditer(heading, max(0, len(heading) - LONGEST_UNIT)):
        stem = heading[: cut.start()]
        name = stem if stem in problem.inputs_by_name else _without_units(problem).get(key(stem))
        ending = heading[cut.end() :].rstrip(")]")
        # In «lines n» the n is the input's symbol, and no newton.
        is_unit = name and ending != plain(problem.input(name).symbol, "en")
        unit = find_unit(ending) if is_unit else None
        if name and unit and ("_" not in cut[0] or key(heading) not in known):
            return name, unit
    return (known[key(heading)], None) if key(heading) in known else None


def mistyped(problem: Problem, heading: str) -> str | None:
    """The input that an unknown heading was probably meant for, perhaps in another unit."""
    from difflib import get_close_matches

    known = of_inputs(problem)
    without_unit = key(re.split(r"[,(\[]", heading)[0])
    if without_unit in known:
        return known[without_unit]
    long_enough = [each for each in known if len(each) > 4]
    nearest = get_close_matches(key(heading), long_enough, n=1, cutoff=0.75)
    return known[nearest[0]] if nearest else None
