from django.urls import URLPattern, URLResolver, path

from tariffs import api, views
from tariffs.admin.site import company_admin

public_patterns: list[URLPattern | URLResolver] = []
company_patterns: list[URLPattern | URLResolver] = [
    path("towns/", views.town_search, name="town-search"),
    path("tariff-admin/", company_admin, name="tariff-admin"),
    path("tariff-admin/<path:page>", company_admin, name="tariff-admin-page"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("towns/", api.TownList.as_view(), name="api-town-list"),
    path("distributors/", api.DistributorList.as_view(), name="api-distributor-list"),
    path("distributors/<slug:code>/", api.DistributorDetail.as_view(), name="api-distributor-detail"),
    path("distributors/<slug:code>/tariffs/", api.TariffList.as_view(), name="api-tariff-list"),
    path("tariffs/", api.CodeList.as_view(), name="api-tariff-codes"),
    path("tariffs/portugal/", api.PortugalList.as_view(), name="api-portugal-tariffs"),
    path("tariffs/colombia/", api.ColombiaList.as_view(), name="api-colombia-tariffs"),
]
