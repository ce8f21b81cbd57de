from proposals.models.clients import Client, Site
from proposals.models.equipment import Inverter, Panel, PriceBand
from proposals.models.plans import Plan
from proposals.models.proposals import Proposal, Revision
from proposals.models.risk import RiskAnalysis
from proposals.models.settings import ProposalSettings

__all__ = [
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
]
