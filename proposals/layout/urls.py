from django.urls import path

from proposals.layout import api, views

patterns = [
    path("settings/pdf/", views.edit_layout, name="layout-settings"),
    path("settings/pdf/preview/", views.preview_layout, name="layout-preview"),
]
api_patterns = [
    path("pdf-layout/", api.Layout.as_view(), name="api-layout"),
    path("pdf-layout/photo/", api.Photo.as_view(), name="api-layout-photo"),
    path("pdf-layout/sample/", api.Sample.as_view(), name="api-layout-sample"),
]
