from collections import Counter

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.errors import InputError
from proposals.clients import services
from proposals.clients.forms import ClientForm, SiteForm
from proposals.clients.tax_ids import SCHEMES, tax_id_label
from proposals.models import Client, Proposal, Site
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui.notes import note_text

PAGE_SIZE = 25


@requires(Permission.SELL)
@require_safe
def client_list(request: CompanyRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    clients = services.search_clients(Client.objects.filter(erased_at=None), query).prefetch_related("sites")
    page = Paginator(clients, PAGE_SIZE).get_page(request.GET.get("page"))
    counts = Counter(
        Proposal.objects.filter(client__in=list(page), main=None).order_by().values_list("client", flat=True)
    )
    context = {
        "page": page,
        "rows": [(client, counts[client.pk]) for client in page],
        "query": query,
        "tax_id_label": tax_id_label(request.company.market),
    }
    return render(request, "proposals/clients/list.html", context)


@requires(Permission.SELL)
@require_safe
def client_detail(request: CompanyRequest, client_id: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=client_id)
    context = {
        "client": client,
        "tax_id_label": SCHEMES[request.company.market][client.kind].name,
        "sites": client.sites.all(),
        "proposals": client.proposals.filter(main=None).select_related("site").defer("document"),
    }
    return render(request, "proposals/clients/detail.html", context)


@requires(Permission.SELL)
def client_form(request: CompanyRequest, client_id: int | None = None) -> HttpResponse:
    is_new = client_id is None
    client = services.blank_client(request.company) if is_new else get_object_or_404(Client, pk=client_id)
    data = request.POST if request.method == "POST" else None
    form = ClientForm(
        data, instance=client, initial={"name": request.GET.get("name", "")} if is_new else None
    )
    if form.is_valid():
        try:
            services.save_client(client)
        except InputError as error:
            add_problems(form, error)
        else:
            if is_new and "save_only" not in request.POST:
                return redirect_in(request, "proposal-new", client.pk)
            messages.success(request, _("Client saved."))
            return redirect_in(request, "client-detail", client.pk)
    return render(request, "proposals/clients/form.html", {"form": form, "client": client})


@requires(Permission.SELL)
@require_POST
def client_delete(request: CompanyRequest, client_id: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=client_id)
    try:
        services.delete_client(client)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "client-detail", client_id)
    messages.success(request, _("Client deleted."))
    return redirect_in(request, "client-list")


@requires(Permission.SELL)
def site_new(request: CompanyRequest, client_id: int) -> HttpResponse:
    return _site_form(request, Site(client=get_object_or_404(Client, pk=client_id)))


@requires(Permission.SELL)
def site_edit(request: CompanyRequest, site_id: int) -> HttpResponse:
    return _site_form(request, get_object_or_404(Site, pk=site_id))


def _site_form(request: CompanyRequest, site: Site) -> HttpResponse:
    form = SiteForm(request.POST if request.method == "POST" else None, instance=site)
    if form.is_valid():
        try:
            services.save_site(site)
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, _("Site saved."))
            return redirect_in(request, "client-detail", site.client_id)
    return render(request, "proposals/clients/site.html", {"form": form, "site": site})


@requires(Permission.SELL)
@require_POST
def site_delete(request: CompanyRequest, site_id: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=site_id)
    try:
        services.delete_site(site)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    else:
        messages.success(request, _("Site removed."))
    return redirect_in(request, "client-detail", site.client_id)
