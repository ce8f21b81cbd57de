import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.standalone import is_standalone
from proposals.presentation.charts import first_months
from proposals.presentation.words import unit_price_places, years_text
from ui import formats
from ui.notes import note_text


@dataclass(frozen=True)
class Row:
    label: str
    cells: Sequence[str]
    is_marked: bool = False

    @property
    def cells_html(self) -> SafeString:
        """A template loop over a few hundred cells would take longer than the quote."""
        return format_html_join("", '<td class="numeric">{}</td>', ([cell] for cell in self.cells))


@dataclass(frozen=True)
class Table:
    heads: Sequence[str]
    rows: Sequence[Row]
    total: Row | None = None


def month_table(result: Json) -> Table:
    columns = {
        "consumption_kwh": _("Consumption"),
        "production_kwh": _("Generation"),
        "self_consumed_kwh": _("Used at once"),
        "exported_kwh": _("Sent to the grid"),
        "imported_kwh": _("Taken from the grid"),
    }

    def row(label: str, period: Json) -> Row:
        return Row(label, [formats.number(period[key]) for key in columns])

    rows = [row(name, month) for name, month in zip(first_months(result), result["months"], strict=False)]
    return Table(["kWh", *columns.values()], rows, row(_("Year"), result["years"][0]))


def methods_table(result: Json) -> Table | None:
    """Our savings beside those that other ways of working them out would claim."""
    others, currency = result["tariff"].get("other_methods"), result["currency"]
    if not others:
        return None
    savings = [year["savings"] for year in result["years"]]
    found = [
        (_("This proposal"), savings[0], sum(savings)),
        *((note_text(other["name"]), other["first_year_savings"], other["savings"]) for other in others),
    ]
    rows = [Row(name, [formats.money(amount, currency, 0) for amount in amounts]) for name, *amounts in found]
    return Table([_("Savings"), _("First year"), years_text(len(savings))], rows)


def payback_year(appraisal: Json) -> int | None:
    return None if appraisal["payback_years"] is None else math.ceil(appraisal["payback_years"])


def year_table(result: Json, offer: Json) -> Table:
    """The customer's side from year 0, in whole units of the currency. The year of the payback is marked."""
    flows = offer["customer"]["cash_flows"]
    years = [
        year | {"payments": own["payments"]}
        for year, own in zip(result["years"], offer["years"], strict=True)
    ]
    if offer["owner"] != "customer":
        # The investor has the relief, and the upkeep for as long as the contract runs.
        for year, flow in zip(years, flows[1:], strict=True):
            year.update(costs=year["savings"] - year["payments"] - flow, tax_relief=0)
    columns = {
        "production_kwh": _("Generation, kWh"),
        "bill_before": _("Bill without solar"),
        "bill_after": _("Bill with solar"),
        "costs": _("Upkeep"),
    }
    if is_standalone(result):
        columns |= {"bill_before": _("Cost of diesel alone"), "bill_after": _("Diesel still needed")}
    for key, label in (("payments", _("Payments")), ("tax_relief", _("Tax relief"))):
        if any(year[key] for year in years):
            columns[key] = label
    paid_in = (
        payback_year(offer["customer"]) if offer["owner"] == "customer" and offer["kind"] != "loan" else None
    )
    rows = []
    for index, money in enumerate(zip(flows, accumulate(flows), strict=True)):
        cells = [formats.number(years[index - 1][key]) if index else formats.NO_VALUE for key in columns]
        rows.append(Row(str(index), [*cells, *map(formats.number, money)], index == paid_in))
    return Table([_("Year"), *columns.values(), _("Cash flow"), _("Running balance")], rows)


def contract_table(offer: Json) -> Table:
    """The last year of the term is marked."""
    prices = ("grid_tariff", "contract_price", "saving_per_kwh")
    places = unit_price_places(offer["years"][0]["grid_tariff"] or 0)
    rows = [
        Row(
            str(year["year"]),
            [
                formats.number(year["production_kwh"]),
                *(
                    formats.NO_VALUE if year[key] is None else formats.number(year[key], places)
                    for key in prices
                ),
                formats.number(year["running_total"]),
            ],
            year["year"] == offer["terms"]["term_years"],
        )
        for year in offer["years"]
    ]
    heads = [_("Grid tariff per kWh"), _("Contract price per kWh"), _("Saving per kWh"), _("Running balance")]
    return Table([_("Year"), _("Generation, kWh"), *heads], rows)


def loan_table(result: Json, offer: Json) -> Table:
    """To the first year without instalments."""
    terms = offer["terms"]
    count = math.ceil((terms["grace_months"] + terms["instalments"]) / 12) + 1
    rows = []
    for year, own in zip(result["years"][:count], offer["years"], strict=False):
        paid, bill = own["payments"], year["bill_after"]
        amounts = (year["bill_before"], bill, paid, bill + paid, own["running_total"])
        rows.append(Row(str(own["year"]), [formats.number(amount) for amount in amounts]))
    heads = [_("Bill without solar"), _("Bill with solar"), _("Instalments"), _("Instalment and new bill")]
    if is_standalone(result):
        heads = [_("Cost of diesel alone"), _("Diesel still needed"), _("Instalments"), _("Total")]
    return Table([_("Year"), *heads, _("Running balance")], rows)
