import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from botocore.exceptions import BotoCoreError, ClientError
from django.core.management import CommandError
from django.db import Error as DatabaseError


class BackupError(CommandError):
    """A backup or a restore that cannot go on, with the reason for the operator."""


@contextmanager
def explained(outcome: str) -> Iterator[None]:
    """Turns a failure of the database or the storage into one line, which ends with `outcome`."""
    try:
        yield
    except DatabaseError as error:
        raise BackupError(f"The database failed: {str(error).strip()}\n{outcome}") from error
    except (OSError, BotoCoreError, ClientError) as error:
        raise BackupError(f"A file could not be read or written: {error}\n{outcome}") from error


@contextmanager
def tidy_on_termination() -> Iterator[None]:
    """By default SIGTERM ends the process without running its clean-up."""
    previous = signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)
