"""Every panel count for 25 years against a year of quarter hours, with NPV and IRR for each."""

import tracemalloc

import numpy as np

from benchmarks.harness import Measure, median_seconds
from benchmarks.quote import rio_home
from benchmarks.sam import sam_seconds
from calculations import run_quote
from calculations.notes import Json
from proposals.quoting.calculation import calculate

FOOTPRINT_M2 = 3


def factory(counts: int) -> Json:
    """A Portuguese factory on an ESCO contract, with generated curves of 35,040 values."""
    random, quarter = np.random.default_rng(0), np.arange(35_040)
    hour, working = quarter % 96 / 4, (quarter // 96 + 2) % 7 < 5
    load = np.where(working & (hour >= 7) & (hour < 19), 25, 6) * random.uniform(0.7, 1.3, len(quarter))
    sun = np.maximum(np.sin((hour - 6.5) * np.pi / 12), 0) * np.repeat(random.uniform(0.03, 0.22, 365), 96)
    curve = {"start": "2025-01-01T00:00+00:00", "step_minutes": 15}
    return {
        "start": "2026-10",
        "site": {"latitude": 41.2, "longitude": -8.6, "timezone": "Europe/Lisbon"},
        "system": {
            "panel": {"power_w": 500, "footprint_m2": FOOTPRINT_M2},
            "roofs": [{"area_m2": counts * FOOTPRINT_M2}],
            "degradation": 0.01,
        },
        "production": {"series": curve | {"kwh": sun.tolist()}, "kwp": 1},
        "consumption": {"series": curve | {"kwh": load.tolist()}},
        "tariff": {
            "rule": "pt_self_consumption",
            "level": "MT",
            "cycle": "weekly",
            "peak_power_price": 0.2291,
            "export_price": 0.033,
            "prices": {"ponta": 0.1229, "cheias": 0.1151, "vazio_normal": 0.0975, "super_vazio": 0.0868},
        },
        "price": {
            "per_kwp": [{"up_to_kwp": 100, "price": 850}, {"up_to_kwp": 250, "price": 780}, {"price": 720}]
        },
        "economics": {"tariff_escalation": 0.025, "discount_rate": 0.08, "om_share_of_savings": 0.04},
        "offers": [{"kind": "shared_savings", "term_years": 25, "customer_share": 0.1}],
        "sizing": {"goal": "npv"},
    }


def seconds(document: Json, repeats: int = 7) -> float:
    return median_seconds(lambda: run_quote(document), repeats)


def run() -> list[Measure]:
    portugal, large = factory(2000), factory(20_000)
    brazil = portugal | {"tariff": calculate(rio_home()).document["tariff"]}
    roofs = [{"tilt": 20, "azimuth": azimuth, "area_m2": 1000 * FOOTPRINT_M2} for azimuth in (180, 90)]
    two_roofs = portugal | {"production": None, "system": portugal["system"] | {"roofs": roofs}}
    base = seconds(portugal)
    tracemalloc.start()
    run_quote(large)
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return [
        Measure("Sizing, 2,000 counts, Portugal", base * 1000, "ms"),
        Measure("Sizing, 2,000 counts, Portugal", base / sam_seconds(), "× SAM", 1),
        Measure("Sizing, 2,000 counts, Brazil", seconds(brazil) / sam_seconds(), "× SAM"),
        Measure("Sizing, 2,000 counts, two simulated roofs", seconds(two_roofs) / sam_seconds(), "× SAM"),
        Measure("Sizing, 20,000 counts against 2,000", seconds(large, 3) / base, "×", 12),
        Measure("Sizing, 20,000 counts, peak allocation", peak, "MB", 500),
    ]
