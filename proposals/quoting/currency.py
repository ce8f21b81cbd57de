"""The company's prices and costs are in its own currency, and stay out of a quote in another."""

from calculations.errors import InputError, refusal
from calculations.notes import Json
from proposals.quoting import paths
from proposals.quoting.equipment import has_own_price
from tenants.models import Company


def keep_typed_money(document: Json, given: Json, company: Company) -> None:
    """Takes out of `document` the amounts that the company's lists added to `given`. A price must then be typed."""
    if not has_own_price(given):
        raise _price_needed("price.total", company)
    if paths.read(given, "price.costing") is None:
        document["price"].pop("costing", None)
    typed_lines = paths.read(given, "price.extras") or []
    for index, (line, typed) in enumerate(zip(document["price"].get("extras", []), typed_lines, strict=True)):
        if "unit_price" not in typed:
            raise _price_needed(f"price.extras.{index}.unit_price", company)
        if "unit_cost" not in typed:
            line.pop("unit_cost", None)
    for key, items in (document.get("standalone") or {}).items():
        if isinstance(items, list) and key not in given["standalone"]:
            for item in items:
                item.pop("price", None)
                item.pop("unit_cost", None)


def _price_needed(path: str, company: Company) -> InputError:
    return refusal(
        path, "The company's prices are in {currency}, so type the price.", currency=company.currency
    )
