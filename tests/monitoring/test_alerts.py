from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.mail.backends.base import BaseEmailBackend
from django.core.management import call_command
from django.db import connection
from django.db.models import F

from calculations.errors import InputError
from monitoring import tasks, yields
from monitoring.alerts.checking import check_fleet
from monitoring.alerts.notices import EMAIL_JOB
from monitoring.alerts.services import act_on
from monitoring.models import Alert
from monitoring.readings import irradiation
from monitoring.readings.services import add_month, decide
from tenants import jobs
from tenants.models import Job, Webhook, WebhookDelivery
from tenants.scoping import company_scope
from tests.monitoring.plants import START, add_days, as_forecast, simple_plant
from tests.sun.conftest import fake  # noqa: F401

FEBRUARY = date(2023, 2, 1)


@pytest.fixture
def plant(in_company):
    return simple_plant()


def run_email_jobs():
    for job in Job.objects.filter(kind=EMAIL_JOB):
        jobs.run(job.pk)


def test_an_outage_is_told_once_however_long_it_lasts(plant, owner, technician, rep, stranger, mailoutbox):
    # Deliveries start on commit, which this test never reaches.
    Webhook.objects.create(url="http://127.0.0.1:9/", events=["alert.opened"])
    add_days(plant, START, [40, 40, 0, 0.01])
    assert [check_fleet(date(2023, 1, 5)) for _ in range(2)] == [1, 0]
    assert Job.objects.filter(kind=EMAIL_JOB).count() == 1
    run_email_jobs()
    add_days(plant, date(2023, 1, 5), [None, 0])
    assert check_fleet(date(2023, 1, 7)) == 0
    run_email_jobs()

    alert, (mail,) = Alert.objects.get(), mailoutbox
    assert (alert.kind, alert.last_day, alert.lost_kwh) == ("zero_output", date(2023, 1, 6), 119.99)
    assert sorted(mail.to) == [owner.email, technician.email]
    assert "80,0 kWh" in mail.body
    assert "40,00" in mail.body
    assert WebhookDelivery.objects.get().payload["lost_kwh"] == 79.99


def test_each_change_of_level_is_an_event(plant):
    for month, kwh in enumerate([1240, 950, 1050, 700, 1240], 1):
        add_month(plant, date(2023, month, 1), kwh)
    check_fleet(date(2023, 6, 20))
    assert list(plant.alerts.values_list("kind", "level", "state", "lost_kwh", "lost_money")) == [
        ("recovered", "green", "closed", 0, None),
        ("low_yield", "red", "open", 500, Decimal(250)),
        ("low_yield", "yellow", "open", 360, Decimal(180)),
    ]


def test_a_cloudy_month_is_not_a_fault(plant):
    as_forecast(plant, 31, 0.6)
    irradiation.add_month(plant, START, 3 * 31, on_plane=False)
    assert check_fleet(FEBRUARY) == 0


def test_a_sunny_month_can_hide_a_fault(plant):
    as_forecast(plant, 31, 0.95)
    irradiation.add_month(plant, START, 6.6 * 31, on_plane=True)
    check_fleet(FEBRUARY)
    alert = Alert.objects.get()
    assert (alert.level, alert.is_weather_corrected, alert.lost_kwh) == ("orange", True, 310)


def test_silence_is_closed_when_readings_return(plant):
    simple_plant("Not built yet")
    as_forecast(plant, 10)
    assert [check_fleet(date(2023, 1, day)) for day in (13, 14, 20)] == [0, 1, 0]
    assert Alert.objects.get().lost_kwh == 360
    add_days(plant, date(2023, 1, 19), [40])
    check_fleet(date(2023, 1, 20))
    assert Alert.objects.get().is_withdrawn
    assert check_fleet(date(2023, 1, 25)) == 1


def test_undoing_the_cause_withdraws_the_alert(plant):
    as_forecast(plant, 5)
    (wrong,) = add_days(plant, START, [0])
    check_fleet(date(2023, 1, 6))
    decide(wrong, "undo")
    check_fleet(date(2023, 1, 6))
    assert Alert.objects.get().state == "closed"


def test_a_closed_alert_stays_closed(plant, technician):
    add_days(plant, START, [0])
    check_fleet(date(2023, 1, 2))
    for action in ("acknowledge", "comment", "close"):
        alert = act_on(Alert.objects.get(), action, "Breaker", technician)
    add_days(plant, date(2023, 1, 2), [0])
    check_fleet(date(2023, 1, 3))
    assert (Alert.objects.get().state, alert.notes.count()) == ("closed", 3)
    with pytest.raises(InputError, match="already closed"):
        act_on(alert, "acknowledge")


def test_a_long_trouble_keeps_its_start(plant):
    as_forecast(plant, 360, 0.85)
    check_fleet(START + timedelta(days=360))
    as_forecast(plant, 700, 0.85)
    check_fleet(START + timedelta(days=700))
    assert Alert.objects.get().first_day == START


def test_mail_that_fails_is_sent_by_the_next_check(plant, owner, settings, mailoutbox):
    add_days(plant, START, [0])
    working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, "tests.monitoring.test_alerts.Down"
    check_fleet(date(2023, 1, 2))
    run_email_jobs()
    assert "could not be e-mailed" in Job.objects.get().error
    settings.EMAIL_BACKEND = working
    check_fleet(date(2023, 1, 2))
    run_email_jobs()
    assert len(mailoutbox) == 1


def test_a_worker_that_dies_while_sending_loses_no_mail(plant, owner, settings, mailoutbox):
    for one in (plant, simple_plant("Other")):
        add_days(one, START, [0])
    working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, "tests.monitoring.test_alerts.Dying"
    check_fleet(date(2023, 1, 2))
    with pytest.raises(SystemExit):
        run_email_jobs()
    settings.EMAIL_BACKEND = working
    Job.objects.update(heartbeat_at=F("heartbeat_at") - jobs.DEAD_AFTER)
    jobs.sweep()
    assert [mail.subject.partition(":")[0] for mail in mailoutbox] == ["Plant", "Other"]


def test_readings_that_arrive_during_a_check_are_taken_into_account(plant):
    add_days(plant, START, [0])
    late = [40]

    def correct_before_the_lock(execute, sql, *rest):
        if sql.startswith("SAVEPOINT") and late:
            add_days(plant, START, [late.pop()])
        return execute(sql, *rest)

    with connection.execute_wrapper(correct_before_the_lock):
        check_fleet(date(2023, 1, 2))
    assert not late and not Alert.objects.exists()


class Dying(BaseEmailBackend):
    def send_messages(self, messages):
        raise SystemExit


class Down(BaseEmailBackend):
    def send_messages(self, messages):
        raise ConnectionRefusedError


def test_the_command_checks_every_company(company, other_company, capsys):
    for one in (company, other_company):
        with company_scope(one):
            as_forecast(simple_plant(), 3)
    call_command("check_fleet")
    assert "Alerts opened: 2" in capsys.readouterr().out


def test_satellite_sun_is_fetched_for_days_with_readings(plant, fake):  # noqa: F811
    add_days(plant, date(2025, 3, 1), [44, 10, 40])
    assert tasks.fetch_fleet_irradiation() == 2
    days = yields.history(plant).days(date(2025, 3, 1), date(2025, 3, 3))
    assert [day.corrected_yield for day in days] == [pytest.approx(1), pytest.approx(1), None]
