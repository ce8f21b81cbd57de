"""Sun and wind for the communities that give none, from NASA POWER's climatology."""

import json
import logging
import time
from collections import defaultdict

from django.conf import settings
from django.utils import timezone

from calculations.notes import Json, Remarks, note
from calculations.progress import Progress
from sun import http, providers
from sun.cache import REST
from sun.models import FetchedSun, Outage

logger = logging.getLogger(__name__)

NASA = providers.NASA_POWER
# The community's key: NASA's parameter, the kind that needs it, and the most that is believable.
WANTED = {"ghi_kwh_m2_day": ("ALLSKY_SFC_SW_DWN", "solar", 12), "wind_m_s": ("WS10M", "wind", 40)}
# About the size of NASA's own grid.
CELLS_PER_DEGREE = 2
MOST_FETCHES = 200
INLINE_SECONDS = 15
"""For all fetches together, when there is no worker and someone's request is waiting."""

Cell = tuple[float, float]


def _cell(community: Json) -> Cell:
    north, east = (
        round(community[key] * CELLS_PER_DEGREE) / CELLS_PER_DEGREE for key in ("latitude", "longitude")
    )
    return north, east


def _cache_key(cell: Cell) -> str:
    return f"means:{cell[0]:.1f},{cell[1]:.1f}"


def _fetch(cell: Cell) -> Json:
    parameters = ",".join(parameter for parameter, _kind, _most in WANTED.values())
    query: http.Query = {**NASA.query, "parameters": parameters, "latitude": cell[0], "longitude": cell[1]}
    seconds = NASA.inline_seconds if settings.CELERY_TASK_ALWAYS_EAGER else providers.WORKER_SECONDS
    try:
        given = json.loads(http.get(NASA.base_url + NASA.path, query, seconds, 2))["properties"]["parameter"]
        means = {key: float(given[parameter]["ANN"]) for key, (parameter, _kind, _most) in WANTED.items()}
    except http.NoDataHere:
        return {}
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise http.SunUnavailable("The answer has no yearly means") from error
    # A gap is -999.
    return {key: mean for key, mean in means.items() if 0 <= mean <= WANTED[key][2]}


def _means(cells: list[Cell], progress: Progress) -> dict[Cell, Json]:
    cached = FetchedSun.objects.only("cell", "weather").in_bulk(
        list(map(_cache_key, cells)), field_name="cell"
    )
    means = {cell: cached[_cache_key(cell)].weather for cell in cells if _cache_key(cell) in cached}
    missing = [cell for cell in cells if cell not in means][:MOST_FETCHES]
    started = time.monotonic()
    for done, cell in enumerate(missing if NASA in providers.reachable() else []):
        if settings.CELERY_TASK_ALWAYS_EAGER and time.monotonic() - started > INLINE_SECONDS:
            break
        progress(done / len(missing))
        try:
            means[cell] = _fetch(cell)
        except http.SunUnavailable as error:
            logger.warning("%s did not answer: %s", NASA.name, error)
            Outage.objects.update_or_create(provider=NASA.name, defaults={"until": timezone.now() + REST})
            break
        if means[cell]:
            FetchedSun.objects.update_or_create(cell=_cache_key(cell), defaults={"weather": means[cell]})
    return means


def fill_climate(document: Json, remarks: Remarks, progress: Progress) -> None:
    """Changes the document in place. What stays unknown is left to the engine."""
    kinds = {technology["kind"] for technology in document["technologies"]}
    keys = [key for key, (_parameter, kind, _most) in WANTED.items() if kind in kinds]
    gaps = defaultdict(list)
    for community in document["communities"]:
        for key in keys:
            if community.get(key) is None:
                gaps[_cell(community)].append((community, key))
    means = _means(sorted(gaps, key=lambda cell: -len(gaps[cell])), progress)
    filled = dict.fromkeys(WANTED, 0)
    for cell, known in means.items():
        for community, key in gaps[cell]:
            if key in known:
                community[key] = known[key]
                filled[key] += 1
    if count := filled["ghi_kwh_m2_day"]:
        remarks.warn(note("sun_fetched", "Communities whose sun is from NASA POWER: {count}.", count=count))
    if count := filled["wind_m_s"]:
        remarks.warn(
            note(
                "wind_fetched",
                "Communities whose wind is NASA POWER's regional mean at 10 m: {count}.",
                count=count,
            )
        )
    if NASA.base_url and (count := len(gaps) - len(means)):
        remarks.warn(
            note(
                "not_fetched",
                "Areas whose sun and wind were not fetched: {count}. Calculate again later.",
                count=count,
            )
        )
