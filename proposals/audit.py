import json
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from proposals import models
from tenants.audit import Subject, leave_out, register_type, track
from tenants.models import AuditEntry
from uploads.models import Original, Upload

PRICE_BANDS = "price_bands"
EQUIPMENT = {
    models.Panel: ("panel", _("Panel")),
    models.Inverter: ("inverter", _("Inverter")),
    models.Kit: ("kit", _("Kit")),
    models.Battery: ("battery", _("Battery")),
    models.ChargeController: ("charge_controller", _("Charge controller")),
    models.OffGridInverter: ("offgrid_inverter", _("Off-grid inverter")),
    models.Extra: ("extra", _("Extra")),
}

for model, (name, label) in EQUIPMENT.items():
    track(model, Subject(name, label, str, is_starter=lambda row: row.is_generic))
track(
    models.Client, Subject("client", _("Client"), page="client-detail", ignored=("search_text", "erased_at"))
)
# A draft saves itself at every keystroke, and what was sent is frozen in its revision.
track(models.Proposal, Subject("proposal", _("Proposal"), str, page="proposal-detail", fields=()))
track(models.Plan, Subject("plan", _("Financing plan"), str))
track(models.PricingRules, Subject("pricing_rules", _("Pricing rules"), is_settings=True))
track(models.RepLimit, Subject("discount_limit", _("Discount limit"), lambda row: row.member.user.email))
track(models.PdfLayout, Subject("pdf_layout", _("Proposal PDF"), is_settings=True))
track(
    models.ProposalSettings,
    Subject("proposal_settings", _("Proposal defaults"), is_settings=True, ignored=("last_number",)),
)
register_type(PRICE_BANDS, _("Price bands"))
# Their services record these as one event of the proposal, or of the whole price list.
leave_out(models.Revision, models.Acceptance, models.Activity, models.DiscountApproval, models.PriceBand)
leave_out(models.Site, models.CoverPhoto, models.RiskAnalysis, models.SizeSearch)
# A file counts once it is used for something that is recorded, or downloaded.
leave_out(Upload, Original)


def _answers_of(client: models.Client) -> Any:
    return AuditEntry.objects.filter(
        actor_type=AuditEntry.Actor.CUSTOMER,
        object_type="proposal",
        object_id__in=client.proposals.values("pk"),
        address__isnull=False,
    )


def erase(client: models.Client) -> None:
    """The address that a customer answered from is all that the trail holds of them."""
    _answers_of(client).forget_addresses()


def export(client: models.Client) -> Iterator[tuple[str, bytes]]:
    answers = [
        {
            "proposal": entry.object_name,
            "action": entry.action,
            "at": entry.at.isoformat(),
            "ip": entry.address,
        }
        for entry in _answers_of(client)
    ]
    if answers:
        yield "network-addresses.json", json.dumps(answers, indent=2).encode()
