"""The order of the sheets, and the summary that opens them."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.standalone import is_standalone
from proposals.workbook.indicators import indicator_labels
from proposals.workbook.inputs import add_assumptions, add_inputs
from proposals.workbook.labels import money_format, offer_title
from proposals.workbook.off_grid import off_grid_workbook
from proposals.workbook.offers import OfferSheet, add_offer
from proposals.workbook.periods import Periods, add_periods
from ui.notes import note_text
from ui.workbook import WHOLE, Book, Cell, Sheet, decimals

HEADLINES = ("total", "npv", "irr", "payback_years")


def render_workbook(result: Json, document: Json, about: Sequence[str] = ()) -> bytes:
    """In the active language. It shows all that it is given, so strip what is confidential first.

    `about` are the lines under the title, such as the client's name.
    """
    if is_standalone(result):
        return off_grid_workbook(result, about)
    book = Book()
    summary = book.sheet(_("Summary"), [36] + [19] * 6)
    add_inputs(book, document, result)
    add_assumptions(book, result)
    years = add_periods(book, result)
    offers = [
        add_offer(book, number, offer, result, years) for number, offer in enumerate(result["offers"], 1)
    ]

    summary.paragraph(_("Audit workbook"), "title")
    for line in about:
        summary.paragraph(line, "plain")
    summary.paragraph(
        _("In %(currency)s, over %(years)s years. Engine version %(version)s.")
        % {"currency": result["currency"], "years": len(result["years"]), "version": result["engine_version"]}
    )
    _add_system(summary, result, years)
    _add_customers_side(summary, offers, money_format(result))
    _add_investors_side(
        summary, [offer for offer in offers if "investor" in offer.parties], money_format(result)
    )
    if result["warnings"]:
        summary.section(_("Warnings"))
    for warning in result["warnings"]:
        summary.paragraph(note_text(warning), "plain")
    return book.content()


def _add_system(sheet: Sheet, result: Json, years: Periods) -> None:
    sheet.section(_("The system and its first year"))
    sheet.add(_("System size") + ", kWp", Cell(result["system"]["kwp"], decimals(3)))
    sheet.add(_("Panels"), Cell(result["system"]["panels"], WHOLE))
    sheet.add(_("Investment"), Cell(result["price"], money_format(result)))
    for key, label in {
        "production_kwh": _("Generation, kWh"),
        "consumption_kwh": _("Consumption in kWh"),
        "bill_before": _("Bill without solar"),
        "bill_after": _("Bill with solar"),
        "savings": _("Savings"),
    }.items():
        sheet.add(label, years.link(key, 0))


def _add_customers_side(sheet: Sheet, offers: list[OfferSheet], money: str) -> None:
    sheet.section(_("Customer"))
    sheet.heads(
        _("Offer"), *map(indicator_labels().__getitem__, HEADLINES), _("Up front"), _("Monthly outlay")
    )
    for item in offers:
        judged = "as_purchase" if "as_purchase" in item.parties else "customer"
        sheet.add(
            offer_title(item.offer),
            *(item.link("customer", key) for key in ("total", "npv")),
            *(item.link(judged, key) for key in ("irr", "payback_years")),
            *(Cell(item.offer[key], money) for key in ("up_front", "monthly_outlay")),
        )
    if any("as_purchase" in item.parties for item in offers):
        sheet.paragraph(
            _("For a loan, the IRR and payback are those of buying outright. Its sheet has its own too.")
        )


def _add_investors_side(sheet: Sheet, offers: list[OfferSheet], money: str) -> None:
    if not offers:
        return
    sheet.section(_("Investor (confidential)"))
    sheet.heads(
        _("Offer"), *map(indicator_labels().__getitem__, HEADLINES), _("Up front"), _("Discount rate")
    )
    for item in offers:
        sheet.add(
            offer_title(item.offer),
            *(item.link("investor", key) for key in HEADLINES),
            Cell(0.0 - item.offer["investor"]["cash_flows"][0], money),
            item.link("investor", "discount_rate"),
        )
