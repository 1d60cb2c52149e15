"""Worked examples in water supply and sewerage that can be checked on a calculator."""

from typing import TYPE_CHECKING

from vodocalc import _submodules
from vodocalc.language import set_language
from vodocalc.working.errors import InputError
from vodocalc.working.quantity import Quantity
from vodocalc.working.steps import step

if TYPE_CHECKING:
    from vodocalc.course.documents import save
    from vodocalc.solving.api import check, solve, variant_frame
    from vodocalc.solving.practical.statements import conclude, given, require, results, verdict
    from vodocalc.solving.solution import Solution
    from vodocalc.workbook.work import Workbook

__version__ = "0.3.0"
__all__ = [
    "InputError",
    "Quantity",
    "Solution",
    "Workbook",
    "__version__",
    "check",
    "conclude",
    "given",
    "require",
    "results",
    "save",
    "set_language",
    "solve",
    "step",
    "variant_frame",
    "verdict",
]
# Arithmetic alone loads neither the solver nor the course tools.
_submodules.load_on_first_use(
    __name__,
    save="course.documents",
    Solution="solving.solution",
    Workbook="workbook.work",
    **dict.fromkeys(("check", "solve", "variant_frame"), "solving.api"),
    **dict.fromkeys(
        ("conclude", "given", "require", "results", "verdict"), "solving.practical.statements"
    ),
)
