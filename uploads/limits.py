"""How much may be sent at once. The readers have their own limits on rows and unpacked size."""

from collections.abc import Sequence

from django.core.files import File
from django.http import HttpRequest

from calculations.errors import InputError, refusal
from calculations.notes import Json
from readers.series import LIMITS
from readers.tables import MEGABYTE

MOST_BYTES = LIMITS.bytes
MOST_FILES = 100
"""Django's own limit for one request."""
READ_AT_ONCE_BYTES = MEGABYTE
MULTIPART_FRAME_BYTES = 128 * 1024


def too_large() -> InputError:
    return refusal("files", "The files are larger than {limit} MB in all.", limit=MOST_BYTES // MEGABYTE)


def too_many() -> InputError:
    return refusal("files", "Send at most {limit} files at a time.", limit=MOST_FILES)


def body_is_too_large(request: HttpRequest) -> bool:
    """By the header alone. Django never reads past the length that it declares."""
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0) > MOST_BYTES + MULTIPART_FRAME_BYTES
    except ValueError:
        return False


def check_files(files: Sequence[File]) -> None:
    if not files:
        raise refusal("files", "Choose at least one file.")
    if len(files) > MOST_FILES:
        raise too_many()
    if sum(file.size for file in files) > MOST_BYTES:
        raise too_large()
    for file in files:
        if not file.size:
            raise refusal("files", "“{name}” is empty.", name=str(file.name)[:80])


def for_browser() -> Json:
    return {
        "files": MOST_FILES,
        "bytes": MOST_BYTES,
        "megabytes": MOST_BYTES // MEGABYTE,
        "too_many": too_many().problems[0].note,
        "too_large": too_large().problems[0].note,
    }
