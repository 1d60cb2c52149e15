"""Checks a student's function, DataFrame or plot against an exercise."""

from typing import Any

from vodocalc.language import Text, _
from vodocalc.solving import Exercise, Solution
from vodocalc.solving.marking.following import close
from vodocalc.solving.render import outline
from vodocalc.working import Chart, Column, InputError, Quantity, Series, Table, unit_of

MOST_CHECKED = 25
# A value near zero is the difference of large ones, and is allowed this share of the largest.
NEAR_ZERO = 0.005


def series_of(written: Any, exercise: Exercise, tried: list[float]) -> list[Series]:
    """The points of a function or a DataFrame, or of each line of a plot. None, if it is blank."""
    x_unit, y_unit = unit_of(exercise.x), unit_of(exercise.y)
    if hasattr(written, "get_figure"):
        from vodocalc.solving.render.plots import plotted

        return plotted(written.figure)
    if callable(written):
        xs, ys = tried, [written(Quantity("x", x, x_unit)) for x in tried]
    elif {exercise.x, exercise.y} <= set(getattr(written, "columns", ())):
        xs, ys = written[exercise.x], written[exercise.y]
    else:
        cause = _(
            "expected a function, a plot, or a DataFrame with the columns {columns}",
            columns=[exercise.x, exercise.y],
        )
        raise InputError(exercise.name, cause)
    if any(y is ... for y in ys):
        return []
    xs = [Quantity("", x, x_unit).value for x in xs]
    return [Series("", xs, [Quantity("", y, y_unit).value for y in ys])]


def fault(
    line: Series, exercise: Exercise, solution: Solution, tried: list[float], tolerance: float
) -> Text | None:
    """What is wrong with these points, in words that hold no right value."""
    points = list(zip(line.x, line.y, strict=True))
    sample = points[:: -(-len(points) // MOST_CHECKED) or 1]
    known = [(x, y, right) for x, y in sample if (right := exercise.right(solution, x)) is not None]
    if len({x for x, _y, _right in known}) < min(len(tried), MOST_CHECKED // 2):
        return _("Give at least {count} different points in the range asked for.", count=len(tried))
    slack = NEAR_ZERO * max(abs(right) for _x, _y, right in known)
    for x, y, right in known:
        if not (close(y, right, tolerance) or abs(y - right) <= slack):
            return _(
                "Your {y} is not right where the {label} is {x}. Check the formula, the units, and "
                "any earlier step that is not marked right.",
                label=solution.problem.words[f"exercises.{exercise.name}.x"],
                x=Quantity("", x, unit_of(exercise.x)),
                y=Quantity("", y, unit_of(exercise.y)),
            )
    return None


def figure(
    lines: list[Series], exercise: Exercise, solution: Solution, is_plot: bool
) -> Table | Chart:
    """The student's points, for their report."""
    words = solution.problem.words.under(f"exercises.{exercise.name}")
    columns = Column(exercise.x, words["x"]), Column(exercise.y, words["y"])
    if not is_plot:
        return Table(exercise.name, words["title"], columns, [*zip(*lines[0][1:3], strict=True)])
    x_label, y_label = (outline.full_name(each.label, "", each.unit) for each in columns)
    series = [line if line.x[1:] else line._replace(style="points") for line in lines]
    return Chart(exercise.name, words["title"], x_label, y_label, series)
