"""Which distributor a code names, and which ones serve a place."""

from difflib import get_close_matches
from enum import IntEnum

from django.db.models import Q, QuerySet

from calculations.errors import InputError, refusal
from calculations.notes import Remarks, note
from tariffs.models import Distributor
from tariffs.places import Place
from tariffs.places.names import fold
from tariffs.resolve.lookup import not_served
from tenants.models import Company


class Reach(IntEnum):
    """What is known of a distributor in a place, likeliest first."""

    TOWN = 0
    PART_OF_TOWN = 1
    STATE = 2
    OTHER_TOWNS_OF_STATE = 3
    NONE = 4


def catalogue_for(company: Company | None) -> QuerySet[Distributor]:
    """The distributors that a company may quote on."""
    distributors = Distributor.objects.prefetch_related("areas")
    return distributors.filter(country=company.market) if company else distributors


def distributors_for(place: Place, company: Company | None) -> list[Distributor]:
    """Those present in the place's state, likeliest first."""
    return suggestions_for([place], company)[0][0]


def likely_distributor(place: Place, company: Company | None) -> Distributor | None:
    """Only where the town's distributor is known, or the state has one."""
    return suggestions_for([place], company)[0][1]


def suggestions_for(
    places: list[Place], company: Company | None
) -> list[tuple[list[Distributor], Distributor | None]]:
    """For each place its distributors and the likely one, in two queries however many places there are."""
    states = {place.state for place in places}
    present = list(catalogue_for(company).filter(Q(state__in=states) | Q(areas__state__in=states)).distinct())
    return [(ranked := _ranked(present, place), _likely(ranked, place)) for place in places]


def choose_distributor(
    code: str, place: Place | None, company: Company | None, remarks: Remarks
) -> Distributor:
    """The one that the code names, provided that it can serve the place."""
    nearby, likely = suggestions_for([place], company)[0] if place else ([], None)
    chosen = next((item for item in nearby if item.code == code), None)
    if chosen is None:
        chosen = _named(code, company)
        if place and (chosen.state or place.country != chosen.country):
            raise not_served(chosen.name, place)
    if place and likely and _reach(likely, place) == Reach.TOWN and _reach(chosen, place) >= Reach.STATE:
        remarks.warn(
            note(
                "unusual_distributor",
                "{town} is usually served by {usual}, not {distributor}. Check the customer's bill.",
                town=place.municipality,
                usual=likely.name,
                distributor=chosen.name,
            )
        )
    return chosen


def _named(code: str, company: Company | None) -> Distributor:
    catalogue = catalogue_for(company).prefetch_related(None).filter(country="BR")
    if found := catalogue.filter(code=code).first():
        return found
    raise unknown_code(code, dict(catalogue.values_list("code", "name")))


def unknown_code(code: str, names: dict[str, str]) -> InputError:
    query = fold(code)
    if not names:
        return refusal("tariff.code", "The tariff catalogue is empty. An administrator must load it.")
    near = [known for known, name in names.items() if query and query in fold(f"{known} {name}")]
    if near := near[:6] or get_close_matches(code, names, 4):
        return refusal(
            "tariff.code",
            "The catalogue has no tariff “{code}”. Did you mean {codes}?",
            code=code,
            codes=", ".join(near),
        )
    return refusal("tariff.code", "The catalogue has no tariff “{code}”.", code=code)


def _reach(distributor: Distributor, place: Place) -> Reach:
    if distributor.country != place.country:
        return Reach.NONE
    areas = {area.town_key: area for area in distributor.areas.all() if area.state == place.state}
    if area := areas.get(fold(place.municipality)):
        return Reach.PART_OF_TOWN if area.partly else Reach.TOWN
    if distributor.state == place.state or "" in areas:
        return Reach.STATE
    return Reach.OTHER_TOWNS_OF_STATE if areas else Reach.NONE


def _ranked(distributors: list[Distributor], place: Place) -> list[Distributor]:
    def order(item: Distributor) -> tuple[Reach, int]:
        return _reach(item, place), -sum(area.state == place.state for area in item.areas.all())

    return sorted((item for item in distributors if _reach(item, place) != Reach.NONE), key=order)


def _likely(ranked: list[Distributor], place: Place) -> Distributor | None:
    reaches = [_reach(item, place) for item in ranked]
    if reaches.count(Reach.TOWN) == 1:
        return ranked[0]
    candidates = sum(reach <= Reach.STATE for reach in reaches)
    return ranked[0] if candidates == 1 and reaches[0] == Reach.STATE else None
