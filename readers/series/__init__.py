"""Load curves and production exports, read by their content."""

from readers.series.model import ALL_COLUMNS, CHOICES, LIMITS, Kind, Options, Series
from readers.series.reading import read_series
from readers.tables import Doubt

__all__ = ["ALL_COLUMNS", "CHOICES", "LIMITS", "Doubt", "Kind", "Options", "Series", "read_series"]
