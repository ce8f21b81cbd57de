from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from stdnum.br import cnpj

from tariffs.admin.base import CatalogueAdmin, CatalogueInline, company_of
from tariffs.admin.forms import AreaForm, DistributorForm, TaxRows, VersionRows
from tariffs.admin.site import register
from tariffs.admin.tables import TAX_FIELDS
from tariffs.models import ColombiaTariff, Distributor, DistributorTaxes, ServiceArea, TariffVersion
from tariffs.resolve import catalogue_for


class VersionInline(CatalogueInline):
    model = TariffVersion
    verbose_name_plural = _("conventional B1 tariffs")
    formset = VersionRows
    fields = ("valid_from", "valid_to", "te", "tusd", "fio_b", "te_scee", "source", "confirmed")
    show_change_link = True

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).filter(modality="conventional", subgroup="B1", social=False)


class TaxesInline(CatalogueInline):
    model = DistributorTaxes
    formset = TaxRows
    fields = TAX_FIELDS
    show_change_link = True


class AreaInline(CatalogueInline):
    markets = ("BR", "CO")
    model = ServiceArea
    form = AreaForm
    fields = ("state", "town", "partly")
    classes = ["collapse"]


@register(Distributor)
class DistributorAdmin(CatalogueAdmin):
    markets = ("BR", "CO")
    form = DistributorForm
    fields = ("name", "code", "country", "tax_id", "state", "peak_start")
    inlines = [VersionInline, TaxesInline, AreaInline]
    list_display = ("name", "code", "country", "states_shown", "tax_id_shown")
    list_filter = ("country", "state")
    search_fields = ("name", "code", "tax_id", "areas__town", "areas__town_key")
    ordering = ("name",)

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return catalogue_for(company_of(request))

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return self.inlines if obj and obj.country == "BR" and not company_of(request) else [AreaInline]

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Companies' own rows would go with it, and the page would list them."""
        for model in (TariffVersion, DistributorTaxes, ColombiaTariff):
            if model._base_manager.filter(distributor__in=objs, company__isnull=False).exists():
                return [], {}, set(), [_("Tariffs or taxes that companies keep for this distributor")]
        return super().get_deleted_objects(objs, request)

    @admin.display(description=_("states"), ordering="state")
    def states_shown(self, row: Distributor) -> str:
        return ", ".join(row.states)

    @admin.display(description=_("tax id"))
    def tax_id_shown(self, row: Distributor) -> str:
        return cnpj.format(row.tax_id) if row.country == "BR" and row.tax_id else row.tax_id
