from collections.abc import Sequence

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.presentation.off_grid import OffGridPresentation
from proposals.workbook.inputs import add_assumptions
from proposals.workbook.labels import money_format
from ui.notes import note_text
from ui.workbook import Book, Cell, decimals


def off_grid_workbook(result: Json, about: Sequence[str]) -> bytes:
    """The figures as values: no spreadsheet formula stands in for the hour-by-hour check."""
    book, shown, money = Book(), OffGridPresentation(result, "#000000"), money_format(result)
    summary = book.sheet(_("Summary"), [36, 44, 19, 19])
    summary.paragraph(_("Off-grid quote"), "title")
    for line in (*about, *map(note_text, result["warnings"])):
        summary.paragraph(line, "plain")
    summary.section(_("System and equipment"))
    for row in shown.equipment:
        summary.add(*row)
    summary.add(_("Investment"), Cell(result["price"], money))
    summary.add(_("A kWh from solar"), Cell(shown.found["lcoe"], decimals(4)))
    summary.add(_("A kWh from diesel"), Cell(shown.found["diesel"]["lcoe"], decimals(4)))
    if shown.found["appliances"]:
        summary.section(_("A list of appliances"))
        summary.heads(_("Appliance"), "W", _("Quantity"), _("Hours a day"))
    for item in shown.found["appliances"]:
        summary.add(*(item[key] for key in ("name", "watts", "count", "hours")))
    add_assumptions(book, result)
    columns = {
        "consumption_kwh": (_("Consumption in kWh"), decimals(1)),
        "production_kwh": (_("Generation, kWh"), decimals(1)),
        "unmet_kwh": (_("Unmet") + ", kWh", decimals(1)),
        "unmet_hours": (_("Hours unmet"), decimals(0)),
        "bill_before": (_("Cost of diesel alone"), money),
        "savings": (_("Savings"), money),
    }
    for key, title, more in (("month", _("Month"), {}), ("year", _("Year"), {"costs": (_("Upkeep"), money)})):
        sheet = book.sheet(title, [12] + [19] * 7)
        sheet.heads(title, *(label for label, _format in (columns | more).values()))
        for period in result[f"{key}s"]:
            sheet.add(
                period[key], *(Cell(period[name], look) for name, (_label, look) in (columns | more).items())
            )
    sheet = book.sheet(_("Cash flow"), [12] + [24] * len(shown.offers))
    sheet.heads(_("Year"), *(offer.name for offer in shown.offers))
    flows = zip(*(offer["customer"]["cash_flows"] for offer in result["offers"]), strict=True)
    for year, amounts in enumerate(flows):
        sheet.add(year, *(Cell(amount, money) for amount in amounts))
    return book.content()
