from calculations.notes import Json
from proposals.drafts.shown import shown_draft, shown_revision
from proposals.models import Proposal, RiskAnalysis
from proposals.quoting.calculation import calculate
from proposals.studies import fresh_result, run_study, start_study, study_of
from tenants.models import Job, User

RISK_JOB = "proposal_risk"


def analysis_of(proposal: Proposal) -> RiskAnalysis | None:
    return study_of(RiskAnalysis, proposal)


def start_analysis(proposal: Proposal, user: User | None) -> None:
    start_study(RiskAnalysis, RISK_JOB, proposal, user)


def run_analysis(job: Job) -> None:
    def work(analysis: RiskAnalysis) -> Json:
        proposal = analysis.proposal
        if sent := shown_revision(proposal):
            document = sent.document
        else:
            document = shown_draft(proposal).document | {"risk": proposal.document.get("risk")}
        return calculate(document, proposal.company, risk=True, progress=job.report).result | {"months": []}

    run_study(RiskAnalysis, job, work)


def current_result(proposal: Proposal) -> Json:
    """What was sent, or else the draft's figures, with their risk if a job has worked it out for them."""
    if sent := shown_revision(proposal):
        return sent.result
    result = shown_draft(proposal).result
    analysed = fresh_result(analysis_of(proposal))
    # A change in the catalogue moves a draft's figures but not its version.
    if analysed and analysed["offers"] == result["offers"]:
        result["risk"] = analysed["risk"]
    return result
