from django.urls import path

from proposals.bills import views as bills
from proposals.drafts import views

patterns = [
    path("proposals/<int:proposal_id>/", views.detail, name="proposal-detail"),
    path("proposals/<int:proposal_id>/refresh/", views.refresh, name="proposal-refresh"),
    path("proposals/<int:proposal_id>/bill/", bills.check, name="proposal-bill"),
    path("proposals/<int:proposal_id>/send/", views.send, name="proposal-send"),
    path("proposals/<int:proposal_id>/delete/", views.delete, name="proposal-delete"),
]
