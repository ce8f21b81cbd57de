"""What a long-lived process does once, so that no rep's first keystroke or PDF pays for it."""

import gc
import re

from django.conf import settings
from django.urls import get_resolver, reverse

ICON_TAG = re.compile(r'{% icon "([\w-]+)"')


def warm_up() -> None:
    import weasyprint  # noqa: F401

    import calculations.production.hourly  # noqa: F401
    from tariffs.places import find_place

    find_place("Rio de Janeiro, RJ", "BR")
    # Imports every view.
    get_resolver().check()
    reverse("sign-in")
    _load_icons()
    calm_the_collector()


def _load_icons() -> None:
    """Lucide opens its whole archive for each, which would be most of the first pages' time."""
    from ui.templatetags.ui import icon

    for template in (settings.BASE_DIR / "templates").rglob("*.html"):
        for name in ICON_TAG.findall(template.read_text(encoding="utf-8")):
            icon(name)


def calm_the_collector() -> None:
    """A full collection walks every loaded module and town, and stalls the request that sets it off."""
    gc.freeze()
    gc.set_threshold(10_000)
