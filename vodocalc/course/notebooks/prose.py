"""Rewrites the MyST in a page's prose as Markdown that Jupyter shows with no extension.

A directive for which Markdown has no form becomes a quotation of its title and its content, and
such a role becomes its words.
"""

import base64
import copy
import csv
import html
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins import colon_fence, dollarmath, myst_blocks
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from vodocalc.course.notebooks import pictures, running
from vodocalc.language import _
from vodocalc.working import printable, quoted

_PARSER = MarkdownIt().enable("table").disable("inline").use(colon_fence.colon_fence_plugin)
_PARSER.use(myst_blocks.myst_block_plugin).use(dollarmath.dollarmath_plugin)
_OPTIONS = re.compile(r"(?:---\n(?s:.*?)^---\n|(?: *:[\w-]+:.*\n)*)", re.M)
_INLINE = re.compile(
    r"\{(?P<role>[\w:-]+)\}(?P<mark>`+)(?P<content>.+?)(?P=mark)"
    r"|(?P<kept>(?P<fence>`+|~~~+|(?<!\\)\$\$).+?(?P=fence)|\\.|\$[^$\n]+\$)"
    r"|(?P<tag><img\b[^>]*?) src=[\"'](?P<source>(?<=\")[^\"]+|[^']+)[\"']"
    r"|(?P<image>!?)\[(?P<words>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
    r"\(<?(?P<address>(?:[^()<>\n]|\([^()]*\))+?)>?(?: +\"[^\"]*\")?\)"
    r"|\[\^(?P<note>[^\]\s]+)\](?P<defined>:?)",
    re.DOTALL,
)
# To a light page of the site, such as practice.html, or to a section of the same page.
LINK_ON_SITE = re.compile(r"\[([^\]]+)\]\(([\w-]+\.html(?:\?[^)]*)?|#[\w-]+)\)")
_ELSEWHERE = re.compile(r"(https?|ftp|mailto|tel|data):")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CODE = ("code", "code-block", "code-cell", "sourcecode", "literalinclude", "eval-rst")
# Their argument is a setting, and no title.
_UNTITLED = ("container", "div", "grid", "card-carousel", "only", "raw", "highlight", "include")
# Ends a passage, which gets a cell of its own.
_BREAK = "\0"


def literal(text: str) -> str:
    """A user's words, in Markdown that shows them as they are."""
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", printable(text).strip())


def plain_cells(
    notebook: NotebookNode, folder: Path, links: Mapping[str, str] | None = None, png: bool = False
) -> list[NotebookNode]:
    """The cells of an executed page, whose pictures are named from `folder`.

    `links` gives the addresses of other pages; a link to any other becomes plain words. With `png`
    the schemes are PNG, which takes Typst; Colab does not show an SVG held in a cell.
    """
    converter, cells = _MystConverter(notebook, folder, links or {}, png), []
    # All the blocks first, since a reference may come before what it names.
    texts = [converter.blocks(x.source) if x.cell_type != "code" else "" for x in notebook.cells]
    for converter.index, (cell, text) in enumerate(zip(notebook.cells, texts, strict=True)):
        if cell.cell_type == "code":
            cells.append(copy.deepcopy(cell))
            if {"remove-output", "remove-cell"} & {*cell.metadata.get("tags", ())}:
                cells[-1].outputs = []
        cells += [new_markdown_cell(converter.inline(passage)) for passage in _passages(text)]
    return cells


def _passages(text: str) -> list[str]:
    return [passage.strip() for passage in text.split(_BREAK) if passage.strip()]


