from proposals.models import Acceptance, Revision
from proposals.pipeline.events import register_events
from tenants.access import Permission
from tenants.jobs import QUICK, job_handler
from tenants.models import Job

register_events()


@job_handler("proposal_pdf", Permission.SELL, queue=QUICK)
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


@job_handler("proposal_contract", Permission.SELL, queue=QUICK)
def proposal_contract(job: Job) -> None:
    from proposals.closing.contracts import store_contract

    store_contract(Acceptance.objects.get(pk=job.payload["acceptance"]))


@job_handler("proposal_email", Permission.SELL, queue=QUICK)
def proposal_email(job: Job) -> None:
    from proposals.closing.delivery import deliver_link

    deliver_link(job)


@job_handler("proposal_notice", Permission.SELL, queue=QUICK)
def proposal_notice(job: Job) -> None:
    from proposals.closing.delivery import notify_rep

    notify_rep(job)
