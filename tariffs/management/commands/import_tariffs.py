import json
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from readers.tables import naming
from tariffs.importing import services
from tariffs.importing.commands import catalogue_of
from tenants.models import User


class Command(BaseCommand):
    help = "Imports one of ANEEL's tariff or component files, or an exported sheet, and prints what changed."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only print what would change")
        parser.add_argument("--company", metavar="SLUG", help="import a sheet as this company's own tariffs")
        parser.add_argument("--user", metavar="EMAIL", help="whom the history names")
        parser.add_argument("--date-order", choices=["dmy", "mdy"], help="how to read 01/02/2026")

    def handle(self, file: Path, dry_run: bool, date_order: str | None, **options: Any) -> None:
        with catalogue_of(options["company"]) as company, naming(file.name):
            user = _user(options["user"])
            try:
                reading = services.read_file(file, file.name, company, date_order=date_order)
            except OSError as error:
                raise CommandError(f"Cannot read {file}: {error.strerror or error}.") from None
            outcome = (
                services.preview(reading, company)
                if dry_run
                else services.apply(reading, file.name, company, user)
            )
        del outcome["fingerprint"]
        self.stdout.write(json.dumps(outcome, indent=2))


def _user(email: str | None) -> User | None:
    user = User.objects.filter(email__iexact=email).first() if email else None
    if email and user is None:
        raise CommandError(f"--user: Nobody has the e-mail address “{email}”.")
    return user
