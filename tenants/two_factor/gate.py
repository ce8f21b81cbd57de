"""A session that has given only the password reaches nothing but the page that asks for the code.

The check is on the session and not on a form, so it holds for every way of signing in.
"""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect

from tenants import audit
from tenants.access import View
from tenants.models import User

PASSED = "two_factor_passed"
OPEN_ROUTES = {
    "two-factor-code",
    "sign-in",
    "sign-out",
    "set_language",
    "password-reset",
    "password-reset-confirm",
}
# A link or a key is the authority on these, and a session adds none.
OPEN_PREFIXES = ("customer-", "api-")


def owes_code(request: Any) -> bool:
    since = request.user.is_authenticated and request.user.two_factor_since
    return bool(since) and request.session.get(PASSED) != since.isoformat()


def mark_passed(request: Any) -> None:
    """The mark names this set-up, so it does not hold for a later one."""
    request.session.cycle_key()
    request.session[PASSED] = request.user.two_factor_since.isoformat()


def record_sign_in(user: User) -> None:
    with audit.acting_as(user):
        audit.record_for_account(audit.Action.SIGNED_IN, user)


def password_accepted(request: Any, user: User, **_: Any) -> None:
    request.session.pop(PASSED, None)
    if not user.two_factor_since:
        record_sign_in(user)


def detour(request: Any, route: str) -> HttpResponseBase:
    if request.htmx:
        return HttpResponseClientRedirect(reverse(route))
    comes_back = request.method == "GET"
    return HttpResponseRedirect(
        reverse(route, query={"next": request.get_full_path()} if comes_back else None)
    )


class TwoFactorMiddleware:
    def __init__(self, get_response: Callable[..., HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponseBase:
        return self.get_response(request)

    def process_view(self, request: Any, view: View, args: Any, kwargs: Any) -> HttpResponseBase | None:
        route = request.resolver_match.view_name
        is_open = route in OPEN_ROUTES or (route.startswith(OPEN_PREFIXES) and "company_slug" not in kwargs)
        return None if is_open or not owes_code(request) else detour(request, "two-factor-code")
