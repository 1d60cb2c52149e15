"""What a program or a notebook gets from `import vodocalc`."""

import pickle
import subprocess
import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import vodocalc
from tests.outputs import captured
from vodocalc import Quantity, book
from vodocalc.language import using_language
from vodocalc.solving import registry
from vodocalc.solving.render.markdown import to_markdown
from vodocalc.solving.render.records import to_record

every_problem = pytest.mark.parametrize("name", registry.names())


def is_ukrainian(item):
    return any("а" <= letter <= "я" for letter in str(item))


def test_import_reaches_every_module_and_loads_none_until_asked():
    script = (
        "import sys, vodocalc\n"
        "heavy = {'vodocalc.hydraulics', 'numpy', 'pandas', 'matplotlib', 'IPython', 'jupytext'}\n"
        "assert not heavy & set(sys.modules)\n"
        "pair = vodocalc.hydraulics.networks.balance([('1', '2', 100)], {'1': -100, '2': 100})\n"
        "assert 'pumps' in dir(vodocalc.hydraulics) and not hasattr(vodocalc, 'hydraulix')\n"
        "print(round(pair.drops_m['2'], 6), vodocalc.book.say(1))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == [
        "1.0",
        "1",
    ]


@every_problem
def test_a_language_reaches_every_part_of_a_solution(name):
    solution = vodocalc.solve(name, variant=7, lang="uk")
    words = [*solution.conclusion, *(finding.message for finding in solution.findings)]
    words += [step.label for step in solution.steps] + [c.title for c in solution.charts.values()]
    assert all(map(is_ukrainian, words))
    for part in (*solution.answers.values(), *solution.tables.values(), *solution.charts.values()):
        assert part._repr_markdown_() == to_markdown(part, "uk")
    assert to_record(solution) == to_record(vodocalc.solve(name, variant=7), "uk")
    assert not any(is_ukrainian(step.label) for step in vodocalc.solve(name, variant=7).steps[:1])


def test_a_language_reaches_hints_and_errors():
    marks = vodocalc.check("pipe-survey", {"head_loss_m": 1}, example=True, lang="uk")
    assert is_ukrainian(marks.answers[0].hint)
    for call in (
        lambda: vodocalc.solve("pipe-survey", variant=1, diameter_mm=0.2, lang="uk"),
        lambda: vodocalc.solve("pipe-surve", lang="uk"),
        lambda: vodocalc.save(vodocalc.solve("pipe-survey", lang="uk"), "report.txt"),
        lambda: vodocalc.check("pipe-survey", {"head_loss_m": "x"}, lang="uk"),
    ):
        with pytest.raises(vodocalc.InputError) as caught:
            call()
        assert is_ukrainian(pickle.loads(pickle.dumps(caught.value)))
    with using_language("uk"), pytest.raises(vodocalc.InputError, match="expected"):
        vodocalc.solve("pipe-survey", variant=1, diameter_mm=0.2, lang="en")


@every_problem
@pytest.mark.parametrize("lang", [None, "uk"])
def test_a_solution_pickles(name, lang):
    solution = vodocalc.solve(name, variant=7, corrected=True, lang=lang)
    restored = pickle.loads(pickle.dumps(solution))
    assert to_record(restored) == to_record(solution)
    assert restored.problem is solution.problem
    for suffix, write in solution.exports.items():
        assert restored.exports[suffix]() == write()


@every_problem
def test_a_row_of_the_variant_frame_is_that_variant(name):
    frame = vodocalc.variant_frame(name, corrected=True)
    assert len(frame) == 10 and frame.index.name == "variant"
    for number, row in frame.iterrows():
        variant = vodocalc.solve(name, variant=number, corrected=True)
        assert vodocalc.solve(name, **row).results == variant.results


@every_problem
def test_every_table_is_a_frame_of_its_json(name):
    solution = vodocalc.solve(name, example=True)
    for record in to_record(solution)["tables"]:
        expected = pd.DataFrame(record["rows"], columns=record["columns"])
        pd.testing.assert_frame_equal(solution.tables[record["name"]].to_frame(), expected)


