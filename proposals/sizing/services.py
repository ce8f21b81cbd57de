from copy import deepcopy
from typing import Any

from django.db import transaction

from calculations.document.parsing import parse
from calculations.document.quote import OneOffer, Sizing
from calculations.errors import refusal
from calculations.notes import Json
from proposals.drafts.services import locked, update_proposal
from proposals.models import Proposal, SizeSearch
from proposals.quoting import paths
from proposals.quoting.calculation import calculate
from proposals.studies import fresh_result, run_study, start_study, study_of
from tenants.access import Access
from tenants.models import Job, User

SIZING_JOB = "proposal_sizing"
SHARED_KEYS = ("goal", "coverage", "margin")


def search_of(proposal: Proposal) -> SizeSearch | None:
    return study_of(SizeSearch, proposal)


def floor_party(proposal: Proposal) -> str:
    """Whose IRR the floor judges. Each has a floor of its own, so a change of offer neither shows nor lifts the other's."""
    offer = parse(
        OneOffer, {"offer": paths.read(proposal.document, "offers.0") or {"kind": "purchase"}}
    ).offer
    return "investor" if offer.SIZED_BY[1] == "investor" else "customer"


def may_set_floor(proposal: Proposal, access: Access) -> bool:
    return access.sees_confidential or floor_party(proposal) != "investor"


def _options(proposal: Proposal, access: Access) -> Json:
    """Those of the last search, or else the document's, whose floor is always confidential."""
    search, party = search_of(proposal), floor_party(proposal)
    stated = parse(Sizing, proposal.document.get("sizing") or {}).model_dump()
    options = deepcopy(search.options) if search else {key: stated[key] for key in SHARED_KEYS}
    floors = options.setdefault("floors", {})
    if stated["min_irr"] is not None and (party == "investor" or access.sees_confidential):
        floors.setdefault(party, stated["min_irr"])
    return options


def _sizing(options: Json, party: str) -> Json:
    return {key: options[key] for key in SHARED_KEYS} | {"min_irr": options["floors"].get(party)}


def visible_options(proposal: Proposal, access: Access) -> Json:
    sizing = _sizing(_options(proposal, access), floor_party(proposal))
    if not may_set_floor(proposal, access):
        del sizing["min_irr"]
    return sizing


def start_search(proposal: Proposal, asked: Any, access: Access, user: User | None) -> None:
    """`asked` has keys of a document's `sizing`. Those that it leaves out stay as they were."""
    asked = parse(Sizing, asked).model_dump(exclude_unset=True)
    if "min_irr" in asked and not may_set_floor(proposal, access):
        raise refusal(
            "min_irr", "Only those who see confidential figures can set the investor's minimum IRR."
        )
    options, party = _options(proposal, access), floor_party(proposal)
    sizing = _sizing(options, party) | asked
    options |= {key: sizing[key] for key in SHARED_KEYS}
    options["floors"][party] = sizing["min_irr"]
    start_study(SizeSearch, SIZING_JOB, proposal, user, options=options)


def _unsized(document: Json) -> Json:
    """Without what holds for one size only. The company's price bands take the place of a total."""
    document = deepcopy(document)
    paths.write(document, "sizing", None)
    paths.write(document, "price.total", None)
    for roof in document["system"].setdefault("roofs", [{}]):
        roof.pop("panels", None)
    return document


def run_search(job: Job) -> None:
    def work(search: SizeSearch) -> Json:
        proposal = search.proposal
        sizing = _sizing(search.options, floor_party(proposal))
        # Coverage alone would stop at the first count that reaches it.
        tried = sizing | {"goal": "match" if sizing["goal"] == "match" else "npv"}
        document = _unsized(proposal.document) | {"sizing": tried}
        result = calculate(document, proposal.company, risk=False, progress=job.report).result
        return result["sizing"] | {
            "goal": sizing["goal"],
            "limit": result["sizing"]["choices"][sizing["goal"]]["limit"],
            "currency": result["currency"],
            "panel_power_w": result["system"]["panel"]["power_w"],
        }

    run_study(SizeSearch, job, work)


def adopt_count(proposal: Proposal, panels: int) -> Proposal:
    """Fixes the count, with each panel where it yields most. The search still holds for the version that this saves."""
    with transaction.atomic():
        proposal = locked(proposal)
        found = fresh_result(search_of(proposal))
        if found is None:
            raise refusal("", "No search holds for the proposal as it is now. Search again.")
        room = sum(step["panels"] for step in found["fill_order"])
        if not 1 <= panels <= room:
            raise refusal("panels", "Choose from 1 to {count} panels.", count=room)
        document, left = _unsized(proposal.document), panels
        for step in found["fill_order"]:
            placed = min(left, step["panels"])
            document["system"]["roofs"][step["roof"]]["panels"] = placed
            left -= placed
        proposal = update_proposal(proposal, document)
        SizeSearch.objects.filter(proposal=proposal).update(proposal_version=proposal.version)
    return proposal
