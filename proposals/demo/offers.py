"""One draft gains a loan and a PPA beside its purchase."""

from proposals.drafts.services import update_proposal
from proposals.models import Client, Proposal
from proposals.plans.terms import usual_offer
from tenants.models import Company


def load(company: Company) -> None:
    untouched = Proposal.objects.filter(
        client__kind=Client.Kind.COMPANY, status=Proposal.Status.DRAFT, version=1
    )
    if proposal := untouched.filter(client__name__endswith=" demo").first():
        offers = [usual_offer(kind, company.market) for kind in ("purchase", "loan", "ppa")]
        update_proposal(proposal, proposal.document | {"offers": offers})
