"""Small made-up curves."""

import numpy as np

from tests.calculations.cases import merged

HOURS = np.arange(8760) % 24
# One kWp: 0.5 kWh in each hour from 10:00 to 14:00 UTC.
BLOCK_OF_SUN = np.where((HOURS >= 10) & (HOURS < 14), 0.5, 0.0)
BELL_OF_SUN = np.maximum(np.sin((HOURS - 6) * np.pi / 12), 0).round(4) * 0.6
MT = {
    "rule": "pt_self_consumption",
    "level": "MT",
    "cycle": "weekly",
    "peak_power_price": 0.2291,
    "export_price": 0.033,
    "prices": {"ponta": 0.1229, "cheias": 0.1151, "vazio_normal": 0.0975, "super_vazio": 0.0868},
}


def series(kwh, start="2025-01-01T00:00+00:00", step=60):
    return {
        "start": start,
        "step_minutes": step,
        "kwh": [None if np.isnan(value) else float(value) for value in kwh],
    }


def factory(load=None, sun=BLOCK_OF_SUN, **changes):
    document = {
        "start": "2026-01",
        "years": 3,
        "site": {"latitude": 41.2, "longitude": -8.6, "timezone": "UTC"},
        "system": {"panel": {"power_w": 1000, "footprint_m2": 5}, "roofs": [{"panels": 4}], "degradation": 0},
        "production": {"series": series(sun), "kwp": 1},
        "consumption": {"series": series(np.ones(8760) if load is None else load)},
        "tariff": {"rule": "flat", "currency": "EUR", "price": 0.2, "export_price": 0.05},
        "price": {"per_kwp": [{"up_to_kwp": 6, "price": 400}, {"price": 330}]},
        "economics": {"tariff_escalation": 0, "discount_rate": 0.08},
    }
    return merged(document, changes)
