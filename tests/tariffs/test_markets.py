from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from calculations.billing.portugal.hours import official_schedules
from calculations.errors import InputError
from calculations.notes import Remarks
from proposals.quoting.calculation import calculate
from tariffs.models import Distributor, DistributorTaxes, IcmsTable, SocialTable, TariffVersion
from tariffs.resolve import resolve_tariff, tariff_choices
from tariffs.towns import town_choices
from tenants.companies import create_company
from tenants.scoping import company_scope
from tests.tariffs.test_resolve import TODAY, resolve, unconfirmed, warnings
from ui.notes import assumption_value

pytestmark = pytest.mark.usefixtures("catalogue")


def quote(place, tariff, company=None, start="2027-04"):
    document = {
        "start": start,
        "years": 2,
        "site": {"place": place},
        "system": {"panel": {"power_w": 600}, "roofs": [{"panels": 4}]},
        "production": {"monthly_kwh": [300] * 12},
        "consumption": {"average_kwh": 500, "profile": "home"},
        "tariff": tariff,
        "price": {"total": 1000},
        "economics": {"tariff_escalation": 0, "discount_rate": 0.1},
    }
    with company_scope(company):
        calculation = calculate(document, company)
    assert all(assumption_value(item, "EUR") for item in calculation.result["assumptions"])
    return calculation


def bill(*arguments, month=0, **options):
    return quote(*arguments, **options).result["months"][month]["bill_before"]


def light_version(company=None, **values):
    usual = {"valid_from": date(2027, 1, 1), "valid_to": date(2027, 12, 31), "source": "Test act"}
    prices = {"te": Decimal("0.4"), "tusd": Decimal("0.6"), "fio_b": Decimal("0.2")}
    light = Distributor.objects.get(code="light")
    return TariffVersion.objects.create(company=company, distributor=light, **usual | prices | values)


def resolved(company, start=date(2027, 2, 1), **given):
    section = {"code": "light"} | given
    return resolve_tariff(section, place=None, start=start, today=TODAY, company=company, remarks=Remarks())


def test_a_btn_bill_by_hand():
    energy, power, excise = 500 * 0.1654, 30 * 0.3659, 0.5
    expected = (energy + power + excise) * 1.23 - 200 * 0.1654 * (0.23 - 0.06)
    assert bill("Lisboa", {"code": "btn-simples", "contracted_power": 6.9}) == pytest.approx(expected)
    section, _ = resolve("btn-simples", "Porto", contracted_power=2.3)
    assert (section["prices"], section["export_pool_share"]) == ({"all": 0.162}, 0.9)


def test_examples_warn_until_the_contracts_prices_are_typed():
    section, remarks = resolve("mt", "Porto", prices={"ponta": 0.2}, export_price=0.04)
    assert section["prices"] == {
        "ponta": 0.2,
        "cheias": 0.1151,
        "vazio_normal": 0.0975,
        "super_vazio": 0.0868,
    }
    assert section["vat"] == 0 and "export_pool_share" not in section
    assert warnings(remarks) == {"example_prices"} and "prices.cheias" in unconfirmed(remarks)
    section, remarks = resolve("mt", "Porto", prices={"all": 0.2}, peak_power_price=0.1)
    assert section["prices"] == {"all": 0.2} and not remarks.warnings


@pytest.mark.parametrize(("code", "level"), [("mt", "MT"), ("btn-bi-horaria", "BTN")])
def test_the_catalogues_hours_are_the_engines(code, level):
    def plain(schedule):
        spans = sorted(tuple(sorted(span.items())) for span in schedule["spans"])
        return schedule.get("from_month"), schedule.get("holidays"), spans

    section, _ = resolve(code, "Porto", cycle="weekly", contracted_power=6.9)
    official = [plain(schedule.model_dump()) for schedule in official_schedules(level, "weekly")]
    assert list(map(plain, section["schedules"])) == official


def test_a_colombian_bill_by_hand():
    unit_cost = 936.3955
    tariff = {"code": "air-e-n1", "customer_class": "stratum_2"}
    assert bill("Barranquilla", tariff) == pytest.approx(unit_cost * (500 - 0.5 * 173))
    tariff = {"code": "air-e", "voltage_level": 1, "customer_class": "commercial"}
    assert bill("Barranquilla", tariff) == pytest.approx(unit_cost * 500 * 1.2)
    _, remarks = resolve("air-e-n1", "Barranquilla", customer_class="stratum_1")
    assert {"subsidy", "export_price", "cu"} <= unconfirmed(remarks)
    assert warnings(remarks) == {"tariff_expired"}
    assert {"class_unknown", "unusual_distributor"} <= warnings(resolve("emcali", "Pasto")[1])


@pytest.mark.parametrize(
    ("market", "town", "count", "likely"), [("PT", "Porto", 7, None), ("CO", "Barranquilla", 8, "air-e-n1")]
)
def test_every_choice_of_a_market_quotes(market, town, count, likely, api_client):
    company = create_company("Test", market=market)
    choices = dict(tariff_choices(company))
    assert len(choices) == count
    for code in choices:
        power = {"contracted_power": 34.5 if "utilizacoes" in code else 6.9} if market == "PT" else {}
        assert bill(town, {"code": code} | power, company) > 0
    found = town_choices(town, company)[0]
    assert found["likely"] == likely
    assert choices.keys() >= {item["code"] for item in found["distributors"]} != set()
    route = "api-portugal-tariffs" if market == "PT" else "api-colombia-tariffs"
    assert {
        row["code"] for row in api_client(company).get(reverse(route)).json()["results"]
    } == choices.keys()
    with pytest.raises(InputError, match="no tariff “light”"):
        resolved(company)


