"""What a workbook's cells show, as Markdown."""

import re
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import Any

from vodocalc.language import Label, _, current_language, render
from vodocalc.solving import Paragraph, Solution
from vodocalc.solving.marking import guidance
from vodocalc.solving.marking.answers import Question
from vodocalc.solving.marking.report import OUTCOMES
from vodocalc.solving.render import markdown, outline
from vodocalc.solving.render.latex import LATEX
from vodocalc.solving.render.notation import write_step
from vodocalc.working import Step
from vodocalc.working.absent import Lacking
from vodocalc.working.errors import POWER_SIGN, InputError, decimal_comma_hint, python_cause

SIGNS = {"correct": "✓", "carried": "↳", "wrong": "✗"}
_SYNTAX = _("Python cannot read this. Write 4 * Q and d**2, with no units, and close each bracket.")
TOO_EARLY = _("This needs an earlier step that has no answer yet.")


def task(solution: Solution, whose: Label, lang: str) -> str:
    """The statement, which holds no value of the solution."""
    conditions = map(Paragraph, solution.problem.conditions(solution))
    blocks = [markdown.block(x, lang) for x in (outline.inputs_table(solution), *conditions)]
    return "\n\n".join([f"**{markdown.prose(whose, lang)}**", *blocks])


def verdict(outcome: str, remarks: Iterable[Label | None], lang: str) -> str:
    """A mark with its sign, and then each remark that there is."""
    word = outline.capitalised(OUTCOMES[outcome].render(lang))
    said = (markdown.prose(each, lang) for each in remarks if each)
    return " ".join([f"**{SIGNS[outcome]} {word}.**", *said])


def formula(question: Question, solution: Solution, lang: str) -> str:
    """A step's formula in symbols, or else where its value is found, folded until asked for."""
    if not isinstance(question, Step):
        return ""
    title, body = _("Where is it from?"), guidance.where_from(question, solution, lang)
    parts = [markdown.prose(body, lang)]
    if question.formula:
        used = {render(each.symbol, lang): each for each in question.arguments if each.label}
        title, legend = _("Show the formula"), outline.legend(used.values(), lang) * bool(used)
        equation = " = ".join(write_step(question, LATEX[lang])[:2])
        parts = [f"$${equation}$$", markdown.prose(legend, lang)]
    summary = f"<details><summary>{escape(title.render(lang))}</summary>"
    return "\n\n".join([summary, *parts, "</details>"])


@cache
def explain_errors(shell: Any) -> None:
    """Have Jupyter give the cause of a common mistake in words, in place of a traceback."""

    def in_words(error: BaseException) -> list[str]:
        cause, is_enough = (TOO_EARLY, True) if isinstance(error, Lacking) else python_cause(error)
        code = re.sub("#.*", "", shell.user_ns["In"][-1])
        comma = isinstance(error, TypeError | InputError) and decimal_comma_hint(error, code)
        said = POWER_SIGN if "^" in code else comma or (cause if is_enough else None)
        return [said.render(current_language())] if said else []

    def explain(shell: Any, kind: Any, error: Any, trace: Any, **options: Any) -> None:
        if said := in_words(error):
            error._render_traceback_ = lambda: said
        shell.showtraceback((kind, error, trace))

    def explain_syntax(result: Any) -> None:
        if error := result.error_before_exec:  # Python has already pointed at the place.
            print(*in_words(error) or [str(_SYNTAX)])

    shell.set_custom_exc((Exception,), explain)
    shell.events.register("post_run_cell", explain_syntax)
