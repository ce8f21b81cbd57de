from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from operations.backup.errors import tidy_on_termination
from operations.backup.restoring import restorable, restore


class Command(BaseCommand):
    help = "Restores a backup into this database and storage, and migrates it. Stop the portal first."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="An archive that `backup` wrote.")
        mode = parser.add_mutually_exclusive_group()
        mode.add_argument("--replace", action="store_true", help="Discard the present rows and their files.")
        mode.add_argument("--check", action="store_true", help="Verify the archive and change nothing.")

    def handle(self, *args: Any, file: Path, replace: bool, check: bool, **options: Any) -> None:
        if check:
            with restorable(file) as (_archive, manifest):
                done = "Verified"
        else:
            with tidy_on_termination():
                manifest, done = restore(file, replace=replace), "Restored"
        for name in manifest.missing_files:
            self.stderr.write(f"Warning: {name} was already missing when the backup was made.")
        self.stdout.write(f"{done} {manifest.summary()}, as of {manifest.created_at:%Y-%m-%d %H:%M %Z}.")
