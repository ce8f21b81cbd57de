from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from monitoring import tasks
from monitoring.alerts.checking import check_fleet


class Command(BaseCommand):
    help = "Checks every plant, opens alerts and sends them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--fetch", action="store_true", help="First fetch satellite irradiation.")

    def handle(self, *args: Any, **options: Any) -> None:
        if options["fetch"]:
            self.stdout.write(f"Days of irradiation fetched: {tasks.fetch_fleet_irradiation()}")
        self.stdout.write(f"Alerts opened: {check_fleet()}")
