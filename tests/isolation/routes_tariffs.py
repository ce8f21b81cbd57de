from datetime import date, timedelta

from tariffs.models import Distributor, TariffVersion
from tests.isolation.declare import MEMBERS, TARIFF_EDITORS, Route, mark


def a_distributor(company):
    """The catalogue is shared by all companies of a market."""
    Distributor.objects.get_or_create(code="light", name="Light", tax_id="60444437000146", state="RJ")
    return {"code": "light"}


def an_own_tariff(company):
    """Every admin page is behind this one route. tests/tariffs/test_company_admin.py walks the others."""
    light = Distributor.objects.get(**a_distributor(company))
    day = date(2026, 1, 1) + timedelta(TariffVersion.objects.owned_by(company).count())
    version = TariffVersion.objects.create(
        company=company, distributor=light, valid_from=day, valid_to=day, te=1, tusd=1, source=mark(company)
    )
    return {"page": f"tariffs/tariffversion/{version.pk}/change/"}


ROUTES = [
    Route("tariff-admin", TARIFF_EDITORS),
    Route("tariff-admin-page", TARIFF_EDITORS, an_own_tariff),
    Route("api-tariff-codes", MEMBERS),
    Route("api-portugal-tariffs", MEMBERS),
    Route("api-colombia-tariffs", MEMBERS),
    Route("town-search", MEMBERS, query="q=niteroi"),
    Route("api-town-list", MEMBERS, query="q=niteroi"),
    Route("api-distributor-list", MEMBERS),
    Route("api-distributor-detail", MEMBERS, a_distributor),
    Route("api-tariff-list", MEMBERS, a_distributor),
]
