"""Only a company's own rows make entries: the shared catalogue has its history in the admin."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from tariffs import models
from tenants.audit import Subject, track

TARIFF = Subject("tariff", _("Tariff"), str)
TABLE = Subject("tariff_table", _("Tax or tariff table"), str, ignored=("town_key",))

for tariff in (models.TariffVersion, models.PortugalTariff, models.ColombiaTariff):
    track(tariff, TARIFF)
for table in (
    models.DistributorTaxes,
    models.IcmsTable,
    models.CosipTable,
    models.SocialTable,
    models.TimeSchedule,
):
    track(table, TABLE)
for band in (models.IcmsBand, models.CosipBand, models.SocialBand):
    track(band, replace(TABLE, part_of="table"))
track(models.TimeSpan, replace(TABLE, part_of="schedule"))
track(models.PowerStep, replace(TARIFF, part_of="tariff"))
