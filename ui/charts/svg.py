"""A chart as inline SVG. Its text stays text, set in the page's own font."""

import re
from functools import cache
from io import StringIO
from threading import Lock
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from ui.charts.axes import label_goes_left, labelled_categories, value_axis, value_range
from ui.charts.description import AREA_OPACITY, FONT, GRID, INK, MUTED, Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BARS_WIDTH = 0.72
LETTER_WIDTH = 0.52
"""A generous mean, as a share of the font size."""
STYLE: Any = {"svg.fonttype": "none", "svg.hashsalt": "chart", "font.family": FONT, "text.parse_math": False}

# Matplotlib's settings and font objects are shared by the whole process.
_drawing = Lock()


@cache
def _register_font() -> None:
    from matplotlib.font_manager import fontManager

    fontManager.addfont(settings.FONT_DIR / "SourceSansPro-Regular.ttf")


def chart_svg(chart: Chart, width: float, height: float, font_size: float = 9) -> SafeString:
    """Sizes are in points. The picture then scales to the width that the stylesheet gives it."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    picture = StringIO()
    with _drawing, rc_context(STYLE):
        _register_font()
        figure = Figure(figsize=(width / 72, height / 72), dpi=72, frameon=False)
        axes = figure.add_axes((0, 0, 1, 1))
        _draw_frame(axes, chart, width, height, font_size)
        _draw_bars(axes, chart)
        _draw_lines(axes, chart)
        _draw_markers(axes, chart, font_size)
        for artist in axes.get_children():
            artist.set_clip_on(False)
        figure.savefig(picture, format="svg")
    # Inside a page, Matplotlib's global style and its numbered ids would clash with the next chart's.
    drawing = re.sub(r'<g id="\w+"', "<g", picture.getvalue().split("</defs>", 1)[1])
    return format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {} {}" role="img" aria-label="{}">{}',
        f"{width:g}",
        f"{height:g}",
        chart.title,
        mark_safe(drawing),
    )


def _draw_frame(axes: "Axes", chart: Chart, width: float, height: float, size: float) -> None:
    """Grid and labels are drawn directly, which is several times quicker than Matplotlib's own ticks."""
    axis, count = value_axis(chart), len(chart.categories)
    low, high = value_range(chart, axis)
    left, bottom, top = size * (LETTER_WIDTH * max(map(len, axis.labels)) + 0.8), size * 2, size
    plot_width, plot_height = width - left - size / 2, height - bottom - top
    axes.set_position((left / width, bottom / height, plot_width / width, plot_height / height))
    axes.set(xlim=(-0.5, count - 0.5), ylim=(low, high))
    axes.set_axis_off()
    axes.hlines(axis.ticks, -0.5, count - 0.5, colors=GRID, linewidths=0.6, zorder=0)
    axes.hlines([0], -0.5, count - 0.5, colors=MUTED, linewidths=0.6, zorder=2)

    text: dict[str, Any] = {"color": MUTED, "fontsize": size}
    beside, under = -0.5 - size * 0.6 * count / plot_width, low - size * 1.5 * (high - low) / plot_height
    for tick, label in zip(axis.ticks, axis.labels, strict=True):
        axes.text(beside, tick, label, ha="right", va="center_baseline", **text)
    room = int(plot_width / (size * (LETTER_WIDTH * max(map(len, chart.categories)) + 0.4)))
    for index in labelled_categories(chart, room):
        axes.text(index, under, chart.categories[index], ha="center", **text)


def _draw_bars(axes: "Axes", chart: Chart) -> None:
    from matplotlib.collections import PolyCollection

    if not chart.bars:
        return
    width = BARS_WIDTH if chart.stacked else BARS_WIDTH / len(chart.bars)
    stacks: dict[tuple[int, bool], float] = {}
    boxes, colours = [], []
    for order, series in enumerate(chart.bars):
        for index, value in enumerate(series.values):
            left = index - BARS_WIDTH / 2 + (0 if chart.stacked else order * width)
            base = stacks.get((index, value < 0), 0) if chart.stacked else 0
            top = stacks[index, value < 0] = base + value
            boxes.append([(left, base), (left + width, base), (left + width, top), (left, top)])
            colours.append(series.colour_of(value))
    axes.add_collection(PolyCollection(boxes, facecolors=colours, linewidths=0), autolim=False)


def _draw_lines(axes: "Axes", chart: Chart) -> None:
    positions = range(len(chart.categories))
    for series in chart.series:
        if series.kind == "area":
            axes.fill_between(positions, series.values, color=series.colour, alpha=AREA_OPACITY, linewidth=0)
            axes.plot(positions, series.values, color=series.colour, linewidth=1.5)
        elif series.kind == "line":
            # A white edge keeps the line in sight over dark bars.
            axes.plot(positions, series.values, color="white", linewidth=3, solid_capstyle="round")
            axes.plot(positions, series.values, "o-", color=series.colour, linewidth=1.4, ms=4.5, mfc="white")


def _draw_markers(axes: "Axes", chart: Chart, size: float) -> None:
    for marker in chart.markers:
        leftward = label_goes_left(chart, marker)
        axes.axvline(marker.position, color=INK, linewidth=0.8, linestyle=(0, (2, 2)))
        axes.annotate(
            marker.label,
            (marker.position, axes.get_ylim()[1]),
            xytext=(size * (-0.5 if leftward else 0.5), -size * 1.4),
            textcoords="offset points",
            ha="right" if leftward else "left",
            color=INK,
            fontsize=size,
        )
