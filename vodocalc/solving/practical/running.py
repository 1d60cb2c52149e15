"""Runs a notebook's calculation on a worksheet, naming each input and step by its variable."""

import ast
import math
import sys
import traceback
from copy import copy, deepcopy
from functools import lru_cache
from types import CodeType
from typing import Any

from vodocalc.language import Text, _, using_language, verbatim
from vodocalc.solving.blocks import Block, Finding, Verdict
from vodocalc.solving.practical.source import Notebook
from vodocalc.solving.practical.statements import NOT_A_RESULT, Conclusion, Decision, Given, Results
from vodocalc.solving.worksheet import Worksheet
from vodocalc.working import Chart, Quantity, Step, Table
from vodocalc.working.errors import InputError, decimal_comma_hint, python_cause, quoted
from vodocalc.working.steps import RECORDER
from vodocalc.working.units import UnitError

MOST_PASSES = 200_000
# Commands and `solve` give these names a meaning of their own.
_RESERVED = ("variant", "example", "corrected", "lang", "status", "answers", "tolerance_pct")


class _Instrumenter(ast.NodeTransformer):
    """Gives `Run.bind` each value assigned outside a function, and counts the passes of loops."""

    def __init__(self) -> None:
        self.depth = 0

    def generic_visit(self, node: Any) -> Any:
        is_scope = isinstance(node, ast.FunctionDef | ast.ClassDef)
        self.depth += is_scope
        super().generic_visit(node)
        self.depth -= is_scope
        if isinstance(node, ast.For | ast.While):
            node.body.insert(0, _statement("__run__.count_pass()", node))
        if self.depth or not isinstance(node, ast.Assign | ast.AnnAssign) or not node.value:
            return node
        targets = node.targets if isinstance(node, ast.Assign) else [node.target]
        stored = (x for each in targets for x in ast.walk(each) if isinstance(x, ast.Name))
        names = [x.id for x in stored if isinstance(x.ctx, ast.Store)]
        return [node, *(_statement(f"{x} = __run__.bind({x!r}, {x})", node) for x in names)]


def _statement(code: str, beside: ast.stmt) -> ast.stmt:
    return ast.increment_lineno(ast.parse(code).body[0], beside.lineno - 1)


@lru_cache(maxsize=32)
def _compiled(notebook: Notebook) -> CodeType:
    """The calculation, ready for `Run`."""
    try:
        return compile(_Instrumenter().visit(deepcopy(notebook.tree)), notebook.file, "exec")
    except SyntaxError as error:
        raise notebook.fault(error.lineno or 0, python_cause(error)[0]) from None


