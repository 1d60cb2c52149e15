"""Shows a solution, or a part of one, in Jupyter: Markdown with the plots between."""

import base64
import itertools
from html import escape
from typing import Any

from vodocalc.digits import significant
from vodocalc.language import Label, _
from vodocalc.solving.blocks import Heading
from vodocalc.solving.render import markdown, outline
from vodocalc.solving.render.plain import plain
from vodocalc.working import Chart

PICTURE_WIDTH_PX = 560


def show(item: Any) -> None:
    show_all(outline.parts(item), outline.language_of(item))


def _publish(data: dict[str, str], metadata: dict[str, Any] | None = None) -> None:
    from IPython.display import publish_display_data

    publish_display_data(data, metadata)


def show_all(parts: Any, lang: str) -> None:
    for are_charts, run in itertools.groupby(parts, lambda part: isinstance(part, Chart)):
        if are_charts:
            for chart in run:
                _show_chart(chart, lang)
        else:
            show_markdown(_markdown(run, lang))


def show_folded(summary: Label, parts: Any, lang: str) -> None:
    title, body = escape(plain(summary, lang)), _markdown(parts, lang)
    show_markdown(f"<details><summary>{title}</summary>\n\n{body}\n\n</details>")


def show_markdown(text: str) -> None:
    _publish({"text/markdown": text})


def _markdown(parts: Any, lang: str) -> str:
    # A heading in a cell's output would break the outline of the page around it.
    return "\n\n".join(
        f"**{markdown.prose(part.text, lang)}**"
        if isinstance(part, Heading | outline.Title)
        else markdown.block(part, lang)
        for part in parts
    )


def _show_chart(chart: Chart, lang: str) -> None:
    try:
        from vodocalc.solving.render.plots import to_png
    except ImportError:
        show_markdown(_("*Install Matplotlib to see the plot here.*").render(lang))
        return
    _show_picture(to_png(chart, lang), chart, lang)


def show_figure(figure: Any, caption: Label, lang: str) -> None:
    """A Matplotlib figure, shown as the book's own charts are."""
    from matplotlib import pyplot

    from vodocalc.solving.render.plots import finished_png, plotted

    pyplot.close(figure)  # Or Jupyter would show it a second time.
    _show_picture(finished_png(figure, lang), Chart("", caption, "", "", plotted(figure)), lang)


def _show_picture(png: bytes, chart: Chart, lang: str) -> None:
    picture = base64.b64encode(png).decode("ascii")
    _publish(
        {"image/png": picture, "text/plain": _series_summary(chart, lang)},
        {"image/png": {"width": PICTURE_WIDTH_PX}},
    )
    show_markdown(markdown.block(chart, lang))


def _series_summary(chart: Chart, lang: str) -> str:
    """The span and mean of each series. nbval skips pictures but compares this."""

    def summary(values: Any) -> str:
        figures = min(values), sum(values) / len(values), max(values)
        return "/".join(significant(round(float(figure), 9), 3) for figure in figures)

    return "\n".join(
        f"{plain(series.label, lang)}: x {summary(series.x)}, y {summary(series.y)}"
        for series in chart.series
    )
