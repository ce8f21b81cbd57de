from typing import Any

from django.http import HttpResponseRedirect
from django.urls import reverse

from tenants.access import CompanyRequest
from tenants.models import Company


def company_url(company: Company, name: str, *args: Any) -> str:
    return reverse(name, args=[company.slug, *args])


def redirect_in(request: CompanyRequest, name: str, *args: Any) -> HttpResponseRedirect:
    return HttpResponseRedirect(company_url(request.company, name, *args))
