import json
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from calculations.errors import InputError
from proposals.clients.services import save_client, save_site
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import (
    Acceptance,
    Activity,
    Client,
    DiscountApproval,
    Extra,
    Plan,
    Proposal,
    Revision,
    Site,
)
from proposals.options.family import locked_main
from proposals.options.services import add_option, duplicate_proposal
from proposals.pipeline.dashboard import dashboard
from proposals.privacy.erasure import end_retention, erase_client
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from tenants.models import Job, Webhook, WebhookDelivery
from tenants.routing import company_url
from tenants.scoping import company_scope
from tests.calculations.cases import rio_home
from tests.servers import wait_until
from tests.uploads.samples import hourly, uploaded
from uploads.models import Upload

pytestmark = pytest.mark.usefixtures("in_company")
# Every personal text below holds the first of these.
TRACES = ["zebulon", "52998224725", "529.982.247-25", "22.951234", "43.210987", "step_minutes"]
seen_by_other_apps = []


def eraser(client):
    seen_by_other_apps.append(client.name)


@pytest.fixture
def sale(company):
    client = Client.objects.create(name="Zebulon Test", email="zebulon@example.com", tax_id="529.982.247-25")
    curve = uploaded(
        company, content=hourly(365), confirmed=True, name="zebulon.csv", subject=f"client:{client.pk}"
    )
    document = rio_home(years=2, offers=[{"kind": "purchase", "name": "For Zebulon"}])
    unit = {"name": "Zebulon's shop", "consumption": {"average_kwh": 200}, "tariff": document["tariff"]}
    document |= {
        "site": {"place": "-22.951234, -43.210987"},
        "consumption": {"upload": curve.pk},
        "units": [unit],
    }
    revision = send_proposal(create_proposal(client, document, None, "Rua Zebulon, 1"), None)
    revision.pdf.save("a.pdf", ContentFile(b"proposal"), save=False)
    revision.save(update_fields=["pdf"])
    proposal = revision.proposal
    Proposal.objects.update(status="accepted", decided_at=timezone.now())
    Activity.objects.create(proposal=proposal, kind="question", text="Zebulon asks")
    DiscountApproval.objects.create(proposal=proposal, kwp=1, price=1, reason="Zebulon is a friend")
    Job.objects.create(kind="fetch_sun", payload={"latitude": -22.951234, "longitude": -43.210987})
    webhook = Webhook.objects.create(url="https://example.com/", is_active=False)
    webhook.deliveries.create(event="proposal.sent", payload={"proposal": proposal.pk}, state="failed")
    acceptance = Acceptance(
        proposal=proposal, revision=revision, offer_index=0, name="Zebulon", contract_text="Zebulon buys"
    )
    acceptance.contract.save("a.pdf", ContentFile(b"contract"))
    return acceptance


def models_with_traces():
    ours = [model for model in apps.get_models() if hasattr(model, "company_id")]
    dumps = {model.__name__: str(list(model._base_manager.values())).lower() for model in ours}
    return {name for name, text in dumps.items() if any(trace in text for trace in TRACES)}


def test_the_export_holds_the_data_and_files_and_no_secret(sale, company, api_client):
    response = api_client(company).get(reverse("api-client-data", args=[sale.proposal.client_id]))
    archive = ZipFile(BytesIO(response.getvalue()))
    assert json.loads(archive.read("client.json"))["sites"][0]["address"] == "Rua Zebulon, 1"
    assert archive.read("proposals/0001/contract.pdf") == b"contract"
    assert archive.read("proposals/0001/revision-1.pdf") == b"proposal"
    everything = b"".join(map(archive.read, archive.namelist())).decode()
    assert "Zebulon asks" in everything and "Start,Energy" in everything
    assert sale.revision.token not in everything and '"investor"' not in everything


def test_erasure_leaves_only_the_contract_and_the_figures(
    sale, company, owner, signed_in, settings, django_capture_on_commit_callbacks
):
    settings.CLIENT_ERASERS = [f"{__name__}.eraser"]
    proposal, browser, before = sale.proposal, signed_in(owner), dashboard(company)
    bystander = Client.objects.create(name="Bystander", email="stays@example.com")
    files = [Path(sale.revision.pdf.path), Path(Upload.objects.get().originals.get().content.path)]
    url = company_url(company, "client-privacy", proposal.client_id)
    with pytest.raises(InputError):
        end_retention(sale)
    browser.post(url, {"name": "Someone else"})
    assert {"Client", "Site", "Proposal", "Revision", "Job", "Upload"} <= models_with_traces()

    with django_capture_on_commit_callbacks(execute=True):
        browser.post(url, {"name": "zebulon test"})
    assert models_with_traces() == {"Acceptance"}
    assert seen_by_other_apps[-1] == "Zebulon Test"
    assert not any(path.exists() for path in files) and Path(sale.contract.path).exists()
    assert not WebhookDelivery.objects.exists()
    assert Revision.objects.get().result["typical_days"] is None
    assert dashboard(company) == before and before.total.won == 1
    assert Client.objects.get(pk=bystander.pk).email == "stays@example.com"
    assert browser.get(reverse("customer-proposal", args=[sale.revision.token])).status_code == 404
    for name in ("proposal-detail", "proposal-edit", "proposal-xlsx"):
        assert browser.get(company_url(company, name, proposal.pk), follow=True).status_code == 200
    assert "was erased on" in browser.get(company_url(company, "client-detail", proposal.client_id)).text
    document = Proposal.objects.get().document
    assert document["consumption"]["monthly_kwh"][0] == 31 * 42
    assert calculate(document, company).result["system"]["kwp"] == proposal.kwp
    with pytest.raises(InputError):
        update_proposal(proposal, document, version=proposal.version)

    with django_capture_on_commit_callbacks(execute=True):
        erase_client(proposal.client)
        browser.post(company_url(company, "proposal-end-retention", proposal.pk))
    assert models_with_traces() == set()
    assert not Path(sale.contract.path).exists()
    assert browser.get(company_url(company, "proposal-detail", proposal.pk)).status_code == 200


