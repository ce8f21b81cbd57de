from django.urls import path

from proposals.risk import api, views

patterns = [path("proposals/<int:proposal_id>/risk/", views.risk_page, name="proposal-risk")]
api_patterns = [path("proposals/<int:id>/risk/", api.ProposalRisk.as_view(), name="api-proposal-risk")]
