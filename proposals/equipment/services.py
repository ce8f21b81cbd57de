from django.db import transaction

from calculations.errors import refusal
from proposals.equipment.starter import settings_for
from proposals.models import Inverter, Panel, Proposal, ProposalSettings
from tenants.models import Company


def lock_lists(company: Company) -> None:
    """Makes changes to one company's lists take turns. Call it inside a transaction."""
    ProposalSettings.objects.select_for_update().get(pk=settings_for(company).pk)


@transaction.atomic
def save_equipment(item: Panel | Inverter) -> None:
    lock_lists(item.company)
    stored = type(item).objects.filter(pk=item.pk).first()
    if stored is not None and str(stored) != str(item):
        item.is_generic = False
    if isinstance(item, Panel):
        _save_panel(item)
    else:
        item.save()


@transaction.atomic
def delete_equipment(item: Panel | Inverter) -> None:
    lock_lists(item.company)
    users = Proposal.objects.filter(**{f"document__system__{item.DOCUMENT_KEY}": item.pk})
    if proposal := users.first():
        raise refusal(
            "",
            "Proposal {number} uses this equipment, so it cannot be deleted. Stop offering it in new quotes instead.",
            number=str(proposal),
        )
    item.delete()
    _ensure_default_panel()


def _save_panel(panel: Panel) -> None:
    defaults = Panel.objects.filter(is_default=True)
    if panel.is_default and not panel.is_active:
        if not defaults.filter(pk=panel.pk).exists():
            raise refusal("is_default", "A retired panel cannot be the first choice.")
        panel.is_default = False
    if panel.is_default:
        defaults.update(is_default=False)
    panel.save()
    _ensure_default_panel(last_resort=panel)
    panel.refresh_from_db(fields=["is_default"])


def _ensure_default_panel(last_resort: Panel | None = None) -> None:
    """While any panel is offered, one is the default: a real product before a generic one, and the newest."""
    offered = list(Panel.objects.filter(is_active=True))
    if offered and not any(panel.is_default for panel in offered):
        heir = min(offered, key=lambda panel: (panel == last_resort, panel.is_generic, -panel.pk))
        Panel.objects.filter(pk=heir.pk).update(is_default=True)
