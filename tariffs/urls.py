from django.urls import URLPattern, URLResolver, path

from tariffs import api, views

public_patterns: list[URLPattern | URLResolver] = []
company_patterns: list[URLPattern | URLResolver] = [path("towns/", views.town_search, name="town-search")]
api_patterns: list[URLPattern | URLResolver] = [
    path("towns/", api.TownList.as_view(), name="api-town-list"),
    path("distributors/", api.DistributorList.as_view(), name="api-distributor-list"),
    path("distributors/<slug:code>/", api.DistributorDetail.as_view(), name="api-distributor-detail"),
    path("distributors/<slug:code>/tariffs/", api.TariffList.as_view(), name="api-tariff-list"),
]
