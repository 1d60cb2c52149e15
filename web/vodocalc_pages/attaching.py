"""Finds the pictures, files and pages that an instructor's text names relative to itself."""

import hashlib
import re
from pathlib import Path
from urllib.parse import quote, unquote

from nbformat import NotebookNode

from vodocalc.course.notebooks import pictures
from vodocalc.language import _
from vodocalc.working.errors import quoted
from vodocalc_pages import workbooks
from vodocalc_pages.contents import Contents, name_of
from vodocalc_pages.mistakes import Place, words

_PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp")
# Code comes first, so that what is only quoted in it stays as it is.
_TARGETS = re.compile(
    r"^ *(?P<fence>`{3,}|~{3,})(?:[\w+-]*|\{code(?:-block)?\}.*)\n(?s:.*?)^ *(?P=fence) *$"
    r"|^[ >]*(?:`{3,}|:{3,})\{(?:figure|image|include|literalinclude)\} +(?P<argument>.*\S)"
    r"|^ *:(?:file|img-top|img-bottom): +(?P<option>.*\S)"
    r"|\{download\}`(?:[^`<]*<)?(?P<download>[^`>]+)>?`"
    r"|\{doc\}`(?:[^`<]*<)?(?P<doc>[^`>]+)>?`"
    r"|\$[^$\n]+\$|(?<!`)`[^`\n]+`"
    r"|\]\((?P<link><[^>\n]+>|(?:[^()\n\"]|\([^()\n]*\))+?)(?: +\"[^\"\n]*\")?\)"
    r"|^\[[^\]^][^\]]*\]: +(?P<definition><[^>\n]+>|\S+)"
    r"|<img\b[^>]*?\bsrc=[\"'](?P<source>[^\"']+)",
    re.MULTILINE,
)
_OPENING = re.compile(r"(?m)^ *(`{3,})\{(?!code)[\w-]+\}")
_ELSEWHERE = re.compile(r"#|//|[a-zA-Z][\w+.-]+:|(practice|desk)\.html|vodocalc\.whl")


def attach(contents: Contents, cell: NotebookNode, place: Place) -> dict[str, Path]:
    """Rewrites the cell to name copies, and gives the original of each."""
    files: dict[str, Path] = {}
    text = cell.source

    def copy(path: Path) -> str:
        digest = hashlib.sha256(path.read_bytes()).hexdigest()[:12]
        suffix = path.suffix.lower()
        # A picture's name is never seen, and in ASCII it passes through every converter.
        inside = "" if suffix in _PICTURES else f"/{name_of(path)}"
        files[address := f"own/{digest}{inside}{suffix}"] = path
        return address

    def address(written: str, kind: str, here: Place) -> str:
        if _ELSEWHERE.match(target := written.strip("<>")):
            return written
        if not (place.file.parent / target).is_file():
            target = unquote(target)
        name, mark, anchor = target.replace("\\", "/").partition("#")
        path = place.file.parent / (name + ".md" * (kind == "doc" and not name.endswith(".md")))
        if kind in ("link", "definition", "doc") and path.suffix.lower() in (".md", ".ipynb"):
            if (page := contents.name_at(path) or name_of(path)) in contents.names:
                return page if kind == "doc" else f"{page}.md{mark}{anchor}"
            if path.suffix.lower() == ".md":
                raise here.mistake(_NO_PAGE.filled({"name": quoted(name)}))
        if path.is_file():
            if path.suffix.lower() in _PICTURES:
                _check_picture(path, cell, here)
            return copy(path)
        if kind == "link" and written in workbooks.by_file_name(contents.edition):
            return written
        # A copy of our chapter keeps our schemes, and a link may name a label.
        if (contents.folder / name).is_file() or (kind == "link" and not path.suffix):
            return written
        raise here.mistake(_("there is no file {path}", path=str(path)))

    pieces, done, position = [], 0, 0
    closings = _closings(text)
    while found := _TARGETS.search(text, position):
        position = found.end()
        if found["fence"] and found.start() in closings:  # It ends a directive, and opens no code.
            position = found.end("fence")
        elif not found["fence"] and (kind := found.lastgroup):
            here = place.below(text.count("\n", 0, found.start(kind)))
            pieces += [text[done : found.start(kind)], address(found[kind], kind, here)]
            done = found.end(kind)
    cell.source = "".join(pieces) + text[done:]
    return files


def _check_picture(path: Path, cell: NotebookNode, place: Place) -> None:
    """Now, while it still has the name that its author knows."""
    try:
        pictures.load(quote(path.name), cell, path.parent)
    except pictures.UNREADABLE:
        cause = _(
            "the picture {name} is missing, or is no JPEG, PNG or SVG", name=quoted(path.name)
        )
        raise place.mistake(cause) from None


def _closings(text: str) -> set[int]:
    found = (
        re.compile(rf"(?m)^ *{opening[1]} *$").search(text, opening.end())
        for opening in _OPENING.finditer(text)
    )
    return {closing.start() for closing in found if closing}


_NO_PAGE = words(
    "сторінки {name} немає в цьому виданні. Впишіть її в course.toml або приберіть посилання",
    "this edition has no page {name}. List it in course.toml, or remove the link",
)
