"""The size search, the risk analysis and the bill check all need a distributor's bill."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from calculations.errors import refusal
from proposals.models import Proposal


def require_grid(proposal: Proposal) -> None:
    if proposal.is_off_grid:
        raise refusal("", "This does not apply to an off-grid proposal.")


def on_grid_or_404(proposal_id: int) -> Proposal:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    if proposal.is_off_grid:
        raise Http404
    return proposal
