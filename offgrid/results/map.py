"""The study on a flat frame, north up, in the units of an SVG."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from calculations.arrays import Floats
from calculations.notes import Json

WIDTH, HEIGHT = 800, 600
KM_PER_DEGREE = 111.2
MARGIN = 1.25
SMALLEST_SPAN_DEGREES = 0.05
LINES_MAY_WIDEN = 2
"""A river or line that would stretch the frame more than this is cut at its edge."""
MOST_LABELS = 30
LONGEST_LABEL = 24


@dataclass(frozen=True)
class Frame:
    centre: Floats
    units_per_degree: float

    @classmethod
    def around(cls, points: Floats) -> "Frame":
        low, high = points.min(axis=0), points.max(axis=0)
        centre = (low + high) / 2
        tall, wide = np.maximum((high - low) * (1, _narrowing(centre)), SMALLEST_SPAN_DEGREES)
        return cls(centre, float(min(HEIGHT / tall, WIDTH / wide)) / MARGIN)

    def flat(self, points: Floats) -> Floats:
        north, east = ((points - self.centre) * self.units_per_degree).T
        return np.column_stack([WIDTH / 2 + east * _narrowing(self.centre), HEIGHT / 2 - north])


def _narrowing(centre: Floats) -> float:
    return max(math.cos(math.radians(centre[0])), 0.05)


def round_below(value: float) -> float:
    power = 10 ** math.floor(math.log10(value))
    return max(step for step in (1, 2, 5) if step * power <= value * 1.000001) * power


def _path(frame: Frame, lines: list[list[list[float]]]) -> str:
    drawn = shapely.MultiLineString(
        [frame.flat(np.array(line * 2 if len(line) == 1 else line)) for line in lines]
    )
    visible = shapely.get_parts(
        shapely.clip_by_rect(drawn, 0, 0, WIDTH, HEIGHT).simplify(0.05, preserve_topology=False)
    )
    runs = [part.coords for part in visible] + [
        [*frame.flat(np.array(line * 2))] for line in lines if len(line) == 1
    ]
    return "".join("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in run) for run in runs if len(run))


def _graticule(frame: Frame) -> list[list[list[float]]]:
    """Parallels, then meridians, each as its degrees and its place on the frame."""
    step = round_below(HEIGHT / frame.units_per_degree / 3)
    found = []
    for axis, size in enumerate((HEIGHT, WIDTH)):
        degrees = (np.arange(-40, 41) + round(frame.centre[axis] / step)) * step
        at = frame.flat(np.column_stack([degrees, degrees]))[:, 1 - axis]
        inside = (at > 50) & (at < size - 60) & (np.abs(degrees) <= (90, 180)[axis])
        found.append(np.column_stack([degrees, at])[inside].round(3).tolist())
    return found


def lay_out(document: Json, result: Json) -> Json:
    places, town = result["communities"], document.get("supply_town")
    spots = np.array([(place["latitude"], place["longitude"]) for place in [*places, *filter(None, [town])]])
    lines = {key: document[key]["lines"] for key in ("river", "grid") if document.get(key)}
    frame = Frame.around(spots)
    wider = Frame.around(np.vstack([spots, *(line for parts in lines.values() for line in parts)]))
    if len(places) == 1 or wider.units_per_degree * LINES_MAY_WIDEN >= frame.units_per_degree:
        frame = wider
    order = {technology["name"]: index for index, technology in enumerate(result["technologies"])}
    flat = frame.flat(spots).round(2).tolist()
    parallels, meridians = _graticule(frame)
    return {
        "points": [
            [*at, order.get(place["best"], len(order)), place["name"]]
            for at, place in zip(flat, places, strict=False)
        ],
        "town": town and {"at": flat[-1], "name": town.get("name") or ""},
        "km_per_unit": KM_PER_DEGREE / frame.units_per_degree,
        "parallels": parallels,
        "meridians": meridians,
        **{key: _path(frame, parts) for key, parts in lines.items()},
    }