class Run:
    """One run of a calculation: on a worksheet's data or, with no worksheet, on the notebook's own.

    A variable names the last step that it holds. Only a `rehearsal` on the same data can tell which
    is the last, so a student's values are put in only when one is given.
    """

    def __init__(
        self, notebook: Notebook, sheet: Worksheet | None = None, rehearsal: "Run | None" = None
    ) -> None:
        self.notebook, self.sheet, self.rehearsal, self.passes = notebook, sheet, rehearsal, 0
        self.blocks: list[Block] = sheet.blocks if sheet else []
        # Each with the line that states it.
        self.givens: dict[str, tuple[Given, int]] = {}
        self.results: dict[str, int] = {}
        self.constants: dict[str, Quantity] = {}
        self.unmet: list[tuple[Finding, int]] = []
        # The blocks that each variable has named, in turn.
        self.named: dict[str, list[Any]] = {}
        # What each variable was given, and the block of each step or verdict that was made.
        self._bound: dict[str, Any] = {}
        self._made: dict[int, tuple[Any, Any]] = {}
        self._handed: dict[int, Any] = {}

    def execute(self) -> "Run":
        """Run the code. A failure is an `InputError` with its line, unless a criterion failed."""
        names = {"__name__": "__main__", "__run__": self, "display": _ignore, "print": _ignore}
        code = _compiled(self.notebook)
        token = RECORDER.set(self._record)
        try:
            with using_language(self.notebook.lang):
                exec(code, names)
        except (Exception, SystemExit) as error:
            if sys.platform == "emscripten" and isinstance(error, OSError | ImportError):
                raise  # The page fetches the part of Python that it lacked, and asks again.
            if not (self.unmet and self.sheet):
                frames = traceback.walk_tb(error.__traceback__)
                lines = [n for frame, n in frames if frame.f_code.co_filename == self.notebook.file]
                raise self.fault(lines[-1], self._cause(error, lines[-1])) from None
            finding = self.unmet[-1][0]  # The author foresaw it, so the data are at fault.
            error_finding = finding._replace(severity="error")
            self.blocks[:] = [error_finding if x is finding else x for x in self.blocks]
        finally:
            RECORDER.reset(token)
        return self

    def fault(self, line: int, cause: Text | InputError) -> InputError:
        """The author's mistake, with the data that bring it out if they are not the notebook's."""
        values = self.sheet.inputs if self.sheet else {}
        if changed := [x for x, (own, _line) in self.givens.items() if values.get(x, own) != own]:
            data = [verbatim("{x} = {value:.10g}", x=x, value=values[x]) for x in changed]
            cause = _("{cause} (with {data})", cause=cause, data=data)
        return self.notebook.fault(line, cause)

    def _cause(self, error: BaseException, line: int) -> Text | InputError:
        code = self.notebook.line(line)
        if isinstance(error, NameError) and error.name:
            nodes = (x for x in ast.walk(self.notebook.tree) if isinstance(x, ast.Name))
            if self.sheet and any(x.id == error.name and type(x.ctx) is ast.Store for x in nodes):
                name = quoted(error.name)
                return _("{name} gets no value on the branch that these data take", name=name)
        if isinstance(error, UnitError) and "math." in code:
            return _(
                "math forgets the units. Write ** 0.5 for a root, and take the rest from NumPy"
            )
        cause, is_enough = python_cause(error)
        if isinstance(cause, InputError) and cause.field in ("", "expression", "condition"):
            cause = cause.cause
        if hint := decimal_comma_hint(error, code):
            return verbatim("{cause}. {hint}", cause=cause, hint=hint)
        return cause if is_enough else verbatim("{cause} ({error})", cause=cause, error=repr(error))

    def count_pass(self) -> None:
        """Stop a loop that the author, or a student's wild value, has made endless."""
        self.passes += 1
        if self.passes > (10 * self.rehearsal.passes + 1000 if self.rehearsal else MOST_PASSES):
            raise InputError("", _("this loop does not end"))

    def bind(self, name: str, value: Any) -> Any:
        """What the variable `name` holds after it is assigned `value`."""
        if isinstance(value, Given | Step | Decision) and name in _RESERVED:
            raise InputError(name, _("this name has another meaning in commands. Choose a new one"))
        if isinstance(value, Given):
            value = self._take_input(name, value)
            return self._handed.setdefault(id(value), value)
        is_single = type(value) is Quantity and isinstance(value.value, float | int)
        if is_single and value.symbol and id(value) not in self._handed:
            self.constants[name] = value
        if not isinstance(value, Step | Decision) or value is self._bound.get(name):
            return value
        if id(value) not in self._made:  # A reading from a table.
            self._record(value)
        block = self._made.pop(id(value))[1]
        if named := self.named.setdefault(name, []):
            named[-1].name = f"{name}.{len(named)}"
        block.name = name
        named.append(block)
        is_last = not self.rehearsal or len(named) == len(self.rehearsal.named.get(name, [block]))
        sheet = self.sheet if is_last else None
        if isinstance(value, Decision):
            value.value = sheet.substitutes.get(name, value.value) if sheet else value.value
        elif sheet:
            value = sheet.go_on_from(block)
        else:
            value = Quantity(block.symbol, block.value, block.unit, block.label)
        self._bound[name] = self._handed[id(value)] = value
        return value

    def _take_input(self, name: str, own: Given) -> Quantity:
        if name in self.givens:
            raise InputError(name, _("this input is stated twice"))
        self.givens[name] = own, self._line()
        if not self.sheet:
            return Quantity(own.symbol, own.value, own.unit, own.label)
        if name not in self.sheet.problem.inputs_by_name:
            raise InputError(name, _("state every input at the top, outside any branch"))
        return self.sheet.given(name)

    def _record(self, item: Any) -> None:
        if isinstance(item, Results):
            for answer in item.answers or [None]:
                names = [name for name, value in self._bound.items() if value is answer]
                if not names:
                    raise InputError("results", NOT_A_RESULT)
                self.results[names[-1]] = self._line()
        elif isinstance(item, Conclusion):
            if self.sheet:
                self.sheet.conclude(item.text)
        elif isinstance(item, Step | Decision):
            if not math.isfinite(item.value):  # type: ignore[arg-type]
                raise InputError("", _("this step gives no finite number"))
            block = copy(item) if isinstance(item, Step) else Verdict(**vars(item))
            # Until a variable names it, it is shown but not asked.
            block.name = f"step.{len(self.blocks) + 1}"
            self._made[id(item)] = item, block
            self.blocks.append(block)
        elif isinstance(item, Table | Chart):
            self.blocks.append(figure := copy(item))
            figure.name = f"figure_{len(self.blocks)}"
        elif isinstance(item, Finding):
            self.blocks.append(item)
            self.unmet.append((item, self._line()))

    def _line(self) -> int:
        """The line of the calculation that is being run."""
        frames = traceback.walk_stack(sys._getframe())
        return next(n for frame, n in frames if frame.f_code.co_filename == self.notebook.file)


def _ignore(*arguments: Any, **options: Any) -> None:
    """Stands in for `display` and `print`: the solution shows every step by itself."""
