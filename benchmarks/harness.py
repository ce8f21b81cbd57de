import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Measure:
    name: str
    value: float
    unit: str
    limit: float | None = None
    """The most that the value may be."""

    @property
    def holds(self) -> bool:
        return self.limit is None or self.value <= self.limit


def timings(work: Callable[[], object], repeats: int) -> list[float]:
    """Seconds for each run, after one that is not counted because it pays for imports."""
    work()
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - began)
    return seconds


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    return min(timings(work, repeats))


def median_seconds(work: Callable[[], object], repeats: int = 9) -> float:
    return median(timings(work, repeats))
