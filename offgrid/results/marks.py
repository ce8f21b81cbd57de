"""A colour and a shape for each technology, and the map drawn with them."""

import json
import math
from dataclasses import dataclass

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from calculations.notes import Json
from offgrid.results.map import LONGEST_LABEL, MOST_LABELS, WIDTH, round_below
from ui import formats
from ui.charts.description import LINE_COLOURS

Shape = tuple[tuple[float, float], ...]


def _polygon(corners: int, *radii: float, turn: float = 0) -> Shape:
    angles = [2 * math.pi * (corner + turn) / corners for corner in range(corners)]
    return tuple(
        (round(radii[n % len(radii)] * math.sin(a), 2), round(-radii[n % len(radii)] * math.cos(a), 2))
        for n, a in enumerate(angles)
    )


SHAPES = (
    _polygon(14, 1),
    _polygon(4, 1.25),
    _polygon(3, 1.35),
    _polygon(4, 1.25, turn=0.5),
    _polygon(10, 1.5, 0.7),
    _polygon(3, 1.35, turn=0.5),
    _polygon(8, 1.5, 0.6),
)
CROSS = _polygon(8, 1.4, 0.4, turn=1)
# Places in LINE_COLOURS. A kind's first model always looks the same.
KIND_LOOKS = {"solar": (0, 0), "hydrokinetic": (1, 1), "wind": (3, 2), "diesel": (9, 3), "grid": (2, 4)}
SPARE_COLOURS = (5, 8, 7, 4, 10)
UNSERVED_COLOUR = "#6f7b82"
DENSE = 1000
"""More marks than this would bury the river and the line, which are then drawn on top."""


@dataclass(frozen=True)
class Mark:
    name: str
    colour: str
    shape: Shape

    def path(self, x: float = 0, y: float = 0, radius: float = 5) -> str:
        return "M" + " ".join(f"{x + dx * radius:.1f},{y + dy * radius:.1f}" for dx, dy in self.shape) + "z"


def marks_for(technologies: list[Json]) -> list[Mark]:
    """One for each technology, and a last one for the communities that none serves."""
    looks, marks, spares = dict(KIND_LOOKS), [], 0
    for technology in technologies:
        if (look := looks.pop(technology["kind"], None)) is None:
            look = SPARE_COLOURS[spares % len(SPARE_COLOURS)], (len(KIND_LOOKS) + spares) % len(SHAPES)
            spares += 1
        marks.append(Mark(technology["name"], LINE_COLOURS[look[0]], SHAPES[look[1]]))
    return [*marks, Mark(_("Nothing feasible"), UNSERVED_COLOUR, CROSS)]


def _degrees(lines: list[list[float]]) -> list[tuple[str, str]]:
    return [(formats.short_number(degrees, 3) + "°", str(at)) for degrees, at in lines]


def _label(name: str, x: float, y: float) -> tuple[str, str, str]:
    return Truncator(name).chars(LONGEST_LABEL), str(x), str(y)


def drawing(layout: Json, marks: list[Mark], *, live: bool) -> Json:
    """For offgrid/results/map.html. On a `live` map the script draws the marks, at every zoom."""
    points, town = layout["points"], layout["town"]
    radius = min(max(150 / math.sqrt(len(points)), 2.5), 9)
    shown: list[dict[tuple[int, int], str]] = [{} for _mark in marks]
    for x, y, index, _name in [] if live else points:
        # Marks that would hide each other are drawn once.
        shown[index].setdefault((round(x / radius), round(y / radius)), marks[index].path(x, y, radius))
    km = round_below(layout["km_per_unit"] * WIDTH / 4)
    script = {"points": points, "km_per_unit": layout["km_per_unit"], "marks": [vars(mark) for mark in marks]}
    return {
        "layers": [(mark, "".join(paths.values())) for mark, paths in zip(marks, shown, strict=True)],
        "labels": [_label(name, x, y) for x, y, _index, name in points] if len(points) <= MOST_LABELS else [],
        "town": town and _label(town["name"] or _("Supply town"), *town["at"]),
        "is_dense": len(points) > DENSE,
        "river": layout.get("river"),
        "grid": layout.get("grid"),
        "parallels": _degrees(layout["parallels"]),
        "meridians": _degrees(layout["meridians"]),
        "scale_km": km,
        "scale_percent": f"{100 * km / layout['km_per_unit'] / WIDTH:.2f}",
        "script": json.dumps(script, separators=(",", ":")) if live else "",
    }
