from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from calculations.errors import InputError
from proposals.equipment.prices import replace_price_bands
from proposals.equipment.starter import settings_for
from proposals.onboarding.checklist import hide_checklist, steps_of
from proposals.onboarding.forms import FirstBrandForm, FirstPricesForm
from tenants.access import CompanyRequest, Permission, requires
from tenants.companies import save_brand
from tenants.forms import add_problems
from tenants.models import Company
from tenants.routing import redirect_in


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def brand(request: CompanyRequest) -> HttpResponse:
    # A copy, because a form that fails still writes to its instance.
    company = Company.objects.get(pk=request.company.pk)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = FirstBrandForm(*posted, instance=company)
    if form.is_valid():
        save_brand(company, form.cleaned_data["logo"])
        return redirect_in(request, "start-prices")
    context = {"form": form, "steps": steps_of(request.company)}
    return render(request, "proposals/onboarding/brand.html", context)


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def prices(request: CompanyRequest) -> HttpResponse:
    settings_for(request.company)
    form = FirstPricesForm(request.company.currency, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            replace_price_bands(request.company, form.bands())
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, _("Prices saved. Now, who is your first quote for?"))
            return redirect_in(request, "client-new")
    context = {"form": form, "steps": steps_of(request.company)}
    return render(request, "proposals/onboarding/prices.html", context)


@requires(Permission.MANAGE)
@require_POST
def hide(request: CompanyRequest) -> HttpResponse:
    hide_checklist(request.company)
    return redirect_in(request, "proposal-list")
