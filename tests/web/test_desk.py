"""The instructor's page in a browser. Its rules are tested in tests/browser/test_desk.py."""

import json
import zipfile
from unittest.mock import ANY

import openpyxl
from playwright.sync_api import expect
from vodocalc_site import apps

from tests.built import SITE
from tests.course.grade.returning import HANDED_IN, hand_in, sheet
from tests.course.grade.semester import DISTANCE, LEAK, SURVEY, right
from tests.course.roster.test_questions import ATTENDED, MEETING
from tests.web.actions import CACHED, choose, download, fits, press
from tests.web.conftest import first_visit
from vodocalc.course import edition, manifest

ROSTER = HANDED_IN.parents[1] / "roster/samples" / "signatures.xlsx"
MARKUP = "<em>Новенька</em> $& Ірина"
STORED = """async () => [
  ...Object.keys(localStorage), ...Object.keys(sessionStorage), document.cookie,
  ...(await indexedDB.databases()).map((each) => each.name),
].filter(Boolean)"""


def check_looks(page, axe):
    assert fits(page)
    for theme in ("dark", "light"):
        page.emulate_media(color_scheme=theme)
        assert axe(page) == []


def column(page, number):
    return page.locator(f".desk-marks tbody td:nth-of-type({number})")


def is_a_file_of_the_site(address, site):
    """The offline copy asks for each file by its digest."""
    path, _mark, query = address.removeprefix(site).partition("?")
    return (SITE / path).is_file() and set(query) <= set("0123456789abcdef")


