from typing import Any

from django.core.management.base import BaseCommand

from tenants import jobs


class Command(BaseCommand):
    help = "Sends again the jobs that were lost. Run it from cron where Celery beat does not run."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Jobs sent again: {jobs.sweep()}")
