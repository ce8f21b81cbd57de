"""Loads the data files into the catalogue, leaving alone whatever staff have edited, added or deleted."""

import csv
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeVar

from django.db import models, transaction
from simple_history.utils import bulk_create_with_history

from tariffs.models import (
    CosipBand,
    CosipTable,
    Distributor,
    DistributorTaxes,
    FioBStep,
    IcmsBand,
    IcmsTable,
    ServiceArea,
    ShippedRow,
    TariffFlag,
    TariffVersion,
)
from tariffs.places.names import fold

DATA = Path(__file__).parent / "data"
ANSWERS = {"yes": True, "no": False, "": None}

Row = dict[str, str]
M = TypeVar("M", bound=models.Model)


@transaction.atomic
def load_catalogue() -> int:
    """Returns how many entries it added."""
    return _load_distributors() + _load_icms() + _load_cosip() + _load_national()


def _load_distributors() -> int:
    rows = _read("distributors")
    present = list(Distributor.objects.all())
    taken = {item.code for item in present} | {item.tax_id for item in present}
    added = _create(
        Distributor(code=row["code"], name=row["name"], tax_id=row["cnpj"], state=row["state"])
        for row in _first_offer("distributors", rows, "cnpj")
        if not taken & {row["code"], row["cnpj"]}
    )
    by_cnpj = {item.tax_id: item for item in present + added}
    owners = {row["code"]: by_cnpj[row["cnpj"]] for row in rows if row["cnpj"] in by_cnpj}

    def owned(file: str, *key: str) -> list[tuple[Distributor, Row]]:
        rows = [row for row in _read(file) if row["distributor"] in owners]
        return [(owners[row["distributor"]], row) for row in _first_offer(file, rows, "distributor", *key)]

    areas = [_area(*pair) for pair in owned("areas", "state", "town")]
    taxes = [_taxes(*pair) for pair in owned("taxes", "valid_from")]
    versions = [_version(*pair) for pair in owned("tariffs", "valid_from")]
    kept = list(TariffVersion.objects.all()) if versions else []
    return (
        len(added)
        + len(_create(_absent(areas, "distributor_id", "state", "town_key")))
        + len(_create(_absent(taxes, "distributor_id", "valid_from")))
        + len(
            _create(
                new
                for new in versions
                if not any(old.distributor_id == new.distributor_id and old.overlaps(new) for old in kept)
            )
        )
    )


def _area(owner: Distributor, row: Row) -> ServiceArea:
    return ServiceArea(distributor=owner, partly=row["partly"] == "yes", **_town(row))


def _taxes(owner: Distributor, row: Row) -> DistributorTaxes:
    return DistributorTaxes(
        distributor=owner,
        pis_cofins=Decimal(row["pis_cofins_percent"]) / 100,
        tusd_icms_exempt=ANSWERS[row["tusd_icms_exempt"]],
        **_dated(row),
    )


def _version(owner: Distributor, row: Row) -> TariffVersion:
    prices = {name: _number(row[f"{name}_brl_mwh"], 1000) for name in ("te", "tusd", "fio_b", "te_scee")}
    return TariffVersion(
        distributor=owner, valid_to=date.fromisoformat(row["valid_to"]), **prices, **_dated(row)
    )


def _load_icms() -> int:
    return _load_tables(
        "icms",
        ("state", "valid_from"),
        lambda row: IcmsTable(state=row["state"], **_dated(row)),
        lambda row: IcmsBand(rate=Decimal(row["rate_percent"]) / 100),
    )


def _load_cosip() -> int:
    return _load_tables(
        "cosip",
        ("state", "town", "valid_from"),
        lambda row: CosipTable(**_town(row), **_dated(row)),
        lambda row: CosipBand(amount=_number(row["amount_brl"])),
    )


def _load_tables(
    file: str, key: tuple[str, ...], make_table: Callable[[Row], Any], make_band: Callable[[Row], Any]
) -> int:
    """A table is the consecutive rows that share a key, one for each band."""
    tables, bands = [], []
    for _, group in groupby(_first_offer(file, _read(file), *key), itemgetter(*key)):
        rows = list(group)
        tables.append(make_table(rows[0]))
        for row in rows:
            band = make_band(row)
            band.table, band.up_to_kwh = tables[-1], int(row["up_to_kwh"]) if row["up_to_kwh"] else None
            bands.append(band)
    added = _create(_absent(tables, *key))
    _create(band for band in bands if band.table.pk)
    return len(added)


def _load_national() -> int:
    steps = [
        FioBStep(from_year=int(row["from_year"]), share=Decimal(row["share_percent"]) / 100, **_sourced(row))
        for row in _first_offer("fio_b", _read("fio_b"), "from_year")
    ]
    flags = [
        TariffFlag(colour=row["colour"], surcharge=Decimal(row["surcharge_brl_mwh"]) / 1000, **_dated(row))
        for row in _first_offer("flags", _read("flags"), "colour", "valid_from")
    ]
    return len(_create(_absent(steps, "from_year"))) + len(_create(_absent(flags, "colour", "valid_from")))


def _read(file: str) -> list[Row]:
    with (DATA / f"{file}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


def _first_offer(file: str, rows: list[Row], *columns: str) -> list[Row]:
    """The rows that no earlier run has seen. From now on they count as seen."""
    seen = set(ShippedRow.objects.filter(key__startswith=f"{file}/").values_list("key", flat=True))
    keyed = [("/".join([file, *(row[column] for column in columns)]), row) for row in rows]
    ShippedRow.objects.bulk_create(ShippedRow(key=key) for key in {key for key, _ in keyed} - seen)
    return [row for key, row in keyed if key not in seen]


def _absent(items: list[M], *fields: str) -> list[M]:
    """Those that staff have not entered already."""
    present = set(type(items[0])._default_manager.values_list(*fields)) if items else set()
    return [item for item in items if tuple(getattr(item, field) for field in fields) not in present]


def _create(items: Iterable[M]) -> list[M]:
    new = list(items)
    return bulk_create_with_history(new, type(new[0]), default_change_reason="load_catalogue") if new else []


def _number(text: str, divisor: int = 1) -> Decimal | None:
    return Decimal(text) / divisor if text else None


def _town(row: Row) -> Row:
    return {"state": row["state"], "town": row["town"], "town_key": fold(row["town"])}


def _sourced(row: Row) -> dict[str, Any]:
    return {"source": row["source"], "confirmed": ANSWERS[row.get("confirmed", "yes")]}


def _dated(row: Row) -> dict[str, Any]:
    return _sourced(row) | {"valid_from": date.fromisoformat(row["valid_from"])}
