from collections.abc import Iterable
from functools import partial

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from calculations.errors import refusal
from proposals.models import (
    Acceptance,
    Activity,
    Client,
    DiscountApproval,
    Proposal,
    Revision,
    RiskAnalysis,
    SizeSearch,
)
from proposals.models.clients import market_language
from proposals.models.proposals import new_token
from proposals.privacy import anonymous
from proposals.privacy.holdings import uploads_about
from sun.lookup import JOB_KIND as SUN_JOB
from tariffs.places.coordinates import parse_coordinates
from tenants import audit, webhooks
from tenants.models import Job, WebhookDelivery
from uploads.services import delete_upload, erase_subject

# About 100 m, in degrees.
SAME_SPOT = 0.001


@transaction.atomic
def erase_client(client: Client) -> Client:
    """Cannot be undone, and is safe to repeat. Files go only once the rest is committed."""
    # A full lock would deadlock with a save that holds a proposal and adds a row for this client.
    client = Client.objects.select_for_update(no_key=True).get(pk=client.pk)
    # Main rows first, as every writer does. Only a later query sees the options added while this one waited.
    list(client.proposals.filter(main=None).select_for_update().values_list("pk"))
    proposals = list(client.proposals.select_for_update())
    with translation.override(market_language(client.company.market)):
        name = _("Erased client %s") % client.pk
    # These come first, while they can still tell whose data is whose.
    for path in settings.CLIENT_ERASERS:
        import_string(path)(client)
    uploads = list(uploads_about(client))
    _erase_logs(client, proposals, [upload.pk for upload in uploads])
    _erase_revisions(client, name)
    _erase_proposals(client, proposals)
    erase_subject(f"client:{client.pk}")
    for upload in uploads:
        delete_upload(upload)
    client.sites.filter(proposals=None).delete()
    for site in client.sites.all():
        site.place, site.address = anonymous.town_label(site.place, client.company.market), ""
        site.save()
    client.name, client.tax_id, client.email, client.phone, client.bill_taxes = name, "", "", "", {}
    client.erased_at = client.erased_at or timezone.now()
    client.save()
    audit.record(audit.Action.ERASED, client)
    webhooks.emit(client.company, "client.erased", {"client": client.pk})
    return client


def kept_contracts(client: Client) -> QuerySet[Acceptance]:
    return Acceptance.objects.filter(proposal__client=client, retention_ended_at=None).order_by("pk")


@transaction.atomic
def end_retention(acceptance: Acceptance) -> None:
    """The contract and the signer's name go. That the sale happened, and when, stays."""
    acceptance = Acceptance.objects.select_for_update().get(pk=acceptance.pk)
    if not acceptance.proposal.client.erased_at:
        raise refusal("", "Erase the client's data before ending a contract's retention.")
    _delete_files([acceptance.contract.name])
    Job.objects.filter(payload__acceptance=acceptance.pk).delete()
    Acceptance.objects.filter(pk=acceptance.pk, retention_ended_at=None).update(
        name="", contract_text="", contract="", retention_ended_at=timezone.now()
    )
    if not acceptance.retention_ended_at:
        audit.record(audit.Action.RETENTION_ENDED, acceptance.proposal)


def _erase_proposals(client: Client, proposals: list[Proposal]) -> None:
    for proposal in proposals:
        # The new version keeps a builder left open from saving the old document back.
        Proposal.objects.filter(pk=proposal.pk).update(
            document=anonymous.anonymous_document(proposal.document, client),
            tariff={},
            other_tariffs={},
            option_name="",
            lost_reason="",
            version=F("version") + 1,
        )
    Activity.objects.filter(proposal__client=client).update(text="")
    DiscountApproval.objects.filter(proposal__client=client).update(reason="", answer="")
    for study in (RiskAnalysis, SizeSearch):
        study.objects.filter(proposal__client=client).delete()


def _erase_revisions(client: Client, name: str) -> None:
    for pk in list(Revision.objects.filter(proposal__client=client).values_list("pk", flat=True)):
        row = Revision.objects.filter(pk=pk)
        revision = row.select_for_update().get()
        _delete_files([revision.pdf.name])
        row.update(
            **anonymous.anonymous_revision(revision, client, name),
            proposal_version=F("proposal_version") + 1,
            token=new_token(),
            revoked_at=revision.revoked_at or timezone.now(),
            pdf="",
        )


def _erase_logs(client: Client, proposals: list[Proposal], upload_ids: list[int]) -> None:
    """Jobs and webhook deliveries, found by the ids in their payloads."""
    revisions = Revision.objects.filter(proposal__client=client)
    activities = Activity.objects.filter(proposal__client=client)
    ids = {
        "client": [client.pk],
        "proposal": [proposal.pk for proposal in proposals],
        "revision": list(revisions.values_list("pk", flat=True)),
        "activity": list(activities.values_list("pk", flat=True)),
        "upload": upload_ids,
    }
    for key, values in ids.items():
        Job.objects.filter(**{f"payload__{key}__in": values}).delete()
    about = Q(payload__client=client.pk) | Q(payload__proposal__in=ids["proposal"])
    WebhookDelivery.objects.filter(about).delete()

    spots = {parse_coordinates(site.place) for site in client.sites.all() if site.place[:1] in "-0123456789"}
    spots |= set(revisions.values_list("document__site__latitude", "document__site__longitude"))
    spots |= set(client.proposals.values_list("document__site__latitude", "document__site__longitude"))
    for latitude, longitude in (spot for spot in spots if spot and spot[0] is not None):
        Job.objects.filter(
            kind=SUN_JOB,
            payload__latitude__gte=latitude - SAME_SPOT,
            payload__latitude__lte=latitude + SAME_SPOT,
            payload__longitude__gte=longitude - SAME_SPOT,
            payload__longitude__lte=longitude + SAME_SPOT,
        ).delete()


def _delete_files(names: Iterable[str | None]) -> None:
    for name in filter(None, names):
        transaction.on_commit(partial(default_storage.delete, name))
