"""The first cell of a notebook that may be opened where vodocalc is missing or old."""

import inspect
import json
import tomllib
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

import vodocalc
from vodocalc.course.notebooks import first_cell
from vodocalc.solving.words import Words

_WORDS = Words(tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")))


def wheel_name() -> str:
    return f"vodocalc-{vodocalc.__version__}-py3-none-any.whl"


def cell(lang: str, address: str = "") -> NotebookNode:
    """Without an `address` of the site, its download button writes one in: see notebook.js."""
    values = {"version": vodocalc.__version__, "wheel": wheel_name()}
    words = {key: _WORDS(key, **values).render(lang) for key in _WORDS}
    title = words.pop("title")
    said = json.dumps(words, ensure_ascii=False, indent=4)
    code = inspect.getsource(first_cell).partition("\n\n")[2]
    source = (
        f"# @title {title}\nBOOK_ADDRESS = {json.dumps(address)}\n\n{code}\n\n"
        f'WORDS = {said}\ninstall("{vodocalc.__version__}", BOOK_ADDRESS, WORDS)'
    )
    made: NotebookNode = new_code_cell(
        source, metadata={"jupyter": {"source_hidden": True}, "cellView": "form"}
    )
    return made
