from django.db.models import QuerySet
from django.utils.translation import gettext
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets

from proposals.api.base import CompanyRowField, RecordViewSet, with_changes
from proposals.clients import services
from proposals.models import Client, Site
from tenants.api import StrictModelSerializer


class ClientSerializer(StrictModelSerializer):
    class Meta:
        model = Client
        fields = ["id", "name", "kind", "tax_id", "email", "phone", "language", "created_at"]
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
