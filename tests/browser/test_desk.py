"""The instructor's page without its browser, beside the command."""

import base64
import io
import json
import re
import tempfile
import unicodedata
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.course.grade.returning import HANDED_IN, hand_in, sheet, zipped
from tests.course.grade.semester import DISTANCE, LEAK, SURVEY, right
from vodocalc.browser.desk import requests
from vodocalc.browser.desk.words import DESK, REPLY
from vodocalc.course import manifest
from vodocalc.solving import registry

ROSTERS, FORMAT_1 = HANDED_IN.parents[1] / "roster/samples", HANDED_IN.parents[1] / "format-1"
NAMES = ["Іваненко Ґанна", "Їжакевич Йосип", "Шевчук Олег"]


def ask(action, chosen=(), progress=lambda *_: None, **asked):
    """`chosen` maps each role to its files, by path."""
    given = [(role, *file) for role, files in dict(chosen).items() for file in files.items()]
    listed = [{"role": role, "path": path} for role, path, _content in given]
    request = {"action": action, "lang": "en", "files": listed, **asked}
    reply = json.loads(requests.answer(json.dumps(request), [x[2] for x in given], progress))
    files = {x["kind"]: base64.b64decode(x["base64"]) for x in reply.pop("downloads", [])}
    said = json.dumps(reply)
    assert " --" not in said
    assert tempfile.gettempdir() not in said
    return reply | files


def row(name, **more):
    blank = {"number": 0, "group": "ВВ-51", "email": "", "id_number": "", "removed": False}
    return blank | {"name": name} | more


def members(archive):
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def stored(archive):
    return json.loads(members(archive)[manifest.FILE])["students"]


def on_disk(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder.parent).as_posix(): path.read_bytes() for path in found}


def mark(archive, work=(), gradebook=None, tolerance="2", **more):
    chosen = {"assignment": {"a.zip": archive}, "work": dict(work)}
    chosen["gradebook"] = {"mine (1).xlsx": gradebook} if gradebook else {}
    return ask("mark", chosen, tolerance=tolerance, **more)


def change(archive, rows=None, problems=()):
    chosen = {"assignment": {"a.zip": archive}}
    rows = rows or ask("open", chosen)["assignment"]["students"]
    return ask("assign", chosen, students=rows, problems=problems)


def points(reply):
    return [cells[1]["text"] for cells in reply["table"]["rows"]]


def typed(gradebook, **cells):
    book = openpyxl.load_workbook(io.BytesIO(gradebook))
    for address, value in cells.items():
        book.worksheets[0][address] = value
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.fixture(scope="module")
def made():
    rows = [row(name, email=f"s{n}@example.org") for n, name in enumerate(NAMES)]
    return ask("assign", students=rows, problems=[SURVEY, LEAK], seed="7")


@pytest.fixture(scope="module")
def tasks(made, tmp_path_factory):
    return manifest.read(hand_in(tmp_path_factory.mktemp("desk"), members(made["secret"]))).students


@pytest.fixture(scope="module")
def sheets(tasks):
    return [{f"{task.stem}.xlsx": sheet(task, right(task))} for task in tasks]


@pytest.fixture(scope="module")
def first(made, sheets):
    return mark(made["secret"], sheets[0])


def test_lists_are_shown_as_read_with_what_was_left_out():
    lists = {name: (ROSTERS / name).read_bytes() for name in ("signatures.xlsx", "two-sheets.xlsx")}
    reply = ask("list", {"list": lists})
    assert len(reply["students"]) == len(reply["doubts"]) == 4
    assert reply["doubts"][0]["where"] == "two-sheets.xlsx"
    assert reply["notes"][0].startswith("Students found: 4.")
    dean = next(each for each in reply["remarks"] if "Декан" in each["where"])
    assert dean["why"].startswith("Left out")
    assert dean["where"].startswith("signatures.xlsx, row ")


