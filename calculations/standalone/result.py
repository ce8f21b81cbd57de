"""The parts of an off-grid result as plain JSON. Nothing is rounded here."""

import numpy as np

from calculations.arrays import Floats
from calculations.notes import Json, translatable
from calculations.offers.base import Deal
from calculations.standalone.design import Design
from calculations.standalone.document import Item, StandaloneQuote
from calculations.standalone.hours import Operation
from calculations.timeline import Timeline

GENERATOR_AS_TARIFF = {
    "rule": "diesel",
    "name": None,
    "lines": [
        {"code": "fuel", "label": translatable("Fuel, with its transport")},
        {"code": "generator", "label": translatable("Generator's upkeep")},
    ],
    "other_methods": [],
}


def _model(item: Item, count: int) -> Json:
    return item.model_dump(exclude={"unit_cost"}) | {"count": count}


def system(quote: StandaloneQuote, chosen: Design, first_year: Json) -> Json:
    panel, inverter, roof = quote.system.panel, chosen.equipment.inverter, chosen.roof
    ac_kw = inverter.count * inverter.model.power_kw
    plane = {"tilt": roof.tilt, "azimuth": roof.azimuth}
    return {
        "panels": chosen.panels,
        "kwp": chosen.kwp,
        "panel": {"name": panel.name, "power_w": panel.power_w},
        "area_m2": panel.footprint_m2 and panel.footprint_m2 * chosen.panels,
        "ac_kw": ac_kw,
        "dc_ac_ratio": chosen.kwp / ac_kw,
        "inverter": {
            "name": inverter.model.name,
            "power_kw": inverter.model.power_kw,
            "count": inverter.count,
        },
        "roofs": [plane | {"panels": chosen.panels, "production_kwh": first_year["production_kwh"]}],
        "strings": None,
    }


def indicators(chosen: Design, first_year: Json) -> Json:
    produced, used, served = (
        first_year[f"{key}_kwh"] for key in ("production", "consumption", "self_consumed")
    )
    return {
        "specific_yield": produced / chosen.kwp,
        "coverage": produced / used,
        "self_sufficiency": served / used,
        "self_consumption": served / produced if produced else None,
        "export_share": 0.0,
        "co2_avoided_kg": None,
    }


def standalone(quote: StandaloneQuote, chosen: Design) -> Json:
    load, equipment, bank, operation = chosen.load, chosen.equipment, chosen.equipment.bank, chosen.operation
    unmet = operation.unmet.reshape(-1, 12).sum(axis=1)
    lowest = 1 - (bank.usable_kwh - operation.lowest_stored[:12]) / bank.installed_kwh
    sizes = ("storage_kwh", "series", "parallel", "installed_kwh", "usable_kwh")
    return {
        "daily_kwh": load.daily_kwh,
        "peak_kw": load.peak_kw,
        "hourly_kwh": load.hourly_kwh.tolist(),
        "appliances": [
            item.model_dump() | {"daily_kwh": item.kw * item.hours}
            for item in quote.standalone.appliances or []
        ],
        "worst_month": chosen.worst_month,
        "bank_voltage": bank.voltage,
        "autonomy_days": bank.usable_kwh * quote.standalone.inverter_efficiency / load.daily_kwh,
        "battery": _model(bank.model, bank.count)
        | {key: getattr(bank, key) for key in sizes}
        | {"needed_ah": bank.capacity_ah},
        "controller": _model(equipment.controller.model, equipment.controller.count)
        | {"needed_a": equipment.needed_a},
        "inverter": _model(equipment.inverter.model, equipment.inverter.count)
        | {"needed_kw": equipment.needed_kw},
        "check": {
            "unmet_kwh": float(unmet[0]),
            "unmet_hours": int(operation.unmet_hours[:12].sum()),
            "served_share": float(1 - unmet[0] / operation.load[:12].sum()),
            "lowest_charge": lowest.tolist(),
            "first_year_unmet": int((unmet > 0).argmax()) + 1 if unmet.any() else None,
        },
    }


def _rows(columns: dict[str, Floats], months_each: int) -> list[Json]:
    table = np.array([column.reshape(-1, months_each).sum(axis=1) for column in columns.values()]).T
    return [dict(zip(columns, row, strict=True)) for row in table.tolist()]


def periods(
    timeline: Timeline, operation: Operation, lines: dict[str, Floats], deal: Deal
) -> tuple[list[Json], list[Json]]:
    """The months and the years."""
    left = {code: line * operation.unmet / operation.load for code, line in lines.items()}
    before, after = (side["fuel"] + side["generator"] for side in (lines, left))
    columns = {
        "production_kwh": operation.production,
        "consumption_kwh": operation.load,
        "self_consumed_kwh": operation.load - operation.unmet,
        "unmet_kwh": operation.unmet,
        "unmet_hours": operation.unmet_hours,
        "spilled_kwh": operation.spilled,
        "bill_before": before,
        "bill_after": after,
        "savings": before - after,
        **dict.fromkeys(("exported_kwh", "imported_kwh", "export_revenue"), np.zeros_like(before)),
    }

    def gathered(months_each: int) -> list[Json]:
        rows = zip(*(_rows(part, months_each) for part in (columns, lines, left)), strict=True)
        return [row | {"lines_before": old, "lines_after": new} for row, old, new in rows]

    money = zip(gathered(12), deal.costs[0].tolist(), deal.relief[0].tolist(), strict=True)
    return (
        [{"month": label} | row for label, row in zip(timeline.labels, gathered(1), strict=True)],
        [
            {"year": year} | row | {"costs": costs, "tax_relief": relief}
            for year, (row, costs, relief) in enumerate(money, 1)
        ],
    )
