from django.urls import path

from proposals.onboarding import views

patterns = [
    path("start/brand/", views.brand, name="start-brand"),
    path("start/prices/", views.prices, name="start-prices"),
    path("start/hide/", views.hide, name="start-hide"),
]
