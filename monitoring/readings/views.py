from collections.abc import Callable
from datetime import date
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Max, Min
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from monitoring.alerts.checking import check_now
from monitoring.models import Import, Irradiation, Plant
from monitoring.plants.services import readings_before_start
from monitoring.plants.views import PAGE_SIZE, show_problems
from monitoring.readings import irradiation, services
from monitoring.readings.forms import MonthEnergyForm, MonthSunForm, SunFileForm
from monitoring.readings.irradiation_file import read_irradiation
from monitoring.tasks import FETCH_JOB
from sun.providers import NASA_POWER
from tenants import jobs
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.models import Job
from tenants.routing import company_url, redirect_in
from uploads.services import uploads_of


def _month(form: forms.Form) -> date:
    year, month = form.cleaned_data["month"].split("-")
    return date(int(year), int(month), 1)


def _saved(form: forms.Form, save: Callable[[], object]) -> bool:
    if not form.is_valid():
        return False
    try:
        save()
    except InputError as error:
        add_problems(form, error)
        return False
    return True


def _report(request: CompanyRequest, added: list[Import]) -> None:
    if any(one.state == Import.State.COUNTED for one in added):
        messages.success(request, _("The readings were added."))


@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def readings(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    form = MonthEnergyForm(request.POST if request.method == "POST" else None)

    def save() -> None:
        _report(
            request, services.add_month(plant, _month(form), float(form.cleaned_data["kwh"]), request.user)
        )

    if _saved(form, save):
        check_now(plant)
        return redirect_in(request, "plant-readings", plant.pk)
    imports = plant.imports.defer("packed").select_related("user")
    context = {
        "plant": plant,
        "form": form,
        "held": imports.filter(state=Import.State.HELD)[:PAGE_SIZE],
        "page": Paginator(imports, PAGE_SIZE).get_page(request.GET.get("page")),
        "early_readings": readings_before_start(plant),
    }
    return render(request, "monitoring/readings/list.html", context)


@requires(Permission.MONITOR)
@require_safe
def upload(request: CompanyRequest, plant_id: int) -> HttpResponse:
    """Leads to the upload's steps, which come back here with `upload` once it is confirmed."""
    plant = get_object_or_404(Plant, pk=plant_id)
    if not (key := request.GET.get("upload")):
        query = {
            "kind": "production",
            "timezone": plant.timezone,
            "subject": plant.subject,
            "next": request.path,
        }
        return redirect(f"{company_url(request.company, 'upload-new')}?{urlencode(query)}")
    if not (key.isascii() and key.isdecimal() and len(key) < 19):
        raise Http404
    # Only what was confirmed for this very plant, and only once: a link can add nothing that was not meant.
    confirmed = get_object_or_404(uploads_of(plant.subject), pk=key)
    if not plant.imports.filter(upload=confirmed).exists():
        try:
            _report(request, services.add_upload(plant, confirmed, request.user))
        except InputError as error:
            show_problems(request, error)
        check_now(plant)
    return redirect_in(request, "plant-readings", plant.pk)


@requires(Permission.MONITOR)
@require_POST
def decide(request: CompanyRequest, import_id: int) -> HttpResponse:
    stored = get_object_or_404(Import.objects.defer("packed"), pk=import_id)
    if (decision := request.POST.get("decision")) in services.DECISIONS:
        try:
            services.decide(stored, decision)
        except InputError as error:
            show_problems(request, error)
        check_now(stored.plant)
    return redirect_in(request, "plant-readings", stored.plant_id)


@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def sun(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant, action = get_object_or_404(Plant, pk=plant_id), request.POST.get("action")
    typed = MonthSunForm(request.POST if action == "month" else None, prefix="typed")
    file = SunFileForm(*((request.POST, request.FILES) if action == "file" else ()))

    def save_month() -> None:
        values = typed.cleaned_data
        irradiation.add_month(plant, _month(typed), float(values["kwh_m2"]), values["on_plane"])

    def save_file() -> None:
        irradiation.add_days(plant, read_irradiation(*file.content()), file.cleaned_data["on_plane"])

    if action == "fetch":
        jobs.enqueue(request.company, FETCH_JOB, {"plant": plant.pk}, request.user)
        return redirect_in(request, "plant-sun", plant.pk)
    if action == "remove":
        irradiation.remove_given(plant)
    if action == "remove" or _saved(typed, save_month) or _saved(file, save_file):
        check_now(plant)
        return redirect_in(request, "plant-sun", plant.pk)
    sources = plant.irradiations.values("source").annotate(
        days=Count("pk"), first=Min("date"), last=Max("date")
    )
    job = Job.objects.filter(kind=FETCH_JOB, payload__plant=plant.pk).order_by("pk").last()
    context = {
        "plant": plant,
        "typed": typed,
        "file": file,
        "sources": [row | {"label": Irradiation.Source(row["source"]).label} for row in sources],
        "has_given": any(row["source"] != Irradiation.Source.SATELLITE for row in sources),
        "can_fetch": NASA_POWER.base_url and irradiation.can_fetch(plant),
        "job": job if job and job.state not in (Job.State.DONE, Job.State.CANCELLED) else None,
    }
    return render(request, "monitoring/readings/sun.html", context)
