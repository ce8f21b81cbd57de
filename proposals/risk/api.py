from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.api.result_schema import RISK
from proposals.models import Proposal
from proposals.quoting.calculation import visible
from proposals.risk.services import analysis_of, start_analysis
from proposals.studies import fresh_result, study_state
from tenants.access import Access, Permission
from tenants.api import ApiRequest, CompanyApiView


@extend_schema_field(RISK)
class RiskField(serializers.JSONField):
    pass


class StudySerializer(serializers.Serializer):
    job = serializers.IntegerField(
        allow_null=True, help_text="Follow, cancel or retry it under `jobs/`. Null if none was started."
    )
    proposal_version = serializers.IntegerField(allow_null=True, help_text="The version that was analysed.")
    is_stale = serializers.BooleanField(help_text="The proposal has changed since. Start again.")


class RiskAnalysisSerializer(StudySerializer):
    risk = RiskField(allow_null=True, help_text="Null until the job is done, and once it is stale.")


def _state(proposal: Proposal, access: Access) -> Json:
    analysis = analysis_of(proposal)
    result = fresh_result(analysis)
    return study_state(analysis) | {"risk": result and visible(result, access)["risk"]}


class ProposalRisk(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get a proposal's risk analysis", responses=RiskAnalysisSerializer)
    def get(self, request: ApiRequest, id: int) -> Response:
        return Response(_state(get_object_or_404(Proposal, pk=id), request.access))

    @extend_schema(
        summary="Start a proposal's risk analysis", request=None, responses={202: RiskAnalysisSerializer}
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        """While a job for this version is under way, no second one starts."""
        proposal = get_object_or_404(Proposal, pk=id)
        start_analysis(proposal, None)
        return Response(_state(proposal, request.access), status=202)
