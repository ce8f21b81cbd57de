from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from calculations.notes import Json
from calculations.sizing.search import GOALS
from proposals.api.base import SchemaWithRefusals
from proposals.api.result_schema import SIZE_SEARCH
from proposals.models import Proposal
from proposals.quoting.calculation import visible
from proposals.risk.api import StudySerializer
from proposals.sizing import services
from proposals.studies import fresh_result, study_state
from tenants.access import Access, Permission
from tenants.api import ApiRequest, CompanyApiView


@extend_schema_field(SIZE_SEARCH)
class SizingField(serializers.JSONField):
    pass


class SizeOptionsSerializer(serializers.Serializer):
    goal = serializers.ChoiceField(list(GOALS), required=False)
    coverage = serializers.FloatField(required=False, help_text="The share of consumption to cover.")
    margin = serializers.FloatField(required=False, help_text="How far `match` stays under the daytime load.")
    min_irr = serializers.FloatField(
        required=False, allow_null=True, help_text="Confidential where the IRR is an investor's."
    )


class SizeSearchSerializer(StudySerializer):
    options = SizeOptionsSerializer()
    sizing = SizingField(allow_null=True, help_text="Null until the job is done, and once it is stale.")


class PanelCountSerializer(serializers.Serializer):
    panels = serializers.IntegerField(min_value=1)


def _state(proposal: Proposal, access: Access) -> Json:
    search = services.search_of(proposal)
    found = fresh_result(search)
    return study_state(search) | {
        "options": services.visible_options(proposal, access),
        "sizing": found and visible(found, access),
    }


class ProposalSizing(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get a proposal's search for the best size", responses=SizeSearchSerializer)
    def get(self, request: ApiRequest, id: int) -> Response:
        return Response(_state(get_object_or_404(Proposal, pk=id), request.access))

    @extend_schema(
        summary="Try every panel count", request=SizeOptionsSerializer, responses={202: SizeSearchSerializer}
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        """Options that are left out stay as they were. If no size is feasible, the job fails and says why."""
        proposal = get_object_or_404(Proposal, pk=id)
        services.start_search(proposal, request.data, request.access, None)
        return Response(_state(proposal, request.access), status=202)


class AdoptCount(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()

    @extend_schema(
        summary="Adopt a panel count", request=PanelCountSerializer, responses=SizeSearchSerializer
    )
    def post(self, request: ApiRequest, id: int) -> Response:
        """Writes `panels` on each roof, and drops `sizing` and `price.total`. It needs a search that is not stale."""
        proposal, asked = get_object_or_404(Proposal, pk=id), PanelCountSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        return Response(
            _state(services.adopt_count(proposal, asked.validated_data["panels"]), request.access)
        )
