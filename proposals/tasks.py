from proposals.models import Revision
from proposals.pipeline.events import register_events
from tenants.access import Permission
from tenants.jobs import job_handler
from tenants.models import Job

register_events()


@job_handler("proposal_pdf", Permission.SELL)
def proposal_pdf(job: Job) -> None:
    # Every command loads this module, and few of them need the engine that the import brings along.
    from proposals.pdf.services import store_pdf

    store_pdf(Revision.objects.get(pk=job.payload["revision"]))


@job_handler("proposal_risk", Permission.SELL)
def proposal_risk(job: Job) -> None:
    from proposals.risk.services import run_analysis

    run_analysis(job)


@job_handler("proposal_sizing", Permission.SELL)
def proposal_sizing(job: Job) -> None:
    from proposals.sizing.services import run_search

    run_search(job)
