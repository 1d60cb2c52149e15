import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools.snapshots import ROOT
from vodocalc import InputError
from vodocalc.course import edition, publishing
from vodocalc.course.documents import chapters
from vodocalc.course.notebooks import running
from vodocalc.solving import registry

LEAKS = "variant;ПІБ;L;d;pump_level_m;tank_level_m;H;pump_flow_l_s;tank_flow_l_s\n"
LEAKS += "1;Секретенко;1400;300;26,4;35,1;19,5;105;86\n2;Таємна;1400;300;26,4;35,1;39,5;105;86\n"


FRONT = """# Вступ

[труба](pipe-survey.md), [пакет](vodocalc.whl)

```{code-cell} ipython3
import matplotlib.pyplot as plt
import pandas as pd

plt.plot([1, 2])
pd.DataFrame({"Витрата, л/с": [79, 90], "Напір, м": [28.11, 23.84]})
```
"""

# Most of a build's time, and the same in every edition: Pyodide, the wheel and their licences.
WITHOUT_RUNTIME = """
from unittest.mock import patch
from vodocalc.course.notebooks.installing import wheel_name

def only_an_empty_wheel(source, folder):
    folder.mkdir()
    (folder / wheel_name()).touch()

patch("vodocalc_site.runtime.write", only_an_empty_wheel).start()
patch("vodocalc_site.runtime.prepare").start()
patch("vodocalc_site.notices.write_texts").start()
"""


def code_of(notebook):
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def course(folder, settings, table=LEAKS):
    (folder / "мої.csv").write_text(table, encoding="utf-8")
    (folder / "course.toml").write_text(settings, encoding="utf-8-sig")
    return edition.load(folder / "course.toml")


@pytest.mark.parametrize(
    ("settings", "table", "message"),
    [
        ('titel = "x"', LEAKS, "Did you mean title"),
        ('chapters = ["sewer"]', LEAKS, "Did you mean sewerage"),
        ('chapters = "sewerage"', LEAKS, "course.toml, chapters"),
        ('address = "example.org/book"', LEAKS, "course.toml, address"),
        ('address = "https://example.org/index.html"', LEAKS, "the site's folder"),
        ('solutions = "none"', LEAKS, "full, checker"),
        ('title = "C:\\Мої"', LEAKS, "line 1"),
        ('variants.leak-location = "немає.csv"', LEAKS, "there is no file"),
        ('variants.leak-location = "мої.csv"', LEAKS.replace("2;Т", "1;Т"), "used once"),
        ('variants.leak-location = "мої.csv"', LEAKS.replace("300", "0,3"), "row 2, column D"),
    ],
    ids=range(10),
)
def test_a_faulty_setting_is_named(tmp_path, settings, table, message):
    with pytest.raises(InputError, match=message):
        course(tmp_path, settings, table)


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)
def test_any_chapter_can_have_its_table_replaced_and_solutions_hidden(problem, lang, cli, tmp_path):
    table = cli("generate", problem.name, "--count", 2, "--seed", 1)[1]
    path = chapters.chapter_path(problem.chapter, lang)

    def calls(settings):
        code = code_of(running.read(publishing.source(course(tmp_path, settings, table), path)))
        call = rf'(check|solve)\(\s*"{problem.name}",[^()]*?(variant=VARIANT|MY_VARIANT)'
        return set(re.findall(call, "\n".join(code)))

    own, hidden = f'variants.{problem.name} = "мої.csv"\n', 'solutions = "checker"\n'
    assert calls(hidden) == {("check", "variant=VARIANT")}
    assert calls(own + hidden) == {("check", "MY_VARIANT")}
    assert calls(own) - {("check", "MY_VARIANT")} == {("solve", "MY_VARIANT")}


