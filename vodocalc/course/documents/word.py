"""Writes laid-out pages as a DOCX.

The XML is written by hand because python-docx needs lxml, which a browser's Python lacks.
"""

import io
import itertools
import struct
import tomllib
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from html import escape
from pathlib import Path

from vodocalc.course.documents import equations
from vodocalc.course.documents.pages import Element, Equation, Grid, Line, Picture
from vodocalc.solving.render import omml
from vodocalc.solving.render.plain import marked_up
from vodocalc.working import Chart

_OFFICE = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_OFFICE}/officeDocument/2006/relationships"
_XML = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PARTS = ("styles", "settings", "header")
_LOCALES = {"uk": "uk-UA", "en": "en-GB"}
# In twentieths of a point, between the page's margins.
_TEXT_WIDTH = 9638
_PICTURE_WIDTH_EMU = 120 * 36_000
# Word joins tables that touch, so a thin empty paragraph follows each.
_GAP = '<w:p><w:pPr><w:spacing w:line="{}" w:lineRule="exact"/></w:pPr></w:p>'


def to_docx(
    elements: Iterable[Element], lang: str, to_png: Callable[[Chart], bytes] | None = None
) -> bytes:
    """With no `to_png`, charts are drawn with Word's own shapes, which is far quicker."""
    package, pictures, ids = io.BytesIO(), dict[str, bytes](), itertools.count(1)

    def markup(element: Element) -> str:
        match element:
            case Line():
                return _line(element)
            case Equation():
                return _equation(element, lang)
            case Grid():
                return _grid(element)
            case Picture() if to_png:
                number = next(ids)
                pictures[f"image{number}"] = png = to_png(element.chart)
                return _picture(png, element.description, number)
            case Picture():
                return _drawing(element, lang, ids)

    with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, xml in _fixed_parts(lang).items():
            archive.writestr(name, _DECLARATION + xml)
        # Compressed as it comes: a whole year's tasks are tens of megabytes of XML.
        with io.TextIOWrapper(archive.open("word/document.xml", "w"), "utf-8", newline="") as text:
            text.write(f"{_DECLARATION}<w:document {_XML['namespaces']}><w:body>")
            text.writelines(map(markup, elements))
            text.write(f"{_XML['page']}</w:body></w:document>")
        links = [(name, name, f"{name}.xml") for name in _PARTS]
        links += [(name, "image", f"media/{name}.png") for name in pictures]
        archive.writestr("word/_rels/document.xml.rels", _DECLARATION + _relationships(links))
        for name, png in pictures.items():
            archive.writestr(f"word/media/{name}.png", png, zipfile.ZIP_STORED)
    return package.getvalue()


def _fixed_parts(lang: str) -> dict[str, str]:
    styles = Path(__file__).with_name("word-styles.xml").read_text(encoding="utf-8")
    parts = _XML["parts"] | {"word/styles.xml": styles.partition("\n")[2]}
    return {name: xml.format(language=_LOCALES[lang], **_XML) for name, xml in parts.items()}


def _relationships(links: list[tuple[str, str, str]]) -> str:
    listed = "".join(
        f'<Relationship Id="{key}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for key, kind, target in links
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{listed}</Relationships>'


@lru_cache(maxsize=4096)
def _run(text: str, properties: str = "") -> str:
    """A vertical tab breaks the line, as it does in Word."""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in text.split("\v"))
    return f"<w:r><w:rPr>{properties}</w:rPr>{'<w:br/>'.join(lines)}</w:r>"


@lru_cache(maxsize=1024)
def _symbol(base: str, subscript: str) -> str:
    lowered = _run(subscript, '<w:vertAlign w:val="subscript"/>') if subscript else ""
    return _run(base, "<w:i/>") + lowered


