import json
import re
from html import unescape
from xml.etree import ElementTree

import pytest

from vodocalc import solve
from vodocalc.browser.practice import forms, requests
from vodocalc.course import manifest
from vodocalc.course.assign import assigning
from vodocalc.course.roster import Student
from vodocalc.solving import registry, variants
from vodocalc.solving.marking import guidance
from vodocalc.solving.marking.answers import asked
from vodocalc.working.quantity import Step

every_problem = pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)


def ask(action, problem="pipe-survey", case="variant-1", lang="uk", **more):
    request = {"action": action, "problem": problem, "case": case, "lang": lang}
    return json.loads(requests.answer(json.dumps({"inputs": {}, "answers": {}} | request | more)))


def text(reply):
    return "".join(ElementTree.fromstring(f"<div>{reply['html']}</div>").itertext())


def typed(value):
    if isinstance(value, bool):
        return "так" if value else "ні"
    return "немає" if value is None else str(value)


def test_each_answer_gets_its_own_mark():
    # By hand: h = (22.41 + 32.02) − (31.87 + 12.5) = 10.06 m, S = 10.06 / 0.055² = 3326 s²/m⁵.
    answers = {
        "head_loss_m": "10,06 м",
        "resistance_s2_m5": "0,003326",
        "specific_resistance_s2_m6": "0,000003326",
        "velocity_m_s": "<b>швидко",
    }
    marks = ask("mark", answers=answers)["marks"]
    assert {name: mark["verdict"] for name, mark in marks.items()} == dict(
        zip(answers, ["correct", "wrong", "carried", "unread"], strict=True)
    )
    assert "м³/с" in text(marks["resistance_s2_m5"])
    assert "<b>швидко" in unescape(marks["velocity_m_s"]["html"])
    assert "<b>" not in marks["velocity_m_s"]["html"]


def test_the_formula_has_no_numbers_and_the_line_has_them():
    formula, line = (text(ask(help, name="resistance_s2_m5")) for help in ("formula", "line"))
    assert not re.search("10,06|0,055|3326", formula)
    assert re.search("10,06.*0,055.*3326", line)


@every_problem
def test_every_published_task_can_be_finished_and_every_step_has_help(problem):
    for case in forms.form(problem, None, "uk")["cases"]:
        data = {"problem": problem.name, "case": case["key"], "inputs": case["inputs"]}
        questions = ask("task", **data)["questions"]
        results = ask("solve", **data)["results"]
        number = re.search(r"\d+", case["key"])
        chosen = {"variant": number[0]} if number else {"example": True}
        solution = solve(problem.name, corrected="corrected" in case["key"], **chosen)
        status = solution.status
        results |= {step.name: step.value for step in solution.steps if step.impossible}
        right = {name: typed(value) for name, value in results.items()} | {"status": status}
        answers = {each["name"]: right[each["name"]] for each in questions if each["name"] in right}
        assert ask("mark", **data, answers=answers)["score"] == 100, case["key"]
        if case["key"] in ("example", "variant-7") or status != "ok":
            for each in questions:
                for help in ("formula", "line"):
                    assert not re.search(r"^$|[$\\]", text(ask(help, **data, name=each["name"])))


@every_problem
def test_a_fresh_task_is_new_sound_and_the_same_under_its_address(problem):
    first, again, other = (ask("task", problem.name, f"drawn-{seed}") for seed in (1, 1, 2))
    assert first == again
    assert first["inputs"] != other["inputs"]
    assert solve(problem.name, **first["inputs"]).status == "ok"


def test_an_impossible_variant_still_asks_for_every_result():
    leak = registry.find("leak-location")
    number = next(n for n in range(1, 11) if solve(leak.name, variant=n).status == "infeasible")
    asked = [each["name"] for each in ask("task", leak.name, f"variant-{number}")["questions"]]
    assert set(leak.results) <= set(asked)


def test_the_line_follows_the_students_own_grouping():
    for number in range(1, 11):
        solution = solve("pump-schedule", variant=number)
        forks = (each for each in solution.problem.forks(solution) if len(each.ways()) > 1)
        if fork := next(forks, None):
            break
    data = {"problem": "pump-schedule", "case": f"variant-{number}", "name": fork.before}
    ours, theirs = (
        text(ask("line", **data, answers={fork.name: fork.written(way)}))
        for way in list(fork.ways())[:2]
    )
    assert ours == text(ask("line", **data)) != theirs


@every_problem
def test_help_explains_every_letter_and_names_every_source_without_its_value(problem):
    for number in variants.table(problem):
        data = {"problem": problem.name, "case": f"variant-{number}"}
        for name, step in asked(solve(problem.name, variant=number)).items():
            if not isinstance(step, Step):
                continue
            assert all(each.label for each in step.arguments), name
            if step.formula is None:
                source = text(ask("formula", **data, name=name, lang="en"))
                assert source != guidance._LOOK_UP.render("en"), name
                assert f"{step.value:.4g}" not in re.findall(r"[\d.]*\d", source), name


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("flow_drop_pct", "Щоб дістати %, помножте результат на 100."),
        ("flushing_flow_l_s", "Щоб дістати л/с, помножте результат на 1000."),
        ("velocity_m_s", "діаметр самопливної труби, м."),
    ],
)
def test_a_formula_says_how_to_reach_the_unit_of_its_field(name, ending):
    assert text(ask("formula", "intake-flushing", name=name)).endswith(ending)


