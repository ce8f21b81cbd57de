from django.http import FileResponse
from django.urls import reverse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import exceptions, mixins, serializers
from rest_framework.decorators import action

from proposals.api.base import RecordViewSet
from proposals.api.quotes import QuoteDocumentSerializer, QuoteResultSerializer
from proposals.closing.delivery import whatsapp_link
from proposals.closing.links import customer_link
from proposals.models import Revision
from tenants.api import ApiRequest, ErrorsSerializer


class Conflict(exceptions.APIException):
    status_code = 409


class RevisionSerializer(serializers.ModelSerializer):
    customer_url = serializers.SerializerMethodField(help_text="Opens with no account: share it with care.")
    whatsapp_url = serializers.SerializerMethodField(help_text="Opens a chat with the link typed in.")
    pdf_url = serializers.SerializerMethodField(help_text="Needs the API key.")
    pdf_ready = serializers.SerializerMethodField()

    class Meta:
        model = Revision
        fields = [
            "id",
            "proposal",
            "number",
            "main",
            "option_name",
            "is_recommended",
            "proposal_version",
            "language",
            "engine_version",
            "sent_at",
            "valid_until",
            "revoked_at",
            "customer_url",
            "whatsapp_url",
            "pdf_url",
            "pdf_ready",
            "pdf_job",
        ]
        read_only_fields = fields
        extra_kwargs = {"pdf_job": {"help_text": "Follow or retry it under `jobs/`."}}

    def get_customer_url(self, revision: Revision) -> str:
        return customer_link(revision, self.context["request"].build_absolute_uri("/"))

    def get_whatsapp_url(self, revision: Revision) -> str:
        return whatsapp_link(revision, self.context["request"].build_absolute_uri("/"))

    def get_pdf_url(self, revision: Revision) -> str:
        return self._absolute("api-revision-pdf", pk=revision.pk)

    def get_pdf_ready(self, revision: Revision) -> bool:
        return bool(revision.pdf)

    def _absolute(self, route: str, **kwargs: str | int) -> str:
        return self.context["request"].build_absolute_uri(reverse(route, kwargs=kwargs))


class FrozenRevisionSerializer(RevisionSerializer):
    document = QuoteDocumentSerializer(
        read_only=True, help_text="Self-contained: it names no catalogue entry."
    )
    result = QuoteResultSerializer(read_only=True)

    class Meta(RevisionSerializer.Meta):
        fields = [*RevisionSerializer.Meta.fields, "document", "result"]


@extend_schema_view(retrieve=extend_schema(summary="Get a revision, with its frozen figures"))
class RevisionViewSet(RecordViewSet, mixins.RetrieveModelMixin):
    """A proposal as it was sent. It never changes."""

    queryset = Revision.objects.none()
    serializer_class = FrozenRevisionSerializer

    @extend_schema(
        summary="Download a revision's PDF",
        responses={
            (200, "application/pdf"): OpenApiTypes.BINARY,
            409: OpenApiResponse(ErrorsSerializer, "The PDF is not ready."),
        },
    )
    @action(detail=True)
    def pdf(self, request: ApiRequest, pk: int) -> FileResponse:
        revision = self.get_object()
        if not revision.pdf or not revision.pdf.storage.exists(revision.pdf.name):
            raise Conflict(gettext("The PDF is not ready. Its job tells whether to wait or to retry."))
        name = f"{request.company.slug}-{revision}.pdf"
        return FileResponse(revision.pdf.open("rb"), as_attachment=True, filename=name)

    def perform_content_negotiation(self, request: ApiRequest, force: bool = False) -> tuple:  # type: ignore[override]
        # Asking for application/pdf is right, though no renderer makes it.
        return super().perform_content_negotiation(request, force=True)
