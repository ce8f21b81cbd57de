import gzip
import re
from copy import deepcopy
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from itertools import pairwise

import pytest
from django.core.management import CommandError
from hypothesis import given, settings
from hypothesis import strategies as st

from calculations.errors import InputError
from calculations.notes import Remarks
from tariffs.importing.aneel.planning import PRICES
from tariffs.importing.aneel.reading import Published
from tariffs.importing.aneel.timeline import merge
from tariffs.models import Distributor, TariffVersion
from tariffs.resolve import resolve_tariff
from tests.tariffs.aneel_samples import (
    CNPJ,
    NEXT_ACT,
    NONE,
    component,
    components,
    counts,
    run_import,
    tariff,
    tariffs,
)

FIRST_HALF, SECOND_HALF = {"end": "2025-12-31"}, {"start": "2026-01-01"}
NEXT_YEAR = {"act": NEXT_ACT, "start": "2026-07-01", "end": "2027-06-30"}


@pytest.fixture
def run(db, tmp_path):
    return partial(run_import, tmp_path)


def stored(**filters):
    rows = TariffVersion.objects.filter(distributor__tax_id=CNPJ, **filters).order_by("valid_from")
    return [
        (
            str(row.valid_from),
            str(row.valid_to),
            {n: float(p) for n in PRICES if (p := getattr(row, n)) is not None},
        )
        for row in rows
    ]


def test_only_the_applied_retail_row_is_a_price(run):
    file = tariffs(
        tariff("510,00", "310,00", base="Base Econômica"),
        tariff("500,00", "-16,22", detail="SCEE"),
        tariff(),
        tariff(),
        tariff("400,00", ",00", detail="APE"),
        tariff("410,00", agent="Usina Demo"),
        tariff("420,00", modality="Convencional pré-pagamento"),
        tariff("290,00", "270,00", subclass="Baixa Renda"),
    )
    preview = run(file, "--dry-run")
    assert counts(preview) == (2, 0, 0) and preview["new_distributors"] == ["Luz Demo"]
    assert not Distributor.objects.exists()

    assert counts(run(file)) == (2, 0, 0)
    assert stored(social=False) == [
        ("2025-07-01", "2026-06-30", {"te": 0.3, "tusd": 0.5, "te_scee": -0.01622})
    ]
    assert stored(social=True)[0][2] == {"te": 0.27, "tusd": 0.29}
    assert set(TariffVersion.objects.values_list("source", "distributor__code")) == {
        ("ANEEL 3.001/2025", "luz-demo")
    }
    assert counts(run(file)) == (0, 0, 2)
    assert TariffVersion.history.count() == 2


def test_an_scee_row_alone_makes_no_tariff(run):
    assert counts(run(tariffs(tariff(te="40,00", detail="SCEE")))) == (0, 0, 0)
    assert not Distributor.objects.exists()


def test_white_green_and_blue(run):
    white = {"modality": "Branca"}
    green, blue = ({"subgroup": "A4", "subclass": NONE, "modality": name} for name in ("Verde", "Azul"))
    run(
        tariffs(
            tariff("400", "280", period="Fora ponta", **white),
            tariff("700", "281", period="Intermediário", **white),
            tariff("1.100,00", "450", period="Ponta", **white),
            tariff("200", "285", period="Fora ponta", **green),
            tariff("1200", "440", period="Ponta", **green),
            tariff("28,05", ",00", unit="kW", **green),
            tariff("201", "286", period="Fora ponta", **blue),
            tariff("202", "441", period="Ponta", **blue),
            tariff("29", ",00", unit="kW", period="Fora ponta", **blue),
            tariff("41", ",00", unit="kW", period="Ponta", **blue),
            tariff("8,97", ",00", unit="kW", **green | {"modality": "Geração"}),
        )
    )
    run(components(component("730", period="Ponta", **green), component("15", unit="R$/kW", **green)))
    assert stored(modality="white")[0][2] == {
        "te": 0.28,
        "tusd": 0.4,
        "intermediate_te": 0.281,
        "intermediate_tusd": 0.7,
        "peak_te": 0.45,
        "peak_tusd": 1.1,
    }
    assert stored(modality="green")[0][2] == {
        "te": 0.285,
        "tusd": 0.2,
        "peak_te": 0.44,
        "peak_tusd": 1.2,
        "peak_fio_b": 0.73,
        "demand_price": 28.05,
        "generation_demand_price": 8.97,
    }
    assert stored(modality="blue")[0][2] == {
        "te": 0.286,
        "tusd": 0.201,
        "peak_te": 0.441,
        "peak_tusd": 0.202,
        "demand_price": 29,
        "peak_demand_price": 41,
        "generation_demand_price": 8.97,
    }


