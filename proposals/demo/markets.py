"""Drafts made from `examples/`: a factory in Portugal, a business in Colombia and a home that shares its surplus."""

import json

from django.conf import settings
from django.utils.text import slugify

from calculations.notes import Json
from proposals.clients.services import blank_client, save_client
from proposals.demo import files
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal
from proposals.models import Client
from tenants.models import Company, Membership, Role
from uploads.models import Upload

SALES = {
    "alvorada": ("Família demo", Client.Kind.PERSON, "rio-three-units", "Rua Demo, 50"),
    "atlantico": ("Fábrica demo", Client.Kind.COMPANY, "porto-factory-esco", "Rua Demo, 10"),
    "andes": ("Supermercado demo", Client.Kind.COMPANY, "cali-business-ppa", "Calle Demo 10-20"),
}


def load(company: Company) -> None:
    if company.slug not in SALES:
        return
    name, kind, example, address = SALES[company.slug]
    if Client.objects.filter(name=name).exists():
        return
    client = blank_client(company)
    client.name, client.kind, client.email = name, kind, f"{slugify(name)}@example.com"
    rep = Membership.objects.filter(role=Role.REP).first()
    create_proposal(save_client(client), _document(company, example), rep.user if rep else None, address)


def _document(company: Company, example: str) -> Json:
    """The example on the company's own equipment and prices."""
    document = json.loads((settings.BASE_DIR / "examples" / f"{example}.json").read_text(encoding="utf-8"))
    del document["price"], document["system"]["panel"]
    document["system"] = blank_document(company)["system"] | document["system"]
    if company.market == "PT":
        files.load(company)
        document["consumption"] = {"upload": Upload.objects.get(name=files.NAME).pk}
        document["tariff"] = {"code": "mt", "cycle": "weekly", "contracted_power": 200}
    return document
