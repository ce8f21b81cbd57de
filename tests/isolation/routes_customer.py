from tests.isolation.declare import PUBLIC, SELLERS, Route
from tests.isolation.routes_proposals import a_proposal, a_revision

ROUTES = [
    Route("customer-proposal", PUBLIC),
    Route("customer-pdf", PUBLIC),
    Route("revision-pdf", SELLERS, a_revision),
    Route("proposal-preview-pdf", SELLERS, a_proposal),
]
