"""A proposal with three options, and one that was accepted."""

from calculations.notes import Json
from proposals.clients.services import blank_client, save_client
from proposals.closing import answers
from proposals.drafts.defaults import blank_document
from proposals.drafts.services import create_proposal, update_proposal
from proposals.models import Activity, Client, Proposal
from proposals.options.services import add_option, change_option
from proposals.plans.terms import usual_offer
from proposals.revisions.services import send_proposal
from tenants.models import Company, Membership, Role, User

WITH_OPTIONS, ACCEPTED = "Cliente demo 6", "Cliente demo 7"


def load(company: Company) -> None:
    if company.slug != "alvorada" or Client.objects.filter(name=WITH_OPTIONS).exists():
        return
    member = Membership.objects.filter(role=Role.REP).first()
    rep = member.user if member else None

    proposal = _draft(company, WITH_OPTIONS, 780, 0.65, rep)
    change_option(proposal, "Essencial")
    for name, coverage in (("Ideal", 0.95), ("Com folga para crescer", 1.2)):
        option = update_proposal(add_option(proposal, name), proposal.document | _covering(coverage))
        change_option(option, recommend=name == "Ideal")
    revision = send_proposal(proposal, rep)
    answers.record_visit(revision, Activity.Kind.VIEWED)
    answers.ask(revision, "Pergunta demo: dá para começar pela opção Essencial e ampliar depois?")

    revision = send_proposal(_draft(company, ACCEPTED, 560, 1, rep), rep)
    answers.record_visit(revision, Activity.Kind.VIEWED)
    answers.accept(revision, revision, 0, ACCEPTED)


def _covering(share: float) -> Json:
    return {"sizing": {"goal": "coverage", "coverage": share}}


def _draft(company: Company, name: str, kwh: int, coverage: float, rep: User | None) -> Proposal:
    client, document = blank_client(company), blank_document(company)
    client.name, client.email = name, f"cliente-demo-{name[-1]}@example.com"
    document["system"]["roofs"] = [{"tilt": 20, "azimuth": 0}]
    document |= _covering(coverage) | {
        "site": {"place": "Rio de Janeiro, RJ"},
        "consumption": {"average_kwh": kwh},
        "tariff": {"code": "light", "connection": "two_phase"},
        "offers": [usual_offer(kind, company.market) for kind in ("purchase", "loan")],
    }
    return create_proposal(save_client(client), document, rep, f"Rua Demo, {name[-1]}0")
