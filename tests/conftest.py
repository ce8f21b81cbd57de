import pytest
from django.utils import translation
from hypothesis import HealthCheck, settings

from config.warm_up import calm_the_collector
from ui import catalogues

pytest_plugins = ["tests.browser", "tests.world", "tests.api_probe", "tests.servers", "tests.worker"]

settings.register_profile(
    "quick", max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help="Leave out the tests that use no database.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--database-only"):
        items[:] = [item for item in items if _uses_database(item)]


def pytest_collection_finish():
    calm_the_collector()


def _uses_database(item):
    return {"db", "transactional_db", "live_server"} & set(item.fixturenames) or item.get_closest_marker(
        "django_db"
    )


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        catalogues.compile_all()


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active in the thread."""
    with translation.override("en"):
        yield
