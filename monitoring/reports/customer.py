"""Whoever holds a link's token may read that month's report."""

from collections.abc import Callable
from functools import wraps
from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.utils import translation
from django.views.decorators.http import require_safe
from django_scopes import scopes_disabled

from calculations.errors import InputError
from monitoring.reports.documents import month_context, month_pdf
from monitoring.reports.models import ReportLink
from monitoring.reports.monthly import customer_language
from proposals.customer.views import PHONE_CHART, PRIVATE_HEADERS, WIDE_CHART
from tenants.access import View
from tenants.scoping import company_scope
from ui.charts import chart_svg


def by_token(view: Callable[[ReportLink], HttpResponseBase]) -> View:
    """The view is not given the request, so nothing of a visitor who is signed in can enter the page."""

    @wraps(view)
    @require_safe
    def opened(request: HttpRequest, token: str) -> HttpResponseBase:
        with scopes_disabled():
            link = ReportLink.objects.select_related("company", "plant__client").filter(token=token).first()
        if link is None:
            raise Http404
        with company_scope(link.company):
            language = customer_language(link.plant)
            try:
                with translation.override(language):
                    response = view(link)
            except InputError:
                # The plant's start has since been moved past this month.
                raise Http404 from None
        for name, value in (PRIVATE_HEADERS | {"Content-Language": language}).items():
            response[name] = value
        return response

    return opened


@by_token
def report_page(link: ReportLink) -> HttpResponse:
    context = month_context(link)
    shown = context["shown"]
    drawing = {
        "phone": chart_svg(shown.short_chart, *PHONE_CHART),
        "wide": chart_svg(shown.chart, *WIDE_CHART),
    }
    context |= {"token": link.token, "drawing": drawing}
    return HttpResponse(render_to_string("monitoring/reports/month.html", context))


@by_token
def report_pdf(link: ReportLink) -> FileResponse:
    content, name = month_pdf(link)
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)
