from tests.isolation.declare import SELLERS, Route
from tests.isolation.routes_proposals import a_proposal, new_proposal

ROUTES = [
    Route("proposal-xlsx", SELLERS, a_proposal),
    Route("api-proposal-xlsx", SELLERS, lambda company: {"pk": new_proposal(company).pk}),
]
