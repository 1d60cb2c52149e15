"""What releases offered keeps working. The files here are their output: never refresh them.

The notebooks are the last release's. A number may be edited only to correct a wrong result.
"""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest

import vodocalc
from tests.released import running
from vodocalc.course.tables import headings
from vodocalc.solving import registry
from vodocalc.solving.render.records import to_record

HERE = Path(__file__).parent
NAMED = ("/steps", "/tables", "/charts", "/checks")
RELABELLED = {"√m/s": "m¹⁄²/s", "m²√m/s": "m⁵⁄²/s"}


def lines(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def withdrawn(problem):
    """A pattern for the places in a problem's JSON that were changed on purpose."""
    path = HERE / "withdrawn" / f"{problem}.txt"
    listed = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return re.compile("|".join(line for line in listed if line[:1] == "/") or "nothing")


def assert_holds(now, released, where="", gone=None):
    """Everything released is still there. Keys and named items may be added, and words mended."""
    if released is None and "/results/" in where:  # Impossible data now hide less.
        return
    if isinstance(released, dict):
        for key, value in released.items():
            if not (gone and gone.fullmatch(f"{where}/{key}")):
                assert key in now, f"{where}/{key}"
                assert_holds(now[key], value, f"{where}/{key}", gone)
    elif where.endswith(NAMED) and "source_method" not in where:
        by_name = ({each["name"]: each for each in items} for items in (now, released))
        assert_holds(*by_name, where, gone)
    elif isinstance(released, list):
        assert len(now) == len(released), where
        for index, value in enumerate(released):
            assert_holds(now[index], value, f"{where}/{index}", gone)
    elif isinstance(released, float):
        assert now == pytest.approx(released, rel=1e-9, abs=1e-12), where
    elif isinstance(released, str) and " " in released and not where.endswith("expression"):
        assert isinstance(now, str), where
    else:
        assert now == RELABELLED.get(released, released), where


def in_hydraulics(name):
    module, _, attribute = name.partition(".")
    return pkgutil.resolve_name(f"vodocalc.hydraulics.{module}:{attribute}")


@pytest.mark.parametrize("path", sorted(HERE.glob("notebooks/*.json")), ids=lambda path: path.stem)
def test_a_downloaded_notebook_runs_and_gets_its_numbers(path):
    released = json.loads(path.read_text(encoding="utf-8"))
    assert_holds(running.numbers_left_by(released["cells"]), released["numbers"])


@pytest.mark.parametrize("path", sorted(HERE.glob("solutions/*.jsonl")), ids=lambda path: path.stem)
def test_the_json_of_the_example_and_of_every_variant(path):
    for case in lines(path):
        record = json.loads(json.dumps(to_record(vodocalc.solve(path.stem, **case["data"]), "en")))
        now = record if "whole" in case else running.figures(record)
        assert_holds(now, case.get("whole") or case["figures"], gone=withdrawn(path.stem))


@pytest.mark.parametrize("path", sorted(HERE.glob("solutions/*.jsonl")), ids=lambda path: path.stem)
def test_the_released_answers_to_impossible_data_still_score_in_full(path):
    for case in lines(path):
        record = case.get("whole") or case["figures"]
        if record["status"] == "infeasible":
            found = {name: value for name, value in record["results"].items() if value is not None}
            # Where no result exists, the diagnosis needs the number at which the data break.
            steps = () if found else vodocalc.solve(path.stem, **case["data"]).steps
            shown = {step.name: step.value for step in steps if step.impossible}
            for answers in (found | shown, record["results"] | shown):
                marks = vodocalc.check(
                    path.stem, answers | {"status": "infeasible"}, **case["data"]
                )
                assert marks.score == 100, case["data"]


def test_every_formula_gives_its_released_value():
    for case in lines(HERE / "formulas.jsonl"):
        formula, arguments = in_hydraulics(case["formula"]), case["arguments"].values()
        for value in (formula(*arguments), formula.step(*arguments).value):
            assert value == pytest.approx(case["value"], rel=1e-12), case["formula"]


def test_every_function_keeps_its_parameters():
    released = json.loads((HERE / "functions.json").read_text(encoding="utf-8"))
    for name, parameters in released.items():
        now = list(inspect.signature(in_hydraulics(name)).parameters)
        assert now[: len(parameters)] == parameters, name


@pytest.mark.parametrize("case", lines(HERE / "headings.jsonl"), ids=lambda case: case["problem"])
def test_a_stored_table_keeps_its_headings(case):
    problem = registry.find(case["problem"])
    now = {each: (headings.meaning(problem, each) or [None])[0] for each in case["headings"]}
    assert now == case["headings"]
