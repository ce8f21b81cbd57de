"""Brazil's credits: the bank over the years, and the units that share the surplus."""

from django.utils.translation import gettext as _

from calculations.billing.brazil.credits import LIFE_MONTHS
from calculations.notes import Json
from proposals.presentation.bills import MonthlyBill, rounded_to_total
from proposals.presentation.tables import Row, Table
from proposals.presentation.words import kwh
from ui import formats
from ui.charts import Chart, Series, Unit
from ui.charts.description import NEUTRAL


def _yearly(result: Json, key: str) -> list[float]:
    return [year.get(key, 0) for year in result["years"]]


def lapse_warning(result: Json) -> str:
    if sum(_yearly(result, "expired_kwh")) < 1:
        return ""
    first = next(year["year"] for year in result["years"] if year["expired_kwh"] > 1e-6)
    return _(
        "Credits last %(months)s months. From year %(year)s some lapse unused, and they are not counted as savings."
    ) % {"months": LIFE_MONTHS, "year": first}


def bank_chart(result: Json, colour: str) -> Chart | None:
    """None where no credit outlasts a year."""
    banked, lapsed = _yearly(result, "credit_kwh"), _yearly(result, "expired_kwh")
    if max(banked) < 1:
        return None
    series = [Series(_("Credits"), banked, colour)]
    title = _("Up to %(energy)s carry over, and none lapse") % {"energy": kwh(max(banked))}
    if sum(lapsed) >= 1:
        series.append(Series(_("Credits lapsed"), lapsed, NEUTRAL))
        title = _("%(energy)s of credits lapse unused") % {"energy": kwh(sum(lapsed))}
    years = [str(year["year"]) for year in result["years"]]
    return Chart("credits", title, _("kWh at the end of each year"), years, series, Unit("kWh"), stacked=True)


def _share(index: int, unit: Json) -> str:
    if unit["share"] is not None:
        return formats.percent(unit["share"], 2)
    return _("Priority %(place)s") % {"place": index} if index else _("The rest")


def _name(index: int, unit: Json) -> str:
    return f"{index + 1} · " + (unit["name"] or (_("Consumer unit") if index else _("Generating unit")))


def units_table(result: Json, bill: MonthlyBill) -> Table:
    """The first year's monthly means, which add up to the proposal's bill."""
    units, currency = result["sharing"]["units"], result["currency"]
    firsts, places = [unit["years"][0] for unit in units], formats.currency_places(currency)
    before = rounded_to_total([year["bill_before"] / 12 for year in firsts], bill.before, places)
    after = rounded_to_total([year["bill_after"] / 12 for year in firsts], bill.after, places)
    rows = [
        Row(
            _name(index, unit),
            [
                _share(index, unit),
                formats.percent(unit["suggested_share"], 2),
                *(formats.money(amount, currency) for amount in (old, new, old - new)),
            ],
        )
        for index, (unit, old, new) in enumerate(zip(units, before, after, strict=True))
    ]
    totals = [formats.money(amount, currency) for amount in (bill.before, bill.after, bill.saving)]
    heads = [
        _("Share of the surplus"),
        _("Suggested"),
        _("Without solar"),
        _("With solar"),
        _("Monthly saving"),
    ]
    return Table([_("Consumer unit"), *heads], rows, Row(_("Total"), ["", "", *totals]))


def split_advice(result: Json) -> str:
    gain = result["sharing"]["suggestion_gain"]
    if gain < 1:
        return _("No other split that we tried saves more than this one.")
    return _("The suggested split would save %(gain)s more over the whole period, in today's money.") % {
        "gain": formats.money(gain, result["currency"], 0)
    }


def units_chart(result: Json, colour: str) -> Chart:
    firsts, currency = [unit["years"][0] for unit in result["sharing"]["units"]], result["currency"]
    series = [
        Series(_("Without solar"), [year["bill_before"] / 12 for year in firsts], NEUTRAL),
        Series(_("With solar"), [year["bill_after"] / 12 for year in firsts], colour),
    ]
    caption = _("%(currency)s a month, first year") % {"currency": formats.currency_symbol(currency)}
    numbers = [str(index + 1) for index in range(len(firsts))]
    return Chart("units", _("Each unit's bill"), caption, numbers, series, Unit(currency=currency))
