from typing import Any

from django.core.management.base import BaseCommand

from uploads.services import sweep_unconfirmed


class Command(BaseCommand):
    help = "Deletes old uploads that nobody confirmed. Run it from cron where Celery beat does not run."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Uploads deleted: {sweep_unconfirmed()}")
