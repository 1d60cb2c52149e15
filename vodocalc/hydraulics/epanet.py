"""Writes a network as an EPANET input file in which every pipe keeps its resistance."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from vodocalc.language import _
from vodocalc.working import InputError, quoted

Point = tuple[float, float]

# EPANET works in feet and converts with these very numbers.
_FOOT_M, _CUBIC_FOOT_L = 0.3048, 28.317
_ID = re.compile(r"[A-Za-z0-9_.-]{1,31}")


class Link(NamedTuple):
    """A pipe between two nodes, with the resistance that it must have in EPANET."""

    name: str
    start: str
    end: str
    length_m: float
    diameter_mm: float
    resistance_s2_m5: float
    # Corners between the two ends, for the map.
    bends: Sequence[Point] = ()


class Roughness(NamedTuple):
    """One coefficient for every pipe, in EPANET's Hazen–Williams or Chezy–Manning formula."""

    formula: Literal["H-W", "C-M"]
    coefficient: float


def manning_roughness(link: Link) -> float:
    """The n for which EPANET's Chezy–Manning loss is the link's S·q².

    Its constants are rounded, so the textbook's 10.29·n²·l/d^5.33 would miss by about 0.6 %.

    >>> round(manning_roughness(Link("p", "1", "2", 1000, 1000, 10.29 * 0.013**2 * 1000)), 3)
    0.013
    """
    diameter, length = link.diameter_mm / 1000 / _FOOT_M, link.length_m / _FOOT_M
    resistance = link.resistance_s2_m5 * (_CUBIC_FOOT_L / 1000) ** 2 / _FOOT_M
    at_unit_roughness = (4 / (1.49 * math.pi * diameter**2)) ** 2 * (diameter / 4) ** -1.333
    return math.sqrt(resistance / (at_unit_roughness * length))


def to_inp(
    title: str,
    links: Sequence[Link],
    demands_l_s: Mapping[str, float],
    source: str,
    source_head_m: float,
    places: Mapping[str, Point],
    roughness: Roughness | None = None,
) -> str:
    """The text of an `.inp` file, in ASCII. `source` becomes a reservoir; the ground is level.

    With a `roughness`, EPANET works out the losses from it, and the resistances are not used.
    """
    nodes = dict.fromkeys(node for link in links for node in (link.start, link.end))
    for name in (*nodes, *(link.name for link in links)):
        if not _ID.fullmatch(name):
            cause = _(
                "got {name}, but a name in EPANET is up to 31 Latin letters, digits, dots, "
                "hyphens and underscores",
                name=quoted(name),
            )
            raise InputError("links", cause)
    fitted = [";Roughness is fitted to the resistance S (s2/m5) given after each pipe."]
    formula = roughness.formula if roughness else "C-M"
    sections = {
        "TITLE": title.encode("ascii", "replace").decode().splitlines(),
        "JUNCTIONS": [
            ";ID Elevation Demand",
            *(_row(node, 0, demands_l_s.get(node, 0)) for node in nodes if node != source),
        ],
        "RESERVOIRS": [";ID Head", _row(source, source_head_m)],
        "PIPES": [
            *([] if roughness else fitted),
            ";ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
            *(_pipe_row(link, roughness) for link in links),
        ],
        "OPTIONS": ["Units LPS", f"Headloss {formula}", "Accuracy 0.00001", "Trials 200"],
        "TIMES": ["Duration 0"],
        "REPORT": ["Nodes All", "Links All"],
        "COORDINATES": [_row(node, *place) for node, place in places.items()],
        "VERTICES": [_row(link.name, *bend) for link in links for bend in link.bends],
    }
    blocks = ("\n".join((f"[{name}]", *lines)) for name, lines in sections.items())
    return "\n\n".join((*blocks, "[END]\n"))


def _pipe_row(link: Link, roughness: Roughness | None) -> str:
    coefficient = roughness.coefficient if roughness else manning_roughness(link)
    sizes = link.length_m, link.diameter_mm, coefficient
    row = _row(link.name, link.start, link.end, *sizes, 0, "Open")
    return row if roughness else f"{row} ;S = {link.resistance_s2_m5:.6g}"


def _row(*cells: str | float) -> str:
    words = (cell if isinstance(cell, str) else f"{cell:.8g}" for cell in cells)
    return " ".join(word.ljust(8) for word in words).rstrip()
