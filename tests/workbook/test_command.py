"""`vodocalc workbook`, and the way from an issued sheet to the instructor's mark."""

import re
import shutil
import zipfile
from pathlib import Path

import nbformat
import openpyxl
import pytest

from tests.workbook import student
from vodocalc import InputError, Workbook, solve
from vodocalc.course import sheets
from vodocalc.course.notebooks.running import Runner
from vodocalc.solving import registry

SAMPLE = Path(__file__).parents[2] / "sample-edition"


def written(cli, *words, out="зошит.ipynb"):
    code, _out, error = cli("workbook", *words, "--out", out, "--force")
    assert code == 0, error
    notebook = nbformat.read(out, 4)
    nbformat.validate(notebook)
    return notebook.cells[1:]  # The first installs the package.


def worked(cells, solution, own=None):
    names = {}
    for source in student.filled(cells, solution, own):
        exec(source, names)
    return names["work"]


def text_of(docx):
    return re.sub("<[^>]+>", "", zipfile.ZipFile(docx).read("word/document.xml").decode())


@pytest.fixture
def sheet(shown, cli):
    Path("група.txt").write_text("Іваненко Ольга Петрівна\n", encoding="utf-8")
    problems = f"pipe-survey,leak-location,{SAMPLE / 'practicals/water-hammer.md'}"
    assert (
        cli("assign", "група.txt", "--problems", problems, "--out", "курс", "--seed", "x")[0] == 0
    )
    registry.forget_added()
    registry.use_issued([])  # The student's computer knows nothing of the practical.
    return Path(shutil.copy(next(Path("курс/students").glob("*.xlsx")), "."))


def test_grade_gives_the_scores_that_the_workbooks_showed(cli, sheet):
    issued, scores = sheet.read_bytes(), []
    for name, own in {"pipe-survey": {"head_loss_m": "H_1"}, "leak-location": {}}.items():
        cells = written(cli, name, "--sheet", sheet, "--lang", "uk")
        solution = Workbook(name, sheet=sheet).solution
        scores.append(worked(cells, solution, own).marks().score)
    assert scores[0] < scores[1] == 100
    assert sheet.read_bytes() == issued
    (filled,) = Path().glob("*-заповнений.xlsx")
    assert cli("grade", "курс", filled)[0] == 0
    (gradebook,) = Path("курс/grades").glob("*.xlsx")
    rows = openpyxl.load_workbook(gradebook, data_only=True).worksheets[0].values
    row = next(row for row in rows if "Іваненко Ольга Петрівна" in row)
    assert [x for x in row if type(x) in (int, float)][1:3] == scores

    report, code = text_of(next(Path().glob("Звіт-Обстеж*.docx"))), sheets.parse("", issued).code
    assert "Іваненко Ольга Петрівна" in report and code in report
    true = Workbook("pipe-survey", sheet=sheet).solution.results["resistance_s2_m5"]
    assert f"{true:.4g}".replace(".", ",") not in report


def test_a_report_that_was_edited_is_never_replaced(shown):
    work = Workbook("pipe-survey", variant=1, lang="en")
    work.answer("head_loss_m", 10.06)
    work.hand_in(student="Ann Lee", conclusion="Clean the pipe.")
    work.hand_in(student="Ann Lee", conclusion="Clean the pipe.")
    (first,) = Path().iterdir()
    assert "Clean the pipe." in text_of(first)
    first.write_bytes(b"edited")
    work.hand_in(student="Ann Lee")
    assert (first.read_bytes(), len(list(Path().iterdir()))) == (b"edited", 2)


def test_a_sheet_is_refused_for_a_problem_that_it_lacks(cli, sheet):
    with pytest.raises(InputError, match="siphon"):
        Workbook("siphon", sheet=sheet)
    code, _out, error = cli("workbook", sheet, "--out", "a.ipynb")
    assert code == 2 and "pipe-survey, leak-location, water-hammer" in error


def test_a_practical_is_worked_where_only_the_package_is_installed(shown, cli):
    path = SAMPLE / "practicals/water-hammer.md"
    cells, solution = written(cli, path, "--variant", "4"), solve(path, variant=4)
    registry.forget_added()
    assert worked(cells, solution).marks().score == 100


def test_an_edition_gives_its_own_variants_and_defaults(shown, cli):
    cells = written(cli, "leak-location", "--variant", "2", "--course", SAMPLE)
    registry.forget_added()
    row = (SAMPLE / "variants/leak-location.csv").read_text(encoding="utf-8-sig").splitlines()[2]
    names = {}
    exec("\n".join(cell.source for cell in cells if cell.cell_type == "code"), names)
    assert names["material"] == "cast-iron-used"
    assert f"{names['L'].value:g}" in re.split("[,;]", row)


def test_own_data_are_written_into_the_notebook(shown, cli):
    cells = written(cli, "leak-location", "--example", "--set", "pump_head_m=19,5")
    work = worked(cells, solve("leak-location", example=True, pump_head_m=19.5))
    assert (work.given("pump_head_m").value, work.marks().score) == (19.5, 100)


def test_a_blank_workbook_runs_in_a_kernel_with_nothing_on_stderr(shown, cli):
    notebook = nbformat.v4.new_notebook(cells=written(cli, "pump-schedule", "--variant", "2"))
    with Runner() as runner:
        cells = runner.run(notebook, "en").cells
    outputs = [output for cell in cells for output in cell.get("outputs", ())]
    assert outputs and not [x for x in outputs if x.output_type == "stream"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("siphon --variant 77 --out a.ipynb", "variant"),
        ("siphon --variant 1 --out a.docx", "must end in .ipynb"),
        ("--out a.ipynb", "name a problem"),
        ("siphon --sheet nowhere.xlsx --out a.ipynb", "nowhere.xlsx"),
        ("siphon --sheet a.xlsx --variant 1 --out a.ipynb", "give no others"),
        ("siphon --variant 1 --out mine.ipynb", "--force"),
    ],
)
def test_a_bad_command_writes_nothing(shown, cli, words, cause):
    Path("mine.ipynb").write_text("work")
    code, _out, error = cli("workbook", *words.split(), "--lang", "en")
    assert code == 2 and cause in error
    assert [x.read_text() for x in Path().iterdir()] == ["work"]


def test_handing_in_from_a_new_kernel_loses_no_answer(sheet):
    work = Workbook("pipe-survey", sheet=sheet)
    work.answer("head_loss_m", 10)
    work.answer("resistance_s2_m5", 3000)
    work.hand_in()
    (filled,) = set(Path().glob("*.xlsx")) - {sheet}
    saved, again = filled.read_bytes(), Workbook("pipe-survey", sheet=sheet)
    again.answer("head_loss_m", 11)
    with pytest.raises(InputError) as refusal:
        again.hand_in()
    assert "Run the cells above again" in refusal.value.render("en")
    assert filled.read_bytes() == saved
