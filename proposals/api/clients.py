from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.response import Response

from proposals.api.base import CompanyRowField, RecordViewSet, SchemaWithRefusals, with_changes
from proposals.clients import services, sheets
from proposals.clients.importing import import_clients, plan_import
from proposals.models import Client, Site
from proposals.sheet_imports.api import SheetImportView, SheetSerializer
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, StrictModelSerializer
from ui.workbook import CONTENT_TYPE, download


class ClientSerializer(StrictModelSerializer):
    class Meta:
        model = Client
        fields = ["id", "name", "kind", "tax_id", "email", "phone", "language", "created_at", "erased_at"]
        extra_kwargs = {
            "kind": {"help_text": "A person if absent."},
            "tax_id": {"help_text": "Checked for the market and the kind, stored formatted, and unique."},
            "language": {"help_text": "Of the client's proposals. The market's if absent."},
        }


class SiteSerializer(StrictModelSerializer):
    client = CompanyRowField(Client)

    class Meta:
        model = Site
        fields = ["id", "client", "place", "address"]
        extra_kwargs = {"place": {"help_text": "A town, such as `Niterói, RJ`, or coordinates."}}

    def validate_client(self, client: Client) -> Client:
        if isinstance(self.instance, Site) and client != self.instance.client:
            raise serializers.ValidationError(gettext("A site cannot move to another client."))
        return client


class ClientFilter(filters.FilterSet):
    q = filters.CharFilter(method="search", help_text="Words of the name, tax id, e-mail or phone.")

    def search(self, queryset: QuerySet, name: str, value: str) -> QuerySet:
        return services.search_clients(queryset, value)


class ByClientFilter(filters.FilterSet):
    client = filters.NumberFilter("client__id", help_text="A client's id.")


@extend_schema_view(
    list=extend_schema(summary="List or search clients"),
    create=extend_schema(summary="Add a client"),
    retrieve=extend_schema(summary="Get a client"),
    update=extend_schema(summary="Change a client"),
    partial_update=extend_schema(summary="Change some of a client's details"),
    destroy=extend_schema(summary="Delete a client who has no proposals"),
)
class ClientViewSet(RecordViewSet, viewsets.ModelViewSet):
    """People and companies to whom proposals are made. Only the name is required."""

    queryset = Client.objects.none()
    serializer_class = ClientSerializer
    filterset_class = ClientFilter

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        client = serializer.instance or services.blank_client(self.request.company)
        services.save_client(with_changes(client, serializer))

    perform_update = perform_create

    def perform_destroy(self, instance: Client) -> None:
        services.delete_client(instance)


@extend_schema_view(
    list=extend_schema(summary="List sites"),
    create=extend_schema(summary="Add a site"),
    retrieve=extend_schema(summary="Get a site"),
    update=extend_schema(summary="Change a site"),
    partial_update=extend_schema(summary="Change a site's town or address"),
    destroy=extend_schema(summary="Remove a site that no proposal uses"),
)
class SiteViewSet(RecordViewSet, viewsets.ModelViewSet):
    """Where a client's systems would stand. Saving a proposal adds its site."""

    queryset = Site.objects.none()
    serializer_class = SiteSerializer
    filterset_class = ByClientFilter

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        services.save_site(with_changes(serializer.instance or Site(), serializer))

    perform_update = perform_create

    def perform_destroy(self, instance: Site) -> None:
        services.delete_site(instance)


class FileView(CompanyApiView):
    permission = Permission.MANAGE
    schema = SchemaWithRefusals()

    def perform_content_negotiation(self, request: Any, force: bool = False) -> Any:
        # Asking for the file's own type is right here, though refusals are still JSON.
        return super().perform_content_negotiation(request, force=True)


class ClientSheet(FileView):
    """Every client, a row for each site. Needs an owner's key."""

    @extend_schema(
        summary="Export clients to a workbook", responses={(200, CONTENT_TYPE): OpenApiTypes.BINARY}
    )
    def get(self, request: ApiRequest) -> HttpResponseBase:
        return download(sheets.workbook(request.company), "clients")


class ClientImportSerializer(SheetSerializer):
    clients = serializers.IntegerField(read_only=True, help_text="How many are new.")
    sites = serializers.IntegerField(read_only=True)


class ClientImport(SheetImportView):
    """All or nothing. A bad line is refused under the path `lines.<number>`; repeated clients are skipped."""

    permission = Permission.SELL

    @extend_schema(
        summary="Import clients from a spreadsheet",
        request=ClientImportSerializer,
        responses=ClientImportSerializer,
    )
    def post(self, request: ApiRequest) -> Response:
        given = self.validated(ClientImportSerializer)
        rows = sheets.read_rows(given["file"], request.company.market)
        plan = (plan_import if given["preview"] else import_clients)(request.company, rows)
        counts = {"clients": len(plan.clients), "sites": len(plan.sites)}
        return self.answer(plan, counts, preview=given["preview"])
