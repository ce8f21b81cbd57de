from django.urls import path

from proposals.equipment import views

patterns = [
    path("equipment/", views.equipment_list, name="equipment-list"),
    path("equipment/prices/", views.price_bands, name="price-bands"),
]
for kind in (views.PANEL, views.INVERTER):
    base, options = f"equipment/{kind.name}s", {"kind": kind}
    patterns += [
        path(f"{base}/new/", views.equipment_form, options, name=f"{kind.name}-new"),
        path(f"{base}/<int:pk>/", views.equipment_form, options, name=f"{kind.name}-edit"),
        path(f"{base}/<int:pk>/delete/", views.equipment_delete, options, name=f"{kind.name}-delete"),
    ]
