"""What the rest of the project asks of the catalogue."""

from tariffs.resolve.colombia import CUSTOMER_CLASSES
from tariffs.resolve.distributors import catalogue_for, distributors_for, likely_distributor, suggestions_for
from tariffs.resolve.lookup import ResolvedTariff
from tariffs.resolve.section import resolve_tariff, tariff_choices

__all__ = [
    "CUSTOMER_CLASSES",
    "ResolvedTariff",
    "catalogue_for",
    "distributors_for",
    "likely_distributor",
    "resolve_tariff",
    "suggestions_for",
    "tariff_choices",
]
