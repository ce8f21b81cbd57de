from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from tariffs.admin.base import CatalogueAdmin, CatalogueInline, price
from tariffs.admin.forms import CosipRows, IcmsRows, TownForm
from tariffs.models import CosipBand, CosipTable, FioBStep, IcmsBand, IcmsTable, TariffFlag
from ui import formats


class IcmsInline(CatalogueInline):
    model = IcmsBand
    formset = IcmsRows
    extra = 1


class CosipInline(CatalogueInline):
    model = CosipBand
    formset = CosipRows
    extra = 1


class BandedAdmin(CatalogueAdmin):
    list_filter = ("confirmed", "state")

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).prefetch_related("bands")


@admin.register(IcmsTable)
class IcmsAdmin(BandedAdmin):
    fields = ("state", "valid_from", "source", "confirmed")
    inlines = [IcmsInline]
    list_display = ("state", "valid_from", "rates", "source_shown", "confirmed")
    search_fields = ("state", "source")

    @admin.display(description=_("bands"))
    def rates(self, table: IcmsTable) -> str:
        return " · ".join(_band(band, formats.percent(band.rate, 4)) for band in table.bands.all())


@admin.register(CosipTable)
class CosipAdmin(BandedAdmin):
    form = TownForm
    fields = ("state", "town", "valid_from", "source", "confirmed")
    inlines = [CosipInline]
    list_display = ("town", "state", "valid_from", "amounts", "source_shown", "confirmed")
    search_fields = ("town", "town_key", "source")

    @admin.display(description=_("bands"))
    def amounts(self, table: CosipTable) -> str:
        return " · ".join(
            _band(band, "?" if band.amount is None else formats.money(band.amount, "BRL"))
            for band in table.bands.all()
        )


def _band(band: IcmsBand | CosipBand, value: str) -> str:
    return value if band.up_to_kwh is None else f"{value} ({band})"


@admin.register(FioBStep)
class FioBAdmin(CatalogueAdmin):
    fields = ("from_year", "share", "source", "confirmed")
    list_display = ("from_year", "share_shown", "source_shown", "confirmed")

    @admin.display(description=_("share of Fio B"), ordering="share")
    def share_shown(self, step: FioBStep) -> str:
        return formats.percent(step.share, 4)


@admin.register(TariffFlag)
class FlagAdmin(CatalogueAdmin):
    fields = ("colour", "valid_from", "surcharge", "source", "confirmed")
    list_display = ("colour", "valid_from", "surcharge_shown", "source_shown", "confirmed")
    list_filter = ("colour",)

    @admin.display(description="R$/kWh", ordering="surcharge")
    def surcharge_shown(self, flag: TariffFlag) -> str:
        return price(flag.surcharge)
