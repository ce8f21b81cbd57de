from django.urls import URLPattern, URLResolver, path

from sun import api, views

public_patterns: list[URLPattern | URLResolver] = []
company_patterns: list[URLPattern | URLResolver] = [
    path("sun/status/", views.sun_status, name="sun-status"),
    path("settings/sun/", views.sun_settings, name="sun-settings"),
    path("settings/sun/atlas/remove/", views.atlas_remove, name="sun-atlas-remove"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("sun/", api.SunView.as_view(), name="api-sun"),
    path("sun/atlas/", api.AtlasView.as_view(), name="api-sun-atlas"),
]
