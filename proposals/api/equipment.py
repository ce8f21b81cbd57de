from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.response import Response

from proposals.api.base import RecordViewSet, SchemaWithRefusals, with_changes
from proposals.equipment import services
from proposals.equipment.prices import LARGEST_LIMIT_KWP, MOST_BANDS, replace_price_bands
from proposals.equipment.starter import settings_for
from proposals.models import Inverter, Panel, PriceBand
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, StrictModelSerializer

AS_NUMBER = {"coerce_to_string": False}
COMMON_FIELDS = ["id", "manufacturer", "model", "warranty_years", "is_active", "is_generic"]
COMMON_OPTIONS: dict[str, dict[str, Any]] = {
    "is_active": {
        "help_text": "False retires it: proposals that use it keep it, and new ones are not offered it."
    },
    "is_generic": {"help_text": "From the starter list, and not yet renamed."},
}


class PanelSerializer(StrictModelSerializer):
    class Meta:
        model = Panel
        fields = [
            *COMMON_FIELDS,
            "power_w",
            "temp_coefficient",
            "footprint_m2",
            "performance_warranty_years",
            "is_default",
        ]
        extra_kwargs = COMMON_OPTIONS | {
            "temp_coefficient": AS_NUMBER | {"help_text": "A fraction per °C; -0.0035 if absent."},
            "footprint_m2": AS_NUMBER,
            "is_default": {"help_text": "True takes the place of the previous default."},
        }


class InverterSerializer(StrictModelSerializer):
    class Meta:
        model = Inverter
        fields = [*COMMON_FIELDS, "power_kw"]
        extra_kwargs = COMMON_OPTIONS | {"power_kw": AS_NUMBER}


class PriceBandSerializer(StrictModelSerializer):
    class Meta:
        model = PriceBand
        fields = ["up_to_kwp", "price"]
        extra_kwargs = {
            "up_to_kwp": AS_NUMBER
            | {"default": None, "max_value": LARGEST_LIMIT_KWP, "help_text": "Inclusive. The last has none."},
            "price": AS_NUMBER | {"help_text": "Per kWp."},
        }


class PriceListSerializer(StrictModelSerializer):
    currency = serializers.CharField(read_only=True)
    bands = serializers.ListField(child=PriceBandSerializer(), max_length=MOST_BANDS)

    class Meta:
        model = PriceBand
        fields = ["currency", "bands"]


class EquipmentFilter(filters.FilterSet):
    is_active = filters.BooleanFilter()


class EquipmentViewSet(RecordViewSet, viewsets.ModelViewSet):
    write_permission = Permission.MANAGE
    filterset_class = EquipmentFilter

    def perform_create(self, serializer: serializers.BaseSerializer) -> None:
        item = serializer.instance or self.queryset.model(company=self.request.company)
        services.save_equipment(with_changes(item, serializer))

    perform_update = perform_create

    def perform_destroy(self, instance: Panel | Inverter) -> None:
        services.delete_equipment(instance)

    def get_queryset(self) -> QuerySet:
        if self.action == "list":
            settings_for(self.request.company)
        return super().get_queryset()


def _summaries(one: str, many: str) -> Any:
    return extend_schema_view(
        list=extend_schema(summary=f"List {many}"),
        create=extend_schema(summary=f"Add {one}"),
        retrieve=extend_schema(summary=f"Get {one}"),
        update=extend_schema(summary=f"Change {one}"),
        partial_update=extend_schema(summary=f"Retire {one}, or change some of its values"),
        destroy=extend_schema(summary=f"Delete {one} that no proposal uses"),
    )


@_summaries("a panel", "panels")
class PanelViewSet(EquipmentViewSet):
    """A quote names a panel by `system.panel_id`. Only an owner's key may write."""

    queryset = Panel.objects.none()
    serializer_class = PanelSerializer


@_summaries("an inverter", "inverters")
class InverterViewSet(EquipmentViewSet):
    """A quote names an inverter by `system.inverter_id`. Only an owner's key may write."""

    queryset = Inverter.objects.none()
    serializer_class = InverterSerializer


class PriceBands(CompanyApiView):
    """They price a quote that has no `price`: the first band that fits prices the whole system."""

    permission, write_permission = Permission.SELL, Permission.MANAGE
    schema = SchemaWithRefusals()

    @extend_schema(summary="Get the price bands", responses=PriceListSerializer)
    def get(self, request: ApiRequest) -> Response:
        settings_for(request.company)
        prices: Any = {"currency": request.company.currency, "bands": PriceBand.objects.all()}
        return Response(PriceListSerializer(prices).data)

    @extend_schema(
        summary="Replace all the price bands",
        request=PriceListSerializer,
        responses=PriceListSerializer,
        examples=[
            OpenApiExample(
                "Two bands", {"bands": [{"up_to_kwp": 6, "price": 2900}, {"price": 2400}]}, request_only=True
            )
        ],
    )
    def put(self, request: ApiRequest) -> Response:
        given = PriceListSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        replace_price_bands(request.company, given.validated_data["bands"])
        return self.get(request)
