"""Whoever holds a revision's token may read it. All that is shown comes from the frozen revision."""

from collections.abc import Callable
from functools import wraps

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.views.decorators.http import require_safe
from django_scopes import scopes_disabled

from calculations.notes import Json
from proposals.models import Revision
from proposals.pdf.services import has_pdf, pdf_name
from proposals.presentation.proposal import proposal_context
from tenants.access import View
from tenants.scoping import company_scope
from ui.charts import chart_svg

PRIVATE_HEADERS = {
    "Cache-Control": "private, no-store",
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
}
PHONE_CHART, WIDE_CHART = (320, 220, 11), (760, 280, 12)


def by_token(view: Callable[[HttpRequest, Revision], HttpResponseBase]) -> View:
    """Finds the revision, then runs the view in its company and language and keeps the link a secret."""

    @wraps(view)
    @require_safe
    def opened(request: HttpRequest, token: str) -> HttpResponseBase:
        with scopes_disabled():
            revision = Revision.objects.select_related("company", "pdf_job").filter(token=token).first()
        if revision is None:
            raise Http404
        with company_scope(revision.company), translation.override(revision.language):
            response = view(request, revision)
        for name, value in (PRIVATE_HEADERS | {"Content-Language": revision.language}).items():
            response[name] = value
        return response

    return opened


def _download_context(revision: Revision) -> Json:
    return {
        "token": revision.token,
        "pdf_is_ready": has_pdf(revision),
        "pdf_is_coming": revision.pdf_job is not None and revision.pdf_job.is_active,
    }


@by_token
def proposal_page(request: HttpRequest, revision: Revision) -> HttpResponse:
    # Rendered without the request, so that nothing of a visitor who is signed in can enter the page.
    context = _download_context(revision)
    if request.headers.get("HX-Request"):
        return HttpResponse(render_to_string("proposals/customer/download.html", context))
    context |= proposal_context(revision.result, revision.snapshot)
    context["has_expired"] = timezone.localdate() > revision.valid_until
    context["drawings"] = {
        key: {"phone": chart_svg(chart, *PHONE_CHART), "wide": chart_svg(chart, *WIDE_CHART)}
        for key, chart in context["shown"].charts.items()
    }
    return HttpResponse(render_to_string("proposals/customer/proposal.html", context))


@by_token
def proposal_pdf(request: HttpRequest, revision: Revision) -> HttpResponseBase:
    if not has_pdf(revision):
        return redirect("customer-proposal", revision.token)
    return FileResponse(revision.pdf.open("rb"), as_attachment=True, filename=pdf_name(revision))
