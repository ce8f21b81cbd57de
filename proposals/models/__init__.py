from proposals.models.clients import Client, Site
from proposals.models.equipment import Inverter, Panel, PriceBand
from proposals.models.outcomes import Acceptance, Activity
from proposals.models.plans import Plan
from proposals.models.proposals import Proposal, Revision
from proposals.models.settings import ProposalSettings
from proposals.models.studies import RiskAnalysis, SizeSearch

__all__ = [
    "Acceptance",
    "Activity",
    "Client",
    "Inverter",
    "Panel",
    "Plan",
    "PriceBand",
    "Proposal",
    "ProposalSettings",
    "Revision",
    "RiskAnalysis",
    "Site",
    "SizeSearch",
]
