from dataclasses import replace
from itertools import accumulate, cycle
from math import dist

from django.utils.translation import gettext as _
from PIL import ImageColor

from calculations.notes import Json
from proposals.presentation.bills import MonthlyBill
from proposals.presentation.figures import horizon
from proposals.presentation.words import duration, whole_percent
from tenants.branding import WHITE, contrast, palette
from ui import formats
from ui.charts import Chart, Marker, Series, Unit
from ui.charts.description import INK, LINE_COLOURS, NEUTRAL


def chart_colour(colour: str) -> str:
    """The brand's own colour, unless it would fade into the paper or pass for the neutral grey."""
    channels = ImageColor.getrgb(colour)
    is_vivid = max(channels) - min(channels) > 100
    shades = palette(colour)
    return shades.brand if contrast(colour, WHITE) >= (1.35 if is_vivid else 3) else shades.dark


def first_months(result: Json) -> list[str]:
    names = formats.month_names()
    return [names[int(month["month"][-2:]) - 1] for month in result["months"][:12]]


def _first_year(result: Json, key: str) -> list[float]:
    return [month[key] for month in result["months"][:12]]


def energy_chart(result: Json, colour: str) -> Chart:
    coverage = result["indicators"]["coverage"]
    if coverage is None:
        title = _("With no consumption, all that is generated goes to the grid")
    else:
        title = _("Generation equals %(share)s of the year's consumption") % {
            "share": whole_percent(coverage)
        }
    series = [
        Series(_("Generation"), _first_year(result, "production_kwh"), colour),
        Series(_("Consumption"), _first_year(result, "consumption_kwh"), INK, "line"),
    ]
    return Chart("energy", title, _("kWh a month, first year"), first_months(result), series, Unit("kWh"))


def bills_chart(result: Json, bill: MonthlyBill, colour: str) -> Chart:
    currency = result["currency"]
    amounts = {"before": formats.money(bill.before, currency), "after": formats.money(bill.after, currency)}
    if bill.saving > 0:
        title = _("The mean bill falls from %(before)s to %(after)s") % amounts
    else:
        title = _("The mean bill does not fall: %(after)s with solar") % amounts
    series = [
        Series(_("Without solar"), _first_year(result, "bill_before"), NEUTRAL),
        Series(_("With solar"), _first_year(result, "bill_after"), colour),
    ]
    caption = _("%(currency)s a month, first year") % {"currency": formats.currency_symbol(currency)}
    unit = Unit(currency=currency, places=formats.currency_places(currency))
    return Chart("bills", title, caption, first_months(result), series, unit)


def cash_flow_chart(appraisal: Json, currency: str, colour: str) -> Chart:
    running, payback = list(accumulate(appraisal["cash_flows"])), appraisal["payback_years"]
    if payback is None:
        title = _("The system does not pay for itself in %(period)s") % {"period": horizon(appraisal)}
    else:
        title = _("The system pays for itself in %(period)s") % {"period": duration(payback)}
    return Chart(
        "cash_flow",
        title,
        _("Running balance in %(currency)s, year by year") % {"currency": formats.currency_symbol(currency)},
        [str(year) for year in range(len(running))],
        [Series(_("Running balance"), running, colour, negative_colour=NEUTRAL)],
        Unit(currency=currency),
        markers=[] if payback is None else [Marker(payback, _("Payback"))],
    )


def line_colours(brand: str) -> list[str]:
    """The brand's first, and last any that could be taken for it."""
    own = ImageColor.getrgb(brand)
    return [brand, *sorted(LINE_COLOURS, key=lambda colour: dist(own, ImageColor.getrgb(colour)) < 90)]


def comparison_chart(result: Json, names: list[str], colour: str) -> Chart:
    appraisals, currency = [offer["customer"] for offer in result["offers"]], result["currency"]
    best = max(range(len(names)), key=lambda index: appraisals[index]["total"])
    words = {"name": names[best], "period": horizon(appraisals[best])}
    if appraisals[best]["total"] > 0:
        title = _("The largest gain in %(period)s: %(name)s") % words
    else:
        title = _("No offer ends ahead in %(period)s") % words
    series = [
        Series(name, list(accumulate(appraisal["cash_flows"])), shade, "line")
        for name, appraisal, shade in zip(names, appraisals, cycle(line_colours(colour)))
    ]
    caption = _("Running balance in %(currency)s, year by year") % {
        "currency": formats.currency_symbol(currency)
    }
    years = [str(year) for year in range(len(result["years"]) + 1)]
    return Chart("offers", title, caption, years, series, Unit(currency=currency))


def offer_chart(offer: Json, currency: str, colour: str) -> Chart:
    """Only where the customer pays the price at the start is the turn of the balance the system's payback."""
    chart = cash_flow_chart(offer["customer"], currency, colour)
    if offer["owner"] == "customer" and offer["kind"] != "loan":
        return chart
    return replace(chart, title=_("Your running balance, after every payment"), markers=[])
