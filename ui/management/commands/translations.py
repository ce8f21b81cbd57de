from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from ui import catalogues


class Command(BaseCommand):
    help = "Update the .po files from the source, compile them, or check that they are complete."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("action", choices=["update", "compile", "check"])

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        if action == "update":
            catalogues.update_all()
        elif action == "compile":
            catalogues.compile_all()
        elif faults := catalogues.faults():
            raise CommandError("Untranslated, or translated with other placeholders:\n" + "\n".join(faults))
