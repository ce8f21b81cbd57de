import json

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from calculations.errors import InputError
from sun import atlas, lookup, providers
from sun.models import Atlas
from tenants.access import CompanyRequest, Permission, requires
from tenants.forms import add_problems
from tenants.routing import redirect_in


class AtlasForm(forms.Form):
    file = forms.FileField(
        label=_("Atlas file"),
        help_text=_(
            "The global horizontal means, by town or for the whole grid. CSV or spreadsheet, up to 20 MB."
        ),
    )


@requires(Permission.SELL)
@require_POST
def sun_status(request: CompanyRequest) -> HttpResponse:
    place = request.POST.get("place", "")
    try:
        status = lookup.sun_status(request.company, place, request.user)
    except InputError:
        # The town's own field says what is wrong with it.
        status = None
    response = render(request, "sun/status.html", {"status": status, "values": json.dumps({"place": place})})
    return trigger_client_event(response, "sun-changed") if status and status.state == "known" else response


@requires(Permission.MANAGE)
def sun_settings(request: CompanyRequest) -> HttpResponse:
    form = AtlasForm(request.POST, request.FILES) if request.method == "POST" else AtlasForm()
    if form.is_valid():
        try:
            atlas.import_atlas(request.company, form.cleaned_data["file"])
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, gettext("Atlas imported."))
            return redirect_in(request, "sun-settings")
    reachable = providers.reachable()
    context = {
        "form": form,
        "atlas": Atlas.objects.first(),
        "reach_km": atlas.REACH_KM,
        "providers": [
            (provider, provider in reachable) for provider in (providers.PVGIS, providers.NASA_POWER)
        ],
    }
    return render(request, "sun/settings.html", context)


@requires(Permission.MANAGE)
@require_POST
def atlas_remove(request: CompanyRequest) -> HttpResponse:
    atlas.remove_atlas(request.company)
    messages.success(request, gettext("Atlas removed."))
    return redirect_in(request, "sun-settings")
