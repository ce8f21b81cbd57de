"""Assumptions for everyone, and what of the seller's warnings the customer must also hear."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.notes import Json
from ui import formats
from ui.notes import assumption_value, note_text


@dataclass(frozen=True)
class ShownAssumption:
    label: str
    value: str
    source: str
    confirmed: bool


@dataclass(frozen=True)
class AssumptionGroup:
    title: str
    items: list[ShownAssumption]


def assumption_groups(result: Json) -> list[AssumptionGroup]:
    energy = AssumptionGroup(_("Consumption, sun and system"), [])
    by_section = {
        "tariff": AssumptionGroup(
            " · ".join(filter(None, [_("Tariff and taxes"), result["tariff"]["name"]])), []
        ),
        "economics": AssumptionGroup(_("Money over time"), []),
    }
    for item in result["assumptions"]:
        value = assumption_value(item, result["currency"])
        shown = ShownAssumption(_(item["label"]), value, note_text(item["source"]), item["confirmed"])
        by_section.get(item["key"].split(".")[0], energy).items.append(shown)
    return [group for group in (energy, *by_section.values()) if group.items]


def unconfirmed_count(result: Json) -> int:
    return sum(not item["confirmed"] for item in result["assumptions"])


def curve_notes(result: Json) -> list[str]:
    """How much of the hourly consumption was not measured."""
    values, notes = {item["key"]: item["value"] for item in result["assumptions"]}, []
    if "consumption.profile" in values:
        notes.append(
            _("The hours of your consumption follow a typical profile (%(name)s). They were not measured.")
            % {"name": _(values["consumption.profile"])}
        )
    if share := values.get("consumption.filled_share"):
        notes.append(
            _("%(share)s of the year was missing from your load curve, and was filled in from like days.")
            % {"share": formats.percent(share, 1 if share >= 0.001 else 3)}
        )
    return notes


def customer_caveats(result: Json) -> list[str]:
    wording = {
        "tariff_expired": _(
            "The tariff used is past its end date. The distributor's present prices may differ, and so may your savings."
        ),
        "credits_expire": _(
            "Some of your energy credits are expected to lapse unused. They are not counted as savings."
        ),
        "quick_method": _("The quick method is not how the bill is made, and may overstate the savings."),
        "over_agpe": _("Above 1 MW the small-scale rule does not apply, so these savings may not hold."),
        "roof_limits": _("The roof holds fewer panels than were aimed for."),
        "roof_assumed": _(
            "The roof's tilt or direction is assumed to be ideal, and must be checked on site."
        ),
        "sun_far_away": _(
            "The sunshine figures come from a distant place, so generation is less certain than usual."
        ),
    }
    caveats = [wording[warning["code"]] for warning in result["warnings"] if warning["code"] in wording]
    caveats += curve_notes(result)
    caveats += [
        _(
            "ANEEL has not set the Fio B rule from 2029. These figures assume %(share)s of Fio B; if more is charged, you save less."
        )
        % {"share": formats.percent(item["value"])}
        for item in result["assumptions"]
        if item["key"] == "tariff.after_2028"
    ]
    if count := unconfirmed_count(result):
        unconfirmed = ngettext(
            "%(count)s value behind these figures is not confirmed. It is marked among the assumptions.",
            "%(count)s values behind these figures are not confirmed. They are marked among the assumptions.",
            count,
        )
        caveats.append(unconfirmed % {"count": count})
    return caveats
