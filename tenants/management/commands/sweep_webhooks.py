from typing import Any

from django.core.management.base import BaseCommand

from tenants.webhooks import delivery


class Command(BaseCommand):
    help = "Retries the webhook deliveries that are due. Run it from cron where Celery beat does not run."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(f"Deliveries tried again: {delivery.sweep()}")
