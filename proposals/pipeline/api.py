from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from proposals.api.base import RecordViewSet
from proposals.models import Proposal
from proposals.pipeline import services, stages
from proposals.pipeline.dashboard import dashboard
from proposals.pipeline.forms import PLAUSIBLE_DAY
from tenants.api import ApiRequest, ErrorsSerializer, StrictModelSerializer


class RepQuery(serializers.Serializer):
    rep = serializers.IntegerField(required=False, min_value=1, max_value=2**31, help_text="A deal's `rep`.")


class SearchQuery(RepQuery):
    q = serializers.CharField(required=False, max_length=200, help_text="A number, or words of the client.")
    since = serializers.DateField(required=False, validators=PLAUSIBLE_DAY, help_text="Created on or after.")
    until = serializers.DateField(required=False, validators=PLAUSIBLE_DAY, help_text="Created on or before.")


class PipelineQuery(SearchQuery):
    stage = serializers.ChoiceField(Proposal.Status.values, required=False)


class DashboardQuery(RepQuery):
    months = serializers.IntegerField(default=12, min_value=1, max_value=36, help_text="This one included.")


class DealSerializer(serializers.ModelSerializer):
    stage = serializers.CharField(help_text="The status, or `expired` once past `valid_until` unanswered.")
    client_name = serializers.CharField(source="client.name")
    rep = serializers.IntegerField(source="author_id", allow_null=True)
    price = serializers.FloatField()

    class Meta:
        model = Proposal
        fields = [
            *("id", "number", "stage", "client", "client_name", "rep", "kwp", "price", "currency"),
            *("lost_reason", "valid_until", "created_at", "sent_at", "decided_at"),
        ]


class LossSerializer(StrictModelSerializer):
    reason = serializers.CharField(max_length=services.LONGEST_REASON)

    class Meta:
        model = Proposal
        fields = ["reason"]


class StageTotalSerializer(serializers.Serializer):
    stage = serializers.CharField()
    count = serializers.IntegerField()
    value = serializers.FloatField(help_text="In the company's currency.")


class SalesSerializer(serializers.Serializer):
    sent = serializers.IntegerField(help_text="First sent in the period.")
    sent_value = serializers.FloatField()
    conversion = serializers.FloatField(allow_null=True, help_text="The share of `sent` accepted so far.")
    won = serializers.IntegerField(help_text="Accepted in the period.")
    won_value = serializers.FloatField()
    won_kwp = serializers.FloatField()
    lost = serializers.IntegerField()


class MonthSalesSerializer(SalesSerializer):
    month = serializers.CharField()


class RepSalesSerializer(SalesSerializer):
    rep = serializers.IntegerField(allow_null=True)
    name = serializers.CharField()


class LostReasonSerializer(serializers.Serializer):
    reason = serializers.CharField()
    count = serializers.IntegerField()


class DashboardSerializer(serializers.Serializer):
    currency = serializers.CharField()
    total = SalesSerializer()
    months = MonthSalesSerializer(many=True)
    reps = RepSalesSerializer(many=True)
    lost_reasons = LostReasonSerializer(many=True)
    waiting = serializers.IntegerField(help_text="Sent or viewed, and still valid today.")
    waiting_value = serializers.FloatField()
    in_other_currencies = serializers.IntegerField(help_text="Sent proposals that no value includes.")


def _valid(serializer_class: type[serializers.Serializer], data: Any) -> dict[str, Any]:
    given = serializer_class(data=data)
    given.is_valid(raise_exception=True)
    return dict(given.validated_data)


class PipelineViewSet(RecordViewSet):
    """Where each proposal stands. Ids are those of `/proposals/`; further options are left out."""

    queryset = Proposal.objects.none()
    serializer_class = DealSerializer

    def get_queryset(self) -> QuerySet:
        return stages.deals()

    @extend_schema(
        summary="List and search the pipeline, newest first",
        parameters=[PipelineQuery],
        responses={200: DealSerializer(many=True), 400: ErrorsSerializer},
    )
    def list(self, request: ApiRequest) -> Response:
        filters, proposals = _valid(PipelineQuery, request.query_params), self.get_queryset()
        if stage := filters.pop("stage", ""):
            proposals = proposals.filter(stage=stage)
        ids: Any = self.paginate_queryset(stages.narrowed(proposals, **filters).values_list("pk", flat=True))
        return self.get_paginated_response(DealSerializer(stages.rows_of(ids), many=True).data)

    @extend_schema(
        summary="Count proposals and their value by stage",
        parameters=[SearchQuery],
        responses={200: StageTotalSerializer(many=True), 400: ErrorsSerializer},
    )
    @action(detail=False, pagination_class=None)
    def stages(self, request: ApiRequest) -> Response:
        proposals = stages.narrowed(self.get_queryset(), **_valid(SearchQuery, request.query_params))
        totals = stages.stage_totals(proposals, request.company.currency)
        return Response(StageTotalSerializer(totals, many=True).data)

    @extend_schema(
        summary="Value, conversion and kWp by month and rep",
        parameters=[DashboardQuery],
        responses={200: DashboardSerializer, 400: ErrorsSerializer},
    )
    @action(detail=False)
    def dashboard(self, request: ApiRequest) -> Response:
        board = dashboard(request.company, **_valid(DashboardQuery, request.query_params))
        return Response(DashboardSerializer(board).data)

    @extend_schema(summary="Mark a proposal as lost", request=LossSerializer)
    @action(detail=True, methods=["post"])
    def lose(self, request: ApiRequest, pk: int) -> Response:
        services.mark_lost(self.get_object(), _valid(LossSerializer, request.data)["reason"])
        return Response(DealSerializer(self.get_object()).data)

    @extend_schema(summary="Reopen a lost proposal", request=None)
    @action(detail=True, methods=["post"])
    def reopen(self, request: ApiRequest, pk: int) -> Response:
        services.reopen(self.get_object())
        return Response(DealSerializer(self.get_object()).data)
