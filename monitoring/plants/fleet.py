"""How each plant stands, worst first."""

from collections import Counter
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from django.db.models import QuerySet

from calculations.monitoring.checks import silence
from monitoring.models import Alert, Import, Limits, Plant
from monitoring.yields import History, Period, histories

RECENT = timedelta(days=29)


@dataclass(frozen=True)
class Standing:
    plant: Plant
    recent: Period | None
    """The 30 days up to the last reading."""
    is_down: bool
    is_silent: bool
    open_alerts: int = 0
    held_imports: int = 0

    @property
    def rank(self) -> tuple[bool, bool, float, int]:
        judged = self.recent.judged_yield if self.recent else None
        return not self.is_down, not self.is_silent, np.inf if judged is None else judged, -self.open_alerts


def standing(plant: Plant, history: History, usual_silence: int, alerts: int = 0, held: int = 0) -> Standing:
    last = plant.last_data_on
    recent = history.over(last - RECENT, last) if last else None
    heard = np.flatnonzero((history.coverage > 0) & history.is_past)
    is_down = bool(len(heard) and history.without_output[heard[-1]])
    is_silent = bool(silence(history, plant.silence_days or usual_silence))
    return Standing(plant, recent, plant.is_watched and is_down, plant.is_watched and is_silent, alerts, held)


def worst_first(plants: QuerySet[Plant]) -> list[Standing]:
    alerts = Counter(Alert.objects.exclude(state=Alert.State.CLOSED).values_list("plant", flat=True))
    held = Counter(Import.objects.filter(state=Import.State.HELD).values_list("plant", flat=True))
    since = {plant: (plant.last_data_on or plant.today) - RECENT for plant in plants.defer("document")}
    usual_silence = Limits.current().silence_days
    found = [
        standing(plant, history, usual_silence, alerts[plant.pk], held[plant.pk])
        for plant, history in histories(since)
    ]
    return sorted(found, key=lambda one: (not one.plant.is_watched, one.rank, one.plant.name, one.plant.pk))
