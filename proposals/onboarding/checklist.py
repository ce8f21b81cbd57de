"""Each step is read from the company's data, so it is ticked however it was done."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from proposals.equipment.starter import settings_for
from proposals.models import PriceBand, Proposal, ProposalSettings, Revision
from tenants.access import Access, Permission
from tenants.models import Company
from tenants.models.company import DEFAULT_COLOUR
from tenants.routing import company_url


@dataclass(frozen=True)
class Step:
    label: str
    url: str
    is_done: bool


def steps_of(company: Company) -> list[Step]:
    has_brand = bool(company.logo or company.phone or company.email or company.colour != DEFAULT_COLOUR)
    has_prices = PriceBand.objects.filter(is_generic=False).exists()
    draft = Proposal.objects.filter(main=None).values_list("pk", flat=True).first()
    quote_url = company_url(company, "client-new")
    send_url = company_url(company, "proposal-detail", draft) if draft else quote_url
    return [
        Step(_("Add your brand"), company_url(company, "start-brand"), has_brand),
        Step(_("Set your prices"), company_url(company, "start-prices"), has_prices),
        Step(_("Make the first quote"), quote_url, draft is not None),
        Step(_("Send the proposal"), send_url, False),
    ]


def checklist(access: Access) -> list[Step]:
    """For owners, until the company sends a proposal or hides the list."""
    if (
        not access.can(Permission.MANAGE)
        or Revision.objects.exists()
        or ProposalSettings.objects.filter(hides_checklist=True).exists()
    ):
        return []
    return steps_of(access.company)


def hide_checklist(company: Company) -> None:
    ProposalSettings.objects.filter(pk=settings_for(company).pk).update(hides_checklist=True)
