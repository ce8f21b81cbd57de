"""Quantities as people say them."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.notes import Json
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


def unit_price_places(price: float) -> int:
    return 4 if abs(price) < 10 else 2


def unit_price(price: float, currency: str) -> str:
    return formats.money(price, currency, unit_price_places(price)) + "/kWh"


def payback_text(appraisal: Json) -> str:
    """The engine has no payback both for flows that end behind and for those that never were."""
    if appraisal["payback_years"] is not None:
        return duration(appraisal["payback_years"])
    return _("Not reached") if appraisal["total"] < 0 else _("Nothing to repay")


def irr_text(irr: float | None, *, has_outlay: bool) -> str:
    if irr is not None:
        return formats.percent(irr)
    return _("No return") if has_outlay else _("No outlay")
