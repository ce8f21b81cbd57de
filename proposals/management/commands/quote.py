import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.db import DatabaseError, connection
from django.utils import timezone, translation

from calculations.errors import InputError
from calculations.notes import Json, Remarks
from proposals.quoting import paths
from tariffs.models import Distributor
from tenants.scoping import company_scope
from ui.management.documents import read_document, write_whole

if TYPE_CHECKING:
    from proposals.quoting.calculation import Calculation

SET_UP = "Run `manage.py migrate` and then `manage.py load_catalogue`."


class Command(BaseCommand):
    help = "Prints the result of a quote document as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the quote document")
        parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the proposal here")
        parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also write the audit workbook here")
        parser.add_argument(
            "--language",
            type=lambda code: code.lower().replace("_", "-"),
            choices=[code for code, _name in settings.LANGUAGES],
            default=settings.LANGUAGE_CODE,
            help="the language of the PDF and the workbook (default: %(default)s)",
        )

    def handle(self, file: Path, pdf: Path | None, xlsx: Path | None, language: str, **options: Any) -> None:
        document = read_document(file, self.stderr.write)
        for name, path in (("PDF", pdf), ("workbook", xlsx)):
            if path and path.resolve() == file.resolve():
                raise CommandError(f"The {name} would replace the document {file}. Give it another name.")
        if pdf and xlsx and pdf.resolve() == xlsx.resolve():
            raise CommandError(f"The workbook would replace the PDF {pdf}. Give it another name.")
        calculation = _calculate(document, file.parent)
        with translation.override(language):
            files = {path: render(calculation) for path, render in ((pdf, _pdf), (xlsx, _workbook)) if path}
        for path, content in files.items():
            write_whole(path, content)
        self.stdout.write(json.dumps(calculation.result, indent=2))


def _calculate(document: Json, folder: Path) -> "Calculation":
    from proposals.quoting.calculation import calculate

    try:
        with company_scope(None):
            try:
                return calculate(document, remarks=_read_files(document, folder))
            except InputError as error:
                if _faults_the_code(error) and not Distributor.objects.exists():
                    raise CommandError(f"tariff.code: The tariff catalogue is empty. {SET_UP}") from None
                raise CommandError(str(error)) from None
    except DatabaseError as error:
        if _is_first_use():
            call_command("migrate", verbosity=0)
            call_command("load_catalogue", stdout=sys.stderr)
            return _calculate(document, folder)
        cause = str(error).partition("\n")[0]
        raise CommandError(f"tariff.code: The tariff catalogue cannot be read ({cause}). {SET_UP}") from None


def _is_first_use() -> bool:
    """An installed package that has never run. It has no `make run` to prepare its catalogue."""
    return (
        settings.IS_INSTALLED and connection.vendor == "sqlite" and not connection.introspection.table_names()
    )


def _read_files(document: Json, folder: Path) -> Remarks:
    if not any(paths.read(document, f"{key}.file") for key in ("consumption", "production", "weather")):
        return Remarks()
    from readers.documents import inline_files
    from tariffs.places import find_place

    place = paths.read(document, "site.place")
    zone = find_place(place).timezone if isinstance(place, str) else None
    return Remarks(warnings=inline_files(document, folder, zone))


def _faults_the_code(error: InputError) -> bool:
    return any(problem.path == "tariff.code" for problem in error.problems)


def _workbook(calculation: "Calculation") -> bytes:
    from proposals.workbook import render_workbook

    return render_workbook(calculation.result, calculation.document)


def _pdf(calculation: "Calculation") -> bytes:
    from proposals.pdf import render_proposal
    from proposals.revisions.snapshot import unbranded_snapshot

    snapshot = unbranded_snapshot(calculation, timezone.localdate())
    try:
        return render_proposal(calculation.result, snapshot, calculation.document)
    except OSError as error:
        raise CommandError(
            f"The PDF needs Pango; scripts/system-packages.sh installs it. ({error})"
        ) from None
