"""Formulas as Word's own editable equations (Office Math Markup)."""

from functools import lru_cache
from xml.etree import ElementTree

from vodocalc.language import LANGUAGES
from vodocalc.solving.render.notation import FENCES, Typeset

_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_RUN = f"<m:r>{_FONT}<m:t>%s</m:t></m:r>"
_UPRIGHT = '<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">%s</m:t></m:r>'
_FENCED = '<m:d><m:dPr><m:begChr m:val="{}"/><m:endChr m:val="{}"/></m:dPr><m:e>%s</m:e></m:d>'
_FORMS = {
    "sign": _RUN,
    # A sign with nothing on one side is an error to LibreOffice unless it is plain text.
    "edge sign": _UPRIGHT % " %s ",
    "number": _RUN,
    "italic": _RUN,
    "upright": _UPRIGHT,
    "subscript": "<m:sSub><m:e>%s</m:e><m:sub>%s</m:sub></m:sSub>",
    "fraction": "<m:f><m:num>%s</m:num><m:den>%s</m:den></m:f>",
    "power": "<m:sSup><m:e>%s</m:e><m:sup>%s</m:sup></m:sSup>",
    "function": f"<m:func><m:fName>{_UPRIGHT}</m:fName><m:e>%s</m:e></m:func>",
    "sqrt": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg></m:deg><m:e>%s</m:e></m:rad>',
    **{name: _FENCED.format(*ends) for name, ends in FENCES.items()},
}


class Omml(Typeset):
    negative, pi, forms = _RUN % "−", _RUN % "π", _FORMS


def width(markup: str) -> float:
    """Roughly how many digits wide a piece is when typeset."""
    # All digits are as wide, so a formula with other numbers need not be measured again.
    return _width(markup.encode().translate(_ZEROS))


@lru_cache(maxsize=4096)
def _width(markup: bytes) -> float:
    def measure(node: ElementTree.Element) -> float:
        tag = node.tag.rpartition("}")[2]
        if tag == "t":
            return sum(
                2 if char in "+−=" else 0.6 if char in ",." else 1.1 for char in node.text or ""
            )
        sizes = [measure(child) for child in node]
        if tag == "f":
            return max(sizes) + 0.5
        return sum(sizes) * (0.7 if tag in ("sub", "sup") else 1) + (
            1.6 if tag in ("d", "rad") else 0
        )

    return measure(ElementTree.fromstring(b'<x xmlns:m="m" xmlns:w="w">%b</x>' % markup))


OMML = {lang: Omml(lang) for lang in LANGUAGES}
