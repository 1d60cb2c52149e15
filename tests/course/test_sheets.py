import io

import openpyxl
import pytest

from tests.course.grade.returning import LOSS, sheet, student, zipped
from vodocalc.course import sheet_data, sheets
from vodocalc.course.tables.cells import Unreadable
from vodocalc.solving import registry, variants
from vodocalc.solving.marking import answers
from vodocalc.solving.render import outline
from vodocalc.solving.render.plain import plain
from vodocalc.working.errors import InputError

OLHA = student(1, "Бондар Ольга")


def load(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def read_back(book):
    book.save(content := io.BytesIO())
    return sheets.parse("a.xlsx", content.getvalue())


def solutions(name):
    problem = registry.find(name)
    return [problem.solve(row) for row in variants.table(problem, True).values()]


@pytest.mark.parametrize("name", registry.names())
def test_every_row_is_read_back_and_the_bold_ones_carry_the_score(name):
    solution = solutions(name)[0]
    book = load(sheets.blank(OLHA, [solution], "uk"))
    rows = {
        key.value.removeprefix(f"{name}/"): (label, answer)
        for label, answer, key in book.active
        if str(key.value).startswith(f"{name}/")
    }
    for key, (_label, answer) in rows.items():
        answer.value = key
    assert read_back(book)[:3] == (OLHA.code, OLHA.name, {name: {key: key for key in rows}})
    assert {key for key, (label, _) in rows.items() if label.font.b} == {
        *answers.required(solution)
    }


def test_labels_are_those_of_the_students_own_variant():
    seen = set()
    for solution in solutions("pump-schedule"):
        rows = load(sheets.blank(OLHA, [solution], "en")).active.values
        labels = {str(key).partition("/")[2]: label for label, _answer, key in rows}
        for step in solution.steps:
            if step.name in labels:
                assert labels[step.name] == plain(outline.answer_name(step), "en")
        seen |= {label for label in labels.values() if label}
    assert any("8–9" in label for label in seen)
    assert any("9–10" in label for label in seen)


def test_class_8_asks_for_each_grouping_just_before_its_supplies():
    solution = solutions("pump-schedule")[0]
    rows = list(load(sheets.blank(OLHA, [solution], "en")).active.values)
    asking = [n for n, (label, *_) in enumerate(rows) if "Hours of each step" in str(label)]
    assert len(asking) == 4
    assert all("supply" in rows[n + 1][2] for n in asking)


@pytest.mark.parametrize(
    "change",
    [
        lambda book: book.active.delete_rows(1),
        lambda book: book.active.delete_cols(1),
        lambda book: book.active.insert_cols(3),
        lambda book: book.active.insert_rows(1, 3),
        lambda book: book.create_sheet("Чернетка", 0).append([1, 2, 3]),
        lambda book: book.copy_worksheet(book.active),
    ],
)
def test_a_rearranged_sheet(change):
    change(book := load(sheet(OLHA, "1,5")))
    assert read_back(book)[:3] == (OLHA.code, OLHA.name, {"pipe-survey": {"head_loss_m": "1,5"}})


def test_a_label_is_not_taken_for_a_deleted_code():
    book = load(sheet(OLHA, "1"))
    book.active.delete_cols(2)
    assert read_back(book).code == ""


def test_two_answers_to_one_question_are_left_to_the_instructor():
    book = load(sheet(OLHA, "1"))
    book.active.append(["again", "2", LOSS])
    assert isinstance(read_back(book).answers["pipe-survey"]["head_loss_m"], Unreadable)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", b"a,,vodocalc-answers/2\n", "newer"),
        ("a.csv", b"a,1\nb,2\n", "not an answer sheet"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c", "only ZIP"),
        ("a.numbers", zipped({"Index/Document.iwa": b""}), "Apple Numbers"),
    ],
    ids=["newer", "other table", "7z", "Numbers"],
)
def test_a_file_that_cannot_be_read_says_why(name, content, cause):
    with pytest.raises(InputError, match=cause):
        sheets.parse(name, content)


def two_problems():
    survey, leak = solutions("pipe-survey")[0], solutions("leak-location")[0]
    task = OLHA._replace(
        inputs={x.problem.name: variants.table(x.problem, True)[1] for x in (survey, leak)}
    )
    return sheets.blank(task, [survey, leak], "uk")


def looks(book):
    return [
        (cell.coordinate, cell.font.b, cell.fill.fgColor.rgb, cell.number_format)
        + ((cell.value,) if cell.column != 2 or tab is not book.active else ())
        for tab in book
        for row in tab
        for cell in row
    ]


@pytest.mark.parametrize("saved_again", [False, True])
def test_filling_in_replaces_one_problem_and_keeps_the_rest(saved_again):
    issued = two_problems()
    first = {"pipe-survey": {"head_loss_m": "=1 <&> 2"}, "leak-location": {"min_head_m": "19"}}
    content = sheets.filled(issued, "a.xlsx", first, "uk")
    assert sheets.parse("a.xlsx", content) == (OLHA.code, OLHA.name, first)
    assert looks(load(content)) == looks(load(issued))
    if saved_again:
        load(content).save(saved := io.BytesIO())
        content = saved.getvalue()
    content = sheets.filled(content, "a.xlsx", {"leak-location": {"status": "можливі"}}, "uk")
    answered = first | {"leak-location": {"status": "можливі"}}
    assert sheets.parse("a.xlsx", content).answers == answered
    *_, before, row = load(content).active.values
    assert before[2].startswith("leak-location/")
    assert row[0].startswith("Чи ") and row[1:] == ("можливі", "leak-location/status")
    # The new row is there to be used again.
    again = sheets.filled(content, "a.xlsx", {"leak-location": {"status": "ні"}}, "uk")
    assert load(again).active.max_row == load(content).active.max_row


def test_a_sheet_with_an_unknown_practical_is_read_and_filled_in():
    book = load(two_problems())
    for cell in (row[2] for tab in book for row in tab if row[2].value):
        cell.value = cell.value.replace("leak-location", "hammer")
    book.save(saved := io.BytesIO())
    task = sheet_data.read(saved.getvalue(), only="pipe-survey")
    assert ([*task.inputs], task.problems) == (["pipe-survey"], ["pipe-survey", "hammer"])
    given = {"hammer": {"min_head_m": "19", "status": "ні"}}
    content = sheets.filled(saved.getvalue(), "a.xlsx", given, "uk")
    assert sheets.parse("a.xlsx", content).answers == given | {"pipe-survey": {}}


def test_a_sheet_saved_as_text_is_filled_in_as_a_workbook():
    text = f"Аркуш;;{sheets.FORMAT}\nКод;{OLHA.code};code\nВтрати;1;{LOSS}\n"
    content = sheets.filled(text.encode(), "a.csv", {"pipe-survey": {"head_loss_m": "5,8"}}, "uk")
    assert sheets.parse("a.xlsx", content) == (
        OLHA.code,
        "",
        {"pipe-survey": {"head_loss_m": "5,8"}},
    )
