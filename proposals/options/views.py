from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from proposals.clients.services import search_clients
from proposals.models import Client, Proposal
from proposals.options import services
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text

CLIENTS_SHOWN = 8


def refused(request: CompanyRequest, error: InputError, proposal_id: int) -> HttpResponse:
    messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_POST
def add(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        option = services.add_option(
            get_object_or_404(Proposal, pk=proposal_id), request.POST.get("name", "")
        )
    except InputError as error:
        return refused(request, error, proposal_id)
    messages.success(request, _("You are editing the new option, “%(name)s”.") % {"name": option.option_name})
    return redirect_in(request, "proposal-edit", option.pk)


@requires(Permission.SELL)
@require_POST
def change(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    option = get_object_or_404(Proposal, pk=proposal_id)
    try:
        services.change_option(option, request.POST.get("name"), recommend="recommend" in request.POST)
    except InputError as error:
        return refused(request, error, proposal_id)
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_POST
def remove(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        main = services.remove_option(get_object_or_404(Proposal, pk=proposal_id))
    except InputError as error:
        return refused(request, error, proposal_id)
    messages.success(request, _("Option removed."))
    return redirect_in(request, "proposal-detail", main.pk)


@requires(Permission.SELL)
def duplicate(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    if request.method != "POST":
        query = request.GET.get("q", "")
        others = Client.objects.filter(erased_at=None).exclude(pk=proposal.client_id)
        clients = search_clients(others, query) if query else others.order_by("-pk")
        context = {"proposal": proposal, "query": query, "clients": clients[:CLIENTS_SHOWN]}
        return render(request, "proposals/options/duplicate.html", context)
    key = request.POST.get("client", "")
    client = get_object_or_404(Client, pk=key if key.isdecimal() and len(key) < 19 else 0) if key else None
    try:
        copy = services.duplicate_proposal(proposal, request.user, client)
    except InputError as error:
        return refused(request, error, proposal_id)
    if copy.client_id == proposal.client_id:
        messages.success(request, _("This is a copy of proposal %(number)s.") % {"number": proposal})
        return redirect_in(request, "proposal-detail", copy.pk)
    messages.warning(request, _("Copied. Check the town, the tariff and the consumption for this client."))
    return redirect_in(request, "proposal-edit", copy.pk)
