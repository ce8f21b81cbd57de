from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from monitoring.alerts import views as alerts
from monitoring.api.alerts import AlertViewSet, ImportViewSet, MonitoringLimits
from monitoring.api.plants import PlantViewSet
from monitoring.plants import views as plants
from monitoring.readings import views as readings
from monitoring.reports import urls as reports

router = SimpleRouter(use_regex_path=False)
router.register("plants", PlantViewSet, "api-plant")
router.register("plant-imports", ImportViewSet, "api-plant-import")
router.register("alerts", AlertViewSet, "api-alert")

public_patterns: list[URLPattern | URLResolver] = [*reports.public_patterns]
company_patterns: list[URLPattern | URLResolver] = [
    path("plants/", plants.plant_list, name="plant-list"),
    path("plants/new/", plants.plant_edit, name="plant-new"),
    path("plants/from/<int:proposal_id>/", plants.plant_from_proposal, name="plant-from-proposal"),
    path("plants/<int:plant_id>/", plants.plant_detail, name="plant-detail"),
    path("plants/<int:plant_id>/edit/", plants.plant_edit, name="plant-edit"),
    path("plants/<int:plant_id>/delete/", plants.plant_delete, name="plant-delete"),
    path("plants/<int:plant_id>/start-earlier/", plants.plant_start_earlier, name="plant-start-earlier"),
    path("plants/<int:plant_id>/history/", plants.plant_history, name="plant-history"),
    path("plants/<int:plant_id>/readings/", readings.readings, name="plant-readings"),
    path("plants/<int:plant_id>/upload/", readings.upload, name="plant-upload"),
    path("plants/<int:plant_id>/irradiation/", readings.sun, name="plant-sun"),
    path("plants/<int:plant_id>/alerts/", alerts.plant_alerts, name="plant-alerts"),
    path("plants/imports/<int:import_id>/", readings.decide, name="plant-import-decide"),
    path("plants/alerts/", alerts.fleet_alerts, name="plant-fleet-alerts"),
    path("plants/alerts/<int:alert_id>/", alerts.alert_detail, name="plant-alert-detail"),
    path("settings/monitoring/", alerts.limits, name="monitoring-limits"),
    *reports.company_patterns,
]
api_patterns: list[URLPattern | URLResolver] = [
    path("monitoring-limits/", MonitoringLimits.as_view(), name="api-monitoring-limits"),
    *router.urls,
    *reports.api_patterns,
]
