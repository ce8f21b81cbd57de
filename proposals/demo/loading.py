from collections.abc import Callable
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from django.utils import translation
from django.utils.module_loading import import_string

from calculations.errors import refusal
from proposals.demo import (
    closing,
    companies,
    credentials,
    equipment,
    files,
    group_a,
    homes,
    markets,
    offers,
    pipeline,
    sales,
)
from proposals.layout import demo as layout
from proposals.standalone import demo as off_grid
from tariffs import demo as own_tariffs
from tariffs.loading import load_catalogue
from tariffs.models import Distributor
from tenants.models import Company
from tenants.scoping import company_scope

BRAZIL_STEPS: list[Callable[[Company], None]] = [
    own_tariffs.load,
    equipment.load,
    files.load,
    layout.load,
    sales.load,
    offers.load,
    pipeline.load,
    closing.load,
    off_grid.load,
]
MARKET_STEPS: list[Callable[[Company], None]] = [markets.load, homes.load, group_a.load]


@dataclass(frozen=True)
class Demo:
    password: str
    api_key: str
    """An owner's key to the first company."""


def load_demo() -> Demo:
    """Adds what is missing, and keeps what people have done in the demo since."""
    if settings.PRODUCTION:
        raise refusal("", "The demo is not loaded with PRODUCTION=true: its accounts share one password.")
    password = credentials.demo_password()
    if not Distributor.objects.exists():
        load_catalogue()
    with transaction.atomic(), translation.override("pt-br"):
        loaded = {brand: companies.demo_company(brand) for brand in companies.BRANDS}
        users = [companies.demo_staff()]
        for brand, company in loaded.items():
            users += companies.demo_members(brand, company)
            with company_scope(company):
                for step in [*(BRAZIL_STEPS if brand.market == "BR" else []), *MARKET_STEPS]:
                    step(company)
                for path in settings.LATER_DEMO_STEPS:
                    import_string(path)(company)
        companies.share_password(users, password)
    return Demo(password, credentials.demo_api_key(loaded[companies.BRANDS[0]]))
