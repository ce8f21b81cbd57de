from typing import Any

from django.contrib import admin
from django.db.models import Max, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from stdnum.br import cnpj

from tariffs.admin.base import CatalogueAdmin, CatalogueInline, price
from tariffs.admin.forms import DistributorForm, TownForm, VersionForm, VersionRows
from tariffs.models import Distributor, DistributorTaxes, ServiceArea, TariffVersion
from ui import formats

VERSION_FIELDS = ("valid_from", "valid_to", "te", "tusd", "fio_b", "te_scee", "source", "confirmed")
TAX_FIELDS = ("valid_from", "pis_cofins", "pis", "tusd_icms_exempt", "source", "confirmed")


class VersionInline(CatalogueInline):
    model = TariffVersion
    formset = VersionRows
    fields = VERSION_FIELDS
    show_change_link = True


class TaxesInline(CatalogueInline):
    model = DistributorTaxes
    fields = TAX_FIELDS
    show_change_link = True


class AreaInline(CatalogueInline):
    model = ServiceArea
    form = TownForm
    fields = ("state", "town", "partly")
    classes = ["collapse"]


class ExpiryFilter(admin.SimpleListFilter):
    title = _("latest tariff")
    parameter_name = "expired"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("no", _("In force")), ("yes", _("Past its end date"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        lookup = {"no": "last_day__gte", "yes": "last_day__lt"}.get(self.value() or "")
        return queryset.filter(**{lookup: timezone.localdate()}) if lookup else queryset


@admin.register(Distributor)
class DistributorAdmin(CatalogueAdmin):
    form = DistributorForm
    fields = ("name", "code", "tax_id", "state")
    inlines = [VersionInline, TaxesInline, AreaInline]
    list_display = ("name", "code", "states_shown", "tax_id_shown", "last_day", "in_force")
    list_filter = (ExpiryFilter, "state")
    search_fields = ("name", "code", "tax_id", "areas__town", "areas__town_key")
    ordering = ("name",)

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        distributors = super().get_queryset(request).prefetch_related("areas")
        return distributors.annotate(last_day=Max("versions__valid_to"))

    @admin.display(description=_("states"), ordering="state")
    def states_shown(self, row: Distributor) -> str:
        return ", ".join(row.states)

    @admin.display(description="CNPJ")
    def tax_id_shown(self, row: Distributor) -> str:
        return cnpj.format(row.tax_id)

    @admin.display(description=_("valid until"), ordering="last_day")
    def last_day(self, row: Any) -> Any:
        return row.last_day

    @admin.display(description=_("In force"), boolean=True)
    def in_force(self, row: Any) -> bool:
        return row.last_day is not None and row.last_day >= timezone.localdate()


@admin.register(TariffVersion)
class VersionAdmin(CatalogueAdmin):
    form = VersionForm
    fields = ("distributor", *VERSION_FIELDS)
    autocomplete_fields = ("distributor",)
    list_display = (
        "distributor",
        "valid_from",
        "valid_to",
        "te_shown",
        "tusd_shown",
        "fio_b_shown",
        "source",
    )
    list_filter = ("confirmed", "distributor__state")
    search_fields = ("distributor__name", "distributor__code", "source")
    ordering = ("distributor__name", "-valid_from")

    @admin.display(description="TE (R$/kWh)", ordering="te")
    def te_shown(self, row: TariffVersion) -> str:
        return price(row.te)

    @admin.display(description="TUSD (R$/kWh)", ordering="tusd")
    def tusd_shown(self, row: TariffVersion) -> str:
        return price(row.tusd)

    @admin.display(description="Fio B (R$/kWh)", ordering="fio_b")
    def fio_b_shown(self, row: TariffVersion) -> str:
        return price(row.fio_b)


@admin.register(DistributorTaxes)
class TaxesAdmin(CatalogueAdmin):
    fields = ("distributor", *TAX_FIELDS)
    autocomplete_fields = ("distributor",)
    list_display = ("distributor", "valid_from", "total", "tusd_icms_exempt", "source_shown", "confirmed")
    list_filter = ("confirmed", "distributor__state")
    search_fields = ("distributor__name", "distributor__code")
    ordering = ("distributor__name", "-valid_from")

    @admin.display(description="PIS + COFINS", ordering="pis_cofins")
    def total(self, row: DistributorTaxes) -> str:
        return formats.percent(row.pis_cofins, 4)
