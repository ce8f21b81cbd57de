"""The catalogue over HTTP, read-only."""

from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.response import Response

from tariffs.models import ColombiaTariff, Distributor, PortugalTariff, TariffVersion
from tariffs.models.owned import Priced
from tariffs.places.search import MAX_LENGTH
from tariffs.resolve import catalogue_for, tariff_choices
from tariffs.towns import town_choices
from tenants.access import Permission
from tenants.api import ApiRequest, CompanyApiMixin, CompanyApiView, ErrorsSerializer


class TownQuerySerializer(serializers.Serializer):
    q = serializers.CharField(max_length=MAX_LENGTH, help_text="The start of a town's name, or coordinates.")


class DistributorNameSerializer(serializers.Serializer):
    code = serializers.CharField()
    name = serializers.CharField()


class TownSerializer(serializers.Serializer):
    # A serializer's own `label` attribute is set per instance, so the field does not clash with it.
    label = serializers.CharField(help_text="Use it as a quote's `site.place`.")  # type: ignore[assignment]
    name = serializers.CharField()
    municipality = serializers.CharField()
    state = serializers.CharField()
    country = serializers.CharField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    timezone = serializers.CharField()
    distributors = DistributorNameSerializer(many=True, help_text="Likeliest first.")
    likely = serializers.CharField(allow_null=True, help_text="The town's distributor, where it is known.")


class TownsSerializer(serializers.Serializer):
    towns = TownSerializer(many=True)


class DistributorSerializer(serializers.ModelSerializer):
    country = serializers.CharField()
    states = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Distributor
        fields = ("code", "name", "country", "tax_id", "states")


class PricedSerializer(serializers.ModelSerializer):
    expired = serializers.SerializerMethodField()
    own = serializers.SerializerMethodField(
        help_text="The company's own version, which wins over a shared one."
    )

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        kind, options = super().build_standard_field(field_name, model_field)
        return kind, options | ({"coerce_to_string": False} if kind is serializers.DecimalField else {})

    def get_expired(self, version: Priced) -> bool:
        return version.has_expired(timezone.localdate())

    def get_own(self, version: Priced) -> bool:
        return version.company_id is not None


class TariffSerializer(PricedSerializer):
    """Prices are in R$/kWh and R$/kW, before tax."""

    modality = serializers.CharField(help_text="conventional, white, green or blue.")

    class Meta:
        model = TariffVersion
        exclude = ("company", "distributor")


class PowerStepSerializer(serializers.Serializer):
    kva = serializers.FloatField()
    price_per_day = serializers.FloatField()
    price_all = serializers.FloatField(allow_null=True)


class PortugalSerializer(PricedSerializer):
    """Prices are in euros, before VAT."""

    name = serializers.CharField(source="title")
    steps = PowerStepSerializer(many=True)

    class Meta:
        model = PortugalTariff
        exclude = ("company",)


class ColombiaSerializer(PricedSerializer):
    """Prices are in COP/kWh."""

    code = serializers.CharField()

    class Meta:
        model = ColombiaTariff
        exclude = ("company", "distributor")


class TariffCodesSerializer(serializers.Serializer):
    tariffs = DistributorNameSerializer(many=True)


class DistributorFilter(filters.FilterSet):
    state = filters.CharFilter(method="in_state", help_text="Such as RJ.")

    def in_state(self, queryset: QuerySet, name: str, value: str) -> QuerySet:
        return queryset.filter(Q(state__iexact=value) | Q(areas__state__iexact=value)).distinct()


class TownList(CompanyApiView):
    permission = Permission.VIEW

    @extend_schema(parameters=[TownQuerySerializer], responses={200: TownsSerializer, 400: ErrorsSerializer})
    def get(self, request: ApiRequest) -> Response:
        """Searches the towns of the company's market, ignoring accents and case."""
        query = TownQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        towns = town_choices(query.validated_data["q"], request.company)
        return Response(TownsSerializer({"towns": towns}).data)


class CatalogueView(CompanyApiMixin, generics.GenericAPIView):
    permission = Permission.VIEW
    # Only for the schema, which is drawn without a company.
    queryset: QuerySet = Distributor.objects.none()
    serializer_class: type[serializers.ModelSerializer] = DistributorSerializer

    def distributor(self) -> Distributor:
        return get_object_or_404(catalogue_for(self.request.company), code=self.kwargs["code"].lower())


class DistributorList(CatalogueView, generics.ListAPIView):
    """The distributors of the company's market. A quote names one by its `code`."""

    filterset_class = DistributorFilter

    def get_queryset(self) -> QuerySet:
        return catalogue_for(self.request.company)


class DistributorDetail(CatalogueView, generics.RetrieveAPIView):
    """One distributor."""

    def get_object(self) -> Distributor:
        return self.distributor()


class TariffList(CatalogueView, generics.ListAPIView):
    """A Brazilian distributor's tariffs, shared and the company's own, newest first."""

    queryset = TariffVersion.objects.none()
    serializer_class = TariffSerializer

    def get_queryset(self) -> QuerySet:
        rows = TariffVersion.objects.visible_to(self.request.company).filter(distributor=self.distributor())
        return rows.order_by("-valid_from", "pk")


class PortugalList(CatalogueView, generics.ListAPIView):
    """Portugal's tariffs, shared and the company's own. Empty in another market."""

    queryset = PortugalTariff.objects.none()
    serializer_class = PortugalSerializer

    def get_queryset(self) -> QuerySet:
        rows = PortugalTariff.objects.visible_to(self.request.company).prefetch_related("steps")
        return (
            rows.order_by("code", "-valid_from", "pk") if self.request.company.market == "PT" else rows.none()
        )


class ColombiaList(CatalogueView, generics.ListAPIView):
    """Colombia's tariffs, shared and the company's own, newest first. Empty in another market."""

    queryset = ColombiaTariff.objects.none()
    serializer_class = ColombiaSerializer

    def get_queryset(self) -> QuerySet:
        rows = ColombiaTariff.objects.visible_to(self.request.company).select_related("distributor")
        return rows.order_by("-valid_from", "pk") if self.request.company.market == "CO" else rows.none()


class CodeList(CompanyApiView):
    permission = Permission.VIEW

    @extend_schema(responses=TariffCodesSerializer)
    def get(self, request: ApiRequest) -> Response:
        """Every `tariff.code` that the company may quote on."""
        codes = [{"code": code, "name": name} for code, name in tariff_choices(request.company)]
        return Response({"tariffs": codes})