@first_visit
def test_a_semester_sends_and_stores_nothing(phone, site, tmp_path, cli, axe):
    page, requests = phone, []
    page.context.on("request", lambda request: requests.append(request))
    page.goto(f"{site}desk.html")
    assert (SITE / page.get_by_role("link", name="Як видати").get_attribute("href")).is_file()
    choose(page, "Обрати список…", ROSTER)
    expect(page.locator("#desk-new .desk-summary[role=status]")).to_contain_text("Декан")
    rows = page.locator("#desk-new tbody tr")
    expect(rows).to_have_count(4)
    rows.nth(0).locator("[name=name]").fill("Виправлена Ганна")
    rows.nth(3).get_by_role("checkbox").uncheck()
    press(page, "Додати студента")
    for name in (SURVEY, LEAK):
        page.locator(f"#desk-new [value={name}]").check()
    press(page, "Створити завдання")
    expect(rows.nth(4).locator("[aria-invalid]")).to_be_focused()
    page.keyboard.type(MARKUP)
    expect(page.locator("#desk-new .desk-total")).to_contain_text("Позначено студентів: 4")
    press(page, "Створити завдання")
    secret = download(page, "secret", tmp_path)
    paper = download(page, "defence", tmp_path)
    assert paper.read_bytes() == zipfile.ZipFile(secret).read("key/defence.docx")
    assert "СЕКРЕТНО" in secret.name
    zipfile.ZipFile(download(page, "handout", tmp_path)).extractall(tmp_path / "students")
    check_looks(page, axe)

    # The command, given the same word, draws the same tasks.
    zipfile.ZipFile(secret).extractall(folder := tmp_path / "page")
    made = manifest.read(folder)
    tasks = made.students
    assert [tasks[0].name, tasks[3].name] == ["Виправлена Ганна", MARKUP]
    adding = [word for task in tasks for word in ("--add", task.name)]
    options = ["--problems", ",".join(made.problems), "--seed", made.seed]
    assert cli("assign", *adding, *options, "--out", tmp_path / "command")[0] == 0
    assert [(x.code, x.inputs) for x in manifest.read(tmp_path / "command").students] == [
        (x.code, x.inputs) for x in tasks
    ]

    page.get_by_role("link", name="Перевірка робіт").click()
    choose(page, "Обрати ZIP…", ROSTER)
    expect(page.locator("#desk-assignment [role=alert]")).to_contain_text("це не ZIP-архів")
    choose(page, "Обрати ZIP…", secret)
    expect(page.locator("#desk-assignment")).to_contain_text("У цій копії оцінок немає")
    mail = {
        "a.xlsx": sheet(tasks[0], right(tasks[0])),
        "тека/b.xlsx": sheet(tasks[1], right(tasks[1]) | {DISTANCE: "десь там"}),
        "photo.jpg": b"\xff\xd8\xff\xe0",
    }
    choose(page, "Додати теку…", hand_in(tmp_path / "пошта", mail))
    press(page, "Перевірити")
    expect(column(page, 1)).to_have_text(["100", "—", "—", "—"])
    expect(page.locator(".desk-held")).to_have_text("відкладено")
    expect(page.locator(".desk-attention")).to_contain_text("пошта/тека/b.xlsx")
    expect(page.locator(".desk-absent")).to_contain_text(MARKUP)
    expect(page.locator(".desk-unused")).to_contain_text("photo.jpg")
    assert len(zipfile.ZipFile(download(page, "feedback", tmp_path)).namelist()) == 2
    check_looks(page, axe)

    # A gradebook saved after it was chosen is not read as it was.
    gradebook = download(page, "gradebook", tmp_path)
    choose(page, "Обрати відомість…", gradebook)
    book = openpyxl.load_workbook(gradebook)
    book.worksheets[0]["E3"] = 60
    book.save(gradebook)
    late = hand_in(tmp_path, {"late.xlsx": sheet(tasks[2], right(tasks[2]))}) / "late.xlsx"
    choose(page, "Додати файли…", late)
    press(page, "Перевірити")
    expect(page.locator("#desk-mark [role=alert]")).to_contain_text("Оберіть його ще раз")
    choose(page, "Обрати відомість…", gradebook)
    press(page, "Перевірити")
    expect(column(page, 1)).to_have_text(["100", "80", "100", "—"])

    # The latest ZIP was not downloaded, and is not dropped unasked.
    assert "не завантажили" in refused(page, lambda: choose(page, "Обрати ZIP…", secret))

    page.get_by_role("link", name="Зміни в завданні").click()
    expect(page.locator(f"#desk-change [value={SURVEY}]")).to_be_disabled()
    page.locator("#desk-change [value=siphon]").check()
    press(page, "Оновити завдання")
    zipfile.ZipFile(download(page, "secret", tmp_path)).extractall(folder := tmp_path / "last")
    check_looks(page, axe)
    for old, new in zip(tasks, manifest.read(folder).students, strict=True):
        assert new.inputs == old.inputs | {"siphon": new.inputs["siphon"]}
    assert cli("grade", folder)[0] == 0
    book = openpyxl.load_workbook(folder / "grades/gradebook.xlsx", data_only=True)
    assert [cell.value for cell in book.worksheets[0]["H"][1:]] == [100, 80, 100, None]

    assert page.evaluate(STORED) == page.evaluate(CACHED) == []
    assert any(request.url.endswith("office.zip") for request in requests)
    for request in requests:
        assert (request.method, request.post_data) == ("GET", None)
        assert request.url.startswith("blob:") or is_a_file_of_the_site(request.url, site)

    page.goto(f"{site}practice.html")
    page.locator("#own-sheet").set_input_files(tmp_path / "students" / f"{tasks[0].stem}.xlsx")
    expect(page.locator("#variant")).to_have_value("assigned")
    page.locator(f"a[href$={LEAK}]").click()
    step = page.locator(".practice-step", has=page.locator("#answer-leak_distance_m"))
    step.locator("input").fill(right(tasks[0])[DISTANCE])
    page.keyboard.press("Enter")
    expect(step).to_have_attribute("data-verdict", "correct")


def made_codes(page, folder):
    archive = zipfile.ZipFile(download(page, "secret", folder))
    made = json.loads(archive.read(manifest.FILE))
    return {each["name"]: each["code"] for each in made["students"]}, made["problems"]


def refused(page, act):
    """The question that an action draws, answered with No."""
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        act()
    return asked.value.message


def listed(folder, text, encoding="utf-8"):
    (folder / "список.csv").write_text(text, encoding=encoding)
    return folder / "список.csv"


@first_visit
def test_a_doubtful_row_and_an_unclear_column_are_asked_about(phone, site, tmp_path, axe):
    page = phone
    page.goto(f"{site}en/desk.html")
    choose(page, "Choose a list…", listed(tmp_path, "Ann Lee;Bob Ray\nCara Fox;Dan Kim"))
    page.get_by_label("Column 2").check()
    check_looks(page, axe)
    press(page, "Read the ticked columns")
    rows = page.locator("#desk-new tbody tr")
    expect(rows.nth(1).locator("[name=name]")).to_have_value("Dan Kim")

    choose(page, "Choose a list…", listed(tmp_path, "ПІБ\nҐалаґан Євгенія\nЇжак Ілля", "cp1251"))
    expect(rows.nth(0).locator("[name=name]")).to_have_value("Ґалаґан Євгенія")

    choose(page, "Choose a list…", MEETING)
    expect(rows.nth(4)).to_contain_text("Its role is not that of the rest")
    expect(rows.nth(4).get_by_role("checkbox")).not_to_be_checked()
    check_looks(page, axe)
    page.locator(f"#desk-new [value={SURVEY}]").check()
    press(page, "Make the tasks")
    codes, _problems = made_codes(page, tmp_path)
    assert list(codes) == ATTENDED
    rows.nth(4).get_by_role("checkbox").check()
    press(page, "Make the tasks")
    assert made_codes(page, tmp_path)[0] == codes | {"Lena Lecturer": ANY}


