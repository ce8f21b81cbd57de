from django.urls import path

from proposals.privacy import api, views

patterns = [
    path("clients/<int:client_id>/privacy/", views.privacy, name="client-privacy"),
    path("clients/<int:client_id>/data.zip", views.export, name="client-data"),
    path("proposals/<int:proposal_id>/end-retention/", views.end_retention, name="proposal-end-retention"),
]
api_patterns = [
    path("clients/<int:pk>/data/", api.ClientData.as_view(), name="api-client-data"),
    path("clients/<int:pk>/erase/", api.ClientErasure.as_view(), name="api-client-erase"),
    path("proposals/<int:pk>/end-retention/", api.RetentionEnd.as_view(), name="api-proposal-end-retention"),
]
