from django.urls import path

from proposals.clients import views

patterns = [
    path("clients/", views.client_list, name="client-list"),
    path("clients/new/", views.client_form, name="client-new"),
    path("clients/<int:client_id>/", views.client_detail, name="client-detail"),
    path("clients/<int:client_id>/edit/", views.client_form, name="client-edit"),
    path("clients/<int:client_id>/delete/", views.client_delete, name="client-delete"),
    path("clients/<int:client_id>/sites/new/", views.site_new, name="site-new"),
    path("sites/<int:site_id>/", views.site_edit, name="site-edit"),
    path("sites/<int:site_id>/delete/", views.site_delete, name="site-delete"),
]
