"""Taxes from the catalogue, and what is assumed where it has none."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from calculations.notes import Json, Remarks, note
from tariffs.models import CosipBand, CosipTable, Distributor, DistributorTaxes, IcmsBand, IcmsTable
from tariffs.places.names import fold
from tariffs.resolve.lookup import Lookup, Origin

RATES = ("pis", "cofins", "icms", "tusd_icms_exempt", "tax_on_minimum")
USUAL_ICMS = 0.18
USUAL_PIS_COFINS = Decimal("0.05")
# Of the nominal rates, 1.65% and 7.6%.
PIS_PART = Decimal("1.65") / Decimal("9.25")
USUAL = Origin(note("usual_tax", "Usual rate; the local one is unknown"), False)


def supply_taxes(lookup: Lookup, distributor: Distributor) -> None:
    state = lookup.place.state if lookup.place else distributor.state
    taxes = list(DistributorTaxes.objects.visible_to(lookup.company).filter(distributor=distributor))
    tables = IcmsTable.objects.visible_to(lookup.company).filter(state=state)
    bands = list(IcmsBand.objects.filter(table__in=tables).select_related("table"))
    given = dict(lookup.values)
    _supply_rates(lookup, distributor, taxes, bands)
    if lookup.lacks("cosip"):
        _supply_cosip(lookup, state)

    starts = {row.valid_from for row in taxes} | {band.table.valid_from for band in bands}
    month_ends = {day + relativedelta(day=31) for day in starts if day > lookup.month_end}
    rates, changes = lookup.values, []
    for month_end in sorted(month_ends):
        then = replace(lookup, month_end=month_end, values=dict(given), remarks=Remarks(), supplied={})
        _supply_rates(then, distributor, taxes, bands)
        changed = {
            key: then.values.get(key, False) for key in RATES if then.values.get(key) != rates.get(key)
        }
        if changed:
            changes.append({"from_month": f"{month_end:%Y-%m}"} | changed)
        rates = then.values
    if changes:
        _add_changes(lookup, changes)


def _add_changes(lookup: Lookup, changes: list[Json]) -> None:
    """The quote's own changes join the catalogue's, and win within a month."""
    given = lookup.values.get("changes", [])
    if not isinstance(given, list) or not all(
        isinstance(change, dict) and isinstance(change.get("from_month"), str) for change in given
    ):
        return
    by_month: dict[str, Json] = {}
    for change in changes + given:
        by_month[change["from_month"]] = by_month.get(change["from_month"], {}) | change
    lookup.values["changes"] = [by_month[month] for month in sorted(by_month)]
    lookup.supplied["changes"] = changes


def _supply_rates(
    lookup: Lookup, distributor: Distributor, rows: list[DistributorTaxes], bands: list[IcmsBand]
) -> None:
    taxes = lookup.in_force(rows)
    if lookup.lacks("pis", "cofins"):
        _supply_pis_cofins(lookup, distributor, taxes)
    if lookup.lacks("icms"):
        _supply_icms(lookup, bands, seen_on_bills=bool(taxes and taxes.confirmed))
    if taxes and taxes.tax_on_minimum:
        lookup.supply("tax_on_minimum", True, lookup.origin(taxes))
    if taxes and taxes.tusd_icms_exempt is not None:
        lookup.supply("tusd_icms_exempt", taxes.tusd_icms_exempt, lookup.origin(taxes))
    else:
        unknown = note("exemption_unknown", "No exemption is known, so none is counted")
        lookup.supply("tusd_icms_exempt", False, Origin(unknown, False))


def _supply_pis_cofins(lookup: Lookup, distributor: Distributor, taxes: DistributorTaxes | None) -> None:
    total, pis = (taxes.pis_cofins, taxes.pis) if taxes else (USUAL_PIS_COFINS, None)
    origin = lookup.origin(taxes) if taxes else USUAL
    if not origin.confirmed:
        lookup.remarks.warn(
            note(
                "pis_cofins_unconfirmed",
                "PIS and COFINS at {distributor} are assumed. Copy them from the customer's bill.",
                distributor=distributor.name,
            )
        )
    if pis is None:
        pis = round(total * PIS_PART, 4)
        if origin.confirmed:
            split = note(
                "split_estimated", "Estimated part of the {total}% seen on bills", total=float(total * 100)
            )
            origin = Origin(split, False)
    lookup.supply("pis", float(pis), origin)
    lookup.supply("cofins", float(total - pis), origin)


def _supply_icms(lookup: Lookup, bands: list[IcmsBand], *, seen_on_bills: bool) -> None:
    table = lookup.in_force({band.table for band in bands})
    if table is None:
        origin, rates = USUAL, [{"rate": USUAL_ICMS}]
    else:
        origin = lookup.origin(table)
        rates = plain_bands("rate", ((band.up_to_kwh, band.rate) for band in bands if band.table == table))
        if origin.confirmed and not (seen_on_bills or table.company_id):
            origin = Origin(
                note("state_rate", "The state's rate, not seen on this distributor's bills"), False
            )
    lookup.supply("icms", rates, origin)
    if not origin.confirmed:
        lookup.remarks.warn(note("icms_unconfirmed", "ICMS is assumed. Copy it from the customer's bill."))


def _supply_cosip(lookup: Lookup, state: str) -> None:
    town = lookup.place.municipality if lookup.place else ""
    tables = CosipTable.objects.visible_to(lookup.company).filter(state=state, town_key=fold(town))
    rows = CosipBand.objects.filter(table__in=tables).select_related("table")
    table = lookup.in_force({band.table for band in rows if band.amount is not None})
    if table is None:
        unknown = note("cosip_unknown", "Unknown for this town; left out of both bills")
        lookup.supply("cosip", [{"amount": 0.0}], Origin(unknown, False))
        lookup.remarks.warn(
            note(
                "cosip_unknown",
                "The public lighting charge (COSIP) is unknown here and was left out. "
                "Copy it from the customer's bill.",
            )
        )
        return
    bands, origin = [band for band in rows if band.table == table], lookup.origin(table)
    if bands[-1].up_to_kwh is not None:
        bands.append(CosipBand(up_to_kwh=None, amount=None))
    if any(band.amount is None for band in bands):
        origin = Origin(note("cosip_partial", "Only some bands are known; the others repeat them"), False)
    lookup.supply("cosip", plain_bands("amount", _filled(bands)), origin)
    if not origin.confirmed:
        lookup.remarks.warn(
            note(
                "cosip_unconfirmed",
                "The public lighting charge (COSIP) of {town} is partly assumed, and so is any saving on it. "
                "Copy it from the customer's bill.",
                town=town,
            )
        )


def _filled(bands: list[CosipBand]) -> list[tuple[int | None, Decimal]]:
    """An unknown band takes the next known amount above it, or else the highest known.

    Solar moves a customer down the bands. Filling from below would show a saving on entering an unknown one.
    """
    amount = next(band.amount for band in reversed(bands) if band.amount is not None)
    filled = []
    for band in reversed(bands):
        amount = amount if band.amount is None else band.amount
        filled.append((band.up_to_kwh, amount))
    return filled[::-1]


def plain_bands(key: str, bands: Iterable[tuple[int | None, Decimal]]) -> list[Json]:
    """As the engine takes them, with equal neighbours joined."""
    plain: list[Json] = []
    for limit, value in bands:
        if plain and plain[-1][key] == float(value):
            plain.pop()
        plain.append(({} if limit is None else {"up_to_kwh": limit}) | {key: float(value)})
    return plain
