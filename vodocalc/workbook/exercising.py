"""Checks a student's function, DataFrame or plot against an exercise."""

from typing import Any

from vodocalc.language import Text, _
from vodocalc.solving import Exercise, Solution
from vodocalc.solving.marking.following import close
from vodocalc.solving.render import outline
from vodocalc.working import Chart, Column, InputError, Quantity, Series, Table, unit_of

Points = list[tuple[float, float]]
MOST_CHECKED = 25
# A value near zero is the difference of large ones, and is allowed this share of the largest.
NEAR_ZERO = 0.005


def point_sets(written: Any, exercise: Exercise, tried: list[float]) -> list[Points]:
    """The points of a function or a DataFrame, or of each line of a plot. None, if it is blank."""
    x_unit, y_unit = unit_of(exercise.x), unit_of(exercise.y)
    pairs: list[tuple[Any, Any]]
    if hasattr(written, "get_figure"):
        from vodocalc.solving.render.plots import plotted

        pairs = [(line.x, line.y) for line in plotted(written.figure)]
    elif callable(written):
        pairs = [(tried, [written(Quantity("x", x, x_unit)) for x in tried])]
    elif {exercise.x, exercise.y} <= set(getattr(written, "columns", ())):
        pairs = [(written[exercise.x], written[exercise.y])]
    else:
        cause = _(
            "expected a function, a plot, or a DataFrame with the columns {columns}",
            columns=[exercise.x, exercise.y],
        )
        raise InputError(exercise.name, cause)
    return [
        [
            (Quantity("", x, x_unit).value, Quantity("", y, y_unit).value)
            for x, y in zip(xs, ys, strict=True)
        ]
        for xs, ys in pairs
        if not any(y is ... for y in ys)
    ]


def fault(
    points: Points, exercise: Exercise, solution: Solution, tried: list[float], tolerance: float
) -> Text | None:
    """What is wrong with these points, in words that hold no right value."""
    sample = points[:: -(-len(points) // MOST_CHECKED) or 1]
    known = [(x, y, right) for x, y in sample if (right := exercise.right(solution, x)) is not None]
    if len({x for x, _y, _right in known}) < min(len(tried), MOST_CHECKED // 2):
        return _("Give at least {count} different points in the range asked for.", count=len(tried))
    slack = NEAR_ZERO * max(abs(right) for _x, _y, right in known)
    for x, y, right in known:
        if not (close(y, right, tolerance) or abs(y - right) <= slack):
            return _(
                "At {x} you have {y}, which is not right. Check the formula, the units, and any "
                "earlier step that is not marked right.",
                x=Quantity("", x, unit_of(exercise.x)),
                y=Quantity("", y, unit_of(exercise.y)),
            )
    return None


def figure(
    sets: list[Points], exercise: Exercise, solution: Solution, is_plot: bool
) -> Table | Chart:
    """The student's points, for their report."""
    words = solution.problem.words.under(f"exercises.{exercise.name}")
    columns = Column(exercise.x, words["x"]), Column(exercise.y, words["y"])
    if not is_plot:
        return Table(exercise.name, words["title"], columns, sets[0])
    x_label, y_label = (outline.full_name(each.label, "", each.unit) for each in columns)
    series = [
        Series("", [x for x, _y in each], [y for _x, y in each], "line" if each[1:] else "points")
        for each in sets
    ]
    return Chart(exercise.name, words["title"], x_label, y_label, series)
