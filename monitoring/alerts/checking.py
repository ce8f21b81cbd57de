"""Keeps a plant's alerts in step with its readings. Running it again changes nothing."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from django.db import transaction
from django.db.models import QuerySet

from calculations.monitoring.checks import Event, events
from calculations.notes import Json
from monitoring.alerts import notices
from monitoring.models import Alert, AlertNote, Limits, Plant
from monitoring.yields import histories
from tenants.models import Company
from tenants.scoping import company_scope
from ui.formats import rounded

LOOK_BACK = timedelta(days=365)


def check_fleet(today: date | None = None) -> int:
    """Every company's plants. Returns how many alerts were opened."""
    opened = 0
    for company in Company.objects.filter(pk__in=Plant._base_manager.values("company")):
        with company_scope(company):
            opened += check_plants(Plant.objects.all(), today)
            notices.queue_emails(company)
    return opened


def check_now(plant: Plant) -> int:
    opened = check_plants(Plant.objects.filter(pk=plant.pk))
    notices.queue_emails(plant.company)
    return opened


def check_plants(plants: QuerySet[Plant], today: date | None = None) -> int:
    """The caller queues the e-mails. Only a plant that seems to have news is locked."""
    watched, usual_silence = plants.filter(is_watched=True), Limits.current().silence_days
    known = defaultdict(list)
    for alert in Alert.objects.filter(plant__in=watched):
        known[alert.plant_id].append(alert)
    since = {plant: _since(plant, known[plant.pk], today) for plant in watched.defer("document")}
    opened = 0
    for plant, history in histories(since, today):
        found = events(history, plant.silence_days or usual_silence)
        if not _is_current([a for a in known[plant.pk] if a.last_day >= since[plant]], found):
            opened += _record(plant.pk, usual_silence, today)
    return opened


def _since(plant: Plant, alerts: list[Alert], today: date | None) -> date:
    """A year before the last reading, or the start of a trouble that was still going on then."""
    if plant.last_data_on is None:
        return plant.started_on
    since = (min(plant.last_data_on, today or date.max) - LOOK_BACK).replace(day=1)
    for alert in sorted(alerts, key=lambda alert: alert.last_day, reverse=True):
        if alert.last_day >= since and not alert.is_withdrawn and alert.kind != Alert.Kind.SILENCE:
            since = min(since, alert.first_day.replace(day=1))
    return since


def _values(event: Event) -> Json:
    return vars(event) | {
        "lost_kwh": round(event.lost_kwh, 3),
        "lost_money": None if event.lost_money is None else rounded(max(event.lost_money, 0), 2),
        "plant_yield": None if event.plant_yield is None else round(event.plant_yield, 6),
    }


def _says(alert: Alert, event: Event) -> bool:
    return not alert.is_withdrawn and all(getattr(alert, key) == new for key, new in _values(event).items())


def _is_current(alerts: list[Alert], found: list[Event]) -> bool:
    pairs, stale = _paired(alerts, found)
    return not stale and all(alert and _says(alert, event) for event, alert in pairs)


def _paired(
    alerts: Iterable[Alert], found: list[Event]
) -> tuple[list[tuple[Event, Alert | None]], list[Alert]]:
    """Each event with its alert, if it has one, and the alerts still open whose event is gone."""
    free = {(alert.kind, alert.level, alert.first_day): alert for alert in alerts}
    exact = [free.pop((event.kind, event.level, event.first_day), None) for event in found]
    pairs = []
    for event, alert in zip(found, exact, strict=True):
        # Late readings can move the start of an event that was already told.
        if alert is None and (key := next((k for k, old in free.items() if _overlap(old, event)), None)):
            alert = free.pop(key)
        pairs.append((event, alert))
    return pairs, [alert for alert in free.values() if alert.state != Alert.State.CLOSED]


def _overlap(alert: Alert, event: Event) -> bool:
    same = (alert.kind, alert.level) == (event.kind, event.level) and event.kind != Alert.Kind.SILENCE
    return same and alert.first_day <= event.last_day and event.first_day <= alert.last_day


@transaction.atomic
def _record(plant_id: int, usual_silence: int, today: date | None) -> int:
    """Reads again under the lock: readings, or another check, may have come since the first look."""
    plant = Plant.objects.select_for_update().filter(pk=plant_id, is_watched=True).defer("document").first()
    if plant is None:
        return 0
    alerts = list(plant.alerts.select_for_update())
    since = _since(plant, alerts, today)
    [(_plant, history)] = histories({plant: since}, today)
    found = events(history, plant.silence_days or usual_silence)
    pairs, stale = _paired([alert for alert in alerts if alert.last_day >= since], found)
    for gone in stale:
        gone.state, gone.is_withdrawn = Alert.State.CLOSED, True
        gone.save(update_fields=["state", "is_withdrawn"])
        gone.notes.create(action=AlertNote.Action.WITHDRAW)
    for event, alert in pairs:
        if alert is None:
            state = Alert.State.CLOSED if event.kind == Alert.Kind.RECOVERED else Alert.State.OPEN
            notices.announce(plant.alerts.create(state=state, **_values(event)))
        elif not _says(alert, event):
            values = _values(event)
            if alert.is_withdrawn:
                values |= {"state": Alert.State.OPEN, "is_withdrawn": False}
                alert.notes.create(action=AlertNote.Action.REOPEN)
            Alert.objects.filter(pk=alert.pk).update(**values)
    return sum(alert is None for _event, alert in pairs)
