from tests.isolation.declare import SELLERS, Route
from tests.isolation.routes_proposals import a_client

ROUTES = [Route("standalone-new", SELLERS, a_client), Route("standalone-calculate", SELLERS)]
