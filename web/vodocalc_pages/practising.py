"""The part "Your variant" for a chapter that an instructor wrote, in the form that ours have."""

from pathlib import Path
from string import Template

from vodocalc.solving import variants
from vodocalc.solving.practical.loading import Practical
from vodocalc.solving.problem import Problem
from vodocalc.workbook.writing import registration


def opening(lang: str) -> str:
    """Hidden code for the top of an own page, so that its download speaks the same language."""
    return f'import vodocalc\n\nvodocalc.set_language("{lang}")'


def variant_part(problem: Problem, lang: str, is_alone: bool = True) -> str:
    template = Path(__file__).with_name(f"variant.{lang}.md").read_text(encoding="utf-8")
    first = min(variants.table(problem))
    is_corrected = variants.table(problem, corrected=True) != variants.table(problem)
    given = variants.example(problem, corrected=True).inputs
    own = problem.parse(given)
    return Template(template).substitute(
        name=problem.name,
        which="" if is_alone else f": {problem.title.render(lang)}",
        first=first,
        registration=registration(problem) if isinstance(problem, Practical) else "",
        choice="\nCORRECTED = True" * is_corrected,
        corrected=", corrected=CORRECTED" * is_corrected,
        answers="\n".join(f'    "{name}": ...,' for name in problem.results),
        data="\n".join(f"    {name}={_literal(own[name])}," for name in given),
    )


def _literal(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else repr(value)
