"""An edition's pages as they are put together, its preview, and the sample as CI has built it."""

import json
import re
import subprocess
import sys
from urllib.parse import unquote, urlsplit
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from PIL import Image
from vodocalc_pages.composing import compose
from vodocalc_pages.contents import Contents
from vodocalc_site import course

import manage
import vodocalc
from tests import built
from tools import places, shelf
from vodocalc import InputError
from vodocalc.course import edition
from vodocalc.solving import registry

PIPE = """# Заняття 9. Швидкість у трубі

```{code-cell}
from vodocalc import given, results, step

L = given("L", 100, "м", vary=range(100, 900, 10))
t = given("t", 50, "с")
v = step("v", L / t, "м/с")
results(v)
```
"""
CLASSES = 'classes = ["leak-location", "моя задача.md", "pipe-survey"]\n'


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "Мій курс").mkdir()
    (made / "моя задача.md").write_text(PIPE, encoding="utf-8")
    return made


def opened(folder, settings, lang="en", **texts):
    for name, text in {"course.toml": settings, **texts}.items():
        (folder / (name if "." in name else f"{name}.md")).write_text(text, encoding="utf-8")
    return Contents(edition.load(folder), lang, built.ROOT)


def text(contents, name):
    return "\n\n".join(cell.source for cell, _place in compose(contents, name).cells)


def run_code(contents, name, start):
    """As a download would, in a Python that knows only the book's problems."""
    cells = [x.source for x, _place in compose(contents, name).cells if x.cell_type == "code"]
    registry.forget_added()
    names = {"vodocalc": vodocalc}
    for code in cells:
        if code.startswith(start):
            return eval(code, names)
        if re.search("(?m)^VARIANT =|add_practical", code):
            exec(code, names)
    raise AssertionError(start)


def test_classes_take_the_editions_order_and_numbers(folder):
    contents = opened(folder, CLASSES + 'pages = ["plan.md"]', plan="# Plan")
    order = re.findall(r"en/(\S+)", course.table_of_contents(contents, built.ROOT))
    assert order[:2] == ["intro", "plan"]
    assert "leak-location моя-задача pipe-survey errata" in " ".join(order)
    assert re.findall(r"(?m)^- \[(.*)\]\(.*\.md\)$", text(contents, "intro")) == [
        "Class 1. Finding a hidden leak",
        "Class 2. Швидкість у трубі",
        "Class 3. Surveying a main with two gauges",
    ]
    leak = text(contents, "leak-location")
    assert leak.startswith("# Class 1. Finding")
    assert "[class 3](pipe-survey.md)" in leak
    assert "(see class 2 of the manual)" in text(contents, "pipe-survey")
    assert [*shelf.file_names(contents).values()] == [
        *("00-plan.ipynb", "01-leak-location.ipynb"),
        *("02-моя-задача.ipynb", "03-pipe-survey.ipynb"),
    ]


@pytest.mark.parametrize("lang", ["uk", "en"])
def test_no_page_speaks_of_a_chapter_that_is_gone(folder, lang):
    contents = opened(folder, 'classes = ["pump-test"]', lang)
    errata, front = text(contents, "errata"), text(contents, "intro")
    assert re.findall(r'recomputed\("([\w-]+)"', errata) == ["pump-test", "appendices"]
    assert len(re.findall(r"(?m)^\| \[", errata)) == 1
    assert not re.search("Start with|Почніть з|all ten|усі десять|<!--", front + errata)
    assert "registry.find, ['pump-test']" in text(contents, "notation")


def test_a_variant_follows_the_defaults_where_only_the_wheel_is(folder):
    contents = opened(folder, CLASSES + 'defaults.material = "steel-new"')
    solved = run_code(contents, "pipe-survey", 'vodocalc.solve("pipe-survey", variant')
    assert solved.inputs["material"] == "steel-new"
    assert text(contents, "pipe-survey").count("steel-new'") == 2  # To check, and to solve.


def test_a_default_is_stated_with_its_unit(folder):
    (folder / "мої.csv").write_text("variant,L\n4,300", encoding="utf-8")
    settings = (
        'classes = ["моя задача.md"]\ndefaults.t = "2 min"\nvariants."моя-задача" = "мої.csv"'
    )
    contents = opened(folder, settings)
    assert re.search(r"\(`t`\) — 120(\.0)?\ss\.", text(contents, "моя-задача"))
    assert "summary.health" not in text(contents, "errata")


def test_a_practical_solves_its_variant_where_only_the_wheel_is(folder):
    contents = opened(folder, CLASSES)
    length = vodocalc.solve("моя-задача", variant=1).inputs["L"]
    solved = run_code(contents, "моя-задача", 'vodocalc.solve("моя-задача", variant')
    assert solved.results["v"] == pytest.approx(length / 50)


def test_a_chapter_links_its_workbook_whoever_wrote_it_or_its_variants(folder):
    (folder / "мої.csv").write_text("variant,L\n4,300", encoding="utf-8")
    settings = CLASSES + 'variants."моя-задача" = "мої.csv"\nafter.pipe-survey = "z.md"'
    contents = opened(folder, settings, z="[Then](моя-задача-workbook.ipynb)")
    assert text(contents, "моя-задача").count("[workbook](моя-задача-workbook.ipynb)") == 1
    assert text(contents, "pipe-survey").endswith("[Then](моя-задача-workbook.ipynb)")
    assert shelf.workbook_names(contents)["моя-задача-workbook.ipynb"].startswith("02-")
    with pytest.raises(InputError, match=r"z\.md.*siphon-workbook"):
        text(opened(folder, settings, z="[Gone](siphon-workbook.ipynb)"), "pipe-survey")


