"""The engine: plain data in, plain data out. No ORM, files, network or clock."""

from collections.abc import Mapping
from typing import Any

from calculations.errors import InputError
from calculations.standalone import is_standalone

__all__ = ["ENGINE_VERSION", "InputError", "run_quote"]

ENGINE_VERSION = "1"


def run_quote(document: Mapping[str, Any]) -> dict[str, Any]:
    """The result of a self-contained quote document. Raises InputError, which names each bad key."""
    # Imported here, so that using the package's notes and errors does not load NumPy and pydantic.
    from calculations.document.quote import parse_quote
    from calculations.quote import quote

    if is_standalone(document):
        from calculations.standalone.document import parse_standalone
        from calculations.standalone.quote import standalone_quote

        return standalone_quote(parse_standalone(document))
    return quote(parse_quote(document))