def test_an_unclear_column_is_a_question():
    chosen = {"list": {"a.csv": "Гук Лев;Коваль Ян\nТкач Ія;Білик Ада".encode()}}
    choices = ask("list", chosen)["columns"]["choices"]
    assert choices[1] == {"number": 2, "text": "'Коваль Ян', 'Білик Ада'"}
    rows = ask("list", chosen, columns={"a.csv": [2]})["students"]
    assert [each["name"] for each in rows] == ["Коваль Ян", "Білик Ада"]


@pytest.mark.parametrize(
    ("listed", "numbers"),
    [
        ([*NAMES, "Гук Лев"], [1, 2, 3, 0]),
        ([NAMES[0], "Гук Лев", "Ткач Ія"], [0, 0, 0]),
        # A doubtful row is not asked about again once it has a task.
        ([NAMES[0], NAMES[1].lower(), NAMES[2]], [1, 2, 3]),
    ],
)
def test_a_list_of_the_same_class_joins_the_assignment_in_hand(listed, numbers, made):
    chosen = {"assignment": {"a.zip": made["secret"]}, "list": {"a": "\n".join(listed).encode()}}
    rows = ask("list", chosen, mayBeAnother=True)["students"]
    assert [each["number"] for each in rows] == numbers


def test_students_get_no_secret_and_the_archive_says_which_is_which(made, tasks):
    own = {f"{task.stem}.{suffix}" for task in tasks for suffix in ("docx", "xlsx")}
    whole = members(made["secret"])
    assert members(made["handout"]) == {name: whole[f"students/{name}"] for name in own}
    assert made["print"] == whole["all-tasks.docx"]
    guide = whole["README.txt"].decode("utf-8-sig")
    assert guide.index("students:") < guide.index("SECRET") < guide.index("manifest.json")
    assert "СЕКРЕТНО" in guide


def test_the_page_and_the_command_take_turns(made, tasks, sheets, cli, tmp_path):
    roster, folder = tmp_path / "list.txt", tmp_path / "курс"
    roster.write_text("\n".join(NAMES), encoding="utf-8")
    cli("assign", roster, "--problems", f"{SURVEY},{LEAK}", "--seed", 7, "--out", folder)
    assert [(x.code, x.inputs) for x in manifest.read(folder).students] == [
        (x.code, x.inputs) for x in tasks
    ]
    assert cli("grade", folder, hand_in(tmp_path / "in-0", sheets[0]))[0] == 0
    book = folder / "grades/gradebook.xlsx"
    book.write_bytes(typed(book.read_bytes(), D2=50))

    reply = ask("mark", {"assignment": on_disk(folder), "work": sheets[1]}, tolerance="2")
    assert points(reply) == ["75", "100", "—"]

    back = hand_in(tmp_path / "назад", members(reply["marked"]))
    assert "Every file is up to date" in cli("assign", "--out", back, "--lang", "en")[1]
    assert cli("grade", back, hand_in(tmp_path / "in-2", sheets[2]))[0] == 0
    grades = openpyxl.load_workbook(back / "grades/gradebook.xlsx", data_only=True).worksheets[0]
    assert [cell.value for cell in grades["G"][1:]] == [75, 100, 100]


def test_the_command_tells_to_unpack_the_archive(made, cli, tmp_path):
    (tmp_path / "a.zip").write_bytes(made["secret"])
    code, _out, error = cli("grade", tmp_path / "a.zip", tmp_path, "--lang", "en")
    assert (code, "unpack a ZIP first" in error) == (2, True)


def test_a_format_1_folder_is_marked_and_extended():
    old = {f"old/{name}": each for name, each in on_disk(FORMAT_1).items()}
    work = {"answers.xlsx": (FORMAT_1 / "answers.xlsx").read_bytes()}
    reply = mark(zipped(old | {"old/format-1/grades/gradebook.xlsx": b"with no ledger"}), work)
    assert points(reply)[0] == "100"
    assert any("from an earlier release" in note for note in reply["notes"])
    assert members(reply["marked"])["grades/gradebook.xlsx"] == b"with no ledger"

    before = manifest.read(FORMAT_1).students
    rows = [*reply["assignment"]["students"], row("Новенька Ірина")]
    after = stored(change(reply["marked"], rows)["secret"])
    assert [(x["code"], x["inputs"]) for x in after[:-1]] == [(x.code, x.inputs) for x in before]


