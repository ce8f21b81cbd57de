"""One study, from its document to its result."""

from typing import Any

import numpy as np

from calculations import ENGINE_VERSION
from calculations.arrays import DAYS_IN_MONTH, Floats
from calculations.document.parsing import parse
from calculations.errors import refusal
from calculations.notes import Json, Remarks, assumption, note
from calculations.offgrid.costing import Costing, Terms, costing, winners
from calculations.offgrid.document import Study
from calculations.offgrid.geography import check_not_swapped, km_between, km_to_line
from calculations.offgrid.sensitivity import mean_known, sensitivity
from calculations.offgrid.technologies import Grid, Places
from calculations.progress import Progress, unwatched
from calculations.weather.climate import nearest_city


def run_study(document: Any, remarks: Remarks | None = None, progress: Progress = unwatched) -> Json:
    """The result of a self-contained study. Raises InputError, which names each bad key."""
    study, remarks = parse(Study, document), remarks or Remarks()
    places, terms = _places(study, remarks), Terms(study.years, study.discount_rate)
    costings = [costing(technology, places, terms) for technology in study.technologies]
    best = winners(costings)
    _explain(study, costings, int((best < 0).sum()), remarks)
    options = zip(*(_options(study, costings, index) for index in range(len(costings))), strict=True)
    facts = _rows(
        {
            key: getattr(places, key)
            for key in ("demand_kwh", "river_km", "grid_km", "distance_km", "travel_hours")
        }
        | {"ghi_kwh_m2_day": places.ghi, "wind_m_s": places.wind_m_s}
    )
    return {
        "engine_version": ENGINE_VERSION,
        "currency": study.currency,
        "communities": [
            {"name": place.name, "latitude": place.latitude, "longitude": place.longitude, **known}
            | {"best": study.technologies[winner].name if winner >= 0 else None, "options": list(own)}
            for place, known, winner, own in zip(
                study.communities, facts, best.tolist(), options, strict=True
            )
        ],
        "technologies": [
            {
                "name": technology.name,
                "kind": technology.kind,
                "wins": int((best == index).sum()),
                "feasible": int(np.isfinite(item.units).sum()),
                "mean_lcoe_delivered": mean_known(item.lcoe),
                "mean_lcoe_generated": mean_known(item.total / item.generated_kwh),
                "mean_breakdown": {key: mean_known(cost) for key, cost in item.breakdown.items()},
            }
            for index, (technology, item) in enumerate(zip(study.technologies, costings, strict=True))
        ],
        "sensitivity": sensitivity(study, places, terms, best, progress),
        "assumptions": [item.as_json() for item in remarks.assumptions.values()],
        "warnings": [warning.as_json() for warning in remarks.warnings],
    }


def _rows(columns: dict[str, Floats]) -> list[Json]:
    table = np.array(list(columns.values())).T
    values = table.astype(object)
    values[~np.isfinite(table)] = None
    return [dict(zip(columns, row, strict=True)) for row in values.tolist()]


def _places(study: Study, remarks: Remarks) -> Places:
    def column(key: str) -> Floats:
        return np.array([getattr(community, key) for community in study.communities], dtype=float)

    points = np.column_stack([column("latitude"), column("longitude")])
    check_not_swapped(study, points)
    distance, hours = column("distance_km"), column("travel_hours")
    if town := study.supply_town:
        distance = np.where(
            np.isnan(distance),
            town.detour * km_between(points, np.array([town.latitude, town.longitude])),
            distance,
        )
        hours = np.where(np.isnan(hours), distance / town.speed_kmh, hours)
        remarks.assume(
            assumption(
                "supply_town.detour", "Route over straight line", town.detour, "", town.source_of("detour")
            ),
            assumption(
                "supply_town.speed_kmh", "Travel speed, km/h", town.speed_kmh, "", town.source_of("speed_kmh")
            ),
        )
    needs = {
        "distance_km": (distance, any(technology.freight_per_km for technology in study.technologies)),
        "travel_hours": (hours, any(technology.kind == "diesel" for technology in study.technologies)),
    }
    for key, (values, needed) in needs.items():
        if needed and np.isnan(values).any():
            raise refusal(
                f"communities.{np.isnan(values).argmax()}.{key}",
                "Give this, or a supply town to work it out from.",
            )
    return Places(
        demand_kwh=np.array(
            [community.demand(study.people_per_household) for community in study.communities]
        ),
        ghi=_sun(study, column("ghi_kwh_m2_day"), points, remarks),
        wind_m_s=column("wind_m_s"),
        distance_km=np.nan_to_num(distance),
        travel_hours=np.nan_to_num(hours),
        river_km=km_to_line(points, study.river),
        grid_km=km_to_line(points, study.grid),
        river_m_s=np.array(study.river.speed_m_s if study.river else [0.0] * 12),
    )


