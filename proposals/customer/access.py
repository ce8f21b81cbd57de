"""Whoever holds a revision's token may use it, for as long as the link lives."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django_scopes import scopes_disabled

from proposals.closing.links import State, state_of
from proposals.models import Revision
from proposals.options.family import sent_options
from tenants.access import View
from tenants.models import Membership
from tenants.scoping import company_scope

PRIVATE_HEADERS = {
    "Cache-Control": "private, no-store",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
}
# Cubot makes phones.
PREVIEWERS = re.compile(
    r"(?<!cu)bot\b|^whatsapp|facebookexternalhit|preview|crawler|spider|slack-|imageproxy|google-pagerenderer"
    r"|ms-office|microsoft office|embedly|iframely",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Link:
    revision: Revision
    state: State

    @cached_property
    def options(self) -> list[Revision]:
        return sent_options(self.revision)

    def option_at(self, place: str | None) -> Revision | None:
        """Counted from 1."""
        return {str(number): own for number, own in enumerate(self.options, 1)}.get(place or "")

    def place_of(self, option: Revision) -> int:
        return self.options.index(option) + 1

    def url(self, route: str = "customer-proposal", option: Revision | None = None) -> str:
        query = {"option": self.place_of(option)} if option and len(self.options) > 1 else None
        return reverse(route, args=[self.revision.token], query=query)


def by_token(view: Callable[[HttpRequest, Link], HttpResponseBase]) -> View:
    """Runs the view in the revision's company and language, and keeps the link a secret."""

    # The token is the only authority, and no cookie adds any, so a forged request has nothing to borrow.
    @csrf_exempt
    @wraps(view)
    def opened(request: HttpRequest, token: str) -> HttpResponseBase:
        with scopes_disabled():
            revision = Revision.objects.select_related("company").filter(token=token, main=None).first()
        if revision is None:
            raise Http404
        with company_scope(revision.company), translation.override(revision.language):
            link = Link(revision, state_of(revision, revision.proposal))
            response = _turned_away(link) or view(request, link)
        for name, value in (PRIVATE_HEADERS | {"Content-Language": revision.language}).items():
            response[name] = value
        return response

    return opened


def _turned_away(link: Link) -> HttpResponse | None:
    if link.state == State.REVOKED:
        return HttpResponse(render_to_string("proposals/customer/revoked.html"), status=410)
    if link.state == State.SUPERSEDED:
        newest = link.revision.proposal.revisions.values_list("token", flat=True)[0]
        return redirect(reverse("customer-proposal", args=[newest], query={"done": "replaced"}))
    return None


def is_customer(request: HttpRequest) -> bool:
    """False for the company's own members, and for programs that fetch a link to preview it."""
    headers = request.headers
    is_prefetch = any(
        word in headers.get("Sec-Purpose", headers.get("Purpose", "")) for word in ("prefetch", "preview")
    )
    if request.method != "GET" or is_prefetch or PREVIEWERS.search(headers.get("User-Agent", "")[:500]):
        return False
    return not (request.user.is_authenticated and Membership.objects.filter(user=request.user).exists())