@first_visit
def test_making_the_tasks_again_keeps_the_codes_and_drops_nothing(phone, site, tmp_path):
    page = phone
    page.goto(f"{site}en/desk.html")
    press(page, "Add a student")
    page.keyboard.type("Ann Lee")
    assert "opens empty" in refused(page, page.locator(".app-language").click)
    page.once("dialog", lambda dialog: dialog.accept())
    choose(page, "Choose a list…", listed(tmp_path, "Name\nAnn Lee\nBob Ray\nCara Fox"))
    rows, outlook = page.locator("#desk-new tbody tr"), page.locator(".desk-outlook")
    expect(rows).to_have_count(3)
    page.locator(f"#desk-new [value={SURVEY}]").check()
    press(page, "Make the tasks")
    codes, _problems = made_codes(page, tmp_path)
    first = download(page, "secret", tmp_path).rename(tmp_path / "first.zip")

    # One more problem and a corrected name; then the list again, with a newcomer.
    page.locator(f"#desk-new [value={LEAK}]").check()
    rows.nth(1).locator("[name=name]").fill("Bob Wray")
    expect(outlook).to_contain_text("everyone keeps their numbers")
    press(page, "Make the tasks")
    codes["Bob Wray"] = codes.pop("Bob Ray")
    assert made_codes(page, tmp_path) == (codes, [SURVEY, LEAK])
    choose(page, "Choose a list…", listed(tmp_path, "Name\nDan Kim\nAnn Lee\nBob Ray\nCara Fox"))
    expect(rows).to_have_count(4)
    press(page, "Make the tasks")
    assert made_codes(page, tmp_path) == (codes | {"Dan Kim": ANY}, [SURVEY, LEAK])

    # What was typed in each job outlives the other jobs.
    page.get_by_role("link", name="Change an assignment").click()
    surname = page.locator("#desk-change [name=name]").first
    surname.fill("Ann Leigh")
    page.locator("#desk-change [value=siphon]").check()
    page.get_by_role("link", name="Mark work", exact=True).click()
    zipfile.ZipFile(first).extractall(tmp_path / "first")
    task = manifest.read(tmp_path / "first").students[0]
    choose(page, "Add a folder…", hand_in(tmp_path / "in", {"a.xlsx": sheet(task, right(task))}))
    press(page, "Mark")
    expect(column(page, 1).first).to_have_text("100")
    page.locator("#desk-mark summary").click()
    page.locator("[name=tolerance]").fill("5")

    # Another group, or the same with a problem fewer, is another assignment.
    page.get_by_role("link", name="New assignment").click()
    page.locator(f"#desk-new [value={LEAK}]").uncheck()
    expect(outlook).to_contain_text("do not belong")
    page.locator(f"#desk-new [value={LEAK}]").check()
    choose(page, "Choose a list…", ROSTER)
    expect(outlook).to_contain_text("do not belong")
    question = refused(page, lambda: press(page, "Make the tasks"))
    assert all(x in question for x in ("do not belong", "not downloaded", "not been applied"))
    expect(page.locator(".desk-reminder button")).to_be_visible()

    page.get_by_role("link", name="Change an assignment").click()
    expect(surname).to_have_value("Ann Leigh")
    press(page, "Update the assignment")
    codes["Ann Leigh"] = codes.pop("Ann Lee")
    assert made_codes(page, tmp_path) == (codes | {"Dan Kim": ANY}, [SURVEY, LEAK, "siphon"])
    expect(page.locator("[name=tolerance]")).to_have_value("5")


@first_visit
def test_only_the_course_s_problems_are_offered(phone, site, tmp_path):
    (tmp_path / "course.toml").write_text('chapters = ["pump-test"]', encoding="utf-8")
    apps.write(tmp_path, edition.load(tmp_path / "course.toml"), "uk", joined=False)
    phone.route("**/desk.html", lambda route: route.fulfill(path=tmp_path / "desk.html"))
    phone.goto(f"{site}desk.html")
    expect(phone.locator("#desk-new .desk-problems input")).to_have_value("pump-test")
