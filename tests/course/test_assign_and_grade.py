import json
import shutil
from pathlib import Path

import docx
import openpyxl
import pytest

from vodocalc.course import manifest, papers, roster
from vodocalc.course.assign import assigning
from vodocalc.solving import registry

NAMES = [
    "Бондар Ольга",
    "Бондар Ольга",
    "=SUM(A1) <b>&$x$",
    "../../Ткач Іван",
    "Коваль Ян",
    "CON",
    "Мороз Лев",
]
PROBLEMS = "pipe-survey,siphon"


@pytest.fixture
def assign(cli, tmp_path):
    def assign(names, folder="робота", seed=7, chosen=PROBLEMS):
        rows = "".join(f"{number};{name}\n" for number, name in enumerate(names, 1))
        (tmp_path / "група.csv").write_text(f"№;ПІБ\n{rows}", encoding="cp1251")
        options = ("--problems", chosen, "--seed", seed, "--out", tmp_path / folder)
        if doubts := roster.read(tmp_path / "група.csv").doubts:
            options += ("--take", *(doubt.row for doubt in doubts))
        return cli("assign", tmp_path / "група.csv", *options, "--lang", "uk")

    return assign


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def fill(folder, task, target, **changed):
    """Return the task's sheet with every result right, but for those `changed`."""
    book = openpyxl.load_workbook(folder / "students" / f"{task.stem}.xlsx")
    true = {f"{s.problem.name}/{k}": v for s in task.solutions() for k, v in s.results.items()}
    for _, answer, key in book.active.iter_rows():
        value = true.get(key.value)
        if isinstance(value, float):
            answer.value = f"{value:.4g}".replace(".", ",") if value < 1e4 else round(value)
        elif value is not None:
            answer.value = "так" if value else "ні"
        answer.value = changed.get(
            key.value, changed.get(str(key.value).rpartition("/")[2], answer.value)
        )
    target.parent.mkdir(exist_ok=True)
    book.save(target)


def gradebook(folder):
    book = openpyxl.load_workbook(folder / "gradebook.xlsx", data_only=True)
    return [list(sheet.values)[1:] for sheet in book.worksheets[:2]]


def test_each_student_gets_a_task_and_names_stay_text(assign, tmp_path):
    assert assign(NAMES)[0] == 0
    folder = tmp_path / "робота"
    tasks = manifest.read(folder).students
    assert [task.name for task in tasks] == NAMES
    assert len({json.dumps(task.inputs["siphon"]) for task in tasks}) == len(NAMES)
    assert {path.name for path in tmp_path.iterdir()} == {"група.csv", "робота"}
    assert len(list((folder / "students").iterdir())) == 2 * len(NAMES)
    awkward = tasks[2]
    paper = docx.Document(folder / "students" / f"{awkward.stem}.docx")
    assert paper.paragraphs[1].text == awkward.name
    assert "oMath" not in paper.element.xml
    assert "oMath" in docx.Document(folder / "key/solutions" / f"{awkward.stem}.docx").element.xml
    sheet = openpyxl.load_workbook(folder / "students" / f"{awkward.stem}.xlsx").active
    key = openpyxl.load_workbook(folder / "key/key.xlsx").worksheets[0]
    assert [(c.value, c.data_type) for c in (sheet["B2"], key["B4"])] == [(awkward.name, "s")] * 2
    assert not any(answer.value for _, answer, name in sheet if "/" in str(name.value))
    assert key.cell(4, key.max_column).value == pytest.approx(
        awkward.solutions()[0].results["resistance_ratio"], rel=1e-4
    )


def test_adding_a_student_changes_nobody_else(assign, tmp_path):
    assign(NAMES[:3])
    before, first = contents(tmp_path / "робота"), manifest.read(tmp_path / "робота").students
    longer = ["Антонюк Яна", "БОНДАР  ОЛЬГА", *NAMES[1:3]]
    assign(longer)
    after = contents(tmp_path / "робота")
    assert {path.name for path in before if before[path] != after[path]} == {
        "all-tasks.docx",
        "defence.docx",
        "key.xlsx",
        "manifest.json",
    }
    assert manifest.read(tmp_path / "робота").students[:3] == first
    assert len(after) == len(before) + 3
    assign(longer, "заново")
    assert [t.inputs for t in manifest.read(tmp_path / "заново").students[1:]] == [
        t.inputs for t in first
    ]


