"""Lines in panels that stand on each other and share one numbered axis, as a Plotly figure."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.notes import Json
from ui.charts.axes import round_axis
from ui.charts.description import GRID, INK, MUTED, Unit
from ui.charts.plotly import base_layout, hover_text, plain

GAP = 0.085
LABEL_HEIGHT = 19
"""In pixels. Each mark's label has a row of its own, so that close ones stay apart."""


@dataclass(frozen=True)
class Line:
    name: str
    values: Sequence[float | None]
    colour: str
    kind = "line"


@dataclass(frozen=True)
class Panel:
    title: str
    lines: Sequence[Line]
    unit: Unit
    level: float | None = None
    """A threshold to draw across."""


@dataclass(frozen=True)
class Mark:
    at: float
    label: str
    is_strong: bool = False


def panels_figure(
    title: str, positions: Sequence[int], panels: Sequence[Panel], marks: Sequence[Mark]
) -> Json:
    """`title` names the shared axis."""
    first, last = positions[0], max([positions[-1], *(mark.at for mark in marks)])
    edge = max((last - first) / 100, 0.5)
    layout: Json = base_layout() | {"hoversubplots": "axis", "shapes": [], "annotations": []}
    layout["margin"] = {"l": 40, "r": 8, "t": 26 + LABEL_HEIGHT * len(marks), "b": 44, "pad": 4}
    layout["xaxis"] = {
        "title": {"text": plain(title), "font": {"size": 13}},
        "anchor": f"y{len(panels)}" if len(panels) > 1 else "y",
        "range": [first - edge, last + edge],
        "tickformat": ",d",
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
        "spikethickness": 1,
    } | ({"dtick": 1} if last - first < 10 else {})
    data, height = [], (1 + GAP) / len(panels)
    for index, panel in enumerate(panels):
        suffix, top = str(index + 1) if index else "", 1 - index * height
        layout[f"yaxis{suffix}"] = _axis(panel) | {"domain": [max(top - height + GAP, 0), top]}
        layout["annotations"].append(_title(panel.title, top))
        data += [_trace(positions, line, panel.unit) | {"yaxis": f"y{suffix}"} for line in panel.lines]
        if panel.level is not None:
            place = {
                "xref": "paper",
                "x0": 0,
                "x1": 1,
                "yref": f"y{suffix}",
                "y0": panel.level,
                "y1": panel.level,
            }
            layout["shapes"].append(
                place | {"line": {"color": MUTED, "width": 1, "dash": "dash"}, "type": "line"}
            )
    # Labels point to the middle, so the outer ones go higher and cross no line.
    for row, mark in enumerate(sorted(marks, key=lambda mark: abs(mark.at - (first + last) / 2))):
        stroke = (
            {"color": INK, "width": 1.5} if mark.is_strong else {"color": MUTED, "width": 1, "dash": "dot"}
        )
        place = {"x0": mark.at, "x1": mark.at, "yref": "paper"}
        rise = 22 + LABEL_HEIGHT * row
        above = {"ysizemode": "pixel", "yanchor": 1, "y0": 0, "y1": rise + LABEL_HEIGHT - 3}
        layout["shapes"] += [
            place | span | {"type": "line", "line": stroke} for span in ({"y0": 0, "y1": 1}, above)
        ]
        layout["annotations"].append(_label(mark, rise, goes_left=mark.at > (first + last) / 2))
    return {"data": data, "layout": layout}


def _axis(panel: Panel) -> Json:
    values = [0, panel.level or 0, *(value for line in panel.lines for value in line.values if value)]
    axis = round_axis(values)
    return {
        "range": [min(axis.ticks[0], *values), axis.ticks[-1]],
        "tickvals": axis.ticks,
        "ticktext": axis.labels,
        "gridcolor": GRID,
        "zerolinecolor": MUTED,
        "fixedrange": True,
        "automargin": True,
    }


def _trace(positions: Sequence[int], line: Line, unit: Unit) -> Json:
    return {
        "type": "scatter",
        "mode": "lines" if len(positions) > 40 else "lines+markers",
        "name": plain(line.name),
        "x0": positions[0],
        "dx": 1,
        "y": [None if value is None else round(value, 2) for value in line.values],
        "line": {"color": line.colour, "width": 2},
        "cliponaxis": False,
        "hovertemplate": hover_text(unit),
    }


def _text(text: str, **place: object) -> Json:
    look = {"showarrow": False, "font": {"color": INK, "size": 13}, "bgcolor": "#fff"}
    return {"text": text, "yref": "paper", "yanchor": "bottom", **look, **place}


def _title(title: str, top: float) -> Json:
    return _text(f"<b>{plain(title)}</b>", xref="paper", x=0, xanchor="left", y=top, yshift=6)


def _label(mark: Mark, rise: float, *, goes_left: bool) -> Json:
    side, shift = ("right", -3) if goes_left else ("left", 3)
    text = f"<b>{plain(mark.label)}</b>" if mark.is_strong else plain(mark.label)
    return _text(text, x=mark.at, xanchor=side, xshift=shift, y=1, yshift=rise)
