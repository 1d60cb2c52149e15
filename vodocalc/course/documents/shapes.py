"""Writes a drawing as a group of Word's own shapes (DrawingML of Word 2010 and later)."""

from collections.abc import Callable, Iterator

from vodocalc.course.documents.drawing import WIDTH, Drawing, Figure, Point, Words

GROUP = "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"
_EMU_PER_POINT = 12_700
_DOT_RADIUS = 3
# A line's width in points and its dashes; a fill's opacity in per cent.
_PENS = {
    "line": (1.75, "solid"),
    "steps": (1.75, "solid"),
    "thick": (3.5, "solid"),
    "dashed": (1.4, "dash"),
    "guide": (1, "sysDot"),
    "grid": (0.5, "solid"),
    "axis": (0.75, "solid"),
}
_FILLS = {"points": 100, "bars": 35, "backdrop": 75}
_NO_OUTLINE = "<a:ln><a:noFill/></a:ln>"


def size(drawing: Drawing) -> str:
    return f'cx="{_emu(WIDTH)}" cy="{_emu(drawing.height)}"'


def group(drawing: Drawing, ids: Iterator[int], paragraph: Callable[[Words], str]) -> str:
    """`ids` numbers the shapes of the whole document, and `paragraph` sets their text."""
    # Unseen, but without it LibreOffice stretches the shapes to fill the group's frame.
    members = [_rectangle(0, 0, WIDTH, drawing.height) + "<wps:bodyPr/>"]
    members += [
        _figure(shape) if isinstance(shape, Figure) else _text_box(shape, paragraph(shape))
        for shape in drawing.shapes
    ]
    shapes = "".join(
        f'<wps:wsp><wps:cNvPr id="{number}" name="shape{number}"/><wps:cNvSpPr/>{member}</wps:wsp>'
        for member, number in zip(members, ids, strict=False)
    )
    whole = size(drawing)
    return (
        f'<wpg:wgp><wpg:cNvGrpSpPr/><wpg:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {whole}/>'
        f'<a:chOff x="0" y="0"/><a:chExt {whole}/></a:xfrm></wpg:grpSpPr>{shapes}</wpg:wgp>'
    )


def _emu(points: float) -> int:
    return round(points * _EMU_PER_POINT)


def _transform(left: int, top: int, width: int, height: int) -> str:
    return f'<a:xfrm><a:off x="{left}" y="{top}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'


def _rectangle(*bounds: float) -> str:
    outline = '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
    return f"<wps:spPr>{_transform(*map(_emu, bounds))}{outline}<a:noFill/>{_NO_OUTLINE}</wps:spPr>"


def _text_box(words: Words, paragraph: str) -> str:
    return (
        f"{_rectangle(words.left, words.top, words.width, words.height)}"
        f"<wps:txbx><w:txbxContent>{paragraph}</w:txbxContent></wps:txbx>"
        '<wps:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="t">'
        "<a:noAutofit/></wps:bodyPr>"
    )


def _figure(figure: Figure) -> str:
    points = [point for line in figure.lines for point in line]
    radius = _DOT_RADIUS * (figure.look == "points")
    across, down = zip(*points, strict=True)
    left, top = min(across) - radius, min(down) - radius
    # A path's own size divides its coordinates, so a level line still needs a height.
    width = max(_emu(max(across) + radius - left), _emu(0.1))
    height = max(_emu(max(down) + radius - top), _emu(0.1))

    def go(how: str, point: Point) -> str:
        return f'<a:{how}><a:pt x="{_emu(point[0] - left)}" y="{_emu(point[1] - top)}"/></a:{how}>'

    is_filled = figure.look in _FILLS
    if radius:
        half = f'<a:arcTo wR="{_emu(radius)}" hR="{_emu(radius)}" stAng="{{}}" swAng="10800000"/>'
        circle = half.format(0) + half.format(10_800_000)
        pieces = [go("moveTo", (x + radius, y)) + circle for x, y in points]
    else:
        pieces = [
            go("moveTo", first) + "".join(go("lnTo", point) for point in rest)
            for first, *rest in figure.lines
        ]
    # A path each: within one path, fills that overlap would cancel.
    start = f'<a:path w="{width}" h="{height}" fill="{"norm" if is_filled else "none"}">'
    paths = "".join(f"{start}{piece}{'<a:close/>' * is_filled}</a:path>" for piece in pieces)
    return (
        f"<wps:spPr>{_transform(_emu(left), _emu(top), width, height)}<a:custGeom><a:avLst/>"
        f'<a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/>'
        f"<a:pathLst>{paths}</a:pathLst></a:custGeom>{_paint(figure)}</wps:spPr><wps:bodyPr/>"
    )


def _paint(figure: Figure) -> str:
    opacity = f'<a:alpha val="{1000 * _FILLS.get(figure.look, 100)}"/>'
    ink = f'<a:solidFill><a:srgbClr val="{figure.colour[1:]}">{opacity}</a:srgbClr></a:solidFill>'
    if figure.look in _FILLS:
        return ink + _NO_OUTLINE
    width, dashes = _PENS[figure.look]
    cap = "rnd" if dashes == "solid" else "flat"
    return (
        f'<a:noFill/><a:ln w="{_emu(width)}" cap="{cap}">{ink}<a:prstDash val="{dashes}"/>'
        "<a:round/></a:ln>"
    )
