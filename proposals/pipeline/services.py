from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from calculations.errors import refusal
from proposals.clients.services import refuse_erased
from proposals.models import Activity, Proposal
from proposals.pipeline.events import announce

Status = Proposal.Status
LONGEST_REASON = 200


@transaction.atomic
def mark_lost(proposal: Proposal, reason: str) -> Proposal:
    proposal, reason = _locked_main(proposal), " ".join(reason.split())
    if not reason or len(reason) > LONGEST_REASON or not reason.isprintable():
        raise refusal("reason", "Say why it was lost, in up to {limit} characters.", limit=LONGEST_REASON)
    if proposal.status in (Status.ACCEPTED, Status.LOST):
        raise refusal("", "This proposal was already accepted or lost.")
    return _move(proposal, "proposal.lost", status=Status.LOST, lost_reason=reason, decided_at=timezone.now())


@transaction.atomic
def reopen(proposal: Proposal) -> Proposal:
    """Back to where it stood. Its validity is not extended: sending it again does that."""
    proposal = _locked_main(proposal)
    if proposal.status != Status.LOST:
        raise refusal("", "Only a lost proposal can be reopened.")
    refuse_erased(proposal.client)
    status = Status.DRAFT
    if last_sent := proposal.revisions.values_list("sent_at", flat=True).first():
        seen = proposal.activities.filter(
            kind__in=[Activity.Kind.VIEWED, Activity.Kind.DECLINED], at__gte=last_sent
        )
        status = Status.VIEWED if seen.exists() else Status.SENT
    return _move(proposal, "proposal.reopened", status=status, lost_reason="", decided_at=None)


def _locked_main(proposal: Proposal) -> Proposal:
    return Proposal.objects.select_for_update().get(pk=proposal.main_id or proposal.pk)


def _move(proposal: Proposal, event: str, **values: Any) -> Proposal:
    Proposal.objects.filter(Q(pk=proposal.pk) | Q(main=proposal)).update(updated_at=timezone.now(), **values)
    proposal.refresh_from_db()
    announce(proposal, event)
    return proposal