def test_a_line_that_points_to_a_table_brings_it():
    # By hand, with the steps 23–7 and 7–23: the remainder is lowest at 15:00, −85.7 m³.
    data = {"problem": "pump-schedule", "case": "variant-7"}
    line = ask("line", **data, name="lowest_remainder_2_step_m3")["html"]
    assert "у таблиці нижче" in line
    assert re.search(r"<td>14–15</td><td>74,66</td><td>−85,7", line)
    assert "<table" not in ask("line", **data, name="enterprise_tanks_m3")["html"]


@pytest.mark.parametrize(
    ("problem", "status", "note"),
    [
        ("pump-test", "ok", "застереження"),
        ("pump-test", "doubtful", "^$"),
        ("pump-test", "infeasible", "виконати можна"),
        ("leak-location", "doubtful", "жодна справжня система"),
        ("leak-location", "infeasible", "^$"),
        ("siphon", "ok", "^$"),
    ],
)
def test_a_diagnosis_that_is_right_in_part_is_told_the_rest(problem, status, note):
    mark = ask("mark", problem, "variant-7", answers={"status": status})["marks"]["status"]
    assert mark["verdict"] == "correct"
    assert re.search(note, mark["html"])


def test_a_student_with_every_star_right_learns_what_the_score_lacks():
    # By hand: 11.7 + 0.8466 · 1300 · Q² for 0.064 and 0.075 m³/s, against the 42.2 m given.
    names = registry.find("leak-location").results
    right = {name: solve("leak-location", variant=7).results[name] for name in names}
    right = {name: typed(value) for name, value in right.items() if value is not None}
    assert {round(float(each), 1) for each in right.values()} == {11.7, 11, 16.2, 17.9}

    def marked(answers):
        reply = ask("mark", "leak-location", "variant-7", answers=answers)
        return reply["score"], "останнє запитання" in reply["html"]

    # The two heads weigh 2 each, and the static head, the leak and the diagnosis 1.
    assert marked(right | {"leak_distance_m": "20080"}) == (85.7, True)
    assert marked(dict(list(right.items())[1:])) == (71.4, False)
    assert marked(right | {"leak_distance_m": "нема"}) == (100, False)


def test_a_hint_sets_the_subscripts_of_its_formula():
    name = "pipe_specific_resistance_s2_m6"
    hint = ask("mark", "pump-test", "variant-7", answers={name: "0,516"})["marks"][name]["html"]
    assert "<i>A</i><sub>b</sub>/<i>A</i><sub>a</sub>" in hint
    assert not re.search("[_$]", hint)


def test_a_negative_answer_gets_a_keyboard_with_a_minus_and_a_unit_stays_whole():
    fields = {each["name"]: each for each in ask("task", "siphon", "variant-7")["questions"]}
    assert fields["added_line_rise_m"]["keyboard"] == "text"
    assert fields["head_loss_m"]["keyboard"] == "decimal"
    assert "л/\N{WORD JOINER}с" in ask("task", "siphon", "variant-7")["html"]


def test_an_answer_sheet_gives_the_students_task(tmp_path):
    folder = tmp_path / "курс"
    assigning.assign([Student("Першенко Тарас")], ["siphon", "water-tower"], "7", folder, "uk")
    sheet = next(folder.rglob("*Першенко*.xlsx"))
    reply = json.loads(requests.answer('{"name": "a.xlsx", "lang": "uk"}', [sheet.read_bytes()]))
    assert reply["name"] == "Першенко Тарас"
    assert list(reply["inputs"]) == ["siphon", "water-tower"]
    for name, inputs in reply["inputs"].items():
        issued = manifest.read(folder).students[0].solution(name)
        assert ask("solve", name, "", inputs=inputs)["results"] == issued.results


def test_a_file_that_is_no_sheet_is_refused_by_name():
    reply = json.loads(requests.answer('{"name": "фото.xlsx", "lang": "uk"}', [b"\xff\xd8\xff"]))
    assert reply["errors"][0]["message"].startswith("фото.xlsx: ")


@every_problem
@pytest.mark.parametrize("lang", ["uk", "en"])
def test_the_calculator_calls_a_field_by_its_label(problem, lang):
    whole = forms.form(problem, None, lang)["cases"][-1]["inputs"]
    partial = [{key: value for key, value in whole.items() if key != name} for name in whole]
    for inputs in ({}, whole, *partial):
        reply = ask("solve", problem.name, "", lang, inputs=inputs)
        said = [each["message"] for each in reply.get("errors", ())] or [text(reply)]
        assert not re.findall(r"[a-z]+_[a-z_0-9]+|\(lines\)|, lines,", " ".join(said)), inputs


def test_a_converted_value_is_rounded_and_a_typed_one_is_not():
    inputs = {"length_m": "3333 ft", "diameter_mm": "250,125", "flow_l_s": "50"}
    shown = text(ask("solve", case="", inputs=inputs))
    assert "250,125" in shown and "1016" in shown and "1015,8" not in shown


def test_a_task_drawn_in_one_edition_opens_in_the_other():
    inputs = ask("task", case="drawn-1")["inputs"]
    assert inputs == ask("task", case="drawn-1", lang="en")["inputs"]
