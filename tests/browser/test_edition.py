"""An edition's problems as the built site gives them to the browser's Python."""

import base64
import hashlib
import io
import json
import re
import shutil
import zipfile

import jupytext
import pytest
from vodocalc_site import solver

from tests.browser import test_desk as desk
from tests.browser.test_practice import ask, text, typed
from tests.course.grade.returning import hand_in, sheet
from tests.solving.practical.test_solving import ITERATING, by_hand
from tests.solving.practical.writing import WATER_HAMMER, practical
from vodocalc.browser import edition as site
from vodocalc.browser.practice import forms, requests
from vodocalc.course import edition, manifest
from vodocalc.solving import registry

HAMMER = "water-hammer"
SETTINGS = """
classes = ["water-hammer.md", "leak-location", "own.md"]
[defaults]
material = "cast-iron-used"
[variants]
water-hammer = "table.csv"
"""


def publish(folder, settings):
    """Leaves this process knowing only what a page would, and gives the site's file."""
    (folder / "course.toml").write_text(settings, encoding="utf-8")
    listing = json.dumps(solver.listing(edition.load(folder)), ensure_ascii=False)
    registry._added.clear()
    registry.offered.clear()
    site.use(listing)
    return listing


@pytest.fixture
def published(tmp_path):
    shutil.copy(WATER_HAMMER, tmp_path)
    practical(tmp_path, ITERATING)
    (tmp_path / "table.csv").write_text("L;t\n1000;2\n3000;9\n", encoding="utf-8")
    return publish(tmp_path, SETTINGS)


def verdicts(reply):
    return {name: mark["verdict"] for name, mark in reply["marks"].items()}


def test_the_page_follows_the_editions_numbers_and_defaults(published):
    places = [registry.find(name).place.render("en") for name in json.loads(published)]
    assert places == ["class 1", "class 2", "class 3"]
    assert ask("task", "leak-location", "drawn-1")["inputs"]["material"] == "cast-iron-used"
    assert "cast iron" in text(ask("task", "leak-location", "variant-1", "en")).lower()
    assert "cast iron" not in text(ask("task", "leak-location", "example", "en")).lower()


