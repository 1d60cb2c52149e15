import pytest
from matplotlib import pyplot

from vodocalc import set_language
from vodocalc.solving import registry
from vodocalc.workbook import work


@pytest.fixture
def shown(monkeypatch, tmp_path):
    """What the cells show, in order. They run in an empty folder."""
    found = []
    monkeypatch.setattr(work, "show_markdown", found.append)
    monkeypatch.chdir(tmp_path)
    yield found
    pyplot.close("all")
    set_language(None)
    registry.forget_added()
    registry.use_issued([])
