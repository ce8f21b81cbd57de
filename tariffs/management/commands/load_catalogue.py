from typing import Any

from django.core.management.base import BaseCommand

from tariffs.loading import load_catalogue


class Command(BaseCommand):
    help = "Adds the shipped distributors, tariffs and taxes to the catalogue. Staff edits are kept."

    def handle(self, *args: Any, **options: Any) -> None:
        added = load_catalogue()
        if options["verbosity"]:
            self.stdout.write(f"Tariff catalogue: {added} entries added.")
