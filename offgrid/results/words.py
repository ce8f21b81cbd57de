"""A result's figures and findings in the active language."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from calculations.notes import Json
from ui import formats

COSTS = {
    "equipment": (gettext_lazy("Equipment"), "#24465c"),
    "freight": (gettext_lazy("Freight"), "#c9364b"),
    "line": (gettext_lazy("Power line"), "#b48ac4"),
    "maintenance": (gettext_lazy("Maintenance"), "#5f9bb8"),
    "replacements": (gettext_lazy("Replacements"), "#bcd3de"),
    "energy": (gettext_lazy("Fuel or energy"), "#e3b341"),
}


def per_kwh(value: float | None, currency: str) -> str:
    if value is None:
        return formats.NO_VALUE
    return formats.money(value, currency, 3 if value < 10 else 2 if value < 100 else 0)


def why_not(kind: str, place: Json) -> str:
    if kind == "hydrokinetic":
        cause = _("the study has no river") if place["river_km"] is None else _("the river is too slow")
    elif kind == "wind":
        cause = _("no wind data") if place["wind_m_s"] is None else _("too little wind")
    elif kind == "grid":
        cause = _("the study has no power line")
    else:
        cause = _("too little sun") if kind == "solar" else _("the unit is too small")
    return _("Not feasible here: %(cause)s") % {"cause": cause}


def headline(result: Json, count: int) -> str:
    leader = max(result["technologies"], key=lambda technology: technology["wins"])
    if not leader["wins"]:
        return _("No technology is feasible in these communities")
    return ngettext(
        "%(name)s costs least in %(wins)s of %(count)s community",
        "%(name)s costs least in %(wins)s of %(count)s communities",
        count,
    ) % {"name": leader["name"], "wins": formats.number(leader["wins"]), "count": formats.number(count)}


def times(factor: float) -> str:
    return formats.short_number(factor) + "×"


def turning_points(lever: Json) -> list[Json]:
    """The nearest steps below and above today's value at which some community changes its winner."""
    changing = [step for step in lever["steps"] if step["changed"]]
    below = [step for step in changing if step["factor"] < 1]
    return below[-1:] + [step for step in changing if step["factor"] > 1][:1]


def lever_finding(lever: Json) -> str:
    words = {
        "lever": _(lever["label"]),
        "factors": ", ".join(times(step["factor"]) for step in turning_points(lever)),
    }
    if words["factors"]:
        return _("%(lever)s: the winner changes at %(factors)s") % words
    return _("%(lever)s: the winners hold") % words


def changes(step: Json, most: int = 2) -> str:
    none = _("Nothing feasible")
    named = [
        f"{item['name']} ({item['from'] or none} → {item['to'] or none})" for item in step["changes"][:most]
    ]
    if rest := step["changed"] - len(named):
        return _("%(names)s and %(count)s more") % {"names": ", ".join(named), "count": formats.number(rest)}
    return ", ".join(named)
