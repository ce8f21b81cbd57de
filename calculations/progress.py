from collections.abc import Callable

Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise to stop the work."""


def unwatched(_share: float) -> None:
    """For work whose progress nobody follows."""
