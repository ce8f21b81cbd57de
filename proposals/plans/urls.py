from django.urls import path

from proposals.plans import views

patterns = [
    path("settings/plans/", views.index, name="plan-list"),
    path("settings/plans/new/<slug:kind>/", views.new, name="plan-new"),
    path("settings/plans/<int:plan_id>/", views.edit, name="plan-edit"),
    path("settings/plans/<int:plan_id>/delete/", views.delete, name="plan-delete"),
]