def _paragraph(style: str, content: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{content}</w:p>'


def _line(line: Line) -> str:
    properties = "<w:keepNext/>" * line.keep_with_next + "<w:pageBreakBefore/>" * line.new_page
    if line.space_before_pt:
        properties += f'<w:spacing w:before="{20 * line.space_before_pt}"/>'
    return _paragraph(line.style, marked_up(line.spans, _run, _symbol), properties)


def _table(widths: list[int], rows: list[list[str]], ruled: bool) -> str:
    def row(index: int, cells: list[str]) -> str:
        repeated = "<w:tblHeader/>" * (ruled and index == 0)
        content = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/>'
            f"</w:tcPr>{cell}</w:tc>"
            for width, cell in zip(widths, cells, strict=True)
        )
        return f"<w:tr><w:trPr><w:cantSplit/>{repeated}</w:trPr>{content}</w:tr>"

    margins = "".join(f'<w:{side} w:w="{85 * ruled}" w:type="dxa"/>' for side in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        + f"<w:tblBorders>{_XML['borders']}</w:tblBorders>" * ruled
        + f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
        + f"<w:tblGrid>{columns}</w:tblGrid>"
        + "".join(row(index, cells) for index, cells in enumerate(rows))
        + f"</w:tbl>{_GAP.format(200 if ruled else 20)}"
    )


def _equation(equation: Equation, lang: str) -> str:
    lines = equations.lines(equation.step, omml.OMML[lang])
    lines[-1] += omml.OMML[lang].upright(equation.punctuation)
    formula = "".join(
        _paragraph("equation", f"<m:oMathPara><m:oMath>{line}</m:oMath></m:oMathPara>")
        for line in lines
    )
    return _table([_TEXT_WIDTH], [[formula]], ruled=False)


def _grid(grid: Grid) -> str:
    shares = grid.prose or grid.shares()

    def cell(spans: list[str], row: int, column: int) -> str:
        keep = "<w:keepNext/>" * (row < 2 or (grid.is_short and row < len(grid.rows) - 1))
        centred = row == 0 or (not grid.prose and (column > 0 or shares[0] < 0.3))
        properties = keep + '<w:jc w:val="center"/>' * centred
        return _paragraph("cell", marked_up(spans, _run, _symbol), properties)

    rows = [[cell(spans, r, c) for c, spans in enumerate(row)] for r, row in enumerate(grid.rows)]
    return _table([round(share * _TEXT_WIDTH) for share in shares], rows, ruled=True)


def _picture(png: bytes, description: str, number: int) -> str:
    across, down = struct.unpack(">II", png[16:24])
    size = f'cx="{_PICTURE_WIDTH_EMU}" cy="{_PICTURE_WIDTH_EMU * down // across}"'
    name = _picture_attributes(number, description)
    picture = (
        f"<pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr>"
        f'<pic:blipFill><a:blip r:embed="image{number}"/><a:stretch><a:fillRect/></a:stretch>'
        f'</pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic>'
    )
    return _inline(name, size, f"{_OFFICE}/drawingml/2006/picture", picture)


def _drawing(picture: Picture, lang: str, ids: Iterator[int]) -> str:
    from vodocalc.course.documents import drawing, shapes  # A page's first download lacks them.

    def paragraph(words: drawing.Words) -> str:
        runs = marked_up(words.spans, _run, _symbol)
        return _paragraph("plot", runs, f'<w:jc w:val="{words.align}"/>')

    drawn = drawing.lay_out(picture.chart, lang)
    name = _picture_attributes(next(ids), picture.description)
    return _inline(name, shapes.size(drawn), shapes.GROUP, shapes.group(drawn, ids, paragraph))


def _picture_attributes(number: int, description: str) -> str:
    return f'id="{number}" name="image{number}" descr="{escape(description)}"'


def _inline(name: str, size: str, kind: str, graphic: str) -> str:
    run = (
        f"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr {name}/><a:graphic>"
        f'<a:graphicData uri="{kind}">{graphic}</a:graphicData></a:graphic></wp:inline>'
        "</w:drawing></w:r>"
    )
    return _paragraph("equation", run, "<w:keepNext/>")
