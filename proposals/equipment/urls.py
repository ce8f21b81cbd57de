from django.urls import path

from proposals.equipment import api, views
from proposals.equipment.import_views import equipment_import
from proposals.equipment.kinds import KINDS

api_patterns = api.patterns
patterns = [
    path("equipment/", views.equipment_list, name="equipment-list"),
    path("equipment/prices/", views.price_bands, name="price-bands"),
    path("equipment/import/", equipment_import, name="equipment-import"),
]
for kind in KINDS.values():
    base, options = f"equipment/{kind.segment}", {"kind": kind}
    patterns += [
        path(f"{base}/new/", views.equipment_form, options, name=f"{kind.name}-new"),
        path(f"{base}/<int:pk>/", views.equipment_form, options, name=f"{kind.name}-edit"),
        path(f"{base}/<int:pk>/delete/", views.equipment_delete, options, name=f"{kind.name}-delete"),
    ]
