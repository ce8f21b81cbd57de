from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from proposals.api.base import CompanyRowField
from proposals.api.proposals import ProposalSummarySerializer
from proposals.closing.api import SellersView, given
from proposals.models import Client, Proposal
from proposals.options import services
from proposals.options.family import options_of
from tenants.api import ApiRequest, StrictModelSerializer


class NewOptionSerializer(StrictModelSerializer):
    name = serializers.CharField(max_length=services.LONGEST_NAME, required=False)

    class Meta:
        model = Proposal
        fields = ["name"]


class OptionChangeSerializer(NewOptionSerializer):
    recommend = serializers.BooleanField(required=False, help_text="True moves the recommendation here.")

    class Meta(NewOptionSerializer.Meta):
        fields = ["name", "recommend"]


class DuplicationSerializer(StrictModelSerializer):
    client = CompanyRowField(Client, required=False, help_text="The same one if absent.")

    class Meta:
        model = Proposal
        fields = ["client"]


class Options(SellersView):
    """An option has an id of its own, under which `proposals/` reads and edits it."""

    @extend_schema(summary="List a proposal's options", responses=ProposalSummarySerializer(many=True))
    def get(self, request: ApiRequest, pk: int) -> Response:
        options = options_of(get_object_or_404(Proposal, pk=pk))
        return Response(ProposalSummarySerializer(options, many=True).data)

    @extend_schema(
        summary="Add an option, as a copy of this one",
        request=NewOptionSerializer,
        responses={201: ProposalSummarySerializer},
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        option = services.add_option(
            get_object_or_404(Proposal, pk=pk), **given(NewOptionSerializer, request)
        )
        return Response(ProposalSummarySerializer(option).data, status=201)


class Option(SellersView):
    @extend_schema(
        summary="Rename or recommend an option",
        request=OptionChangeSerializer,
        responses=ProposalSummarySerializer,
    )
    def patch(self, request: ApiRequest, pk: int) -> Response:
        option = get_object_or_404(Proposal, pk=pk)
        option = services.change_option(option, **given(OptionChangeSerializer, request))
        return Response(ProposalSummarySerializer(option).data)

    @extend_schema(summary="Remove an option", responses={204: None})
    def delete(self, request: ApiRequest, pk: int) -> Response:
        """If it is the main one, the next option takes over its id."""
        services.remove_option(get_object_or_404(Proposal, pk=pk))
        return Response(status=204)


class Duplicate(SellersView):
    @extend_schema(
        summary="Copy a proposal and its options as a new draft",
        request=DuplicationSerializer,
        responses={201: ProposalSummarySerializer},
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        proposal = get_object_or_404(Proposal, pk=pk)
        copy = services.duplicate_proposal(proposal, None, **given(DuplicationSerializer, request))
        return Response(ProposalSummarySerializer(copy).data, status=201)
