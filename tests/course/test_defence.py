"""The paper of questions for the defence, as an instructor reads it."""

import json
import re
import shutil
from pathlib import Path

import docx
import pytest

from vodocalc.course import defence, manifest
from vodocalc.course.manifest import Task
from vodocalc.solving import generating, registry
from vodocalc.solving.practical.loading import from_text
from vodocalc.solving.render.plain import plain

PAPER = "key/defence.docx"
TANK = """# Tank

```{code-cell}
from vodocalc import given, results, step, verdict
Q = given("Q", 10, "l/s", "inflow", vary=[10, 12])
t = given("t", 100, "s")
W = step("W", Q * t, "m3", "volume")
full = verdict("Does it overflow?", W > 1.1)
results(W, full)
```
"""


def asked(problem, inputs, number=1, lang="en"):
    task = Task(number, f"VC-{number}", "", "", {})
    found = defence.questions(task, problem.solve(inputs, checked=False), "seed")
    return [[plain(x, lang).replace("\N{NO-BREAK SPACE}", " ") for x in each] for each in found]


def read(folder):
    """The students' headings, and the cells of each table."""
    paper = docx.Document(folder / PAPER)
    tables = [[[cell.text for cell in row.cells] for row in each.rows] for each in paper.tables]
    return [each.text for each in paper.paragraphs if each.text][1:], tables


def test_a_practical_is_asked_its_formula_and_an_input_that_varies():
    theory, what_if = asked(from_text("tank.md", TANK), {"Q": 10, "t": 100})
    assert theory[0] == "Volume W: write the formula, and explain its symbols and their units."
    assert theory[1].startswith("W = Q·t = ")
    assert re.search(r"where Q — inflow, \S+/s; t — quantity, s\.$", theory[1])
    assert what_if == [
        "Inflow Q, l/s: what changes if 10 becomes 12?",
        "Volume W: 1 → 1.2 m³\vDoes it overflow? no → yes",
    ]


def test_a_change_within_the_tolerance_is_not_asked():
    slight = from_text("tank.md", TANK.replace("[10, 12]", "[10, 10.1]"))
    assert len(asked(slight, {"Q": 10, "t": 100})) == 1


@pytest.mark.parametrize("name", registry.names())
def test_neighbours_differ_and_the_changed_data_are_sound(name):
    problem = registry.find(name)
    inputs = generating.task_inputs(problem, next(generating.variants(problem, "defence")))
    first, second = (asked(problem, inputs, number) for number in (1, 2))
    assert first[0] != second[0]
    assert first[0][0] in [plain(x, "en") for x in problem.words.under("defence").values()]
    for _theory, (question, answer) in (first, second):
        old, new = map(float, re.search(r"if (\S+) becomes (\S+)\?", question).groups())
        (changed,) = (
            x
            for x in problem.what_if
            if inputs.get(x) == old and plain(problem.input(x).label, "en")[1:] in question
        )
        assert problem.solve(inputs | {changed: new}).status == "ok"
        assert " → " in answer


def test_it_follows_the_students_and_problems_and_no_question_changes(cli, tmp_path):
    def assign(*words):
        assert cli("assign", "--out", tmp_path, "--lang", "uk", *words)[0] == 0
        return read(tmp_path)

    people = ["--add", "Бондар Ольга", "--add", "Коваль Ян"]
    _names, (first, second) = assign(*people, "--problems", "pipe-survey")
    assert len(first) == 3
    assert first[1] != second[1]
    assert not re.search(r"[a-z]{3}|\$", str(first))
    names, tables = assign("--rename", 2, "Коваль <Яна>", "--problems", "siphon")
    assert tables[::2] == [first, second]
    codes = [task.code for task in manifest.read(tmp_path).students]
    assert names == [f"1. Бондар Ольга, {codes[0]}", f"2. Коваль <Яна>, {codes[1]}"]
    assert assign("--remove", 1) == (names[1:], tables[2:])


def test_an_earlier_assignment_gains_it_and_keeps_every_other_file(cli, tmp_path):
    shutil.copy(Path(__file__).with_name("format-1") / manifest.FILE, tmp_path)
    assert cli("assign", "--out", tmp_path)[0] == 0
    (tmp_path / PAPER).unlink()
    stored = json.loads((tmp_path / manifest.FILE).read_bytes())
    del stored["checksums"][PAPER]
    (tmp_path / manifest.FILE).write_text(json.dumps(stored), encoding="utf-8")
    before = {x: x.read_bytes() for x in tmp_path.rglob("*.*") if x.name != manifest.FILE}

    said = cli("assign", "--out", tmp_path)[1]
    assert f"Added: {PAPER}" in said
    assert "damaged" not in said
    assert "Hand out" not in said
    assert len(read(tmp_path)[0]) == len(stored["students"])
    assert all(path.read_bytes() == content for path, content in before.items())
    now = json.loads((tmp_path / manifest.FILE).read_bytes())
    del now["checksums"][PAPER]
    assert now == stored
