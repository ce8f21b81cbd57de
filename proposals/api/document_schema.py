"""The quote document in OpenAPI: the engine's own schema, and the keys that the catalogues add to it."""

from typing import Any

from calculations.document.quote import Quote
from calculations.notes import Json
from calculations.standalone.document import Standalone
from proposals.quoting.equipment import AUTOMATIC
from proposals.standalone.catalogue import LISTS

PREFIX = "Quote"
REFERENCE = "#/components/schemas/" + PREFIX + "{model}"

DESCRIPTIONS = {
    "start": "The first month of operation, `YYYY-MM`.",
    "years": "The horizon.",
    "site": "`latitude` and `longitude`, or a `place` such as `Niterói, RJ`.",
    "weather": "Monthly sun in kWh/m² a day. The nearest known if absent.",
    "system": "Needs `panel`, `panel_id` or `kit_id`. Azimuth is 0 north, 90 east and 180 south.",
    "production": "Replaces the yield model.",
    "consumption": "Lists of twelve start in January.",
    "tariff": "A `code` from the catalogue, or a `rule` with all its keys.",
    "price": "The company's price book fills what is absent. `costing` and `unit_cost` are confidential.",
    "sizing": "Finds the number of panels.",
}
EXAMPLE = {
    "start": "2027-02",
    "site": {"place": "Rio de Janeiro, RJ"},
    "system": {"panel": {"power_w": 585}, "inverter_id": AUTOMATIC, "roofs": [{"tilt": 20, "azimuth": 0}]},
    "consumption": {"average_kwh": 520},
    "tariff": {"code": "light", "connection": "two_phase"},
    "economics": {"tariff_escalation": 0.06, "discount_rate": 0.12},
    "sizing": {"goal": "coverage", "coverage": 1},
}


def document_schema() -> tuple[Json, dict[str, Json]]:
    """The document's schema, and by name the components that it refers to."""
    schema = Quote.model_json_schema(ref_template=REFERENCE)
    parts = schema.pop("$defs")
    _add_equipment_ids(parts["System"])
    _add_extra_ids(parts["ExtraLine"])
    _add_catalogue_tariff(schema["properties"]["tariff"], parts)
    _add_planned_offer(schema["properties"]["offers"]["items"], parts)
    _add_standalone(schema, parts)
    schema["required"].remove("price")
    for key, text in DESCRIPTIONS.items():
        schema["properties"][key]["description"] = text
    schema["description"] = (
        "Rates and shares are fractions, energy is in kWh, and money in the tariff's currency."
    )
    return as_openapi(schema), {PREFIX + name: as_openapi(part) for name, part in parts.items()}


def _add_standalone(schema: Json, parts: dict[str, Json]) -> None:
    section = Standalone.model_json_schema(ref_template=REFERENCE)
    parts |= section.pop("$defs")
    section["description"] = "Makes an off-grid quote, in place of `tariff` and `consumption`."
    section["required"] = ["diesel"]
    for key, (_model, reference, _fields) in LISTS.items():
        text = f"From the company's list, instead of `{key}`. With neither, one is chosen."
        section["properties"][reference] = {"type": "integer", "description": text}
    schema["properties"]["standalone"] = section
    on_grid = ["consumption", "tariff"]
    schema["required"] = [key for key in schema["required"] if key not in on_grid]
    schema["anyOf"] = [{"required": on_grid}, {"required": ["standalone"]}]


def _add_equipment_ids(system: Json) -> None:
    system["required"].remove("panel")
    system["properties"] |= {
        "panel_id": {"type": "integer", "description": "One of the company's panels, instead of `panel`."},
        "inverter_id": {
            "oneOf": [{"type": "integer"}, {"type": "string", "enum": [AUTOMATIC]}],
            "description": "One of the company's inverters, or `auto` for the best fit, instead of `inverters`.",
        },
        "kit_id": {
            "type": "integer",
            "description": "One of the company's kits. It fixes the panels and inverters.",
        },
    }


def _add_extra_ids(extra: Json) -> None:
    del extra["required"]
    extra["description"] = "Needs `name` and `unit_price`, unless it names one of the company's items."
    extra["properties"] |= {"battery_id": {"type": "integer"}, "extra_id": {"type": "integer"}}


def _add_catalogue_tariff(tariff: Json, parts: dict[str, Json]) -> None:
    overrides = dict(parts["BrazilNetMetering"]["properties"])
    overrides["rule"] = {"type": "string", "description": "Not needed: the catalogue knows it."}
    parts["CatalogueTariff"] = {
        "type": "object",
        "description": "The catalogue supplies prices and taxes. Any other key overrides it.",
        "properties": {
            "code": {"type": "string", "description": "A distributor's code, such as `light`."},
            **{key: {k: v for k, v in value.items() if k != "default"} for key, value in overrides.items()},
        },
        "required": ["code", "connection"],
        "additionalProperties": False,
    }
    del tariff["discriminator"]
    tariff["oneOf"].insert(0, {"$ref": REFERENCE.format(model="CatalogueTariff")})


def _add_planned_offer(offer: Json, parts: dict[str, Json]) -> None:
    parts["PlannedOffer"] = {
        "type": "object",
        "description": "One of the company's plans. Any other key overrides the plan's.",
        "properties": {"plan_id": {"type": "integer"}},
        "required": ["plan_id"],
    }
    del offer["discriminator"]
    offer["oneOf"].append({"$ref": REFERENCE.format(model="PlannedOffer")})


def as_openapi(schema: Any) -> Any:
    """Pydantic writes JSON Schema 2020, whose nulls, constants and open bounds OpenAPI 3.0 spells otherwise."""
    if isinstance(schema, list):
        return [as_openapi(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    node = {key: value for key, value in schema.items() if key != "title" and value != []}
    if not isinstance(node.get("default"), str | int | float):
        node.pop("default", None)
    for key in node.keys() & {"items", "anyOf", "oneOf", "allOf", "additionalProperties"}:
        node[key] = as_openapi(node[key])
    if "properties" in node:
        node["properties"] = {name: as_openapi(value) for name, value in node["properties"].items()}
    if {"type": "null"} in node.get("anyOf", []):
        others = [option for option in node.pop("anyOf") if option != {"type": "null"}]
        node |= others[0] if len(others) == 1 else {"anyOf": others}
        if "type" in node:
            node["nullable"] = True
    if "const" in node:
        node["enum"] = [node.pop("const")]
    for bound, flag in (("minimum", "exclusiveMinimum"), ("maximum", "exclusiveMaximum")):
        if flag in node and node[flag] is not True:
            node[bound], node[flag] = node[flag], True
    if "$ref" in node and len(node) > 1:
        node["allOf"] = [{"$ref": node.pop("$ref")}]
    return node
