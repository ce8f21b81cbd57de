"""The investor's routes are for owners here, since the walk's other members are granted nothing confidential."""

from tests.isolation.declare import OWNERS, SELLERS, Route
from tests.isolation.routes_proposals import a_proposal, new_proposal


def a_proposal_by_id(company):
    return {"id": new_proposal(company).pk}


ROUTES = [
    Route("proposal-risk", SELLERS, a_proposal),
    Route("proposal-investor", OWNERS, a_proposal),
    Route("proposal-investor-pdf", OWNERS, a_proposal),
    Route("api-proposal-risk", SELLERS, a_proposal_by_id),
    Route("api-proposal-investor", OWNERS, a_proposal_by_id),
    Route("api-proposal-investor-pdf", OWNERS, a_proposal_by_id),
]
