from tariffs.models import Distributor
from tests.isolation.declare import MEMBERS, Route


def a_distributor(company):
    """The catalogue is shared by all companies of a market."""
    Distributor.objects.get_or_create(code="light", name="Light", tax_id="60444437000146", state="RJ")
    return {"code": "light"}


ROUTES = [
    Route("town-search", MEMBERS, query="q=niteroi"),
    Route("api-town-list", MEMBERS, query="q=niteroi"),
    Route("api-distributor-list", MEMBERS),
    Route("api-distributor-detail", MEMBERS, a_distributor),
    Route("api-tariff-list", MEMBERS, a_distributor),
]
