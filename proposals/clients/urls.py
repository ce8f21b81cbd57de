from django.urls import path

from proposals.api import clients as api
from proposals.clients import sheet_views, views

patterns = [
    path("clients/", views.client_list, name="client-list"),
    path("clients/new/", views.client_form, name="client-new"),
    path("clients/import/", sheet_views.client_import, name="client-import"),
    path("clients/export/", sheet_views.client_export, name="client-export"),
    path("clients/<int:client_id>/", views.client_detail, name="client-detail"),
    path("clients/<int:client_id>/edit/", views.client_form, name="client-edit"),
    path("clients/<int:client_id>/delete/", views.client_delete, name="client-delete"),
    path("clients/<int:client_id>/sites/new/", views.site_new, name="site-new"),
    path("sites/<int:site_id>/", views.site_edit, name="site-edit"),
    path("sites/<int:site_id>/delete/", views.site_delete, name="site-delete"),
]
api_patterns = [
    path("clients/import/", api.ClientImport.as_view(), name="api-client-import"),
    path("clients/export/", api.ClientSheet.as_view(), name="api-client-export"),
]
