from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from tariffs.admin.base import CatalogueInline
from tariffs.admin.editing import PricedAdmin
from tariffs.admin.forms import PortugalForm, VersionForm
from tariffs.admin.site import register
from tariffs.models import ColombiaTariff, PortugalTariff, PowerStep, TariffVersion
from tariffs.models.colombia import COMPONENTS
from tariffs.models.portugal import ENERGY_PRICES
from tariffs.places.names import BRAZILIAN_STATES
from ui import formats

VALIDITY = (("valid_from", "valid_to"), "source", "confirmed")


class StateFilter(admin.SimpleListFilter):
    """Django's own would offer Colombia's departments too."""

    title = _("main state")
    parameter_name = "distributor__state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(state, state) for state in sorted(BRAZILIAN_STATES)]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        return queryset.filter(distributor__state=self.value()) if self.value() else queryset


@register(TariffVersion)
class VersionAdmin(PricedAdmin):
    form = VersionForm
    fieldsets = [
        (None, {"fields": ("distributor", ("modality", "subgroup"), "social", *VALIDITY)}),
        (
            _("Energy before tax, off-peak where there is a peak"),
            {"fields": (("te", "tusd", "fio_b"), "te_scee")},
        ),
        (
            _("White, green and blue tariffs"),
            {
                "fields": (
                    ("peak_te", "peak_tusd", "peak_fio_b"),
                    ("intermediate_te", "intermediate_tusd", "intermediate_fio_b"),
                    ("demand_price", "peak_demand_price", "generation_demand_price"),
                )
            },
        ),
        ("GD III", {"fields": (("transmission", "pd_tfsee"),)}),
    ]
    autocomplete_fields = ("distributor",)
    list_display = ("distributor", "kind", "valid_from", "valid_to", "te", "tusd", "fio_b", "source")
    list_filter = ("modality", "subgroup", "social", "confirmed", StateFilter)
    search_fields = ("distributor__name", "distributor__code", "source")
    ordering = ("distributor__name", "-valid_from")

    @admin.display(description=_("modality"), ordering="modality")
    def kind(self, row: TariffVersion) -> str:
        return f"{row.subgroup} {row.kind}"


class StepInline(CatalogueInline):
    markets = ("PT",)
    model = PowerStep
    fields = ("kva", "price_per_day", "price_all")


@register(PortugalTariff)
class PortugalAdmin(PricedAdmin):
    markets = ("PT",)
    form = PortugalForm
    fieldsets = [
        (None, {"fields": ("name", "code", "level", *VALIDITY, "is_example")}),
        (_("Energy before VAT"), {"fields": tuple(f"price_{period}" for period in ENERGY_PRICES)}),
        (_("Power and taxes"), {"fields": ("peak_power_price", "contracted_power_price", "excise", "vat")}),
    ]
    inlines = [StepInline]
    list_display = ("name", "code", "valid_from", "valid_to", "energy", "source")
    list_filter = ("level", "is_example")
    search_fields = ("name", "code", "source")

    @admin.display(description="€/kWh")
    def energy(self, row: PortugalTariff) -> str:
        return " · ".join(formats.number(price, 4) for price in row.prices.values())


@register(ColombiaTariff)
class ColombiaAdmin(PricedAdmin):
    markets = ("CO",)
    fields = ("distributor", "voltage_level", *VALIDITY, *COMPONENTS)
    autocomplete_fields = ("distributor",)
    list_display = ("distributor", "voltage_level", "valid_from", "valid_to", "cost", "source")
    list_filter = ("voltage_level", "confirmed")
    search_fields = ("distributor__name", "distributor__code", "source")
    ordering = ("distributor__name", "voltage_level", "-valid_from")

    @admin.display(description="CU (COP/kWh)")
    def cost(self, row: ColombiaTariff) -> str:
        return formats.number(row.unit_cost, 2)
