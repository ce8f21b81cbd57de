"""Every command loads this module, so the work is imported only when it is needed."""

import logging

from django.utils.translation import gettext_lazy as _

from calculations.errors import refusal
from calculations.notes import Json
from monitoring.models import Plant
from monitoring.reports import tasks as reports  # noqa: F401
from tenants import webhooks
from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Company, Job
from tenants.scoping import company_scope

logger = logging.getLogger(__name__)

FETCH_JOB = "fetch_irradiation"

webhooks.register_event("alert.opened", _("A plant needs attention"))
webhooks.register_event("plant.recovered", _("A plant's yield is green again"))


def fetch_fleet_irradiation() -> int:
    """Stops at the provider's first failure. The next run asks for whatever is still missing."""
    from monitoring.readings.irradiation import fetch
    from sun.http import NoDataHere, SunUnavailable

    days = 0
    for company in Company.objects.filter(pk__in=Plant._base_manager.values("company")):
        with company_scope(company):
            for plant in Plant.objects.filter(is_watched=True).defer("document"):
                try:
                    days += fetch(plant)
                except NoDataHere:
                    continue
                except SunUnavailable as error:
                    logger.warning("Irradiation was not fetched: %s", error)
                    return days
    return days


@job_handler("email_alerts", Permission.MONITOR)
def email_alerts(job: Job) -> None:
    from monitoring.alerts.notices import send_emails

    assert job.company is not None
    send_emails(job.company, job.report)


@job_handler(FETCH_JOB, Permission.MONITOR)
def fetch_irradiation(job: Job) -> Json | None:
    from monitoring.alerts.checking import check_now
    from monitoring.readings.irradiation import fetch
    from sun.http import SunUnavailable

    if (plant := Plant.objects.filter(pk=job.payload["plant"]).first()) is None:
        return None
    try:
        days = fetch(plant)
    except SunUnavailable:
        raise refusal("", "NASA POWER did not answer. Try again later.") from None
    check_now(plant)
    return {"days": days}
