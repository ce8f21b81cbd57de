"""The prices of the modality that a quote asks for."""

from calculations.errors import refusal
from calculations.notes import note
from tariffs.models import Distributor, Modality, TariffVersion
from tariffs.models.brazil import subgroups_of
from tariffs.resolve.lookup import Lookup, Origin

# The engine's keys, and the catalogue's columns.
COLUMNS = {
    **{name: name for name in ("te", "tusd", "fio_b", "transmission", "pd_tfsee")},
    **{
        f"{period}.{name}": f"{period}_{name}"
        for period in ("peak", "intermediate")
        for name in ("te", "tusd", "fio_b")
    },
    "demand.price": "demand_price",
    "demand.peak_price": "peak_demand_price",
}
PEAK = ("peak.te", "peak.tusd", "peak.fio_b")
NEEDED: dict[str, tuple[str, ...]] = {
    "conventional": ("te", "tusd", "fio_b"),
    "white": ("te", "tusd", "fio_b", *PEAK, "intermediate.te", "intermediate.tusd", "intermediate.fio_b"),
    "green": ("te", "tusd", *PEAK, "demand.price"),
    "blue": ("te", "tusd", *PEAK, "demand.price", "demand.peak_price"),
}
GD3 = ("transmission", "pd_tfsee")
GROUP_A = (Modality.GREEN, Modality.BLUE)
# ANEEL publishes these in a file of their own, so a new version may lack them for a while.
COMPONENTS = ("fio_b", "peak.fio_b", "intermediate.fio_b", *GD3)


def supply_prices(lookup: Lookup, distributor: Distributor) -> TariffVersion | None:
    modality = lookup.choose("modality", Modality.values, "conventional")
    subgroup = lookup.choose("subgroup", subgroups_of(modality), "A4" if modality in GROUP_A else "B1")
    if modality != Modality.CONVENTIONAL:
        lookup.values["modality"] = modality
    social = lookup.has("social")
    needed = NEEDED[modality] + (GD3 if lookup.values.get("regime") == "gd3" else ())
    versions = list(
        TariffVersion.objects.visible_to(lookup.company).filter(
            distributor=distributor, modality=modality, subgroup=subgroup, social=social
        )
    )
    version = lookup.version(row for row in versions if row.te is not None and row.tusd is not None)
    if version and lookup.lacks(*needed):
        lookup.check_started(version, distributor.name)
        lookup.warn_if_expired(version, distributor.name)
    if version:
        _supply_version(lookup, version, needed)
        _borrow_components(lookup, version, versions, needed)
    if missing := [key for key in needed if lookup.lacks(key)]:
        raise refusal(
            f"tariff.{missing[0]}",
            "The catalogue has no prices for {tariff}: {keys}. Import ANEEL's file, or type them from the bill.",
            tariff=TariffVersion(
                distributor=distributor, modality=modality, subgroup=subgroup, social=social
            ).title,
            keys=", ".join(missing),
        )
    if modality in GROUP_A:
        lookup.supply(
            "fio_b", 0.0, Origin(note("no_fio_b", "Off-peak energy in group A carries no Fio B"), True)
        )
    if modality != Modality.CONVENTIONAL and distributor.peak_start:
        source = note("distributors_hours", "The distributor's hours")
        lookup.supply("peak_start", f"{distributor.peak_start:%H:%M}", Origin(source, True))
    return version


def _supply_version(lookup: Lookup, version: TariffVersion, needed: tuple[str, ...]) -> None:
    origin = lookup.price_origin(version)
    if not version.confirmed and lookup.lacks(*needed):
        lookup.remarks.warn(
            note(
                "tariff_unconfirmed",
                "This tariff's prices are unconfirmed. Check them against a recent bill.",
            )
        )
    for key in dict.fromkeys([*needed, "fio_b"]):
        if (price := getattr(version, COLUMNS[key])) is not None:
            lookup.supply(key, float(price), origin)
    for period in ("peak", "intermediate"):
        parts = [lookup.supplied.get(f"{period}.{name}", 0) for name in ("te", "tusd")]
        if all(parts):
            lookup.cite(period, round(sum(parts), 5), origin)
    if version.te_scee is not None:
        lookup.supply("te_scee", float(version.te_scee))
    if version.modality in GROUP_A and version.generation_demand_price is not None:
        unsure = Origin(note("tusdg", "Taken as due on inverter power above the contracted demand"), False)
        lookup.supply("demand.generation_price", float(version.generation_demand_price), unsure)


def _borrow_components(
    lookup: Lookup, version: TariffVersion, versions: list[TariffVersion], needed: tuple[str, ...]
) -> None:
    for key in (key for key in needed if key in COMPONENTS and lookup.lacks(key)):
        other = lookup.version(row for row in versions if getattr(row, COLUMNS[key]) is not None)
        if other is None:
            continue
        lookup.supply(
            key, float(getattr(other, COLUMNS[key])), Origin(lookup.price_origin(other).source, False)
        )
        lookup.remarks.warn(
            note(
                "components_borrowed",
                "The tariff of {start} lacks components such as Fio B, so those of {other} are used.",
                start=version.valid_from.isoformat(),
                other=other.valid_from.isoformat(),
            )
        )
