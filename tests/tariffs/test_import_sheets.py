import csv
import io
from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from django.core.management import CommandError, call_command

from tariffs.importing.sheets.exporting import export_tariffs
from tariffs.importing.sheets.layouts import LAYOUTS
from tariffs.models import PortugalTariff, TariffVersion
from tests.tariffs.aneel_samples import counts, run_import, tariff, tariffs

HEADER = "distributor;modality;subgroup;social;valid_from;valid_to;te (BRL/kWh);tusd;fio_b;source\n"
NEXT = "light;conventional;B1;no;2027-03-01;2028-02-29;0,31;0,6;0,24;Demo act\n"


@pytest.fixture
def run(catalogue, tmp_path):
    return partial(run_import, tmp_path)


def rows_of(market, company=None):
    return list(
        csv.DictReader(io.StringIO(export_tariffs(market, company, "csv").decode("utf-8-sig")), delimiter=";")
    )


def file_of(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=";")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


@pytest.mark.parametrize("form", ["xlsx", "csv"])
@pytest.mark.parametrize("market", LAYOUTS)
def test_an_untouched_round_trip_changes_nothing(run, tmp_path, market, form):
    versions, path = LAYOUTS[market].model.objects.all(), tmp_path / f"out.{form}"
    versions.filter(pk=versions.first().pk).update(source="=1+1")
    call_command("export_tariffs", path, "--market", market)
    assert b";=1+1" not in path.read_bytes()
    assert counts(run(path.read_bytes())) == (0, 0, versions.count())


@pytest.mark.parametrize("market", LAYOUTS)
def test_a_company_makes_a_whole_export_its_own(run, company, other_company, market):
    company.market = market
    company.save()
    shared = rows_of(market)
    assert counts(run(export_tariffs(market, None, "xlsx"), "--company", "aurora")) == (len(shared), 0, 0)
    assert rows_of(market, company) == shared == rows_of(market)
    assert rows_of(market, other_company) == []


def test_a_company_changes_only_its_own_rows(run, company, other_company):
    shared, file = rows_of("BR"), (HEADER + NEXT).encode()
    assert counts(run(file, "--company", "aurora")) == counts(run(file, "--company", "boreal")) == (1, 0, 0)
    assert counts(run(file.replace(b"0,31", b"0,32"), "--company", "aurora")) == (0, 1, 0)
    prices = [TariffVersion.objects.owned_by(owner).get().te for owner in (company, other_company)]
    assert prices == [Decimal("0.32"), Decimal("0.31")] and rows_of("BR") == shared
    for foreign, cause in (
        (tariffs(tariff()), "shared"),
        (export_tariffs("PT", None, "csv"), "another country"),
    ):
        with pytest.raises(CommandError, match=cause):
            run(foreign, "--company", "aurora")


def test_a_new_row_ends_the_version_before_it(run):
    assert counts(run((HEADER + NEXT).encode())) == (1, 1, 0)
    assert TariffVersion.objects.get(
        distributor__code="light", valid_from="2026-03-15", modality="conventional"
    ).valid_to == date(2027, 2, 28)
    assert counts(run((HEADER + NEXT).encode())) == (0, 0, 1)


def test_portuguese_power_steps_are_edited_and_removed(run):
    row = next(row for row in rows_of("PT") if row["power 3.45 kVA (EUR/day)"])
    row |= {
        "power 3.45 kVA (EUR/day)": "0,25",
        "power 6.90 kVA (EUR/day)": "",
        "energy 6.90 kVA (EUR/kWh)": "",
    }
    assert counts(run(file_of([row]))) == (0, 1, 0)
    steps = PortugalTariff.objects.get(code=row["code"], valid_from=row["valid_from"]).steps
    assert steps.get(kva="3.45").price_per_day == Decimal("0.25") and not steps.filter(kva="6.9").exists()


@pytest.mark.parametrize(
    ("wrong", "right", "cause"),
    [
        ("310", "0,31", "Line 3: te: .*per MWh"),
        ("", "0,31", "Line 3: te: .*needs"),
        ("0,7", "0,24", "Line 3: fio_b"),
        ("lihgt", "light", "Line 3: no distributor"),
        ("A4", "B1", "Line 3: subgroup"),
        (";talvez;", ";no;", "Line 3: social"),
        ("2026-01-01", "2028-02-29", "Line 3: valid_to"),
        ("2020-01-01", "2027-03-01", "Line 3 runs into"),
        ("cemig", "light", "lines 2 and 3 overlap"),
    ],
)
def test_a_bad_row_changes_nothing(run, wrong, right, cause):
    before = rows_of("BR")
    with pytest.raises(CommandError, match=cause):
        run((HEADER + NEXT.replace("light", "cemig") + NEXT.replace(right, wrong)).encode())
    assert rows_of("BR") == before


def test_a_mistyped_heading_is_refused(run):
    with pytest.raises(CommandError, match="fio_c"):
        run((HEADER.replace("fio_b", "fio_c") + NEXT).encode())


def test_the_ends_say_how_to_read_the_starts(run):
    row = NEXT.replace("2027-03-01", "03/01/2027").replace("2028-02-29", "02/29/2028")
    run((HEADER + row).encode(), "--date-order", "dmy")
    assert TariffVersion.objects.get(source="Demo act").valid_from == date(2027, 3, 1)