def test_moodle_s_download_is_marked_with_a_lone_manifest():
    chosen = {
        "assignment": {"manifest (1).json": (HANDED_IN / "manifest.json").read_bytes()},
        "work": {"moodle.zip": (HANDED_IN / "moodle.zip").read_bytes()},
    }
    assert points(ask("mark", chosen, tolerance="2")) == ["100"] * 3


class Legacy(zipfile.ZipInfo):
    """As Windows packs: CP866 with no flag, and a stand-in for a letter that it lacks."""

    def _encodeFilenameFlags(self):
        name = self.filename.replace("І", "I").replace("і", "i").replace("Ґ", "_")
        return name.encode("cp866"), self.flag_bits


@pytest.mark.parametrize(
    "entry",
    [
        lambda name: Legacy(f"Завдання/Моя тека/{name}"),
        lambda name: Legacy(f"Завдання/{name}".replace("/", "\\")),
        lambda name: unicodedata.normalize("NFD", f"Завдання/{name}"),
        lambda name: f"./{name}",
    ],
    ids=["windows", "backslashes", "macos", "dot"],
)
def test_a_repacked_archive_is_the_same_assignment(entry, first):
    whole = members(first["marked"])
    litter = {"grades/~$gradebook.xlsx": b"", "Thumbs.db": b"", "__MACOSX/._manifest.json": b""}
    repacked = zipped({entry(name): each for name, each in (whole | litter).items()})
    reply = change(repacked)
    assert reply["notes"] == ["No student's files have changed."]
    assert members(reply["secret"]) == whole


def test_the_instructor_s_own_files_are_kept_and_none_is_written_outside(made):
    whole = members(made["secret"])
    own = {"students/notes.txt": b"mine", "mail.zip": zipped({"a": b"b"})}
    reply = change(zipped(whole | own | {"../../out.txt": b"x"}))
    assert members(reply["secret"]) == whole | own | {"out.txt": b"x"}
    assert "notes.txt" not in members(reply["handout"])

    beside = {f"tasks/{name}": each for name, each in whole.items()} | {"list.txt": b""}
    notes = ask("open", {"assignment": {"a.zip": zipped(beside)}})["notes"]
    assert notes[0].endswith("will not be in the new ZIP: 1.")


def test_a_filled_sheet_is_not_handed_out_unremarked(made, sheets):
    filled = {f"students/{name}": content for name, content in sheets[0].items()}
    warning = change(zipped(members(made["secret"]) | filled))["notes"][-1]
    assert warning.endswith(f"before you hand them out: {next(iter(filled))}.")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda made: made["handout"], "a.zip: has no manifest.json"),
        (lambda made: zipped({}), "a.zip: has no manifest.json"),
        (lambda made: made["print"], "a.zip: this is not a ZIP"),
        (lambda made: b"", "a.zip: this is not a ZIP"),
        (lambda made: made["secret"][:-500], "a.zip: the file is damaged"),
        (lambda made: made["secret"][:99] + bytes(99) + made["secret"][198:], "a.zip: the file is"),
        (lambda made: zipped({"manifest.json": "{"}), "manifest.json: the file is damaged"),
        (lambda made: zipped({"a/manifest.json": "", "b/manifest.json": ""}), "a.zip: holds sev"),
        (lambda made: zipped({"manifest.json": "", "./manifest.json": ""}), "a.zip: holds ./man"),
        (
            lambda made: zipped(dict.fromkeys(map(str, range(5001)), "")),
            "a.zip: the archive is ref",
        ),
    ],
)
def test_a_wrong_archive_gets_one_message(spoil, message, made):
    reply = ask("open", {"assignment": {"a.zip": spoil(made)}})
    assert list(reply) == ["error"]
    assert reply["error"].startswith(message)


