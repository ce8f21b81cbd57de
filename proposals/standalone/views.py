"""Only a new off-grid quote has addresses of its own. Once saved, it is edited at those of any proposal."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_POST

from proposals.builder.views import builder_page, live_results
from proposals.models import Client
from proposals.standalone.form import blank_off_grid
from tenants.access import CompanyRequest, Permission, requires


@requires(Permission.SELL)
def new(request: CompanyRequest, client_id: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=client_id)
    site = client.sites.last()
    return builder_page(request, client, site, None, blank_off_grid(request.company, site))


@requires(Permission.SELL)
@require_POST
def calculate(request: CompanyRequest) -> HttpResponse:
    return live_results(request, blank_off_grid(request.company))
