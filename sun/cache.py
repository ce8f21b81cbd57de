"""Fetches a place's sun into the cache that all companies share."""

import logging
from datetime import timedelta

from django.utils import timezone

from calculations.errors import refusal
from sun import providers
from sun.http import NoDataHere, SunUnavailable
from sun.models import FetchedSun, Outage

logger = logging.getLogger(__name__)

# PVGIS's finest grid is 0.05°, about 5 km.
CELLS_PER_DEGREE = 20
REST = timedelta(minutes=15)
IMPROVE_AFTER = timedelta(days=1)


def _centre(angle: float) -> float:
    return round(angle * CELLS_PER_DEGREE) / CELLS_PER_DEGREE


def cell_of(latitude: float, longitude: float) -> str:
    return f"{_centre(latitude):.2f},{_centre(longitude):.2f}"


def is_settled(cell: str) -> bool:
    return FetchedSun.objects.filter(cell=cell).exclude(improve_after__lt=timezone.now()).exists()


def fetch_into_cache(latitude: float, longitude: float) -> None:
    cell = cell_of(latitude, longitude)
    if is_settled(cell):
        return
    reachable, better_was_down = providers.reachable(), False
    for provider in providers.switched_on():
        if provider not in reachable:
            better_was_down = True
            continue
        try:
            # The site's own point, since the centre of a coastal cell may be at sea.
            weather = provider.fetch(latitude, longitude)
        except NoDataHere as error:
            logger.warning("%s has no sun for %s: %s", provider.name, cell, error)
        except SunUnavailable as error:
            logger.warning("%s did not answer: %s", provider.name, error)
            Outage.objects.update_or_create(provider=provider.name, defaults={"until": timezone.now() + REST})
            better_was_down = True
        else:
            # Other companies read this row, so it must not say where the site is.
            weather |= {"latitude": _centre(latitude), "longitude": _centre(longitude)}
            improve_after = timezone.now() + IMPROVE_AFTER if better_was_down else None
            FetchedSun.objects.update_or_create(
                cell=cell, defaults={"weather": weather, "improve_after": improve_after}
            )
            return
    raise refusal("", "The sun for this place could not be fetched. Quotes use the nearest city.")
