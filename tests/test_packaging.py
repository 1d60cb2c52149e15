import ast
import json
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
SHIPPED = {"vodocalc": "vodocalc", "data": "vodocalc/data", "chapters": "vodocalc/chapters"}


def imported_by(sources):
    names = set()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.add(node.module)
    tops = {name.partition(".")[0] for name in names} - set(sys.stdlib_module_names)
    return {name.lower() for name in tops} - {"vodocalc"}


def declared(requirements):
    return {re.match(r"[\w-]+", each)[0] for each in requirements}


def test_what_the_package_imports_is_declared():
    project = SETTINGS["project"]
    sources = (path.read_bytes() for path in (ROOT / "vodocalc").rglob("*.py"))
    known = declared(project["dependencies"] + project["optional-dependencies"]["pdf"])
    providers = {name.lower(): each for name, each in packages_distributions().items()}
    used = {providers[name][0].lower().replace("_", "-") for name in imported_by(sources)}
    assert {"matplotlib", "typst"} <= used <= known


@pytest.fixture
def checkout(tmp_path):
    for name in SHIPPED:
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    return tmp_path


def test_the_wheel_holds_every_file_even_of_a_new_problem(checkout):
    folder = checkout / "vodocalc" / "problems" / "brand_new"
    folder.mkdir()
    (folder / "__init__.py").touch()
    (folder / "words.toml").touch()
    expected = {
        f"{inside}/{path.relative_to(checkout / name).as_posix()}"
        for name, inside in SHIPPED.items()
        for path in (checkout / name).rglob("*")
        if path.is_file() and not any(part[0] == "." for part in path.relative_to(checkout).parts)
    }
    script = "import setuptools.build_meta as backend; backend.build_wheel('dist')"
    subprocess.run([sys.executable, "-c", script], cwd=checkout, check=True, capture_output=True)
    with zipfile.ZipFile(next(checkout.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_wrong_imports_break_the_contracts(checkout):
    package = checkout / "vodocalc"
    (package / "working" / "wrong.py").write_text("import vodocalc.hydraulics.pipes", "utf-8")
    siphon = next(package.glob("problems/siphon/__init__.py"), package / "problems/siphon.py")
    siphon.write_text("import vodocalc.problems.water_tower", "utf-8")
    program = Path(sysconfig.get_path("scripts"), "lint-imports")
    done = subprocess.run([program], cwd=checkout, capture_output=True, encoding="utf-8")
    assert done.returncode == 1
    assert "vodocalc.working.wrong -> vodocalc.hydraulics.pipes" in done.stdout
    assert "vodocalc.problems.siphon -> vodocalc.problems.water_tower" in done.stdout


def test_the_problem_shown_in_the_docs_works_with_no_other_edit(checkout):
    page = (ROOT / "docs" / "adding-a-problem.md").read_text(encoding="utf-8")
    for name, content in re.findall(r"`(vodocalc/\S+)`:\n\n```\w+\n(.*?)```", page, re.DOTALL):
        (checkout / name).write_text(content, encoding="utf-8")

    def command(*words):
        done = subprocess.run(
            words, cwd=checkout, capture_output=True, encoding="utf-8", check=True
        )
        return done.stdout

    def record(*words):
        return json.loads(command(sys.executable, "-m", "vodocalc", *words, "--format", "json"))

    # h = 1500·0.08² = 9.6 m, which leaves 8.9 m of the 18.5.
    solved = record("solve", "main-loss", "--variant", "2")
    assert solved["results"] == pytest.approx({"head_loss_m": 9.6, "end_head_m": 8.9})
    assert solved["conclusion"] == "Only 8.9\N{NO-BREAK SPACE}m is left, so we adopt a wider main."
    too_low = record("solve", "main-loss", "--example", "--set", "start_head_m=11")
    assert too_low["findings"][0]["consistent_range"]["low"] == pytest.approx(12)
    marks = record("check", "main-loss", "--example", "--answer", "head_loss_m=15", "end_head_m=25")
    assert [each["verdict"] for each in marks["answers"]] == ["wrong", "carried"]
    (checkout / "group.txt").write_text("Коваль Ян Петрович\n", encoding="utf-8")
    assign = ("assign", "group.txt", "--problems", "main-loss", "--out", "course")
    command(sys.executable, "-m", "vodocalc", *assign)
    assert len(list(checkout.glob("course/students/*"))) == 2
    command(Path(sysconfig.get_path("scripts"), "lint-imports"))
