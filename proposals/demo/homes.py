"""A home's proposal, already sent, in Portugal and in Colombia, so that each market has a customer's link."""

from dataclasses import dataclass

from calculations.notes import Json
from proposals.clients.services import blank_client, save_client
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal
from proposals.equipment.starter import settings_for
from proposals.models import Client, Inverter, Panel
from proposals.plans.terms import usual_offer
from proposals.revisions.services import send_proposal
from tenants.models import Company, Membership, Role


@dataclass(frozen=True)
class Home:
    client: str
    address: str
    document: Json
    loan: Json
    payment_terms: str


HOMES = {
    "PT": Home(
        "Moradia demo",
        "Rua Demo, 20",
        {
            "site": {"place": "Lisboa"},
            "consumption": {"average_kwh": 520, "profile": "home"},
            "tariff": {"code": "btn-simples", "contracted_power": 6.9},
            "sizing": {"goal": "coverage", "coverage": 0.55},
        },
        {"monthly_rate": 0.005, "instalments": 96},
        "40% na adjudicação e 60% na entrada em funcionamento.",
    ),
    "CO": Home(
        "Casa demo",
        "Calle Demo 20-30",
        {
            "site": {"place": "Barranquilla"},
            "consumption": {"average_kwh": 600},
            "tariff": {"code": "air-e-n1", "customer_class": "stratum_6"},
            "sizing": {"goal": "coverage", "coverage": 0.9},
        },
        {"monthly_rate": 0.012, "instalments": 84},
        "50% de anticipo, 40% al entregar los equipos y 10% al conectar el sistema.",
    ),
}


def load(company: Company) -> None:
    home = HOMES.get(company.market)
    if home is None or Client.objects.filter(name=home.client).exists():
        return
    _set_terms(company, home)
    client, document = blank_client(company), blank_document(company) | home.document
    client.name, client.email = home.client, f"{company.slug}-demo@example.com"
    document["system"]["roofs"] = [{"tilt": 20, "azimuth": 180}]
    document["offers"] = [{"kind": "purchase"}, usual_offer("loan", company.market) | home.loan]
    member = Membership.objects.filter(role=Role.REP).first()
    rep = member.user if member else None
    send_proposal(create_proposal(save_client(client), document, rep, home.address), rep)


def _set_terms(company: Company, home: Home) -> None:
    settings = settings_for(company)
    settings.workmanship_years, settings.payment_terms = 3, home.payment_terms
    settings.save()
    Panel.objects.filter(is_generic=True).update(warranty_years=12, performance_warranty_years=25)
    Inverter.objects.filter(is_generic=True).update(warranty_years=10)
