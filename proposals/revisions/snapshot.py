"""All that a proposal shows besides the engine's result, copied into plain JSON in the active language."""

from datetime import date, timedelta

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.standalone import is_standalone
from proposals.equipment.starter import settings_for
from proposals.layout.services import layout_snapshot
from proposals.models import Proposal, ProposalSettings
from proposals.pricing.wording import with_price_lines
from proposals.quoting import paths
from proposals.quoting.calculation import Calculation
from proposals.standalone.words import off_grid_exclusions, off_grid_scope
from tenants.branding import logo_data_uri
from tenants.models import Company

COMPANY_KEYS = (
    "name",
    "market",
    "tax_id",
    "colour",
    "email",
    "phone",
    "website",
    "address",
    "legal_text",
    "is_demo",
)


def proposal_snapshot(
    proposal: Proposal, calculation: Calculation, revision: int | None, today: date
) -> Json:
    """`revision` is None for a preview."""
    client, author = proposal.client, proposal.author
    snapshot = _snapshot(proposal.company, settings_for(proposal.company), calculation, today)
    snapshot["site"]["address"] = proposal.site.address if proposal.site else ""
    return snapshot | {
        "number": str(proposal),
        "revision": revision,
        "client": {"name": client.name, "tax_id": client.tax_id},
        "seller": author and {"name": author.name, "email": author.email},
    }


def unbranded_snapshot(calculation: Calculation, today: date) -> Json:
    """For a quote from the command line, which has no company, client or number."""
    snapshot = _snapshot(Company(name="Girassol"), ProposalSettings(), calculation, today)
    return snapshot | {"number": None, "revision": None, "client": None, "seller": None}


def sample_snapshot(company: Company, calculation: Calculation, today: date) -> Json:
    """The company's brand and terms, on a proposal for nobody."""
    snapshot = _snapshot(company, settings_for(company), calculation, today)
    return snapshot | {"number": "0000", "revision": None, "client": None, "seller": None}


def standard_scope() -> str:
    return _(
        "Panels, inverter, mounting structure, cables and protection devices\n"
        "Electrical design and its technical sign-off\n"
        "Installation and commissioning\n"
        "The connection request to the distributor"
    )


def standard_exclusions() -> str:
    return _(
        "Roof repairs or reinforcement\nChanges to the meter box or to the distributor's grid\nBuilding works"
    )


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _snapshot(company: Company, settings: ProposalSettings, calculation: Calculation, today: date) -> Json:
    panel, inverter = calculation.equipment.panel, calculation.equipment.inverter_in(calculation.result)
    scope, exclusions = settings.scope or standard_scope(), settings.exclusions or standard_exclusions()
    if is_standalone(calculation.result):
        # The company's own lists are written for a connection to the grid.
        scope, exclusions = off_grid_scope(), off_grid_exclusions()
    return {
        "company": {key: getattr(company, key) for key in COMPANY_KEYS} | {"logo": logo_data_uri(company)},
        "site": {"place": paths.read(calculation.document, "site.place") or "", "address": ""},
        "layout": layout_snapshot(company),
        "issued_on": today.isoformat(),
        "valid_until": (today + timedelta(settings.validity_days)).isoformat(),
        "warranties": {
            "panel_years": panel and panel.warranty_years,
            "panel_output_years": panel and panel.performance_warranty_years,
            "inverter_years": inverter and inverter.warranty_years,
            "workmanship_years": settings.workmanship_years,
        },
        "terms": with_price_lines(
            {
                "scope": _lines(scope),
                "exclusions": _lines(exclusions),
                "payment": settings.payment_terms,
            },
            calculation.result,
        ),
    }
