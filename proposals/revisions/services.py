from datetime import date

from django.db import transaction
from django.utils import timezone, translation

from calculations import ENGINE_VERSION
from calculations.errors import refusal
from proposals.drafts.services import is_superseded, locked, record_figures
from proposals.models import Proposal, Revision
from proposals.pricing.approvals import require_approved_discount
from proposals.quoting.calculation import calculate
from proposals.revisions.snapshot import proposal_snapshot
from tenants.jobs import enqueue
from tenants.models import User

PDF_JOB = "proposal_pdf"


def send_proposal(proposal: Proposal, user: User | None) -> Revision:
    """Freezes the proposal and orders its PDF. Sending again with nothing changed gives the same revision."""
    with transaction.atomic():
        proposal = locked(proposal)
        calculation = calculate(proposal.document, proposal.company, risk=True)
        if is_superseded(proposal, calculation):
            raise refusal(
                "", "The tariff has changed since this proposal was saved. Recalculate it before sending."
            )
        require_approved_discount(proposal, calculation, user)
        latest, language = proposal.revisions.first(), proposal.client.language
        number = latest.number + 1 if latest else 1
        with translation.override(language):
            snapshot = proposal_snapshot(proposal, calculation, number, timezone.localdate())
        frozen = {"document": calculation.document, "result": calculation.result, "language": language}
        if (
            latest
            and latest.snapshot == snapshot | {"revision": latest.number}
            and all(getattr(latest, key) == value for key, value in frozen.items())
        ):
            latest.proposal_version = proposal.version
            latest.save(update_fields=["proposal_version"])
            return latest

        revision = Revision.objects.create(
            proposal=proposal,
            number=number,
            proposal_version=proposal.version,
            snapshot=snapshot,
            engine_version=ENGINE_VERSION,
            valid_until=date.fromisoformat(snapshot["valid_until"]),
            sent_by=user,
            **frozen,
        )
        revision.pdf_job = enqueue(proposal.company, PDF_JOB, {"revision": revision.pk}, user)
        revision.save(update_fields=["pdf_job"])
        proposal.status = Proposal.Status.SENT
        proposal.valid_until, proposal.sent_at = revision.valid_until, proposal.sent_at or revision.sent_at
        record_figures(proposal, calculation.result)
        proposal.save()
    revision.refresh_from_db()
    return revision
