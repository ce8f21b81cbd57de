"""Which figures a proposal's pages and exports show, so that they all show the same."""

from proposals.drafts.services import is_superseded
from proposals.models import Proposal, Revision
from proposals.quoting.calculation import Calculation, calculate


def shown_revision(proposal: Proposal) -> Revision | None:
    """What was sent, unless the draft has changed since. What was accepted stays, even if the draft had moved on."""
    latest = proposal.revisions.first()
    is_final = proposal.status == Proposal.Status.ACCEPTED
    return latest if latest and (is_final or latest.proposal_version == proposal.version) else None


def shown_draft(proposal: Proposal, current: Calculation | None = None) -> Calculation:
    """On a superseded tariff a draft keeps its figures until it is recalculated. `current` is on today's."""
    current = current or calculate(proposal.document, proposal.company, risk=False)
    if not is_superseded(proposal, current):
        return current
    return calculate(current.document | {"tariff": proposal.tariff}, proposal.company, risk=False)