def test_another_assignment_or_a_folder_in_use_is_left_alone(assign, tmp_path):
    assign(NAMES[:1])
    before = contents(tmp_path / "робота")
    assert [assign(NAMES, seed=8)[0], assign(NAMES, "робота/key")[0]] == [2, 2]
    assert contents(tmp_path / "робота") == before


def test_an_interrupted_run_leaves_nothing(assign, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(assigning.Key, "to_xlsx", interrupt)
    assert assign(NAMES[:2])[0] == 130
    assert [path.name for path in tmp_path.iterdir()] == ["група.csv"]


def test_a_locked_key_leaves_the_assignment_as_it_was(assign, tmp_path, monkeypatch):
    assign(NAMES[:1])
    before, replace = contents(tmp_path / "робота"), Path.replace

    def locked(source, target):
        if target.name == "key.xlsx":
            raise PermissionError(13, "locked")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    assert assign(NAMES[:3])[0] == 2
    assert contents(tmp_path / "робота") == before


def test_every_problem_can_be_assigned(assign, tmp_path):
    assert assign(NAMES[:2], chosen="all")[0] == 0
    for task in manifest.read(tmp_path / "робота").students:
        assert len(task.inputs) == len(registry.names())
        assert papers.all_tasks([papers.task_sheet(task, task.solutions(), "en")], "en")


def test_grading_lists_every_sheet_it_cannot_mark(assign, cli, tmp_path):
    assign(NAMES)
    folder, inbox = tmp_path / "робота", tmp_path / "здано"
    right, slipped, twice, copied, broken, blank, absent = manifest.read(folder).students
    fill(folder, right, inbox / "моя робота.xlsx")
    wrong = slipped.solutions()[0].results
    doubled = {f"pipe-survey/{name}": 2 * value for name, value in wrong.items()}
    fill(folder, slipped, inbox / "b.xlsx", **doubled, backwater_m="багато")
    fill(folder, twice, inbox / "c1.xlsx")
    fill(folder, twice, inbox / "c2.xlsx", friction_factor=1)
    fill(folder, right, inbox / f"{copied.stem}.xlsx")
    (inbox / f"{broken.stem}.xlsx").write_bytes(b"PK\x03\x04")
    shutil.copy(folder / "students" / f"{blank.stem}.xlsx", inbox / "e.xlsx")
    fill(folder, absent, inbox / "f.xlsx", code="VC-0")

    code, out, _ = cli("grade", folder, inbox)
    assert code == 0
    assert "Marked 3 of 7" in out
    for said in (
        "damaged",
        "not filled",
        "not from this",
        "'багато'",
    ):
        assert said in out
    grades, issues = gradebook(folder / "grades")
    # One slip in five answers, and an unreadable answer.
    assert [row[3:8] for row in grades[:2]] == [
        (100, 100, None, 100, "відмінно"),
        (80, "відкладено", None, None, None),
    ]
    assert all(row[3:8] == (None,) * 5 and row[9] for row in grades[3:])
    assert len(issues) == 8
    assert "версій: 2" in grades[2][9]
    feedback = docx.Document(folder / "grades/feedback" / f"{slipped.stem}.docx")
    assert "зараховано" in feedback.element.xml
    cli("grade", folder, inbox)
    assert gradebook(folder / "grades") == [grades, issues]


def test_format_1_is_still_graded(cli, tmp_path):
    """These files are as a release wrote them. Never regenerate them."""
    stored = Path(__file__).with_name("format-1")
    code, out, _ = cli("grade", stored, stored / "answers.xlsx", "--out", tmp_path / "grades")
    assert (code, out.count("\n")) == (0, 1)
    assert gradebook(tmp_path / "grades")[0][0][-6] == 100


@pytest.mark.parametrize(
    ("text", "message"), [('{"format_version": 99}', "newer"), ("[1", "damaged"), ("{}", "damaged")]
)
def test_an_unreadable_manifest(cli, tmp_path, text, message):
    (tmp_path / "manifest.json").write_text(text, encoding="utf-8")
    code, _, err = cli("grade", tmp_path, tmp_path)
    assert code == 2
    assert message in err


def test_the_key_has_no_column_for_a_result_of_another_task(assign, tmp_path):
    assign(NAMES[:2], chosen="impeller-trim")
    key = openpyxl.load_workbook(tmp_path / "робота/key/key.xlsx").active
    assert key.title == "1. Обточування робочого колеса…"
    assert all(None not in row for row in key.values)
