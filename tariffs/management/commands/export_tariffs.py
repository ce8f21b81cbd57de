from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from tariffs.importing.commands import catalogue_of
from tariffs.importing.sheets.exporting import FORMATS, export_tariffs
from tariffs.importing.sheets.layouts import LAYOUTS
from ui.management.documents import write_whole


class Command(BaseCommand):
    help = "Writes one market's tariffs to a spreadsheet that import_tariffs reads back."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="OUT", help="a name that ends in .xlsx or .csv")
        parser.add_argument("--market", type=str.upper, choices=list(LAYOUTS), help="default: BR")
        parser.add_argument("--company", metavar="SLUG", help="export this company's own tariffs")

    def handle(self, file: Path, market: str | None, **options: Any) -> None:
        form = file.suffix.lower().removeprefix(".")
        if form not in FORMATS:
            raise CommandError(f"The name {file} must end in .xlsx or .csv.")
        with catalogue_of(options["company"]) as company:
            write_whole(file, export_tariffs(market or (company.market if company else "BR"), company, form))
