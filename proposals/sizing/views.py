from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from calculations.errors import InputError
from calculations.notes import Json
from proposals.models import Proposal
from proposals.presentation.sizing import sizing_context
from proposals.quoting import paths
from proposals.quoting.calculation import visible
from proposals.sizing import services
from proposals.sizing.forms import AdoptForm, SearchForm
from proposals.standalone.guards import on_grid_or_404
from proposals.studies import fresh_result
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui import formats


@requires(Permission.SELL)
@require_http_methods(["GET", "HEAD", "POST"])
def sizing_page(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = on_grid_or_404(proposal_id)
    options, is_adopting = services.visible_options(proposal, request.access), "panels" in request.POST
    form = SearchForm(request.POST if request.method == "POST" and not is_adopting else None, options)
    adopt_form = AdoptForm(request.POST if is_adopting else None)
    try:
        if adopt_form.is_valid():
            _adopt(request, proposal, adopt_form.cleaned_data["panels"])
            return redirect_in(request, "proposal-sizing", proposal_id)
        if form.is_valid():
            services.start_search(proposal, form.asked(), request.access, request.user)
            return redirect_in(request, "proposal-sizing", proposal_id)
    except InputError as error:
        add_problems(adopt_form if is_adopting else form, error)

    search = services.search_of(proposal)
    context: Json = {
        "proposal": proposal,
        "form": form,
        "adopt_form": adopt_form,
        "is_stale": search and search.is_stale,
        "job": search.job if search and not search.is_stale else None,
        "has_total_price": paths.read(proposal.document, "price.total") is not None,
    }
    if found := fresh_result(search):
        shown = visible(found, request.access)
        context |= sizing_context(shown, proposal.own_kwp, options.get("min_irr"), request.company.colour)
    return render(request, "proposals/sizing/page.html", context)


def _adopt(request: CompanyRequest, proposal: Proposal, panels: int) -> None:
    services.adopt_count(proposal, panels)
    done = ngettext("The proposal now has %(count)s panel.", "The proposal now has %(count)s panels.", panels)
    messages.success(request, done % {"count": formats.number(panels)})
