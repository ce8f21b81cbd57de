"""The indicators of `calculations.indicators` as spreadsheet formulas, with the engine's values stored."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from calculations.indicators import discounted
from calculations.notes import Json
from proposals.workbook.labels import RATE
from ui.workbook import PERCENT, Cell, decimals

YEAR, FLOW, RUNNING, DISCOUNTED, DISCOUNTED_RUNNING = "ABCDE"
# Sums of months carry rounding noise, which must not read as money still owed.
NOISE = 0.0001
OWING = f"<-{NOISE}"


@dataclass(frozen=True)
class Flows:
    """Where one party's cash flows stand on a sheet."""

    appraisal: Json
    first: int
    """The row of year 0."""
    rate: str
    """The cell of the discount rate."""

    @property
    def last(self) -> int:
        return self.first + len(self.appraisal["cash_flows"]) - 1

    def span(self, column: str) -> str:
        return f"{column}{self.first}:{column}{self.last}"


def indicator_labels() -> dict[str, str]:
    return {
        "discount_rate": _("Discount rate"),
        "total": _("Balance, not discounted"),
        "npv": _("Net present value (NPV)"),
        "irr": _("Rate of return (IRR)"),
        "payback_years": _("Payback, years"),
        "discounted_payback_years": _("Discounted payback, years"),
    }


def indicator_cells(flows: Flows, money: str) -> dict[str, Cell]:
    appraisal = flows.appraisal
    # A spreadsheet's NPV discounts its first value, so year 0 stays outside it.
    npv = f"{FLOW}{flows.first}+NPV({flows.rate},{FLOW}{flows.first + 1}:{FLOW}{flows.last})"
    return {
        "discount_rate": Cell(appraisal["discount_rate"], RATE, look="editable"),
        "total": Cell(appraisal["total"], money, f"SUM({flows.span(FLOW)})"),
        "npv": Cell(appraisal["npv"], money, npv),
        "irr": irr_cell(flows, appraisal["irr"], flows.last),
        "payback_years": _payback(flows, "payback_years", FLOW, RUNNING, 0),
        "discounted_payback_years": _payback(
            flows, "discounted_payback_years", DISCOUNTED, DISCOUNTED_RUNNING, appraisal["discount_rate"]
        ),
    }


def irr_cell(flows: Flows, irr: float | None, last: int) -> Cell:
    """Of the flows down to the row `last`. Starting from the engine's value, IRR finds the same root."""
    no_return = _("No return")
    if irr is None:
        return Cell(no_return if flows.appraisal["cash_flows"][0] < 0 else _("No outlay"), PERCENT)
    formula = f"IFERROR(IRR({FLOW}{flows.first}:{FLOW}{last},{irr:.12f}),{_quoted(no_return)})"
    return Cell(irr, PERCENT, formula)


def _payback(flows: Flows, key: str, amounts: str, totals: str, rate: float) -> Cell:
    running, never, unneeded = flows.span(totals), _("Not reached"), _("Nothing to repay")
    year = f"SUMPRODUCT(MAX(({running}{OWING})*{flows.span(YEAR)}))"
    years = f"{year}-INDEX({running},{year}+1)/INDEX({flows.span(amounts)},{year}+2)"
    formula = f"IF({totals}{flows.last}{OWING},{_quoted(never)},IF(MIN({running}){OWING},{years},{_quoted(unneeded)}))"
    value = flows.appraisal[key]
    if value is None:
        balances = discounted(np.array(flows.appraisal["cash_flows"]), rate).cumsum()
        value = never if balances.min() < -NOISE else unneeded
    return Cell(value, decimals(2), formula)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
