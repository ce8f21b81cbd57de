from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from tenants import branding, navigation
from tenants.access import CompanyRequest, Permission, requires
from tenants.companies import companies_of


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("sign-in")
    companies = companies_of(request.user)
    if len(companies) == 1:
        return redirect("company-home", companies[0].slug)
    return render(request, "tenants/choose_company.html", {"companies": companies})


@requires(Permission.VIEW)
@require_safe
def company_home(request: CompanyRequest) -> HttpResponse:
    return redirect(navigation.main_links(request.access)[0].url)


@requires(Permission.VIEW)
@require_safe
def logo(request: CompanyRequest) -> HttpResponse:
    if not (png := branding.logo_bytes(request.company)):
        raise Http404
    # Pages put the file's name in the address, so a new logo shows at once.
    return HttpResponse(png, content_type="image/png", headers={"Cache-Control": "private, max-age=86400"})
