from proposals.models.clients import Client, Site
from proposals.models.equipment import (
    Battery,
    ChargeController,
    Extra,
    Inverter,
    Kit,
    OffGridInverter,
    Panel,
    PriceBand,
)
from proposals.models.layouts import CoverPhoto, PdfLayout
from proposals.models.outcomes import Acceptance, Activity
from proposals.models.plans import Plan
from proposals.models.pricing import DiscountApproval, PricingRules, RepLimit
from proposals.models.proposals import Proposal, Revision
from proposals.models.settings import ProposalSettings
from proposals.models.studies import RiskAnalysis, SizeSearch

__all__ = [
    "Acceptance",
    "Activity",
    "Battery",
    "ChargeController",
    "Client",
    "CoverPhoto",
    "DiscountApproval",
    "Extra",
    "Inverter",
    "Kit",
    "OffGridInverter",
    "Panel",
    "PdfLayout",
    "Plan",
    "PriceBand",
    "PricingRules",
    "Proposal",
    "ProposalSettings",
    "RepLimit",
    "Revision",
    "RiskAnalysis",
    "Site",
    "SizeSearch",
]
