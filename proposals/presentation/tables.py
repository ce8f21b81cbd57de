import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.charts import first_months
from ui import formats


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


def year_table(result: Json, appraisal: Json) -> Table:
    """From year 0, in whole units of the currency. The year of the payback is marked."""
    years, flows, payback = result["years"], appraisal["cash_flows"], appraisal["payback_years"]
    columns = {
        "production_kwh": _("Generation, kWh"),
        "bill_before": _("Bill without solar"),
        "bill_after": _("Bill with solar"),
        "costs": _("Upkeep"),
    }
    if any(year["tax_relief"] for year in years):
        columns["tax_relief"] = _("Tax relief")
    paid_in = None if payback is None else math.ceil(payback)
    rows = []
    for index, money in enumerate(zip(flows, accumulate(flows), strict=True)):
        cells = [formats.number(years[index - 1][key]) if index else formats.NO_VALUE for key in columns]
        rows.append(Row(str(index), [*cells, *map(formats.number, money)], index == paid_in))
    return Table([_("Year"), *columns.values(), _("Cash flow"), _("Running balance")], rows)
