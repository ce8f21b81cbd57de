from celery import shared_task

from tenants.jobs import job_handler
from tenants.models import Job
from tenants.webhooks import delivery


@job_handler(delivery.JOB)
def deliver_webhook(job: Job) -> None:
    delivery.attempt(job.payload["delivery"], job.payload["attempts"])


@shared_task
def sweep_webhooks() -> int:
    return delivery.sweep()
