from django.urls import path

from proposals.workbook import api, views

patterns = [path("proposals/<int:proposal_id>/xlsx/", views.proposal_xlsx, name="proposal-xlsx")]
api_patterns = [
    path(
        "proposals/<int:pk>/xlsx/", api.WorkbookViewSet.as_view({"get": "retrieve"}), name="api-proposal-xlsx"
    )
]
