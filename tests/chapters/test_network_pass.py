"""The Lobachev–Cross pass that the chapter writes out is the package's first iteration."""

import pytest

import vodocalc
from tests.chapters.test_examples import _no_pictures, run  # noqa: F401

NAME = "network-reinforcement"


@pytest.mark.parametrize("variant", [None, 1, 7])
def test_the_written_pass_is_the_first_iteration(variant):
    solution = vodocalc.solve(NAME, variant=variant, example=variant is None)
    chapter = run(NAME, solution.inputs if variant else None)
    before = chapter["before"]
    iterations = before.iteration_table().rows
    assert list(chapter["q0"]) == pytest.approx(before.start_l_s)
    for loop, (label, *solved) in zip(("I", "II"), iterations, strict=False):
        assert label == f"1, {loop}"
        written = [chapter[f"{name}_{loop}"].value for name in ("dh", "B", "dq")]
        assert written == pytest.approx(solved)
    # The second iteration starts from the flows that the written pass ends with.
    again = chapter["losses"](chapter["sign_I"], chapter["q2"])
    _, misclosure, slope, _ = iterations[2]
    assert [again["h"].sum(), again["Sq"].sum()] == pytest.approx([misclosure, slope])
    assert before.largest_drop_m == pytest.approx(solution.answers["loss_before_m"].value)
    for column in ("start_l_s", "flow_l_s"):
        written = chapter["after"].flow_table().column(column)
        assert written == pytest.approx(solution.tables["flows_after"].column(column))
    # The chapter shuts every line in turn and balances more finely than the solution does.
    assert chapter["H_rep"].value == pytest.approx(solution.results["repair_free_head_m"], abs=0.01)
