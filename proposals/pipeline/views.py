from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.errors import InputError
from proposals.models import DiscountApproval, Proposal
from proposals.onboarding.checklist import checklist
from proposals.pipeline import services, stages
from proposals.pipeline.charts import plots
from proposals.pipeline.dashboard import dashboard
from proposals.pipeline.forms import DashboardForm, PipelineForm
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text

PER_PAGE = 50


@requires(Permission.SELL)
@require_safe
def pipeline(request: CompanyRequest) -> HttpResponse:
    form = PipelineForm(request.GET)
    filters = form.chosen()
    stage = filters.pop("stage", "")
    proposals = stages.narrowed(stages.deals(), **filters)
    totals = stages.stage_totals(proposals, request.company.currency)
    ids = (proposals.filter(stage=stage) if stage else proposals).values_list("pk", flat=True)  # type: ignore[misc]
    page = Paginator(ids, PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "stage": stage,
        "totals": totals,
        "count": sum(total.count for total in totals),
        "is_filtered": bool(filters or stage),
        "page": page,
        "proposals": stages.rows_of(list(page)),
        "steps": checklist(request.access),
    }
    if request.access.can(Permission.MANAGE):
        context["waiting_discounts"] = DiscountApproval.objects.filter(
            status=DiscountApproval.Status.PENDING
        ).count()
    return render(request, "proposals/list.html", context)


@requires(Permission.SELL)
@require_safe
def sales_dashboard(request: CompanyRequest) -> HttpResponse:
    form = DashboardForm(request.GET)
    board = dashboard(request.company, **form.chosen())
    context = {"form": form, "board": board, "plots": plots(board, request.company.colour)}
    return render(request, "proposals/pipeline/dashboard.html", context)


@requires(Permission.SELL)
@require_POST
def lose(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        services.mark_lost(get_object_or_404(Proposal, pk=proposal_id), request.POST.get("reason", ""))
        messages.success(request, _("Marked as lost."))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_POST
def reopen(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        services.reopen(get_object_or_404(Proposal, pk=proposal_id))
        messages.success(request, _("The proposal was reopened."))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal_id)