def test_too_much_is_refused_before_it_is_read():
    assert ask("admit", sizes=[300 * 2**20]) == ask("admit", sizes=[1] * 5000) == {}
    for sizes in ([300 * 2**20, 1], [1] * 5001):
        assert "at most 5000 files and 300 MB" in ask("admit", sizes=sizes)["error"]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"students": []}, "Students: nobody is ticked"),
        ({"students": [row("А Б", removed=True)]}, "Students: nobody is ticked"),
        ({"students": [row("", removed=True), row(" ")]}, "Students, row 2: type the name"),
        ({"students": [row("12")]}, "Students, row 1: '12' is not a name"),
        ({"students": [row("А Б", group="В" * 201)]}, "Students, row 1: longer than 200"),
        ({"problems": []}, "Problems: choose at least one"),
        ({"seed": " "}, "Secret word: type"),
    ],
)
def test_a_wrong_choice_names_its_field(changed, message):
    asked = {"students": [row("А Б")], "problems": [SURVEY], "seed": "1"} | changed
    assert ask("assign", **asked)["error"].startswith(message)


def test_changing_the_table_and_the_problems_changes_nobody_s_numbers(made, first):
    rows = [dict(each) for each in made["assignment"]["students"]]
    rows[0]["name"], rows[1]["removed"] = "Коваль Ґанна", True
    # Two namesakes, one of a student who has just been removed, are new people.
    rows += [row(NAMES[1]), row(NAMES[2]), row("Зайвий Рядок", removed=True)]
    reply = change(first["marked"], rows, ["siphon"])
    before, after = stored(made["secret"]), stored(reply["secret"])
    assert [(x["name"], x["withdrawn"]) for x in after] == [
        (each["name"], each["removed"]) for each in rows[:5]
    ]
    for old, new in zip(before, after, strict=False):
        assert new["code"] == old["code"]
        assert new["inputs"] == old["inputs"] | {"siphon": new["inputs"]["siphon"]}
    assert len(members(reply["handout"])) == 8
    assert any(registry.find("siphon").title.render("en") in note for note in reply["notes"])
    assert points(mark(reply["secret"])) == ["100", "—", "—", "—"]

    rows = reply["assignment"]["students"]
    rows[1]["removed"] = False
    reply = change(reply["secret"], rows)
    assert reply["notes"][-1] == f"Only these students need new files: {NAMES[1]}."
    assert stored(reply["secret"])[1]["inputs"] == after[1]["inputs"]


@pytest.mark.parametrize(("same", "numbers"), [(True, [1, 2, 3]), (False, [1, 2, 3, 0])])
def test_a_doubtful_name_on_a_new_list_is_a_question(same, numbers, made):
    chosen = {"assignment": {"a.zip": made["secret"]}, "list": {"new.txt": "Шевчюк Олег".encode()}}
    question = ask("list", chosen)["question"]
    assert "No. 3 Шевчук Олег" in question["text"]
    rows = ask("list", chosen, decided=[question | {"same": same}])["students"]
    assert [each["number"] for each in rows] == numbers
    assert stored(change(made["secret"], rows)["secret"])[-1]["name"] == "Шевчюк Олег"


