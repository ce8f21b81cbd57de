from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from operations.backup.errors import tidy_on_termination
from operations.backup.saving import back_up


class Command(BaseCommand):
    help = "Writes the database and its files to one archive. The portal may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="The archive to write, such as girassol.zip.")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with tidy_on_termination():
            manifest = back_up(file)
        for name in manifest.missing_files:
            self.stderr.write(f"Warning: {name} is not in the storage, so it is not in the backup.")
        self.stdout.write(f"Saved {manifest.summary()} to {file}.")
