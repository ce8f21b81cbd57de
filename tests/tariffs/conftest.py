import pytest

from tariffs.loading import load_catalogue


@pytest.fixture
def catalogue(db):
    load_catalogue()
