"""How the versions of one tariff follow each other."""

from datetime import date, timedelta

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, OuterRef, QuerySet

from tariffs.models import ColombiaTariff, Distributor, PortugalTariff, TariffVersion
from tariffs.models.owned import Owned, Priced
from tenants.models import Company

DAY = timedelta(days=1)
SOON = timedelta(days=45)


def lock_catalogue(company: Company | None) -> None:
    """Until the transaction ends. Two writers at once would each check their dates without the other's rows."""
    owners = Company.objects.filter(pk=company.pk) if company else Distributor.objects.order_by("pk")
    # A full lock would also hold up every new row that points to these.
    list(owners.select_for_update(no_key=True).values_list("pk"))


def next_dates(row: Owned, today: date) -> dict[str, date]:
    """A year after a tariff ends, or in Colombia a month."""
    if not isinstance(row, Priced):
        return {"valid_from": max(today, row.valid_from) + relativedelta(months=1, day=1)}
    length = relativedelta(months=1 if isinstance(row, ColombiaTariff) else 12)
    return {"valid_from": row.valid_to + DAY, "valid_to": row.valid_to + DAY + length - DAY}


def end_previous(version: Priced) -> Priced | None:
    """Ends the same owner's version that is still running when this one starts."""
    previous = (
        version.siblings().filter(valid_from__lt=version.valid_from, valid_to__gte=version.valid_from).first()
    )
    if previous:
        previous.valid_to = version.valid_from - DAY
        previous.save()
    return previous


def ending_by(model: type[Priced], company: Company | None, day: date) -> QuerySet:
    """Versions that end by that day with none after them. Examples never expire."""
    rows: QuerySet = model.objects.visible_to(company)
    if model is TariffVersion:
        rows = rows.exclude(te=None)
    later = rows.filter(valid_to__gt=OuterRef("valid_to"), **{name: OuterRef(name) for name in model.SERIES})
    if model is PortugalTariff:
        rows = rows.filter(is_example=False)
    return rows.filter(~Exists(later), valid_to__lte=day).order_by("valid_to")