def test_quantities_serve_as_data_and_as_answers():
    length, head = Quantity("L", 1.4, "km"), Quantity("H", 19.5, "m")
    solution = vodocalc.solve("leak-location", example=True, length_m=length, pump_head_m=head)
    assert solution.results["leak_distance_m"] == approx(662, abs=0.5)
    with pytest.raises(
        vodocalc.InputError, match="pump_flow_l_s: cannot convert m, expected a unit such as l/s"
    ):
        vodocalc.solve("leak-location", example=True, pump_flow_l_s=head)
    answers = {"leak_flow_l_s": Quantity("Q", 0.019, "m3_s"), "static_head_m": ...}
    marks = {m.name: m.verdict for m in vodocalc.check("leak-location", answers).answers}
    assert (marks["leak_flow_l_s"], marks["static_head_m"]) == ("correct", "missing")


def test_a_frame_is_shown_with_its_index_and_decimal_commas():
    frame = pd.DataFrame({"$h_1$, м": [1.234, None], "n": [1, 2]}, pd.Index([0.5, 1.5], name="Q"))
    with using_language("uk"), captured() as outputs:
        book.show(frame, "Втрати", decimals=1)
    assert outputs[0]["data"]["text/markdown"].splitlines() == [
        *("**Втрати**", ""),
        *("| Q | $h_{1}$, м | N |", "| --- | --- | --- |", "| 0,5 | 1,2 | 1 |", "| 1,5 | — | 2 |"),
    ]


@pytest.mark.parametrize("decimals", [1, [1, 0], {"h": 1}])
def test_a_dictionary_of_columns_is_shown_as_a_table(decimals):
    columns = {"ok": np.array([True, False]), "h": np.array([1.234, np.nan]), "n": range(1, 3)}
    with using_language("uk"), captured() as outputs:
        book.show(columns, "Втрати", decimals)
    rows = outputs[0]["data"]["text/markdown"].splitlines()[-2:]
    assert rows == ["| так | 1,2 | 1 |", "| ні | — | 2 |"]


def test_a_plot_takes_lone_points_and_leaves_out_nan():
    with using_language("en"), captured() as outputs:
        book.plot(
            *("Caption", "Q", "H"),
            book.Series("pump", np.arange(3), [1, np.nan, 3]),
            book.Series("reading", Quantity("Q", 1, "l/s"), np.float64(2), "points"),
            book.Series("crossing", np.nan, np.nan, "points"),
            book.Series("supply", [0, 1, 2], np.ones(2), "steps"),
        )
    assert outputs[0]["data"]["text/plain"].splitlines() == [
        "pump: x 0/1.00/2.00, y 1.00/2.00/3.00",
        "reading: x 1.00/1.00/1.00, y 2.00/2.00/2.00",
        "supply: x 0/1.00/2.00, y 1.00/1.00/1.00",
    ]


def test_a_figure_is_shown_once_with_its_data_for_nbval():
    matplotlib.use("agg")
    from matplotlib import pyplot as plt

    figure, axes = plt.subplots()
    axes.plot([0, 1], [0.5, 1.5], label="pump")
    with using_language("uk"), captured() as outputs:
        book.show(figure, "Підпис")
    assert outputs[0]["data"]["text/plain"] == "pump: x 0/0.500/1.00, y 0.500/1.00/1.50"
    assert "0,6" in [label.get_text() for label in axes.get_yticklabels()]
    assert not plt.fignum_exists(figure.number)


def test_importing_the_package_reaches_the_modules_of_every_folder():
    names = "course.roster.read, solving.marking.marks.mark, course.tables.grids.read"
    names += ", browser.practice.forms, course.roster.rows"
    code = f"import vodocalc; {', '.join(f'vodocalc.{name}' for name in names.split(', '))}"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_arithmetic_in_a_chapter_imports_none_of_the_tools():
    script = """
import sys
from vodocalc import Quantity, step
from vodocalc.hydraulics import appendices, networks, pipes

def loaded(*folders):
    return [x for x in folders if f"vodocalc.{x}" in sys.modules]

line = step("v", pipes.velocity(Quantity("Q", 79, "l/s"), Quantity("d", 300, "mm")))
assert not loaded("solving")
from vodocalc.book import say
assert say(line) == "1.118\\N{NO-BREAK SPACE}m/s" and line._repr_markdown_()
assert not loaded("course", "browser", "cli", "problems", "solving.marking")
"""
    subprocess.run([sys.executable, "-c", script], check=True)
