"""Distances on the WGS 84 ellipsoid, in km."""

import numpy as np
import shapely
from pyproj import Geod, Proj

from calculations.arrays import Floats
from calculations.errors import refusal
from calculations.offgrid.document import Line, Study

EARTH = Geod(ellps="WGS84")
# A point this far from the rest, which would be this much nearer with its coordinates swapped, has them swapped.
FAR_KM = 1000
NEARER = 5


def km_between(points: Floats, others: Floats) -> Floats:
    """Both are (N, 2) of latitude and longitude; `others` may be one point."""
    others = np.broadcast_to(others, points.shape)
    return (
        np.array(EARTH.inv(*(column.tolist() for pair in (points, others) for column in pair.T[::-1]))[2])
        / 1000
    )


def km_to_line(points: Floats, line: Line | None) -> Floats:
    """The nearest point is found in a local metric projection, and measured on the ellipsoid."""
    if line is None:
        return np.full(len(points), np.nan)
    parts = [np.array(part * 2 if len(part) == 1 else part) for part in line.lines]
    centre = np.median(np.vstack(parts), axis=0)
    projection = Proj(proj="aeqd", lat_0=centre[0], lon_0=centre[1], ellps="WGS84")

    def flat(degrees: Floats) -> Floats:
        return np.column_stack(projection(degrees[:, 1].tolist(), degrees[:, 0].tolist()))

    starts, ends = (
        flat(np.vstack([part[:-1] for part in parts])),
        flat(np.vstack([part[1:] for part in parts])),
    )
    places = flat(points)
    tree = shapely.STRtree(shapely.linestrings(np.stack([starts, ends], axis=1)))
    segment = tree.nearest(shapely.points(places))
    start, along = starts[segment], (ends - starts)[segment]
    share = np.clip(((places - start) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9), 0, 1)
    east, north = (start + share[:, None] * along).T.tolist()
    longitude, latitude = projection(east, north, inverse=True)
    return km_between(points, np.column_stack([latitude, longitude]))


def swapped_among(points: Floats, known: Floats) -> list[int]:
    """Which points look swapped, judged by where the known ones lie."""
    centre = np.median(known, axis=0)
    far = np.flatnonzero((np.abs(points[:, 1]) <= 90) & (km_between(points, centre) > FAR_KM))
    if not far.size:
        return []
    return far[km_between(points[far, ::-1], centre) * NEARER < km_between(points[far], centre)].tolist()


def check_not_swapped(study: Study, points: Floats) -> None:
    """Against the river, the line or the town if there is one, or else the other communities."""
    line, town = study.river or study.grid, study.supply_town
    known = np.vstack(line.lines) if line else np.array([[town.latitude, town.longitude]]) if town else points
    for index in swapped_among(points, known)[:1]:
        raise refusal(
            f"communities.{index}.latitude",
            "The latitude and longitude of “{name}” look swapped.",
            name=study.communities[index].name,
        )