@pytest.mark.parametrize("order", [1, -1])
def test_the_two_files_complete_each_other_in_either_order(run, order):
    parts = {
        "RB": "40",
        "FR": "10",
        "CCT": "5",
        "CCD": ",00",
        "CUSD": "1",
        "PeD": "3",
        "TFSEE": "1,5",
        "CDE": "99",
    }
    files = [
        tariffs(tariff(**FIRST_HALF), tariff(**SECOND_HALF)),
        components(
            component(**SECOND_HALF),
            component("9", base="CVA", **SECOND_HALF),
            component("2", "TE_PeD", **SECOND_HALF),
            *(component(value, f"TUSD_{name}", **SECOND_HALF) for name, value in parts.items()),
        ),
    ]
    for file in files[::order]:
        run(file)
    retail = {"te": 0.3, "tusd": 0.5}
    assert stored() == [
        ("2025-07-01", "2025-12-31", retail),
        ("2026-01-01", "2026-06-30", retail | {"fio_b": 0.20012, "transmission": 0.056, "pd_tfsee": 0.0065}),
    ]
    assert [counts(run(file))[:2] for file in files] == [(0, 0), (0, 0)]


def test_a_part_of_a_sum_is_not_taken_for_the_whole(run):
    outcome = run(components(component(), component("40", "TUSD_RB")))
    assert stored()[0][2] == {"fio_b": 0.20012}
    assert "TUSD_RB" in outcome["warnings"][0]


@pytest.mark.parametrize(("te", "versions"), [("300,00", 1), ("301,00", 2)])
def test_a_split_at_new_year_stays_only_if_prices_change(run, te, versions):
    run(tariffs(tariff(te=te, **SECOND_HALF), tariff(**FIRST_HALF)))
    assert len(stored()) == versions and stored()[-1][1] == "2026-06-30"
    assert counts(run(tariffs(tariff(**FIRST_HALF)))) == (0, 0, 1)


def test_a_version_ends_the_one_before_it_and_history_says_who(run, owner):
    old, new = tariff(), tariff("550,00", **NEXT_YEAR | {"start": "2026-05-10"})
    run(tariffs(old))
    run(components(component()))
    assert counts(run(tariffs(new), "--user", owner.email)) == (1, 1, 0)
    assert stored() == [
        ("2025-07-01", "2026-05-09", {"te": 0.3, "tusd": 0.5, "fio_b": 0.20012}),
        ("2026-05-10", "2027-06-30", {"te": 0.3, "tusd": 0.55}),
    ]
    assert [row.history_change_reason for row in TariffVersion.history.filter(history_user=owner)] == [
        "sample.csv"
    ] * 2
    assert counts(run(tariffs(new, old))) == (0, 0, 2)
    assert counts(run(tariffs(old))) == (0, 0, 1)


def test_a_missing_fio_b_never_quotes_as_zero(catalogue, run):
    def resolve():
        day, remarks = date(2026, 8, 1), Remarks()
        found = resolve_tariff(
            {"code": "luz-demo"}, place=None, start=day, today=day, company=None, remarks=remarks
        )
        return found.section, {warning.code for warning in remarks.warnings}

    run(tariffs(tariff(), tariff("550,00", **NEXT_YEAR)))
    with pytest.raises(InputError, match="fio_b"):
        resolve()
    run(components(component()))
    section, warnings = resolve()
    assert (section["tusd"], section["fio_b"]) == (0.55, 0.20012) and "components_borrowed" in warnings


