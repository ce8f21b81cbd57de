"""A factory on the green tariff, quoted from the demo's load curve, with a discount that awaits approval."""

from dataclasses import asdict

from proposals.clients.services import blank_client, save_client
from proposals.demo import files
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal
from proposals.models import Client, DiscountApproval
from proposals.pricing.discounts import discount_of
from proposals.quoting.calculation import calculate
from tenants.models import Company, Membership, Role
from uploads.models import Upload

NAME = "Fábrica demo, grupo A"
REASON = "Pedido demo: o cliente tem outra proposta mais barata."


def load(company: Company) -> None:
    curve = Upload.objects.filter(name=files.NAME).first()
    member = Membership.objects.filter(role=Role.REP).first()
    if company.slug != "alvorada" or not curve or not member or Client.objects.filter(name=NAME).exists():
        return
    client, document = blank_client(company), blank_document(company)
    client.name, client.kind, client.email = NAME, Client.Kind.COMPANY, "fabrica-demo@example.com"
    document["system"]["roofs"] = [{"tilt": 10, "azimuth": 0, "area_m2": 900}]
    document |= {
        "site": {"place": "Rio de Janeiro, RJ"},
        "consumption": {"upload": curve.pk},
        "tariff": {"code": "light", "modality": "green", "demand": {"contracted_kw": 150}},
        "sizing": {"goal": "coverage", "coverage": 0.4},
        "price": {"discount_share": 0.08},
    }
    proposal = create_proposal(save_client(client), document, member.user, "Rua Demo, 80")
    # Not `request_approval`, which would e-mail the demo's owner.
    discount = discount_of(calculate(proposal.document, company, risk=False))
    DiscountApproval.objects.create(
        proposal=proposal, requested_by=member.user, reason=REASON, **asdict(discount)
    )
