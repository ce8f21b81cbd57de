"""What holds all over Brazil: flags, the Fio B steps and the social tariff's discounts."""

from calculations.errors import refusal
from calculations.notes import Note, translatable
from tariffs.models import FioBStep, SocialTable, TariffFlag
from tariffs.resolve.brazil.taxes import plain_bands
from tariffs.resolve.lookup import Lookup, Origin
from tariffs.sources import source_note

FLAG_SOURCES = {
    "green": translatable("Green flag in every month"),
    "yellow": translatable("Yellow flag in every month ({source})"),
    "red1": translatable("Red flag, level 1, in every month ({source})"),
    "red2": translatable("Red flag, level 2, in every month ({source})"),
}


def supply_flag(lookup: Lookup) -> None:
    colour = lookup.values.get("flag", "green")
    if not isinstance(colour, str):
        return
    if colour not in FLAG_SOURCES:
        raise refusal("tariff.flag", "This must be one of: {expected}.", expected=", ".join(FLAG_SOURCES))
    lookup.values.pop("flag", None)
    flag = lookup.in_force(TariffFlag.objects.filter(colour=colour))
    if colour == "green" and not (flag and flag.surcharge):
        lookup.supply("flag", 0.0, Origin(Note("flag", FLAG_SOURCES[colour]), True))
        return
    if flag is None:
        raise refusal("tariff.flag", "The catalogue has no surcharge for this flag.")
    source = Note("flag", FLAG_SOURCES[colour], {"source": flag.source})
    lookup.supply("flag", float(flag.surcharge), Origin(source, lookup.origin(flag).confirmed))


def supply_fio_b_schedule(lookup: Lookup) -> None:
    """Cites the step in force at the start. The engine flags the years that ANEEL has yet to rule on."""
    if not lookup.lacks("fio_b_schedule"):
        return
    steps = list(FioBStep.objects.all())
    if not steps:
        raise refusal("tariff.fio_b_schedule", "The catalogue has no Fio B schedule.")
    current = next((step for step in reversed(steps) if step.from_year <= lookup.month_end.year), steps[0])
    schedule = [{"from_year": step.from_year, "share": float(step.share)} for step in steps]
    lookup.supply("fio_b_schedule", schedule, Origin(source_note(current.source), current.confirmed))


def supply_social(lookup: Lookup) -> None:
    if lookup.lacks("social") or not lookup.lacks("social.minimum_kwh", "social.discounts"):
        return
    table = lookup.in_force(SocialTable.objects.visible_to(lookup.company))
    if table is None:
        if not lookup.lacks("social.discounts"):
            return
        raise refusal(
            "tariff.social",
            "The catalogue has no discounts for the social tariff. Add them to it, or type them from the bill.",
        )
    lookup.supply("social.minimum_kwh", table.minimum_kwh)
    bands = [(band.up_to_kwh, band.discount) for band in table.bands.all()]
    if lookup.lacks("social.discounts"):
        lookup.cite("social", plain_bands("rate", bands), lookup.origin(table))
    lookup.supply("social.discounts", plain_bands("discount", bands))
