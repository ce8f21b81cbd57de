"""A spreadsheet of communities, as the `communities` of an off-grid study."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from calculations.arrays import Floats
from calculations.document.parsing import MOST_PROBLEMS, parse
from calculations.errors import InputError, Problem, refusal
from calculations.notes import Json
from calculations.offgrid.document import MOST_COMMUNITIES, Community
from calculations.offgrid.geography import swapped_among
from readers.geometry import coordinates
from readers.tables import Limits, Record, fold, naming, read_records

LIMITS = Limits(rows=MOST_COMMUNITIES + 100)
NUMBERS = {
    "people": ("population", "pessoas", "habitantes", "população", "moradores", "personas", "población"),
    "tier": ("access tier", "nível", "nível de acesso", "nivel de acceso", "faixa"),
    "kwh_per_person": ("kWh por pessoa", "kWh/pessoa", "kWh por persona", "kWh por habitante", "kWh/person"),
    "demand_kwh": ("demand", "demanda", "procura", "consumo", "consumption", "demanda kWh", "consumo kWh"),
    "ghi_kwh_m2_day": ("ghi", "sun", "sol", "irradiation", "irradiação", "irradiación", "radiação", "hsp"),
    "wind_m_s": ("wind", "wind speed", "vento", "velocidade do vento", "viento", "velocidad del viento"),
    "distance_km": ("distance", "distância", "distância km"),
    "travel_hours": ("travel time", "hours", "horas", "tempo de viagem", "tiempo de viaje"),
}
COLUMNS = {
    "name": ("Name", "nome", "nombre", "community", "comunidade", "comunidad", "localidade"),
    **coordinates.COLUMNS,
    **NUMBERS,
}
_ENERGY = {"month mes mensal mensual": 12, "day dia diario diaria": 365, "mwh": 1000, "wh": 0.001}
# Words in a heading that name another unit than ours, with the factor to ours.
UNITS: dict[str, dict[str, float]] = {
    "demand_kwh": _ENERGY,
    "kwh_per_person": _ENERGY,
    "ghi_kwh_m2_day": {"year ano": 1 / 365, "wh": 0.001, "mj": 1 / 3.6},
    "wind_m_s": {"km kmh": 1 / 3.6, "knots kt nos nudos": 0.514444},
    "distance_km": {"m metros metres meters": 0.001, "mi miles": 1.609344},
    "travel_hours": {"min minutes minutos": 1 / 60, "days dias": 24},
}
PER_PERSON = {"person", "pessoa", "persona", "habitante", "hab", "capita"}


@dataclass(frozen=True)
class CellProblem(Problem):
    """The engine's note on one value, with where it stands in the file."""

    line: int
    column: str

    def __str__(self) -> str:
        return f"{self.path}: Line {self.line}, {self.column}: {self.note.message}"


def read_communities(
    content: bytes, name: str, *, tier: int | None = None, known: Floats | None = None
) -> list[Json]:
    """`tier` serves rows with people alone. `known` are places nearby, which show up swapped coordinates."""
    communities: list[Json] = []
    lines: dict[str, int] = {}
    problems: list[Problem] = []
    headings: dict[tuple[str, str], tuple[str, float]] = {}
    with naming(name):
        for record in read_records(content, name, COLUMNS, ("name", *coordinates.COLUMNS), LIMITS):
            if not (record.has("people") or record.has("demand_kwh")):
                raise refusal("", "The file needs a column for the people or for the demand in kWh.")
            try:
                community = _community(record, tier, headings)
                if (key := community["name"].casefold()) in lines:
                    raise refusal(
                        "",
                        "Line {line}: the name “{name}” is already on line {first}.",
                        line=str(record.line),
                        name=community["name"],
                        first=str(lines[key]),
                    )
            except InputError as error:
                problems += [Problem("", p.note) if type(p) is Problem else p for p in error.problems]
                if len(problems) >= MOST_PROBLEMS:
                    break
            else:
                lines[key] = record.line
                communities.append(community)
        problems += _swapped(communities, list(lines.values()), known)
        if problems:
            raise InputError(*[p for n, p in enumerate(problems) if p not in problems[:n]][:MOST_PROBLEMS])
        if not communities:
            raise refusal("", "The file has no communities under its header.")
    return communities


def _meaning(key: str, heading: str) -> tuple[str, float]:
    words = set(re.sub(r"\b([km]) wh\b", r"\1wh", fold(heading)).split())
    if key == "demand_kwh" and words & {"w", "kw", "mw", "kva"}:
        raise refusal("", "“{column}” is a power. Give the demand as energy, in kWh a year.", column=heading)
    factors = [factor for names, factor in UNITS.get(key, {}).items() if words & set(names.split())]
    return "kwh_per_person" if key == "demand_kwh" and words & PER_PERSON else key, float(np.prod(factors))


def _community(record: Record, tier: int | None, headings: dict[tuple[str, str], tuple[str, float]]) -> Json:
    latitude, longitude = coordinates.point_of(record)
    community: Json = {"latitude": latitude, "longitude": longitude}
    if name := " ".join(record.text("name").split()):
        community["name"] = name
    for column in NUMBERS:
        if (value := record.number(column)) is not None:
            if (found := (column, record.heading(column))) not in headings:
                headings[found] = _meaning(*found)
            key, factor = headings[found]
            community[key] = int(value) if key == "tier" and value.is_integer() else value * factor
    if not community.keys() & {"tier", "kwh_per_person", "demand_kwh"}:
        if tier is None:
            raise refusal("", "Line {line}: give a tier, kWh per person or a demand.", line=str(record.line))
        community["tier"] = tier
    if "demand_kwh" not in community and {"tier", "kwh_per_person"} <= community.keys():
        raise refusal("", "Line {line}: give a tier or kWh per person, not both.", line=str(record.line))
    try:
        parse(Community, community)
    except InputError as error:
        raise InputError(
            *(
                CellProblem("", p.note, record.line, record.heading(p.path) if record.has(p.path) else p.path)
                for p in error.problems
            )
        ) from None
    return community


def _swapped(communities: list[Json], lines: list[int], known: Floats | None) -> Iterator[Problem]:
    if communities:
        points = np.array([(place["latitude"], place["longitude"]) for place in communities])
        for index in swapped_among(points, points if known is None else known)[:MOST_PROBLEMS]:
            yield from coordinates.swapped_at(lines[index]).problems
