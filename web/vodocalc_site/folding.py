"""Keeps what lies off the main path, or only a notebook's reader needs, from lengthening a page.

The notebooks and the PDF are made from the executed pages, and so keep all of it.
"""

import re
from html import escape

from docutils import nodes
from sphinx.application import Sphinx

from vodocalc_site import course
from vodocalc_site.replacing import NoMatch

_SOLVES_VARIANT = r'solve\(\s*"[\w-]+",\s*(variant=VARIANT|\*\*VARIANTS)'
_VARIANT = {"uk": "Те саме в блокноті або терміналі", "en": "The same in a notebook or a terminal"}
_SECTION = {"uk": "Розрахунок у блокноті", "en": "Calculating in a notebook"}
_CODE_IS_HIDDEN = {
    "uk": "Код сховано. Щоб побачити його, натисніть «Код» угорі сторінки.",
    "en": "The code is hidden. To see it, press “Code” at the top of the page.",
}
_SOLUTION = {
    "uk": "У блокноті тут з’явиться повний розв’язок. На сайті його показують сторінка практики й "
    "калькулятор.",
    "en": "In a notebook the full solution appears here. On the site, the practice page and the "
    "calculator show it.",
}


def fold(app: Sphinx, doctree: nodes.document) -> None:
    lang = app.config.language
    _fold_marked(doctree)
    calculators = [
        node for node in doctree.findall(nodes.raw) if 'class="solver-box"' in node.astext()
    ]
    for calculator in calculators:
        folded = _fold_from(_first_instruction(calculator, app.env.docname), _VARIANT, lang)
        if course.of(app).full_solutions:
            _omit_solution(folded, lang, app.env.docname)
    sections = [
        section
        for section in doctree.findall(nodes.section)
        if any(_has_class(child, "tag_fold-section") for child in section.children)
    ]
    for section in sections:
        _fold_from(section[1], _SECTION, lang)
    # The first is "Your own data", where the calculator stands in for the folded cells.
    for calculator, section in zip(calculators, sections, strict=False):
        calculator.parent.remove(calculator)
        section.insert(1, calculator)


def _fold_marked(doctree: nodes.document) -> None:
    """From the comment `% fold: words` to `% unfold`, or else to the end of its section."""
    for comment in list(doctree.findall(nodes.comment)):
        kind, _colon, words = comment.astext().strip().partition(":")
        if kind != "fold":
            continue
        section = comment.parent
        rest = section.children[section.index(comment) + 1 :]
        marks = (x for x in rest if isinstance(x, nodes.comment) and "fold" in x.astext())
        end = next(marks, None)
        section.insert(section.index(end) if end else len(section), _html("</details>"))
        opening = f'<details class="aside"><summary>{escape(words.strip())}</summary>'
        section.replace(comment, _html(opening))


def _has_class(node: nodes.Node, name: str) -> bool:
    return isinstance(node, nodes.Element) and name in node["classes"]


def _first_instruction(calculator: nodes.raw, page: str) -> nodes.Node:
    """A note on the variants' data may come first, and is for every reader."""
    siblings = calculator.parent.children
    for node in siblings[siblings.index(calculator) + 1 :]:
        if _has_class(node, "cell") or "vodocalc solve" in node.astext():
            return node
    raise NoMatch("a cell after the table of variants", page)


def _fold_from(first: nodes.Node, summary: dict[str, str], lang: str) -> nodes.container:
    """Folds `first` and what follows it, up to the next heading."""
    section = first.parent
    start = section.index(first)
    inside = [node for node in section.children[start:] if not isinstance(node, nodes.section)]
    marks = [node.astext() for node in inside if isinstance(node, nodes.raw)]
    if sum(x.count("<details") - x.count("</details>") for x in marks):
        raise NoMatch("% unfold before the cells that fold by themselves", section[0].astext())
    opening = f'<details class="notebook-only"><summary>{summary[lang]}</summary>'
    notice = _html(f'<p class="code-is-hidden">{_CODE_IS_HIDDEN[lang]}</p>')
    # A search result leads to this anchor, which opens the fold.
    folded = nodes.container("", notice, *inside, ids=[f"{section['ids'][0]}-notebook"])
    section[start : start + len(inside)] = [_html(opening), folded, _html("</details>")]
    return folded


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


def _omit_solution(folded: nodes.container, lang: str, page: str) -> None:
    """Even folded, it would cost a phone hundreds of formulas to download and set."""
    for cell in folded.children:
        if _has_class(cell, "cell") and re.search(_SOLVES_VARIANT, cell.children[0].astext()):
            cell.children = cell.children[:1]
            folded.insert(folded.index(cell) + 1, nodes.paragraph("", _SOLUTION[lang]))
            return
    raise NoMatch(_SOLVES_VARIANT, page)
