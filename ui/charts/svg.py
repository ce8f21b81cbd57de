"""A chart as inline SVG. Its text stays text, set in the page's own font."""

from collections import defaultdict
from functools import cache
from io import StringIO
from threading import Lock
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from django.conf import settings
from django.utils.safestring import SafeString, mark_safe

from ui.charts.axes import label_goes_left, labelled_categories, value_axis, value_range
from ui.charts.description import AREA_OPACITY, FONT, GRID, INK, MUTED, Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BARS_WIDTH = 0.72
LETTER_WIDTH = 0.52
"""A generous mean, as a share of the font size."""
STYLE: Any = {"svg.fonttype": "none", "font.family": FONT, "text.parse_math": False}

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
    root = _for_a_page(ElementTree.fromstring(picture.getvalue()))
    root.attrib = {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": f"0 0 {width:g} {height:g}",
        "role": "img",
        "aria-label": chart.title,
        "stroke-linejoin": "round",
    }
    return mark_safe(ElementTree.tostring(root, encoding="unicode"))


def _for_a_page(file: ElementTree.Element) -> ElementTree.Element:
    """The shapes and texts alone, with attributes for styles.

    In a page, Matplotlib's global style and ids would clash with the next chart's, and WeasyPrint would
    parse each `style` a second time as HTML's.
    """
    root = ElementTree.Element("svg")
    for element in file.iter():
        tag = element.tag.rpartition("}")[2]
        if tag in ("path", "text"):
            rules = (rule.partition(":") for rule in element.attrib.pop("style", "").split(";") if rule)
            style = {name.strip(): value.strip(" '") for name, _colon, value in rules}
            ElementTree.SubElement(root, tag, element.attrib | style).text = element.text
    return root


def _draw_frame(axes: "Axes", chart: Chart, width: float, height: float, size: float) -> None:
    """Grid and labels are drawn directly, which is several times quicker than Matplotlib's own ticks."""
    axis, count = value_axis(chart), len(chart.categories)
    low, high = value_range(chart, axis)
    left, bottom, top = size * (LETTER_WIDTH * max(map(len, axis.labels)) + 0.8), size * 2, size
    plot_width, plot_height = width - left - size / 2, height - bottom - top
    axes.set_position((left / width, bottom / height, plot_width / width, plot_height / height))
    axes.set(xlim=(-0.5, count - 0.5), ylim=(low, high))
    axes.set_axis_off()
    for tick in axis.ticks:
        colour, layer = (GRID, 0) if tick else (MUTED, 2)
        axes.plot([-0.5, count - 0.5], [tick, tick], color=colour, linewidth=0.6, zorder=layer)

    text: dict[str, Any] = {"color": MUTED, "fontsize": size}
    beside, under = -0.5 - size * 0.6 * count / plot_width, low - size * 1.5 * (high - low) / plot_height
    for tick, label in zip(axis.ticks, axis.labels, strict=True):
        axes.text(beside, tick, label, ha="right", va="center_baseline", **text)
    room = int(plot_width / (size * (LETTER_WIDTH * max(map(len, chart.categories)) + 0.4)))
    for index in labelled_categories(chart, room):
        axes.text(index, under, chart.categories[index], ha="center", **text)


def _draw_bars(axes: "Axes", chart: Chart) -> None:
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    stacks: dict[tuple[int, bool], float] = {}
    boxes = defaultdict(list)
    for order, series in enumerate(chart.bars):
        width = BARS_WIDTH if chart.stacked else BARS_WIDTH / len(chart.bars)
        for index, value in enumerate(series.values):
            left = index - BARS_WIDTH / 2 + (0 if chart.stacked else order * width)
            base = stacks.get((index, value < 0), 0) if chart.stacked else 0
            top = stacks[index, value < 0] = base + value
            corners = [(left, base), (left + width, base), (left + width, top), (left, top), (left, base)]
            boxes[series.colour_of(value)].append(Path(corners, closed=True))
    for colour, paths in boxes.items():
        axes.add_artist(PathPatch(Path.make_compound_path(*paths), facecolor=colour, linewidth=0))


def _draw_lines(axes: "Axes", chart: Chart) -> None:
    """Plain paths only: Matplotlib writes markers and single filled shapes as references to an id."""
    positions = range(len(chart.categories))
    for series in chart.series:
        if series.kind == "area":
            outline = [0, *positions, positions[-1]], [0, *series.values, 0]
            axes.fill(*outline, color=series.colour, alpha=AREA_OPACITY, linewidth=0)
        elif series.kind == "line" and chart.bars:
            # A white edge keeps the line in sight over dark bars.
            axes.plot(positions, series.values, color="white", linewidth=3.6, solid_capstyle="round")
        if series.kind != "bar":
            axes.plot(positions, series.values, color=series.colour, linewidth=1.7, solid_capstyle="round")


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
