from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from calculations.notes import Json
from proposals.presentation import Presentation
from proposals.quoting.calculation import visible
from proposals.risk.services import analysis_of, start_analysis
from proposals.standalone.guards import on_grid_or_404
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in


@requires(Permission.SELL)
@require_http_methods(["GET", "HEAD", "POST"])
def risk_page(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = on_grid_or_404(proposal_id)
    if request.method == "POST":
        start_analysis(proposal, request.user)
        return redirect_in(request, "proposal-risk", proposal_id)
    analysis = analysis_of(proposal)
    context: Json = {"proposal": proposal, "is_stale": analysis and analysis.is_stale}
    if analysis and not analysis.is_stale:
        context["job"] = analysis.job
        if analysis.result:
            shown = Presentation(visible(analysis.result, request.access), request.company.colour)
            offers = {str(offer.index): offer for offer in shown.offers}
            context |= {"shown": shown, "chosen": offers.get(request.GET.get("offer", ""), shown.lead)}
    return render(request, "proposals/risk/page.html", context)
