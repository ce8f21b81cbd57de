import json
from io import BytesIO
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from calculations.notes import Json
from monitoring.models import Plant
from monitoring.reports import documents, monthly
from monitoring.reports.forms import EmailForm, FloorForm, LinkForm, PlanForm
from monitoring.reports.models import AnnualReview, ReportLink, VerificationPlan
from monitoring.reports.reviews import Evidence, result_for, start_review
from monitoring.reports.shown_review import ShownReview
from monitoring.reports.shown_verification import ShownVerification, basis
from monitoring.reports.verification import INPUTS, save_plan, verify
from proposals.presentation.charts import chart_colour
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui.charts import Chart, plotly_figure
from ui.notes import note_text

with_form = require_http_methods(["GET", "HEAD", "POST"])


def _posted(request: CompanyRequest) -> tuple[Any, Any]:
    return (request.POST, request.FILES) if request.method == "POST" else (None, None)


def _plot(chart: Chart) -> tuple[Chart, str]:
    return chart, json.dumps(plotly_figure(chart))


@requires(Permission.MONITOR)
@with_form
def reports(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    evidence = Evidence(plant)
    ended = [month for month in evidence.months if month.is_finished]
    ended = [month for month in ended if month.days_with_data] or ended
    form = LinkForm(*_posted(request), initial={"month": f"{ended[-1].first_day:%Y-%m}" if ended else ""})
    if form.is_valid():
        try:
            link = monthly.create_link(plant, form.cleaned_data["month"])
            return redirect_in(request, "plant-report-link", plant.pk, link.pk)
        except InputError as error:
            add_problems(form, error)
    reviews = {review.year: review for review in plant.reviews.all()}
    years = [
        {
            "period": period,
            "review": (review := reviews.get(period.number)),
            "is_stale": review and evidence.is_stale(review),
            "obstacle": evidence.obstacle(period.number),
        }
        for period in reversed(evidence.years)
    ]
    context = {
        "plant": plant,
        "years": years,
        "form": form,
        "links": plant.report_links.defer("pdf", "report"),
    }
    return render(request, "monitoring/reports/list.html", context)


@requires(Permission.MONITOR)
@require_POST
def review_start(request: CompanyRequest, plant_id: int, year: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    form = FloorForm(request.POST if request.access.sees_confidential else {})
    if not form.is_valid():
        return _review_page(request, get_object_or_404(AnnualReview, plant=plant, year=year), form)
    floor = form.cleaned_data["irr_floor"]
    try:
        start_review(plant, year, request.user, None if floor is None else float(floor))
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "plant-reports", plant.pk)
    return redirect_in(request, "plant-review", plant.pk, year)


@requires(Permission.MONITOR)
@never_cache
@require_safe
def review(request: CompanyRequest, plant_id: int, year: int) -> HttpResponse:
    found = get_object_or_404(AnnualReview, plant=plant_id, year=year)
    return _review_page(request, found, FloorForm(initial={"irr_floor": found.irr_floor}))


def _review_page(request: CompanyRequest, review: AnnualReview, form: FloorForm) -> HttpResponse:
    is_stale = Evidence(review.plant).is_stale(review)
    context: Json = {"plant": review.plant, "review": review, "is_stale": is_stale, "form": form}
    if result := result_for(review, sees_confidential=request.access.sees_confidential):
        shown = ShownReview(result, chart_colour(request.company.colour))
        parts = [(part, [_plot(chart) for chart in part.charts]) for part in shown.parts]
        context |= {"shown": shown, "plot": _plot(shown.chart), "parts": parts}
    return render(request, "monitoring/reports/review.html", context)


@requires(Permission.MONITOR)
def review_pdf(
    request: CompanyRequest, plant_id: int, year: int, is_internal: bool = False
) -> HttpResponseBase:
    if is_internal and not request.access.sees_confidential:
        raise PermissionDenied
    return _review_file(request, plant_id, year, is_internal)


@never_cache
@require_safe
def _review_file(request: CompanyRequest, plant_id: int, year: int, is_internal: bool) -> FileResponse:
    found = get_object_or_404(AnnualReview, plant=plant_id, year=year, result__isnull=False)
    content, name = documents.review_pdf(found, is_internal=is_internal)
    return FileResponse(BytesIO(content), as_attachment=True, filename=name)


@requires(Permission.MONITOR)
@with_form
def link(request: CompanyRequest, plant_id: int, link_id: int) -> HttpResponse:
    found = get_object_or_404(ReportLink, plant=plant_id, pk=link_id)
    form, site_url = EmailForm(*_posted(request)), request.build_absolute_uri("/")
    if form.is_valid():
        try:
            monthly.email_link(found, site_url, form.cleaned_data["email"])
            messages.success(request, _("The report was sent."))
            return redirect_in(request, "plant-report-link", plant_id, link_id)
        except InputError as error:
            add_problems(form, error)
    context = {
        "plant": found.plant,
        "link": found,
        "address": monthly.link_address(found, site_url),
        "form": form,
        "sends_email": settings.SENDS_EMAIL,
    }
    return render(request, "monitoring/reports/link.html", context)


@requires(Permission.MONITOR)
@require_POST
def link_revoke(request: CompanyRequest, plant_id: int, link_id: int) -> HttpResponse:
    get_object_or_404(ReportLink, plant=plant_id, pk=link_id).delete()
    messages.success(request, _("The link no longer works."))
    return redirect_in(request, "plant-reports", plant_id)


@requires(Permission.MONITOR)
@with_form
def verification(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    evidence = Evidence(plant)
    plan = evidence.plan
    option = asked if (asked := request.GET.get("option", "")) in INPUTS else plan.option
    form = PlanForm(plan, option, *_posted(request))
    if form.is_valid():
        try:
            save_plan(plant, **form.cleaned_data)
            messages.success(request, _("The plan was saved."))
            return redirect_in(request, "plant-verification", plant.pk)
        except InputError as error:
            add_problems(form, error)
    years = [period.number for period in evidence.years]
    with_data = [period for period in evidence.years if period.days_with_data] or evidence.years
    latest = max((period.number for period in with_data if period.is_finished), default=0)
    latest = latest or (with_data[-1].number if with_data else 1)
    year = next((number for number in years if str(number) == request.GET.get("year")), latest)
    context = {
        "plant": plant,
        "form": form,
        "plan": plan,
        "options": VerificationPlan.Option.choices,
        "basis": basis(option),
        "years": years,
        "year": year,
        "verification": ShownVerification(verify(plan, year, evidence.months)),
    }
    return render(request, "monitoring/reports/verification.html", context)
