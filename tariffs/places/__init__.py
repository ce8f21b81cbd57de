"""Towns and coordinates, with no database and no network."""

from tariffs.places.search import Place, find_place, place_at, search_towns, suggest_places

__all__ = ["Place", "find_place", "place_at", "search_towns", "suggest_places"]
