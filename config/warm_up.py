"""What a long-lived process does once, so that no rep's first keystroke or PDF pays for it."""

import gc

from django.urls import get_resolver


def warm_up() -> None:
    import weasyprint  # noqa: F401

    import calculations.production.hourly  # noqa: F401
    from tariffs.places import find_place

    find_place("Rio de Janeiro, RJ", "BR")
    # Imports every view.
    get_resolver().check()
    calm_the_collector()


def calm_the_collector() -> None:
    """A full collection walks every loaded module and town, and stalls the request that sets it off."""
    gc.freeze()
    gc.set_threshold(10_000)
