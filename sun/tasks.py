from sun.cache import fetch_into_cache
from sun.lookup import JOB_KIND
from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job


# Each provider has its own retries.
@job_handler(JOB_KIND, Permission.SELL, max_attempts=1)
def fetch_sun(job: Job) -> None:
    fetch_into_cache(job.payload["latitude"], job.payload["longitude"])
