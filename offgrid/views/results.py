import json
from io import BytesIO

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from calculations.errors import InputError
from offgrid import running
from offgrid.exports import CONTENT_TYPES
from offgrid.models import OutcomeRow, Study
from offgrid.results.presentation import Presentation
from offgrid.views.base import PAGE_SIZE, study_page
from offgrid.views.communities import searched
from tenants.access import CompanyRequest, Permission, requires
from tenants.routing import redirect_in
from ui.charts import plotly_figure
from ui.notes import note_text


def as_download(study: Study, form: str, content: bytes) -> FileResponse:
    filename = f"{slugify(study.name)[:80] or 'girassol'}.{form}"
    return FileResponse(
        BytesIO(content), as_attachment=True, filename=filename, content_type=CONTENT_TYPES[form]
    )


@requires(Permission.SELL)
def results(request: CompanyRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study.objects.defer("document"), pk=pk)
    outcome = running.outcome_of(study)
    if outcome is None:
        return study_page(request, study, "results/page", tab="results")
    shown = Presentation(outcome.result, outcome.overview, live=True)
    rows = outcome.rows.filter(key__contains=searched(request))
    if (best := request.GET.get("best")) in [technology["name"] for technology in shown.technologies]:
        rows = rows.filter(best=best)
    order = "-rank" if request.GET.get("order") == "dearest" else "rank"
    page = Paginator(rows.order_by(order), PAGE_SIZE).get_page(request.GET.get("page"))
    return study_page(
        request,
        study,
        "results/page",
        tab="results",
        shown=shown,
        page=page,
        rows=[shown.row(row.position, row.rank, row.result) for row in page],
        levers=[lever | {"figure": json.dumps(plotly_figure(lever["chart"]))} for lever in shown.levers],
    )


@requires(Permission.SELL)
def place(request: CompanyRequest, pk: int, position: int) -> HttpResponse:
    row = get_object_or_404(OutcomeRow, outcome__study=pk, position=position)
    shown = Presentation(row.outcome.result, row.outcome.overview)
    return study_page(
        request,
        row.outcome.study,
        "results/place",
        tab="results",
        shown=shown,
        place=shown.row(position, row.rank, row.result),
        options=shown.options(row.result),
    )


@requires(Permission.SELL)
@require_POST
def run(request: CompanyRequest, pk: int) -> HttpResponse:
    try:
        running.start(get_object_or_404(Study, pk=pk), request.user)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
    return redirect_in(request, "study-results", pk)


@requires(Permission.SELL)
def export(request: CompanyRequest, pk: int, form: str) -> HttpResponseBase:
    study = get_object_or_404(Study, pk=pk)
    try:
        file = running.export(study, form, request.user)
    except InputError as error:
        messages.error(request, note_text(error.problems[0].note))
        return redirect_in(request, "study-results", pk)
    if isinstance(file, bytes):
        return as_download(study, form, file)
    return study_page(request, study, "results/workbook", tab="results", job=file)
