"""One customer's system with no grid: panels, batteries, controller and inverter, set against diesel."""

from collections.abc import Mapping
from typing import Any


def is_standalone(document_or_result: Any) -> bool:
    return isinstance(document_or_result, Mapping) and document_or_result.get("standalone") is not None
