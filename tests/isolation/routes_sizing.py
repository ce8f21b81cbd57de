from tests.isolation.declare import SELLERS, Route
from tests.isolation.routes_offers import a_proposal_by_id
from tests.isolation.routes_proposals import a_proposal

ROUTES = [
    Route("proposal-sizing", SELLERS, a_proposal),
    Route("api-proposal-sizing", SELLERS, a_proposal_by_id),
    Route("api-proposal-sizing-adopt", SELLERS, a_proposal_by_id),
]