def test_added_text_goes_under_the_title_in_its_language(folder):
    settings = 'before.pump-test = "a.md"\nafter.pump-test = "z.md"\nreplace.siphon = "z.md"'
    texts = {"a": "Вступ", "a.en.md": "# Bring\n\n```\n# code\n```", "z": "The end."}
    with pytest.raises(InputError, match=r"course\.toml, replace"):
        opened(folder, settings, **texts)
    contents = opened(folder, settings.replace("siphon", "sewerage"))
    page = text(contents, "pump-test")
    assert re.match(r"# Class 4\. .*\n\n## Bring\n\n```\n# code", page)
    assert page.endswith("The end.")
    replaced = text(contents, "sewerage")
    assert replaced.startswith("# Sewerage") and replaced.count("variant_table") == 2


def test_a_picture_and_a_link_are_named_from_the_page(folder):
    (folder / "мої фото").mkdir()
    Image.new("RGB", (4, 4)).save(photo := folder / "мої фото" / "вузол (1).JPG")
    plan = "```{note}\n[a](<моя задача.md>)\n```\n\n![b](мої фото/вузол (1).JPG)\n\n"
    plan += "```\n![c](no.png)\n```"
    page = compose(opened(folder, CLASSES + 'pages = ["plan.md"]', plan=plan), "plan")
    ((copy, original),) = page.files.items()
    assert original == photo and copy.isascii()
    assert re.findall(r"\]\((.*)\)", page.cells[1][0].source) == ["моя-задача.md", copy, "no.png"]


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("![a](no.png)", "there is no file"),
        ("![a](broken.png)", "the picture 'broken.png'"),
        ("[a](pump-test.md)", "this edition has no page"),
        ("```{code-cell}\n:tags: [a\n```", "the options"),
    ],
    ids=range(4),
)
def test_a_mistake_in_added_text_names_its_own_file(folder, written, cause):
    texts = {"note": f"One.\n\n{written}", "broken.png": "text"}
    contents = opened(folder, CLASSES + 'after.pipe-survey = "note.md"', **texts)
    with pytest.raises(InputError, match=rf"note\.md: line 3: {cause}"):
        compose(contents, "pipe-survey")


def test_editions_never_share_a_site(tmp_path, monkeypatch):
    sites = {places.site(x) for x in (None, tmp_path / "a" / "курс", tmp_path / "b" / "курс")}
    assert len(sites) == 3
    assert places.site(tmp_path / "course.toml") == places.site(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert manage.split_course(["8001", "--course=."]) == (
        tmp_path,
        ["--course", str(tmp_path), "8001"],
    )


def test_a_preview_follows_each_save_and_outlives_a_mistake(folder):
    opened(folder, 'languages = ["uk"]\nclasses = []', plan="# План\n\nПерший.")
    command = [
        sys.executable,
        "-X",
        "utf8",
        "-m",
        "tools.preview",
        folder / "plan.md",
        "--no-browser",
    ]
    with subprocess.Popen(command, cwd=built.ROOT, stdout=subprocess.PIPE) as preview:

        def shown(saved=None):
            if saved:
                (folder / "plan.tmp").write_text(saved, encoding="utf-8")
                (folder / "plan.tmp").replace(folder / "plan.md")
            preview.stdout.readline()
            return build_opener(ProxyHandler({})).open(address).read().decode()

        try:
            address = preview.stdout.readline().split()[0].decode()
            assert "Перший." in shown()
            mistake = shown("# План\n\nТекст.\n\n```{notte}\nx\n```\n")
            assert "plan.md: рядок 5: невідома директива «notte»" in mistake
            assert "location.reload" in mistake
            assert "Другий." in shown("# План\n\nДругий.")
        finally:
            preview.terminate()
    assert sorted(x.name for x in folder.iterdir()) == ["course.toml", "plan.md", "моя задача.md"]


def test_the_sample_has_one_language_and_no_dead_link():
    built.require_sample_site()
    site = built.SAMPLE_SITE
    for name in ("book.pdf", "practice.html", "desk.html", "offline-worker.js"):
        assert (site / name).is_file()
    for page in (*site.glob("*.html"), *site.glob("chapters/*/*.html")):
        html = page.read_text(encoding="utf-8")
        assert "btn-language-switch" not in html and 'class="app-language"' not in html
        for link in map(urlsplit, re.findall(r'<[a-z][^<>]* (?:href|src)="([^"]+)"', html)):
            assert link.scheme or (page.parent / unquote(link.path)).exists(), (page, link)
    index = (site / "searchindex.js").read_text(encoding="utf-8")
    found = json.loads(index[index.index("{") : -1])["docnames"]
    assert "chapters/uk/syllabus" in found and "chapters/uk/pump-test" not in found
    assert str(built.SAMPLE_EDITION) not in index
    for name in ("water-hammer", "water-hammer-workbook"):
        download = nbformat.read(site / f"chapters/uk/{name}.ipynb", 4)
        assert any("book.add_practical('water-hammer.md'" in cell.source for cell in download.cells)
