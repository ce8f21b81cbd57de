"""How far a quote's contracts are under the company's plans, by what the customer pays: no confidential figure."""

from dataclasses import replace

from calculations.design import design
from calculations.document.parsing import parse
from calculations.document.quote import OneOffer, Quote
from calculations.indicators import npv
from calculations.notes import Remarks
from calculations.offers.base import Deal, from_year_zero
from calculations.offers.investor_owned import CostRecovering, InvestorOwned
from calculations.pipeline import evaluate
from proposals.drafts.defaults import company_defaults
from proposals.models import Plan
from proposals.plans.terms import TYPED_PRICES
from proposals.quoting import paths


def contract_share(quote: object) -> float:
    """Of the cheapest offer in which an investor owns the system. A kind with no plan has no list terms."""
    if not isinstance(quote, Quote):
        return 0
    contracts = [offer for offer in quote.offers if isinstance(offer, InvestorOwned)]
    plans = list(Plan.objects.filter(offer__kind__in=[own.kind for own in contracts])) if contracts else []
    if not plans:
        return 0
    chosen = design(quote, Remarks())
    deal = evaluate(chosen.project, chosen.variants).deal
    # The quote's own discount rate is the rep's to type.
    rate = paths.read(company_defaults(plans[0].company), "economics.discount_rate")
    rate = deal.discount_rate if rate is None else rate
    planned = [parse(OneOffer, {"offer": plan.offer}).offer for plan in plans]
    shares = [0.0]
    for offer in contracts:
        listed = [
            _worth(usual, replace(deal, discount_rate=rate), rate)
            for usual in _list_terms(offer, [plan for plan in planned if isinstance(plan, type(offer))])
        ]
        if listed and min(listed) > 0:
            shares.append(1 - _worth(offer, deal, rate) / min(listed))
    return round(min(max(shares), 1), 8)


def _list_terms(offer: InvestorOwned, plans: list[InvestorOwned]) -> list[InvestorOwned]:
    """The plans nearest in term. One whose price is worked out is priced for the offer's own term."""
    gaps = [abs(plan.term_years - offer.term_years) for plan in plans]
    nearest = [plan for plan, gap in zip(plans, gaps, strict=True) if gap == min(gaps)]
    return [
        plan.model_copy(update={"term_years": offer.term_years}) if _is_worked_out(plan) else plan
        for plan in nearest
    ]


def _is_worked_out(plan: InvestorOwned) -> bool:
    return isinstance(plan, CostRecovering) and all(getattr(plan, key, None) is None for key in TYPED_PRICES)


def _worth(offer: InvestorOwned, deal: Deal, rate: float) -> float:
    payments = offer.flows(deal).payments
    assert payments is not None
    return float(npv(from_year_zero(0.0, payments), rate)[0])
