from bisect import bisect_right
from collections.abc import Sequence

LEVELS = ("red", "orange", "yellow", "green")
USUAL_LIMITS = (0.7, 0.8, 0.9)


def level(plant_yield: float, limits: Sequence[float] = USUAL_LIMITS) -> str:
    """A yield exactly on a limit is in the higher level, also after floating-point noise."""
    return LEVELS[bisect_right(limits, round(plant_yield, 9))]
