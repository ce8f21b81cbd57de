"""What django-axes needs to know about our sign-in."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest

from tenants.models.user import canonical_email


def attempted_account(request: HttpRequest, credentials: Mapping[str, Any] | None) -> str:
    """One count of failures for an account, however its address is capitalised."""
    given = credentials or request.POST
    return canonical_email(given.get("username") or given.get("email") or "")
