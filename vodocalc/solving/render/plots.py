"""Draws a chart's data with Matplotlib, sized so that it can be read on a phone."""

import io
import re
from typing import Any

import matplotlib
import numpy
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from vodocalc.digits import rounded, written
from vodocalc.language import Label, render
from vodocalc.solving.render.plain import SYMBOL_MARK, plain
from vodocalc.working import Chart, Mark, Series

WIDTH_INCHES = 5.4
DOTS_PER_INCH = 180
_LINE_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 2},
    "thick": {"linewidth": 4, "solid_capstyle": "round"},
    "dashed": {"linewidth": 1.6, "linestyle": "--"},
    "guide": {"linewidth": 1.1, "linestyle": ":"},
    "points": {"linestyle": "", "marker": "o", "markersize": 6.5, "zorder": 3},
}
_TWO_COLUMN_LEGEND_CHARACTERS = 21


def to_png(chart: Chart, lang: str) -> bytes:
    with matplotlib.rc_context({"font.size": 11}):
        return _png_bytes(_figure(chart, lang))


def finished_png(figure: Figure, lang: str) -> bytes:
    """A figure made by hand, sized for a phone and with the language's decimal sign."""
    if tuple(figure.get_size_inches()) == tuple(matplotlib.rcParams["figure.figsize"]):
        figure.set_size_inches(WIDTH_INCHES, 3.9)
    if figure.get_layout_engine() is None:
        figure.set_layout_engine("constrained")
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_formatter(), ticker.ScalarFormatter | ticker.LogFormatter):
            _format_ticks(axis, lang)
    return _png_bytes(figure)


def _png_bytes(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=DOTS_PER_INCH, metadata={"Software": None})
    return picture.getvalue()


def plotted(figure: Figure) -> list[Series]:
    """The points behind a figure's lines, markers, bars and steps."""
    found = []
    for axes in figure.axes:
        shapes: list[tuple[Any, Any]] = [(line, line.get_xydata()) for line in axes.lines]
        shapes += [(each, each.get_offsets()) for each in axes.collections]
        shapes += [
            (each, each.get_patch_transform().transform(each.get_path().vertices))
            for each in axes.patches
        ]
        for artist, points in shapes:
            finite = [point for point in numpy.asarray(points) if numpy.isfinite(point).all()]
            if finite:
                label, (x, y) = str(artist.get_label()), zip(*finite, strict=True)
                found.append(Series("" if label.startswith("_") else label, x, y))
    return found


def _format_ticks(axis: Axis, lang: str) -> None:
    axis.set_major_formatter(
        ticker.FuncFormatter(lambda value, _: written(rounded(round(float(value), 10)), lang))
    )
    axis.set_minor_formatter(ticker.NullFormatter())


def _typeset(label: Label, lang: str) -> str:
    """A label with real subscripts, which plain text can only hint at."""

    def symbol(mark: re.Match[str]) -> str:
        base, _, subscript = mark[1].partition("_")
        return rf"$\mathregular{{{base}_{{{subscript}}}}}$" if subscript else base

    return SYMBOL_MARK.sub(symbol, render(label, lang))


def _figure(chart: Chart, lang: str) -> Figure:
    labels = [plain(series.label, lang) for series in chart.series if series.label]
    columns = 2 if all(len(label) <= _TWO_COLUMN_LEGEND_CHARACTERS for label in labels) else 1
    height = 3.6 + 0.24 * -(-len(labels) // columns)
    figure = Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    axes = figure.subplots()
    for series, colour in chart.coloured():
        _draw(axes, series, colour, lang)
    for mark in chart.marks:
        _annotate(axes, mark, lang)
    _label_axes(axes, chart, lang)
    if labels:
        figure.legend(loc="outside lower center", ncols=columns, frameon=False)
    return figure


def _draw(axes: Axes, series: Series, colour: str, lang: str) -> None:
    common: dict[str, Any] = {"color": colour, "label": _typeset(series.label, lang) or None}
    if series.style == "bars":
        axes.stairs(series.y, series.x, fill=True, alpha=0.35, **common)
    elif series.style == "steps":
        axes.stairs(series.y, series.x, baseline=None, linewidth=2, **common)
    else:
        axes.plot(series.x, series.y, **_LINE_STYLES[series.style], **common)


def _annotate(axes: Axes, mark: Mark, lang: str) -> None:
    right = ("right" in mark.side) - ("left" in mark.side)
    up = ("above" in mark.side) - ("below" in mark.side)
    axes.annotate(
        _typeset(mark.text, lang),
        (mark.x, mark.y),
        xytext=(6 * right, 6 * up),
        textcoords="offset points",
        horizontalalignment=("center", "left", "right")[right],
        verticalalignment=("center", "bottom", "top")[up],
        bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.5},
    )


def _label_axes(axes: Axes, chart: Chart, lang: str) -> None:
    if not chart.x_label and not chart.y_label:
        axes.set_aspect("equal")
        axes.margins(0.1)
        axes.set_axis_off()
        return
    axes.set_xlabel(_typeset(chart.x_label, lang))
    axes.set_ylabel(_typeset(chart.y_label, lang))
    axes.set_xscale("log" if chart.log_x else "linear")
    axes.set_yscale("log" if chart.log_y else "linear")
    axes.margins(y=0.12 if chart.marks else 0.05)
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        # Powers of ten alone would leave a short logarithmic axis with one number, or none.
        if axis.get_scale() == "linear" or high <= 10 * low:
            axis.set_major_locator(ticker.MaxNLocator(7, steps=[1, 2, 4, 5, 10]))
        elif high < 1000 * low:
            axis.set_major_locator(
                ticker.LogLocator(subs=(1, 2, 5) if high < 100 * low else (1, 3))
            )
        _format_ticks(axis, lang)
