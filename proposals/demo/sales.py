"""A few clients, with drafts and one sent proposal."""

from dataclasses import dataclass

from django.utils.text import slugify

from calculations.notes import Json
from proposals.clients.services import blank_client, save_client, save_site
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal
from proposals.models import Client, Site
from proposals.revisions.services import send_proposal
from tenants.models import Company, Membership, Role


@dataclass(frozen=True)
class Sale:
    client: str
    place: str
    distributor: str
    connection: str
    consumption: Json | None
    """None for a client who has no quote yet."""
    kind: str = Client.Kind.PERSON
    is_sent: bool = False


HOME = {"monthly_kwh": [720, 690, 640, 520, 430, 380, 370, 390, 430, 500, 570, 680], "simultaneity": 0.3}
HILL_HOME = {"monthly_kwh": [410, 400, 420, 440, 480, 530, 550, 510, 460, 430, 410, 420], "simultaneity": 0.3}
SHOP = {"average_kwh": 2400, "simultaneity": 0.6}
SALES = {
    "alvorada": [
        Sale("Cliente demo 1", "Rio de Janeiro, RJ", "light", "two_phase", HOME, is_sent=True),
        Sale("Cliente demo 2", "Niterói, RJ", "enel-rj", "single_phase", {"average_kwh": 320}),
        Sale("Padaria demo", "Rio de Janeiro, RJ", "light", "three_phase", SHOP, Client.Kind.COMPANY),
        Sale("Cliente demo 3", "Nova Iguaçu, RJ", "light", "two_phase", None),
    ],
    "serra": [
        Sale("Cliente demo 4", "Petrópolis, RJ", "enel-rj", "two_phase", HILL_HOME, is_sent=True),
        Sale("Pousada demo", "Teresópolis, RJ", "enel-rj", "three_phase", SHOP, Client.Kind.COMPANY),
        Sale("Cliente demo 5", "Araruama, RJ", "ceral", "two_phase", {"average_kwh": 450}),
    ],
}


def load(company: Company) -> None:
    if Client.objects.exists():
        return
    rep = Membership.objects.filter(role=Role.REP).first()
    author = rep.user if rep else None
    for number, sale in enumerate(SALES[company.slug], 1):
        site = _client_with_site(company, sale, number)
        if sale.consumption:
            proposal = create_proposal(site.client, _document(company, sale, site), author, site.address)
            if sale.is_sent:
                send_proposal(proposal, author)


def _client_with_site(company: Company, sale: Sale, number: int) -> Site:
    client = blank_client(company)
    client.name, client.kind = sale.client, sale.kind
    client.email, client.phone = f"{slugify(sale.client)}@example.com", f"(21) 00000-000{number}"
    return save_site(Site(client=save_client(client), place=sale.place, address=f"Rua Demo, {number}0"))


def _document(company: Company, sale: Sale, site: Site) -> Json:
    document = blank_document(company, site)
    document["system"]["roofs"] = [{"tilt": 20, "azimuth": 0}]
    return document | {
        "consumption": sale.consumption,
        "tariff": {"code": sale.distributor, "connection": sale.connection},
        "sizing": {"goal": "coverage", "coverage": 1},
    }
