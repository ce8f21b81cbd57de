from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiExample, OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.response import Response

from calculations.document.parsing import MESSAGES
from calculations.errors import InputError, Problem
from calculations.notes import Json
from proposals.api.base import CompanyRowField, RecordViewSet
from proposals.api.clients import ByClientFilter
from proposals.api.document_schema import EXAMPLE
from proposals.api.quotes import (
    QuoteDocumentSerializer,
    QuoteResultSerializer,
    refuse_confidential,
    refuse_files,
)
from proposals.api.revisions import Conflict, RevisionSerializer
from proposals.drafts import services
from proposals.models import Client, Proposal
from proposals.plans.terms import keep_confidential
from proposals.quoting.calculation import calculate
from proposals.revisions.services import send_proposal
from tenants.api import ApiRequest, ErrorsSerializer, StrictModelSerializer
from tenants.api.errors import ProblemSerializer
from ui.notes import note_text

STALE = OpenApiResponse(ErrorsSerializer, "Someone has saved since that `version`. Get the proposal again.")


class ProposalSummarySerializer(serializers.ModelSerializer):
    address = serializers.CharField(source="site.address", default="")

    class Meta:
        model = Proposal
        fields = [
            "id",
            "number",
            "client",
            "site",
            "address",
            "status",
            "main",
            "option_name",
            "is_recommended",
            "version",
            "kwp",
            "price",
            "own_kwp",
            "own_price",
            "currency",
            "created_at",
            "updated_at",
        ]
        read_only_fields = fields
        extra_kwargs = {
            "main": {"help_text": "Set on a second or third option."},
            "price": {
                "coerce_to_string": False,
                "help_text": "On a main proposal, the recommended or accepted option's, as last sent if it was.",
            },
            "own_price": {"coerce_to_string": False, "help_text": "This option's, as last saved or sent."},
        }


class ProposalSerializer(ProposalSummarySerializer):
    document = QuoteDocumentSerializer(read_only=True)
    result = QuoteResultSerializer(
        read_only=True,
        allow_null=True,
        help_text="On today's catalogue and prices. A revision has what was sent.",
    )
    problems = ProblemSerializer(many=True, read_only=True, help_text="Why `result` is null, if it is.")

    class Meta(ProposalSummarySerializer.Meta):
        fields = [*ProposalSummarySerializer.Meta.fields, "document", "result", "problems"]

    def to_representation(self, proposal: Proposal) -> Json:
        figures = _figures(proposal)
        if figures["result"]:
            figures["result"] = self.fields["result"].to_representation(figures["result"])
        return super().to_representation(proposal) | figures


class NewProposalSerializer(StrictModelSerializer):
    client = CompanyRowField(Client)
    document = QuoteDocumentSerializer()
    address = serializers.CharField(max_length=200, allow_blank=True, default="", help_text="Of the site.")

    class Meta:
        model = Proposal
        fields = ["client", "document", "address"]


class ProposalChangeSerializer(StrictModelSerializer):
    version = serializers.IntegerField(help_text="The one that you read.")
    document = QuoteDocumentSerializer()
    address = serializers.CharField(
        max_length=200, allow_blank=True, required=False, help_text="Kept if absent."
    )

    class Meta:
        model = Proposal
        fields = ["version", "document", "address"]


class SendingSerializer(StrictModelSerializer):
    version = serializers.IntegerField(required=False, help_text="Send only if this is still the version.")

    class Meta:
        model = Proposal
        fields = ["version"]


class ProposalFilter(ByClientFilter):
    status = filters.ChoiceFilter(choices=Proposal.Status.choices)


def _in_document(problem: Problem) -> Problem:
    return Problem(f"document.{problem.path}".rstrip("."), problem.note)


def _figures(proposal: Proposal) -> Json:
    try:
        return {"result": calculate(proposal.document, proposal.company).result, "problems": []}
    except InputError as error:
        problems = map(_in_document, error.problems)
        return {
            "result": None,
            "problems": [{"path": p.path, "message": note_text(p.note)} for p in problems],
        }


