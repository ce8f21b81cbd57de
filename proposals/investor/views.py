import json
from functools import wraps
from io import BytesIO

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.errors import InputError
from calculations.notes import Json
from proposals.investor.presentation import investments
from proposals.investor.report import render_report, report_name
from proposals.models import Proposal
from proposals.risk.services import current_result
from tenants.access import CompanyRequest, Permission, View, requires
from tenants.routing import redirect_in
from ui.charts import plotly_figure


def confidential(view: View) -> View:
    @wraps(view)
    @never_cache
    def guarded(request: CompanyRequest, proposal_id: int) -> HttpResponseBase:
        if not request.access.sees_confidential:
            raise PermissionDenied
        return view(request, proposal_id)

    return guarded


@requires(Permission.SELL)
@confidential
@require_safe
def investor_page(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    context: Json = {"proposal": proposal}
    try:
        offers = investments(current_result(proposal), request.company.colour)
    except InputError as error:
        context["problems"] = error.problems
    else:
        if offers:
            chosen = next((item for item in offers if str(item.index) == request.GET.get("offer")), offers[0])
            context |= {"offers": offers, "chosen": chosen, "plot": json.dumps(plotly_figure(chosen.chart))}
    return render(request, "proposals/investor/page.html", context)


@requires(Permission.SELL)
@confidential
@require_safe
def investor_pdf(request: CompanyRequest, proposal_id: int) -> HttpResponseBase:
    """Where there is nothing to report, the page says why."""
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    try:
        offers = investments(current_result(proposal), request.company.colour)
    except InputError:
        offers = []
    if not offers:
        return redirect_in(request, "proposal-investor", proposal_id)
    return FileResponse(BytesIO(render_report(proposal, offers)), filename=report_name(proposal))
