"""Rivers, power lines and coordinates."""

from readers.geometry.reading import LIMITS, read_lines

__all__ = ["LIMITS", "read_lines"]
