from decimal import Decimal

from django.utils import timezone

from tariffs.models import CosipTable, Distributor, TariffVersion
from tenants.models import Company

SOURCE = "Demo: valores fictícios"


def load(company: Company) -> None:
    """A white tariff and a COSIP table of the company's own. No demo proposal uses either."""
    light = Distributor.objects.filter(code="light").first()
    if company.market != "BR" or light is None or TariffVersion.objects.owned_by(company).exists():
        return
    year_start = timezone.localdate().replace(month=1, day=1)
    own = {"company": company, "valid_from": year_start, "source": SOURCE, "confirmed": False}
    periods = {"": (290, 420, 140), "intermediate_": (290, 800, 400), "peak_": (450, 1200, 680)}
    prices = {
        period + name: Decimal(per_mwh) / 1000
        for period, values in periods.items()
        for name, per_mwh in zip(("te", "tusd", "fio_b"), values, strict=True)
    }
    end = year_start.replace(month=12, day=31)
    TariffVersion.objects.create(distributor=light, modality="white", valid_to=end, **own, **prices)
    if not CosipTable.objects.owned_by(company).exists():
        table = CosipTable.objects.create(state="RJ", town="Queimados", **own)
        for limit, amount in ((100, 8), (300, 18), (None, 32)):
            table.bands.create(up_to_kwh=limit, amount=amount)
