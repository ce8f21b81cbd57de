from django.urls import path

from proposals.standalone import views

patterns = [
    path("clients/<int:client_id>/off-grid-quote/", views.new, name="standalone-new"),
    path("proposals/calculate-off-grid/", views.calculate, name="standalone-calculate"),
]
