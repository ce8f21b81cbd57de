"""A made-up factory's load curve, uploaded as a user would upload it."""

from datetime import datetime, timedelta

import numpy as np

from tenants.models import Company
from uploads.models import Upload
from uploads.services import confirm, create_upload

NAME = "Fábrica demo (curva sintética)"
YEAR, STEP = 2025, timedelta(minutes=15)
STANDBY_KW, SHIFT_KW, COOLING_KW = 22, 95, 18


def factory_csv() -> bytes:
    """Two shifts on weekdays and Saturday mornings, more cooling in the southern summer, and a day without readings."""
    starts = [datetime(YEAR, 1, 1) + STEP * index for index in range(365 * 96)]
    hour = np.array([start.hour + start.minute / 60 for start in starts])
    weekday = np.array([start.weekday() for start in starts])
    day = np.arange(len(starts)) // 96
    shifts = np.select([hour < 7, hour < 12, hour < 13, hour < 17, hour < 22], [0, 1, 0.55, 0.95, 0.4], 0)
    shifts *= np.select([weekday < 5, (weekday == 5) & (hour < 12)], [1, 0.6], 0)
    summer = (1 + np.cos(2 * np.pi * (day - 20) / 365)) / 2
    noise = np.random.default_rng(YEAR).normal(1, 0.05, len(starts))
    kw = (STANDBY_KW + shifts * (SHIFT_KW + COOLING_KW * summer)) * noise
    rows = [
        f"{start:%d/%m/%Y %H:%M};{value / 4:.2f}".replace(".", ",")
        for start, value in zip(starts, kw, strict=True)
        if (start.month, start.day) != (8, 12)
    ]
    return "\n".join(["Data e hora;Consumo (kWh)", *rows]).encode()


def load(company: Company) -> None:
    if Upload.objects.filter(name=NAME).exists():
        return
    confirm(
        create_upload(company, "load", [("fabrica-demo.csv", factory_csv())], {"stamps": "start"}, name=NAME)
    )
