import logging
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from operations import periodic

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Does the periodic work that is due. Run it every minute from cron where Celery beat does not run."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--now", choices=list(periodic.SCHEDULES), help="Run only this, due or not.")

    def handle(self, *args: Any, now: str | None, verbosity: int, **options: Any) -> None:
        failed = []
        for name in [now] if now else periodic.due():
            try:
                ran = periodic.run(name, even_if_early=bool(now))
            except Exception:
                logger.exception("The periodic task %s failed", name)
                failed.append(name)
            else:
                # Cron mails whatever is printed.
                if ran and verbosity > 1:
                    self.stdout.write(f"Done: {name}")
        if failed:
            raise CommandError(f"Failed: {', '.join(failed)}. The log says why.")
