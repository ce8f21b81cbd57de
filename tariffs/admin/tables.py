from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.admin.base import CatalogueInline
from tariffs.admin.editing import OwnedAdmin, PreviewingAdmin
from tariffs.admin.forms import CosipForm, CosipRows, OpenEndedRows, SpanForm, SpanRows
from tariffs.admin.site import register
from tariffs.models.taxes import Band
from ui import formats

SOURCE = ("source", "confirmed")
TAX_FIELDS = ("valid_from", "pis_cofins", "pis", "tusd_icms_exempt", "tax_on_minimum", *SOURCE)


class BandInline(CatalogueInline):
    formset = OpenEndedRows
    extra = 1


class IcmsInline(BandInline):
    model = models.IcmsBand
    fields = ("up_to_kwh", "rate")


class CosipInline(CatalogueInline):
    extra = 1
    model = models.CosipBand
    formset = CosipRows
    fields = ("up_to_kwh", "amount")


class SocialInline(BandInline):
    model = models.SocialBand
    fields = ("up_to_kwh", "discount")


class BandedAdmin(OwnedAdmin):
    list_filter = ["confirmed", "state"]

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("bands")


@register(models.IcmsTable)
class IcmsAdmin(BandedAdmin):
    fields = ("state", "valid_from", *SOURCE)
    inlines = [IcmsInline]
    list_display = ("state", "valid_from", "rates", *SOURCE)
    search_fields = ("state", "source")

    @admin.display(description=_("bands"))
    def rates(self, table: models.IcmsTable) -> str:
        return " · ".join(_band(band, formats.percent(band.rate, 4)) for band in table.bands.all())


@register(models.CosipTable)
class CosipAdmin(BandedAdmin):
    form = CosipForm
    fields = ("state", "town", "valid_from", *SOURCE)
    inlines = [CosipInline]
    list_display = ("town", "state", "valid_from", "amounts", *SOURCE)
    search_fields = ("town", "town_key", "source")

    @admin.display(description=_("bands"))
    def amounts(self, table: models.CosipTable) -> str:
        return " · ".join(
            _band(band, "?" if band.amount is None else formats.money(band.amount, "BRL"))
            for band in table.bands.all()
        )


@register(models.SocialTable)
class SocialAdmin(BandedAdmin):
    fields = ("valid_from", "minimum_kwh", *SOURCE)
    inlines = [SocialInline]
    list_display = ("valid_from", "minimum_kwh", "discounts", *SOURCE)
    list_filter = ["confirmed"]

    @admin.display(description=_("bands"))
    def discounts(self, table: models.SocialTable) -> str:
        return " · ".join(_band(band, formats.percent(band.discount, 4)) for band in table.bands.all())


def _band(band: Band, value: str) -> str:
    return value if band.up_to_kwh is None else f"{value} ({band})"


@register(models.DistributorTaxes)
class TaxesAdmin(OwnedAdmin):
    fields = ("distributor", *TAX_FIELDS)
    autocomplete_fields = ("distributor",)
    list_display = ("distributor", "valid_from", "pis_cofins", "tusd_icms_exempt", *SOURCE)
    list_filter = ("confirmed",)
    search_fields = ("distributor__name", "distributor__code")
    ordering = ("distributor__name", "-valid_from")


@register(models.FioBStep)
class FioBAdmin(PreviewingAdmin):
    fields = list_display = ("from_year", "share", *SOURCE)


@register(models.TariffFlag)
class FlagAdmin(PreviewingAdmin):
    fields = list_display = ("colour", "valid_from", "surcharge", *SOURCE)
    list_filter = ("colour",)


class SpanInline(CatalogueInline):
    markets = ("PT",)
    model = models.TimeSpan
    form = SpanForm
    formset = SpanRows
    fields = ("season", "days", "start", "end", "period")


@register(models.TimeSchedule)
class ScheduleAdmin(OwnedAdmin):
    markets = ("PT",)
    fields = list_display = ("level", "cycle", "valid_from", "holidays", *SOURCE)
    inlines = [SpanInline]
    list_filter = ("level", "cycle")
