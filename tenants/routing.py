from typing import Any

from django.db.models import BigIntegerField
from django.http import HttpResponseRedirect
from django.urls import reverse

from tenants.access import CompanyRequest
from tenants.models import Company


def company_url(company: Company, name: str, *args: Any) -> str:
    return reverse(name, args=[company.slug, *args])


def redirect_in(request: CompanyRequest, name: str, *args: Any) -> HttpResponseRedirect:
    return HttpResponseRedirect(company_url(request.company, name, *args))


def has_impossible_id(url_values: dict[str, Any]) -> bool:
    """Django lets an id beyond 64 bits through to SQLite, which fails, when the lookup is by a foreign key."""
    return any(isinstance(value, int) and value > BigIntegerField.MAX_BIGINT for value in url_values.values())
