"""Edits to a study. Each is checked whole, and leaves the last outcome stale."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from django.db import transaction
from pydantic import Field

from calculations.arrays import Floats
from calculations.document.base import Section
from calculations.document.parsing import parse
from calculations.errors import refusal
from calculations.notes import Json
from calculations.offgrid import document as engine
from calculations.offgrid.geography import swapped_among
from offgrid.models import Community, Study, Technology

MOST_COMMUNITIES = 20_000
LANDMARKS = 500


class Communities(Section):
    communities: Annotated[list[engine.Community], Field(max_length=MOST_COMMUNITIES)]


def name_key(name: str) -> str:
    return " ".join(name.split()).casefold()


def _edited(study: Study) -> None:
    """Also locks the study until the transaction ends."""
    study.version = Study.objects.select_for_update().values_list("version", flat=True).get(pk=study.pk) + 1
    study.save(update_fields=["version", "updated_at"])


def check_technologies(technologies: Sequence[Technology], currency: str) -> None:
    if not 1 <= len(technologies) <= engine.MOST_TECHNOLOGIES:
        raise refusal(
            "technologies", "Choose from 1 to {limit} technologies.", limit=engine.MOST_TECHNOLOGIES
        )
    for technology in technologies:
        if technology.currency != currency:
            raise refusal(
                "technologies",
                "“{name}” is priced in {own}, and the study is in {currency}. Nothing is converted.",
                name=technology.name,
                own=technology.currency,
                currency=currency,
            )


@transaction.atomic
def save_study(study: Study, technologies: Sequence[Technology] | None = None) -> Study:
    """Saves the name and the document, and the technologies if they are given."""
    setting = parse(engine.Setting, study.document, "document")
    if technologies is not None:
        check_technologies(technologies, setting.currency)
    if study.pk:
        before = Study.objects.select_for_update().get(pk=study.pk)
        same_technologies = technologies is None or set(technologies) == set(study.technologies.all())
        if before.document != study.document or not same_technologies:
            _edited(study)
        study.save(update_fields=["name", "document", "updated_at"])
    else:
        study.save()
    if technologies is not None:
        study.technologies.set(technologies)
    return study


def landmarks(study: Study, *, but: str = "") -> Floats | None:
    """Points that say where the study is, against which swapped coordinates show. `but` is being replaced."""
    for key in ("river", "grid"):
        if key != but and study.document.get(key):
            return np.vstack(study.document[key]["lines"])
    places = [study.document["supply_town"]] if study.document.get("supply_town") else []
    if not places and but != "communities":
        places = list(study.communities.values_list("values", flat=True)[:LANDMARKS])
    return np.array([(place["latitude"], place["longitude"]) for place in places]) if places else None


def check_room(count: int) -> None:
    if count > MOST_COMMUNITIES:
        raise refusal("", "A study holds at most {limit} communities.", limit=MOST_COMMUNITIES)


@transaction.atomic
def put_communities(study: Study, communities: list[Json], *, replace: bool) -> None:
    """Without `replace`, those with a known name are updated and the others are added."""
    parse(Communities, {"communities": communities})
    by_key: dict[str, Json] = {}
    for index, values in enumerate(communities):
        if by_key.setdefault(name_key(values["name"]), values) is not values:
            raise refusal(f"communities.{index}.name", "The name “{name}” is repeated.", name=values["name"])
    _edited(study)
    if not replace:
        by_key = dict(study.communities.values_list("key", "values")) | by_key
    check_room(len(by_key))
    study.communities.all().delete()
    Community.objects.bulk_create(
        (Community(study=study, key=key, values=values) for key, values in by_key.items()), batch_size=500
    )


@transaction.atomic
def save_community(community: Community) -> None:
    study, place = community.study, parse(engine.Community, community.values)
    _edited(study)
    community.key = name_key(place.name)
    others = study.communities.exclude(pk=community.pk)
    if others.filter(key=community.key).exists():
        raise refusal("name", "The name “{name}” is repeated.", name=place.name)
    check_room(count := others.count() + 1)
    known = landmarks(study, but="" if count > 1 else "communities")
    if known is not None and swapped_among(np.array([[place.latitude, place.longitude]]), known):
        raise refusal("latitude", "The latitude and longitude of “{name}” look swapped.", name=place.name)
    community.save()


@transaction.atomic
def delete_community(community: Community) -> None:
    _edited(community.study)
    community.delete()


def whole_document(study: Study) -> Json:
    """The study as the engine and the command take it."""
    technologies = list(study.technologies.all())
    check_technologies(technologies, study.document["currency"])
    return study.document | {
        "communities": list(study.communities.values_list("values", flat=True)),
        "technologies": [{"name": item.name} | item.specification for item in technologies],
    }
