from tenants.api_keys import create_api_key
from tests.isolation.declare import OWNERS, PUBLIC, Route, mark


def an_entry(company):
    create_api_key(company, mark(company), "rep")
    return {}


ROUTES = [
    Route("two-factor", PUBLIC),
    Route("two-factor-code", PUBLIC),
    Route("team-two-factor", OWNERS),
    Route("audit-trail", OWNERS, an_entry),
    Route("api-audit-list", OWNERS, an_entry),
]
