from sun.models import Atlas
from tests.isolation.declare import OWNERS, SELLERS, Route, mark


def an_atlas(company):
    Atlas.objects.get_or_create(file_name=mark(company), points=1)
    return {}


ROUTES = [
    Route("sun-status", SELLERS),
    Route("sun-settings", OWNERS, an_atlas),
    Route("sun-atlas-remove", OWNERS, an_atlas),
    Route("api-sun", SELLERS),
    Route("api-sun-atlas", OWNERS, an_atlas),
]
