from django.urls import path
from rest_framework.routers import SimpleRouter

from proposals.pipeline import api, views

patterns = [
    path("proposals/", views.pipeline, name="proposal-list"),
    path("proposals/<int:proposal_id>/lose/", views.lose, name="proposal-lose"),
    path("proposals/<int:proposal_id>/reopen/", views.reopen, name="proposal-reopen"),
    path("dashboard/", views.sales_dashboard, name="sales-dashboard"),
]
router = SimpleRouter(use_regex_path=False)
router.register("pipeline", api.PipelineViewSet, "api-pipeline")
api_patterns = router.urls
