from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.contrib.admin.models import LogEntry
from django.db import connection, transaction
from django.urls import reverse

from tariffs import demo, models
from tariffs.admin.site import company_site
from tariffs.models import ColombiaTariff, CosipTable, IcmsTable, PortugalTariff, TariffVersion, TimeSchedule
from tariffs.models.owned import Owned
from tariffs.versions import ending_by
from tenants.members import add_member
from tests.browser import serious_accessibility_faults
from tests.servers import wait_until
from tests.tariffs.test_admin import next_tariff, table
from tests.tariffs.test_markets import light_version, quote, resolved

pytestmark = pytest.mark.usefixtures("catalogue")
SECRET = "Boreal's secret"


@pytest.fixture
def client(tariff_editor, signed_in):
    return signed_in(tariff_editor)


def url(model, page="", slug="aurora"):
    return reverse("tariff-admin", args=[slug]) + f"tariffs/{model._meta.model_name}/{page}"


def as_typed(response):
    """What a browser would send from the page."""
    formsets = [inline.formset for inline in response.context["inline_admin_formsets"]]
    forms = [
        response.context["adminform"].form,
        *(form for rows in formsets for form in [rows.management_form, *rows]),
    ]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def enter(company, market):
    company.market = market
    company.save()


@pytest.mark.parametrize("market", ["BR", "PT", "CO"])
def test_every_shared_row_can_be_read_previewed_and_copied_but_not_changed(client, company, market):
    enter(company, market)
    light_version(social=True)
    models.SocialTable.objects.create(valid_from=date(2026, 1, 1), minimum_kwh=30).bands.create(discount=0)
    assert client.get(reverse("tariff-admin", args=["aurora"])).status_code == 200
    for model, pages in company_site._registry.items():
        if market not in pages.markets:
            assert client.get(url(model)).status_code == 403
            continue
        row = model.objects.filter(**{"country": market} if model is models.Distributor else {}).first()
        for page in ("?q=li", f"{row.pk}/change/", f"{row.pk}/history/"):
            assert client.get(url(model, page)).status_code == 200, (model, page)
        for page in ("change", "delete"):
            assert client.post(url(model, f"{row.pk}/{page}/"), {"post": "yes"}).status_code == 403
        client.post(url(model), {"action": "delete_selected", "_selected_action": row.pk, "post": "yes"})
        assert model.objects.filter(pk=row.pk).exists()
        if not issubclass(model, Owned):
            assert client.get(url(model, "add/")).status_code == 403
            continue
        address = url(model, f"add/?after={row.pk}")
        typed = as_typed(client.get(address)) | {"source": "Test act"}
        preview = client.post(address, typed | {"_preview": "1"}).context["preview"]
        assert preview.rows[-1][0] == "Total" and not preview.problems, model
        assert not model.objects.owned_by(company).exists()
        assert client.post(address, typed).status_code == 302
        copy = model.objects.owned_by(company).get()
        for part in {"bands", "steps", "spans"} & set(dir(model)):
            # Rio's last COSIP band is blank, which says the same as having none.
            filled = getattr(row, part).exclude(
                **{"up_to_kwh": None, "amount": None} if model is CosipTable else {}
            )
            assert list(map(str, getattr(copy, part).all())) == list(map(str, filled))


def test_nothing_of_another_company_shows(client, company, other_company, tariff_editor):
    add_member(other_company, tariff_editor.email, "tariff_editor")
    posts = {
        TariffVersion: next_tariff(source=SECRET),
        IcmsTable: table("rate", [("", "7")], source=SECRET),
        CosipTable: table("amount", [("", "7")], town="Rio de Janeiro", source=SECRET),
        models.DistributorTaxes: next_tariff(source=SECRET, pis_cofins="1"),
    }
    before = resolved(company, date(2027, 6, 1))
    for model, data in posts.items():
        assert client.post(url(model, "add/", "boreal"), data, follow=True).status_code == 200
        pk = model.objects.owned_by(other_company).get().pk
        assert SECRET.split()[1] in client.get(url(model, slug="boreal")).text
        for page in ("", "?q=secret", "?owner=own", f"?company__id__exact={other_company.pk}", f"?id={pk}"):
            assert "s secret" not in client.get(url(model, page), follow=True).text
        for page in (
            f"{pk}/change/",
            f"{pk}/history/",
            f"{pk}/delete/",
            f"add/?after={pk}",
            f"add/?copy={pk}",
        ):
            assert client.get(url(model, page)).status_code == 404, page
        client.post(url(model), {"action": "delete_selected", "_selected_action": pk, "post": "yes"})
        assert model.objects.owned_by(other_company).exists()
    assert resolved(company, date(2027, 6, 1)) == before
    assert not LogEntry.objects.exists()
    for model, data in posts.items():
        assert client.post(url(model, "add/"), data).status_code == 302


def test_a_filter_cannot_tell_where_another_company_has_tariffs(client, other_company):
    theirs = light_version(company=other_company)
    assert client.get(url(models.Distributor, f"?versions__id__exact={theirs.pk}")).status_code == 400


