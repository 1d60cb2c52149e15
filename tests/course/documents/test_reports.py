import io
import re
import sys
import zipfile

import docx
import pytest

import vodocalc
from vodocalc import Quantity, save, solve
from vodocalc.course.documents import equations, pages, pdf, word
from vodocalc.solving import registry, variants
from vodocalc.solving.render import omml
from vodocalc.working.figures import Column, Table

every_problem = pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)
AWKWARD = '<Ї> & "$x_1$" #[a] \\ =1'


@every_problem
def test_every_step_is_a_native_equation_and_every_plot_is_there(problem, tmp_path):
    solution = solve(problem.name, variant=1, corrected=True, lang="uk")
    save(solution, tmp_path / "звіт.docx")
    document = docx.Document(tmp_path / "звіт.docx")
    formulas = [table for table in document.tables if "oMath" in table._tbl.xml]
    text = "\n".join(each.text for each in document.paragraphs)
    assert re.findall(r"Таблиця (\d+) —", text) == re.findall(r"в таблиці (\d+)\.\n", text)
    assert {len(table.columns) for table in formulas} == {1}
    assert len(formulas) >= len(solution.steps)
    assert len(document.inline_shapes) == len(solution.charts)
    assert len(re.findall(r"Рисунок \d+ — ", text)) == len(solution.charts)
    assert "РОЗВ’ЯЗОК ІЗ КНИГИ\nВодопостачання та" in text and "Виконавець" not in text
    assert not re.search(r"[\\$\x01]", "".join(document.element.itertext()))


@every_problem
def test_no_line_of_an_equation_is_wider_than_the_page(problem):
    for number in variants.table(problem):
        for step in solve(problem.name, variant=number).steps:
            for line in equations.lines(step, omml.OMML["uk"]):
                assert omml.width(line) <= equations.LINE_WIDTH + 6, str(step)


@every_problem
def test_pdf(problem, tmp_path):
    save(solve(problem.name, variant=2, lang="uk"), tmp_path / "звіт.pdf", institution=AWKWARD)
    assert (tmp_path / "звіт.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_follows_the_standard_and_names_stay_text(cli, tmp_path):
    path = tmp_path / "report.docx"
    cli(
        "solve",
        "siphon",
        "--variant",
        3,
        "--lang",
        "uk",
        "--out",
        path,
        "--student",
        AWKWARD + "\x07",
    )
    document = docx.Document(path)
    page, normal = document.sections[0], document.styles["Normal"]
    sizes = page.page_width, page.page_height, page.left_margin, page.top_margin
    assert [round(size.mm) for size in sizes] == [210, 297, 25, 20]
    assert (normal.font.name, normal.font.size.pt) == ("Times New Roman", 14)
    assert normal.paragraph_format.line_spacing == 1.5
    assert round(normal.paragraph_format.first_line_indent.cm, 2) == 1.25
    assert page.different_first_page_header_footer
    texts = [paragraph.text for paragraph in document.paragraphs]
    assert {f"Виконавець: {AWKWARD}", "Варіант 3", "Таблиця 1 — Вихідні дані"} <= set(texts)
    assert zipfile.ZipFile(io.BytesIO(path.read_bytes())).testzip() is None


@every_problem
def test_a_named_report_holds_nothing_of_the_books_work(problem, tmp_path):
    solution = solve(problem.name, variant=1, lang="uk")
    save(solution, tmp_path / "звіт.docx", group="ВВ-31")
    document = docx.Document(tmp_path / "звіт.docx")
    texts = [each.text for each in document.paragraphs]
    assert (len(document.tables), len(document.inline_shapes)) == (1, 0)
    _title, work, conclusion = re.split("\nРОЗРАХУНОК\n|\nВИСНОВКИ\n", "\n".join(texts))
    assert all(set(gap) == {"_"} for gap in work.split("\n")[1::2])
    assert set(conclusion) == {"_", "\n"}
    assert not re.search(r"[\\$]", work)


def test_a_students_lines_text_and_tables_are_in_their_report():
    line = vodocalc.step("h", Quantity("H_1", 41.2, "м") - Quantity("H_2", 35.4, "м"), "м")
    given = {"head_loss_m": line, "velocity_m_s": AWKWARD, "reynolds": 2.5, "status": "doubtful"}
    table = Table("mine", "Моя таблиця", [Column("x", "Ікс")], [[7]])
    solution, people = solve("pipe-survey", variant=1), pages.TitlePage(student=AWKWARD)
    elements = pages.own_report(solution, people, given, "uk", "VC-1", [table], f"А.\n\n{AWKWARD}")
    document = docx.Document(io.BytesIO(word.to_docx(elements, "uk")))
    texts = [each.text for each in document.paragraphs]
    assert {AWKWARD, "2,5", "сумнівні", "Таблиця 2 — Моя таблиця"} <= set(texts)
    assert texts[-2:] == ["А.", AWKWARD]
    assert "41,2−35,4=5,8" in "".join(document.tables[1]._tbl.xpath(".//m:t/text()"))
    assert pdf.to_pdf(elements, "uk").startswith(b"%PDF")


def test_the_command_takes_answers_and_says_when_there_are_none(cli, tmp_path):
    path = tmp_path / "report.docx"
    task = ("solve", "pump-schedule", "--variant", 1, "--lang", "en", "--force")
    assert "--answer" in cli(*task, "--out", path, "--student", "Ada")[1]
    given = ("--answer", "groups_2_step=" + "1" * 6 + "2" * 18, "tank_2_step_m3=9 + 1 = 10 m³")
    assert "--answer" not in cli(*task, "--out", path, *given)[1]
    assert {"0–6 / 6–24", "9 + 1 = 10 m³"} <= {x.text for x in docx.Document(path).paragraphs}
    for refused in (
        given,
        (*given, "--out", tmp_path / "a.md"),
        ("--out", path, "--answer", "x=1"),
    ):
        assert cli(*task, *refused)[0] == 2
    assert list(tmp_path.iterdir()) == [path]


def test_a_missing_extra_is_named(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    code, _, err = cli("solve", "sewer-loop", "--example", "--out", tmp_path / "report.pdf")
    assert (code, list(tmp_path.iterdir())) == (2, [])
    assert "pip install typst" in err
