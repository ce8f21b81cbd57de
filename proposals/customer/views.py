from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from proposals.closing import answers, contracts
from proposals.closing.links import State
from proposals.customer import pages
from proposals.customer.access import PRIVATE_HEADERS, Link, by_token, is_customer
from proposals.customer.forms import AcceptForm, DeclineForm, QuestionForm
from proposals.customer.pages import PHONE_CHART, WIDE_CHART
from proposals.models import Activity
from proposals.pdf.services import has_pdf, pdf_name
from tenants.forms import add_problems

__all__ = ["PHONE_CHART", "PRIVATE_HEADERS", "WIDE_CHART"]


@by_token
@require_safe
def proposal_page(request: HttpRequest, link: Link) -> HttpResponse:
    option = pages.shown_option(link, request.GET.get("option"))
    if request.headers.get("HX-Request"):
        context = pages.download_context(link, option)
        return HttpResponse(render_to_string("proposals/customer/download.html", context))
    if link.state != State.EXPIRED and is_customer(request):
        answers.record_visit(link.revision, Activity.Kind.VIEWED)
    return pages.proposal_page(link, option, request.GET.get("done", ""))


@by_token
@require_safe
def proposal_pdf(request: HttpRequest, link: Link) -> HttpResponseBase:
    option = pages.shown_option(link, request.GET.get("option"))
    if link.state == State.EXPIRED or not has_pdf(option):
        return redirect(link.url(option=option))
    if is_customer(request):
        answers.record_visit(link.revision, Activity.Kind.DOWNLOADED)
    return FileResponse(option.pdf.open("rb"), as_attachment=True, filename=pdf_name(option))


@by_token
@require_safe
def contract_pdf(request: HttpRequest, link: Link) -> HttpResponseBase:
    acceptance = pages.acceptance_of(link)
    if acceptance is None or acceptance.retention_ended_at:
        raise Http404
    return contracts.contract_response(acceptance)


@by_token
@require_http_methods(["GET", "HEAD", "POST"])
def accept(request: HttpRequest, link: Link) -> HttpResponse:
    """The choice is in the address, so the text that is read and the one that is accepted are the same."""
    if link.state != State.OPEN:
        return redirect(link.url())
    option, index = link.option_at(request.GET.get("option")), request.GET.get("offer", "")
    if option is None or index not in map(str, range(len(option.result["offers"]))):
        return redirect(link.url() + "#answer")
    offer_index, form = int(index), AcceptForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            answers.accept(link.revision, option, offer_index, form.cleaned_data["name"])
            return redirect(link.url())
        except InputError as error:
            add_problems(form, error)
    context = {
        "form": form,
        "facts": contracts.choice_facts(option, offer_index),
        "clauses": contracts.clauses(contracts.contract_text(option, offer_index)),
    }
    return pages.page("accept", link, option, context, 400 if form.errors else 200)


@by_token
@require_POST
def decline(request: HttpRequest, link: Link) -> HttpResponse:
    form = DeclineForm(request.POST)
    if form.is_valid():
        try:
            answers.decline(link.revision, form.cleaned_data["reason"])
            return redirect(link.url())
        except InputError as error:
            add_problems(form, error)
    return pages.page("retry", link, link.revision, {"decline_form": form, "page_url": link.url()}, 400)


@by_token
@require_POST
def ask(request: HttpRequest, link: Link) -> HttpResponse:
    form, status = QuestionForm(request.POST), 400
    option = pages.shown_option(link, request.POST.get("option"))
    if form.is_valid():
        try:
            answers.ask(link.revision, form.cleaned_data["question"])
            query = {"option": link.place_of(option), "done": "asked"}
            return redirect(
                reverse("customer-proposal", args=[link.revision.token], query=query, fragment="ask")
            )
        except InputError as error:
            add_problems(form, error)
            status = 429 if isinstance(error, answers.TooManyQuestions) else 400
    return pages.page("retry", link, option, {"question_form": form}, status)
