"""Where an offer's terms come from, and how confidential ones stay on it while others edit it."""

from copy import deepcopy
from typing import Any

from django.utils.translation import gettext as _

from calculations.confidential import CONFIDENTIAL_OFFER_KEYS, keep_costs
from calculations.errors import refusal
from calculations.notes import Json
from proposals.models import Plan
from proposals.quoting import paths

# The loan is usual in Brazil, the PPA in Colombia and the shared savings in Portugal.
USUAL_TERMS: dict[str, Json] = {
    "purchase": {},
    "loan": {"monthly_rate": 0.015, "instalments": 60},
    "ppa": {
        "term_years": 12,
        "escalator": 0.037,
        "wacc": 0.12,
        "opex_share_of_price": 0.015,
        "opex_share_of_revenue": 0.1,
        "repowering_share_of_price": 0.01,
    },
    "shared_savings": {"term_years": 15, "customer_share": 0.1},
    "guaranteed_savings": {"term_years": 10, "guarantee_share": 0.9, "excess_share": 0.5},
    "chauffage": {"term_years": 12, "discount": 0.1},
    "boot": {"term_years": 12},
}
BRAZIL_IOF = 0.03373
TYPED_PRICES = frozenset({"price_per_kwh", "monthly_fee", "discount"})


def usual_offer(kind: str, market: str) -> Json:
    iof = {"fee_share": BRAZIL_IOF} if (kind, market) == ("loan", "BR") else {}
    return {"kind": kind, **USUAL_TERMS[kind], **iof}


def planned_offer(plan: Plan) -> Json:
    return deepcopy(plan.offer) | {"name": plan.name}


def starter_plans(market: str) -> list[Plan]:
    loan = Plan(name=_("Financing in 60 instalments"), offer=usual_offer("loan", market))
    ppa = [
        Plan(name=_("PPA for %s years") % years, offer=usual_offer("ppa", market) | {"term_years": years})
        for years in (10, 12, 15)
    ]
    shared = Plan(name=_("Shared savings"), offer=usual_offer("shared_savings", market))
    return {"BR": [loan], "PT": [shared], "CO": ppa}[market]


def expand_plans(document: Json) -> None:
    """Replaces each offer's `plan_id` by the plan's terms, under the offer's own."""
    for index, offer in _offers(document):
        if "plan_id" not in offer:
            continue
        key = offer.pop("plan_id")
        plan = Plan.objects.filter(pk=key).first() if type(key) is int else None
        if plan is None:
            raise refusal(f"offers.{index}.plan_id", "The company has no such plan.")
        _fill(offer, planned_offer(plan))


def keep_confidential(document: Json, previous: Json) -> None:
    """Puts back what the editor could not see. An offer is known again by its `id`, or else by its place."""
    earlier = {offer.get("id", str(index)): offer for index, offer in _offers(previous)}
    for index, offer in _offers(document):
        same = earlier.get(str(offer.get("id", index)), {})
        if same.get("kind") == offer.get("kind"):
            add_confidential(offer, same)
    keep_costs(document, previous)
    floor = paths.read(previous, "sizing.min_irr")
    if floor is not None and isinstance(document.get("sizing"), dict):
        document["sizing"].setdefault("min_irr", floor)


def add_confidential(offer: Json, source: Json) -> None:
    _fill(offer, {key: value for key, value in source.items() if key in CONFIDENTIAL_OFFER_KEYS})


def _fill(offer: Json, terms: Json) -> None:
    # A price that the seller has typed takes the place of the target that would have set it.
    replaced = TYPED_PRICES | {"target_irr"} if offer.keys() & (TYPED_PRICES | {"target_irr"}) else set()
    offer.update({key: value for key, value in terms.items() if key not in offer and key not in replaced})


def _offers(document: Any) -> list[tuple[int, Json]]:
    offers = paths.read(document, "offers")
    return (
        [(index, item) for index, item in enumerate(offers) if isinstance(item, dict)]
        if isinstance(offers, list)
        else []
    )
