import math

from django.db import transaction

from calculations.errors import refusal
from proposals.equipment.starter import settings_for
from proposals.models import (
    Battery,
    ChargeController,
    Extra,
    Inverter,
    OffGridInverter,
    Panel,
    Proposal,
    ProposalSettings,
)
from proposals.models.equipment import Equipment
from tenants.models import Company

OFF_GRID_KEYS: dict[type[Equipment], str] = {
    Battery: "battery_id",
    ChargeController: "controller_id",
    OffGridInverter: "inverter_id",
}


def lock_lists(company: Company) -> None:
    """Makes changes to one company's lists take turns. Call it inside a transaction."""
    ProposalSettings.objects.select_for_update().get(pk=settings_for(company).pk)


def check_voltages(item: Equipment) -> None:
    if isinstance(item, Panel) and item.voc and item.vmp and item.vmp >= item.voc:
        raise refusal("vmp", "Vmp must be lower than Voc.")
    if isinstance(item, Inverter) and (item.mppt_min_voltage or 0) >= (item.max_dc_voltage or math.inf):
        raise refusal("mppt_min_voltage", "The lowest MPPT voltage must be under the highest DC voltage.")


@transaction.atomic
def save_equipment(item: Equipment) -> None:
    check_voltages(item)
    lock_lists(item.company)
    stored = type(item).objects.filter(pk=item.pk).first()
    if stored is not None and str(stored) != str(item):
        item.is_generic = False
    if isinstance(item, Panel):
        _save_panel(item)
    else:
        item.save()


@transaction.atomic
def delete_equipment(item: Equipment) -> None:
    lock_lists(item.company)
    if isinstance(item, Panel | Inverter) and (kit := item.kits.first()):
        raise refusal("", "The kit {kit} holds this equipment, so it cannot be deleted.", kit=str(kit))
    if proposal := _proposal_with(item):
        raise refusal(
            "",
            "Proposal {number} uses this equipment, so it cannot be deleted. Stop offering it in new quotes instead.",
            number=str(proposal),
        )
    item.delete()
    ensure_default_panel()


def _proposal_with(item: Equipment) -> Proposal | None:
    if key := OFF_GRID_KEYS.get(type(item)):
        off_grid = Proposal.objects.filter(**{f"document__standalone__{key}": item.pk})
        if proposal := off_grid.first():
            return proposal
    key = item.DOCUMENT_KEY
    if isinstance(item, Battery | Extra):
        sold = Proposal.objects.filter(document__price__has_key="extras").values_list(
            "pk", "document__price__extras"
        )
        users = [pk for pk, lines in sold if any(line.get(key) == item.pk for line in lines)]
        return Proposal.objects.filter(pk__in=users[:1]).first()
    return Proposal.objects.filter(**{f"document__system__{key}": item.pk}).first() if key else None


def _save_panel(panel: Panel) -> None:
    defaults = Panel.objects.filter(is_default=True)
    if panel.is_default and not panel.is_active:
        if not defaults.filter(pk=panel.pk).exists():
            raise refusal("is_default", "A retired panel cannot be the first choice.")
        panel.is_default = False
    if panel.is_default:
        defaults.update(is_default=False)
    panel.save()
    ensure_default_panel(last_resort=panel)
    panel.refresh_from_db(fields=["is_default"])


def ensure_default_panel(last_resort: Panel | None = None) -> None:
    """While any panel is offered, one is the default: a real product before a generic one, and the newest."""
    offered = list(Panel.objects.filter(is_active=True))
    if offered and not any(panel.is_default for panel in offered):
        heir = min(offered, key=lambda panel: (panel == last_resort, panel.is_generic, -panel.pk))
        Panel.objects.filter(pk=heir.pk).update(is_default=True)
