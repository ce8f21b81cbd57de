from django.urls import path

from proposals.builder import defaults_page, views

patterns = [
    path("clients/<int:client_id>/quote/", views.new, name="proposal-new"),
    path("proposals/calculate/", views.recalculate, name="proposal-calculate"),
    path("proposals/<int:proposal_id>/edit/", views.edit, name="proposal-edit"),
    path("proposals/<int:proposal_id>/calculate/", views.recalculate, name="proposal-recalculate"),
    path("proposals/offer-row/", views.offer_row, name="proposal-offer-row"),
    path("settings/proposals/", defaults_page.edit_defaults, name="proposal-settings"),
]
