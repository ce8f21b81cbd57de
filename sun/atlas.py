"""A company's own copy of INPE's atlas, which may not be shipped with the product."""

import math
from collections import defaultdict

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json
from sun.models import Atlas, AtlasTile
from tenants.models import Company
from tenants.scoping import company_scope

MAX_MEGABYTES = 20
REACH_KM = 50
REACH_DEGREES = 0.6


def import_atlas(company: Company, upload: UploadedFile) -> Atlas:
    """Replaces the company's atlas. A file that is refused leaves the old one in place."""
    from readers.weather import read_atlas

    if (upload.size or 0) > MAX_MEGABYTES * 2**20:
        raise refusal("file", "The atlas may have at most {count} MB.", count=MAX_MEGABYTES)
    name = (upload.name or "")[-200:]
    try:
        points = read_atlas(name, upload.read())
    except InputError as error:
        raise InputError(*(Problem("file", problem.note) for problem in error.problems)) from None
    tiles = defaultdict(list)
    for point in points:
        tiles[math.floor(point.latitude), math.floor(point.longitude)].append(point)
    with company_scope(company), transaction.atomic():
        Company.objects.select_for_update().get(pk=company.pk)
        remove_atlas(company)
        atlas = Atlas.objects.create(file_name=name, points=len(points))
        AtlasTile.objects.bulk_create(
            [AtlasTile(atlas=atlas, south=s, west=w, points=held) for (s, w), held in tiles.items()], 100
        )
    return atlas


def remove_atlas(company: Company) -> None:
    with company_scope(company):
        Atlas.objects.all().delete()


def atlas_sun(company: Company, latitude: float, longitude: float) -> Json | None:
    """The nearest point's `weather` section, if one is within reach."""

    def around(angle: float) -> tuple[int, int]:
        return math.floor(angle - REACH_DEGREES), math.floor(angle + REACH_DEGREES)

    with company_scope(company):
        tiles = AtlasTile.objects.filter(south__range=around(latitude), west__range=around(longitude))
        rows = [row for points in tiles.values_list("points", flat=True) for row in points]
    if not rows:
        return None
    from readers.weather.inpe import AtlasPoint, nearest_point

    point, km = nearest_point([AtlasPoint(*row) for row in rows], (latitude, longitude))
    return point.weather(km).as_document() if km <= REACH_KM else None
