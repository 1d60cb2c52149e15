"""Asks of every problem what the practice page and the calculator ask, short of a workbook.

The report is among it: it adds 1 % to the first download, and would otherwise fetch all the rest.
"""

import base64
import importlib
import json
import pkgutil
from typing import Any

from vodocalc import hydraulics
from vodocalc.browser import edition
from vodocalc.browser.practice import forms, requests
from vodocalc.solving import registry

# A wrong number, an unknown unit, and no number at all.
_SLIPS = ("1234,5", "1 parsec", "?")
# As much of a PNG as gives its size.
_PICTURE = base64.b64encode(bytes(16) + (100).to_bytes(4) * 2).decode()
# It uses whatever a practical's notebook is likely to, so every edition can share the result.
_PRACTICAL = """
```{code-cell}
import functools, itertools, math
from vodocalc import Quantity, book, conclude, given, require, results, step, verdict
functools, itertools, math
H = given("H", 10, "м", "напір", vary=range(5, 20))
h = step("h", H / 2 + Quantity("z", 1, "м"), "м", "втрати")
is_high = verdict("Багато?", h > H / 4, "{h:.1f}")
require(h > 0, "{h}")
book.plot("", "", "", book.Series("", [0, 1], [0, h]))
conclude("{h}")
results(h, is_high)
```
"""


def _ask(action: str, data: dict[str, Any], **more: Any) -> Any:
    return json.loads(requests.answer(json.dumps({"action": action, **data, **more})))


def rehearse() -> None:
    for module in pkgutil.iter_modules(hydraulics.__path__):
        importlib.import_module(f"vodocalc.hydraulics.{module.name}")
    notebook = {"file": "practical.md", "text": _PRACTICAL}
    edition.use(json.dumps({"practical": {"notebook": notebook, "number": 1}}))
    for problem in registry.in_course_order():
        # English is the language of the source, so Ukrainian reads all that English does.
        data: dict[str, Any] = {"problem": problem.name, "lang": "uk"}
        _ask("task", data, case="drawn-1", inputs={})
        key, _label, inputs = list(forms.cases(problem, None))[-1]
        data |= {"case": key, "inputs": forms.as_typed(problem, inputs, "uk")}
        names = [each["name"] for each in _ask("task", data)["questions"]]
        pictures = {chart["name"]: _PICTURE for chart in _ask("solve", data)["charts"]}
        _ask("report", data, book="", pictures=pictures)
        for slip in _SLIPS:
            _ask("solve", data, case="", inputs=dict.fromkeys(data["inputs"], slip))
            for action in ("mark", "check"):
                _ask(action, data, answers=dict.fromkeys(names, slip))
        given = dict.fromkeys(names, "1")
        _ask("own-report", data, people={}, code="", answers=given, conclusion="")
        for action in ("formula", "line"):
            _ask(action, data, name=names[0], answers={})
    _ask("solve", {"problem": "practical", "lang": "uk"}, case="", inputs={"H": "900 см"})
