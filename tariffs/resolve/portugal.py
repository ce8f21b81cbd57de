from typing import cast

from calculations.billing.portugal.rule import OPTIONS
from calculations.errors import refusal
from calculations.notes import Json, assumption, note
from tariffs.models import PortugalTariff, TimeSchedule
from tariffs.resolve.distributors import unknown_code
from tariffs.resolve.lookup import Lookup, Origin, ResolvedTariff, not_served
from tariffs.sources import source_note
from tenants.models import Company

USUAL_POOL_SHARE = 0.9
COMPLETE_SETS = [set(option) for option in cast(list[Json], OPTIONS)]
ISLANDS = ("Açores", "Madeira")


def portugal_choices(company: Company | None) -> list[tuple[str, str]]:
    """Homes' tariffs first, each under its latest name."""
    rows = PortugalTariff.objects.visible_to(company).order_by("valid_from", "pk")
    latest = {row.code: row for row in rows}.values()
    return [
        (row.code, row.title) for row in sorted(latest, key=lambda row: (row.level != "BTN", len(row.prices)))
    ]


def resolve_portugal(code: str, lookup: Lookup) -> ResolvedTariff:
    version = lookup.version(PortugalTariff.objects.visible_to(lookup.company).filter(code=code))
    if version is None:
        raise unknown_code(code, dict(portugal_choices(lookup.company)))
    _check_place(lookup, version)
    lookup.check_started(version, version.title)
    origin = lookup.price_origin(version)
    if version.is_example:
        origin = Origin(source_note(version.source), False)
    lookup.supply("level", version.level)
    _supply_prices(lookup, version, origin)
    if version.excise:
        lookup.supply("excise", float(version.excise), Origin(note("legal_rate", "Legal rate"), True))
    vat = (
        note("legal_rate", "Legal rate") if version.vat else note("no_vat", "Businesses compare without VAT")
    )
    lookup.supply("vat", float(version.vat), Origin(vat, True))
    if lookup.lacks("export_price"):
        usual = note("usual_contract", "Usual share; the contract may differ")
        lookup.supply("export_pool_share", USUAL_POOL_SHARE, Origin(usual, False))
    _supply_schedules(lookup)
    return lookup.resolved("pt_self_consumption", version.title, version)


def _check_place(lookup: Lookup, version: PortugalTariff) -> None:
    if lookup.place and lookup.place.country != "PT":
        raise not_served(version.title, lookup.place)
    if lookup.place and lookup.place.state in ISLANDS:
        lookup.remarks.warn(
            note(
                "island_tariff",
                "The Azores and Madeira have their own prices, hours and VAT. Check the bill.",
            )
        )


def _supply_prices(lookup: Lookup, version: PortugalTariff, origin: Origin) -> None:
    prices, given = version.prices, lookup.values.get("prices")
    before = len(lookup.supplied)
    if step := _power_step(lookup, version):
        lookup.supply("power_price_per_day", step["day"], origin)
        if step["all"] is not None and "all" in prices:
            prices["all"] = step["all"]
    if not (isinstance(given, dict) and set(given) in COMPLETE_SETS):
        for period, price in prices.items():
            lookup.supply(f"prices.{period}", price, origin)
    if version.peak_power_price:
        lookup.supply("peak_power_price", float(version.peak_power_price), origin)
    if version.contracted_power_price and lookup.has("contracted_power"):
        lookup.supply("contracted_power_price", float(version.contracted_power_price), origin)
    if len(lookup.supplied) == before:
        return
    if version.is_example:
        lookup.remarks.warn(
            note("example_prices", "Some prices are only examples. Type those of the customer's contract.")
        )
    else:
        lookup.warn_if_expired(version, version.title)


def _power_step(lookup: Lookup, version: PortugalTariff) -> Json | None:
    steps = {float(step.kva): step for step in version.steps.all()}
    if not steps:
        return None
    kva, known = lookup.values.get("contracted_power"), "; ".join(f"{kva:g}" for kva in steps)
    if isinstance(kva, bool) or not isinstance(kva, int | float):
        raise refusal("tariff.contracted_power", "Give the contracted power in kVA: {steps}.", steps=known)
    if step := steps.get(kva):
        return {
            "day": float(step.price_per_day),
            "all": None if step.price_all is None else float(step.price_all),
        }
    if lookup.has("power_price_per_day"):
        return None
    raise refusal(
        "tariff.contracted_power",
        "{tariff} has no step of {kva} kVA. Its steps are {steps}.",
        tariff=version.title,
        kva=kva,
        steps=known,
    )


def _supply_schedules(lookup: Lookup) -> None:
    """The one in force and all later ones. A company's own replaces a shared one of the same month."""
    level, cycle = lookup.values["level"], lookup.values.get("cycle", "daily")
    if lookup.has("schedules") or level not in ("BTN", "BTE", "MT") or cycle not in TimeSchedule.Cycle.values:
        return
    rows = TimeSchedule.objects.visible_to(lookup.company).filter(level=level, cycle=cycle)
    ordered = sorted(rows.prefetch_related("spans"), key=lambda row: (bool(row.company_id), row.valid_from))
    by_month = {f"{row.valid_from:%Y-%m}": row for row in ordered}
    if not by_month:
        return
    months = sorted(by_month)
    current = max((month for month in months if month <= f"{lookup.month_end:%Y-%m}"), default=months[0])
    later = [month for month in months if month > current]
    schedules = [_schedule(by_month[month]) | {"from_month": month} for month in later]
    lookup.supply("schedules", [_schedule(by_month[current]), *schedules])
    prices = lookup.values.get("prices")
    if later and isinstance(prices, dict) and "all" not in prices:
        row = by_month[later[-1]]
        source = source_note(row.source)
        lookup.remarks.assume(
            assumption(
                "tariff.schedules",
                "New time-of-use hours from",
                later[-1],
                "",
                source,
                confirmed=row.confirmed,
            )
        )


def _schedule(row: TimeSchedule) -> Json:
    holidays = {"holidays": "PT"} if row.holidays else {}
    return {
        "name": str(row.valid_from.year),
        "spans": [span.for_engine for span in row.spans.all()],
    } | holidays
