"""Where the energy goes: the year's shares, and a typical day of summer and of winter."""

from babel.dates import get_month_names
from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.figures import Figure
from proposals.presentation.words import kwh, whole_percent
from ui import formats
from ui.charts import Chart, Series, Unit
from ui.charts.description import INK, NEUTRAL


def flow_figures(result: Json) -> list[Figure]:
    year, shares = result["years"][0], result["indicators"]
    rows = [
        ("coverage", _("Coverage"), _("%(energy)s generated a year"), "production_kwh"),
        ("self_consumption", _("Self-consumption"), _("%(energy)s used on site"), "self_consumed_kwh"),
        ("export_share", _("Exported"), _("%(energy)s sent to the grid"), "exported_kwh"),
    ]
    return [
        Figure(
            share.replace("_", "-"), label, whole_percent(shares[share]), hint % {"energy": kwh(year[key])}
        )
        for share, label, hint, key in rows
        if shares[share] is not None
    ]


def _title(season: str, day: Json, has_seasons: bool) -> str:
    used = sum(day["consumption_kw"])
    words = {
        "month": get_month_names(locale=formats.active_locale())[day["month"]],
        "share": whole_percent(sum(day["self_consumed_kw"]) / used if used else 0),
    }
    if not has_seasons:
        return _("A day in %(month)s: solar meets %(share)s of the use") % words
    if season == "summer":
        return _("A summer day (%(month)s): solar meets %(share)s of the use") % words
    return _("A winter day (%(month)s): solar meets %(share)s of the use") % words


def day_charts(result: Json, colour: str) -> list[Chart]:
    """On one scale. Colombia has no summer or winter, so its days go by their months alone."""
    days = result.get("typical_days")
    if not days:
        return []
    top = max(max(day["production_kw"] + day["consumption_kw"]) for day in days.values())
    charts = []
    for season in ("summer", "winter"):
        day = days[season]
        exported = [
            made - own for made, own in zip(day["production_kw"], day["self_consumed_kw"], strict=True)
        ]
        series = [
            Series(_("Used on site"), day["self_consumed_kw"], colour),
            Series(_("Sent to the grid"), exported, NEUTRAL),
            Series(_("Consumption"), day["consumption_kw"], INK, "line"),
        ]
        title, hours = _title(season, day, result["currency"] != "COP"), [f"{hour}h" for hour in range(24)]
        caption, unit = _("Mean kW on a weekday"), Unit("kW", places=1 if top >= 10 else 2)
        charts.append(Chart(season, title, caption, hours, series, unit, stacked=True, reach=top))
    return charts
