"""The one place that knows what only owners, and those they trust, may see."""

from typing import Any

from calculations.notes import Json

CONFIDENTIAL_RESULT_KEYS = frozenset({"investor"})
"""Wherever these stand in a result, at any depth, all that is under them is confidential."""
CONFIDENTIAL_OFFER_KEYS = frozenset(
    {"wacc", "target_irr", "opex_share_of_price", "opex_share_of_revenue", "repowering_share_of_price"}
)
CONFIDENTIAL_DOCUMENT_KEYS = CONFIDENTIAL_OFFER_KEYS | {"min_irr"}


def _without(node: Any, keys: frozenset[str]) -> Any:
    if isinstance(node, dict):
        return {key: _without(value, keys) for key, value in node.items() if key not in keys}
    if isinstance(node, list) and node and isinstance(node[0], dict | list):
        return [_without(item, keys) for item in node]
    return node


def public_result(result: Json) -> Json:
    return _without(result, CONFIDENTIAL_RESULT_KEYS)


def public_document(document: Json) -> Json:
    return _without(document, CONFIDENTIAL_DOCUMENT_KEYS)
