"""One way to pay, from the customer's side."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.standalone import is_standalone
from proposals.presentation import contracts, tables
from proposals.presentation.bills import MonthlyBill
from proposals.presentation.figures import Figure, return_figures
from proposals.presentation.risk import ShownRisk, plain_words
from proposals.presentation.words import unit_price
from ui import formats


@dataclass(frozen=True)
class ShownOffer:
    result: Json
    index: int
    name: str
    bill: MonthlyBill

    @property
    def offer(self) -> Json:
        return self.result["offers"][self.index]

    @property
    def kind(self) -> str:
        return self.offer["kind"]

    @property
    def is_bought(self) -> bool:
        return self.offer["owner"] == "customer"

    @property
    def summary(self) -> str:
        return contracts.summary(self.kind)

    @property
    def keeper(self) -> str:
        return contracts.keeper(self.offer)

    @property
    def unit_price(self) -> str:
        price = self.offer.get("price_per_kwh")
        return "" if price is None else unit_price(price, self.result["currency"])

    @property
    def instalments(self) -> str:
        """Such as "60 × R$ 447.79"."""
        count = self.offer["terms"].get("instalments")
        return f"{count} × {self._money(self.offer['instalment'])}" if count else ""

    @cached_property
    def terms(self) -> list[tuple[str, str]]:
        return contracts.stated_terms(self.offer, self.result["currency"])

    @property
    def outlay(self) -> Decimal:
        """The sum of the bill and the payment as they are shown, so that a reader's own sum agrees."""
        places = formats.currency_places(self.result["currency"])
        if self.kind == "chauffage":
            return formats.rounded(self.offer["monthly_fee"], places)
        return self.bill.after + formats.rounded(self.offer["monthly_payment"], places)

    @property
    def saving(self) -> Decimal:
        return self.bill.before - self.outlay

    @property
    def against_today(self) -> str:
        amount = {"amount": self._money(abs(self.saving))}
        if not self.saving:
            return _("the same as today")
        return (
            _("%(amount)s less than today") if self.saving > 0 else _("%(amount)s more than today")
        ) % amount

    @cached_property
    def figures(self) -> dict[str, Figure]:
        returns = return_figures(self.offer["customer"], self.result["currency"])
        if self.kind != "purchase":
            returns["total"] = replace(returns["total"], hint=_("after payments and costs, not discounted"))
        if self.kind == "loan":
            returns |= self._loan_figures()
        saving = _("Monthly saving") if self.saving >= 0 else _("Extra cost a month")
        return returns | {
            "up_front": Figure("up-front", _("Paid up front"), self._money(self.offer["up_front"])),
            "outlay": self._outlay_figure(),
            "saving": Figure(
                "saving", saving, self._money(abs(self.saving)), _("after the payments, first year")
            ),
            "term": Figure("term", _("Term"), contracts.term_text(self.offer)),
            "keeper": Figure("keeper", _("Upkeep"), _("At no charge"), _("while the contract runs")),
        }

    @property
    def key_figures(self) -> list[Figure]:
        names = ["up_front", "outlay", "total"]
        if self.is_bought:
            names += ["payback", "irr", "effective_cost" if self.kind == "loan" else "npv"]
        return [self.figures[name] for name in names]

    @property
    def key_figure_rows(self) -> list[list[Figure]]:
        figures = self.key_figures
        return [figures[first : first + 3] for first in range(0, len(figures), 3)]

    @cached_property
    def table(self) -> tables.Table | None:
        if self.kind == "purchase":
            return None
        if self.kind == "loan":
            return tables.loan_table(self.result, self.offer)
        return tables.contract_table(self.offer)

    @cached_property
    def risk(self) -> ShownRisk:
        return ShownRisk(self.result, self.index)

    @property
    def risk_words(self) -> list[str]:
        return plain_words(self.result, self.index) if self.result.get("risk") else []

    def _money(self, amount: float | Decimal) -> str:
        return formats.money(amount, self.result["currency"])

    def _outlay_figure(self) -> Figure:
        parts = {"payment": self._money(self.offer["monthly_payment"]), "bill": self._money(self.bill.after)}
        label, hint = _("Contract and new bill"), _("%(payment)s + %(bill)s of bill, a month") % parts
        if self.kind == "purchase":
            label, hint = _("Bill with solar"), _("monthly mean, first year")
        elif self.kind == "loan":
            label = _("Instalment and new bill")
        elif self.kind == "chauffage":
            label, hint = _("Monthly fee"), _("it takes the place of the bill")
        if is_standalone(self.result):
            label = _("Diesel still needed") if self.kind == "purchase" else _("Instalment and diesel")
            hint = _("monthly mean, first year")
        return Figure("outlay", label, self._money(self.outlay), hint)

    def _loan_figures(self) -> dict[str, Figure]:
        """A loan's own IRR and payback are on the down payment alone, and would flatter it."""
        bought = return_figures(self.offer["as_purchase"], self.result["currency"])
        cost = formats.percent(self.offer["effective_yearly_cost"], 2)
        return {
            "effective_cost": Figure(
                "effective-cost", _("Effective yearly cost"), cost, _("interest and fees together")
            ),
            **{name: replace(bought[name], hint=_("if paid in cash")) for name in ("payback", "irr")},
        }


def shown_offers(result: Json, bill: MonthlyBill) -> list[ShownOffer]:
    names = contracts.offer_names(result["offers"])
    return [ShownOffer(result, index, name, bill) for index, name in enumerate(names)]


def leading(offers: list[ShownOffer]) -> ShownOffer:
    """The one that the headlines speak of: the nearest to a plain purchase, and of those the first."""
    return min(offers, key=lambda offer: (offer.kind != "purchase", not offer.is_bought))
