from io import BytesIO

from django.urls import reverse
from pypdf import PdfReader

from proposals.drafts.services import update_proposal
from proposals.options.services import add_option
from tests.calculations.cases import rio_home

MARKUP = "<b>demo</b> {price} {{ 7|add:7 }}"
LOAN = {"kind": "loan", "monthly_rate": 0.015, "instalments": 60}
PPA = {"kind": "ppa", "term_years": 12, "escalator": 0.04, "wacc": 0.1234, "opex_share_of_price": 0.0177}


def home(panels=8, price=13600, **changes):
    usual = {
        "system": {"roofs": [{"panels": panels}]},
        "price": {"total": price},
        "site": {"place": "Niterói, RJ"},
    }
    monthly = [kwh * panels / 8 for kwh in rio_home()["production"]["monthly_kwh"]]
    usual |= {"production": {"monthly_kwh": monthly}, "offers": [{"kind": "purchase"}, LOAN, PPA]}
    return rio_home(**usual | changes)


def with_second_option(proposal, name="Large <i>one</i>"):
    return update_proposal(add_option(proposal, name), home(10, 17000))


def url(revision, name="proposal", **query):
    return reverse(f"customer-{name}", args=[revision.token], query=query or None)


def accept_as(client, revision, option=2, offer=1, name="Cliente Demo"):
    return client.post(url(revision, "accept", option=option, offer=offer), {"name": name, "agrees": "on"})


def pdf_text(response):
    pages = PdfReader(BytesIO(response.getvalue())).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def fresh(row):
    return type(row).objects.get(pk=row.pk)
