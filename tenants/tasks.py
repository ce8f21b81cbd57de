from tenants.jobs import job_handler
from tenants.models import Job
from tenants.webhooks import delivery


@job_handler(delivery.JOB)
def deliver_webhook(job: Job) -> None:
    delivery.attempt(job.payload["delivery"], job.payload["attempts"])
