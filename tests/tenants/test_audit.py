import json
from datetime import UTC, date, datetime
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.db import transaction
from django.urls import reverse

from monitoring.readings.services import add_month, decide
from proposals.drafts.services import create_proposal
from proposals.equipment.starter import settings_for
from proposals.models import Client, DiscountApproval, Panel
from proposals.pricing import approvals
from proposals.revisions.services import send_proposal
from tariffs.models import IcmsTable
from tariffs.models.owned import Owned
from tenants.audit.subjects import LEFT_OUT, SUBJECTS
from tenants.invitations import invite
from tenants.models import ApiKey, AuditEntry, Company, Membership, TenantModel, Webhook
from tenants.models.audit import AppendOnlyError
from tenants.scoping import company_scope
from tests.closing.deals import accept_as, home, url
from tests.monitoring.plants import simple_plant
from tests.world import PASSWORD, api_client, signed_in

pytestmark = pytest.mark.usefixtures("in_company")
PAGE, API = reverse("audit-trail", args=["aurora"]), reverse("api-audit-list")


def at(name, *args):
    return reverse(name, args=args if name.startswith("api-") else ["aurora", *args])


def actions(object_type):
    return list(
        AuditEntry.objects.filter(object_type=object_type).order_by("pk").values_list("action", flat=True)
    )


def whole_trail():
    return str(list(AuditEntry.objects.values()))


@pytest.fixture
def revision(rep):
    client = Client.objects.create(name="Cliente Reservado", email="reservado@example.com")
    return send_proposal(create_proposal(client, home(), rep, "Rua Reservada, 1"), rep)


def test_every_model_of_a_company_is_tracked_or_left_out():
    owned = {model for model in apps.get_models() if issubclass(model, TenantModel | Owned)}
    assert not owned - set(SUBJECTS) - LEFT_OUT, "Name these in their app's audit.py"


def test_entries_cannot_be_changed(owner):
    entry, rows = AuditEntry.objects.first(), AuditEntry.objects.all()
    for change in (entry.save, entry.delete, rows.delete, lambda: rows.update(action="sent")):
        with pytest.raises(AppendOnlyError):
            change()


def test_a_change_of_role_says_who_what_and_from_where(settings, owner, rep):
    settings.TRUSTED_PROXIES = 1
    client, member = signed_in(owner), Membership.objects.get(user=rep)
    for _ in range(2):
        grant = {"role": "technician", "sees_confidential": "on"}
        client.post(at("team-member", member.pk), grant, headers={"x-forwarded-for": "203.0.113.9"})
    entry = AuditEntry.objects.get(action="changed")
    assert (entry.actor_name, entry.address, entry.object_name) == (owner.email, "203.0.113.9", rep.email)
    assert entry.details["from"] == {"role": "rep", "sees_confidential": False}
    assert "Role: Sales rep → Technician" in client.get(PAGE).text
    client.post(at("team-remove", member.pk))
    assert actions("member") == ["created", "created", "signed_in", "changed", "deleted"]


def test_someone_who_joins_is_the_actor(client, company):
    link = invite(company, "new@example.com", "rep", site_url="/").link
    client.post(link, {"name": "New", "new_password1": PASSWORD, "new_password2": PASSWORD})
    done = AuditEntry.objects.filter(actor_name="new@example.com").values_list("object_type", "action")
    assert list(done) == [("member", "signed_in"), ("member", "created"), ("invitation", "deleted")]
    assert link.split("/")[-2] not in whole_trail()


def test_what_is_rolled_back_or_stocked_by_girassol_leaves_nothing(company):
    before = whole_trail()
    with transaction.atomic():
        Client.objects.create(name="Never")
        transaction.set_rollback(True)
    settings_for(company)
    assert whole_trail() == before


def test_keys_settings_and_prices_are_named_without_their_values(company, owner):
    settings_for(company)
    api, panel = api_client(company), Panel.objects.first()
    assert api.patch(at("api-panel-detail", panel.pk), {"cost": "731.19"}).status_code == 200
    entry = AuditEntry.objects.first()
    assert (entry.actor_type, entry.actor_name) == ("api_key", "Test key") and "cost" in entry.details[
        "fields"
    ]
    assert api.patch(at("api-pricing-rules"), {"margin": 0.2731}).status_code == 200
    assert api.put(at("api-price-bands"), {"bands": [{"up_to_kwp": None, "price": 3000}]}).status_code == 200
    api.patch(at("api-company"), {"colour": "#112233"})
    hook = Webhook.objects.create(url="https://crm.example.com/hooks/unguessable")
    api.post(at("api-webhook-secret", hook.pk))
    signed_in(owner).post(at("key-revoke", ApiKey.objects.get().pk))

    assert actions("pricing_rules") == actions("price_bands") == ["changed"]
    assert actions("company") == actions("webhook") == ["created", "changed"]
    assert actions("api_key") == ["created", "revoked"]
    assert not any(text in whole_trail() for text in ("731.19", "0.2731", "unguessable", "whsec_", "gsl_"))


