"""The wait for a verdict in each workbook, and the command that writes one."""

import contextlib
import io
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

import matplotlib.pyplot as plt
from jupyter_client.manager import start_new_kernel

import vodocalc
from benchmarks.timing import COMMAND, process_ms
from tests.workbook import own_others, own_supply, student
from vodocalc.solving import registry
from vodocalc.solving.marking import answers
from vodocalc.solving.problem import Problem
from vodocalc.workbook import writing
from vodocalc.working.quantity import Step

VARIANT = 3
OWN = own_supply.OWN | own_others.OWN
KINDS = ("right", "wrong", "exercise")
Times = dict[str, list[float]]


def _typed(problem: Problem) -> Iterator[tuple[str, str]]:
    """Each cell's code and its kind. A number is entered half as large again, and then rightly."""
    cells = writing.cells(problem, {"variant": VARIANT, "corrected": True}, "uk")
    solution = vodocalc.solve(problem.name, variant=VARIANT, corrected=True)
    asked = answers.questions(solution)
    blank = [cell.source for cell in cells if cell.cell_type == "code"]
    filled = student.filled(cells, solution, OWN.get(problem.name))
    for source, code in zip(blank[:-1], filled, strict=False):  # The last cell hands in.
        if step := student.STEP.fullmatch(source):
            if isinstance(asked.get(step[2]), Step):
                opening = source.partition("...")[0]
                yield f"{opening}1.5 * ({code.removeprefix(opening)})", "wrong"
            yield code, "right"
        elif "work.check(" in code:  # The student's own code, and its imports, are not timed.
            own, call, arguments = code.rpartition("work.check(")
            yield own, ""
            yield call + arguments, "exercise"
        else:
            yield code + "._ipython_display_()" * code.endswith("\nwork"), ""


def _timed(problem: Problem, run: Callable[[str], object]) -> Times:
    times: Times = {kind: [] for kind in ("", *KINDS)}
    for code, kind in _typed(problem):
        start = time.perf_counter()
        run(code)
        times[kind].append(1000 * (time.perf_counter() - start))
    return times


def _in_process(problem: Problem) -> Times:
    names: dict[str, object] = {}
    with contextlib.redirect_stdout(io.StringIO()):
        times = _timed(problem, lambda code: exec(code, names))
    plt.close("all")
    return times


def _in_kernel(problem: Problem) -> Times:
    """From the request that Shift+Enter sends until a new kernel has sent all its output."""
    manager, kernel = start_new_kernel(stderr=subprocess.DEVNULL)

    def run(code: str) -> None:
        reply = kernel.execute_interactive(code, output_hook=lambda message: None)
        if reply["content"]["status"] != "ok":
            raise SystemExit(f"{problem.name}: {reply['content']['evalue']}\n{code}")

    try:
        return _timed(problem, run)
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)


def _row(name: str, measured: list[Times], command_ms: float) -> None:
    waits = (times[kind] for times in measured for kind in KINDS)
    figures = (f"{median(each):.0f} / {max(each):.0f}" if each else "—" for each in waits)
    print(f"| {name} | {' | '.join(figures)} | {command_ms:.0f} |", flush=True)


def main() -> None:
    heads = [f"{where}, {kind}" for where in ("In process", "Kernel") for kind in KINDS]
    print("Verdicts, median / worst, ms\n")
    print(f"| Problem | {' | '.join(heads)} | Whole command, ms |\n{'| --- ' * (len(heads) + 2)}|")
    totals: list[Times] = [{kind: [] for kind in KINDS} for _where in range(2)]
    commands = []
    with tempfile.TemporaryDirectory() as folder:
        for problem in registry.in_course_order():
            measured = [_in_process(problem), _in_kernel(problem)]
            words = ["workbook", problem.name, "--variant", str(VARIANT), "--corrected", "--force"]
            out = Path(folder, "workbook.ipynb")
            commands.append(process_ms([COMMAND, *words, "--lang", "uk", "--out", out]))
            _row(f"`{problem.name}`", measured, commands[-1])
            for total, times in zip(totals, measured, strict=True):
                for kind in KINDS:
                    total[kind] += times[kind]
    vodocalc.set_language(None)  # The workbooks have set it.
    _row("All", totals, median(commands))
    print(f"\nSlowest command: {max(commands):.0f} ms")
