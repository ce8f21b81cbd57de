from django.urls import path

from tenants.webhooks import api, views

patterns = [
    path("settings/webhooks/", views.webhook_list, name="webhook-list"),
    path("settings/webhooks/<int:pk>/", views.webhook_detail, name="webhook-detail"),
    path("settings/webhooks/<int:pk>/delete/", views.delete, name="webhook-delete"),
    path("settings/webhooks/<int:pk>/secret/", views.replace_secret, name="webhook-secret"),
    path("settings/webhooks/<int:pk>/ping/", views.ping, name="webhook-ping"),
    path("settings/webhooks/deliveries/<int:pk>/retry/", views.send_again, name="webhook-retry"),
]
api_patterns = [
    path("webhooks/", api.WebhookList.as_view(), name="api-webhook-list"),
    path("webhooks/<int:pk>/", api.WebhookDetail.as_view(), name="api-webhook-detail"),
    path("webhooks/<int:pk>/secret/", api.WebhookSecret.as_view(), name="api-webhook-secret"),
    path("webhooks/<int:pk>/ping/", api.WebhookPing.as_view(), name="api-webhook-ping"),
    path("webhooks/<int:pk>/deliveries/", api.DeliveryList.as_view(), name="api-webhook-deliveries"),
    path("webhook-deliveries/<int:pk>/retry/", api.DeliveryRetry.as_view(), name="api-webhook-retry"),
]
