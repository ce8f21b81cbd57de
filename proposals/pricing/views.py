from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from calculations.errors import InputError
from calculations.notes import Json
from proposals.drafts.shown import shown_draft, shown_revision
from proposals.models import DiscountApproval, Proposal
from proposals.pricing import approvals, book, wording
from proposals.pricing.forms import DecisionForm, RequestForm, RulesForm
from proposals.quoting.calculation import calculate, visible
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui.notes import note_text

PAGE_SIZE = 50


@requires(Permission.MANAGE)
def rules(request: CompanyRequest) -> HttpResponse:
    form = RulesForm(
        request.company, book.pricing_rules(), request.POST if request.method == "POST" else None
    )
    if form.is_valid():
        try:
            book.save_rules(request.company, form.rules(), form.rep_limits())
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, _("Prices saved."))
            return redirect_in(request, "equipment-list")
    return render(request, "proposals/pricing/rules.html", {"form": form})


@requires(Permission.SELL)
@never_cache
def proposal_price(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    form = RequestForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            site_url = request.build_absolute_uri("/")
            approvals.request_approval(proposal, request.user, form.cleaned_data["reason"], site_url)
        except InputError as error:
            messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "proposal-price", proposal_id)
    context: Json = {"proposal": proposal, "form": form, "sends_email": settings.SENDS_EMAIL}
    try:
        context |= _price_context(request, proposal)
    except InputError as error:
        context["problems"] = error.problems
    return render(request, "proposals/pricing/proposal.html", context)


def _price_context(request: CompanyRequest, proposal: Proposal) -> Json:
    """The figures are those of the summary: as sent, unless the proposal has changed since."""
    latest = shown_revision(proposal)
    calculation = calculate(proposal.document, proposal.company, risk=False)
    as_sent = latest and "pricing" in latest.result
    shown = latest if latest and as_sent else shown_draft(proposal, calculation)
    result = visible(shown.result, request.access)
    costing, strings = result["pricing"].get("costing"), result["system"]["strings"]
    is_open = proposal.status != Proposal.Status.ACCEPTED
    return {
        "result": result,
        "lines": wording.price_lines(result),
        "costing": costing,
        "cost_lines": costing and wording.cost_lines(costing),
        "strings": strings,
        "missing": strings and wording.missing_data(strings),
        "standing": approvals.standing(proposal, calculation, request.user),
        "book_moved": is_open and shown is latest and result["price"] != calculation.result["price"],
    }


@requires(Permission.MANAGE)
@require_safe
def approval_list(request: CompanyRequest) -> HttpResponse:
    rows = DiscountApproval.objects.select_related("proposal__client", "requested_by").defer(
        "proposal__document", "proposal__tariff", "proposal__other_tariffs"
    )
    pending = DiscountApproval.Status.PENDING
    page = Paginator(rows.exclude(status=pending), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"waiting": rows.filter(status=pending), "page": page}
    return render(request, "proposals/pricing/approvals.html", context)


@requires(Permission.MANAGE)
@require_POST
def approval_decide(request: CompanyRequest, pk: int) -> HttpResponse:
    approval, form = get_object_or_404(DiscountApproval, pk=pk), DecisionForm(request.POST)
    if not form.is_valid():
        messages.error(request, " ".join(str(error) for errors in form.errors.values() for error in errors))
        return redirect_in(request, "price-approvals")
    try:
        approvals.decide(
            approval,
            request.user,
            approve=form.cleaned_data["decision"] == "approve",
            answer=form.cleaned_data["answer"],
            site_url=request.build_absolute_uri("/"),
        )
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "price-approvals")
