from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job


# Two kinds, so that a technician sees no job about a load curve.
@job_handler("read_production", Permission.MONITOR)
@job_handler("read_upload", Permission.SELL)
def read_upload(job: Job) -> None:
    # Every command loads this module, and few of them need the readers.
    from uploads.services import read_and_store

    read_and_store(job.payload["upload"], job.payload["version"], job.report)
