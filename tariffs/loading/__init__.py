"""Loads the data files into the catalogue, leaving alone whatever staff have edited, added or deleted."""

from django.db import transaction

from tariffs.loading.brazil import load_brazil
from tariffs.loading.colombia import load_colombia
from tariffs.loading.portugal import load_portugal


@transaction.atomic
def load_catalogue() -> int:
    """Returns how many entries it added."""
    return load_brazil() + load_portugal() + load_colombia()
