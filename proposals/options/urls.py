from django.urls import path

from proposals.options import api, views

patterns = [
    path("proposals/<int:proposal_id>/options/add/", views.add, name="proposal-option-add"),
    path("proposals/<int:proposal_id>/option/", views.change, name="proposal-option-change"),
    path("proposals/<int:proposal_id>/option/remove/", views.remove, name="proposal-option-remove"),
    path("proposals/<int:proposal_id>/duplicate/", views.duplicate, name="proposal-duplicate"),
]
api_patterns = [
    path("proposals/<int:pk>/options/", api.Options.as_view(), name="api-proposal-options"),
    path("options/<int:pk>/", api.Option.as_view(), name="api-option"),
    path("proposals/<int:pk>/duplicate/", api.Duplicate.as_view(), name="api-proposal-duplicate"),
]
