"""Quantities as people say them."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from ui import formats


def years_text(count: int) -> str:
    return ngettext("%(years)s year", "%(years)s years", count) % {"years": count}


def duration(years: float) -> str:
    """To the nearest month."""
    whole, months = divmod(max(round(years * 12), 1), 12)
    months_text = ngettext("%(months)s month", "%(months)s months", months) % {"months": months}
    if whole and months:
        return _("%(years)s and %(months)s") % {"years": years_text(whole), "months": months_text}
    return years_text(whole) if whole else months_text


def whole_percent(share: float) -> str:
    """Never 100% for something less."""
    return formats.percent(min(share, 0.99) if share < 0.9999 else share, 0)


def kwh(value: float) -> str:
    return f"{formats.number(value)} kWh"


def compass_point(azimuth: float) -> str:
    points = [
        _("North"),
        _("North-east"),
        _("East"),
        _("South-east"),
        _("South"),
        _("South-west"),
        _("West"),
        _("North-west"),
    ]
    return points[round(azimuth / 45) % 8]