def test_a_curve_without_a_subject_goes_unless_another_client_uses_it(company):
    curve = uploaded(company, content=hourly(365), confirmed=True)
    document = rio_home(years=1) | {"site": {"place": "Niterói, RJ"}, "consumption": {"upload": curve.pk}}
    first, second = (create_proposal(Client.objects.create(name=name), document, None) for name in "AB")
    erase_client(first.client)
    assert Upload.objects.exists()
    erase_client(second.client)
    assert not Upload.objects.exists()


def test_a_save_that_began_before_the_erasure_brings_nothing_back():
    client = Client.objects.create(name="Zebulon Test", email="zebulon@example.com")
    erase_client(client)
    document = rio_home(years=1) | {"site": {"place": "-22.951234, -43.210987"}}
    for save in (
        lambda: save_client(client),
        lambda: save_site(Site(client=client, place="Niterói, RJ", address="Rua Zebulon, 1")),
        lambda: create_proposal(client, document, None, "Rua Zebulon, 1"),
    ):
        with pytest.raises(InputError, match="was erased"):
            save()
    assert models_with_traces() == set()


def test_another_units_coordinates_become_its_town(catalogue):
    unit = {"place": "-22.951234, -43.210987", "consumption": {"average_kwh": 200}}
    unit["tariff"] = {"connection": "single_phase"}
    document = rio_home(years=1) | {"site": {"place": "Rio de Janeiro, RJ"}, "units": [unit]}
    document["tariff"] = {"code": "light", "connection": "three_phase"}
    erase_client(create_proposal(Client.objects.create(name="Zebulon Test"), document, None).client)
    assert models_with_traces() == set()
    assert Proposal.objects.get().document["units"][0]["place"].endswith(", RJ")


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_an_erasure_waits_for_an_option_being_added_and_takes_it_too(company):
    document = rio_home(years=1) | {"site": {"place": "-22.951234, -43.210987"}}
    proposal = create_proposal(Client.objects.create(name="Zebulon Test"), document, None)

    def erase():
        try:
            with company_scope(company):
                erase_client(proposal.client)
        finally:
            connection.close()

    def is_waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            return cursor.fetchone()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            locked_main(proposal)
            erasure = pool.submit(erase)
            wait_until(is_waiting)
            add_option(proposal, "Zebulon's garage")
        erasure.result()
    assert Proposal.objects.count() == 2 and models_with_traces() == set()


def test_typed_names_go_and_the_companys_own_stay(company, owner, signed_in):
    charger = Extra.objects.create(model="Charger", price=900)
    plan = Plan.objects.create(name="Cash", offer={"kind": "purchase"})
    extras = [{"id": "zebulon", "name": "Zebulon's\nroof", "unit_price": 5}, {"extra_id": charger.pk}]
    system = {"panel": {"name": "Zebulon's own"}, "inverters": [{"name": "Zebulon's old", "power_kw": 4}]}
    document = rio_home(
        years=1,
        system=system,
        tariff={"name": "Zebulon's contract"},
        price={"extras": extras, "costing": {"kit": 1}},
        offers=[{"kind": "purchase", "id": "zebulon", "name": "Uncle Zebulon pays"}, {"plan_id": plan.pk}],
    )
    document["tariff_after"] = document["tariff"]
    client = Client.objects.create(name="Another Name", language="en")
    proposal = create_proposal(client, document, None)
    sent = send_proposal(proposal, None)
    for _twice in range(2):
        erase_client(client)
    assert models_with_traces() == set()
    kept = Revision.objects.get()
    assert (kept.result["price"], kept.result["offers"][1]["name"]) == (sent.result["price"], "Cash")
    assert kept.snapshot["terms"]["scope"][-1] == kept.result["pricing"]["extras"][1]["name"] == "Charger"
    assert calculate(kept.document, company).result["price"] == sent.result["price"]
    for name in ("proposal-detail", "proposal-price", "proposal-edit"):
        assert signed_in(owner).get(company_url(company, name, proposal.pk)).status_code == 200


def test_a_copy_for_another_client_keeps_the_extras_that_do_not_name_the_first():
    extras = [{"name": name, "unit_price": 5} for name in ("Crane", "Zebulon's roof")]
    document = rio_home(years=1, price={"extras": extras})
    first = create_proposal(Client.objects.create(name="Zebulon Test"), document, None)
    copy = duplicate_proposal(first, None, Client.objects.create(name="Bystander"))
    assert [extra["name"] for extra in copy.document["price"]["extras"]] == ["Crane", "#2"]
