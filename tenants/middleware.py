from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponseBase
from django.urls import reverse
from django_htmx.http import HttpResponseClientRedirect
from django_scopes import scopes_disabled

from tenants.access import View
from tenants.models import Membership
from tenants.routing import has_impossible_id
from tenants.scoping import company_scope
from tenants.two_factor.gate import detour


class CompanyMiddleware:
    """The gate of every route that has a `company_slug`."""

    def __init__(self, get_response: Callable[..., HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: Any) -> HttpResponseBase:
        # The scope opens in process_view, and must outlast the view for a TemplateResponse to render.
        with ExitStack() as request.scopes:
            response = self.get_response(request)
        if hasattr(request, "company"):
            response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    def process_view(
        self, request: Any, view: View, args: Any, kwargs: dict[str, Any]
    ) -> HttpResponseBase | None:
        if "company_slug" not in kwargs:
            return None
        slug = kwargs.pop("company_slug")
        if not request.user.is_authenticated:
            # htmx would otherwise put the sign-in page inside the element that asked.
            if request.htmx:
                return HttpResponseClientRedirect(reverse("sign-in"))
            return redirect_to_login(request.get_full_path())

        with scopes_disabled():
            memberships = Membership.objects.select_related("company", "user")
            membership = memberships.filter(user=request.user, company__slug=slug).first()
        if membership is None or has_impossible_id(kwargs):
            raise Http404
        if membership.company.requires_two_factor and not request.user.two_factor_since:
            return detour(request, "two-factor")
        request.company, request.access = membership.company, membership.access

        permission = getattr(view, "permission", None)
        if permission is None or not request.access.can(permission):
            raise PermissionDenied
        request.scopes.enter_context(company_scope(request.company))
        return None
