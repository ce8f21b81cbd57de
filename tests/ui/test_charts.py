import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import plotly.graph_objects as go
import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from ui.charts import Chart, Marker, Series, Unit, chart_svg, plotly_figure
from ui.charts.axes import value_axis, value_range

CHART = Chart(
    "sample",
    "Sales rose",
    "By quarter",
    ["Q1", "Q2", "Q3"],
    [
        Series("Sales", [-800, 1500, 2400], "#1f5f4a", negative_colour="#cccccc"),
        Series("Rent", [300, 300, 900], "#b4451f"),
        Series("Target", [1000, 1000, 1000], "#000000", "line"),
        Series("Stock", [100, 300, 200], "#0000ff", "area"),
    ],
    Unit(currency="BRL", places=2),
    markers=[Marker(0.5, "Break-even")],
)


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iterfind("{*}text")]


def test_plotly_accepts_the_figure_and_it_holds_the_values():
    figure = go.Figure(json.loads(json.dumps(plotly_figure(CHART))))
    assert [list(trace.y) for trace in figure.data] == [series.values for series in CHART.series]
    assert figure.data[0].marker.color == ("#cccccc", "#1f5f4a", "#1f5f4a")


@pytest.mark.parametrize(
    ("language", "separators", "tick"), [("en", ".,", "2,000"), ("pt-br", ",.", "2.000")]
)
def test_both_renderers_show_the_same_scale_in_the_readers_locale(language, separators, tick):
    with translation.override(language):
        layout, shown = plotly_figure(CHART)["layout"], texts(chart_svg(CHART, 400, 200))
    assert layout["separators"] == separators
    assert tick in shown
    assert shown == [*layout["yaxis"]["ticktext"], "Q1", "Q2", "Q3", "Break-even"]


@given(st.lists(st.floats(-1e13, 1e13), min_size=1, max_size=41))
def test_the_scale_takes_in_every_value_with_distinct_labels(values):
    chart = Chart("any", "", "", ["x"] * len(values), [Series("", values, "#000000")])
    axis = value_axis(chart)
    low, high = value_range(chart, axis)
    assert low <= min(0, *values) and max(0, *values) <= high + 1e-9 * (high - low)
    assert 2 <= len(set(axis.labels)) == len(axis.ticks) <= 8


def test_stacked_bars_are_scaled_by_their_sum():
    assert value_axis(CHART).ticks[-1] < 3300 <= value_axis(replace(CHART, stacked=True)).ticks[-1]


def test_markup_in_a_label_stays_text():
    label = "<b>$1 & $2</b>"
    chart = replace(CHART, title=f'"{label}', markers=[Marker(1, label)])
    svg = chart_svg(chart, 400, 200)
    assert label in texts(svg) and "<b>" not in svg
    assert "<b>" not in json.dumps(plotly_figure(chart))


def test_an_svg_brings_no_style_or_id_into_its_page():
    svg = chart_svg(CHART, 400, 200)
    assert not any(word in svg for word in ("style", " id=", "href", "url("))


def test_threads_draw_the_same_picture():
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: chart_svg(CHART, 400, 200), range(8)))) == 1


def test_a_series_of_the_wrong_length_is_refused():
    with pytest.raises(ValueError, match="one value for each category"):
        replace(CHART, categories=["Q1"])
