"""The customer's link: its address, and whether it still opens."""

from enum import StrEnum, auto

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from calculations.errors import refusal
from proposals.models import Activity, Proposal, Revision
from proposals.options.family import locked_main
from tenants import audit


class State(StrEnum):
    OPEN = auto()
    ACCEPTED = auto()
    LOST = auto()
    EXPIRED = auto()
    SUPERSEDED = auto()
    REVOKED = auto()


def state_of(revision: Revision, proposal: Proposal) -> State:
    """Of a main revision. An accepted one does not expire, since it gives the customer the contract."""
    if revision.revoked_at:
        return State.REVOKED
    if proposal.revisions.filter(number__gt=revision.number).exists():
        return State.SUPERSEDED
    if proposal.status == Proposal.Status.ACCEPTED:
        return State.ACCEPTED
    if timezone.localdate() > revision.valid_until:
        return State.EXPIRED
    return State.LOST if proposal.status == Proposal.Status.LOST else State.OPEN


def origin(revision: Revision, site_url: str = "") -> str:
    """Empty if nothing tells where the portal is reached."""
    return (settings.SITE_URL or site_url or revision.site_url).rstrip("/")


def customer_link(revision: Revision, site_url: str = "") -> str:
    return origin(revision, site_url) + reverse("customer-proposal", args=[(revision.main or revision).token])


@transaction.atomic
def revoke_links(proposal: Proposal) -> None:
    """All of them, or an older one would lead to whatever is sent next."""
    main = locked_main(proposal)
    latest = main.revisions.first()
    if latest is None:
        raise refusal("", "This proposal was not sent yet.")
    sent = Revision.objects.filter(Q(proposal=main) | Q(proposal__main=main))
    if sent.filter(revoked_at=None).update(revoked_at=timezone.now()):
        Activity.objects.create(proposal=main, revision=latest, kind=Activity.Kind.REVOKED)
        audit.record(audit.Action.REVOKED, main)
