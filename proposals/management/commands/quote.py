import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection
from django.utils import timezone

from calculations.errors import InputError
from calculations.notes import Json, Remarks
from proposals.quoting import paths
from tariffs.models import Distributor
from tenants.scoping import company_scope
from ui.management.documents import DocumentCommand, read_document

if TYPE_CHECKING:
    from proposals.quoting.calculation import Calculation

FILE_KEYS = ("consumption.file", "production.file", "weather.file")
SET_UP = "Run `manage.py migrate` and then `manage.py load_catalogue`."


class Command(DocumentCommand):
    help = "Prints the result of a quote document as JSON."
    document_help = "the quote document"
    outputs = {"pdf": "the proposal", "xlsx": "the audit workbook"}

    def handle(self, file: Path, language: str, **options: Any) -> None:
        document = read_document(file, self.stderr.write)
        asked = self.asked_files(options, [file, *_named_files(document, file.parent)])
        calculation = _calculate(document, file.parent)
        renderers = {"pdf": _pdf, "xlsx": _workbook}
        self.deliver(calculation.result, asked, language, lambda form: renderers[form](calculation))


def _named_files(document: Json, folder: Path) -> list[Path]:
    given = [paths.read(document, key) for key in FILE_KEYS]
    names = [name for value in given for name in (value if isinstance(value, list) else [value])]
    return [folder / name for name in names if isinstance(name, str) and "\0" not in name]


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
    if not any(paths.read(document, key) for key in FILE_KEYS):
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
    return render_proposal(calculation.result, snapshot, calculation.document)
