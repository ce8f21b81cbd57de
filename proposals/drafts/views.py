from contextlib import suppress

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from calculations.notes import Json
from proposals.closing.links import State
from proposals.closing.panel import panel_context
from proposals.closing.replies import unread_by
from proposals.drafts.services import delete_draft, is_superseded, update_proposal
from proposals.drafts.shown import shown_draft, shown_revision
from proposals.models import Proposal
from proposals.presentation import results_context
from proposals.quoting.calculation import Calculation, calculate, visible
from proposals.revisions.services import send_proposal
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.notes import note_text


@requires(Permission.SELL)
def detail(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal.objects.select_related("client", "site"), pk=proposal_id)
    if proposal.is_removed:
        return redirect_in(request, "proposal-detail", proposal.main_id)
    context: Json = panel_context(proposal, request.build_absolute_uri("/")) | {"proposal": proposal}
    if context.get("activities"):
        unread_by(request.access).filter(proposal=context["deal"]).update(is_unread=False)
    sent = shown_revision(proposal)
    if sent and _is_to_be_sent_again(context):
        # Sending is refused on a superseded tariff. Whatever else is wrong, what was sent stays on show.
        with suppress(InputError):
            _offer_new_tariff(proposal, context)
    acceptance = context.get("acceptance")
    accepted = acceptance.offer_index if acceptance and acceptance.revision == sent else None
    try:
        result = sent.result if sent else shown_draft(proposal, _offer_new_tariff(proposal, context)).result
        context |= results_context(visible(result, request.access), request.company.colour, accepted)
    except InputError as error:
        context["problems"] = [note_text(problem.note) for problem in error.problems]
    return render(request, "proposals/detail.html", context)


def _is_to_be_sent_again(context: Json) -> bool:
    is_closed = "acceptance" in context or context["deal"].client.erased_at
    return not is_closed and (context["unsent"] or context["state"] in (State.EXPIRED, State.REVOKED))


def _offer_new_tariff(proposal: Proposal, context: Json) -> Calculation:
    """Returns the figures on today's tariff."""
    current = calculate(proposal.document, proposal.company, risk=False)
    if is_superseded(proposal, current):
        context["new_monthly_saving"] = current.result["years"][0]["savings"] / 12
    return current


@requires(Permission.SELL)
@require_POST
def refresh(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    try:
        update_proposal(proposal, proposal.document, version=proposal.version)
        messages.success(request, _("Recalculated on the current tariff."))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_POST
def send(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        send_proposal(
            get_object_or_404(Proposal, pk=proposal_id), request.user, request.build_absolute_uri("/")
        )
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal_id)


@requires(Permission.SELL)
@require_POST
def delete(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    try:
        delete_draft(get_object_or_404(Proposal, pk=proposal_id))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "proposal-detail", proposal_id)
    messages.success(request, _("Draft deleted."))
    return redirect_in(request, "proposal-list")
