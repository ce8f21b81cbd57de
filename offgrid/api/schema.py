"""The study document and its result in OpenAPI."""

from typing import Any

from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.plumbing import ResolvedComponent
from rest_framework import serializers

from calculations.notes import Json
from calculations.offgrid.document import Study
from offgrid.results.words import COSTS
from proposals.api.document_schema import as_openapi

PREFIX = "Offgrid"
TEXT, COUNT, NUMBER = {"type": "string"}, {"type": "integer"}, {"type": "number"}


def _or_null(schema: Json) -> Json:
    return schema | {"nullable": True}


def _object(**properties: Json) -> Json:
    return {"type": "object", "properties": properties}


def _list(items: Json) -> Json:
    return {"type": "array", "items": items}


def _figures(*keys: str) -> Json:
    return dict.fromkeys(keys, _or_null(NUMBER))


_OPTION = _object(
    name=TEXT,
    feasible={"type": "boolean"},
    units=_or_null(COUNT),
    **_figures("net_present_cost", "lcoe_generated", "lcoe_delivered", "break_even_km"),
    breakdown=_or_null(_object(**_figures(*COSTS))),
    first_unmet_year=_or_null(COUNT),
)
_COMMUNITY = _object(
    name=TEXT,
    **_figures("latitude", "longitude", "demand_kwh", "river_km", "grid_km", "distance_km", "travel_hours"),
    **_figures("ghi_kwh_m2_day", "wind_m_s"),
    best=_or_null(TEXT),
    options=_list(_OPTION),
)
_TECHNOLOGY = _object(
    name=TEXT,
    kind=TEXT,
    wins=COUNT,
    feasible=COUNT,
    **_figures("mean_lcoe_delivered", "mean_lcoe_generated"),
    mean_breakdown=_object(**_figures(*COSTS)),
)
_STEP = _object(
    factor=NUMBER,
    wins=_list(COUNT),
    mean_lcoe=_list(_or_null(NUMBER)),
    changed=COUNT,
    changes=_list(_object(name=TEXT, **dict.fromkeys(("from", "to"), _or_null(TEXT)))),
)
RESULT = _object(
    engine_version=TEXT,
    currency=TEXT,
    communities=_list(_COMMUNITY),
    technologies=_list(_TECHNOLOGY),
    sensitivity=_list(_object(code=TEXT, label=TEXT, steps=_list(_STEP))),
    assumptions=_list({"type": "object"}),
    warnings=_list({"type": "object"}),
)


class OffgridDocumentSerializer(serializers.Serializer):
    pass


class OffgridResultSerializer(serializers.Serializer):
    pass


class DocumentExtension(OpenApiSerializerExtension):
    target_class = OffgridDocumentSerializer

    def map_serializer(self, auto_schema: Any, direction: str) -> Json:
        schema = Study.model_json_schema(ref_template=f"#/components/schemas/{PREFIX}{{model}}")
        for name, part in schema.pop("$defs").items():
            if name == "River":
                speeds = part["properties"]["speed_m_s"]
                part["properties"]["speed_m_s"] = {"oneOf": [speeds["items"], speeds]}
            component = ResolvedComponent(
                PREFIX + name, ResolvedComponent.SCHEMA, as_openapi(part), PREFIX + name
            )
            auto_schema.registry.register_on_missing(component)
        return as_openapi(schema)


class ResultExtension(OpenApiSerializerExtension):
    target_class = OffgridResultSerializer

    def map_serializer(self, auto_schema: Any, direction: str) -> Json:
        return RESULT
