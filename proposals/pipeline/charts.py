import json

from django.utils.translation import gettext as _

from proposals.pipeline.dashboard import Dashboard
from tenants.branding import palette
from ui.charts import Chart, Series, Unit, plotly_figure
from ui.charts.description import NEUTRAL
from ui.formats import month_names


def plots(board: Dashboard, brand_colour: str) -> list[tuple[Chart, str]]:
    colour, names, months = palette(brand_colour).dark, month_names(), board.months
    labels = [
        names[int(one.month[5:]) - 1] + (f"/{one.month[2:4]}" if len(months) > 12 else "") for one in months
    ]
    value = [
        Series(_("Value sent"), [float(one.sent_value) for one in months], NEUTRAL),
        Series(_("Value won"), [float(one.won_value) for one in months], colour),
    ]
    power = [Series(_("Power sold"), [one.won_kwp for one in months], colour)]
    conversion = [Series(_("Conversion"), [100 * (one.conversion or 0) for one in months], colour)]
    charts = [
        Chart("kwp", _("Power sold"), _("kWp, by month of acceptance"), labels, power, Unit("kWp", places=1)),
        Chart(
            "conversion",
            _("Conversion"),
            _("Percentage accepted, by month of sending"),
            labels,
            conversion,
            Unit("%"),
        ),
        Chart("value", _("Value sent and won"), _("By month"), labels, value, Unit(currency=board.currency)),
    ]
    return [(chart, json.dumps(plotly_figure(chart))) for chart in charts]
