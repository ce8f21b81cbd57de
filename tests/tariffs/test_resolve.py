import json
from datetime import date
from decimal import Decimal

import pytest

from calculations.billing.brazil.rule import BrazilNetMetering
from calculations.errors import InputError
from calculations.notes import Remarks
from tariffs.models import CosipTable, Distributor, IcmsTable, ServiceArea, TariffVersion
from tariffs.places import find_place
from tariffs.resolve import distributors_for, likely_distributor, resolve_tariff
from ui.notes import note_text

pytestmark = pytest.mark.usefixtures("catalogue")
TODAY = date(2026, 12, 20)


def resolve(code="light", town="Rio de Janeiro", start=date(2027, 2, 1), **given):
    remarks = Remarks()
    place = find_place(town) if town else None
    resolved = resolve_tariff(
        {"code": code} | given, place=place, start=start, today=TODAY, company=None, remarks=remarks
    )
    return resolved.section, remarks


def warnings(remarks):
    return {warning.code for warning in remarks.warnings}


def unconfirmed(remarks):
    return {key.removeprefix("tariff.") for key, item in remarks.assumptions.items() if not item.confirmed}


def test_light_in_rio(django_assert_max_num_queries):
    with django_assert_max_num_queries(8):
        section, remarks = resolve(" LIGHT ", connection="two_phase")
    shares = [0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1]
    assert json.loads(json.dumps(section)) == {
        "rule": "br_net_metering",
        "name": "Light",
        "connection": "two_phase",
        "te": 0.302,
        "tusd": 0.57856,
        "fio_b": 0.22535,
        "te_scee": 0.05811,
        "pis": 0.0105,
        "cofins": 0.0482,
        "icms": [{"up_to_kwh": 50, "rate": 0}, {"up_to_kwh": 300, "rate": 0.18}, {"rate": 0.24}],
        "cosip": [{"up_to_kwh": 120, "amount": 0}, {"amount": 45.09}],
        "tusd_icms_exempt": False,
        "flag": 0,
        "fio_b_schedule": [{"from_year": 2023 + step, "share": share} for step, share in enumerate(shares)],
    }
    assert len(remarks.assumptions) == 10
    assert note_text(remarks.assumptions["tariff.te"].source) == "ANEEL 3.571/2026, valid until Mar 14, 2027"
    assert unconfirmed(remarks) == {"pis", "cofins", "cosip", "tusd_icms_exempt"}
    assert warnings(remarks) == {"cosip_unconfirmed"}


def test_the_engine_accepts_every_distributor():
    codes = Distributor.objects.filter(country="BR").values_list("code", flat=True)
    assert len(codes) == 39
    for code in codes:
        section, remarks = resolve(code, None, connection="single_phase")
        assert 0.6 < BrazilNetMetering.model_validate(section).te + section["tusd"] < 1.6
        assert all(note_text(item.source) for item in remarks.assumptions.values())


def test_overrides_pass_untouched_with_no_assumption_or_warning():
    given = {"cosip": [{"amount": 30}], "te": "wrong", "flag": 0.02, "misspelt": 1}
    section, remarks = resolve(**given)
    assert given.items() <= section.items()
    assert not {"tariff.cosip", "tariff.te", "tariff.flag"} & remarks.assumptions.keys()
    assert not remarks.warnings


def test_a_flag_may_be_named():
    section, remarks = resolve(flag="red1")
    assert section["flag"] == remarks.assumptions["tariff.flag"].value == 0.04463


@pytest.mark.parametrize(
    ("start", "te", "expired"),
    [
        (date(2025, 6, 1), 0.31026, True),
        (date(2026, 2, 1), 0.31026, True),
        (date(2026, 3, 1), 0.302, False),
        (date(2030, 1, 1), 0.302, False),
    ],
)
def test_the_start_month_chooses_the_version(start, te, expired):
    section, remarks = resolve(start=start)
    assert section["te"] == te
    assert ("tariff_expired" in warnings(remarks)) == ("te" in unconfirmed(remarks)) == expired


def test_taxes_follow_their_dates():
    table = IcmsTable.objects.create(state="RJ", valid_from=date(2027, 3, 1), source="Lei {1}")
    table.bands.create(rate=Decimal("0.2"))
    section, remarks = resolve(start=date(2027, 3, 1))
    assert section["icms"] == [{"rate": 0.2}]
    assert note_text(remarks.assumptions["tariff.icms"].source) == "Lei {1}"
    assert resolve()[0]["icms"][-1] == {"rate": 0.24}
    assert "icms" in unconfirmed(resolve(start=date(2026, 4, 1))[1])


