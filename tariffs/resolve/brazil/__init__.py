from tariffs.resolve.brazil.national import supply_fio_b_schedule, supply_flag, supply_social
from tariffs.resolve.brazil.prices import supply_prices
from tariffs.resolve.brazil.taxes import supply_taxes
from tariffs.resolve.distributors import choose_distributor
from tariffs.resolve.lookup import Lookup, ResolvedTariff


def resolve_brazil(code: str, lookup: Lookup) -> ResolvedTariff:
    distributor = choose_distributor(code, lookup.place, lookup.company, lookup.remarks)
    if isinstance(lookup.values.get("social"), bool) and lookup.values.pop("social"):
        lookup.values["social"] = {}
    version = supply_prices(lookup, distributor)
    supply_social(lookup)
    supply_taxes(lookup, distributor)
    supply_flag(lookup)
    supply_fio_b_schedule(lookup)
    return lookup.resolved("br_net_metering", distributor.name, version)
