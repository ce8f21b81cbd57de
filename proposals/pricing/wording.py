"""A result's price and strings in words, in the active language."""

from django.utils.translation import gettext as _

from calculations.notes import Json
from ui import formats


def _extra_name(extra: Json) -> str:
    quantity = extra["quantity"]
    return extra["name"] if quantity == 1 else f"{formats.short_number(quantity)} × {extra['name']}"


def price_lines(result: Json) -> list[tuple[str, str]]:
    """What the customer may see. The last line is the total."""
    pricing = result["pricing"]
    lines = [(_("Solar system"), pricing["system"])]
    lines += [(_extra_name(extra), extra["total"]) for extra in pricing["extras"]]
    lines += [(_("Discount"), -pricing["discount"])] if pricing["discount"] else []
    lines.append((_("Total"), pricing["total"]))
    return [(label, formats.money(amount, result["currency"])) for label, amount in lines]


def with_price_lines(terms: Json, result: Json) -> Json:
    """A proposal's terms, with its extras among what is included and its price itemised above the payment terms."""
    pricing = result["pricing"]
    if not pricing["extras"] and not pricing["discount"]:
        return terms
    battery = _("%s (the savings in this proposal do not count on the battery)")
    extras = [
        battery % _extra_name(extra) if extra["kind"] == "battery" else _extra_name(extra)
        for extra in pricing["extras"]
    ]
    itemised = [f"{label}: {amount}" for label, amount in price_lines(result)]
    return terms | {
        "scope": [*terms["scope"], *extras],
        "payment": "\n".join([*itemised, "", terms["payment"]]).strip(),
    }


def cost_lines(costing: Json) -> list[tuple[str, float | None]]:
    labels = {
        "equipment": _("Panels and inverters"),
        "other": _("Other costs"),
        "extras": _("Extras"),
        "taxes": _("Taxes on the sale"),
        "commission": _("Commission"),
    }
    return [(label, costing[key]) for key, label in labels.items()]


def missing_data(strings: Json) -> list[str]:
    labels = {
        "panel.voc": _("Open-circuit voltage (Voc)"),
        "panel.vmp": _("Voltage at maximum power (Vmp)"),
        "panel.voc_coefficient": _("Temperature coefficient of Voc"),
        "inverter.max_voltage": _("Highest DC voltage"),
        "inverter.mppt_min_voltage": _("Lowest MPPT voltage"),
        "inverter.strings": _("String inputs"),
    }
    return [labels[key] for key in strings["missing"]]
