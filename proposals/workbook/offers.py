"""One sheet for each offer: its indicators, its terms, and each party's cash flows."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from calculations.notes import Json
from proposals.workbook.indicators import (
    DISCOUNTED,
    FLOW,
    YEAR,
    Flows,
    indicator_cells,
    indicator_labels,
    irr_cell,
)
from proposals.workbook.inputs import leaves
from proposals.workbook.labels import RATE, fee_names, money_format, offer_title, term_labels
from proposals.workbook.periods import Periods
from ui.workbook import GENERAL, Book, Cell, Sheet, letter

FIRST_INDICATOR_ROW = 5


@dataclass(frozen=True)
class OfferSheet:
    offer: Json
    sheet: Sheet
    parties: list[str]

    def link(self, party: str, indicator: str) -> Cell:
        row = FIRST_INDICATOR_ROW + list(indicator_labels()).index(indicator)
        return self.sheet.link(self.parties.index(party) + 1, row)


def add_offer(book: Book, number: int, offer: Json, result: Json, years: Periods) -> OfferSheet:
    names = {
        "customer": _("Customer"),
        "as_purchase": _("If bought outright"),
        "investor": _("Investor (confidential)"),
    }
    parties, money = [party for party in names if party in offer], money_format(result)
    sheet = book.sheet(f"{number} {offer_title(offer)}", [38] + [19] * 7)
    sheet.paragraph(offer_title(offer), "title")
    sheet.paragraph(
        _("In %(currency)s, nominal. Year 0 is not discounted. Change a yellow cell and the formulas follow.")
        % {"currency": result["currency"]}
    )
    sheet.freeze()
    sheet.row = FIRST_INDICATOR_ROW + len(indicator_labels())
    if "as_purchase" in offer:
        sheet.paragraph(_("A loan's own IRR and payback count the down payment alone, which flatters it."))
    _add_terms(sheet, offer, money)

    indicators = []
    for column, party in enumerate(parties, 1):
        sheet.section(names[party])
        flows = Flows(offer[party], sheet.row + 1, f"${letter(column)}${FIRST_INDICATOR_ROW}")
        if party == "investor":
            _add_investors_flows(sheet, flows, money)
        else:
            payments = [year["payments"] if party == "customer" else 0 for year in offer["years"]]
            _add_customers_flows(sheet, flows, money, payments, result, years)
        indicators.append(indicator_cells(flows, money))

    sheet.row = FIRST_INDICATOR_ROW - 1
    sheet.heads(_("Indicator"), *(names[party] for party in parties))
    for key, label in indicator_labels().items():
        sheet.add(label, *(cells[key] for cells in indicators))
    return OfferSheet(offer, sheet, parties)


def _add_terms(sheet: Sheet, offer: Json, money: str) -> None:
    labels = term_labels(money)
    terms = offer["terms"] | {key: offer[key] for key in labels if key in offer}
    ordered = {key: terms[key] for key in (*labels, *terms) if key in terms}
    investors = offer.get("investor", {}).get("assumptions", [])
    if ordered:
        sheet.section(_("Contract terms"))
    for path, value in leaves(ordered):
        key = [part for part in path if isinstance(part, str)][-1]
        label, number_format = labels.get(key, (key, GENERAL))
        position = "".join(f" ({part + 1})" for part in path if isinstance(part, int))
        shown = fee_names().get(str(value), value) if key == "fee" else value
        sheet.add(label + position, Cell(shown, number_format, align="right"))
    if investors:
        sheet.section(_("Investor's terms (confidential)"))
    for item in investors:
        sheet.add(
            _(item["label"]), Cell(item["value"], RATE if item["unit"] == "share" else GENERAL, align="right")
        )


def _heads(sheet: Sheet, *more: str) -> None:
    sheet.heads(
        _("Year"),
        _("Cash flow"),
        _("Running balance"),
        _("Discounted cash flow"),
        _("Discounted balance"),
        *more,
    )


def _flow_cells(flows: Flows, year: int, money: str, formula: str = "") -> list[Cell]:
    amounts, rate, row = (
        flows.appraisal["cash_flows"][: year + 1],
        flows.appraisal["discount_rate"],
        flows.first + year,
    )
    discounted = [amount / (1 + rate) ** index for index, amount in enumerate(amounts)]
    return [
        Cell(year),
        Cell(amounts[-1], money, formula, "total"),
        Cell(sum(amounts), money, f"SUM({FLOW}${flows.first}:{FLOW}{row})"),
        Cell(discounted[-1], money, f"{FLOW}{row}/(1+{flows.rate})^{YEAR}{row}"),
        Cell(sum(discounted), money, f"SUM({DISCOUNTED}${flows.first}:{DISCOUNTED}{row})"),
    ]


def _add_customers_flows(
    sheet: Sheet, flows: Flows, money: str, payments: list[float], result: Json, years: Periods
) -> None:
    _heads(sheet, _("Savings"), _("Less payments"), _("Less upkeep, net of tax relief"))
    sheet.add(*_flow_cells(flows, 0, money))
    for index, (year, paid) in enumerate(zip(result["years"], payments, strict=True)):
        # What is left of the flow is the upkeep that falls on the customer under this offer.
        upkeep = round(year["savings"] - paid - flows.appraisal["cash_flows"][index + 1], 6) + 0.0
        cells = _flow_cells(flows, index + 1, money, f"F{sheet.row}-G{sheet.row}-H{sheet.row}")
        sheet.add(*cells, years.link("savings", index), Cell(paid, money), Cell(upkeep, money))


def _add_investors_flows(sheet: Sheet, flows: Flows, money: str) -> None:
    _heads(sheet, _("IRR up to this year"), _("Buy-out value"))
    buy_out = flows.appraisal.get("buy_out", [])
    for year, irr in enumerate([None, *flows.appraisal["irr_by_year"]]):
        remaining = (
            f"NPV({flows.rate},{FLOW}{sheet.row + 1}:{FLOW}{flows.last})" if sheet.row < flows.last else ""
        )
        sheet.add(
            *_flow_cells(flows, year, money),
            irr_cell(flows, irr, sheet.row) if year else None,
            Cell(buy_out[year], money, remaining) if year < len(buy_out) else None,
        )
