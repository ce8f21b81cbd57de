from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.response import Response

from proposals.api.base import SchemaWithRefusals
from proposals.api.clients import FileView
from proposals.models import Acceptance, Client
from proposals.privacy import erasure
from proposals.privacy.export import archive_response
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView


class ErasureSerializer(serializers.Serializer):
    erased_at = serializers.DateTimeField()
    kept_contracts = serializers.ListField(
        child=serializers.IntegerField(), help_text="Their proposals' ids."
    )


class ClientData(FileView):
    """A zip of all that is held about a client. Needs an owner's key."""

    @extend_schema(
        summary="Export a client's data", responses={(200, "application/zip"): OpenApiTypes.BINARY}
    )
    def get(self, request: ApiRequest, pk: int) -> HttpResponseBase:
        return archive_response(get_object_or_404(Client, pk=pk))


class ClientErasure(CompanyApiView):
    """Cannot be undone. Anonymous figures and accepted contracts stay. Needs an owner's key."""

    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Erase a client's data", request=None, responses=ErasureSerializer)
    def post(self, request: ApiRequest, pk: int) -> Response:
        client = erasure.erase_client(get_object_or_404(Client, pk=pk))
        kept = erasure.kept_contracts(client).values_list("proposal", flat=True)
        return Response(ErasureSerializer({"erased_at": client.erased_at, "kept_contracts": kept}).data)


class RetentionEnd(CompanyApiView):
    """Deletes the contract that was kept when its client was erased. Needs an owner's key."""

    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="End a contract's retention", request=None, responses={204: None})
    def post(self, request: ApiRequest, pk: int) -> Response:
        erasure.end_retention(get_object_or_404(Acceptance, proposal=pk))
        return Response(status=204)