def test_staff_cannot_delete_a_companys_tariffs_with_their_distributor(admin_client, other_company):
    theirs = light_version(company=other_company)
    page = reverse("admin:tariffs_distributor_delete", args=[theirs.distributor_id])
    assert "that companies keep" in admin_client.post(page, {"post": "yes"}).text
    assert TariffVersion.objects.owned_by(other_company).exists()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_two_edits_at_once_cannot_overlap(client, company, owner, signed_in):
    second, address = signed_in(owner), url(TariffVersion, "add/")
    overlapping = next_tariff(valid_from="2027-06-01")

    def edit():
        try:
            return second.post(address, overlapping)
        finally:
            connection.close()

    def is_waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            return cursor.fetchone()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            assert client.post(address, next_tariff()).status_code == 302
            later = pool.submit(edit)
            wait_until(lambda: later.done() or is_waiting())
        assert "These dates overlap" in later.result().text
    assert TariffVersion.objects.owned_by(company).count() == 1


def test_the_next_version_ends_the_one_before_and_the_history_says_who(client, company, tariff_editor):
    first = light_version(company)
    assert "overlap" in client.post(url(TariffVersion, "add/"), next_tariff()).text
    address = url(TariffVersion, f"add/?after={first.pk}")
    rows = client.post(address, next_tariff(_preview="1")).context["preview"].rows
    assert rows[0][1][:2] == ["R$500.00", "R$455.00"]
    assert TariffVersion.objects.owned_by(company).get().valid_to == date(2027, 12, 31)
    client.post(address, next_tariff())
    latest = client.get(url(TariffVersion, f"{first.pk}/history/")).context["changes"][0]
    assert (latest.user, latest.values) == (tariff_editor, [("Valid until", "12/31/27", "3/14/27")])


def test_a_bands_change_is_previewed_and_kept_in_its_tables_history(client, company):
    demo.load(company)
    pk = CosipTable.objects.owned_by(company).get().pk
    address = url(CosipTable, f"{pk}/change/")
    typed = as_typed(client.get(address)) | {"bands-2-amount": "40", "bands-0-DELETE": "on"}
    response = client.post(address, typed | {"_preview": "1"})
    assert dict(response.context["preview"].rows)["Public lighting (COSIP)"][:2] == ["R$32.00", "R$40.00"]
    assert client.post(address, as_typed(response)).status_code == 302
    assert [band.amount for band in CosipTable.objects.owned_by(company).get().bands.all()] == [18, 40]
    assert "32 → 40" in client.get(url(CosipTable, f"{pk}/history/")).text


@pytest.mark.parametrize(
    ("market", "model", "changes", "words"),
    [
        ("BR", TariffVersion, {"tusd": "578.56"}, "If it is per MWh, type 0.57856"),
        ("BR", TariffVersion, {"te": "0.0003"}, "once too often, type 0.3"),
        ("BR", TariffVersion, {"modality": "white", "subgroup": "B1"}, "needs this price"),
        ("PT", PortugalTariff, {"price_all": "0.2"}, "one of these sets"),
        ("PT", TimeSchedule, {"spans-0-end": "01:00"}, "No period covers 01:00 (Winter, Monday to Friday)"),
        ("PT", TimeSchedule, {"spans-0-end": "03:00"}, "overlap at 02:00"),
        ("PT", TimeSchedule, {"spans-0-end": "02:10"}, "quarter hour"),
        ("CO", ColombiaTariff, {"g": "0.45"}, "too small for COP/kWh"),
    ],
)
def test_a_bad_copy_is_refused(client, company, market, model, changes, words):
    enter(company, market)
    row = model.objects.filter(cycle="weekly").last() if model is TimeSchedule else model.objects.first()
    address = url(model, f"add/?copy={row.pk}")
    assert words in client.post(address, as_typed(client.get(address)) | {"source": "Act"} | changes).text
    assert not model.objects.owned_by(company).exists()


def test_a_tariff_is_listed_as_ending_until_a_later_one_is_known(company, other_company):
    def ending(who):
        rows = ending_by(TariffVersion, who, date(2027, 3, 31))
        return [row.valid_to for row in rows.filter(distributor__code="light", subgroup="B1")]

    light_version(company)
    assert (ending(company), ending(other_company)) == ([], [date(2027, 3, 14)])


@pytest.mark.browser
def test_an_editor_adds_next_years_tariff(open_page, sign_in, tariff_editor, company, other_company):
    page = open_page()
    sign_in(page, tariff_editor)
    page.goto(reverse("tariff-admin", args=["aurora"]))
    page.locator(".model-tariffversion th a").click()
    page.fill("#searchbar", "light 3.571")
    page.press("#searchbar", "Enter")
    page.wait_for_url("**/?q=*")
    page.get_by_role("link", name="Light", exact=True).click()
    page.get_by_role("link", name="Copy as next version").click()
    page.fill("[name=source]", "Test act")
    page.fill("[name=te]", "350")
    page.click("[name=_save]")
    assert "type 0.35" in page.inner_text(".errorlist")
    page.fill("[name=te]", "0.35")
    page.click("[name=_preview]")
    assert "R$464.28" in page.inner_text("#bill-preview")
    assert not serious_accessibility_faults(page)
    page.click("[name=_save]")
    page.wait_for_selector(".messagelist .success")
    tariff = {"code": "light", "connection": "two_phase"}
    used = [quote("Rio de Janeiro", tariff, who).document["tariff"]["te"] for who in (company, other_company)]
    assert used == [0.35, 0.302]
