from django.urls import URLPattern, URLResolver, path
from rest_framework.routers import SimpleRouter

from proposals.pricing import api, views

router = SimpleRouter(use_regex_path=False)
router.register("discount-approvals", api.ApprovalViewSet, "api-discount-approval")

patterns = [
    path("equipment/rules/", views.rules, name="price-rules"),
    path("discounts/", views.approval_list, name="price-approvals"),
    path("discounts/<int:pk>/", views.approval_decide, name="price-approval-decide"),
    path("proposals/<int:proposal_id>/price/", views.proposal_price, name="proposal-price"),
]
api_patterns: list[URLPattern | URLResolver] = [
    path("pricing-rules/", api.Rules.as_view(), name="api-pricing-rules"),
    path("members/<int:id>/discount-limit/", api.MemberLimit.as_view(), name="api-member-discount-limit"),
    path("proposals/<int:id>/discount/", api.ProposalDiscount.as_view(), name="api-proposal-discount"),
    *router.urls,
]