@pytest.mark.parametrize(
    ("code", "town", "given", "path", "words"),
    [
        ("btn-simples", "Porto", {"contracted_power": 7}, "tariff.contracted_power", "no step of 7 kVA"),
        ("btn-simples", "Porto", {}, "tariff.contracted_power", "1.15; 2.3"),
        ("btn-simples", "Cali", {}, "site.place", "Cali"),
        ("air-e", "Barranquilla", {}, "tariff.voltage_level", "1, 2"),
        ("emcali", "Cali", {"customer_class": ["x"]}, "tariff.customer_class", "stratum_1"),
        ("light", None, {"modality": "blue"}, "tariff.te", "Light A4 .Blue tariff.*Import ANEEL's file"),
        ("light", None, {"modality": "green", "subgroup": "B1"}, "tariff.subgroup", "A4"),
        ("light", None, {"social": True}, "tariff.te", "Social tariff"),
        ("light", None, {"regime": "gd3"}, "tariff.transmission", "transmission, pd_tfsee"),
    ],
)
def test_refusals(code, town, given, path, words):
    with pytest.raises(InputError, match=words) as error:
        resolve(code, town, **given)
    assert error.value.problems[0].path == path


def test_lights_green_tariff_takes_the_reps_demand():
    tariff = {"code": "light", "modality": "green", "demand": {"contracted_kw": 100}}
    calculation = quote("Rio de Janeiro", tariff)
    section = calculation.document["tariff"]
    assert section["demand"] == {"contracted_kw": 100, "price": 28.05, "generation_price": 8.97}
    assert section["peak"] == {"te": 0.43742, "tusd": 1.17632, "fio_b": 0.73265}
    assert calculation.result["months"][0]["lines_before"]["demand"] == pytest.approx(2805)
    assert "tariff_unconfirmed" in {warning["code"] for warning in calculation.result["warnings"]}


def test_a_modality_that_the_catalogue_lacks_can_be_typed_whole():
    period = {"te": 0.3, "tusd": 0.5, "fio_b": 0.2}
    tariff = {"code": "light", "modality": "white", "connection": "two_phase"} | period
    assert bill("Rio de Janeiro", tariff | {"peak": period, "intermediate": period}) == pytest.approx(
        500 * 0.8 / (1 - 0.0587) / (1 - 0.24) + 45.09
    )


def test_the_social_tariff_needs_its_discounts():
    light_version(social=True)
    with pytest.raises(InputError, match="no discounts"):
        resolve(social=True)
    table = SocialTable.objects.create(valid_from=TODAY, minimum_kwh=80, source="Test act")
    table.bands.create(up_to_kwh=80, discount=1)
    table.bands.create(discount=0)
    tariff = {"code": "light", "social": True, "connection": "single_phase"}
    assert quote("Rio de Janeiro", tariff).result["months"][0]["lines_before"]["social"] == pytest.approx(-80)


def test_a_missing_fio_b_is_borrowed_with_a_warning():
    light_version(valid_from=date(2027, 3, 15), fio_b=None)
    section, remarks = resolve(start=date(2027, 4, 1))
    assert (section["te"], section["fio_b"]) == (0.4, 0.22535)
    assert "components_borrowed" in warnings(remarks) and "fio_b" in unconfirmed(remarks)


def test_later_tax_rates_become_changes():
    light = Distributor.objects.get(code="light")
    IcmsTable.objects.create(state="RJ", valid_from=date(2027, 6, 1), source="Lei").bands.create(rate=0)
    DistributorTaxes.objects.create(
        distributor=light, valid_from=date(2028, 1, 1), pis_cofins=0, source="Lei"
    )
    tariff = {"code": "light", "connection": "two_phase", "cosip": [{"amount": 0}]}
    bills = [month["bill_before"] for month in quote("Rio de Janeiro", tariff).result["months"]]
    plain = 500 * (0.302 + 0.57856)
    assert [bills[1], bills[2], bills[9]] == pytest.approx([plain / 0.9413 / 0.76, plain / 0.9413, plain])
    assert resolve(icms=[{"rate": 0.1}])[0]["changes"] == [{"from_month": "2028-01", "pis": 0, "cofins": 0}]
    assert resolve("cemig", None)[0]["tax_on_minimum"] is True


def test_an_own_version_wins_for_its_company_until_it_ends(company, other_company, api_client):
    before = resolved(company).fingerprint
    own = light_version(company, valid_from=date(2026, 1, 1), valid_to=date(2027, 6, 30))
    assert [resolved(who).section["te"] for who in (company, other_company, None)] == [0.4, 0.302, 0.302]
    assert resolved(company).fingerprint != before == resolved(other_company, connection="x").fingerprint
    light_version(valid_from=date(2027, 3, 15), te=Decimal("0.5"))
    assert [resolved(company, date(2027, month, 1)).section["te"] for month in (6, 7)] == [0.4, 0.5]
    for who, expected in ((company, [own.pk]), (other_company, [])):
        rows = api_client(who).get(reverse("api-tariff-list", args=["light"])).json()["results"]
        assert [row["id"] for row in rows if row["own"]] == expected


def test_the_fingerprint_follows_a_tax_band(company):
    before = resolved(company)
    IcmsTable.objects.get(state="RJ").bands.filter(up_to_kwh=300).update(rate=Decimal("0.19"))
    after = resolved(company)
    assert after.fingerprint != before.fingerprint
    assert after.version_label == before.version_label == "Light, 3/15/26 – 3/14/27"
