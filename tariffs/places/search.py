import math
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from calculations.errors import InputError, refusal
from tariffs.places.coordinates import parse_coordinates
from tariffs.places.gazetteer import Town, timezone_at, towns_of, zone_countries
from tariffs.places.names import fold

MAX_LENGTH = 200
# A bare name means the biggest of its namesakes if that is a city, and this many times the next.
CITY_POPULATION = 100_000
DOMINANCE = 10


@dataclass(frozen=True)
class Place:
    name: str
    state: str
    """The UF in Brazil, the district in Portugal, the department in Colombia."""
    country: str
    latitude: float
    longitude: float
    timezone: str
    label: str
    """`find_place` gives this place back for it."""
    municipality: str
    """The name itself, except for a neighbourhood or a parish."""


def search_towns(text: str, country: str | None = None, limit: int = 8) -> list[Place]:
    """Whole names first, then names that start so, then any words; bigger towns first within each."""
    return [_place(town) for town in _matches(text, country)[:limit]]


def find_place(text: str, country: str | None = None) -> Place:
    """The one place meant by a label, a town's name or coordinates."""
    if len(text) > MAX_LENGTH:
        raise refusal("site.place", "Use at most {count} characters for the town.", count=MAX_LENGTH)
    if coordinates := parse_coordinates(text):
        place = place_at(*coordinates)
        if country and place.country != country:
            raise refusal(
                "site.place",
                "These coordinates are in another country, near {town} ({country}). Check their order and signs.",
                town=place.name,
                country=place.country,
            )
        return place
    query, matches = fold(text), _matches(text, country)
    if not query:
        raise refusal("site.place", "Type a town or its coordinates.")
    found = (
        [town for town in matches if town.spellings[0] == query]
        or [town for town in matches if town.folded_name == query]
        or [town for town in matches if query in town.spellings]
    )
    if not found:
        raise _not_found(text.strip(), matches or _near_misses(query, country))
    if len(found) > 1 and found[0].population < max(CITY_POPULATION, DOMINANCE * found[1].population):
        raise refusal(
            "site.place",
            "Several towns are called “{text}”. Choose one: {towns}.",
            text=text.strip(),
            towns=_labels(found, 8),
        )
    return _place(found[0])


def place_at(latitude: float, longitude: float) -> Place:
    """That very point, with the name and state of the nearest town in its country. The sea is refused."""
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
        raise refusal("site.place", "Latitude goes from -90 to 90, and longitude from -180 to 180.")
    latitude, longitude = round(latitude, 6), round(longitude, 6)
    zone = timezone_at(latitude, longitude)
    country = zone_countries().get(zone)
    towns = towns_of(country) if country else ()
    if not towns:
        raise refusal("site.place", "There is no town near these coordinates. Check their order and signs.")
    squeeze = math.cos(math.radians(latitude))
    town = min(towns, key=lambda t: math.hypot(t.latitude - latitude, (t.longitude - longitude) * squeeze))
    point = ", ".join(f"{angle:.6f}".rstrip("0").rstrip(".") for angle in (latitude, longitude))
    # The nearest known neighbourhood is seldom the right one, so only its municipality is named.
    name = town.municipality
    label = f"{point} ({name}, {town.state})"
    return Place(name, town.state, town.country, latitude, longitude, zone, label, name)


def suggest_places(text: str, country: str | None = None, limit: int = 8) -> list[Place]:
    """For a box that takes towns and coordinates alike. What is half typed or wrong gives no places."""
    try:
        if len(text) <= MAX_LENGTH and parse_coordinates(text):
            return [find_place(text, country)]
    except InputError:
        return []
    return search_towns(text, country, limit)


def _matches(text: str, country: str | None) -> list[Town]:
    query = fold(text) if len(text) <= MAX_LENGTH else ""
    return list(_ranked_matches(query, country)) if query else []


@lru_cache(maxsize=500)
def _ranked_matches(query: str, country: str | None) -> tuple[Town, ...]:
    """Remembered, since the builder names the same town with every keystroke."""
    towns = list(towns_of(country))
    for word in set(query.split()):
        start = " " + word
        towns = [town for town in towns if start in town.words]
    return tuple(sorted(towns, key=lambda town: _rank(town, query)))


def _rank(town: Town, query: str) -> int:
    if query == town.folded_name or query in town.spellings:
        return 0
    if town.folded_name.startswith(query):
        return 1
    if any(spelling.startswith(query) for spelling in town.spellings):
        return 2
    return 3 if f" {query.split()[0]}" in f" {town.folded_name}" else 4


def _near_misses(query: str, country: str | None) -> list[Town]:
    spelt = {name: town for town in towns_of(country)[::-1] for name in (town.folded_name, town.spellings[0])}
    return list(dict.fromkeys(spelt[name] for name in get_close_matches(query, spelt, 4, 0.8)))


def _not_found(text: str, candidates: list[Town]) -> InputError:
    if candidates:
        return refusal(
            "site.place",
            "No town called “{text}” was found. Did you mean {towns}? You can also paste coordinates.",
            text=text,
            towns=_labels(candidates, 4),
        )
    return refusal(
        "site.place",
        "No town called “{text}” was found. Paste its coordinates, such as -22.91, -43.2.",
        text=text,
    )


def _labels(towns: list[Town], limit: int) -> str:
    return "; ".join(town.label for town in towns[:limit])


def _place(town: Town) -> Place:
    zone = timezone_at(town.latitude, town.longitude)
    return Place(
        town.name,
        town.state,
        town.country,
        town.latitude,
        town.longitude,
        zone,
        town.label,
        town.municipality,
    )