def test_marking_tells_what_was_held_flagged_and_left_out(made, tasks):
    work = {
        "пошта/a.xlsx": sheet(tasks[0], right(tasks[0]) | {DISTANCE: "десь там"}),
        "пошта/b.xlsx": sheet(tasks[1], right(tasks[0])),
        "photo.jpg": b"\xff\xd8\xff\xe0",
    }
    shares = []
    reply = mark(made["secret"], work, progress=lambda done, total: shares.append(done / total))
    assert reply["notes"] == ["Marked 2 of 3.", "Marks held for you to type into the gradebook: 1."]
    assert reply["table"]["rows"][0][-1] == {"text": "held", "kind": "held"}
    attention = dict(reply["attention"])
    assert any("десь там" in each["what"] for each in attention[f"1. {NAMES[0]}"])
    flag = attention[f"2. {NAMES[1]}"][0]
    assert (flag["file"], NAMES[0] in flag["what"]) == ("пошта/b.xlsx", True)
    assert reply["absent"] == [NAMES[2]]
    assert [each["file"] for each in reply["unused"]] == ["photo.jpg"]
    assert sorted(members(reply["feedback"])) == [f"{task.stem}.docx" for task in tasks[:2]]
    assert b"s0@example.org" not in reply["moodle"]
    assert [b"s0@" in x for x in members(reply["moodleProblems"]).values()] == [True, False]
    assert (len(shares), shares[-1]) == (9, 1)
    assert shares == sorted(shares)


def test_files_of_one_name_are_all_marked(made, sheets):
    contents = [made["secret"], *(content for each in sheets for content in each.values())]
    listed = [{"role": "work" if n else "assignment", "path": "sheet.xlsx"} for n in range(4)]
    request = {"action": "mark", "lang": "en", "tolerance": "2", "files": listed}
    assert (
        points(json.loads(requests.answer(json.dumps(request), contents, lambda *_: None)))
        == ["100"] * 3
    )
    assert not Path("sheet.xlsx").exists()


def test_with_nothing_to_mark_there_is_no_gradebook(made, sheets):
    reply = mark(made["secret"], {"blank.zip": made["handout"]})
    assert reply["error"].startswith("Students' work: nothing could be marked")
    assert (len(reply["attention"]), "gradebook" in reply) == (3, False)
    assert mark(made["secret"])["error"].startswith("Students' work: choose")
    assert mark(made["secret"], sheets[0], tolerance="x")["error"].startswith("Allowed difference")


def test_blank_sheets_chosen_by_mistake_leave_no_remarks(made, first):
    wrong = {"blank.zip": made["handout"]}
    reply = mark(first["marked"], wrong)
    assert reply["error"].startswith("Nothing new was marked")
    assert (len(reply["attention"]), "marked" in reply) == (3, False)
    assert points(mark(first["marked"], wrong, typed(first["gradebook"], D2=50)))[0] == "75"


def test_a_gradebook_among_the_work_is_pointed_to_its_place(first, sheets):
    mine, advice = {"mine.xlsx": typed(first["gradebook"], D2=50)}, "mine.xlsx is a gradebook. For"
    assert mark(first["marked"], mine)["error"].startswith(advice)
    reply = mark(first["marked"], mine | sheets[1])
    assert reply["notes"][1].startswith(advice)
    assert points(reply) == ["100", "100", "—"]
    reply = mark(reply["marked"], gradebook=mine["mine.xlsx"])
    assert points(reply) == ["75", "100", "—"]
    assert not any(advice in note for note in reply["notes"])


def test_sheets_of_a_later_change_tell_that_the_archive_is_old(made, first, tasks):
    warning, loss = "Some sheets have a problem or a student", {"siphon/head_loss_m": 1}
    longer = {"a.xlsx": sheet(tasks[0], right(tasks[0]) | loss)}
    assert mark(made["secret"], longer)["notes"][1].startswith(warning)
    newcomer = {"b.xlsx": sheet(tasks[0]._replace(code="VC-NEW", name="Нова Ірина"), 1)}
    assert mark(first["marked"], newcomer)["error"].startswith(warning)
    latest = change(made["secret"], problems=["siphon"])["secret"]
    assert not any(warning in note for note in mark(latest, longer)["notes"])


def test_an_impossible_mark_is_found_in_the_file_that_was_chosen(first):
    reply = mark(first["marked"], gradebook=typed(first["gradebook"], D2=1000))
    assert reply["error"].startswith("mine (1).xlsx, D2: ")


