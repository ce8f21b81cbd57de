"""A chart as a Plotly figure. Plain dicts, because Plotly's own classes take longer than the quote."""

from html import escape

from babel import numbers

from calculations.notes import Json
from ui import formats
from ui.charts.axes import label_goes_left, labelled_categories, value_axis, value_range
from ui.charts.description import FONT, GRID, INK, MUTED, Chart, Marker, Series, Unit

CATEGORY_LABELS = 12


def base_layout() -> Json:
    return {
        "font": {"family": f"{FONT}, sans-serif", "size": 12, "color": MUTED},
        "separators": formats.decimal_mark() + numbers.get_group_symbol(formats.active_locale()),
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "showlegend": False,
        "dragmode": False,
        "hovermode": "x unified",
        "hoverlabel": {"bgcolor": "#fff", "bordercolor": GRID, "font": {"color": INK}},
    }


def plotly_figure(chart: Chart) -> Json:
    axis = value_axis(chart)
    low, high = value_range(chart, axis)
    labelled = list(labelled_categories(chart, CATEGORY_LABELS))
    layout = base_layout() | {
        "margin": {"l": 14 + 6 * max(map(len, axis.labels)), "r": 4, "t": 10, "b": 24, "pad": 4},
        "barmode": "relative" if chart.stacked else "group",
        "bargap": 0.28,
        "xaxis": {
            "type": "category",
            "range": [-0.5, len(chart.categories) - 0.5],
            "tickvals": labelled,
            "ticktext": [plain(chart.categories[index]) for index in labelled],
            "tickangle": 0,
            "fixedrange": True,
            "showgrid": False,
        },
        "yaxis": {
            "range": [low, high],
            "tickvals": axis.ticks,
            "ticktext": axis.labels,
            "gridcolor": GRID,
            "zerolinecolor": MUTED,
            "fixedrange": True,
        },
        "shapes": [_marker_line(marker) for marker in chart.markers],
        "annotations": [_marker_label(chart, marker) for marker in chart.markers],
    }
    return {"data": [_trace(chart, series) for series in chart.series], "layout": layout}


def plain(text: str) -> str:
    """Plotly reads tags in its texts."""
    return escape(text, quote=False)


def hover_text(unit: Unit) -> str:
    value = f"%{{y:,.{unit.places}f}}"
    if unit.currency:
        return formats.money(0, unit.currency, 0).replace("0", value)
    return f"{value} {plain(unit.suffix)}".strip()


def _trace(chart: Chart, series: Series) -> Json:
    trace = {
        "name": plain(series.name),
        "x": [plain(category) for category in chart.categories],
        "y": [round(value, 4) for value in series.values],
        "hovertemplate": hover_text(chart.unit),
    }
    if series.kind == "bar":
        return trace | {"type": "bar", "marker": {"color": [series.colour_of(v) for v in series.values]}}
    line = {"type": "scatter", "line": {"color": series.colour, "width": 2}, "cliponaxis": False}
    if series.kind == "area":
        return trace | line | {"mode": "lines", "fill": "tozeroy", "fillcolor": series.colour + "40"}
    if not chart.bars:
        return trace | line | {"mode": "lines"}
    # White dots keep the line in sight over dark bars.
    dots = {"size": 6, "color": "#fff", "line": {"color": series.colour, "width": 1.5}}
    return trace | line | {"mode": "lines+markers", "marker": dots}


def _marker_line(marker: Marker) -> Json:
    place = {"x0": marker.position, "x1": marker.position, "yref": "paper", "y0": 0, "y1": 1}
    return place | {"type": "line", "line": {"color": INK, "width": 1, "dash": "dot"}}


def _marker_label(chart: Chart, marker: Marker) -> Json:
    return {
        "text": plain(marker.label),
        "x": marker.position,
        "xanchor": "right" if label_goes_left(chart, marker) else "left",
        "y": 0.98,
        "yref": "paper",
        "yanchor": "top",
        "showarrow": False,
        "borderpad": 4,
        "font": {"color": INK},
    }
