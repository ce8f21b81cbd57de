"""Which figures a proposal's pages and exports show, so that they all show the same."""

from proposals.models import Proposal, Revision


def shown_revision(proposal: Proposal) -> Revision | None:
    """What was sent, unless the draft has changed since. What was accepted stays, even if the draft had moved on."""
    latest = proposal.revisions.first()
    is_final = proposal.status == Proposal.Status.ACCEPTED
    return latest if latest and (is_final or latest.proposal_version == proposal.version) else None
