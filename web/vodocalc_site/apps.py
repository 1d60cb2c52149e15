"""Writes the site's light pages, which are programs more than text and need none of the theme."""

import json
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from vodocalc.browser.desk.words import DESK
from vodocalc.browser.practice import forms
from vodocalc.browser.practice.words import CALCULATOR, PRACTICE
from vodocalc.course.edition import Edition
from vodocalc.language import render
from vodocalc.solving.problem import Problem
from vodocalc.solving.render.outline import capitalised
from vodocalc_site import editions, manifest, notices, old_browser, scripts

# Each page's name, which is also that of its folder, script and style sheet, and its words.
APPS = {"practice": PRACTICE, "desk": DESK}


def write(folder: Path, chosen: Edition, lang: str, joined: bool) -> None:
    """`folder` is the edition's root; `joined` says that the other edition will be there."""
    template = Template(Path(__file__).with_name("app.html").read_text(encoding="utf-8"))
    root = "./" if lang == editions.first() else "../"
    other, short, tooltip = editions.OTHER[lang]
    listed = [_about(problem, chosen, lang) for problem in chosen.problems]
    for name, own_words in APPS.items():
        words = {key: render(text, lang) for key, text in (CALCULATOR | own_words).items()}
        twin = f"{root}{'' if other == editions.first() else other + '/'}{name}.html"
        switch = f'<a class="app-language" href="{twin}" title="{tooltip}">{short}</a>'
        book = {
            "lang": lang,
            "words": words | {"book": render(chosen.title, lang)},
            "problems": listed,
            "solutions": chosen.full_solutions,
            "solvesAll": chosen.solutions == "all",
        }
        page = template.substitute(
            name=name,
            lang=lang,
            root=root,
            import_map=scripts.import_map(f"{root}solver/"),
            old_browser=old_browser.tag(lang),
            manifest=manifest.links(""),
            title=escape(words["title"]),
            course=escape(render(chosen.title, lang)),
            notice=escape(words["needsServer"]),
            licences=notices.link(lang),
            switch=switch * joined,
            book=json.dumps(book, ensure_ascii=False).replace("<", "\\u003c"),
        )
        (folder / f"{name}.html").write_text(page, encoding="utf-8")


def _about(problem: Problem, chosen: Edition, lang: str) -> dict[str, Any]:
    cases = forms.cases(problem, chosen.tables.get(problem.name))
    # A chapter that holds several problems has each one's scheme at the head of its part.
    part = f"#fig-{problem.name}" * (problem.chapter != problem.name)
    return {
        "name": problem.name,
        "place": capitalised(render(problem.place, lang)),
        "title": render(problem.title, lang),
        "chapter": f"chapters/{lang}/{problem.chapter}.html{part}",
        "cases": {key: render(label, lang) for key, label, _inputs in cases},
    }