@pytest.mark.parametrize(
    "file",
    [
        gzip.compress(tariffs(tariff())),
        tariffs(tariff(), encoding="utf-16"),
        tariffs(tariff("500.00", "300.00", cnpj="1234567000195")).replace(b'";"', b'","'),
        tariffs(tariff(cnpj="01.234.567/0001-95", start="01/07/2025", end="30/06/2026")),
        tariffs(tariff(start="07/01/2025", end="06/30/2026")),
    ],
    ids=["gzip", "utf-16", "commas", "day first", "month first"],
)
def test_files_saved_in_other_ways(run, file):
    run(file)
    assert stored() == [("2025-07-01", "2026-06-30", {"te": 0.3, "tusd": 0.5})]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (tariff("abc", **NEXT_YEAR), "abc"),
        (tariff("abc", base="Base Econômica"), "abc"),
        (tariff("", **NEXT_YEAR), "VlrTUSD is empty"),
        (tariff(te="-300,00", **NEXT_YEAR), "no price in R$/MWh"),
        (tariff("0,55", **NEXT_YEAR), "no price in R$/MWh"),
        (tariff(start="2026-13-01"), "2026-13-01"),
        (tariff(start="2027-01-01"), "before the start"),
        (tariff(cnpj="1,23457E+12"), "not a CNPJ"),
        (tariff(unit="GWh"), "GWh"),
        (tariff("501,00"), "different prices"),
        (tariff()[:6], "cut short"),
    ],
)
def test_a_bad_file_changes_nothing_and_names_its_line(run, row, cause):
    with pytest.raises(CommandError, match=re.escape(cause)) as refused:
        run(tariffs(tariff(), row))
    assert re.search(r"([Ll]ine|and) 3\b", str(refused.value))
    assert not Distributor.objects.exists()


def test_a_fio_b_above_tusd_is_refused(run):
    run(tariffs(tariff()))
    with pytest.raises(CommandError, match="Line 2: fio_b"):
        run(components(component("600")))
    assert "fio_b" not in stored()[0][2]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"", "empty"),
        (tariffs(tariff(te="316,96"))[:-4], "Line 2 is cut short"),
        (b"a;b\n1;2\n", "neither"),
        (tariffs(), "No row"),
        (b"VlrTE;x\n1;2\n", "columns"),
    ],
)
def test_other_files_are_refused(run, file, cause):
    with pytest.raises(CommandError, match=cause):
        run(file)


DAYS = [date(year, month, 1) for year in (2024, 2025, 2026) for month in (1, 4, 9)]
PERIODS = st.dictionaries(
    st.sampled_from(DAYS[:-1]),
    st.tuples(
        st.integers(1, 5), st.sampled_from("AB"), st.sampled_from(["tusd", "fio_b"]), st.integers(1, 2)
    ),
    max_size=4,
).map(
    lambda starts: [
        Published(
            start, DAYS[min(DAYS.index(start) + steps, 8)] - timedelta(1), act, 1, {name: Decimal(price)}
        )
        for start, (steps, act, name, price) in sorted(starts.items())
    ]
)


def saved(spans):
    for span in spans:
        span.row, span.line = True, 0
    return spans


@settings(max_examples=100)
@given(PERIODS, PERIODS)
def test_versions_never_overlap_and_a_second_import_changes_nothing(earlier, later):
    before = saved(merge([], earlier))
    once = saved(merge(deepcopy(before), later))
    assert all(first.start <= first.end < second.start for first, second in pairwise(once))
    assert {span.start for span in before} <= {span.start for span in once}
    for period in later:
        (span,) = (span for span in once if span.start <= period.start <= span.end)
        assert period.prices.items() <= span.prices.items()
    assert saved(merge(deepcopy(once), later)) == once
