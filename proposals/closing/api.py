from typing import Any

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.response import Response

from calculations.errors import under
from calculations.notes import Json
from proposals.api.base import SchemaWithRefusals
from proposals.closing import delivery, links, wording
from proposals.closing.contracts import contract_response
from proposals.equipment.starter import settings_for
from proposals.models import Acceptance, Activity, Proposal, ProposalSettings, Revision
from proposals.options.family import main_id
from proposals.revisions.changes import changes_between, previous_of
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiMixin, CompanyApiView, ErrorsSerializer, StrictModelSerializer


class SellersView(CompanyApiView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()


def given(serializer_class: type[serializers.Serializer], request: ApiRequest) -> Json:
    serializer = serializer_class(data=request.data)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


def _deal_id(pk: int) -> int:
    return main_id(get_object_or_404(Proposal, pk=pk))


class ActivitySerializer(serializers.ModelSerializer):
    kind = serializers.CharField(help_text=", ".join(f"`{kind}`" for kind in Activity.Kind.values))

    class Meta:
        model = Activity
        fields = ["id", "revision", "kind", "text", "at"]


class AcceptanceSerializer(serializers.ModelSerializer):
    option = serializers.IntegerField(source="revision.proposal_id")

    class Meta:
        model = Acceptance
        fields = [
            *("proposal", "option", "revision", "offer_index", "name", "accepted_at"),
            *("revision_hash", "contract_text", "retention_ended_at"),
        ]


class LinkEmailSerializer(StrictModelSerializer):
    to = serializers.EmailField(required=False, max_length=254, help_text="The client's own if absent.")
    message = serializers.CharField(required=False, allow_blank=True, max_length=delivery.LONGEST_MESSAGE)

    class Meta:
        model = Proposal
        fields = ["to", "message"]


class QueuedEmailSerializer(serializers.Serializer):
    job = serializers.IntegerField(help_text="Follow it under `jobs/`.")


class RevisionChangeSerializer(serializers.Serializer):
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField()
    after = serializers.CharField()


class OptionChangesSerializer(serializers.Serializer):
    name = serializers.CharField()
    state = serializers.CharField(help_text="`added`, `removed` or `kept`.")
    figures = RevisionChangeSerializer(many=True)
    inputs = RevisionChangeSerializer(many=True)
    has_other_changes = serializers.BooleanField()


class ContractTextsSerializer(StrictModelSerializer):
    texts = serializers.DictField(
        source="contract_texts",
        child=serializers.CharField(allow_blank=True),
        help_text="By language. Placeholders: " + ", ".join(f"`{{{name}}}`" for name in wording.PLACEHOLDERS),
    )

    class Meta:
        model = ProposalSettings
        fields = ["texts"]


@extend_schema(summary="List views, downloads, questions and answers, newest first")
class Activities(CompanyApiMixin, generics.ListAPIView):
    permission = Permission.SELL
    schema = SchemaWithRefusals()
    serializer_class = ActivitySerializer
    filter_backends = ()

    def get_queryset(self) -> Any:
        return Activity.objects.filter(proposal=_deal_id(self.kwargs["pk"]))


class Email(SellersView):
    @extend_schema(
        summary="E-mail the latest revision's link",
        request=LinkEmailSerializer,
        responses={202: QueuedEmailSerializer},
    )
    def post(self, request: ApiRequest, pk: int) -> Response:
        proposal, site_url = get_object_or_404(Proposal, pk=pk), request.build_absolute_uri("/")
        job = delivery.email_proposal(proposal, None, site_url, **given(LinkEmailSerializer, request))
        return Response({"job": job.pk}, status=202)


class Revoke(SellersView):
    @extend_schema(summary="Revoke every link to a proposal", request=None, responses={204: None})
    def post(self, request: ApiRequest, pk: int) -> Response:
        links.revoke_links(get_object_or_404(Proposal, pk=pk))
        return Response(status=204)


class Accepted(SellersView):
    @extend_schema(summary="Get a proposal's acceptance", responses=AcceptanceSerializer)
    def get(self, request: ApiRequest, pk: int) -> Response:
        return Response(AcceptanceSerializer(get_object_or_404(Acceptance, proposal=_deal_id(pk))).data)


class Contract(SellersView):
    @extend_schema(
        summary="Download the contract",
        responses={(200, "application/pdf"): OpenApiTypes.BINARY, 400: ErrorsSerializer},
    )
    def get(self, request: ApiRequest, pk: int) -> FileResponse:
        return contract_response(get_object_or_404(Acceptance, proposal=_deal_id(pk)))

    def perform_content_negotiation(self, request: ApiRequest, force: bool = False) -> tuple:  # type: ignore[override]
        # Asking for application/pdf is right, though no renderer makes it.
        return super().perform_content_negotiation(request, force=True)


class Changes(SellersView):
    @extend_schema(
        summary="See what changed since the revision before", responses=OptionChangesSerializer(many=True)
    )
    def get(self, request: ApiRequest, pk: int) -> Response:
        revision = get_object_or_404(Revision, pk=pk)
        revision = revision.main or revision
        before = previous_of(revision)
        found = changes_between(before, revision, request.access) if before else []
        return Response(OptionChangesSerializer(found, many=True).data)


class ContractTexts(CompanyApiView):
    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get the company's contract texts", responses=ContractTextsSerializer)
    def get(self, request: ApiRequest) -> Response:
        return Response(ContractTextsSerializer(settings_for(request.company)).data)

    @extend_schema(
        summary="Replace the company's contract texts",
        request=ContractTextsSerializer,
        responses=ContractTextsSerializer,
    )
    def put(self, request: ApiRequest) -> Response:
        texts = given(ContractTextsSerializer, request)["contract_texts"]
        with under("texts"):
            return Response({"texts": wording.save_contract_texts(request.company, texts)})
