"""The engine: plain data in, plain data out. No ORM, files, network or clock."""

from collections.abc import Mapping
from typing import Any

from calculations.errors import InputError

__all__ = ["ENGINE_VERSION", "InputError", "run_quote"]

ENGINE_VERSION = "1"


def run_quote(document: Mapping[str, Any]) -> dict[str, Any]:
    """The result of a self-contained quote document. Raises InputError, which names each bad key."""
    # Imported here, so that using the package's notes and errors does not load NumPy and pydantic.
    from calculations.document.quote import parse_quote
    from calculations.quote import quote

    return quote(parse_quote(document))
