"""A solution as the plain dictionaries that `--format json` prints."""

from typing import Any

from vodocalc.language import current_language
from vodocalc.solving.blocks import Finding, SourceMethod
from vodocalc.solving.render.latex import LATEX
from vodocalc.solving.render.notation import Notation, write_step, write_substitution
from vodocalc.solving.render.plain import PLAIN, plain, plain_cell
from vodocalc.solving.solution import Solution
from vodocalc.working import UNITS, Chart, Step, Table

PYTHON = Notation("en")
Record = dict[str, Any]


def to_record(solution: Solution, lang: str | None = None) -> Record:
    lang = lang or solution.lang or current_language()
    steps = {step.name: _step(step, lang) for step in solution.steps}
    for block in solution.blocks:
        if isinstance(block, SourceMethod):
            steps[block.of]["source_method"] = {
                "note": plain(block.note, lang),
                "steps": [_step(step, lang) for step in block.steps],
            }
    return {
        "problem": solution.problem.name,
        "status": solution.status,
        "inputs": dict(solution.inputs),
        "assumed": list(solution.assumed),
        "results": solution.results,
        "missing": {name: list(needs) for name, needs in solution.missing.items()},
        "checks": [
            each._asdict()
            | {
                "criterion": plain(each.criterion, lang),
                "unit": plain(UNITS[each.unit].label, lang),
                "passed": each.passed,
            }
            for each in solution.checks
        ],
        "findings": [_finding(finding, lang) for finding in solution.findings],
        "steps": list(steps.values()),
        "tables": [_table(table, lang) for table in solution.tables.values()],
        "charts": [chart_record(chart, lang) for chart in solution.charts.values()],
        "conclusion": " ".join(plain(sentence, lang) for sentence in solution.conclusion),
    }


def _step(step: Step, lang: str) -> Record:
    return {
        "name": step.name,
        "label": plain(step.label, lang),
        "value": step.value,
        "unit": plain(UNITS[step.unit].label, lang),
        "latex": " = ".join(write_step(step, LATEX[lang])),
        "text": " = ".join(write_step(step, PLAIN[lang])),
        "expression": write_substitution(step, PYTHON) if step.formula else None,
        "impossible": step.impossible,
    }


def _finding(finding: Finding, lang: str) -> Record:
    span = finding.consistent_range and finding.consistent_range._asdict()
    return finding._asdict() | {"message": plain(finding.message, lang), "consistent_range": span}


def _table(table: Table, lang: str) -> Record:
    return {
        "name": table.name,
        "title": plain(table.title, lang),
        "columns": [column.name for column in table.columns],
        "rows": [[plain_cell(value, lang) for value in row] for row in table.rows],
    }


def chart_record(chart: Chart, lang: str) -> Record:
    return {
        "name": chart.name,
        "title": plain(chart.title, lang),
        "x_label": plain(chart.x_label, lang),
        "y_label": plain(chart.y_label, lang),
        "log_x": chart.log_x,
        "log_y": chart.log_y,
        "series": [
            {"label": plain(label, lang), "x": list(x), "y": list(y), "style": style}
            for label, x, y, style in chart.series
        ],
        "marks": [mark._asdict() | {"text": plain(mark.text, lang)} for mark in chart.marks],
    }
