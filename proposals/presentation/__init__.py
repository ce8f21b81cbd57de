"""A result in words, figures and charts. The builder, the customer's page and the PDF all show these."""

import json
from dataclasses import replace

from calculations.notes import Json
from proposals.presentation.off_grid import present
from proposals.presentation.view import Presentation
from ui.charts import plotly_figure

__all__ = ["Presentation", "results_context"]


def results_context(result: Json, colour: str, accepted: int | None = None) -> Json:
    """What `proposals/results/panel.html` needs."""
    shown = replace(present(result, colour), accepted=accepted)
    plots = {key: (chart, json.dumps(plotly_figure(chart))) for key, chart in shown.charts.items()}
    return {
        "shown": shown,
        "offers_plot": plots.pop("offers", None),
        "day_plots": [plots.pop(season) for season in ("summer", "winter") if season in plots],
        "plots": list(plots.values()),
    }
