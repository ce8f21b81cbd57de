from django.db import transaction

from calculations.notes import Json
from proposals.drafts.services import locked
from proposals.models import Proposal, Revision, RiskAnalysis
from proposals.quoting.calculation import calculate
from tenants.jobs import enqueue
from tenants.models import Job, User

RISK_JOB = "proposal_risk"


def analysis_of(proposal: Proposal) -> RiskAnalysis | None:
    return RiskAnalysis.objects.select_related("proposal", "job").filter(proposal=proposal).first()


def start_analysis(proposal: Proposal, user: User | None) -> None:
    """Asking again while this version's job is under way starts no second one."""
    with transaction.atomic():
        proposal = locked(proposal)
        analysis = analysis_of(proposal) or RiskAnalysis(proposal=proposal)
        if analysis.job and analysis.job.is_active and not analysis.is_stale:
            return
        analysis.proposal_version, analysis.result = proposal.version, None
        analysis.job = enqueue(proposal.company, RISK_JOB, {"proposal": proposal.pk}, user)
        analysis.save()


def run_analysis(job: Job) -> None:
    """Does nothing if the proposal was deleted, or a later job has taken this one's place."""
    own = RiskAnalysis.objects.filter(job=job)
    if (analysis := own.first()) is None:
        return
    proposal = analysis.proposal
    sent = _unchanged_revision(proposal)
    document = sent.document if sent else proposal.document
    result = calculate(document, proposal.company, risk=True, progress=job.report).result
    own.update(result=result | {"months": []}, proposal_version=proposal.version)


def current_result(proposal: Proposal) -> Json:
    """What was sent, or else the draft's figures, with their risk if a job has worked it out for them."""
    if sent := _unchanged_revision(proposal):
        return sent.result
    result = calculate(proposal.document, proposal.company, risk=False).result
    analysis = analysis_of(proposal)
    # A change in the catalogue moves a draft's figures but not its version.
    if (
        analysis
        and analysis.result
        and not analysis.is_stale
        and analysis.result["offers"] == result["offers"]
    ):
        result["risk"] = analysis.result["risk"]
    return result


def _unchanged_revision(proposal: Proposal) -> Revision | None:
    return proposal.revisions.filter(proposal_version=proposal.version).first()
