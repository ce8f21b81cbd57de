from django.urls import path

from proposals.sizing import api, views

patterns = [path("proposals/<int:proposal_id>/size/", views.sizing_page, name="proposal-sizing")]
api_patterns = [
    path("proposals/<int:id>/sizing/", api.ProposalSizing.as_view(), name="api-proposal-sizing"),
    path("proposals/<int:id>/sizing/adopt/", api.AdoptCount.as_view(), name="api-proposal-sizing-adopt"),
]
