"""The one place that knows what only owners, and those they trust, may see."""

from typing import Any

from calculations.notes import Json

CONFIDENTIAL_RESULT_KEYS = frozenset({"investor", "costing"})
"""Wherever these stand in a result, at any depth, all that is under them is confidential."""
CONFIDENTIAL_OFFER_KEYS = frozenset(
    {"wacc", "target_irr", "opex_share_of_price", "opex_share_of_revenue", "repowering_share_of_price"}
)
COST_KEYS = frozenset({"costing", "unit_cost"})
CONFIDENTIAL_DOCUMENT_KEYS = CONFIDENTIAL_OFFER_KEYS | COST_KEYS | {"min_irr"}
CONFIDENTIAL_RULE_KEYS = frozenset({"margin", "tax_share", "commission_share", "cost_per_kwp", "fixed_cost"})
CONFIDENTIAL_RECORD_KEYS = CONFIDENTIAL_RULE_KEYS | {"cost"}
"""Of the price book: its equipment and its rules."""


def _without(node: Any, keys: frozenset[str]) -> Any:
    if isinstance(node, dict):
        # Most values are numbers, and a call for each would triple the time.
        return {
            key: value if type(value) is float else _without(value, keys)
            for key, value in node.items()
            if key not in keys
        }
    if isinstance(node, list) and node and isinstance(node[0], dict | list):
        return [_without(item, keys) for item in node]
    return node


def public_result(result: Json) -> Json:
    return _without(result, CONFIDENTIAL_RESULT_KEYS)


def public_document(document: Json) -> Json:
    return _without(document, CONFIDENTIAL_DOCUMENT_KEYS)


def public_record(record: Json) -> Json:
    return _without(record, CONFIDENTIAL_RECORD_KEYS)


def keep_costs(document: Json, previous: Json) -> None:
    """Puts back the costs that an editor was not shown. An extra is known again by its `id` or its name."""
    earlier = previous.get("price") or {}
    if earlier.get("costing") and isinstance(document.setdefault("price", {}), dict):
        document["price"]["costing"] = earlier["costing"]
    price = document.get("price")
    lines = price.get("extras") if isinstance(price, dict) else None
    for index, old in enumerate(earlier.get("extras", [])):
        for line in lines if isinstance(lines, list) and "unit_cost" in old else []:
            if isinstance(line, dict) and _is_same_extra(line, old, str(index)):
                line["unit_cost"] = old["unit_cost"]


def _is_same_extra(line: Json, old: Json, place: str) -> bool:
    if any(line.get(key) != old.get(key) for key in ("battery_id", "extra_id")):
        return False
    if line.get("id") is None:
        return line.get("name") == old.get("name")
    return line["id"] == (old.get("id") or place)
