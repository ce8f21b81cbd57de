import json
from datetime import date

import pytest
from django.urls import reverse

from calculations import InputError, run_quote
from monitoring.reports.documents import month_pdf
from monitoring.reports.models import ReportLink
from monitoring.reports.monthly import create_link, email_link, report_of
from proposals.privacy.erasure import erase_client
from tenants.routing import company_url
from tests.calculations.cases import rio_home
from tests.monitoring.reporting import SHARED, pdf_text, plant_of, produce


def page_of(client, link):
    return client.get(reverse("customer-report", args=[link.token]))


def test_months_are_billed_by_the_rules_of_their_real_dates(in_company):
    plant = plant_of(in_company, rio_home(), date(2024, 11, 1))
    produce(plant, 1, plant.started_on, date(2025, 2, 28))
    money = report_of(create_link(plant, "2025-02"))["money"]
    months = run_quote(rio_home(start="2024-11"))["months"][:4]
    for key in ("bill_before", "bill_after", "credit_kwh"):
        assert money[key] == pytest.approx(months[-1][key])
    assert money["savings_to_date"] == pytest.approx(sum(month["savings"] for month in months))
    assert money["bill_after"] != pytest.approx(
        run_quote(rio_home(start="2027-11"))["months"][3]["bill_after"]
    )


def test_a_gap_is_told_and_is_not_a_loss(in_company, client):
    plant = plant_of(in_company)
    produce(plant, last=date(2023, 2, 14))
    half, empty = (create_link(plant, month) for month in ("2023-02", "2023-03"))
    report = report_of(half)
    assert (report["yield"], report["money"]["savings"]) == pytest.approx((1, 50))
    assert "Readings cover 50% of the month" in page_of(client, half).text
    page = page_of(client, empty).text
    assert "no readings for this month" in page
    assert "Bill with solar" not in page
    assert report_of(empty)["money"]["savings_to_date"] == pytest.approx(100)

    produce(plant, 0.5, date(2023, 2, 15), date(2023, 2, 28))
    assert "generated 75 kWh" in page_of(client, half).text


def test_the_plants_page_counts_gaps_as_the_report_does(in_company, rep, signed_in):
    plant = plant_of(in_company, rio_home(years=2), date(2023, 1, 10))
    produce(plant, 0.5, plant.started_on, date(2023, 2, 14))
    produce(plant, 0.7, date(2023, 4, 5), date(2023, 4, 30))
    page = signed_in(rep).get(company_url(in_company, "plant-detail", plant.pk))
    reported = report_of(create_link(plant, "2023-04"))["money"]["savings_to_date"]
    assert page.context["savings"].measured_total == pytest.approx(reported)
    assert "Gaps in the readings are billed" in page.text


def test_the_tabs_start_on_the_last_readings_and_link_to_what_the_role_may_open(
    in_company, rep, technician, signed_in
):
    plant = plant_of(in_company, has_money=False)
    produce(plant)
    link, seller = create_link(plant, "2023-12"), signed_in(rep)
    reports, verification = (
        company_url(in_company, f"plant-{tab}", plant.pk) for tab in ("reports", "verification")
    )
    page = seller.get(reports)
    assert page.context["form"].initial == {"month": "2023-12"}
    assert company_url(in_company, "plant-report-link", plant.pk, link.pk) in page.text
    assert seller.get(verification).context["year"] == 1
    client_page = company_url(in_company, "client-detail", plant.client_id)
    assert client_page in page.text and client_page not in signed_in(technician).get(reports).text
    assert "February 2023 100 kWh 100 kWh" in pdf_text(month_pdf(link)[0])


def test_the_link_is_private_has_no_investor_figure_and_can_be_revoked(in_company, client, rep, signed_in):
    plant = plant_of(in_company, SHARED, name="<b>Ana</b>")
    produce(plant)
    staff = signed_in(rep)
    staff.post(company_url(in_company, "plant-reports", plant.pk), {"month": "2023-06"})
    link, pdf_url = (link := ReportLink.objects.get()), reverse("customer-report-pdf", args=[link.token])
    page, pdf = page_of(client, link), pdf_text(client.get(pdf_url))
    assert page["Cache-Control"] == "private, no-store"
    assert "<b>Ana" not in page.text
    assert all(text in pdf for text in ("<b>Ana</b>", "€100.00", "€50.00", "€300.00"))
    link.refresh_from_db()
    for text in (page.text, pdf, json.dumps(link.report)):
        assert not any(word in text.lower() for word in ("investor", "buy-out", "buy_out", "wacc", "npv"))

    staff.post(company_url(in_company, "plant-report-revoke", plant.pk, link.pk))
    assert (page_of(client, link).status_code, client.get(pdf_url).status_code) == (404, 404)
    assert create_link(plant, "2023-06").token != link.token


def test_only_a_finished_month_of_the_plants_has_a_report(in_company):
    plant = plant_of(in_company)
    for month in ("2022-12", f"{plant.today:%Y-%m}"):
        with pytest.raises(InputError, match="has ended"):
            create_link(plant, month)


def test_the_link_is_emailed_on_request(in_company, settings, mailoutbox, api_client):
    plant, api = plant_of(in_company), api_client(in_company, "technician")
    made = api.post(reverse("api-plant-reports", args=[plant.pk]), {"month": "2023-06"}, "json").json()
    settings.SENDS_EMAIL = False
    with pytest.raises(InputError, match="does not send"):
        email_link(ReportLink.objects.get(), "http://testserver")
    settings.SENDS_EMAIL = True
    url = reverse("api-plant-report-email", args=[plant.pk, made["id"]])
    assert [api.post(url, {}, "json").status_code for _twice in range(2)] == [200, 400]
    (mail,) = mailoutbox
    assert (mail.to, mail.subject) == (
        ["client@example.com"],
        "Aurora Solar: your solar report for June 2023",
    )
    assert made["url"] in mail.body


def test_erasing_the_client_ends_their_links(in_company, client):
    link = create_link(plant_of(in_company), "2023-06")
    erase_client(link.plant.client)
    assert page_of(client, link).status_code == 404
