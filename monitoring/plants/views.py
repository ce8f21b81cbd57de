from collections import Counter
from copy import copy

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculations.errors import InputError
from calculations.notes import Json
from monitoring import yields
from monitoring.alerts.checking import check_now
from monitoring.models import Alert, Import, Limits, Plant
from monitoring.plants import fleet, presentation, services
from monitoring.plants.forms import PlantForm
from monitoring.plants.savings import savings_to_date
from monitoring.reports.facts import WHOLE
from proposals.models import Proposal
from tariffs.places.names import fold
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in
from ui.notes import note_text

PAGE_SIZE = 50


def show_problems(request: CompanyRequest, error: InputError) -> None:
    for problem in error.problems:
        messages.error(request, note_text(problem.note))


@requires(Permission.MONITOR)
@require_safe
def plant_list(request: CompanyRequest) -> HttpResponse:
    standings = fleet.worst_first(Plant.objects.all())
    query = request.GET.get("q", "")[:100]
    found = [one for one in standings if fold(query) in fold(f"{one.plant.name} {one.plant.place}")]
    levels = Counter(one.recent.level for one in standings if one.recent)
    context = {
        "page": Paginator(found, PAGE_SIZE).get_page(request.GET.get("page")),
        "query": query,
        "count": len(standings),
        "kwp": sum(one.plant.kwp for one in standings),
        "below_green": sum(levels[level] for level in ("red", "orange", "yellow")),
        "open_alerts": sum(one.open_alerts for one in standings),
    }
    return render(request, "monitoring/plants/list.html", context)


@requires(Permission.SELL)
@require_POST
def plant_from_proposal(request: CompanyRequest, proposal_id: int) -> HttpResponse:
    proposal = get_object_or_404(Proposal, pk=proposal_id)
    try:
        plant = services.plant_from_proposal(proposal)
    except InputError as error:
        show_problems(request, error)
        return redirect_in(request, "proposal-detail", proposal.pk)
    return redirect_in(request, "plant-detail", plant.pk)


@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def plant_edit(request: CompanyRequest, plant_id: int | None = None) -> HttpResponse:
    plant = Plant(company=request.company) if plant_id is None else get_object_or_404(Plant, pk=plant_id)
    form = PlantForm(request.POST if request.method == "POST" else None, copy(plant), request.access)
    if form.is_valid():
        try:
            plant = form.save()
        except InputError as error:
            add_problems(form, error)
        else:
            check_now(plant)
            return redirect_in(request, "plant-detail", plant.pk)
    context = {"form": form, "plant": plant, "can_delete": request.access.can(Permission.MANAGE)}
    return render(request, "monitoring/plants/form.html", context)


@requires(Permission.MANAGE)
@require_POST
def plant_delete(request: CompanyRequest, plant_id: int) -> HttpResponse:
    services.delete_plant(get_object_or_404(Plant, pk=plant_id))
    messages.success(request, _("The plant was deleted."))
    return redirect_in(request, "plant-list")


@requires(Permission.MONITOR)
@require_POST
def plant_start_earlier(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    plant.started_on = services.readings_before_start(plant) or plant.started_on
    try:
        check_now(services.save_plant(plant))
    except InputError as error:
        show_problems(request, error)
    return redirect_in(request, "plant-detail", plant.pk)


def _year(request: CompanyRequest, plant: Plant) -> Json:
    """The calendar year to show, with its neighbours where the plant has them."""
    years = range(plant.started_on.year, max(plant.today, plant.started_on).year + 1)
    asked = [year for year in years if str(year) == request.GET.get("year")]
    year = asked[0] if asked else (plant.last_data_on or plant.started_on).year
    return {"year": year, "earlier": year - 1 in years and year - 1, "later": year + 1 in years and year + 1}


@requires(Permission.MONITOR)
@require_safe
def plant_detail(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    history, limits, colour = yields.history(plant), Limits.current(), request.company.colour
    months, context = history.months(), _year(request, plant)
    savings = savings_to_date(plant, months)
    context |= {
        "plant": plant,
        "limits": limits,
        "standing": fleet.standing(plant, history, limits.silence_days),
        "whole": history.over(plant.started_on, plant.today),
        "first_year_kwh": sum(plant.baseline.monthly_kwh),
        "savings": savings,
        "has_gaps": any(month.is_finished and month.coverage < WHOLE for month in months),
        "energy_plot": presentation.energy_plot(months, colour),
        "savings_plot": savings and presentation.savings_plot(months, savings, plant.currency, colour),
        "calendar": presentation.calendar(history, context["year"]),
        "alerts": plant.alerts.exclude(state=Alert.State.CLOSED)[:5],
        "held": plant.imports.filter(state=Import.State.HELD).exists(),
        "early_readings": services.readings_before_start(plant),
    }
    return render(request, "monitoring/plants/detail.html", context)


@requires(Permission.MONITOR)
@require_safe
def plant_history(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    history, context = yields.history(plant), _year(request, plant)
    months = history.months()
    chosen = next((m for m in months if f"{m.first_day:%Y-%m}" == request.GET.get("month")), None)
    context |= {
        "plant": plant,
        "years": history.years()[::-1],
        "months": [month for month in months if month.first_day.year == context["year"]],
        "chosen": chosen,
        "days": chosen and history.days(chosen.first_day, chosen.last_day),
        "down": presentation.days_without_output(history),
        "spread": set(history.dates[history.is_spread].tolist()),
        "has_sun": plant.irradiations.exists(),
    }
    return render(request, "monitoring/plants/history.html", context)
