"""The names that a seller types in a document, any of which may tell whose it is."""

import re
from collections.abc import Iterator
from typing import Any

from calculations.notes import Json
from proposals.equipment.kinds import KINDS
from proposals.models import Client, Plan
from tariffs.places.names import fold
from tariffs.resolve import tariff_choices
from tenants.models import Company

NUMBERED = re.compile(r"#\d+")


def _named(node: Any, place: int = 1) -> Iterator[tuple[int, Json]]:
    """Every object with a name, at any depth, and its place in its list."""
    if isinstance(node, dict):
        if isinstance(node.get("name"), str):
            yield place, node
        for child in node.values():
            yield from _named(child)
    elif isinstance(node, list) and node and isinstance(node[0], dict):
        for number, child in enumerate(node, 1):
            yield from _named(child, number)


def _numbers(document: Json) -> dict[str, str]:
    return {
        item["name"]: f"#{place}" for place, item in _named(document) if not NUMBERED.fullmatch(item["name"])
    }


def typed_names(document: Json, company: Company) -> dict[str, str]:
    """A number for each name that is not of the company's equipment, plans or distributors."""
    own = {
        str(row) for model in (Plan, *(kind.model for kind in KINDS.values())) for row in model.objects.all()
    }
    own |= {label for _code, label in tariff_choices(company)}
    return {name: number for name, number in _numbers(document).items() if name not in own}


def names_of_client(document: Json, client: Client) -> dict[str, str]:
    """A number for each name of an offer or an extra that holds a word of the client's."""
    words = {word for word in fold(client.name).split() if len(word) > 2}
    found = _numbers({key: document.get(key) for key in ("offers", "price")})
    return {name: number for name, number in found.items() if words & set(fold(name).split())}


def rename(node: Json, names: dict[str, str]) -> None:
    for _place, item in _named(node):
        item["name"] = names.get(item["name"], item["name"])


def renamed_terms(terms: Json, names: dict[str, str], extras: list[Json]) -> Json:
    """`with_price_lines` ends the scope with the extras, and itemises them above the payment terms."""
    scope, payment = list(terms["scope"]), terms["payment"]
    typed = [
        (index, extra["name"]) for index, extra in enumerate(extras, -len(extras)) if extra["name"] in names
    ]
    # One name may be part of another.
    for index, name in sorted(typed, key=lambda pair: -len(pair[1])):
        scope[index] = names[name]
        payment = payment.replace(f"{name.lstrip()}: ", f"{names[name]}: ")
    return terms | {"scope": scope, "payment": payment}
