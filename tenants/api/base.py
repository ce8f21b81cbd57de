"""The base of every API view. DRF authenticates inside the view, so the company's scope opens here."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import exceptions, serializers
from rest_framework.authentication import BaseAuthentication
from rest_framework.parsers import BaseParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.views import APIView

from tenants import api_keys, audit
from tenants.access import Access, Permission
from tenants.api.parsers import LimitedJsonParser
from tenants.models import ApiKey, Company
from tenants.routing import has_impossible_id
from tenants.scoping import company_scope

if TYPE_CHECKING:
    MixinBase = APIView
else:
    MixinBase = object


class ApiRequest(Request):
    """The type of a request whose key was accepted."""

    company: Company
    access: Access


class KeyAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, ApiKey] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        key = api_keys.find_api_key(secret.strip())
        if key is None:
            raise exceptions.AuthenticationFailed(gettext("This API key is unknown or was revoked."))
        return None, key

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class KeyScheme(OpenApiAuthenticationExtension):
    target_class = KeyAuthentication
    name = "apiKey"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "An owner makes keys in Settings."}


class CompanyApiMixin(MixinBase):
    # Goes before a DRF view or viewset among the bases. Build querysets in `get_queryset`.

    permission: Permission | None = None
    write_permission: Permission | None = None
    """Needed instead of `permission` for POST, PUT, PATCH and DELETE."""

    authentication_classes = [KeyAuthentication]
    permission_classes = []
    parser_classes: Sequence[type[BaseParser]] = [LimitedJsonParser]
    request: ApiRequest

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with ExitStack() as self._scopes:
            response = super().dispatch(request, *args, **kwargs)
        response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    def initial(self, request: Any, *args: Any, **kwargs: Any) -> None:
        key = request.auth
        if not isinstance(key, ApiKey):
            raise exceptions.NotAuthenticated(gettext("Send an API key as “Authorization: Bearer <key>”."))
        request.company, request.access = key.company, key.access
        self._scopes.enter_context(company_scope(key.company))
        self._scopes.enter_context(audit.acting_as(key))
        # For middleware, which sees only Django's own request.
        request._request.api_key = key
        if not api_keys.count_request(key):
            raise exceptions.Throttled(wait=60 - timezone.now().second)
        needed = (
            self.permission if request.method in SAFE_METHODS else self.write_permission or self.permission
        )
        if needed is None or not key.access.can(needed):
            raise exceptions.PermissionDenied(gettext("This API key's role does not allow that."))
        if has_impossible_id(kwargs):
            raise exceptions.NotFound
        super().initial(request, *args, **kwargs)


class CompanyApiView(CompanyApiMixin, APIView):
    pass


class StrictModelSerializer(serializers.ModelSerializer):
    # Refuses unknown keys, so that a misspelt one is not silently dropped.
    # A docstring here would describe every subclass in the OpenAPI schema.

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({key: [gettext("Unknown key.")] for key in unknown})
        return super().to_internal_value(data)
