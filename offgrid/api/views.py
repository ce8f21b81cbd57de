from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.errors import refusal
from calculations.offgrid.study import run_study
from offgrid import library, running, studies
from offgrid.api.schema import OffgridDocumentSerializer, OffgridResultSerializer
from offgrid.api.serializers import StudySerializer, StudySummarySerializer, TechnologySerializer
from offgrid.exports import CONTENT_TYPES
from offgrid.models import Study, Technology
from offgrid.views.results import as_download
from proposals.api.base import RecordViewSet, SchemaWithRefusals, with_changes
from proposals.api.quotes import refuse_files
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView
from tenants.api.serializers import JobSerializer

MOST_OPTIONS = 50_000
"""Communities times technologies in one request."""


class Offgrid(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(
        summary="Calculate an off-grid study",
        request=OffgridDocumentSerializer,
        responses=OffgridResultSerializer,
    )
    def post(self, request: ApiRequest) -> Response:
        """Compares the technologies in each community. Nothing is saved or fetched."""
        document = dict(request.data)
        refuse_files(document)
        match document:
            case {"communities": list(places), "technologies": list(kinds)} if (
                len(places) * len(kinds) > MOST_OPTIONS
            ):
                raise refusal(
                    "communities",
                    "One request takes {limit} communities × technologies. Save a study and run it instead.",
                    limit=MOST_OPTIONS,
                )
        return Response(run_study(document))


class TechnologyViewSet(RecordViewSet, viewsets.ModelViewSet):
    """The company's library of off-grid technologies."""

    queryset = Technology.objects.none()
    serializer_class = TechnologySerializer

    def get_queryset(self) -> QuerySet:
        if self.action == "list":
            library.start_library(self.request.company)
        return super().get_queryset()

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        library.save_technology(self.request.company, with_changes(Technology(), serializer))

    def perform_update(self, serializer: serializers.BaseSerializer) -> None:
        library.save_technology(self.request.company, with_changes(self.get_object(), serializer))

    def perform_destroy(self, technology: Technology) -> None:
        library.delete_technology(technology)


def _exported(form: str) -> Any:
    responses: dict[Any, Any] = {(200, CONTENT_TYPES[form]): OpenApiTypes.BINARY}
    return extend_schema(responses=responses | ({202: JobSerializer} if form == "xlsx" else {}))


class StudyViewSet(RecordViewSet, viewsets.ModelViewSet):
    """Saved off-grid studies."""

    queryset = Study.objects.none()

    def get_queryset(self) -> QuerySet:
        return Study.objects.defer("document") if self.action == "list" else super().get_queryset()

    def get_serializer_class(self) -> type[serializers.BaseSerializer]:
        return StudySummarySerializer if self.action == "list" else StudySerializer

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        self._save(Study(), serializer)

    def perform_update(self, serializer: serializers.BaseSerializer) -> None:
        self._save(self.get_object(), serializer)

    @transaction.atomic
    def _save(self, study: Study, serializer: serializers.BaseSerializer) -> None:
        given = serializer.validated_data
        refuse_files(given.get("document"))
        technologies, communities = given.pop("technologies", None), given.pop("communities", None)
        studies.save_study(with_changes(study, serializer), technologies)
        if communities is not None:
            studies.put_communities(study, communities, replace=True)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def run(self, request: ApiRequest, pk: int) -> Response:
        """Starts the calculation, which fetches the sun and wind that are not given."""
        return Response(JobSerializer(running.start(self.get_object(), None)).data, status=202)

    @extend_schema(responses=OffgridResultSerializer)
    @action(["get"], detail=True)
    def result(self, request: ApiRequest, pk: int) -> Response:
        """Refused unless the study's state is `calculated`."""
        return Response(running.whole_result(running.current_outcome(self.get_object())))

    @_exported("pdf")
    @action(["get"], detail=True)
    def pdf(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        return self._export("pdf")

    @_exported("xlsx")
    @action(["get"], detail=True)
    def xlsx(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        """A large workbook answers 202 with its job. Ask again when that is done."""
        return self._export("xlsx")

    @_exported("geojson")
    @action(["get"], detail=True)
    def geojson(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        return self._export("geojson")

    def _export(self, form: str) -> HttpResponseBase:
        study = self.get_object()
        file = running.export(study, form, None)
        return (
            as_download(study, form, file)
            if isinstance(file, bytes)
            else Response(JobSerializer(file).data, status=202)
        )