class _MystConverter:
    def __init__(
        self, notebook: NotebookNode, folder: Path, links: Mapping[str, str], png: bool
    ) -> None:
        self.notebook, self.folder, self.links, self.png = notebook, folder, links, png
        self.lang, self.index = running.language(notebook, folder), 0
        # What a reference to each label reads as.
        self.names: dict[str, str] = {}
        self.counts, self.notes = Counter[str](), dict[str, int]()

    def blocks(self, text: str) -> str:
        lines, label = re.findall(".*\n", f"{text}\n"), ""
        for token in filter(lambda token: token.map, _PARSER.parse(f"{text}\n")):
            (start, end), new = token.map or (0, 0), ""
            if token.type == "myst_target":
                label = token.content
            elif token.type == "math_block_label":
                new = self.directive("math", "", token.content, token.info)
            elif found := re.match(r"\{([\w:-]+)\}(.*)", token.info.strip()):
                new = self.directive(found[1], found[2].strip(), token.content, label)
                new, label = new if token.level else f"{_BREAK}{new}{_BREAK}", ""
            elif token.type == "colon_fence":
                new = self.blocks(token.content)
            elif not token.type.startswith("myst_"):
                if token.type == "inline":
                    self.names[label], label = token.content, ""
                continue
            # Within a list or a quotation, every line keeps its indent.
            opening = re.split(r"```|~~~|:::|[$%(]|\+\+\+", lines[start])[0]
            indented = f"{new}\n".replace("\n", "\n" + re.sub(r"[^>\s]", " ", opening))
            lines[start:end] = [f"{opening}{indented}\n", *[""] * (len(lines[start:end]) - 1)]
        return "".join(lines)

    def directive(self, kind: str, argument: str, content: str, label: str) -> str:
        content = content[len(head := _OPTIONS.findall(content)[0]) :].strip("\n")
        options = dict(re.findall(r"(?m)^ *:?([\w-]+): *'?(.*?)'?$", head))
        label = options.get("name", options.get("label", label))
        file = self.folder / (argument if kind.endswith("include") else options.get("file", ""))
        if file.is_file():
            content = file.read_text("utf-8-sig", "replace").strip("\n")
            argument *= not kind.endswith("include")
        if kind == "math":
            number = rf" \qquad {self.numbered(kind, label)}" if label else ""
            return f"$${' '.join(f'{argument} {content}'.split())}{number}$$"
        if kind in _CODE:
            return f"{options.get('caption', '')}\n\n~~~~{argument}\n{content}\n~~~~".strip()
        if kind == "glossary":
            content = re.sub(r"(?m)^(\S.*)\n[: ] *", r"\n**\1** — ", content)
        body = "\n\n".join(_passages(self.blocks(content.replace("\n^^^\n", "\n\n"))))
        if kind in ("figure", "image"):
            tag = f'<img alt="{html.escape(options.get("alt", ""))}" src="{argument}">'
            return tag + (body and f"\n\n{self.numbered('figure', label)} — {body}")
        if kind.endswith("table"):
            title = argument and f"{self.numbered('table', label)} — {argument}"
            return f"{title}\n\n{_table(kind, body, options)}".strip()
        self.names[label] = argument or label
        if kind == "dropdown":
            # Markdown is not read inside <summary>, but it is after an empty line.
            title = html.escape(self.inline(argument), quote=False)
            title = re.sub("`(.+?)`", r"<code>\1</code>", title)
            return f"<details><summary>{title}</summary>\n\n{body}\n\n</details>"
        titles = argument * (kind not in _UNTITLED), options.get("subtitle"), options.get("caption")
        text = "".join(f"**{title}**\n\n" for title in titles if title) + body
        return text if kind in _UNTITLED or text[:1] in ">" else re.sub("(?m)^", "> ", text)

    def numbered(self, kind: str, label: str) -> str:
        n = self.counts[kind] = self.counts[kind] + 1
        names = {"figure": _("Figure {n}", n=n), "table": _("Table {n}", n=n)}
        self.names[label] = names[kind].render(self.lang) if kind in names else f"({n})"
        return self.names[label]

    def inline(self, text: str) -> str:
        return _INLINE.sub(self.span, text)

    def span(self, found: re.Match[str]) -> str:
        if found["role"]:
            return self.role(found["role"], found["content"])
        if found["note"]:
            number = str(self.notes.setdefault(found["note"], len(self.notes) + 1))
            is_text = found["defined"] and found.string[found.start() - 1] in "\n"
            return number.translate(_RAISED).join(("\n", "") if is_text else ("", found["defined"]))
        if found["tag"]:
            return found["tag"] + self.picture(found["source"])
        if found["image"]:
            return f'<img alt="{html.escape(found["words"])}"{self.picture(found["address"])}>'
        if found["kept"]:
            return found[0]
        words, address = self.inline(found["words"]), found["address"]
        if _ELSEWHERE.match(address):
            return f"[{words}{found.string[found.end('words') : found.end()]}"
        words, page = words or self.role("ref", address.lstrip("#")), address.split(".md")[0]
        return f"[{words}]({self.links[page]})" if page in self.links else words

    def role(self, kind: str, content: str) -> str:
        forms = {"math": "${}$", "code": "`{}`", "sub": "<sub>{}</sub>", "sup": "<sup>{}</sup>"}
        if kind in forms:
            return forms[kind].format(content)
        if found := re.fullmatch(r"(?s)(.+?)\s*<(\S+)>", content):
            return re.sub(r"%s|\{number\}", self.names.get(found[2], "").split(" ")[-1], found[1])
        return self.names.get(content, content)

    def picture(self, name: str) -> str:
        """The attributes that hold it. JupyterLab refuses an SVG as an attachment."""
        if _ELSEWHERE.match(name):
            return f' src="{name}"'
        cell = self.notebook.cells[self.index]
        try:
            kind, content, width = pictures.load(name, cell, self.folder, self.png)
        except pictures.UNREADABLE:
            cause = _("the picture {name} is missing, or is no JPEG, PNG or SVG", name=quoted(name))
            line = cell.source.partition(name)[0].count("\n") + 1
            raise running.fault(self.notebook, self.index, line, cause) from None
        held = base64.b64encode(content).decode("ascii")
        return f' width="{width}"' * bool(width) + f' src="data:image/{kind};base64,{held}"'


def _table(kind: str, body: str, options: Mapping[str, str]) -> str:
    if kind == "csv-table":
        lines = filter(None, [options.get("header"), *body.splitlines()])
        rows = list(
            csv.reader(lines, skipinitialspace=True, delimiter=options.get("delim", ",")[0])
        )
    elif kind == "list-table":
        rows = [
            re.split(r"(?m)^ *[-*+](?: |$)", x)[1:] for x in re.split(r"(?m)^[-*+]\s", body)[1:]
        ]
    if kind not in ("csv-table", "list-table") or not rows:
        return body
    width = max(map(len, rows))
    has_header = "header" in options or options.get("header-rows", "0") != "0"
    rows = rows if has_header else [[""] * width, *rows]
    rows.insert(1, ["---"] * width)
    cells = ([" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)
