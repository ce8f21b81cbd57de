from django.urls import path

from proposals.closing import api, views
from proposals.revisions.views import changes

patterns = [
    path("proposals/<int:proposal_id>/email/", views.email, name="proposal-email"),
    path("proposals/<int:proposal_id>/revoke/", views.revoke, name="proposal-revoke"),
    path("proposals/<int:proposal_id>/contract/", views.contract, name="proposal-contract"),
    path("revisions/<int:revision_id>/changes/", changes, name="revision-changes"),
    path("replies/", views.reply_list, name="reply-list"),
    path("settings/contract/", views.contract_settings, name="contract-settings"),
]
api_patterns = [
    path("proposals/<int:pk>/activities/", api.Activities.as_view(), name="api-proposal-activities"),
    path("proposals/<int:pk>/email/", api.Email.as_view(), name="api-proposal-email"),
    path("proposals/<int:pk>/revoke/", api.Revoke.as_view(), name="api-proposal-revoke"),
    path("proposals/<int:pk>/acceptance/", api.Accepted.as_view(), name="api-proposal-acceptance"),
    path("proposals/<int:pk>/contract/", api.Contract.as_view(), name="api-proposal-contract"),
    path("revisions/<int:pk>/changes/", api.Changes.as_view(), name="api-revision-changes"),
    path("contract-texts/", api.ContractTexts.as_view(), name="api-contract-texts"),
]
