"""RFC 7946, with flat properties, which GIS programs show as columns."""

import json

from calculations.notes import Json
from offgrid.exports.report import Report
from offgrid.results.overview import best_option


def _feature(kind: str, coordinates: list, properties: Json) -> Json:
    return {
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates},
        "properties": properties,
    }


def _community(rank: int, place: Json, currency: str) -> Json:
    best = best_option(place) or {}
    properties = {"layer": "community", "rank": rank, "currency": currency}
    properties |= {
        key: value for key, value in place.items() if key not in ("options", "latitude", "longitude")
    }
    properties |= {key: best.get(key) for key in ("units", "net_present_cost", "lcoe_delivered")}
    properties |= {
        f"lcoe_delivered:{option['name']}": option["lcoe_delivered"] for option in place["options"]
    }
    return _feature("Point", [place["longitude"], place["latitude"]], properties)


def render(report: Report) -> bytes:
    features = [_community(rank, place, report.result["currency"]) for rank, place in report.ranked()]
    for key in ("river", "grid"):
        if section := report.document.get(key):
            lines = [line * 2 if len(line) == 1 else line for line in section["lines"]]
            features.append(
                _feature(
                    "MultiLineString", [[point[::-1] for point in line] for line in lines], {"layer": key}
                )
            )
    if town := report.document.get("supply_town"):
        properties = {"layer": "supply_town", "name": town.get("name")}
        features.append(_feature("Point", [town["longitude"], town["latitude"]], properties))
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()
