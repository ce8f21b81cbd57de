"""Each way to pay in the customer's words: its name, how it works and its terms."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.notes import Json
from calculations.offers import KIND_NAMES
from proposals.presentation.words import unit_price, years_text
from ui import formats


def term_text(offer: Json) -> str:
    terms = offer["terms"]
    if count := terms.get("instalments"):
        return ngettext("%(count)s instalment", "%(count)s instalments", count) % {"count": count}
    return years_text(terms["term_years"]) if "term_years" in terms else ""


def offer_names(offers: list[Json]) -> list[str]:
    """No two are alike: the term tells them apart, or else their place in the list."""
    given = Counter(offer["name"] for offer in offers)
    names = [
        offer["name"]
        if offer["name"] and given[offer["name"]] == 1
        else ", ".join(filter(None, [offer["name"] or _(KIND_NAMES[offer["kind"]]), term_text(offer)]))
        for offer in offers
    ]
    return [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]


def keeper(offer: Json) -> str:
    """Who owns and maintains the system."""
    if offer["owner"] == "customer":
        return _("The customer")
    if offer["terms"].get("fee") == "capped":
        return _("The investor for up to %(term)s, then the customer") % {"term": term_text(offer)}
    return _("The investor for %(term)s, then the customer") % {"term": term_text(offer)}


def summary(kind: str) -> str:
    return {
        "purchase": _("You pay for the system, look after it and keep all that it saves."),
        "loan": _("The system is yours to keep and look after. A lender pays for it, and you repay monthly."),
        "ppa": _(
            "An investor pays for the system and looks after it. You pay for each kWh that it generates, "
            "and it becomes yours when the term ends."
        ),
        "shared_savings": _(
            "An energy services company (ESCO) pays for the system and looks after it. It is paid from "
            "the savings and any surplus sold, and the system becomes yours when the contract ends."
        ),
        "guaranteed_savings": _(
            "You buy the system. An energy services company (ESCO) pays you any shortfall against the "
            "guaranteed savings, and takes its part of any excess."
        ),
        "chauffage": _(
            "An energy services company (ESCO) installs the system and takes over your whole bill, for "
            "one fee. The system becomes yours when the term ends."
        ),
        "boot": _(
            "An investor builds and runs the system, and sells you its energy at a fixed price. When the "
            "term ends you take it over at the agreed price."
        ),
    }[kind]


def stated_terms(offer: Json, currency: str) -> list[tuple[str, str]]:
    """Labels and values of what the customer would sign."""
    unsaid_if_zero = ("grace_months", "fee_share")
    values = {
        key: value for key, value in (offer | offer["terms"]).items() if value or key not in unsaid_if_zero
    }

    def money(amount: float) -> str:
        return formats.money(amount, currency)

    def percent(share: float) -> str:
        return formats.percent(share, 3)

    wording = {
        "amount_financed": (_("Amount financed"), money),
        "monthly_rate": (_("Interest a month"), percent),
        "fee_share": (_("Fees and taxes, of the amount financed"), percent),
        "grace_months": (_("Months of grace"), str),
        "price_per_kwh": (_("Price of energy"), lambda price: unit_price(price, currency)),
        "escalator": (_("Yearly increase"), percent),
        "transfer_price": (_("Transfer price"), money),
        "fee_per_year": (_("Fee a year"), money),
        "cap": (_("Sum to reach"), money),
        "customer_share": (
            _("Your share of savings above the fee") if "fee_per_year" in values else _("Your share"),
            percent,
        ),
        "guaranteed_first_year": (_("Savings guaranteed in the first year"), money),
        "excess_share": (_("ESCO's part of any excess"), percent),
    }
    stated = [(_("Term"), term_text(offer))] if term_text(offer) else []
    stated += [(label, text(values[key])) for key, (label, text) in wording.items() if key in values]
    if offer["kind"] == "chauffage" and "escalator" not in values:
        stated.append((_("Yearly increase"), _("The tariff increase assumed here")))
    for step in values.get("steps", []):
        label = _("Your share once the ESCO has recovered %(share)s") % {"share": percent(step["recovered"])}
        stated.append((label, percent(step["customer_share"])))
    return stated
