import numpy as np

from calculations.arrays import Floats
from calculations.errors import refusal

EARTH_RADIUS_KM = 6371.0


def nearest(points: Floats, near: tuple[float, float] | None) -> tuple[int, float]:
    """Which of these (latitude, longitude) is nearest, and its distance in km. One place alone needs no `near`."""
    if near is None:
        if not (points == points[0]).all():
            raise refusal(
                "", "The file holds several places. Give the site's coordinates, to choose the nearest."
            )
        return 0, 0
    (north, east), (lat, lon) = np.radians(points).T, np.radians(near)
    haversine = np.sin((north - lat) / 2) ** 2 + np.cos(lat) * np.cos(north) * np.sin((east - lon) / 2) ** 2
    index = int(np.nan_to_num(haversine, nan=2).argmin())
    return index, float(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(min(1, haversine[index]))))
