from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job


@job_handler("plant_review", Permission.MONITOR)
def plant_review(job: Job) -> None:
    from monitoring.reports.reviews import run_review

    run_review(job)
