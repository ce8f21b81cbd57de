import json
from dataclasses import fields
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from calculations.errors import InputError
from calculations.notes import Json
from readers.documents import read_files
from readers.series import CHOICES, Doubt, Options, read_series


class Command(BaseCommand):
    help = "Prints what was understood of a load curve, a production export or a weather file as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("files", type=Path, nargs="+", metavar="FILE", help="several files make one series")
        add("--kind", required=True, choices=["load", "production", "weather"])
        add("--timezone", metavar="ZONE", help="the zone of the file's clock, such as Europe/Lisbon")
        add("--month", metavar="YYYY-MM", help="the first month, for a file that does not name it")
        add("--sheet", help="the sheet to read, or * to add them up")
        add("--column", help="the column to read, or * to add up plants, inverters or phases")
        add("--unit", choices=CHOICES["unit"])
        add("--value-kind", choices=CHOICES["value_kind"])
        add("--stamps", choices=CHOICES["stamps"], help="the side of the interval that the times mark")
        add("--date-order", choices=CHOICES["date_order"])
        add("--decimal-mark", choices=CHOICES["decimal_mark"], metavar="MARK", help="a point or a comma")
        add("--step-minutes", type=int, metavar="N", help="1440 for days, 43200 for months")

    def handle(self, files: list[Path], kind: str, **flags: Any) -> None:
        try:
            options = Options(**{option.name: flags[option.name] for option in fields(Options)})
            summary = _summary(read_files(files), kind, options)
        except Doubt as doubt:
            raise CommandError(_question(doubt)) from None
        except InputError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(json.dumps(summary, indent=2))


def _summary(files: list[tuple[str, bytes]], kind: str, options: Options) -> Json:
    if kind == "weather":
        from readers.weather import read_weather

        return read_weather(files, month=options.month).summary()
    return read_series(files, "load" if kind == "load" else "production", options).summary()


def _question(doubt: Doubt) -> str:
    flag = "--" + doubt.option.replace("_", "-")
    choices = [
        f'\n  {flag} "{value}"' + (f"  ({example})" if example else "")
        for value, example in doubt.choices[:30]
    ]
    return (
        f"{doubt.problems[0].note.message} Settle it with {flag}{':' if choices else '.'}{''.join(choices)}"
    )
