"""How an app tells the isolation test about its routes: a list `ROUTES` in a module `routes_<app>.py` here.

    def a_client(company):
        return {"pk": Client.objects.create(name=mark(company)).pk}

    ROUTES = [Route("client-list", SELLERS), Route("client-edit", SELLERS, a_client)]

The roles are spelt out here, apart from the product's own table, so that a slip in either one shows.
"""

from collections.abc import Callable
from dataclasses import dataclass

OWNERS = frozenset({"owner"})
SELLERS = OWNERS | {"rep"}
TARIFF_EDITORS = OWNERS | {"tariff_editor"}
MONITORS = SELLERS | {"technician"}
MEMBERS = MONITORS | TARIFF_EDITORS
PUBLIC = None
"""Outside any company: open to all, or guarded by a secret in the address or by sign-in alone."""


def mark(company):
    """A text to put in a company's objects. The test looks for it in what other companies are shown."""
    return f"private-to-{company.slug}"


@dataclass(frozen=True)
class Route:
    name: str
    roles: frozenset | None
    build: Callable = lambda company: {}
    """Makes real objects in the company, whose scope is open, and returns the URL's kwargs but for the slug.
    It may be called several times for one company."""
    writers: frozenset | None = None
    """The roles that may POST, PUT, PATCH and DELETE, if fewer than `roles`."""
    query: str = ""
    """A query string that the route needs."""
    refusal: int = 403
    """The answer to a member in the wrong role."""