@pytest.mark.parametrize(
    ("code", "town", "icms", "federal"),
    [("ceral", "Araruama", 0.24, 0.0372), ("energisa-mt", "Cuiabá", 0.18, 0.05)],
)
def test_unknown_taxes_are_flagged_and_warned_of(code, town, icms, federal):
    section, remarks = resolve(code, town)
    assert section["icms"][-1] == {"rate": icms}
    assert section["pis"] + section["cofins"] == pytest.approx(federal)
    assert section["cosip"] == [{"amount": 0}]
    assert unconfirmed(remarks) == {"pis", "cofins", "icms", "cosip", "tusd_icms_exempt"}
    assert warnings(remarks) == {"pis_cofins_unconfirmed", "icms_unconfirmed", "cosip_unknown"}


def test_a_range_of_icms_is_flagged_and_a_known_exemption_is_not():
    assert "icms" in unconfirmed(resolve("celesc", "Florianópolis")[1])
    section, remarks = resolve("cemig", "Belo Horizonte")
    assert section["tusd_icms_exempt"] is True
    assert not {"icms", "tusd_icms_exempt"} & unconfirmed(remarks)


def test_a_whole_cosip_table_needs_no_warning():
    table = CosipTable.objects.create(state="RJ", town="NITEROI", valid_from=TODAY, source="Lei")
    table.bands.create(amount=20)
    table.bands.create(up_to_kwh=100, amount=5)
    section, remarks = resolve("enel-rj", "Niterói")
    assert section["cosip"] == [{"up_to_kwh": 100, "amount": 5}, {"amount": 20}]
    assert not remarks.warnings


def test_a_neighbourhood_pays_its_municipalitys_cosip():
    assert resolve(town="Barra da Tijuca")[0]["cosip"] == resolve()[0]["cosip"]


def test_an_unusual_distributor_is_warned_of():
    assert "unusual_distributor" in warnings(resolve("light", "Niterói")[1])


@pytest.mark.parametrize(
    ("arguments", "path", "words"),
    [
        ({"code": "ligth"}, "tariff.code", "Did you mean light"),
        ({"code": "enel"}, "tariff.code", "enel-ce, enel-rj, enel-sp"),
        ({"code": 7}, "tariff.code", "such as light"),
        ({"code": "a\0"}, "tariff.code", "such as light"),
        ({"town": "Salvador"}, "site.place", "no Light tariff for Salvador, BA"),
        ({"town": "Lisboa"}, "site.place", "no Light tariff for Lisboa"),
        ({"start": date(2025, 5, 1)}, "start", "first Light tariff is from 2025-06-23"),
        ({"flag": "blue"}, "tariff.flag", "green, yellow, red1, red2"),
        ({"rule": "flat"}, "tariff.rule", "br_net_metering"),
    ],
)
def test_refusals(arguments, path, words):
    with pytest.raises(InputError, match=words) as error:
        resolve(**arguments)
    assert error.value.problems[0].path == path


def test_a_distributor_without_prices_is_refused():
    TariffVersion.objects.filter(distributor__code="light").delete()
    with pytest.raises(InputError, match="no prices for Light"):
        resolve()


@pytest.mark.parametrize(
    ("town", "first", "likely"),
    [
        ("Rio de Janeiro", ["light", "enel-rj"], "light"),
        ("Araruama", ["enel-rj", "ceral"], "enel-rj"),
        ("Duque de Caxias", ["enel-rj", "light"], None),
        ("Cambuci, RJ", ["enel-rj", "light"], None),
        ("Salvador", ["coelba"], "coelba"),
        ("Curitiba", ["copel"], "copel"),
        ("Lisboa", [], None),
    ],
)
def test_suggestions(town, first, likely):
    place = find_place(town)
    assert [item.code for item in distributors_for(place, None)][: len(first) or None] == first
    assert getattr(likely_distributor(place, None), "code", None) == likely


def test_every_town_served_is_a_known_town():
    for area in ServiceArea.objects.exclude(town=""):
        assert find_place(str(area)).municipality == area.town
