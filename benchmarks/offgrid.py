"""Many communities and five technologies along a long river."""

import json
import tracemalloc

import numpy as np
from django.conf import settings

from benchmarks.harness import Measure, median_seconds
from calculations.notes import Json
from calculations.offgrid.study import run_study


def study(count: int) -> Json:
    matapi = json.loads((settings.BASE_DIR / "tests/cases/offgrid/matapi.json").read_text(encoding="utf-8"))[
        "input"
    ]
    random, along = np.random.default_rng(0), np.linspace(0, 3, 5000)
    first = matapi["communities"][0]
    communities = [
        first | {"name": str(index), "latitude": north, "longitude": east - 54, "people": 50 + index % 400}
        for index, (north, east) in enumerate(random.uniform(0, 3, (count, 2)).tolist())
    ]
    river = {"lines": [np.column_stack([along, 0.4 * np.sin(9 * along) - 52.5]).tolist()], "speed_m_s": 1}
    technologies = [*matapi["technologies"], {"kind": "grid", "name": "Grid", "price_per_kwh": 0.15}]
    return matapi | {"communities": communities, "river": river, "technologies": technologies}


def run() -> list[Measure]:
    small, large = study(1000), study(10_000)
    seconds = median_seconds(lambda: run_study(large), 3)
    tracemalloc.start()
    run_study(large)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return [
        Measure("Off-grid, 10,000 communities", seconds, "s", 5),
        Measure("Off-grid, 10,000 communities, peak allocation", peak, "MB", 500),
        Measure(
            "Off-grid, 10,000 communities against 1,000",
            seconds / median_seconds(lambda: run_study(small), 5),
            "×",
            12,
        ),
    ]
