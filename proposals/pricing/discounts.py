"""How far a quote is under the company's list price, and who may send it so."""

from dataclasses import dataclass

import numpy as np

from calculations.document.money import Price
from calculations.document.parsing import parse
from calculations.errors import InputError
from calculations.pricing import system_price
from calculations.standalone.document import StandaloneQuote
from proposals.models import DiscountApproval, PricingRules, RepLimit
from proposals.models.pricing import discount_share
from proposals.pricing import book
from proposals.pricing.contracts import contract_share
from proposals.quoting.calculation import Calculation
from proposals.standalone.catalogue import OffGridEquipment
from tenants.models import Membership, Role, User
from tenants.scoping import open_company

CENT = 0.01


@dataclass(frozen=True)
class Discount:
    kwp: float
    price: float
    list_price: float | None
    """None where the price book cannot price the system or one of the catalogue's extras."""
    contract_share: float
    """How far the cheapest contract is under the company's plans."""

    @property
    def share(self) -> float | None:
        return discount_share(self.price, self.list_price, self.contract_share)

    def exceeds(self, limit: float | None) -> bool:
        """A price that cannot be compared with the list is over any limit."""
        if limit is None:
            return False
        return self.list_price is None or _amount(self) > self.list_price * limit + CENT

    def is_within(self, asked: DiscountApproval) -> bool:
        """No bigger than what was asked for, neither as a share nor as money."""
        if asked.list_price is None:
            is_no_cheaper = self.price >= asked.price - CENT and self.contract_share <= asked.contract_share
            return is_no_cheaper and self.kwp <= asked.kwp
        return not self.exceeds(asked.discount_share) and _amount(self) <= _amount(asked) + CENT


def _amount(discount: Discount | DiscountApproval) -> float:
    share = discount_share(discount.price, discount.list_price, discount.contract_share)
    return (share or 0) * (discount.list_price or 0)


def discount_of(calculation: Calculation) -> Discount:
    result, under_plans = calculation.result, contract_share(calculation.quote)
    return Discount(result["system"]["kwp"], result["price"], _list_price(calculation), under_plans)


def _list_price(calculation: Calculation) -> float | None:
    """From the company's own lists alone, whatever prices or costs the document brings."""
    company = open_company()
    if company and calculation.result["currency"] != company.currency:
        return None
    rules, chosen = book.pricing_rules(), calculation.equipment
    if chosen.extras_list_price is None:
        return None
    section = (
        {"costing": book.costing(rules, chosen.panel, chosen.inverters, chosen.kit)}
        if rules.method == PricingRules.Method.COST_PLUS
        else {"per_kwp": book.bands()}
    )
    panels = np.array([calculation.result["system"]["panels"]])
    try:
        if isinstance(calculation.quote, StandaloneQuote):
            assert isinstance(chosen, OffGridEquipment)
            whole = chosen.list_price(parse(Price, section), calculation.quote, calculation.result)
            return whole and whole + chosen.extras_list_price
        listed = system_price(parse(Price, section), calculation.quote.system, panels)
    except InputError:
        return None
    return float(listed[0]) + chosen.extras_list_price


def is_owner(user: User | None) -> bool:
    return user is not None and Membership.objects.filter(user=user, role=Role.OWNER).exists()


def limit_for(user: User | None) -> float | None:
    """None is no limit. An API key, which has no user, has the company's."""
    if is_owner(user):
        return None
    own = RepLimit.objects.filter(member__user=user).first() if user else None
    limit = own.limit if own else book.pricing_rules().discount_limit
    return None if limit is None else float(limit)
