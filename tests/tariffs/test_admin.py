from decimal import Decimal

import pytest
from django.apps import apps
from django.contrib import admin
from django.urls import reverse
from django.utils import translation

from tariffs.admin.fields import SourceField
from tariffs.models import CosipTable, Distributor, IcmsTable, SocialTable, TariffVersion
from tariffs.sources import SHIPPED_SOURCES, source_text
from tests.tariffs.test_resolve import resolve, warnings

pytestmark = pytest.mark.usefixtures("catalogue")


@pytest.fixture
def staff(owner):
    owner.is_staff = owner.is_superuser = True
    owner.save()
    return owner


@pytest.fixture
def client(staff, signed_in):
    return signed_in(staff)


def url(model, page, *args):
    return reverse(f"admin:tariffs_{model._meta.model_name}_{page}", args=args)


def next_tariff(**changes):
    light = Distributor.objects.get(code="light")
    dates = {"valid_from": "2027-03-15", "valid_to": "2028-03-14"}
    prices = {"modality": "conventional", "subgroup": "B1", "te": "0,31", "tusd": "0.6", "fio_b": "0.24"}
    return {"distributor": light.pk, "source": "Test act", "confirmed": "on"} | dates | prices | changes


def table(column, bands, **fields):
    data = {"state": "RJ", "valid_from": "2027-01-01", "source": "Test act", "confirmed": "on"} | fields
    for row, (limit, value) in enumerate(bands):
        data |= {f"bands-{row}-up_to_kwh": limit, f"bands-{row}-{column}": value}
    return data | {"bands-TOTAL_FORMS": len(bands), "bands-INITIAL_FORMS": 0}


def test_every_page_opens(client):
    models = list(filter(admin.site.is_registered, apps.get_app_config("tariffs").get_models()))
    SocialTable.objects.create(valid_from="2026-01-01", minimum_kwh=30)
    assert len(models) == 11
    for model in models:
        pk = model.objects.first().pk
        listing = url(model, "changelist")
        for page in (
            listing,
            f"{listing}?q=rio",
            url(model, "add"),
            url(model, "change", pk),
            url(model, "history", pk),
        ):
            assert client.get(page).status_code == 200, page


def test_a_companys_owner_cannot_edit_the_shared_catalogue(owner, signed_in):
    assert signed_in(owner).post(url(TariffVersion, "add"), next_tariff()).status_code == 302
    assert not TariffVersion.objects.filter(source="Test act").exists()


def test_a_new_tariff_is_saved_with_its_author(client, staff):
    client.post(url(TariffVersion, "add"), next_tariff())
    version = TariffVersion.objects.get(source="Test act")
    assert (version.te, version.history.get().history_user) == (Decimal("0.31"), staff)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("valid_from", "2027-03-14", "overlap"),
        ("valid_to", "2027-01-01", "before the start"),
        ("te", "302", "at most 10 R$/kWh"),
        ("fio_b", "0.7", "part of TUSD"),
        ("tusd", "-1", "negative"),
    ],
)
def test_a_bad_tariff_is_refused_beside_its_field(client, field, typed, words):
    form = client.post(url(TariffVersion, "add"), next_tariff(**{field: typed})).context["adminform"].form
    assert list(form.errors) == [field]
    assert words in form.errors[field][0]
    assert form[field].value() == typed


def test_icms_is_typed_in_per_cent_and_reaches_quotes(client):
    client.post(url(IcmsTable, "add"), table("rate", [("", "22,5"), ("100", "0")]))
    assert resolve()[0]["icms"] == [{"up_to_kwh": 100, "rate": 0}, {"rate": 0.225}]


@pytest.mark.parametrize(
    ("model", "data", "words"),
    [
        (IcmsTable, table("rate", [("", "1400")]), "at most 45 %"),
        (IcmsTable, table("rate", [("100", "18")]), "last band with no limit"),
        (IcmsTable, table("rate", []), "last band with no limit"),
        (IcmsTable, table("rate", [("", "18"), ("", "20")]), "same limit"),
        (IcmsTable, table("rate", [("", "18")], valid_from="2026-10-01"), "already exists"),
        (CosipTable, table("amount", [("100", "")], town="Niterói"), "at least one band"),
        (CosipTable, table("amount", [("", "9")], town="Niteroy"), "Did you mean Niterói, RJ"),
        (
            CosipTable,
            table("amount", [("", "9")], town="rio de janeiro", valid_from="2026-10-01"),
            "already exists",
        ),
    ],
)
def test_a_bad_table_is_refused(client, model, data, words):
    before = model.objects.count()
    assert words in client.post(url(model, "add"), data).text
    assert model.objects.count() == before


def test_cosip_above_the_last_limit_is_unknown(client):
    client.post(url(CosipTable, "add"), table("amount", [("100", "4"), ("200", "9,50")], town="niteroi"))
    section, remarks = resolve("enel-rj", "Niterói")
    assert section["cosip"] == [{"up_to_kwh": 100, "amount": 4}, {"amount": 9.5}]
    assert warnings(remarks) == {"cosip_unconfirmed"}


def test_a_shipped_source_stays_translatable_after_saving():
    with translation.override("pt-br"):
        assert SourceField().clean(source_text(SHIPPED_SOURCES[0])) == SHIPPED_SOURCES[0]


@pytest.mark.browser
def test_staff_correct_a_tariff_on_the_distributors_page(open_page, staff, sign_in):
    page = open_page()
    sign_in(page, staff)
    page.goto(url(Distributor, "changelist"))
    page.get_by_role("link", name="Light", exact=True).click()
    page.fill("[name=versions-0-te]", "0.333")
    page.fill("[name=versions-0-valid_from]", "2026-03-01")
    page.click("[name=_save]")
    assert "overlap" in page.inner_text("#versions-group .errorlist")
    page.fill("[name=versions-0-valid_from]", "2026-03-15")
    page.click("[name=_save]")
    page.wait_for_selector(".messagelist .success")
    section, _ = resolve()
    assert (section["te"], section["pis"], section["cofins"]) == (0.333, 0.0105, 0.0482)
