from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils import timezone

from calculations.errors import InputError
from calculations.notes import Json
from tenants.models import Company
from ui.management.documents import DocumentCommand, read_document


class Command(DocumentCommand):
    help = "Prints the result of an off-grid study as JSON."
    document_help = "the study document"
    outputs = {"pdf": "the report", "xlsx": "the workbook", "geojson": "the map's layers"}

    def handle(self, file: Path, language: str, **options: Any) -> None:
        from calculations.offgrid.study import run_study
        from offgrid.files import inline_files

        document = read_document(file, self.stderr.write)
        try:
            asked = self.asked_files(options, [file, *inline_files(document, file.parent)])
            result = run_study(document)
        except InputError as error:
            raise CommandError(str(error)) from None
        self.deliver(result, asked, language, lambda form: _render(form, document, result))


def _render(form: str, document: Json, result: Json) -> bytes:
    from offgrid.exports import Report, render

    return render(form, Report("", Company(name="Girassol"), timezone.localdate(), document, result))
