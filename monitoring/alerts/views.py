from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from calculations.errors import InputError
from monitoring.alerts import services
from monitoring.alerts.forms import LimitsForm, NoteForm
from monitoring.models import Alert, Limits, Plant
from monitoring.plants.views import PAGE_SIZE
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in


@requires(Permission.MONITOR)
@require_safe
def fleet_alerts(request: CompanyRequest) -> HttpResponse:
    alerts = Alert.objects.exclude(state=Alert.State.CLOSED).select_related("plant").defer("plant__document")
    page = Paginator(alerts.order_by("-last_day", "-lost_kwh", "pk"), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    return render(request, "monitoring/alerts/fleet.html", {"page": page})


@requires(Permission.MONITOR)
@require_safe
def plant_alerts(request: CompanyRequest, plant_id: int) -> HttpResponse:
    plant = get_object_or_404(Plant, pk=plant_id)
    page = Paginator(plant.alerts.all(), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "monitoring/alerts/list.html", {"plant": plant, "page": page})


@requires(Permission.MONITOR)
@require_http_methods(["GET", "HEAD", "POST"])
def alert_detail(request: CompanyRequest, alert_id: int) -> HttpResponse:
    alert = get_object_or_404(Alert, pk=alert_id)
    form = NoteForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            services.act_on(alert, form.cleaned_data["action"], form.cleaned_data["text"], request.user)
        except InputError as error:
            add_problems(form, error)
        else:
            return redirect_in(request, "plant-alert-detail", alert.pk)
    context = {
        "plant": alert.plant,
        "alert": alert,
        "form": form,
        "notes": alert.notes.select_related("user"),
    }
    return render(request, "monitoring/alerts/detail.html", context)


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def limits(request: CompanyRequest) -> HttpResponse:
    form = LimitsForm(request.POST if request.method == "POST" else None, initial=vars(Limits.current()))
    if form.is_valid():
        try:
            services.save_limits(Limits(**form.cleaned_data))
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, _("The limits were saved. Alerts follow them from the next check."))
            return redirect_in(request, "monitoring-limits")
    return render(request, "monitoring/alerts/limits.html", {"form": form})