def test_a_chapter_whose_solution_cannot_be_found_is_not_published(tmp_path):
    text = chapters.chapter_path("pipe-survey", "uk").read_text(encoding="utf-8")
    page = tmp_path / "pipe-survey.md"
    page.write_text(text.replace("variant=VARIANT", "variant = VARIANT"), encoding="utf-8")
    with pytest.raises(InputError, match=r"pipe-survey\.md: no code cell matches"):
        publishing.source(course(tmp_path, 'solutions = "checker"'), page)


def test_an_instructors_edition_builds_and_holds_no_name_or_key(cli, tmp_path):
    for name in ("_static", "chapters", "web"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("node_modules"))
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (extension,) = tmp_path.glob("*/vodocalc_site/__init__.py")
    extension.write_bytes(extension.read_bytes() + WITHOUT_RUNTIME.encode())
    pages = "".join(
        f"      - file: chapters/uk/{name}\n" for name in ("pipe-survey", "leak-location")
    )
    contents = (
        f"format: jb-book\nroot: chapters/uk/intro\nparts:\n  - caption: A\n    chapters:\n{pages}"
    )
    (tmp_path / "_toc.yml").write_text(contents, encoding="utf-8")
    (tmp_path / "chapters/uk/intro.md").write_text(FRONT, encoding="utf-8")
    settings = (
        'title = "Курс <i> & *ТЕЦ*"\ninstitution = "Коледж <b>"\nchapters = ["leak-location"]\n'
    )
    settings += 'address = "https://example.org/курс"\n'
    course(tmp_path, settings + 'solutions = "checker"\nvariants.leak-location = "мої.csv"')
    words = ("--problems", "siphon", "--seed", 1, "--out", tmp_path / "група")
    assert cli("assign", tmp_path / "мої.csv", *words)[0] == 0
    site = tmp_path / "_build/html"
    (site / "chapters/uk").mkdir(parents=True)
    (site / "chapters/uk/pipe-survey.html").touch()

    program = Path(sys.executable).with_name("jupyter-book")
    built = subprocess.run(
        [program, "build", tmp_path, "-W", "-q"],
        env=os.environ | {"VODOCALC_SITE_LANGUAGES": "uk en"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert built.returncode == 0, built.stdout + built.stderr
    assert "leak-location, варіант 2" in built.stderr
    assert not list(site.rglob("pipe-survey*.html"))
    front = (site / "chapters/uk/intro.html").read_text(encoding="utf-8")
    assert "<h1>Курс &lt;i&gt; &amp; *ТЕЦ*" in front
    assert "<b>" not in front and "<i>" not in front and "&amp;lt;" not in front
    assert "<td>28.11</td>" in front and 'alt="Графік"' in front
    wheel = re.search(r'<a href="([^"]+)" download>пакет', front)[1]
    assert (site / "chapters/uk" / wheel).is_file()
    assert (site / "book.pdf").read_bytes().startswith(b"%PDF")
    chapter = (site / "chapters/uk/leak-location.html").read_text(encoding="utf-8")
    assert "неможливими даними: 2" in chapter
    notebook = (site / "chapters/uk/leak-location.ipynb").read_text(encoding="utf-8")
    address = 'BOOK_ADDRESS = "https://example.org/%D0%BA%D1%83%D1%80%D1%81/"\n'
    assert address in json.loads(notebook)["cells"][0]["source"]
    for text in (chapter, notebook):
        assert "Ці варіанти склав ваш викладач" in text
        assert "розв’язків варіантів не показано" in text
        assert "свої числа замість" in text
    assert "**Висновок**\\n" not in notebook
    for path in filter(Path.is_file, site.rglob("*")):
        assert "Секретенко".encode() not in path.read_bytes()
        assert path.suffix not in (".xlsx", ".docx", ".csv")
    form = json.loads((site / "solver/uk/leak-location.json").read_text(encoding="utf-8"))
    assert [case["key"] for case in form["cases"]][-2:] == ["own-1", "own-2"]
    assert not form["solutions"]
    assert {x.suffixes[0] for x in (site / "solver/uk/leak-location").iterdir()} == {".task"}
