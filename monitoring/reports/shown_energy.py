"""Measured against expected, as both reports show it."""

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from calculations.notes import Json
from monitoring.models import Level
from monitoring.reports.facts import WHOLE
from proposals.presentation.figures import Figure
from proposals.presentation.tables import Row, Table
from proposals.presentation.words import kwh
from ui import formats
from ui.charts import Chart, Series, Unit
from ui.charts.description import NEUTRAL


def energy_figures(period: Json, *, with_level: bool = True) -> list[Figure]:
    if period["yield"] is None:
        return []
    part = _("over the time with readings") if period["coverage"] < WHOLE else ""
    level = _("Level: %(level)s") % {"level": Level(period["level"]).label}
    hints = [level.replace(" ", "\N{NO-BREAK SPACE}")] if with_level else []
    if period["corrected_yield"] is not None:
        corrected = formats.percent(period["corrected_yield"])
        hints.insert(0, _("%(share)s for the sun there was") % {"share": corrected})
    return [
        Figure("measured", _("Generated"), kwh(period["measured_kwh"]), part),
        Figure("expected", _("Expected generation"), kwh(period["expected_kwh"]), part),
        Figure("yield", _("Share of expected"), formats.percent(period["yield"], 2), " · ".join(hints)),
        Figure("coverage", _("Time with readings"), formats.percent(period["coverage"])),
    ]


def energy_table(months: list[Json]) -> Table:
    def cells(month: Json) -> list[str]:
        if month["yield"] is None:
            return [formats.NO_VALUE] * 3
        share = formats.number(100 * month["yield"], 2) + "%"
        return [kwh(month["measured_kwh"]), kwh(month["expected_kwh"]), share]

    heads = [
        _("Month"),
        _("Generated"),
        _("Expected generation"),
        _("Share of expected"),
        _("Time with readings"),
    ]
    rows = [
        Row(capfirst(formats.month(month["month"])), [*cells(month), formats.percent(month["coverage"])])
        for month in months
    ]
    return Table(heads, rows)


def energy_chart(months: list[Json], colour: str) -> Chart:
    """Both are bars over the time with readings, so that a gap shortens the two alike."""
    names = formats.month_names()
    labels = [names[int(m["month"][-2:]) - 1] + "*" * (m["coverage"] < WHOLE) for m in months]
    has_gaps = any(label.endswith("*") for label in labels)
    series = [
        Series(_("Expected generation"), [month["expected_kwh"] for month in months], NEUTRAL),
        Series(_("Generated"), [month["measured_kwh"] or 0 for month in months], colour),
    ]
    caption = _("kWh. * Has gaps: only the time with readings is shown") if has_gaps else "kWh"
    return Chart("months", _("Generation month by month"), caption, labels, series, Unit("kWh"))
