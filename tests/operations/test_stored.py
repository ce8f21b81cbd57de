import json

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from monitoring.models import Plant
from offgrid.models import Study
from operations.backup.saving import release
from proposals.closing.contracts import revision_hash
from proposals.models import Acceptance, Client, Proposal, Revision
from tenants.models import Company, Membership
from tenants.scoping import company_scope
from tests.operations.stored import ARCHIVES
from tests.operations.stored.facts import facts, sha256
from tests.world import signed_in
from uploads.models import Upload

PAGES = {
    "proposal-list": None,
    "sales-dashboard": None,
    "plant-list": None,
    "client-detail": Client,
    "proposal-detail": Proposal,
    "plant-detail": Plant,
    "plant-readings": Plant,
    "study-results": Study,
    "upload-review": Upload,
}


def addresses(company):
    for name, model in PAGES.items():
        for ids in model.objects.values_list("pk") if model else [()]:
            yield reverse(name, args=[company.slug, *ids])
    for draft in Proposal.objects.filter(status="draft"):
        yield reverse("proposal-edit", args=[company.slug, draft.pk])
    for revision in Revision.objects.all():
        yield reverse("customer-proposal", args=[revision.token])


def test_this_release_is_stored_and_small():
    assert release() in [archive.stem for archive in ARCHIVES], "Run python -m tests.operations.stored"
    assert all(archive.stat().st_size < 500_000 for archive in ARCHIVES)


@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda archive: archive.stem)
def test_a_stored_database_migrates_unchanged_and_opens(
    archive, transactional_db, settings, tmp_path, client
):
    settings.MEDIA_ROOT = tmp_path
    expected = json.loads(archive.with_suffix(".json").read_text())
    call_command("restore", archive)

    executor = MigrationExecutor(connection)
    assert not executor.migration_plan(executor.loader.graph.leaf_nodes())
    assert facts() == expected
    assert {(company.market, company.is_demo) for company in Company.objects.all()} == {
        (market, True) for market in ("BR", "PT", "CO")
    }
    for company in Company.objects.all():
        with company_scope(company):
            owner, pages = signed_in(Membership.objects.get(role="owner").user), list(addresses(company))
        for page in pages:
            # A customer is told that a proposal has ended.
            allowed = (200, 410) if page.startswith("/p/") else (200,)
            assert owner.get(page, follow=True).status_code in allowed, page

    signed = Acceptance._base_manager.get()
    assert revision_hash(signed.revision) == signed.revision_hash
    recorded = expected[signed.company.slug]
    [pdf] = [revision["pdf"] for revision in recorded["revisions"] if revision["pdf"]]
    for route, digest in (
        ("customer-pdf", pdf),
        ("customer-contract", recorded["acceptances"][0]["contract"]),
    ):
        assert sha256(client.get(reverse(route, args=[signed.revision.token])).getvalue()) == digest
