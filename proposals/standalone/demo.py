"""A draft for a riverside home with no grid, from `examples/`."""

import json

from django.conf import settings

from proposals.clients.services import blank_client, save_client
from proposals.drafts.services import create_proposal
from proposals.models import Client
from proposals.standalone.form import blank_off_grid
from tenants.models import Company, Membership, Role

NAME = "Casa ribeirinha demo"


def load(company: Company) -> None:
    if company.slug != "alvorada" or Client.objects.filter(name=NAME).exists():
        return
    example = json.loads((settings.BASE_DIR / "examples" / "off-grid-cabin.json").read_text(encoding="utf-8"))
    document = blank_off_grid(company) | {"site": {"place": "Macapá"}}
    document["standalone"] |= {
        key: example["standalone"][key] for key in ("appliances", "autonomy_days", "diesel")
    }
    client = blank_client(company)
    client.name, client.email = NAME, "ribeirinha@example.com"
    rep = Membership.objects.filter(role=Role.REP).first()
    create_proposal(save_client(client), document, rep.user if rep else None)