def test_a_problem_that_nobody_has_answered_is_pointed_out(made, tasks, sheets):
    half = {key: None if key.startswith(LEAK) else x for key, x in right(tasks[0]).items()}
    reply = mark(made["secret"], {"a.xlsx": sheet(tasks[0], half)})
    assert points(reply)[0] == "50"
    assert reply["notes"][1].startswith(
        f"Nobody has answered: {registry.find(LEAK).title.render('en')}."
    )
    assert not any("Nobody" in note for note in mark(reply["marked"], sheets[1])["notes"])


def test_an_answer_sheet_is_no_group_list(made):
    name, content = next(x for x in members(made["handout"]).items() if x[0].endswith(".xlsx"))
    assert "answer sheet, not a group list" in ask("list", {"list": {name: content}})["error"]


def test_the_defence_is_a_download_and_its_mark_is_typed_as_a_correction_is(made, first):
    assert made["defence"] == members(made["secret"])["key/defence.docx"]
    assert not any("defence" in name for name in members(made["handout"]))
    reply = mark(first["marked"], gradebook=typed(first["gradebook"], F2=50))
    shown = dict(zip(reply["table"]["headings"], reply["table"]["rows"][0], strict=True))
    assert (shown["Defence"]["text"], shown["Points"]["text"]) == ("50", "85")
    refused = mark(first["marked"], gradebook=typed(first["gradebook"], F2=101))
    assert refused["error"].startswith("mine (1).xlsx, F2: ")


def test_each_text_has_the_same_blanks_in_both_languages():
    for text in (*DESK.values(), *REPLY.values()):
        en, uk = (sorted(re.findall(r"{\w+}|%", text.template(lang))) for lang in ("en", "uk"))
        assert en == uk, text


def test_late_work_keeps_corrections_made_in_the_downloaded_gradebook(first, sheets):
    mine = typed(first["gradebook"], D2=50)
    second = mark(first["marked"], sheets[1], mine, tolerance="1,5")
    assert points(second) == ["75", "100", "—"]
    assert second["table"]["rows"][0][5] == {"text": "50", "kind": "corrected"}
    assert second["assignment"]["tolerance"] == "1.5"

    third = mark(second["marked"], sheets[2], tolerance="1.5")
    assert points(third) == ["75", "100", "100"]
    assert third["notes"][1] == f"New or changed feedback: {NAMES[2]}."

    # The instructor went on typing into the first download.
    fourth = mark(third["marked"], gradebook=typed(mine, E2=70))
    assert points(fourth) == ["60", "100", "100"]


def test_a_gradebook_that_would_lose_something_is_refused(made, first, tasks, sheets):
    corrected = mark(first["marked"], gradebook=typed(first["gradebook"], D2=50))
    again = mark(corrected["marked"], gradebook=typed(corrected["gradebook"], D2=60))
    other = ask("assign", students=[row("А Б")], problems=[SURVEY], seed="8")
    for archive, gradebook, cause in [
        (corrected["marked"], first["gradebook"], "would undo your entries: D2 (Іваненко"),
        (again["marked"], corrected["gradebook"], "gauges): '60', now '50'"),
        (other["secret"], first["gradebook"], "of another assignment"),
        (first["marked"], sheet(tasks[0], 1), "not a gradebook"),
        (first["marked"], b"PK", "damaged"),
    ]:
        error = mark(archive, gradebook=gradebook)["error"]
        assert error.startswith("mine (1).xlsx: ")
        assert cause in error


def test_the_first_archive_and_a_gradebook_are_enough_to_go_on(made, first, sheets):
    reply = mark(made["secret"], sheets[1], typed(first["gradebook"], D2=50))
    assert points(reply) == ["75", "100", "—"]
    assert "give the sheets again" in reply["attention"][0][1][0]["what"]


def test_an_older_archive_lowers_no_mark_of_a_later_gradebook(made, tasks, sheets):
    half = mark(made["secret"], {"a.xlsx": sheet(tasks[0], right(tasks[0]) | {DISTANCE: "1"})})
    whole = mark(half["marked"], sheets[0])
    assert points(mark(half["marked"], gradebook=whole["gradebook"]))[0] == "100"
