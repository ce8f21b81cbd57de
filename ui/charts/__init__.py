"""One description of a chart, drawn by Plotly on staff pages and as SVG for customers and PDFs."""

from ui.charts.description import Chart, Marker, Series, Unit
from ui.charts.plotly import plotly_figure
from ui.charts.svg import chart_svg

__all__ = ["Chart", "Marker", "Series", "Unit", "chart_svg", "plotly_figure"]
