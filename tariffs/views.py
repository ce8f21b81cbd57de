from django.http import JsonResponse
from django.views.decorators.http import require_safe

from tariffs.towns import town_choices
from tenants.access import CompanyRequest, Permission, requires


@requires(Permission.VIEW)
@require_safe
def town_search(request: CompanyRequest) -> JsonResponse:
    towns = town_choices(request.GET.get("q", ""), request.company)
    return JsonResponse(
        {
            "towns": [
                {key: town[key] for key in ("label", "timezone", "distributors", "likely")} for town in towns
            ]
        }
    )