def test_a_sale_is_recorded_and_erasure_leaves_nothing_personal(client, settings, company, owner, revision):
    settings.TRUSTED_PROXIES, client.defaults["HTTP_X_FORWARDED_FOR"] = 1, "203.0.113.9"
    api, boss, person = api_client(company), signed_in(owner), revision.proposal.client
    accept_as(client, revision, option=1, name="Cliente Reservado")
    accepted = AuditEntry.objects.get(action="accepted")
    assert (accepted.actor_type, accepted.address) == ("customer", "203.0.113.9")
    assert "Cliente Reservado" in boss.get(PAGE).text
    archive = ZipFile(BytesIO(api.get(at("api-client-data", person.pk)).getvalue()))
    assert json.loads(archive.read("network-addresses.json"))[0]["ip"] == "203.0.113.9"

    boss.post(at("proposal-revoke", revision.proposal_id))
    api.post(at("api-client-erase", person.pk))
    api.post(at("api-proposal-end-retention", revision.proposal_id))
    assert actions("proposal") == ["created", "sent", "accepted", "revoked", "retention_ended"]
    assert actions("client")[-1] == "erased"
    for text in ("Reservad", "reservado", "203.0.113.9", revision.token):
        assert text not in whole_trail() and text not in boss.get(PAGE).text


def test_a_link_acts_as_the_customer_even_in_a_member_s_browser(rep, revision):
    signed_in(rep).post(url(revision, "decline"), {"reason": "Private reason"})
    assert AuditEntry.objects.get(action="declined").actor_type == "customer"
    assert "Private reason" not in whole_trail()


def test_a_discount_s_approval_is_recorded_without_its_figures(owner, revision):
    figures = {"kwp": 4, "price": 12345, "list_price": 13579}
    asked = DiscountApproval.objects.create(proposal=revision.proposal, **figures)
    approvals.decide(asked, owner, approve=True, answer="Only this once", site_url="")
    entry = AuditEntry.objects.first()
    assert (entry.action, entry.object_id, entry.details) == ("discount_approved", revision.proposal_id, {})


def test_any_download_is_recorded(company, owner, rep):
    assert signed_in(rep).get(at("client-export")).status_code == 403
    signed_in(owner).get(at("client-export"))
    api_client(company).get(at("api-client-export"))
    taken = AuditEntry.objects.filter(action="exported").values_list("actor_name", "object_name")
    assert list(taken) == [("Test key", "/api/v1/clients/export/"), (owner.email, "/clients/export/")]


def test_readings_and_own_tariffs_are_recorded(company):
    plant = simple_plant("Casa Reservada")
    decide(add_month(plant, date(2023, 3, 1), 1200)[0], "undo")
    plant.delete()
    assert (
        actions("plant") == ["created", "imported", "undone", "deleted"] and "Reservad" not in whole_trail()
    )

    table = IcmsTable.objects.create(company=company, state="RJ", valid_from=date(2026, 1, 1), source="Test")
    table.bands.create(rate="0.2")
    table.delete()
    assert actions("tariff_table") == ["created", "changed", "deleted"]


def test_filters_on_the_page_and_in_the_api(company, owner, rep):
    boss, api = signed_in(owner), api_client(company)
    signed_in(rep)
    newest = AuditEntry.objects.first()
    for query, count in {
        "action=signed_in": 2,
        "actor=REP@": 1,
        "actor_type=system&object_type=member": 2,
        f"object_type=member&object_id={newest.object_id}": 2,
        f"after={newest.pk - 1}&since=2020-01-01": 1,
        "until=2020-01-01": 0,
    }.items():
        assert (
            api.get(f"{API}?{query}").json()["count"]
            == len(boss.get(f"{PAGE}?{query}").context["lines"])
            == count
        )
    for query in ("since=never", "until=9999-12-31", "action=x", f"after={2**70}", "actor=%00"):
        assert api.get(f"{API}?{query}").status_code == 400
        assert boss.get(f"{PAGE}?{query}").context["form"].errors
    assert api.post(API, {}).status_code == api.delete(API).status_code == 405


def test_times_and_days_are_those_of_the_companys_market(company, owner):
    Company.objects.filter(pk=company.pk).update(market="CO")
    with company_scope(company):
        AuditEntry.objects.create(
            action="exported", object_type="file", at=datetime(2026, 3, 2, 4, 30, tzinfo=UTC)
        )
    page = signed_in(owner).get(reverse("audit-trail", args=[company.slug]), {"until": "2026-03-01"})
    assert "3/1/26 23:30:00" in page.text
