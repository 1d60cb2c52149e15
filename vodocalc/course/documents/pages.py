"""Lays blocks out as a paper to ДСТУ 3008:2015, for the DOCX and PDF writers alike."""

import datetime
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any, Literal, NamedTuple

from vodocalc.language import Label, _, render, verbatim
from vodocalc.solving import variants
from vodocalc.solving.blocks import Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import spans
from vodocalc.solving.solution import Solution
from vodocalc.working.errors import printable
from vodocalc.working.figures import Chart, Table
from vodocalc.working.formula import Quantity, Step, Variable
from vodocalc.working.sources import Source

# Of a table's type, between the margins.
LETTERS_ACROSS = 85

Style = Literal["body", "flush", "centre", "right", "title", "chapter", "section", "caption"]
_BLANK = "_" * 24


class Line(NamedTuple):
    style: Style
    spans: list[str]
    space_before_pt: int = 0
    new_page: bool = False
    keep_with_next: bool = False


class Equation(NamedTuple):
    """It has no number: the standard numbers only those that the text cites."""

    step: Quantity
    punctuation: str


class Grid(NamedTuple):
    """A table: the first row is its header, and each cell is a list of spans."""

    rows: list[list[list[str]]]
    # The columns' shares, for cells of running text. These are set flush left.
    prose: tuple[float, ...] = ()

    @property
    def is_short(self) -> bool:
        """A short table is kept on one page."""
        return len(self.rows) <= 12

    def shares(self) -> list[float]:
        """Each column's share of the page's width. Sentences wrap before a word has to break."""
        least, wanted = [], []
        for column in zip(*self.rows, strict=True):
            heading, *cells = ("".join(cell) for cell in column)
            longest_word = max(len(word) for text in (heading, *cells) for word in text.split(" "))
            least.append(3 + longest_word)
            wanted.append(4 + max(longest_word, min(60, max(map(len, cells), default=0))))
        granted = min(1, max(0, LETTERS_ACROSS - sum(least)) / (sum(wanted) - sum(least)))
        needs = [low + granted * (high - low) for low, high in zip(least, wanted, strict=True)]
        return [need / sum(needs) for need in needs]


class Picture(NamedTuple):
    chart: Chart
    description: str


Element = Line | Equation | Grid | Picture


class TitlePage(NamedTuple):
    institution: str = ""
    student: str = ""
    group: str = ""
    instructor: str = ""


def report(solution: Solution, people: TitlePage, lang: str) -> list[Element]:
    """A student's report: title page, aim, data, working and conclusion."""
    problem, paper = solution.problem, Paper(lang)
    institution, student, group, instructor = (printable(text).strip() or _BLANK for text in people)
    aim = paper.chapter(_("Aim"), new_page=True), *paper.lay_out([Paragraph(problem.aim)])
    has_aim = bool(render(problem.aim, lang))

    def literal(style: Style, text: Label, space: int = 0) -> Line:
        return Line(style, [render(text, lang)], space)

    return [
        literal("centre", institution),
        literal("title", _("REPORT"), 150),
        literal("centre", _("on the practical work")),
        literal("title", problem.title),
        Line("centre", paper.spans(_variant_title(solution))),
        literal("right", _("Student: {name}", name=student), 110),
        literal("right", _("Group: {name}", name=group)),
        literal("right", _("Instructor: {name}", name=instructor)),
        literal("centre", str(datetime.date.today().year), 130),
        *(aim if has_aim else ()),
        *paper.solution(solution, new_page=not has_aim),
        *_source(paper, problem.source),
    ]


def _source(paper: "Paper", source: Source | None) -> Iterator[Element]:
    if source:
        yield paper.chapter(_("Source"))
        yield from paper.lay_out([Paragraph(verbatim("{source}.", source=source.citation))])


def _variant_title(solution: Solution) -> Label:
    if not solution.variant:
        return solution.origin
    number, corrected = solution.variant
    table = variants.table(solution.problem)
    if corrected and table[number] != variants.table(solution.problem, True)[number]:
        return _("Variant {n} (corrected data)", n=number)
    return _("Variant {n}", n=number)


class Paper:
    """Numbers and cites tables and figures, and explains each symbol where it first appears."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self._figure_numbers, self._table_numbers = count(1), count(1)
        self._explained: set[str] = set()

    def spans(self, text: Any) -> list[str]:
        return spans(text, self.lang)

    def chapter(self, title: Label, new_page: bool = False) -> Line:
        return Line("chapter", [render(title, self.lang).upper()], new_page=new_page)

    def solution(self, solution: Solution, new_page: bool = False) -> Iterator[Element]:
        self._explained = {render(item.symbol, self.lang) for item in solution.problem.inputs}
        yield self.chapter(_("Data"), new_page)
        yield from self.lay_out([outline.inputs_table(solution)])
        yield self.chapter(_("Calculation"))
        yield from self.lay_out(outline.working(solution, "{n} {title}"))
        yield self.chapter(_("of a report::Conclusion"))
        yield from self.lay_out(outline.conclusion(solution))

    def lay_out(self, blocks: Iterable[Any]) -> Iterator[Element]:
        for block in blocks:
            yield from self._block(block)

    def _body(self, text: Label, keep_with_next: bool = False) -> Line:
        return Line("body", self.spans(text), keep_with_next=keep_with_next)

    def _block(self, block: Any) -> Iterator[Element]:
        match block:
            case Heading(text):
                yield Line("section", self.spans(text))
            case Paragraph(text):
                yield self._body(text)
            case Step():
                if caption := outline.step_caption(block, self.lang):
                    yield self._body(f"{caption}:", True)
                yield from self._equation(block)
            case Verdict() | Finding():
                yield self._body("".join(outline.sentence(block, self.lang)))
            case SourceMethod():
                yield self._body("".join(outline.sentence(block, self.lang)), True)
                for step in block.steps:
                    yield from self._equation(step)
            case Table():
                yield from self._table(block)
            case Chart():
                number = next(self._figure_numbers)
                yield self._body(_("Figure {n} illustrates the solution.", n=number))
                yield Picture(block, "".join(self.spans(block.title)))
                title = _("Figure {n} — {title}", n=number, title=block.title)
                yield Line("caption", self.spans(title))

    def _equation(self, step: Step) -> Iterator[Element]:
        uses_g = step.formula and step.formula.uses_g
        used: list[Quantity | Variable] = [*step.arguments, *([outline.GRAVITY] if uses_g else [])]
        new = []
        for each in used:
            symbol = render(each.symbol, self.lang)
            if each.label and symbol not in self._explained:
                new.append(each)
            self._explained.add(symbol)
        self._explained.add(render(step.symbol, self.lang))
        yield Equation(step, "," if new else ".")
        if new:
            yield Line("flush", self.spans(outline.legend(new, self.lang)))

    def _table(self, table: Table) -> Iterator[Element]:
        headings, rows, legend = outline.table_text(table, self.lang)
        if table.title:
            number = next(self._table_numbers)
            yield self._body(_("The values are given in Table {n}.", n=number), True)
            title = _("Table {n} — {title}", n=number, title=table.title)
            yield Line("body", self.spans(title), 6, keep_with_next=True)
        yield Grid([[self.spans(cell) for cell in row] for row in (headings, *rows)])
        if legend:
            yield Line("flush", self.spans(_("Here {legend}", legend=legend)))
