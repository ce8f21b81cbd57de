"""Reading and writing a document by dotted paths such as `system.roofs.0.tilt`."""

from typing import Any

from calculations.notes import Json


def read(node: Any, path: str) -> Any:
    for key in path.split("."):
        try:
            node = node[int(key) if isinstance(node, list) else key]
        except (KeyError, IndexError, TypeError, ValueError):
            return None
    return node


def write(node: Json, path: str, value: Any) -> None:
    """Sets a key below objects. None removes it, and any object that this leaves empty."""
    key, _, rest = path.partition(".")
    if rest:
        child = node[key] if isinstance(node.get(key), dict) else {}
        write(child, rest, value)
        value = child or None
    if value is None:
        node.pop(key, None)
    else:
        node[key] = value
