from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from proposals.api import clients, equipment, plans, proposals, quotes, revisions
from proposals.bills.views import BillCheck
from proposals.workbook import urls as workbook

router = SimpleRouter(use_regex_path=False)
router.register("clients", clients.ClientViewSet, "api-client")
router.register("sites", clients.SiteViewSet, "api-site")
router.register("panels", equipment.PanelViewSet, "api-panel")
router.register("inverters", equipment.InverterViewSet, "api-inverter")
router.register("plans", plans.PlanViewSet, "api-plan")
router.register("proposals", proposals.ProposalViewSet, "api-proposal")
router.register("revisions", revisions.RevisionViewSet, "api-revision")

patterns: list[URLPattern | URLResolver] = [
    path("quotes/", quotes.Quotes.as_view(), name="api-quotes"),
    path("proposals/<int:pk>/bill-check/", BillCheck.as_view(), name="api-proposal-bill"),
    path("price-bands/", equipment.PriceBands.as_view(), name="api-price-bands"),
    *workbook.api_patterns,
    *router.urls,
]
