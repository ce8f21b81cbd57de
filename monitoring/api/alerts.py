from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from monitoring.alerts import services
from monitoring.api import serializers as shapes
from monitoring.api.plants import valid
from monitoring.models import Alert, Import, Limits
from monitoring.readings.services import decide
from proposals.api.base import RecordViewSet, SchemaWithRefusals, with_changes
from tenants.access import Permission
from tenants.api import CompanyApiView


class AlertViewSet(RecordViewSet, viewsets.ReadOnlyModelViewSet):
    """What the fleet check found."""

    permission = Permission.MONITOR
    queryset = Alert.objects.none()
    serializer_class = shapes.AlertSerializer

    def get_queryset(self) -> QuerySet:
        alerts = super().get_queryset().select_related("plant").defer("plant__document")
        return alerts.prefetch_related("notes__user")

    @extend_schema(parameters=[shapes.AlertsQuerySerializer])
    def list(self, request: Request, *args: object, **kwargs: object) -> Response:
        alerts = self.get_queryset().filter(**valid(shapes.AlertsQuerySerializer, request.query_params))
        return self.get_paginated_response(
            self.get_serializer(self.paginate_queryset(alerts), many=True).data
        )

    @extend_schema(summary="Acknowledge, comment on or close an alert", request=shapes.AlertActionSerializer)
    @action(["post"], detail=True)
    def notes(self, request: Request, pk: int) -> Response:
        alert = services.act_on(self.get_object(), **valid(shapes.AlertActionSerializer, request.data))
        return Response(self.get_serializer(alert).data)


class ImportViewSet(RecordViewSet, mixins.RetrieveModelMixin):
    """Readings as they arrived."""

    permission = Permission.MONITOR
    queryset = Import.objects.none()
    serializer_class = shapes.ReadingsImportSerializer

    @extend_schema(request=shapes.ImportDecisionSerializer)
    @action(["post"], detail=True)
    def decide(self, request: Request, pk: int) -> Response:
        """`fix` multiplies by `suggested_factor`, `accept` counts held readings as they are, `undo` takes any out."""
        stored = decide(self.get_object(), **valid(shapes.ImportDecisionSerializer, request.data))
        return Response(self.get_serializer(stored).data)


class MonitoringLimits(CompanyApiView):
    """The lowest yield of each level, and the days of silence that open an alert."""

    permission = Permission.MONITOR
    write_permission = Permission.MANAGE
    schema = SchemaWithRefusals()
    serializer_class = shapes.MonitoringLimitsSerializer

    def get(self, request: Request) -> Response:
        return Response(self.serializer_class(Limits.current()).data)

    def patch(self, request: Request) -> Response:
        serializer = self.serializer_class(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        services.save_limits(with_changes(Limits.current(), serializer))
        return Response(serializer.data)
