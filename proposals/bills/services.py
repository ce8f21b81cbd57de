from dataclasses import dataclass

from django.db import transaction

from calculations.notes import Json
from proposals.drafts.services import update_proposal
from proposals.models import Proposal
from proposals.quoting import paths
from proposals.quoting.calculation import calculate
from proposals.standalone.guards import require_grid

TAX_KEYS = ("pis", "cofins", "icms", "cosip")
AGREES_WITHIN = 0.01


@dataclass(frozen=True)
class RealBill:
    month: str
    kwh: float
    total: float
    taxes: Json
    """Those of TAX_KEYS that the rep copied from the bill, as a tariff holds them."""


def our_bill(proposal: Proposal, month: str, kwh: float, taxes: Json) -> Json:
    """One month without solar under the proposal's tariff: its `lines` and `total`."""
    require_grid(proposal)
    document = proposal.document
    usage = paths.read(document, "consumption") or {}
    shape = {key: usage[key] for key in usage.keys() & {"profile", "working_hours", "peak_share"}}
    if usage.keys() & {"series", "upload"}:
        shape = {"profile": "factory"}
    result = calculate(
        {
            "start": month,
            "years": 1,
            "site": document.get("site", {}),
            "system": {"panel": {"power_w": 500}, "roofs": [{"panels": 1}]},
            "production": {"monthly_kwh": [0] * 12},
            "consumption": {"average_kwh": kwh, **shape},
            "tariff": document["tariff"] | taxes,
            "price": {"total": 1},
            "economics": {"tariff_escalation": 0, "discount_rate": 0},
        },
        proposal.company,
    ).result
    first = result["months"][0]
    lines = [line | {"amount": first["lines_before"][line["code"]]} for line in result["tariff"]["lines"]]
    return {"lines": lines, "total": first["bill_before"], "currency": result["currency"]}


def compare(proposal: Proposal, bill: RealBill) -> Json:
    """Our bill as quoted and, if the rep copied any taxes, with those."""
    quoted = our_bill(proposal, bill.month, bill.kwh, {})
    adjusted = our_bill(proposal, bill.month, bill.kwh, bill.taxes) if bill.taxes else None
    best = adjusted or quoted
    difference = bill.total - best["total"]
    cosip = next((line["amount"] for line in best["lines"] if line["code"] == "cosip"), None)
    explains = (
        cosip is not None
        and "cosip" not in bill.taxes
        and abs(difference) >= 0.01
        and cosip + difference >= 0
    )
    return {
        "quoted": quoted,
        "with_bills_taxes": adjusted,
        "difference": difference,
        "agrees": abs(difference) <= AGREES_WITHIN * bill.total,
        "implied_cosip": round(cosip + difference, 2) if explains and cosip is not None else None,
    }


def adopt_taxes(proposal: Proposal, taxes: Json) -> Proposal:
    """For this proposal, and for the client's next ones."""
    with transaction.atomic():
        client = proposal.client
        client.bill_taxes = client.bill_taxes | taxes
        client.save(update_fields=["bill_taxes"])
        document = proposal.document | {"tariff": proposal.document["tariff"] | taxes}
        return update_proposal(proposal, document, version=proposal.version)
