"""Which figures a proposal's pages and exports show, so that they all show the same."""

from copy import deepcopy

from proposals.drafts.services import is_superseded, saved_tariffs
from proposals.models import Proposal, Revision
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation, calculate


def shown_revision(proposal: Proposal) -> Revision | None:
    """What was sent, unless the draft has changed since. What was accepted stays, even if the draft had moved on."""
    latest = proposal.revisions.first()
    is_final = proposal.status == Proposal.Status.ACCEPTED
    return latest if latest and (is_final or latest.proposal_version == proposal.version) else None


def shown_draft(proposal: Proposal, current: Calculation | None = None, *, risk: bool = False) -> Calculation:
    """On a superseded tariff a draft keeps its figures until it is recalculated. `current` is on today's."""
    current = current or calculate(proposal.document, proposal.company, risk=risk)
    if not is_superseded(proposal, current):
        return current
    document = deepcopy(proposal.document)
    for path, tariff in saved_tariffs(proposal).items():
        holder, _dot, key = path.rpartition(".")
        (paths.read(document, holder) if holder else document)[key] = tariff
    return calculate(document, proposal.company, risk=risk)
