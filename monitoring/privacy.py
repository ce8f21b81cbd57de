"""A client's plants, in the export and the erasure of their data."""

import json
from collections.abc import Iterator

from django.core.serializers.json import DjangoJSONEncoder
from django.utils import translation
from django.utils.translation import gettext as _

from monitoring.models import AlertNote, Plant
from proposals.models import Client
from proposals.models.clients import market_language
from proposals.privacy.anonymous import anonymous_document, town_label
from sun.cache import cell_of
from sun.lookup import JOB_KIND as SUN_JOB
from tenants.models import Job
from uploads.services import delete_upload, erase_subject


def erase_plants(client: Client) -> None:
    """Name, exact place, files and comments go. Daily energy stays, under the nearest town."""
    for plant in Plant.objects.select_for_update().filter(client=client):
        if plant.latitude is not None and plant.longitude is not None:
            Job.objects.filter(kind=SUN_JOB, payload__cell=cell_of(plant.latitude, plant.longitude)).delete()
        with translation.override(market_language(client.company.market)):
            plant.name = _("Plant %s") % plant.pk
        plant.document = anonymous_document(plant.document, client)
        site = plant.document.get("site") or {}
        plant.latitude, plant.longitude = site.get("latitude"), site.get("longitude")
        plant.place = site.get("place") or town_label(plant.place, client.company.market)
        if plant.given:
            plant.given["place"] = plant.place
        plant.warnings, plant.is_watched = [], False
        plant.save()
        for stored in plant.imports.exclude(upload=None).defer("packed"):
            if stored.upload and not stored.upload.subject:
                delete_upload(stored.upload)
        erase_subject(plant.subject)
        plant.imports.update(name="")
        AlertNote.objects.filter(alert__plant=plant).update(text="")


def export_plants(client: Client) -> Iterator[tuple[str, bytes]]:
    for plant in Plant.objects.filter(client=client):
        names = ("name", "kwp", "place", "latitude", "longitude", "started_on")
        notes = AlertNote.objects.filter(alert__plant=plant).exclude(text="")
        content = {name: getattr(plant, name) for name in names} | {
            "days": list(plant.days.order_by("date").values("date", "kwh", "coverage")),
            "comments": list(notes.values("at", "text")),
        }
        yield f"plants/{plant.pk}.json", json.dumps(content, cls=DjangoJSONEncoder, indent=1).encode()
