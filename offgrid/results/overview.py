"""What needs every community: worked out once, in no language."""

import math

from calculations.notes import Json
from offgrid.results.map import lay_out


def best_option(place: Json) -> Json | None:
    return next((option for option in place["options"] if option["name"] == place["best"]), None)


def ranks(places: list[Json]) -> list[int]:
    """From 1, for the community that is cheapest to serve. Those that nothing serves come last."""
    costs = [option["lcoe_delivered"] if (option := best_option(place)) else math.inf for place in places]
    found = [0] * len(places)
    for rank, index in enumerate(sorted(range(len(places)), key=costs.__getitem__), 1):
        found[index] = rank
    return found


def overview(document: Json, result: Json) -> Json:
    places = result["communities"]
    chosen = [option for place in places if (option := best_option(place))]
    cost = sum(option["net_present_cost"] for option in chosen)
    weighted = [
        (option["lcoe_delivered"], place["demand_kwh"]) for place in places if (option := best_option(place))
    ]
    served_kwh = sum(kwh for _lcoe, kwh in weighted)
    return {
        "count": len(places),
        "unserved": len(places) - len(chosen),
        "demand_kwh": sum(place["demand_kwh"] for place in places),
        "net_present_cost": cost if chosen else None,
        "lcoe": sum(lcoe * kwh for lcoe, kwh in weighted) / served_kwh if chosen else None,
        "years": document["years"],
        "map": lay_out(document, result),
    }
