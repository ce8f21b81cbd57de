"""Who is acting, known to the trail without every service function being told."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.http import HttpRequest

from tenants.models import ApiKey, AuditEntry, User
from tenants.visitors import visitor_address

Actor = AuditEntry.Actor
CUSTOMER_ROUTES = "customer-"

_request: ContextVar[HttpRequest | None] = ContextVar("audit_request", default=None)
_named: ContextVar[User | ApiKey | None] = ContextVar("audit_actor", default=None)


@contextmanager
def _holding(variable: ContextVar[Any], value: Any) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def during(request: HttpRequest) -> Any:
    return _holding(_request, request)


def acting_as(actor: User | ApiKey | None) -> Any:
    """For an actor that no session names: a key, a job's user, or someone not yet signed in."""
    return _holding(_named, actor or _named.get())


def current_actor() -> dict[str, Any]:
    """As fields of an entry."""
    request, actor = _request.get(), _named.get()
    known: dict[str, Any] = {"address": visitor_address(request) if request else None}
    if request and actor is None:
        # A link is the only authority on its pages, even in a member's browser.
        if request.resolver_match and request.resolver_match.view_name.startswith(CUSTOMER_ROUTES):
            return known | {"actor_type": Actor.CUSTOMER}
        actor = request.user if request.user.is_authenticated else None
    if isinstance(actor, ApiKey):
        return known | {"actor_type": Actor.API_KEY, "actor_id": actor.pk, "actor_name": actor.name}
    if actor is not None:
        return known | {"actor_type": Actor.USER, "actor_id": actor.pk, "actor_name": actor.email}
    return known | {"actor_type": Actor.SYSTEM}
