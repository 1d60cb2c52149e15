"""A user's file as rows of text cells, whatever its format, within stated limits."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from vodocalc.course import files
from vodocalc.course.tables import delimited, limits, opendocument, word, xlsx
from vodocalc.course.tables.cells import Grid
from vodocalc.course.tables.limits import MEGABYTE, MOST_ROWS, Refusal, too_many_rows
from vodocalc.course.tables.markup import Package
from vodocalc.language import _
from vodocalc.working import InputError

__all__ = ["MEGABYTE", "MOST_ROWS", "parse", "place", "read", "too_many_rows"]
# How .xls and .doc begin, and any document once Word or Excel has put a password on it.
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# These would pass for plain text. Some offices' systems export a web page named .xls.
_MARKUP = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:%PDF|\{\\rtf|<(?:\?xml|!doctype|html|meta|table))", re.I
)


def read(path: Path, is_heading: Callable[[str], Any], hidden_too: bool = False) -> list[Grid]:
    """The file on disk, as `parse` reads it."""
    with files.os_errors_explained(path), path.open("rb") as file:
        content = file.read(limits.LARGEST_FILE_MB * MEGABYTE + 1)
    return parse(str(path), content, is_heading, hidden_too)


def parse(
    name: str, content: bytes, is_heading: Callable[[str], Any], hidden_too: bool = False
) -> list[Grid]:
    """Each visible sheet or table. The content tells the format; `name` is only for errors.

    A CSV is split at whichever delimiter shows the most headings. With `hidden_too`, hidden
    sheets are given as well.
    """
    try:
        if not content:
            raise Refusal(_("the file is empty"))
        if len(content) > (most := limits.LARGEST_FILE_MB) * MEGABYTE:
            raise Refusal(_("the file is larger than the limit of {n} MB", n=most))
        if content.startswith(OLD_OFFICE):
            raise Refusal(
                _(
                    "this is an old .xls or .doc, or a password-protected file. "
                    "Save it as .xlsx, .docx or .csv"
                )
            )
        if _MARKUP.match(content):
            raise Refusal(_("this is a PDF, RTF, XML or web page. Save it as .xlsx, .docx or .csv"))
        if content.startswith(b"PK\x03\x04"):
            return _zipped(content, hidden_too)
        return [delimited.read(content, is_heading)]
    except Refusal as refusal:
        raise InputError(name, refusal.args[0]) from None


def place(path: Path, row: int, column: int | None = None, heading: str = "") -> str:
    """Where a fault is, as a spreadsheet would name it."""
    if column is None:
        return str(_("{file}, row {row}", file=str(path), row=row))
    letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
    named = f"{letters} ({heading})" if heading else letters
    return str(_("{file}, row {row}, column {column}", file=str(path), row=row, column=named))


def _zipped(content: bytes, hidden_too: bool) -> list[Grid]:
    try:
        package = Package(content)
        if "content.xml" in package.parts:
            return [grid for grid in opendocument.read(package) if hidden_too or not grid.hidden]
        document = word.read(package)
        return xlsx.read(package, hidden_too) if document is None else document
    except Refusal:
        raise
    except Exception:  # There is no one error for a damaged file.
        raise Refusal(
            _(
                "the file is damaged, has a password, or is not .xlsx, .ods or .docx. "
                "Open it and save it again"
            )
        ) from None
