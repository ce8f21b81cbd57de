from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.document.parsing import plain_copy
from calculations.errors import InputError
from offgrid import library, studies
from offgrid.forms import LineForm, RiverForm, SettingsForm, add_file_problems
from offgrid.models import Outcome, Study, Technology
from offgrid.views.base import PAGE_SIZE, content_of, posted, study_page
from readers.geometry import LIMITS, read_lines
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in


@requires(Permission.SELL)
def study_list(request: CompanyRequest) -> HttpResponse:
    calculated = Subquery(Outcome.objects.filter(study=OuterRef("pk")).values("version"))
    rows = Study.objects.defer("document").annotate(count=Count("communities"), calculated=calculated)
    page = Paginator(rows.order_by("-updated_at", "-pk"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "offgrid/list.html", {"page": page})


def _saved(form: SettingsForm) -> bool:
    if form.is_valid():
        try:
            studies.save_study(*form.edited())
        except InputError as error:
            add_problems(form, error)
    return form.is_valid()


@requires(Permission.SELL)
def new(request: CompanyRequest) -> HttpResponse:
    company = request.company
    library.start_library(company)
    currencies = list(Technology.objects.values_list("currency", flat=True)) or [company.currency]
    currency = company.currency if company.currency in currencies else currencies[0]
    study = Study(document={"currency": currency, "years": 20, "discount_rate": 0.12})
    form = SettingsForm(company, study, posted(request))
    if _saved(form):
        return redirect_in(request, "study-communities", study.pk)
    return render(request, "offgrid/new.html", {"form": form})


@requires(Permission.SELL)
def settings(request: CompanyRequest, pk: int) -> HttpResponse:
    study = get_object_or_404(Study, pk=pk)
    form = SettingsForm(request.company, study, posted(request))
    if _saved(form):
        messages.success(request, _("The study was saved."))
        return redirect_in(request, "study-settings", pk)
    return study_page(request, study, "settings", form=form, tab="settings")


@requires(Permission.SELL)
@require_POST
def delete(request: CompanyRequest, pk: int) -> HttpResponse:
    get_object_or_404(Study, pk=pk).delete()
    return redirect_in(request, "study-list")


def _line_saved(study: Study, key: str, form: LineForm) -> bool:
    if form.is_valid():
        section = dict(form.cleaned_data)
        try:
            if upload := section.pop("file"):
                section["lines"] = read_lines(*content_of(upload, LIMITS), studies.landmarks(study, but=key))
            study.document[key] = (study.document.get(key) or {}) | plain_copy(section)
            studies.save_study(study)
        except InputError as error:
            add_file_problems(form, error)
    return form.is_valid()


@requires(Permission.SELL)
def lines(request: CompanyRequest, pk: int) -> HttpResponse:
    study, cards = get_object_or_404(Study, pk=pk), []
    for key, title, form_class in (("river", _("River"), RiverForm), ("grid", _("Power line"), LineForm)):
        current = study.document.get(key) or {}
        if request.POST.get("remove") == key:
            study.document.pop(key, None)
            studies.save_study(study)
            return redirect_in(request, "study-lines", pk)
        sent = (request.POST, request.FILES) if request.POST.get("save") == key else ()
        form = form_class(current, *sent, prefix=key)
        if _line_saved(study, key, form):
            messages.success(request, _("The study was saved."))
            return redirect_in(request, "study-lines", pk)
        cards.append(
            {"key": key, "title": title, "form": form, "points": sum(map(len, current.get("lines", [])))}
        )
    return study_page(request, study, "lines", cards=cards, tab="lines")
