from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.errors import refusal, under
from monitoring import yields
from monitoring.api import serializers as shapes
from monitoring.models import Import, Plant
from monitoring.plants import fleet, services
from monitoring.plants.savings import savings_to_date
from monitoring.readings import irradiation
from monitoring.readings import services as readings
from monitoring.tasks import FETCH_JOB
from proposals.api.base import RecordViewSet, with_changes
from tenants import jobs
from tenants.access import Permission
from tenants.api.serializers import JobSerializer


def valid(shape: type[serializers.Serializer], data: Any) -> Any:
    serializer = shape(data=data)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


class PlantViewSet(
    mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet, viewsets.ReadOnlyModelViewSet
):
    """Monitored plants. The frozen forecast's document is never given."""

    permission = Permission.MONITOR
    queryset = Plant.objects.none()
    serializer_class = shapes.PlantSerializer
    http_method_names = ["get", "post", "patch", "delete", "head", "options"]

    def _require(self, permission: Permission) -> None:
        if not self.request.access.can(permission):
            raise exceptions.PermissionDenied(gettext("This API key's role does not allow that."))

    def _page(self, rows: Any, shape: type[serializers.Serializer]) -> Response:
        return self.get_paginated_response(shape(self.paginate_queryset(rows), many=True).data)

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        values = serializer.validated_data
        if ("proposal" in values) == ("existing" in values):
            raise refusal("", "Give either “proposal” or “existing”.")
        if "existing" in values:
            for key in ("name", "started_on"):
                if key not in values:
                    raise refusal(key, "This is required.")
            return self._save(Plant(company=self.request.company), serializer)
        self._require(Permission.SELL)
        with transaction.atomic():
            return self._save(services.plant_from_proposal(values.pop("proposal")), serializer)

    def perform_update(self, serializer: serializers.BaseSerializer) -> None:
        self._save(self.get_object(), serializer)

    def _save(self, plant: Plant, serializer: serializers.BaseSerializer) -> None:
        values = serializer.validated_data
        if values.pop("proposal", plant.proposal) != plant.proposal:
            raise refusal("proposal", "A plant keeps the proposal that it came from, and its client.")
        if values.get("client", plant.client) != plant.client:
            self._require(Permission.SELL)
            if plant.proposal_id:
                raise refusal("client", "A plant keeps the proposal that it came from, and its client.")
        given = values.pop("existing", None)
        if given and plant.proposal_id:
            raise refusal("existing", "The forecast of a plant that came from a proposal cannot be changed.")
        services.save_plant(
            with_changes(plant, serializer), services.Existing(**plant.given | given) if given else None
        )

    @extend_schema(request=None, responses={204: None})
    @action(["post"], detail=True, permission=Permission.MANAGE)
    def remove(self, request: Request, pk: int) -> Response:
        """Deletes the plant with its readings, files and alerts. Owners only."""
        services.delete_plant(self.get_object())
        return Response(status=204)

    @extend_schema(summary="List the plants, worst first", responses=shapes.StandingSerializer(many=True))
    @action(detail=False)
    def fleet(self, request: Request) -> Response:
        return self._page(fleet.worst_first(self.get_queryset()), shapes.StandingSerializer)

    @extend_schema(parameters=[shapes.YieldsQuerySerializer], responses=shapes.PeriodSerializer(many=True))
    @action(detail=True)
    def yields(self, request: Request, pk: int) -> Response:
        """Measured against expected, oldest first."""
        history, query = (
            yields.history(self.get_object()),
            valid(shapes.YieldsQuerySerializer, request.query_params),
        )
        since, until = query.get("since", date.min), query.get("until", date.max)
        if query["period"] == "day":
            periods = history.days(since, until)
        else:
            periods = history.months() if query["period"] == "month" else history.years()
        return self._page(
            [p for p in periods if p.last_day >= since and p.first_day <= until], shapes.PeriodSerializer
        )

    @extend_schema(responses=shapes.PlantSavingsSerializer)
    @action(detail=True)
    def savings(self, request: Request, pk: int) -> Response:
        """Saved on the bill and promised, in the months that have readings. Null without a tariff or data."""
        plant = self.get_object()
        found = savings_to_date(plant, yields.monthly(plant))
        measured, promised = (found.measured_total, found.promised_total) if found else (None, None)
        return Response({"currency": plant.currency, "measured": measured, "promised": promised})

    @extend_schema(responses=shapes.ReadingsImportSerializer(many=True))
    @action(detail=True)
    def readings(self, request: Request, pk: int) -> Response:
        """The imports, newest first."""
        return self._page(self.get_object().imports.defer("packed"), shapes.ReadingsImportSerializer)

    @extend_schema(request=shapes.NewReadingsSerializer, responses={201: shapes.NewImportsSerializer})
    @readings.mapping.post
    def add_readings(self, request: Request, pk: int) -> Response:
        """Answers with one import, or with two where some of the readings are held for review."""
        plant, values = self.get_object(), valid(shapes.NewReadingsSerializer, request.data)
        if "upload" in values:
            added = readings.add_upload(plant, values["upload"])
        elif "month" in values:
            added = readings.add_month(plant, values["month"], values["kwh"], source=Import.Source.API)
        else:
            with under("series"):
                added = readings.add_series(plant, **values["series"])
        return Response(shapes.NewImportsSerializer({"imports": added}).data, 201)

    @extend_schema(responses=shapes.IrradiationSerializer(many=True))
    @action(detail=True)
    def irradiation(self, request: Request, pk: int) -> Response:
        return self._page(self.get_object().irradiations.order_by("date"), shapes.IrradiationSerializer)

    @extend_schema(request=shapes.NewIrradiationSerializer, responses=shapes.StoredDaysSerializer)
    @irradiation.mapping.post
    def add_irradiation(self, request: Request, pk: int) -> Response:
        """Replaces what those days had."""
        plant, values = self.get_object(), valid(shapes.NewIrradiationSerializer, request.data)
        if values["start"] >= plant.today:
            raise refusal("start", "{day} has not ended yet.", day=values["start"].isoformat())
        days = {
            values["start"] + timedelta(days=n): v for n, v in enumerate(values["kwh_m2"]) if v is not None
        }
        return Response({"days": irradiation.add_days(plant, days, values["on_plane"])})

    @extend_schema(responses={204: None})
    @irradiation.mapping.delete
    def remove_irradiation(self, request: Request, pk: int) -> Response:
        """Removes all but the satellite's."""
        irradiation.remove_given(self.get_object())
        return Response(status=204)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True, url_path="fetch-irradiation")
    def fetch_irradiation(self, request: Request, pk: int) -> Response:
        job = jobs.enqueue(self.request.company, FETCH_JOB, {"plant": self.get_object().pk})
        job.refresh_from_db()
        return Response(JobSerializer(job).data, 202)
