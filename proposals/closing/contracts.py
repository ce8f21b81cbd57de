"""The contract for one option and offer, made from the frozen revision alone."""

import hashlib
import json
import re
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.core.files.base import ContentFile
from django.db import transaction
from django.http import FileResponse
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _

from calculations.confidential import public_document, public_result
from calculations.errors import refusal
from calculations.notes import Json
from proposals.clients.tax_ids import named_tax_id
from proposals.closing.wording import filled, standard_text
from proposals.models import Acceptance, Revision
from proposals.options.cards import equipment_lines
from proposals.presentation import Presentation
from proposals.presentation.off_grid import present
from proposals.presentation.offers import ShownOffer
from proposals.presentation.proposal import proposal_context, warranties
from ui import formats
from ui.pdf import render_pdf

BLANK = "—"
HEADING = re.compile(r"(\d+[.)]\s.{1,70}[^.:;,]|[^a-zà-ÿ]{4,80})")


def revision_hash(revision: Revision) -> str:
    """SHA-256 of all that the revision offers the customer, as JSON with sorted keys."""
    content = {
        "document": public_document(revision.document),
        "result": public_result(revision.result),
        "snapshot": revision.snapshot,
        "option_name": revision.option_name,
        "contract_text": revision.contract_text,
    }
    content = json.loads(json.dumps(content), parse_float=_as_postgres_keeps)
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _as_postgres_keeps(number: str) -> int | float:
    """jsonb turns -0.0 into 0.0 and 1e+16 into an integer, and a hash must survive the move from SQLite."""
    return int(Decimal(number)) if "e+" in number else float(number) + 0.0


def presented(revision: Revision) -> Presentation:
    return present(public_result(revision.result), revision.snapshot["company"]["colour"])


def offer_terms(offer: ShownOffer) -> list[tuple[str, str]]:
    """All that the customer agrees to pay."""
    fixed = {"instalment": _("Monthly instalment"), "monthly_fee": _("Monthly fee")}
    amounts = [] if offer.kind == "purchase" else [(_("Paid up front"), offer.offer["up_front"])]
    amounts += [(label, offer.offer[key]) for key, label in fixed.items() if key in offer.offer]
    terms = [(label, formats.money(amount, offer.result["currency"])) for label, amount in amounts]
    if offer.kind == "loan":
        terms.append((offer.figures["effective_cost"].label, offer.figures["effective_cost"].text))
    return terms + offer.terms


def choice_facts(revision: Revision, offer_index: int) -> list[tuple[str, str]]:
    shown = presented(revision)
    offer = shown.offers[offer_index]
    facts = [(_("Option"), revision.option_name)] if revision.option_name else []
    facts += [(_("System size"), shown.figures["kwp"].text), (_("Way to pay"), offer.name)]
    # What an investor pays for the system is no price of the customer's.
    facts += [(_("Price"), shown.figures["price"].text)] if offer.is_bought else []
    return facts + offer_terms(offer)


def contract_text(revision: Revision, offer_index: int) -> str:
    with translation.override(revision.language):
        values = {key: value or BLANK for key, value in _values(revision, offer_index).items()}
        return filled(revision.contract_text or standard_text(revision.language), values)


def _values(revision: Revision, offer_index: int) -> dict[str, str]:
    shown, snapshot = presented(revision), revision.snapshot
    offer, company, terms = shown.offers[offer_index], snapshot["company"], snapshot["terms"]
    price = shown.figures["price"].text if offer.is_bought else ""
    stated = [(_("Price"), price), *offer_terms(offer)] if price else offer_terms(offer)
    payment = [f"{offer.name}. {offer.summary}", _list([f"{label}: {text}" for label, text in stated])]
    # The company's payment terms are for a customer who pays the price, not a lender or an investor.
    own_terms = terms["payment"] if offer.is_bought and offer.kind != "loan" else ""
    return {
        "company": _party(company, company["market"]),
        "company_name": company["name"],
        "company_tax_id": company["tax_id"],
        "company_address": company["address"],
        "client": _party(snapshot["client"], company["market"]),
        "client_name": snapshot["client"]["name"],
        "client_tax_id": snapshot["client"]["tax_id"],
        "site_address": ", ".join(filter(None, [snapshot["site"]["address"], snapshot["site"]["place"]])),
        "proposal": f"{snapshot['number']}-{revision.number}",
        "option": revision.option_name,
        "system_size": shown.figures["kwp"].text,
        "equipment": _list(equipment_lines(shown)),
        "production": shown.figures["production"].text,
        "price": price,
        "payment": "\n".join([*payment, own_terms]).strip(),
        "scope": _list(terms["scope"]),
        "exclusions": _list(terms["exclusions"]),
        "warranties": _list([f"{label}: {years}" for label, years in warranties(snapshot)]),
    }


def _party(party: Json, market: str) -> str:
    return f"{party['name']}, {named_tax_id(market, party['tax_id'])}" if party["tax_id"] else party["name"]


def _list(items: list[str]) -> str:
    return "\n".join(f"• {item}" for item in items)


def clauses(text: str) -> list[Json]:
    """Paragraphs. A short first line that is numbered or in capitals is set as the heading."""
    found = []
    for paragraph in re.split(r"\n\s*\n", text):
        first, _break, rest = paragraph.partition("\n")
        is_headed = HEADING.fullmatch(first)
        found.append({"heading": first, "body": rest} if is_headed else {"heading": "", "body": paragraph})
    return found


def moment(acceptance: Acceptance) -> str:
    local = acceptance.accepted_at.astimezone(ZoneInfo(acceptance.company.timezone))
    offset = local.strftime("%z")
    return f"{formats.day(local.date(), 'long')}, {local:%H:%M:%S} (UTC{offset[:3]}:{offset[3:]})"


def has_contract(acceptance: Acceptance) -> bool:
    name = acceptance.contract.name
    return bool(name and acceptance.contract.storage.exists(name))


def store_contract(acceptance: Acceptance) -> Acceptance:
    """Renders the contract unless it is stored. Of two runs at once, the first to finish is kept."""
    if has_contract(acceptance) or acceptance.retention_ended_at:
        return acceptance
    revision = acceptance.revision
    with translation.override(revision.language):
        context = proposal_context(revision.result, revision.snapshot) | {
            "acceptance": acceptance,
            "moment": moment(acceptance),
            "facts": choice_facts(revision, acceptance.offer_index),
            "clauses": clauses(acceptance.contract_text),
        }
        content = render_pdf("proposals/closing/contract_pdf.html", context)
    with transaction.atomic():
        acceptance = Acceptance.objects.select_for_update().get(pk=acceptance.pk)
        if not has_contract(acceptance) and not acceptance.retention_ended_at:
            acceptance.contract.save("contract.pdf", ContentFile(content), save=False)
            acceptance.save(update_fields=["contract"])
    return acceptance


def contract_response(acceptance: Acceptance) -> FileResponse:
    """Nobody need wait for the job, and so a download also mends one that failed."""
    acceptance = store_contract(acceptance)
    if acceptance.retention_ended_at:
        raise refusal("", "This contract is no longer kept.")
    name = slugify(_("Contract") + f" {acceptance.proposal}") + ".pdf"
    return FileResponse(acceptance.contract.open("rb"), as_attachment=True, filename=name)
