import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = get_wsgi_application()


def _warm_up() -> None:
    """Pays for the slow imports and the list of towns now, and not on a rep's first keystroke."""
    import weasyprint  # noqa: F401

    import calculations.production.hourly  # noqa: F401
    from tariffs.places import find_place

    find_place("Rio de Janeiro, RJ", "BR")


_warm_up()
