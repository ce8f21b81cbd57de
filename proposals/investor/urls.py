from django.urls import path

from proposals.investor import api, views

patterns = [
    path("proposals/<int:proposal_id>/investor/", views.investor_page, name="proposal-investor"),
    path("proposals/<int:proposal_id>/investor/pdf/", views.investor_pdf, name="proposal-investor-pdf"),
]
api_patterns = [
    path("proposals/<int:id>/investor/", api.ProposalInvestor.as_view(), name="api-proposal-investor"),
    path(
        "proposals/<int:id>/investor/pdf/",
        api.ProposalInvestorPdf.as_view(),
        name="api-proposal-investor-pdf",
    ),
]
