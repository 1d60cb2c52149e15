import re

import nbformat
import pytest
from nbclient import NotebookClient

from vodocalc import save, solve
from vodocalc.course.documents import chapters
from vodocalc.course.notebooks import running
from vodocalc.language import current_language
from vodocalc.solving import registry


def saved(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    return notebook


def shown(notebook):
    # The check is stored blank, until the reader has answered.
    cells = [cell for cell in notebook.cells if "vodocalc.check(" not in cell.source]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return [output.get("data", {}).get("text/markdown") for output in outputs if "data" in output]


def code_set_to(solution, lang):
    path = chapters.chapter_path(solution.problem.chapter, lang)
    notebook = running.read(path.read_text(encoding="utf-8"))
    chapters.set_to(solution, notebook)
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize("problem", registry.in_course_order(), ids=lambda p: p.name)
def test_every_chapter_can_be_set_to_a_variant_or_to_data(problem, lang):
    code = code_set_to(solve(problem.name, variant=9), lang)
    assert set(re.findall(r"(?m)^VARIANT = (\d+)", code)) == {"9"}
    example = solve(problem.name)
    code = code_set_to(example, lang)
    assert re.search(rf'solve\(\s*"{problem.name}",\s*\*\*MY_DATA', code)
    assert not re.search(rf'"{problem.name}",[^()]*variant=VARIANT', code)
    data = eval(re.search(r"(?s)MY_DATA = (dict\(.*?\n\))", code)[1])
    assert solve(problem.name, **data).results == example.results


def test_the_notebook_is_plain_and_solves_the_variant(tmp_path):
    save(solve("pipe-survey", variant=9, lang="uk"), tmp_path / "робота.ipynb")
    notebook = saved(tmp_path / "робота.ipynb")
    assert current_language() == "en"
    assert any("Варіант 9" in text for text in filter(None, shown(notebook)))
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.search(r"```\{|\{\w+\}`|\.md\)|figures/", prose)


def test_saving_in_a_kernel_leaves_it_alone_and_stores_what_a_kernel_gives(tmp_path):
    def run(notebook):
        return NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()

    saving = """
import matplotlib.pyplot as plt, vodocalc
shell, figure = get_ipython(), plt.figure()
vodocalc.save(vodocalc.solve("leak-location", variant=3, pump_head_m=19, lang="uk"), "я.ipynb")
print(get_ipython() is shell, plt.get_fignums(), "VARIANT" in dir())
plt.close(figure)"""
    [cell] = run(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(saving)])).cells
    assert [output.text for output in cell.outputs] == ["True [1] False\n"]
    notebook = saved(tmp_path / "я.ipynb")
    stored = shown(notebook)
    assert any("pump_head_m=19.0" in cell.source for cell in notebook.cells)
    assert shown(run(notebook)) == stored
