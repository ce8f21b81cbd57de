"""A company's price bands. They make sense only together, so they are replaced together."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TypedDict

from django.db import transaction

from calculations.errors import InputError, refusal
from proposals.audit import PRICE_BANDS
from proposals.equipment.services import lock_lists
from proposals.models import PriceBand
from tenants import audit
from tenants.models import Company

MOST_BANDS = 50
LARGEST_LIMIT_KWP = 1_000_000
# Far outside any market's prices, yet narrow enough to catch a price per Wp or a slip of a thousand.
PLAUSIBLE_PER_KWP = {"BRL": (100, 100_000), "EUR": (50, 50_000), "COP": (100_000, 100_000_000)}


class Band(TypedDict):
    up_to_kwp: Decimal | None
    price: Decimal


def replace_price_bands(company: Company, bands: Sequence[Band]) -> None:
    """Problems have paths such as `bands.2.price`."""
    if not 1 <= len(bands) <= MOST_BANDS:
        raise refusal("bands", "Give from 1 to {most} price bands.", most=MOST_BANDS)
    errors = [*_limit_errors(bands), *_price_errors(bands, company.currency)]
    if errors:
        raise InputError(*(problem for error in errors for problem in error.problems))
    with transaction.atomic():
        lock_lists(company)
        PriceBand.objects.all().delete()
        PriceBand.objects.bulk_create(PriceBand(**band) for band in bands)
        audit.record_many(audit.Action.CHANGED, company, PRICE_BANDS, len(bands))


def _limit_errors(bands: Sequence[Band]) -> Iterator[InputError]:
    previous = Decimal(0)
    for index, band in enumerate(bands):
        limit, path = band["up_to_kwp"], f"bands.{index}.up_to_kwp"
        if index == len(bands) - 1:
            if limit is not None:
                yield refusal(path, "Leave the last limit blank, so that every size has a price.")
        elif limit is None:
            yield refusal(path, "Only the last band has no limit.")
        elif limit <= previous:
            yield refusal(path, "This must be more than {gt}.", gt=float(previous))
        else:
            previous = limit


def _price_errors(bands: Sequence[Band], currency: str) -> Iterator[InputError]:
    least, most = PLAUSIBLE_PER_KWP[currency]
    for index, band in enumerate(bands):
        price, path = band["price"], f"bands.{index}.price"
        if price < least <= price * 1000:
            yield refusal(
                path,
                "This looks like a price per Wp. Per kWp it would be {price}.",
                price=float(price * 1000),
            )
        elif not least <= price <= most:
            yield refusal(path, "A price per kWp must be from {least} to {most}.", least=least, most=most)
