from collections.abc import Callable
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from typing import Any

from tariffs.loading.rows import (
    ANSWERS,
    Row,
    absent,
    create,
    dated,
    first_offer,
    not_overlapping,
    number,
    read_rows,
    sourced,
)
from tariffs.models import (
    CosipBand,
    CosipTable,
    Distributor,
    DistributorTaxes,
    FioBStep,
    IcmsBand,
    IcmsTable,
    ServiceArea,
    TariffFlag,
    TariffVersion,
)
from tariffs.places.names import fold


def load_brazil() -> int:
    return _load_distributors() + _load_icms() + _load_cosip() + _load_national()


def _load_distributors() -> int:
    rows = read_rows("distributors")
    present = list(Distributor.objects.all())
    taken = {item.code for item in present} | {item.tax_id for item in present}
    added = create(
        Distributor(code=row["code"], name=row["name"], tax_id=row["cnpj"], state=row["state"])
        for row in first_offer("distributors", rows, "cnpj")
        if not taken & {row["code"], row["cnpj"]}
    )
    by_cnpj = {item.tax_id: item for item in present + added}
    owners = {row["code"]: by_cnpj[row["cnpj"]] for row in rows if row["cnpj"] in by_cnpj}

    def owned(file: str, *key: str) -> list[tuple[Distributor, Row]]:
        rows = [row for row in read_rows(file) if row["distributor"] in owners]
        return [(owners[row["distributor"]], row) for row in first_offer(file, rows, "distributor", *key)]

    areas = [_area(*pair) for pair in owned("areas", "state", "town")]
    taxes = [_taxes(*pair) for pair in owned("taxes", "valid_from")]
    versions = [_version(*pair) for pair in owned("tariffs", "valid_from")]
    versions += [_group_a(*pair) for pair in owned("group_a", "modality", "subgroup", "valid_from")]
    return (
        len(added)
        + len(create(absent(areas, "distributor_id", "state", "town_key")))
        + len(create(absent(taxes, "distributor_id", "valid_from")))
        + len(create(not_overlapping(versions)))
    )


def _area(owner: Distributor, row: Row) -> ServiceArea:
    return ServiceArea(distributor=owner, partly=row["partly"] == "yes", **_town(row))


def _taxes(owner: Distributor, row: Row) -> DistributorTaxes:
    return DistributorTaxes(
        distributor=owner,
        pis_cofins=Decimal(row["pis_cofins_percent"]) / 100,
        tusd_icms_exempt=ANSWERS[row["tusd_icms_exempt"]],
        tax_on_minimum=row["tax_on_minimum"] == "yes",
        **dated(row),
    )


def _version(owner: Distributor, row: Row) -> TariffVersion:
    prices = {name.removesuffix("_brl_mwh"): number(row[name], 1000) for name in row if name.endswith("_mwh")}
    return TariffVersion(
        distributor=owner, valid_to=date.fromisoformat(row["valid_to"]), **prices, **dated(row)
    )


def _group_a(owner: Distributor, row: Row) -> TariffVersion:
    version = _version(owner, row)
    version.modality, version.subgroup = row["modality"], row["subgroup"]
    version.demand_price = number(row["demand_brl_kw"])
    version.generation_demand_price = number(row["generation_demand_brl_kw"])
    return version


def _load_icms() -> int:
    return _load_tables(
        "icms",
        ("state", "valid_from"),
        lambda row: IcmsTable(state=row["state"], **dated(row)),
        lambda row: IcmsBand(rate=Decimal(row["rate_percent"]) / 100),
    )


def _load_cosip() -> int:
    return _load_tables(
        "cosip",
        ("state", "town", "valid_from"),
        lambda row: CosipTable(**_town(row), **dated(row)),
        lambda row: CosipBand(amount=number(row["amount_brl"])),
    )


def _load_tables(
    file: str, key: tuple[str, ...], make_table: Callable[[Row], Any], make_band: Callable[[Row], Any]
) -> int:
    """A table is the consecutive rows that share a key, one for each band."""
    tables, bands = [], []
    for _, group in groupby(first_offer(file, read_rows(file), *key), itemgetter(*key)):
        rows = list(group)
        tables.append(make_table(rows[0]))
        for row in rows:
            band = make_band(row)
            band.table, band.up_to_kwh = tables[-1], int(row["up_to_kwh"]) if row["up_to_kwh"] else None
            bands.append(band)
    added = create(absent(tables, *key))
    create(band for band in bands if band.table.pk)
    return len(added)


def _load_national() -> int:
    steps = [
        FioBStep(from_year=int(row["from_year"]), share=Decimal(row["share_percent"]) / 100, **sourced(row))
        for row in first_offer("fio_b", read_rows("fio_b"), "from_year")
    ]
    flags = [
        TariffFlag(colour=row["colour"], surcharge=Decimal(row["surcharge_brl_mwh"]) / 1000, **dated(row))
        for row in first_offer("flags", read_rows("flags"), "colour", "valid_from")
    ]
    return len(create(absent(steps, "from_year"))) + len(create(absent(flags, "colour", "valid_from")))


def _town(row: Row) -> Row:
    return {"state": row["state"], "town": row["town"], "town_key": fold(row["town"])}
