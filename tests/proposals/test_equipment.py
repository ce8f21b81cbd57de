from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from calculations.document import system as engine
from proposals.drafts.services import create_proposal
from proposals.equipment.starter import settings_for
from proposals.models import Client, Inverter, Panel, PriceBand
from proposals.models.equipment import LIMITS
from tenants.routing import company_url
from tests.browser import serious_accessibility_faults
from tests.calculations.cases import rio_home

PANEL = {
    "model": "Test 600",
    "power_w": "600",
    "footprint_m2": "2,9",
    "temp_coefficient": "-0,29",
    "is_active": "on",
}


@pytest.fixture
def as_owner(in_company, owner, signed_in):
    settings_for(in_company)
    return signed_in(owner)


def bands():
    return list(PriceBand.objects.values_list("up_to_kwp", "price"))


@pytest.mark.parametrize(
    ("section", "key"),
    [
        (engine.Panel, "power_w"),
        (engine.Panel, "temp_coefficient"),
        (engine.Panel, "footprint_m2"),
        (engine.Inverter, "power_kw"),
    ],
)
def test_limits_are_the_engines(section, key):
    schema = section.model_json_schema()["properties"][key]
    schema = schema.get("anyOf", [schema])[0]
    assert (schema["minimum"], schema["maximum"]) == tuple(map(float, LIMITS[key]))


def test_a_rep_sees_the_starter_lists_marked_as_generic(in_company, rep, signed_in):
    text = signed_in(rep).get(company_url(in_company, "equipment-list")).text
    assert "585 W" in text and "R$3,620.00" in text and "is a starter value" in text
    assert company_url(in_company, "panel-new") not in text


def test_there_is_always_one_default_panel(company, as_owner):
    as_owner.post(company_url(company, "panel-new"), PANEL | {"is_default": "on"})
    panel = Panel.objects.get(is_default=True)
    assert (panel.model, panel.temp_coefficient, panel.is_generic) == ("Test 600", Decimal("-0.0029"), False)

    retired = PANEL | {"is_default": "on", "is_active": ""}
    as_owner.post(company_url(company, "panel-edit", panel.pk), retired)
    heir = Panel.objects.get(is_default=True)
    assert heir != panel and heir.is_active
    assert (
        "is_default"
        in as_owner.post(company_url(company, "panel-edit", panel.pk), retired).context["form"].errors
    )
    as_owner.post(company_url(company, "panel-delete", heir.pk))
    assert Panel.objects.get(is_default=True).is_active


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("power_w", "0,585"),
        ("power_w", "5850"),
        ("temp_coefficient", "0,35"),
        ("footprint_m2", "-1"),
        ("warranty_years", "99"),
    ],
)
def test_a_bad_value_is_refused_beside_its_field(company, as_owner, field, typed):
    response = as_owner.post(company_url(company, "panel-new"), PANEL | {field: typed})
    assert list(response.context["form"].errors) == [field]
    assert f'value="{typed}"' in response.text


def test_renaming_makes_a_starter_item_the_companys_own(company, as_owner):
    inverter = Inverter.objects.first()
    url, same = company_url(company, "inverter-edit", inverter.pk), {"model": inverter.model, "power_kw": "2"}
    as_owner.post(url, same)
    assert Inverter.objects.get(pk=inverter.pk).is_generic
    as_owner.post(url, same | {"manufacturer": "Test"})
    assert not Inverter.objects.get(pk=inverter.pk).is_generic


@pytest.mark.parametrize(("name", "model"), [("panel", Panel), ("inverter", Inverter)])
def test_only_unused_equipment_is_deleted(company, as_owner, name, model):
    used, unused = model.objects.first(), model.objects.last()
    system = {
        "panel_id": Panel.objects.first().pk,
        "inverter_id": Inverter.objects.first().pk,
        "roofs": [{"panels": 3}],
    }
    document = rio_home(years=1) | {"system": system}
    create_proposal(Client.objects.create(name="Cliente teste"), document, None)
    as_owner.post(company_url(company, f"{name}-delete", unused.pk))
    assert (
        "Proposal 0001 uses"
        in as_owner.post(company_url(company, f"{name}-delete", used.pk), follow=True).text
    )
    assert list(model.objects.filter(pk__in=[used.pk, unused.pk])) == [used]


@pytest.mark.parametrize(
    ("limits", "prices", "row", "field", "cause"),
    [
        (["6", "6", ""], ["3000"] * 3, 1, "up_to_kwp", "more than 6"),
        (["0", ""], ["3000"] * 2, 0, "up_to_kwp", "more than 0"),
        (["", ""], ["3000"] * 2, 0, "up_to_kwp", "Only the last"),
        (["6", "9"], ["3000"] * 2, 1, "up_to_kwp", "last limit blank"),
        (["6", ""], ["3000", "2,91"], 1, "price", "Per kWp it would be 2,910"),
        ([""], ["2910000"], 0, "price", "must be from"),
        ([""], [""], 0, "price", "required"),
    ],
)
def test_bad_bands_are_refused_whole(company, as_owner, limits, prices, row, field, cause):
    before = bands()
    response = as_owner.post(company_url(company, "price-bands"), {"up_to_kwp": limits, "price": prices})
    assert cause in response.context["rows"][row].errors[field][0]
    assert bands() == before


def test_the_database_holds_the_rules_too(as_owner):
    for write in (
        lambda: Panel.objects.update(is_default=True),
        lambda: Panel.objects.update(power_w=1),
        lambda: PriceBand.objects.create(price=2000),
        lambda: PriceBand.objects.update(price=0),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            write()


@pytest.mark.browser
def test_an_owner_edits_the_bands_in_portuguese(in_company, owner, open_page, sign_in):
    page = open_page(390, "pt-BR")
    sign_in(page, owner)
    page.goto(company_url(in_company, "price-bands"))
    page.fill("#band_1_price", "2.950,50")
    page.click("[name=remove][value='0']")
    page.locator("#band_4_price").wait_for(state="detached")
    page.click("[name=add]")
    page.locator("#band_4_price").wait_for()
    page.fill("#band_3_up_to_kwp", "37,5")
    page.fill("#band_3_price", "2.100")
    assert not serious_accessibility_faults(page)
    page.press("#band_3_price", "Enter")
    page.wait_for_url("**/equipment/")
    assert bands() == [(6, 2950.5), (10, 2430), (20, 2220), (37.5, 2100), (None, 2020)]
    assert not serious_accessibility_faults(page)
