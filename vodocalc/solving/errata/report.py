"""Printed against recomputed, as a table and explanations for a reader."""

from decimal import Decimal

from vodocalc.digits import DIGITS, rounded
from vodocalc.language import Text, _, verbatim
from vodocalc.solving.blocks import Block, Heading, Paragraph
from vodocalc.solving.errata.printed import KINDS, Comparison, Erratum, Record, Remark
from vodocalc.solving.render.outline import with_unit
from vodocalc.working import Cell, Column, Table

LONGEST_RUN = 4
_COLUMNS = (
    Column("where", _("Quantity")),
    Column("printed", _("Printed")),
    Column("recomputed", _("Ours")),
    Column("verdict", ""),
)
_REMARK = _("{where}. Printed: {printed}. Should be: {right}. {cause} {effect}")
_REMARK_BY_KIND = {
    "extraction": _("{where}. Our copy has: {printed}. We use: {right}. {cause}"),
    "not-reproduced": _("{where}. Printed: {printed}. We get: {right}. {cause} {effect}"),
}


def report(record: Record, confirmed: bool = True) -> list[Block]:
    """The table, a numbered explanation of each discrepancy, then the faults with no number."""
    rows: list[list[Cell]] = []
    explanations: list[Block] = []
    for group in record.values:
        agreeing = [comparison for comparison in group if not comparison.erratum]
        if group[0].row and (confirmed or len(agreeing) < len(group)):
            count = f"✓\N{NO-BREAK SPACE}{len(agreeing)}/{len(group)}" if agreeing else ""
            rows.append([with_unit(group[0].where, group[0].unit), "", "", count])
        elif confirmed and agreeing:
            rows.append([*_numbers(group[0]), "✓"])
        for erratum in dict.fromkeys(each.erratum for each in group if each.erratum):
            number = len(explanations) + 1
            explanations.append(_explained(number, group[0].where, erratum))
            cells = [each for each in group if each.erratum is erratum]
            rows += [[*row, f"({number})"] for row in _samples(cells)]
    blocks: list[Block] = []
    if rows:
        key = _("✓ marks agreement within rounding; a number points to the explanation below")
        caption = key if confirmed else _("Numbers that disagree")
        blocks += [Table("printed", caption, _COLUMNS, rows), *explanations]
    for title, lost in (
        (_("Formulas, units and wording"), False),
        (_("Lost in our copy of the source, through no fault of its authors"), True),
    ):
        remarks = [each for each in record.remarks if (each.erratum.kind == "extraction") == lost]
        if remarks:
            blocks += [Heading(title), *map(_remark, remarks)]
    return blocks


def _samples(cells: list[Comparison]) -> list[list[Cell]]:
    """The cells that share one erratum. A long run is cut; the JSON lists them all."""
    if len(cells) <= LONGEST_RUN:
        return [_numbers(cell) for cell in cells]
    distinct = [cells[0], *[cell for cell in cells if cell.printed != cells[0].printed][:1]]
    more = _("↳ and {n} more", n=len(cells) - len(distinct))
    return [*map(_numbers, distinct), [more, "…", "…"]]


def _numbers(comparison: Comparison) -> list[Cell]:
    printed = Decimal(comparison.printed).as_tuple()
    # Enough digits to show why the two differ, or that they do not.
    recomputed = rounded(comparison.recomputed, max(DIGITS, len(printed.digits)))
    row, where = comparison.row, with_unit(comparison.where, comparison.unit)
    label = verbatim("↳ {row}", row=row) if row else where
    return [label, _literal(comparison.printed), _literal(recomputed)]


def _literal(literal: str) -> Text:
    decimals = max(0, -int(Decimal(literal).as_tuple().exponent))
    return verbatim(f"{{value:.{decimals}f}}", value=float(literal))


def _explained(number: int, where: Text, erratum: Erratum) -> Paragraph:
    values = erratum._asdict() | {"n": number, "where": where, "kind": KINDS[erratum.kind]}
    return Paragraph(verbatim("({n}) {where} — {kind}. {cause} {effect}", **values))


def _remark(remark: Remark) -> Paragraph:
    wording = _REMARK_BY_KIND.get(remark.erratum.kind, _REMARK)
    return Paragraph(Text(wording.message, remark._asdict() | remark.erratum._asdict()))
