"""What the rest of the project asks of the catalogue."""

from tariffs.resolve.distributors import catalogue_for, distributors_for, likely_distributor, suggestions_for
from tariffs.resolve.section import ResolvedTariff, resolve_tariff

__all__ = [
    "ResolvedTariff",
    "catalogue_for",
    "distributors_for",
    "likely_distributor",
    "resolve_tariff",
    "suggestions_for",
]
