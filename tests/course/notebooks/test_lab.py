import json
import shutil

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from tools import lab, shelf
from vodocalc.course.notebooks import running
from vodocalc.language import using_language

FIRST, SECOND = "02-parallel-main.ipynb", "05-pipe-survey.ipynb"
WORKBOOK = "05-workbook-pipe-survey.ipynb"
PAGE = """# {chapter}

{words} [Next](pipe-survey.md) [Work](pipe-survey-workbook.ipynb)

```{{code-cell}} ipython3
book.variant_table("{chapter}")
```

```{{code-cell}} ipython3
vodocalc.check("{chapter}", answers, variant=VARIANT)
```

```{{code-cell}} ipython3
vodocalc.solve("{chapter}", variant=VARIANT)
```
"""


class Book:
    """A checkout with two tiny chapters, which are noted as run and not executed."""

    def __init__(self, root):
        self.root, self.folder, self.ran = root, root / "notebooks" / "en", []
        root.mkdir()
        self.publish("First edition.")

    def publish(self, words, settings='chapters = ["parallel-main", "pipe-survey"]'):
        (self.root / "course.toml").write_text(settings, encoding="utf-8")
        for lang in ("uk", "en"):
            (self.root / "chapters" / lang).mkdir(parents=True, exist_ok=True)
            for chapter in ("parallel-main", "pipe-survey"):
                text = PAGE.format(chapter=chapter, words=words)
                (self.root / "chapters" / lang / f"{chapter}.md").write_text(text, encoding="utf-8")

    def start(self, *options):
        self.ran.clear()
        with using_language(None):
            lab.main(["--no-start", *options])
        return sorted(self.ran)

    def text(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def change(self, name, edit):
        notebook = nbformat.reads(self.text(name), 4)
        edit(notebook.cells)
        (self.folder / name).write_text(json.dumps(notebook), encoding="utf-8")
        return self.text(name)

    def notebooks(self):
        found = {path.name for path in self.folder.iterdir()}
        return sorted(found - {".book", *self.workbooks()})

    def workbooks(self):
        return sorted(path.name for path in self.folder.glob("*-workbook*"))


@pytest.fixture
def book(tmp_path, monkeypatch):
    made = Book(tmp_path / "Мої документи")
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.setattr(shelf, "ROOT", made.root)
    monkeypatch.setattr(
        running.Runner, "run", lambda _, notebook, lang, name: made.ran.append(name) or notebook
    )
    return made


def write_answer(cells):
    cells[-1].source += "  # mine"


def test_the_first_start_writes_trusted_linked_notebooks_and_the_second_runs_nothing(book):
    assert book.start() == ["parallel-main.md", "pipe-survey.md"]
    assert book.notebooks() == [shelf.START, FIRST, SECOND]
    assert f"[theory and example]({FIRST})" in book.text(shelf.START)
    assert f"[Next]({SECOND})" in book.text(FIRST)
    assert NotebookNotary().check_signature(nbformat.reads(book.text(FIRST), 4))
    assert book.start() == []


def test_each_workbook_stands_beside_its_chapter_and_is_linked(book):
    book.start()
    assert book.workbooks() == ["02-workbook-parallel-main.ipynb", WORKBOOK]
    assert f"**[pipe-survey]({WORKBOOK})**" in book.text(shelf.START)
    assert f"[Work]({WORKBOOK})" in book.text(FIRST)
    assert "[workbook](02-workbook-parallel-main.ipynb)" in book.text(FIRST)
    assert book.text(SECOND).count(WORKBOOK) == 1
    assert NotebookNotary().check_signature(nbformat.reads(book.text(WORKBOOK), 4))
    fresh = book.text(WORKBOOK)
    (book.folder / WORKBOOK).unlink()
    assert book.start() == []
    assert book.text(WORKBOOK) == fresh


def test_a_workbook_with_answers_outlasts_new_defaults_and_its_chapter(book):
    book.start()
    mine = book.change(WORKBOOK, write_answer)
    book.publish("First edition.", 'chapters = ["pipe-survey"]\ndefaults.material = "steel-new"')
    book.start()
    newer = WORKBOOK.replace(".ipynb", ".new-1.ipynb")
    assert book.workbooks() == [WORKBOOK, newer]
    assert "steel-new" in book.text(newer)
    book.publish("First edition.", "chapters = []")
    book.start()
    assert book.text(WORKBOOK) == mine


def test_the_language_is_the_options_then_the_environments(book, monkeypatch):
    monkeypatch.setenv("VODOCALC_LANG", "uk")
    book.start()
    assert "робочий зошит" in (book.root / "notebooks/uk" / shelf.START).read_text(encoding="utf-8")
    assert not book.folder.exists()
    book.start("--lang", "en")
    assert "Working in a workbook" in book.text(shelf.START)


def test_an_update_replaces_a_notebook_that_was_only_run(book):
    def run_through(cells):
        cells[-1].update(execution_count=9, outputs=[nbformat.v4.new_output("stream", text="x")])
        cells.append(nbformat.v4.new_code_cell())

    book.start()
    book.change(FIRST, run_through)
    book.publish("Second edition.")
    book.start()
    assert "Second edition." in book.text(FIRST)
    assert book.notebooks() == [shelf.START, FIRST, SECOND]


def test_an_update_goes_beside_each_notebook_that_was_changed(book, capsys):
    newer, newest = (FIRST.replace(".ipynb", f".new-{n}.ipynb") for n in (1, 2))
    book.start()
    mine = book.change(FIRST, write_answer)
    assert book.start() == []
    book.publish("Second edition.")
    book.start()
    assert "Second edition." in book.text(newer)
    assert f"{FIRST} keeps your changes" in capsys.readouterr().out
    mine_too = book.change(newer, write_answer)
    book.publish("Third edition.")
    book.start()
    assert (book.text(FIRST), book.text(newer)) == (mine, mine_too)
    assert "Third edition." in book.text(newest)
    (book.folder / newest).unlink()
    assert book.start() == []


def test_an_update_elsewhere_in_the_book_adds_no_copy(book):
    book.start()
    mine = book.change(FIRST, write_answer)
    (book.root / "chapters/en/other.md").write_text("# Other", encoding="utf-8")
    assert book.start() == ["parallel-main.md", "pipe-survey.md"]
    assert book.text(FIRST) == mine
    assert book.notebooks() == [shelf.START, FIRST, SECOND]


@pytest.mark.parametrize("content", ["", '{"cells": [', "[1]", '{"cells": [], "metadata": {}}'])
def test_a_damaged_or_foreign_file_is_kept(book, content):
    book.folder.mkdir(parents=True)
    (book.folder / FIRST).write_text(content, encoding="utf-8")
    book.start()
    assert book.text(FIRST) == content
    assert "First edition." in book.text(FIRST.replace(".ipynb", ".new-1.ipynb"))


def test_a_deleted_notebook_comes_back_alone(book):
    book.start()
    fresh = book.text(FIRST)
    (book.folder / FIRST).unlink()
    assert book.start() == ["parallel-main.md"]
    assert book.text(FIRST) == fresh


def test_the_course_hides_solutions_and_takes_away_only_untouched_chapters(book):
    book.start()
    shutil.copy(book.folder / SECOND, book.folder / "copy.ipynb")
    book.publish("First edition.", 'chapters = ["parallel-main"]\nsolutions = "checker"')
    book.start()
    assert book.notebooks() == [shelf.START, FIRST, "copy.ipynb"]
    assert "vodocalc.solve" not in book.text(FIRST) and SECOND not in book.text(FIRST)
    mine = book.change(FIRST, write_answer)
    book.publish("First edition.", "chapters = []")
    book.start()
    assert book.text(FIRST) == mine


def test_an_interrupted_start_leaves_whole_notebooks_and_is_continued(book, monkeypatch):
    put = shelf.put

    def interrupt(path, *rest):
        if path.name == SECOND:
            raise KeyboardInterrupt
        put(path, *rest)

    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="Stopped"):
        patch.setattr(shelf, "put", interrupt)
        book.start()
    assert book.notebooks() == [shelf.START, FIRST]
    assert book.start() == ["pipe-survey.md"]


def test_a_folder_that_cannot_be_made_is_named(book):
    with pytest.raises(SystemExit, match=r"vodocalc: .*course\.toml.en: "):
        book.start("--folder", str(book.root / "course.toml"))
