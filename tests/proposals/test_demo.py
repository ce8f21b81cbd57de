import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from proposals.demo.companies import BRANDS
from proposals.demo.credentials import demo_password
from proposals.models import Client, DiscountApproval, Proposal, Revision
from tenants.branding import logo_bytes
from tenants.companies import create_company
from tenants.models import ApiKey, Company, Membership, Role, User
from tenants.routing import company_url
from tenants.scoping import company_scope


def load():
    out = StringIO()
    call_command("load_demo", stdout=out)
    return out.getvalue()


def counts():
    return [model._base_manager.count() for model in (Company, User, ApiKey, Client, Proposal, Revision)]


def test_the_demo_loads_once_and_what_it_prints_works(db, client, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        printed = load()
    before = counts()
    assert load() == printed
    assert counts() == before

    password, emails = re.search(r"Password for all: (\S+)", printed)[1], re.findall(r"\S+@\S+", printed)
    assert len(emails) == 13
    assert all(User.objects.get(email=email).check_password(password) for email in emails)
    key = {"Authorization": "Bearer " + re.search(r"gsl_\S+", printed)[0]}
    assert client.get(reverse("api-client-list"), headers=key).json()["count"] == 18

    first, second = Company.objects.filter(is_demo=True, market="BR")
    assert first.colour != second.colour and logo_bytes(first) != logo_bytes(second)
    with company_scope(first):
        assert DiscountApproval.objects.get(status="pending").proposal.tariff["modality"] == "green"
    for company in (first, second):
        with company_scope(company):
            assert sorted(Membership.objects.values_list("role", flat=True)) == sorted(Role.values)
            assert Revision.objects.earliest("pk").pdf
            client.force_login(Membership.objects.get(role="rep").user)
            for proposal in Proposal.objects.all():
                assert client.get(company_url(company, "proposal-edit", proposal.pk)).status_code == 200
    for market, currency in (("PT", "EUR"), ("CO", "COP")):
        company = Company.objects.get(market=market)
        with company_scope(company):
            assert Revision.objects.get().pdf
            proposal = Proposal.objects.get(currency=currency, status="draft")
            client.force_login(Membership.objects.get(role="rep").user)
            assert (
                'data-chart="summer"' in client.get(company_url(company, "proposal-detail", proposal.pk)).text
            )


def test_each_installation_has_its_own_password(settings, tmp_path):
    first = demo_password()
    settings.DATA_DIR = tmp_path
    assert demo_password() != first
    assert re.fullmatch(r"\w{4}-\w{4}-\w{4}", first)


def test_a_real_company_is_left_alone(db):
    create_company("Real", slug=BRANDS[1].slug)
    with pytest.raises(CommandError, match="a real company"):
        load()
    assert (Company.objects.count(), User.objects.count()) == (1, 0)
