from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import OpenApiExample, extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.response import Response

from calculations.confidential import public_record
from proposals.api.base import CompanyRowField, RecordViewSet, SchemaWithRefusals, with_changes
from proposals.equipment import services
from proposals.equipment.prices import LARGEST_LIMIT_KWP, MOST_BANDS, replace_price_bands
from proposals.equipment.starter import settings_for
from proposals.models import (
    Battery,
    ChargeController,
    Extra,
    Inverter,
    Kit,
    OffGridInverter,
    Panel,
    PriceBand,
)
from proposals.models.equipment import Equipment
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiView, StrictModelSerializer

AS_NUMBER = {"coerce_to_string": False}
COMMON_FIELDS = ["id", "manufacturer", "model", "cost", "warranty_years", "is_active", "is_generic"]
COMMON_OPTIONS: dict[str, dict[str, Any]] = {
    "is_active": {
        "help_text": "False retires it: proposals that use it keep it, and new ones are not offered it."
    },
    "is_generic": {"help_text": "From the starter list, and not yet renamed."},
    "cost": AS_NUMBER | {"help_text": "Of one. Confidential: absent unless the key may see it."},
}


def _options(*numbers: str) -> dict[str, dict[str, Any]]:
    return COMMON_OPTIONS | dict.fromkeys(numbers, AS_NUMBER)


class CostedSerializer(StrictModelSerializer):
    def to_representation(self, instance: Any) -> Any:
        shown = super().to_representation(instance)
        return shown if self.context["request"].access.sees_confidential else public_record(shown)


class PanelSerializer(CostedSerializer):
    class Meta:
        model = Panel
        fields = [
            *COMMON_FIELDS,
            "power_w",
            "temp_coefficient",
            "footprint_m2",
            "performance_warranty_years",
            "is_default",
            *("voc", "vmp", "isc", "voc_coefficient"),
        ]
        extra_kwargs = _options("voc", "vmp", "isc", "voc_coefficient") | {
            "temp_coefficient": AS_NUMBER | {"help_text": "A fraction per °C; -0.0035 if absent."},
            "footprint_m2": AS_NUMBER,
            "is_default": {"help_text": "True takes the place of the previous default."},
        }


class InverterSerializer(CostedSerializer):
    class Meta:
        model = Inverter
        fields = [*COMMON_FIELDS, "power_kw", "max_dc_voltage", "mppt_min_voltage", "max_strings"]
        extra_kwargs = _options("power_kw")


class KitSerializer(CostedSerializer):
    panel = CompanyRowField(Panel)
    inverter = CompanyRowField(Inverter)

    class Meta:
        model = Kit
        fields = [*COMMON_FIELDS, "panel", "panel_count", "inverter", "inverter_count"]
        extra_kwargs = _options()


class BatterySerializer(CostedSerializer):
    class Meta:
        model = Battery
        fields = [*COMMON_FIELDS, "voltage", "capacity_ah", "depth_of_discharge", "life_years", "price"]
        extra_kwargs = _options("voltage", "capacity_ah", "depth_of_discharge", "price")


class ChargeControllerSerializer(CostedSerializer):
    class Meta:
        model = ChargeController
        fields = [*COMMON_FIELDS, "current_a", "voltage", "max_dc_voltage"]
        extra_kwargs = _options("current_a", "voltage")


class OffGridInverterSerializer(CostedSerializer):
    class Meta:
        model = OffGridInverter
        fields = [*COMMON_FIELDS, "power_kw", "voltage", "is_hybrid"]
        extra_kwargs = _options("power_kw", "voltage")


class ExtraSerializer(CostedSerializer):
    class Meta:
        model = Extra
        fields = [*COMMON_FIELDS, "price"]
        extra_kwargs = _options("price")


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

    def perform_destroy(self, instance: Equipment) -> None:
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


@_summaries("a kit", "kits")
class KitViewSet(EquipmentViewSet):
    """A quote names a kit by `system.kit_id`. Only an owner's key may write."""

    queryset = Kit.objects.none()
    serializer_class = KitSerializer


@_summaries("a battery", "batteries")
class BatteryViewSet(EquipmentViewSet):
    """An extra in a quote's price names a battery by `battery_id`. Only an owner's key may write."""

    queryset = Battery.objects.none()
    serializer_class = BatterySerializer


@_summaries("a charge controller", "charge controllers")
class ChargeControllerViewSet(EquipmentViewSet):
    """Only an owner's key may write."""

    queryset = ChargeController.objects.none()
    serializer_class = ChargeControllerSerializer


@_summaries("an off-grid inverter", "off-grid and hybrid inverters")
class OffGridInverterViewSet(EquipmentViewSet):
    """Only an owner's key may write."""

    queryset = OffGridInverter.objects.none()
    serializer_class = OffGridInverterSerializer


@_summaries("an extra", "extras")
class ExtraViewSet(EquipmentViewSet):
    """An extra in a quote's price names one by `extra_id`. Only an owner's key may write."""

    queryset = Extra.objects.none()
    serializer_class = ExtraSerializer


class PriceBands(CompanyApiView):
    """Under the bands method, they price a quote that states no price: the first band that fits prices the whole system."""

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