def _sun(study: Study, ghi: Floats, points: Floats, remarks: Remarks) -> Floats:
    missing = np.flatnonzero(np.isnan(ghi))
    if missing.size and any(technology.kind == "solar" for technology in study.technologies):
        cells, cell_of = np.unique(points[missing].round(1), axis=0, return_inverse=True)
        means = [
            np.average(nearest_city(*cell)[0].monthly_ghi, weights=DAYS_IN_MONTH) for cell in cells.tolist()
        ]
        ghi[missing] = np.array(means)[cell_of]
        remarks.warn(
            note("sun_from_city", "Communities whose sun is the nearest city's: {count}.", count=len(missing))
        )
    return ghi


def _options(study: Study, costings: list[Costing], index: int) -> list[Json]:
    technology, item = study.technologies[index], costings[index]
    figures = {
        "net_present_cost": item.total,
        "lcoe_generated": item.total / item.generated_kwh,
        "lcoe_delivered": item.lcoe,
    }
    if isinstance(technology, Grid):
        figures["break_even_km"] = _break_even_km(technology, item, study, costings)
    parts = zip(
        item.units.tolist(),
        item.first_unmet_year.tolist(),
        _rows(figures),
        _rows(item.breakdown),
        strict=True,
    )
    return [
        {
            "name": technology.name,
            "feasible": (feasible := units >= 1),
            "units": int(units) if feasible else None,
        }
        | row
        | {"breakdown": breakdown if feasible else None, "first_unmet_year": unmet or None}
        for units, unmet, row, breakdown in parts
    ]


def _break_even_km(grid: Grid, item: Costing, study: Study, costings: list[Costing]) -> Floats:
    """The length of line at which the grid costs as much per kWh as the best of the other kinds."""
    rivals = [
        other.lcoe
        for technology, other in zip(study.technologies, costings, strict=True)
        if technology.kind != "grid"
    ]
    cheapest = np.fmin.reduce(rivals) if rivals else np.nan
    room = cheapest * item.delivered_kwh - (item.total - item.breakdown["line"])
    return np.maximum(room, 0) / (grid.line_cost_per_km or np.nan)


def _explain(study: Study, costings: list[Costing], unserved: int, remarks: Remarks) -> None:
    remarks.assume(
        assumption("years", "Horizon", study.years, "years"),
        assumption("discount_rate", "Discount rate", study.discount_rate, "share"),
    )
    if any(community.tier and not community.demand_kwh for community in study.communities):
        source = study.source_of("people_per_household")
        remarks.assume(
            assumption(
                "people_per_household", "People in a household", study.people_per_household, "", source
            )
        )
    if study.river:
        remarks.assume(
            assumption(
                "river.speed_m_s", "Mean river speed, m/s", round(float(np.mean(study.river.speed_m_s)), 2)
            )
        )
    for technology, item in zip(study.technologies, costings, strict=True):
        if count := int(np.isnan(item.units).sum()):
            remarks.warn(
                note(
                    "not_feasible",
                    "Communities where {name} is not feasible, for lack of its resource or of data on it: {count}.",
                    name=technology.name,
                    count=count,
                )
            )
        if (years := item.first_unmet_year[item.first_unmet_year > 0]).size:
            remarks.warn(
                note(
                    "unmet_demand",
                    "Communities where {name} falls short of demand, from year {year} at the earliest: {count}.",
                    name=technology.name,
                    year=int(years.min()),
                    count=len(years),
                )
            )
    if unserved:
        remarks.warn(note("unserved", "Communities that no technology can serve: {count}.", count=unserved))
