"""Excel's workbooks, in the usual dialect and the strict one. Only filled cells are visited."""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache
from xml.etree.ElementTree import Element

from vodocalc.course.tables import cells
from vodocalc.course.tables.cells import DATE, NO_VALUE, Grid, Record, unreadable
from vodocalc.course.tables.markup import Package

# Formatting leaves empty cells and rows by the million. One is kept if the next does not say
# where it stands, and so is placed by counting.
_EMPTY = [
    re.compile(rb'<%b r="[^<>]*+(?:(?<=/)>|></%b>)(?=<%b r="|</)' % (tag, tag, tag))
    for tag in (b"c", b"row")
]
# All that matters of the formats that a workbook names only by number.
_BUILT_IN = {"9": "%", "10": "%"} | dict.fromkeys(map(str, [*range(14, 23), 45, 46, 47]), "d")
_LONGEST_FORMAT = 255
# What a format shows as it is, and its colours, conditions and locales.
_LITERAL = re.compile(r'".*?"|[\\_].|\[(?![hms]+\]).*?\]')
_ESCAPE = re.compile("_x(000[9AD]|005F)_")
_TRUE = ("1", "true")


def read(package: Package, hidden_too: bool) -> list[Grid]:
    [path] = (part for kind, part in _links(package, "").values() if kind == "officeDocument")
    root, links = package.tree(path), _links(package, path)
    if root.tag != "workbook":
        raise ValueError(path)
    book, grids = _Workbook(package, root, dict(links.values())), []
    for sheet in root.iterfind("sheets/sheet"):
        kind, part = links.get(sheet.get("id", ""), ("", ""))
        hidden = sheet.get("state", "visible") != "visible"
        if kind == "worksheet" and (hidden_too or not hidden):
            rows = cells.filled(book.rows(package.tree(part, _EMPTY)), package.allowance)
            grids.append(Grid(rows, sheet.get("name", ""), hidden=hidden))
    return grids


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by the reference's id."""
    folder, name = posixpath.split(part)
    return {
        link.attrib["Id"]: (
            posixpath.basename(link.attrib["Type"]),
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in package.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
    }


class _Workbook:
    def __init__(self, package: Package, root: Element, parts: dict[str, str]) -> None:
        styles = package.tree(parts.get("styles", ""))
        formats = _BUILT_IN | {
            each.attrib["numFmtId"]: _LITERAL.sub("", each.get("formatCode", "")[:_LONGEST_FORMAT])
            for each in styles.iterfind("numFmts/numFmt")
        }
        fonts, used = styles.findall("fonts/font"), styles.findall("cellXfs/xf")
        struck, bold = ({str(n) for n, x in enumerate(fonts) if _is(y, x)} for y in ("strike", "b"))
        self.styles = {
            str(n): (formats.get(style.get("numFmtId", ""), ""), style.get("fontId") in struck)
            for n, style in enumerate(used)
        }
        self.bold = {str(n) for n, style in enumerate(used) if style.get("fontId") in bold}
        strings = package.tree(parts.get("sharedStrings", "")).findall("si")
        self.shared = cache(lambda index, struck: _string(strings[index], struck))
        from_1904 = any(each.get("date1904") in _TRUE for each in root.iterfind("workbookPr"))
        self.day_zero = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)

    def rows(self, sheet: Element) -> Iterator[Record]:
        number = 0
        for row in sheet.iterfind("sheetData/row"):
            number = int(float(row.get("r", number + 1)))
            bold = len(row) > 0 and row[0].get("s") in self.bold
            yield Record(number, self.texts(row), row.get("hidden") in _TRUE, bold)

    def texts(self, row: Element) -> Iterator[tuple[int, str]]:
        column = 0
        for cell in row.findall("c"):
            column = _column(cell.get("r", "")) or column + 1
            if len(cell):
                yield column - 1, self.text(cell)

    def text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v")
        shown_as, struck = self.styles.get(cell.get("s", "0"), ("", False))
        if (inline := cell.find("is")) is not None:
            return _string(inline, struck)
        if not value:
            formula = cell.findtext("f")
            # Only a formula that gives text may have given nothing.
            return "" if formula is None or kind == "str" else unreadable(f"={formula}", NO_VALUE)
        if kind == "s":
            return self.shared(int(value), struck)
        if kind == "b":
            return str(value in _TRUE)
        if kind == "d":
            return unreadable(value, DATE)
        if kind != "n":
            return cells.from_runs([(value, struck)])
        if re.search("[dmhysDMHYS]", shown_as.partition(";")[0]):
            return unreadable(self.date(float(value)), DATE)
        return cells.from_number(float(value), "%" in shown_as)

    def date(self, days: float) -> object:
        try:
            moment = self.day_zero + timedelta(seconds=round(days * 24 * 3600))
        except OverflowError:
            return days
        return moment.time() if 0 <= days < 1 else moment


def _column(address: str) -> int:
    """Counted from 1; 0 if there is no address."""
    column = 0
    for letter in address[:4].rstrip("0123456789").upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return column


def _string(string: Element, struck: bool) -> str:
    """A run with no font of its own has the cell's."""
    return cells.from_runs(
        (
            _ESCAPE.sub(lambda found: chr(int(found[1], 16)), run.findtext("t", "")),
            struck if (font := run.find("rPr")) is None else _is("strike", font),
        )
        for run in (string, *string.findall("r"))
    )


def _is(effect: str, font: Element) -> bool:
    return any(each.get("val", "1") in _TRUE for each in font.findall(effect))
