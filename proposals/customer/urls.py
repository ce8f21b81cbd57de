from django.urls import path

from proposals.customer import assets, views
from proposals.pdf import views as pdf_views

public_patterns = [
    path("p/<slug:token>/", views.proposal_page, name="customer-proposal"),
    path("p/<slug:token>/pdf/", views.proposal_pdf, name="customer-pdf"),
    path("p/<slug:token>/accept/", views.accept, name="customer-accept"),
    path("p/<slug:token>/decline/", views.decline, name="customer-decline"),
    path("p/<slug:token>/ask/", views.ask, name="customer-ask"),
    path("p/<slug:token>/contract/", views.contract_pdf, name="customer-contract"),
    path("fonts/<int:weight>.woff", assets.font, name="customer-font"),
]
company_patterns = [
    path("revisions/<int:revision_id>/pdf/", pdf_views.revision_pdf, name="revision-pdf"),
    path("proposals/<int:proposal_id>/preview/", pdf_views.proposal_preview_pdf, name="proposal-preview-pdf"),
]