def test_the_file_holds_no_folder_and_no_output(tmp_path):
    notebook = jupytext.read(WATER_HAMMER)
    notebook.cells[1].outputs = [{"output_type": "stream", "name": "stdout", "text": "x" * 10**5}]
    (tmp_path / "удар у трубі.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    listing = publish(tmp_path, 'classes = ["удар у трубі.ipynb"]')
    assert len(listing) < 3000
    assert tmp_path.name not in listing
    results = ask("solve", "удар-у-трубі", "example")["results"]
    assert results == pytest.approx(by_hand(2000, 300, 8, 1.3, 3))


def test_a_notebook_runs_only_when_its_problem_is_asked_for():
    site.use(json.dumps({"broken": {"notebook": {"file": "broken.md", "text": ""}}}))
    assert ask("task")["questions"]


@pytest.mark.parametrize("name", [HAMMER, "own"])
def test_every_task_of_a_practical_can_be_finished_with_help_at_each_step(published, name):
    form = forms.form(registry.find(name), site.tables.get(name), "uk")
    assert all(field["main"] for field in form["inputs"])
    for case in [*form["cases"], {"key": "drawn-5", "inputs": {}}]:
        task = ask("task", name, case["key"], inputs=case["inputs"])
        data = {"problem": name, "case": case["key"], "inputs": task["inputs"]}
        right = {key: typed(value) for key, value in ask("solve", **data)["results"].items()}
        assert ask("mark", **data, answers=right)["score"] == 100
        for question in task["questions"]:
            for help in ("formula", "line"):
                assert not re.search(r"^$|[$\\]", text(ask(help, **data, name=question["name"])))


def test_a_slip_is_carried_across_the_branch(published):
    # With T = 2.5 s the valve is slow, and ΔH = 2·2000·1.3/(9.81·3) = 176.7 m.
    reply = ask("mark", HAMMER, "example", answers={"c": "1218", "T": "2,5", "dH": "176,7"})
    assert verdicts(reply) == {"c": "correct", "T": "wrong", "dH": "carried"}


def test_the_calculator_takes_units_and_writes_a_report(published):
    inputs = {"L": "1,5 км", "t": "0,5 хв"}
    assert ask("solve", HAMMER, "", inputs=inputs)["results"] == pytest.approx(
        by_hand(1500, 300, 8, 1.3, 30)
    )
    docx = base64.b64decode(ask("report", HAMMER, "", inputs=inputs, book="")["docx"])
    assert "Фаза удару" in zipfile.ZipFile(io.BytesIO(docx)).read("word/document.xml").decode()


def test_an_authors_words_are_never_taken_for_names(tmp_path):
    code = """
a, v_max = given("a", 2, "m", "a width"), given("v", 3, "m/s", "the limit")
t = step("t", a / v_max, "s", "time (t)")
conclude("It takes a while (a), t, at v_max.")
results(t)"""
    practical(tmp_path, code)
    publish(tmp_path, 'classes = ["own.md"]')
    shown = text(ask("solve", "own", "example", "en"))
    assert "It takes a while (a), t, at v_max." in shown
    assert "Time (t)" in shown


def test_data_kept_from_an_earlier_notebook(published):
    kept = {"L": "900", "gone": "5"}
    fresh = ask("task", HAMMER, "drawn-3")
    assert ask("task", HAMMER, "drawn-3", inputs=kept) == fresh
    (error,) = ask("task", HAMMER, "assigned-x", "en", inputs=kept)["errors"]
    assert error["message"].startswith("This problem has changed")
    reply = ask("mark", HAMMER, "example", answers={"c": "1218", "gone": "1"})
    assert verdicts(reply) == {"c": "correct"}


def test_an_edition_may_solve_individual_tasks_too(tmp_path):
    data = {"case": "assigned-x", "inputs": ask("task", case="drawn-1")["inputs"]}
    publish(tmp_path, 'solutions = "all"')
    assert ask("solve", **data)["results"]
    publish(tmp_path, "")
    assert ask("solve", **data)["errors"]


def test_a_checker_only_site_has_no_solution_of_a_practical(tmp_path):
    shutil.copy(WATER_HAMMER, tmp_path)
    publish(tmp_path, 'solutions = "checker"\nclasses = ["water-hammer.md"]')
    solver.write_problems(edition.load(tmp_path), "uk", tmp_path / "uk")
    written = [path.name for path in (tmp_path / "uk" / HAMMER).iterdir()]
    assert len(written) == 11
    assert all(name.endswith(".task.json") for name in written)


def issue(folder, *problems):
    """The desk's downloads, and the tasks as the command reads them from its secret ZIP."""
    made = desk.ask("assign", students=[*map(desk.row, desk.NAMES)], problems=problems, seed="7")
    tasks = manifest.read(hand_in(folder, desk.members(made["secret"]))).students
    registry.use_issued([])
    return made, tasks


def hammer_sheet(task):
    found = by_hand(**task.inputs[HAMMER])
    return sheet(task, {f"{HAMMER}/{name}": f"{value:.4g}" for name, value in found.items()})


def test_the_desk_sets_the_tasks_that_the_command_does(published, tmp_path, cli):
    made, tasks = issue(tmp_path / "page", HAMMER, "leak-location", "own")
    assert [task.inputs[HAMMER]["L"] for task in tasks] == [1000, 3000, 1000]
    assert {task.inputs["leak-location"]["material"] for task in tasks} == {"cast-iron-used"}
    blank = next(x for name, x in desk.members(made["handout"]).items() if name.endswith(".xlsx"))
    own = json.loads(requests.answer('{"name": "a.xlsx", "lang": "uk"}', [blank]))["inputs"]
    assert ask("solve", HAMMER, "", inputs=own[HAMMER])["results"] == pytest.approx(
        by_hand(1000, 300, 8, 1.3, 2)
    )

    registry.offered.clear()
    hand_in(tmp_path / "mail", {"a.xlsx": hammer_sheet(tasks[0])})
    assert cli("grade", tmp_path / "page", tmp_path / "mail")[0] == 0
    adding = [word for name in desk.NAMES for word in ("--add", name)]
    options = ["--problems", "all", "--seed", "7", "--course", tmp_path]
    assert cli("assign", *adding, *options, "--out", tmp_path / "command")[0] == 0
    same = manifest.read(tmp_path / "command").students
    assert [task.inputs for task in same] == [task.inputs for task in tasks]


def test_the_desk_runs_no_code_but_the_sites_until_the_instructor_agrees(published, tmp_path):
    made, tasks = issue(tmp_path / "page", HAMMER)
    work = {"a.xlsx": hammer_sheet(tasks[0])}
    assert desk.points(desk.mark(made["secret"], work)) == ["100", "—", "—"]
    files, trace = desk.members(made["secret"]), tmp_path / "ran"
    (copy,) = (name for name in files if "key/practicals" in name)
    (listing,) = (name for name in files if name.endswith("manifest.json"))
    files[copy] = files[copy].replace(
        b"g = Q", f"open({str(trace)!r}, 'w').close(); g = Q".encode()
    )
    forged = json.loads(files[listing])
    forged["practicals"][HAMMER]["text"] = hashlib.sha256(files[copy]).hexdigest()
    files[listing] = json.dumps(forged).encode()
    reply = desk.mark(desk.zipped(files), work)
    assert reply["needs_consent"] and "water-hammer.md" in reply["error"]
    assert not trace.exists()
    desk.mark(desk.zipped(files), work, is_own=True)
    assert trace.exists()


def test_the_desk_marks_as_issued_says_so_and_keeps_nothing(published, tmp_path):
    made, tasks = issue(tmp_path / "page", HAMMER)
    changed = WATER_HAMMER.read_text(encoding="utf-8").replace("1425", "1200")
    (tmp_path / "water-hammer.md").write_text(changed, encoding="utf-8")
    publish(tmp_path, SETTINGS)
    trace = tmp_path / "ran"
    planted = changed.replace("g = Q", f"open({str(trace)!r}, 'w').close(); g = Q").encode()
    work = {"a.xlsx": hammer_sheet(tasks[0]), "water-hammer.md": planted}
    work["key/practicals/water-hammer.md"] = planted
    assert desk.mark(made["secret"], work)["needs_consent"]
    reply = desk.mark(made["secret"], work, is_own=True)
    assert desk.points(reply) == ["100", "—", "—"]
    assert any("calculation has changed" in note for note in reply["notes"])
    assert not trace.exists()
    assert "1200" in registry.find(HAMMER).notebook.text

    publish(tmp_path, 'classes = ["pipe-survey"]')
    assert desk.points(desk.mark(made["secret"], work, is_own=True)) == ["100", "—", "—"]
    assert HAMMER not in registry.names()
    assert (
        "is unknown"
        in desk.ask("assign", students=[desk.row("А Б")], problems=[HAMMER], seed="7")["error"]
    )
