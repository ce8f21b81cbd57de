from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods

from tenants.access import CompanyRequest, Permission, requires
from tenants.companies import save_brand
from tenants.forms import BrandForm
from tenants.models import Company
from tenants.routing import redirect_in


@requires(Permission.MANAGE)
@require_http_methods(["GET", "HEAD", "POST"])
def brand(request: CompanyRequest) -> HttpResponse:
    # A copy, because a form that fails still writes to its instance, and the layout shows the company.
    company = Company.objects.get(pk=request.company.pk)
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = BrandForm(*posted, instance=company)
    if form.is_valid():
        save_brand(company, form.cleaned_data["logo"], remove_logo=form.cleaned_data["remove_logo"])
        messages.success(request, gettext("The brand was saved."))
        return redirect_in(request, "brand")
    return render(request, "tenants/brand.html", {"form": form})
