import json
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils import timezone, translation

from calculations.errors import InputError
from calculations.notes import Json
from tenants.models import Company
from ui.management.documents import read_document, write_whole


class Command(BaseCommand):
    help = "Prints the result of an off-grid study as JSON."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="the study document")
        parser.add_argument("--pdf", type=Path, metavar="OUT", help="also write the report here")
        parser.add_argument("--xlsx", type=Path, metavar="OUT", help="also write the workbook here")
        parser.add_argument("--geojson", type=Path, metavar="OUT", help="also write the map's layers here")
        parser.add_argument(
            "--language",
            type=lambda code: code.lower().replace("_", "-"),
            choices=[code for code, _name in settings.LANGUAGES],
            default=settings.LANGUAGE_CODE,
            help="the language of the PDF and the workbook (default: %(default)s)",
        )

    def handle(self, file: Path, language: str, **options: Any) -> None:
        from calculations.offgrid.study import run_study
        from offgrid.files import inline_files

        document = read_document(file, self.stderr.write)
        outputs = {form: options[form] for form in ("pdf", "xlsx", "geojson") if options[form]}
        try:
            _check_apart([file, *inline_files(document, file.parent)], outputs)
            result = run_study(document)
        except InputError as error:
            raise CommandError(str(error)) from None
        with translation.override(language):
            files = {path: _render(form, document, result) for form, path in outputs.items()}
        for path, content in files.items():
            write_whole(path, content)
        self.stdout.write(json.dumps(result, indent=2))


def _check_apart(inputs: list[Path], outputs: dict[str, Path]) -> None:
    taken = {path.resolve() for path in inputs}
    for form, path in outputs.items():
        if path.resolve() in taken:
            raise CommandError(f"--{form} would replace {path}, which is in use. Give it another name.")
        taken.add(path.resolve())


def _render(form: str, document: Json, result: Json) -> bytes:
    from offgrid.exports import Report, render

    try:
        return render(form, Report("", Company(name="Girassol"), timezone.localdate(), document, result))
    except OSError as error:
        raise CommandError(
            f"The PDF needs Pango; scripts/system-packages.sh installs it. ({error})"
        ) from None
