from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculations.errors import InputError
from proposals.closing import delivery, links, replies, wording
from proposals.closing.contracts import contract_response
from proposals.closing.forms import ContractTextsForm, EmailForm
from proposals.equipment.starter import settings_for
from proposals.models import Acceptance, Proposal
from proposals.models.clients import market_language
from proposals.options.views import refused
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in

PER_PAGE = 50


@requires(Permission.SELL)
@require_POST
def email(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal, form = get_object_or_404(Proposal, pk=proposal_id), EmailForm(request.POST)
    if form.is_valid():
        try:
            delivery.email_proposal(
                proposal, request.user, request.build_absolute_uri("/"), **form.cleaned_data
            )
            return redirect_in(request, "proposal-detail", proposal_id)
        except InputError as error:
            add_problems(form, error)
    return render(request, "proposals/closing/email_page.html", {"proposal": proposal, "email_form": form})


@requires(Permission.SELL)
@require_POST
def revoke(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        links.revoke_links(get_object_or_404(Proposal, pk=proposal_id))
    except InputError as error:
        return refused(request, error, proposal_id)
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_safe
def contract(request: CompanyRequest, proposal_id: int) -> HttpResponseBase:
    try:
        return contract_response(get_object_or_404(Acceptance, proposal=proposal_id))
    except InputError as error:
        return refused(request, error, proposal_id)


@requires(Permission.SELL)
@require_safe
def reply_list(request: CompanyRequest) -> HttpResponse:
    rows = replies.replies().select_related("proposal__client", "proposal__author")
    page = Paginator(rows.defer("proposal__document"), PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "proposals/closing/replies.html", {"page": page})


@requires(Permission.MANAGE)
def contract_settings(request: CompanyRequest) -> HttpResponse:
    company, posted = request.company, request.POST if request.method == "POST" else None
    own = settings_for(company).contract_texts
    form = ContractTextsForm(posted, own, market_language(company.market))
    if form.is_valid():
        try:
            wording.save_contract_texts(company, form.cleaned_data)
            messages.success(request, _("Saved. Proposals that you send from now on carry this text."))
            return redirect_in(request, "contract-settings")
        except InputError as error:
            add_problems(form, error)
    context = {"form": form, "own": own, "placeholders": wording.PLACEHOLDERS}
    return render(request, "proposals/closing/settings.html", context)