@contextmanager
def _document_refusals() -> Iterator[None]:
    """The services name keys from the document's root, and here the document is one key of the body."""
    try:
        yield
    except InputError as error:
        first = error.problems[0]
        # A document's own unknown key "version" is refused by the engine, in other words.
        if first.path == "version" and first.note.template != MESSAGES["extra_forbidden"]:
            raise Conflict({"version": note_text(first.note)}) from None
        raise InputError(*map(_in_document, error.problems)) from None


@extend_schema_view(
    list=extend_schema(summary="List proposals, newest first"),
    retrieve=extend_schema(summary="Get a proposal, with its result"),
    destroy=extend_schema(summary="Delete a proposal that was never sent"),
)
class ProposalViewSet(
    RecordViewSet, mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.DestroyModelMixin
):
    """A client's quote, saved. Sending it freezes a revision."""

    queryset = Proposal.objects.none()
    filterset_class: Any = ProposalFilter

    def get_queryset(self) -> QuerySet:
        rows = super().get_queryset().filter(is_removed=False).select_related("site")
        return rows.filter(main=None) if self.action == "list" else rows

    def get_serializer_class(self) -> type[serializers.ModelSerializer]:
        return ProposalSummarySerializer if self.action == "list" else ProposalSerializer

    @extend_schema(
        summary="Save a quote as a draft",
        request=NewProposalSerializer,
        examples=[OpenApiExample("A home in Rio", {"client": 1, "document": EXAMPLE}, request_only=True)],
    )
    def create(self, request: ApiRequest) -> Response:
        given = self._validated(NewProposalSerializer)
        with _document_refusals():
            refuse_files(given["document"])
            refuse_confidential(given["document"], request.access, is_saved=True)
            proposal = services.create_proposal(author=None, **given)
        return Response(self.get_serializer(proposal).data, status=201)

    @extend_schema(
        summary="Replace a proposal's document",
        request=ProposalChangeSerializer,
        responses={200: ProposalSerializer, 409: STALE},
    )
    def update(self, request: ApiRequest, pk: int) -> Response:
        """Revisions already sent stay as they are."""
        proposal, given = self.get_object(), self._validated(ProposalChangeSerializer)
        with _document_refusals():
            refuse_files(given["document"])
            refuse_confidential(given["document"], request.access, is_saved=True)
            if not request.access.sees_confidential:
                keep_confidential(given["document"], proposal.document)
            proposal = services.update_proposal(proposal, **given)
        return Response(self.get_serializer(proposal).data)

    def perform_destroy(self, instance: Proposal) -> None:
        services.delete_draft(instance)

    @extend_schema(
        summary="Send a proposal", request=SendingSerializer, responses={200: RevisionSerializer, 409: STALE}
    )
    @action(detail=True, methods=["post"])
    def send(self, request: ApiRequest, pk: int) -> Response:
        """Freezes a revision of every option, orders their PDFs and gives the customer's link, for you to pass on.

        Sending again with nothing changed gives the same revision.
        """
        proposal, given = self.get_object(), self._validated(SendingSerializer)
        with _document_refusals(), transaction.atomic():
            revision = send_proposal(
                services.locked(proposal, given.get("version")), None, request.build_absolute_uri("/")
            )
        revision.refresh_from_db()
        return Response(RevisionSerializer(revision, context={"request": request}).data)

    @extend_schema(
        summary="List a proposal's revisions, newest first", responses=RevisionSerializer(many=True)
    )
    @action(detail=True, filterset_class=None)
    def revisions(self, request: ApiRequest, pk: int) -> Response:
        page = self.paginate_queryset(self.get_object().revisions.defer("document", "result", "tariff_steps"))
        return self.get_paginated_response(
            RevisionSerializer(page, many=True, context={"request": request}).data
        )

    def _validated(self, serializer_class: type[serializers.Serializer]) -> Json:
        given = serializer_class(data=self.request.data)
        given.is_valid(raise_exception=True)
        return given.validated_data
