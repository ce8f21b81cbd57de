"""Turns a catalogue code into the engine's self-contained tariff."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from calculations.errors import refusal
from calculations.notes import Json, Note, Remarks, note, translatable
from tariffs.models import FioBStep, TariffFlag, TariffVersion
from tariffs.places import Place
from tariffs.resolve.distributors import choose_distributor
from tariffs.resolve.lookup import Lookup, Origin
from tariffs.resolve.taxes import supply_taxes
from tariffs.sources import source_note
from tenants.models import Company

RULE = "br_net_metering"
PRICES = ("te", "tusd", "fio_b")
FLAG_SOURCES = {
    "green": translatable("Green flag in every month"),
    "yellow": translatable("Yellow flag in every month ({source})"),
    "red1": translatable("Red flag, level 1, in every month ({source})"),
    "red2": translatable("Red flag, level 2, in every month ({source})"),
}


@dataclass(frozen=True)
class ResolvedTariff:
    section: Json
    name: str
    version_id: int


def resolve_tariff(
    section: Json,
    *,
    place: Place | None,
    start: date,
    today: date,
    company: Company | None,
    remarks: Remarks,
) -> ResolvedTariff:
    """Any key besides `code` overrides the catalogue and is left for the engine to validate."""
    distributor = choose_distributor(section.get("code"), place, company, remarks)
    given = {key: value for key, value in section.items() if key != "code"}
    if given.get("rule", RULE) != RULE:
        raise refusal("tariff.rule", "This catalogue tariff follows the rule {rule}.", rule=RULE)
    month_end = date(start.year, start.month, monthrange(start.year, start.month)[1])
    lookup = Lookup(distributor, place, month_end, {"rule": RULE, "name": distributor.name} | given, remarks)
    version = _version(lookup)
    _supply_prices(lookup, version, today)
    supply_taxes(lookup)
    _supply_flag(lookup)
    _supply_schedule(lookup)
    return ResolvedTariff(lookup.values, distributor.name, version.pk)


def _version(lookup: Lookup) -> TariffVersion:
    name, version = lookup.distributor.name, lookup.in_force(lookup.distributor.versions.all())
    if version is None:
        raise refusal("tariff.code", "The catalogue has no prices for {distributor} yet.", distributor=name)
    if version.valid_from > lookup.month_end:
        raise refusal(
            "start",
            "The catalogue's first {distributor} tariff is from {first}. Choose that month or a later one.",
            distributor=name,
            first=version.valid_from.isoformat(),
        )
    return version


def _supply_prices(lookup: Lookup, version: TariffVersion, today: date) -> None:
    expired, end = version.has_expired(today), version.valid_to.isoformat()
    if expired and lookup.lacks(*PRICES):
        lookup.remarks.warn(
            note(
                "tariff_expired",
                "The {distributor} tariff used here expired on {end}. Check its prices against a recent bill.",
                distributor=lookup.distributor.name,
                end=end,
            )
        )
    source = note("catalogue", "{source}, valid until {end}", source=version.source, end=end)
    for key in PRICES:
        lookup.supply(key, float(getattr(version, key)), Origin(source, version.confirmed and not expired))
    if version.te_scee is not None:
        lookup.values.setdefault("te_scee", float(version.te_scee))


def _supply_flag(lookup: Lookup) -> None:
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


def _supply_schedule(lookup: Lookup) -> None:
    """Cites the step in force at the start. The engine flags the years that ANEEL has yet to rule on."""
    if not lookup.lacks("fio_b_schedule"):
        return
    steps = list(FioBStep.objects.all())
    if not steps:
        raise refusal("tariff.fio_b_schedule", "The catalogue has no Fio B schedule.")
    current = next((step for step in reversed(steps) if step.from_year <= lookup.month_end.year), steps[0])
    schedule = [{"from_year": step.from_year, "share": float(step.share)} for step in steps]
    lookup.supply("fio_b_schedule", schedule, Origin(source_note(current.source), current.confirmed))
