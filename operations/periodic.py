"""The periodic work. Celery beat and cron both ask every minute what is due."""

from dataclasses import dataclass
from datetime import timedelta

from django.core.management import call_command
from django.utils import timezone
from django.utils.module_loading import import_string

from operations.models import Chore
from tenants.jobs import BULK, QUICK

MINUTE, HOUR, DAY = timedelta(minutes=1), timedelta(hours=1), timedelta(days=1)
# A caller that comes a moment early must not put the work off by a whole turn.
SLACK = timedelta(seconds=15)


@dataclass(frozen=True)
class Schedule:
    function: str
    every: timedelta
    queue: str = BULK


SCHEDULES = {
    "jobs": Schedule("tenants.jobs.sweep", MINUTE, QUICK),
    "webhooks": Schedule("tenants.webhooks.delivery.sweep", MINUTE, QUICK),
    "uploads": Schedule("uploads.services.sweep_unconfirmed", HOUR),
    "irradiation": Schedule("monitoring.tasks.fetch_fleet_irradiation", DAY),
    "fleet": Schedule("monitoring.alerts.checking.check_fleet", HOUR),
    "aneel": Schedule("tariffs.tasks.download_aneel", DAY),
    "sessions": Schedule("operations.periodic.clear_sessions", DAY),
}


def clear_sessions() -> None:
    call_command("clearsessions")


def due() -> list[str]:
    later = set(Chore.objects.filter(due_at__gt=timezone.now()).values_list("name", flat=True))
    return [name for name in SCHEDULES if name not in later]


def run(name: str, even_if_early: bool = False) -> bool:
    """False if it is not due or another process has it. Work that fails or is killed is due again within an hour."""
    schedule, now = SCHEDULES[name], timezone.now()
    Chore.objects.get_or_create(name=name, defaults={"due_at": now})
    row = Chore.objects.filter(name=name)
    free = row if even_if_early else row.filter(due_at__lte=now)
    if not free.update(due_at=now + min(schedule.every, HOUR) - SLACK):
        return False
    import_string(schedule.function)()
    row.update(due_at=now + schedule.every - SLACK, succeeded_at=timezone.now())
    return True
