from calculations.notes import assumption, note, translatable
from tariffs.models import ColombiaTariff
from tariffs.models.colombia import COMPONENTS
from tariffs.resolve.distributors import unknown_code
from tariffs.resolve.lookup import Lookup, Origin, ResolvedTariff, not_served
from tenants.models import Company

CUSTOMER_CLASSES = {
    "stratum_1": translatable("Stratum 1"),
    "stratum_2": translatable("Stratum 2"),
    "stratum_3": translatable("Stratum 3"),
    "stratum_4": translatable("Stratum 4"),
    "stratum_5": translatable("Stratum 5"),
    "stratum_6": translatable("Stratum 6"),
    "commercial": translatable("Commercial"),
    "industrial": translatable("Industrial"),
    "industrial_exempt": translatable("Industrial, exempt from the contribution"),
}
CONTRIBUTIONS = dict.fromkeys(("stratum_5", "stratum_6", "commercial", "industrial"), 0.2)
SUBSIDIES = {"stratum_1": 0.6, "stratum_2": 0.5, "stratum_3": 0.15}
LOWLAND_SUBSISTENCE_KWH = 173
SPOT_MEAN_2025 = 194.0


def colombia_tariffs(company: Company | None) -> list[ColombiaTariff]:
    """One for each operator and voltage level."""
    rows = ColombiaTariff.objects.visible_to(company).select_related("distributor")
    return list({row.code: row for row in rows.order_by("distributor__name", "voltage_level")}.values())


def resolve_colombia(code: str, lookup: Lookup) -> ResolvedTariff:
    version = _version(code, lookup)
    _check_place(lookup, version)
    lookup.check_started(version, version.title)
    _supply_components(lookup, version)
    _supply_class(lookup)
    spot = note("spot_2025", "Mean spot price of 2025; it varies widely")
    lookup.supply("export_price", SPOT_MEAN_2025, Origin(spot, False))
    return lookup.resolved("co_agpe", version.title, version)


def _version(code: str, lookup: Lookup) -> ColombiaTariff:
    """A code names the operator and the level (`air-e-n1`), or the operator beside a `voltage_level`."""
    known = colombia_tariffs(lookup.company)
    named = {row.voltage_level: row for row in known if code in (row.code, row.distributor.code)}
    if not named:
        raise unknown_code(code, {row.code: row.title for row in known})
    level = lookup.choose("voltage_level", named, next(iter(named)) if len(named) == 1 else None)
    rows = ColombiaTariff.objects.visible_to(lookup.company).filter(**named[level].series)
    return lookup.version(rows.select_related("distributor")) or named[level]


def _check_place(lookup: Lookup, version: ColombiaTariff) -> None:
    place, operator = lookup.place, version.distributor
    if place and place.country != "CO":
        raise not_served(operator.name, place)
    # Only a warning, because operators also retail outside their own networks.
    if place and operator.states and place.state not in operator.states:
        lookup.remarks.warn(
            note(
                "unusual_distributor",
                "{distributor} is not known to serve {town}. Check the customer's bill.",
                distributor=operator.name,
                town=place.name,
            )
        )


def _supply_components(lookup: Lookup, version: ColombiaTariff) -> None:
    origin = lookup.price_origin(version)
    taken = [name for name in COMPONENTS if lookup.lacks(name)]
    for name in taken:
        lookup.supply(name, float(getattr(version, name) or 0), origin if name == "cv" else None)
    if len(taken) == len(COMPONENTS):
        cost = float(version.unit_cost)
        lookup.remarks.assume(
            assumption(
                "tariff.cu", "Unit cost (CU)", cost, "money/kWh", origin.source, confirmed=origin.confirmed
            )
        )
    if version.has_expired(lookup.today) and any(lookup.supplied[name] for name in taken):
        lookup.remarks.warn(
            note(
                "tariff_expired",
                "These prices of {distributor} are from {month}, and they change monthly. Check a recent bill.",
                distributor=version.distributor.name,
                month=f"{version.valid_to:%Y-%m}",
            )
        )


def _supply_class(lookup: Lookup) -> None:
    if lookup.lacks("customer_class"):
        if lookup.lacks("contribution") and lookup.lacks("subsidy"):
            lookup.remarks.warn(
                note(
                    "class_unknown",
                    "No contribution or subsidy is counted. Choose the customer's stratum or class.",
                )
            )
        return
    name = lookup.choose("customer_class", CUSTOMER_CLASSES, None)
    lookup.remarks.assume(
        assumption("tariff.customer_class", "Stratum or class", CUSTOMER_CLASSES[name], "text")
    )
    lookup.supply(
        "contribution", CONTRIBUTIONS.get(name, 0.0), Origin(note("legal_rate", "Legal rate"), True)
    )
    if name in SUBSIDIES:
        most = note("legal_maximum", "The legal maximum; the bill may show less")
        lookup.supply("subsidy", SUBSIDIES[name], Origin(most, False))
        lowland = note("lowland", "For sites below 1,000 m. Above that, the limit is 130 kWh")
        lookup.supply("subsistence_kwh", LOWLAND_SUBSISTENCE_KWH, Origin(lowland, False))
