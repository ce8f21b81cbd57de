import json
from contextlib import suppress

from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import reswap

from calculations.errors import InputError
from calculations.notes import Json
from calculations.offers import KIND_NAMES
from calculations.standalone import is_standalone
from proposals.builder.form import BuilderForm
from proposals.builder.parts.offers import OfferRows
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Client, Plan, Proposal, Site
from proposals.plans.terms import planned_offer, usual_offer
from proposals.presentation import results_context
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from proposals.standalone.form import OffGridForm
from tariffs.places import find_place
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import company_url, redirect_in
from ui.notes import note_text


@requires(Permission.SELL)
def new(request: CompanyRequest, client_id: int) -> HttpResponse:
    client = get_object_or_404(Client, pk=client_id)
    wanted = request.GET.get("site", "")
    site = next((site for site in client.sites.reverse() if wanted in ("", str(site.pk))), None)
    return builder_page(request, client, site, None, blank_document(request.company, site, client))


@requires(Permission.SELL)
def edit(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal.objects.select_related("client", "site"), pk=proposal_id)
    return builder_page(request, proposal.client, proposal.site, proposal, proposal.document)


@requires(Permission.SELL)
@require_POST
def recalculate(request: CompanyRequest, proposal_id: int | None = None) -> HttpResponse:
    """The results of what is typed, without saving it. On an error the last results stay, dimmed."""
    base = (
        get_object_or_404(Proposal, pk=proposal_id).document
        if proposal_id
        else blank_document(request.company)
    )
    return live_results(request, base)


def _form(request: CompanyRequest, document: Json, posted: QueryDict | None) -> BuilderForm:
    return (OffGridForm if is_standalone(document) else BuilderForm)(request.access, document, posted)


def live_results(request: CompanyRequest, base: Json) -> HttpResponse:
    form = _form(request, base, request.POST)
    calculation = form.calculate()
    state: Json = {
        "errors": form.field_errors(),
        "hints": form.hints_from(calculation) if calculation else None,
    }
    context = {"form": form, "state": json.dumps(state), "calculated": bool(calculation)}
    if calculation is None:
        return reswap(render(request, "proposals/builder/answer.html", context), "none")
    context |= results_context(calculation.result_for(request.access), request.company.colour)
    return render(request, "proposals/builder/answer.html", context)


@requires(Permission.SELL)
def offer_row(request: CompanyRequest) -> HttpResponse:
    """A new row for the list of offers, from a plan or from a kind's usual terms."""
    key, kind = request.GET.get("plan", ""), request.GET.get("kind", "")
    plan = get_object_or_404(Plan, pk=key) if key.isdecimal() else None
    if plan is None and kind not in KIND_NAMES:
        raise Http404
    rows = OfferRows(request.access, {}, None)
    row = rows.new_row(planned_offer(plan) if plan else usual_offer(kind, request.company.market), plan)
    return render(request, "proposals/builder/offer_row.html", {"rows": rows, "row": row})


def builder_page(
    request: CompanyRequest, client: Client, site: Site | None, proposal: Proposal | None, document: Json
) -> HttpResponse:
    company, posted = request.company, request.POST if request.method == "POST" else None
    form = _form(request, document, posted)
    form.parts["site"].initial["address"] = site.address if site else ""
    version = _edited_version(posted) if posted else proposal.version if proposal else None
    if form.is_valid():
        try:
            return _save(request, form, client, proposal, version)
        except InputError as error:
            form.show(error)
    if "autosave" in request.POST:
        return JsonResponse({"problem": " ".join(form.general_errors)})
    route = ("proposal-recalculate", proposal.pk) if proposal else (form.CALCULATE_ROUTE,)
    context: Json = {"form": form, "client": client, "proposal": proposal, "version": version}
    plans = [plan for plan in Plan.objects.all() if plan.offer.get("kind") in form.OFFER_KINDS]
    kinds = {kind: KIND_NAMES[kind] for kind in form.OFFER_KINDS}
    context |= {"plans": plans, "kinds": kinds, "subject": f"client:{client.pk}"}
    if site:
        with suppress(InputError):
            place = find_place(site.place, company.market)
            context |= {"timezone": place.timezone, "near": f"{place.latitude}, {place.longitude}"}
    return render(request, form.TEMPLATE, context | {"calculate_url": company_url(company, *route)})


def _save(
    request: CompanyRequest, form: BuilderForm, client: Client, proposal: Proposal | None, version: int | None
) -> HttpResponse:
    """Raises InputError only if nothing was saved."""
    document, is_sending = form.document(), "send" in request.POST and "autosave" not in request.POST
    figures = calculate(document, request.company, risk=is_sending or None)
    if proposal:
        proposal = update_proposal(
            proposal, document, version=version, address=form.address, calculation=figures
        )
    else:
        proposal = create_proposal(client, document, request.user, form.address, calculation=figures)
    if "autosave" in request.POST:
        return JsonResponse(_saved_state(proposal))
    if not is_sending:
        messages.success(request, _("Proposal saved."))
        return redirect_in(request, "proposal-edit", proposal.pk)
    try:
        send_proposal(proposal, request.user, request.build_absolute_uri("/"), calculation=figures)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "proposal-detail", proposal.pk)


def _saved_state(proposal: Proposal) -> Json:
    return {
        "version": proposal.version,
        "title": _("Proposal %(proposal)s") % {"proposal": proposal},
        "url": company_url(proposal.company, "proposal-edit", proposal.pk),
        "calculate_url": company_url(proposal.company, "proposal-recalculate", proposal.pk),
    }


def _edited_version(posted: QueryDict) -> int:
    text = str(posted.get("version", ""))
    return int(text) if text.isdecimal() and len(text) < 10 else 0
