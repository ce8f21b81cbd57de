from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.response import Response

from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiMixin, ErrorsSerializer, StrictModelSerializer
from tenants.models import Webhook, WebhookDelivery
from tenants.webhooks import delivery, endpoints

REFUSALS = {400: ErrorsSerializer, 404: ErrorsSerializer}


class WebhookSerializer(StrictModelSerializer):
    events = serializers.ListField(
        child=serializers.CharField(max_length=60), max_length=100, help_text="Such as `proposal.accepted`."
    )

    class Meta:
        model = Webhook
        fields = ["id", "url", "events", "is_active", "secret", "created_at"]

    def create(self, validated_data: Any) -> Webhook:
        return endpoints.save_webhook(Webhook(), **validated_data)

    def update(self, instance: Webhook, validated_data: Any) -> Webhook:
        return endpoints.save_webhook(instance, **validated_data)


class WebhookDeliverySerializer(serializers.ModelSerializer):
    state = serializers.CharField(help_text="`pending`, `delivered` or `failed`.")
    fault = serializers.CharField(help_text="Why the last attempt failed, if it did.")

    class Meta:
        model = WebhookDelivery
        exclude = ["company"]


class WebhookView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.MANAGE
    serializer_class = WebhookSerializer
    queryset = Webhook.objects.none()

    def get_queryset(self) -> QuerySet[Webhook]:
        return Webhook.objects.all()


@extend_schema_view(post=extend_schema(responses={201: WebhookSerializer, 400: ErrorsSerializer}))
class WebhookList(WebhookView, generics.ListCreateAPIView):
    """Addresses that are told of events. Only an owner's key may use these."""


@extend_schema_view(patch=extend_schema(responses={200: WebhookSerializer, **REFUSALS}))
class WebhookDetail(WebhookView, generics.RetrieveUpdateDestroyAPIView):
    """One webhook. Deleting it deletes its log."""

    http_method_names = ["get", "head", "patch", "delete"]


class WebhookSecret(WebhookView):
    """Replaces the signing secret."""

    @extend_schema(request=None, responses={200: WebhookSerializer, 404: ErrorsSerializer})
    def post(self, request: ApiRequest, pk: int) -> Response:
        webhook = self.get_object()
        endpoints.replace_secret(webhook)
        return Response(WebhookSerializer(webhook).data)


class WebhookPing(WebhookView):
    """Sends a `ping` event."""

    @extend_schema(request=None, responses={202: WebhookDeliverySerializer, **REFUSALS})
    def post(self, request: ApiRequest, pk: int) -> Response:
        return _accepted(delivery.ping(self.get_object()))


class DeliveryView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.MANAGE
    serializer_class = WebhookDeliverySerializer
    queryset = WebhookDelivery.objects.none()


class DeliveryList(DeliveryView, generics.ListAPIView):
    """A webhook's log of the last 30 days, newest first."""

    def get_queryset(self) -> QuerySet[WebhookDelivery]:
        if getattr(self, "swagger_fake_view", False):
            return WebhookDelivery.objects.none()
        return generics.get_object_or_404(Webhook.objects.all(), pk=self.kwargs["pk"]).deliveries.all()


class DeliveryRetry(DeliveryView):
    """Sends a delivery again, with the same event id."""

    @extend_schema(request=None, responses={202: WebhookDeliverySerializer, **REFUSALS})
    def post(self, request: ApiRequest, pk: int) -> Response:
        row = generics.get_object_or_404(WebhookDelivery.objects.all(), pk=pk)
        delivery.send_again(row)
        return _accepted(row)


def _accepted(row: WebhookDelivery) -> Response:
    row.refresh_from_db()
    return Response(WebhookDeliverySerializer(row).data, status=202)
