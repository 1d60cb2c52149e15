"""Lays blocks out as a paper to ДСТУ 3008:2015, for the DOCX and PDF writers alike."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import count
from typing import Any, Literal, NamedTuple

from vodocalc.language import Label, _, render, verbatim
from vodocalc.solving import Solution, variants
from vodocalc.solving.blocks import Finding, Heading, Paragraph, SourceMethod, Verdict
from vodocalc.solving.marking import answers as asking
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import spans
from vodocalc.working import Chart, InputError, Table, printable
from vodocalc.working.formula import Quantity, Step, Variable

# Of a table's type, between the margins.
LETTERS_ACROSS = 85

Style = Literal["body", "flush", "centre", "right", "title", "chapter", "section", "caption"]
_BLANK = "_" * 24
_BOOK = _("Water Supply and Sewerage, Worked Through")
_RULED = "_" * 66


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
            least.append(2 + 1.25 * longest_word)  # With room for a wider stand-in font.
            wanted.append(max(least[-1] + 1, 4 + min(60, max(map(len, cells), default=0))))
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


def report(solution: Solution, lang: str, institution: str = "", book: Label = "") -> list[Element]:
    """The book's solution, under the book's name."""
    paper, names = (
        Paper(lang),
        (_("SOLUTION FROM THE BOOK"), book or _BOOK, _variant_title(solution)),
    )
    elements = [
        *_opening(solution, paper, institution, names, []),
        *paper.solution(solution),
    ]
    if source := solution.problem.source:
        cited = verbatim("{source}.", source=source.citation)
        elements += [paper.chapter(_("Source")), paper.body(cited)]
    return elements


def own_report(
    solution: Solution,
    people: TitlePage,
    answers: Mapping[str, Any],
    lang: str,
    code: str = "",
    extras: Iterable[Table | Chart] = (),
    conclusion: str = "",
) -> list[Element]:
    """A student's report: the task and their own work, with gaps where they have none.

    An answer is a `Step` or what they typed. `extras` are their tables and charts.
    """
    institution, student, group, instructor = (printable(text).strip() or _BLANK for text in people)
    signed = [
        _("Student: {name}", name=student),
        _("Group: {name}", name=group),
        _("Instructor: {name}", name=instructor),
    ]
    case = _("Individual task, code {code}", code=code) if code else _variant_title(solution)
    paper, names = Paper(lang), (_("REPORT"), _("on the practical work"), case)
    elements = [*_opening(solution, paper, institution, names, signed), *paper.data(solution)]
    # A step that no sheet asks for has its place too, if the student has it.
    asked, every = asking.offered(solution), asking.questions(solution)
    steps = {x: every[x] for x in every if x != asking.STATUS and (x in asked or x in answers)}
    for name, question in (steps | asked).items():
        elements += paper.answer(question, answers.get(name, ...))
    elements += [*paper.lay_out(extras), paper.chapter(_("of a report::Conclusion"))]
    written = [Line("body", [printable(text)]) for text in conclusion.splitlines() if text.strip()]
    return elements + (written or [Line("flush", [_RULED], 6)] * 5)


def _opening(
    solution: Solution, paper: "Paper", top: str, names: tuple[Label, ...], signed: list[Any]
) -> Iterator[Element]:
    """The title page and the aim. `names` say what the paper is, of what, and for which data."""

    def literal(style: Style, text: Label, space: int = 0) -> Line:
        return Line(style, [printable(render(text, paper.lang))], space)

    yield from (literal("centre", top), literal("title", names[0], 150))
    yield from (literal("centre", names[1]), literal("title", solution.problem.title))
    yield literal("centre", names[2])
    yield from (literal("right", text, 0 if index else 110) for index, text in enumerate(signed))
    yield literal("centre", str(datetime.date.today().year), 110 if signed else 300)
    paper.is_page_full = True
    if render(solution.problem.aim, paper.lang):
        yield from (paper.chapter(_("Aim")), paper.body(solution.problem.aim))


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
        self.is_page_full = False

    def spans(self, text: Any) -> list[str]:
        return spans(text, self.lang)

    def chapter(self, title: Label) -> Line:
        new_page, self.is_page_full = self.is_page_full, False
        return Line("chapter", [render(title, self.lang).upper()], new_page=new_page)

    def data(self, solution: Solution) -> Iterator[Element]:
        """The data, and the heading of the calculation."""
        self._explained = {render(item.symbol, self.lang) for item in solution.problem.inputs}
        yield self.chapter(_("Data"))
        yield from self.lay_out([outline.inputs_table(solution)])
        yield self.chapter(_("Calculation"))

    def answer(self, question: asking.Question, given: Any) -> Iterator[Element]:
        """A question, and under it the student's answer or a line to write on."""
        name = render(outline.answer_name(question), self.lang)
        yield self.body(name if name.endswith("?") else f"{name}:", True)
        if isinstance(given, Step):
            yield from self._equation(given)
        elif given is ... or (isinstance(given, str) and asking.is_blank(given)):
            yield Line("flush", [_RULED], 12)
        else:
            has_reason = isinstance(question, Verdict) and " " in str(given)
            if not isinstance(question, Step) and not has_reason:
                with suppress(InputError):
                    given = asking.shown(asking.parse_one(question.name, given, question), question)
            yield Line("centre", [printable(render("—" if given is None else given, self.lang))])

    def solution(self, solution: Solution) -> Iterator[Element]:
        yield from self.data(solution)
        yield from self.lay_out(outline.working(solution, "{n} {title}"))
        yield self.chapter(_("of a report::Conclusion"))
        yield from self.lay_out(outline.conclusion(solution))

    def lay_out(self, blocks: Iterable[Any]) -> Iterator[Element]:
        for block in blocks:
            yield from self._block(block)

    def body(self, text: Label, keep_with_next: bool = False) -> Line:
        return Line("body", self.spans(text), keep_with_next=keep_with_next)

    def _block(self, block: Any) -> Iterator[Element]:
        match block:
            case Heading(text):
                yield Line("section", self.spans(text))
            case Paragraph(text):
                yield self.body(text)
            case Step():
                if caption := outline.step_caption(block, self.lang):
                    yield self.body(f"{caption}:", True)
                yield from self._equation(block)
            case Verdict() | Finding():
                yield self.body("".join(outline.sentence(block, self.lang)))
            case SourceMethod():
                yield self.body("".join(outline.sentence(block, self.lang)), True)
                for step in block.steps:
                    yield from self._equation(step)
            case Table():
                yield from self._table(block)
            case Chart():
                number = next(self._figure_numbers)
                yield self.body(_("Figure {n} illustrates the solution.", n=number))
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
            yield self.body(_("The values are given in Table {n}.", n=number), True)
            title = _("Table {n} — {title}", n=number, title=table.title)
            yield Line("body", self.spans(title), 6, keep_with_next=True)
        yield Grid([[self.spans(cell) for cell in row] for row in (headings, *rows)])
        if legend:
            yield Line("flush", self.spans(_("Here {legend}", legend=legend)))
