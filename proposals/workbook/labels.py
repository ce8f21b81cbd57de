"""Names and number formats for the keys of a document and a result. An unknown key is shown as it is."""

from django.utils.translation import gettext as _

from calculations.notes import Json
from calculations.offers import KIND_NAMES
from ui import formats
from ui.workbook import GENERAL, PERCENT, WHOLE, decimals

UNIT_PRICE = decimals(5)
RATE = "0.00##%"


def money_format(result: Json) -> str:
    return decimals(formats.currency_places(result["currency"]))


def offer_title(offer: Json) -> str:
    return offer["name"] or _(KIND_NAMES[offer["kind"]])


def period_labels() -> dict[str, str]:
    return {
        "consumption_kwh": _("Consumption"),
        "production_kwh": _("Generation"),
        "self_consumed_kwh": _("Used at once"),
        "exported_kwh": _("Sent to the grid"),
        "imported_kwh": _("Taken from the grid"),
        "compensated_kwh": _("Offset by credits"),
        "expired_kwh": _("Credits lapsed"),
        "credit_kwh": _("Closing credit balance"),
        "savings": _("Savings"),
        "export_revenue": _("Of which, surplus sold"),
        "costs": _("Upkeep"),
        "tax_relief": _("Tax relief"),
    }


def term_labels(money: str) -> dict[str, tuple[str, str]]:
    """An offer's terms and its own figures, in the order in which they are shown."""
    return {
        "term_years": (_("Term, years"), WHOLE),
        "down_payment": (_("Down payment"), money),
        "down_payment_share": (_("Down payment, of the price"), RATE),
        "amount_financed": (_("Amount financed"), money),
        "monthly_rate": (_("Interest a month"), RATE),
        "fee_share": (_("Fees and IOF"), RATE),
        "grace_months": (_("Grace, months"), WHOLE),
        "instalments": (_("Instalments"), WHOLE),
        "instalment": (_("Monthly instalment"), money),
        "effective_yearly_cost": (_("Effective yearly cost"), PERCENT),
        "price_per_kwh": (_("Price per kWh"), UNIT_PRICE),
        "monthly_fee": (_("Monthly fee"), money),
        "discount": (_("Below today's bill"), RATE),
        "escalator": (_("Yearly increase"), RATE),
        "transfer_price": (_("Transfer price"), money),
        "fee": (_("Kind of fee"), GENERAL),
        "customer_share": (_("Customer's share"), RATE),
        "recovered": (_("Once the ESCO has recovered"), RATE),
        "fee_per_year": (_("Fee a year"), money),
        "cap": (_("Sum to reach"), money),
        "guarantee_share": (_("Guaranteed, of the forecast"), RATE),
        "guarantee": (_("Guaranteed savings"), money),
        "guaranteed_first_year": (_("Guaranteed in the first year"), money),
        "excess_share": (_("ESCO's part of any excess"), RATE),
    }


def fee_names() -> dict[str, str]:
    return {"variable": _("Variable"), "stepped": _("Stepped"), "fixed": _("Fixed"), "capped": _("Capped")}


def input_labels() -> dict[str, str]:
    """By path, without list positions. The assumptions bring their own."""
    return {
        "start": _("First month of operation"),
        "years": _("Horizon, years"),
        "site.place": _("Town"),
        "site.latitude": _("Latitude"),
        "site.longitude": _("Longitude"),
        "site.timezone": _("Time zone"),
        "weather.monthly_ghi": _("Sun on the horizontal, kWh/m² a day"),
        "weather.monthly_temp_c": _("Mean air temperature, °C"),
        "system.panel.name": _("Panel"),
        "system.panel.power_w": _("Panel power, W"),
        "system.inverters.name": _("Inverter"),
        "system.inverters.power_kw": _("Inverter power, kW"),
        "system.roofs.panels": _("Panels"),
        "system.roofs.tilt": _("Tilt"),
        "system.roofs.azimuth": _("Direction"),
        "system.roofs.area_m2": _("Usable area"),
        "system.roofs.shading": _("Shading loss"),
        "system.roofs.horizon": _("Skyline"),
        "production.monthly_kwh": _("Production in kWh"),
        "consumption.monthly_kwh": _("Consumption in kWh"),
        "consumption.average_kwh": _("Average consumption"),
        "consumption.monthly_bill": _("Usual monthly bill"),
        "consumption.series": _("Load curve"),
        "production.series": _("Production in kWh"),
        "units": _("Consumer unit"),
        "units.share": _("Share of the surplus"),
        "units.consumption": _("Consumption"),
        "units.tariff": _("Tariff and taxes"),
        "allocation": _("How the surplus is shared"),
        "tariff": _("Tariff and taxes"),
        "tariff.level": _("Voltage level"),
        "tariff.contracted_power": _("Contracted power"),
        "tariff.changes": _("The tariff changes in"),
        "tariff_after": _("Tariff with solar"),
        "sizing.goal": _("Goal"),
        "sizing.margin": _("Margin under the daytime load"),
        "sizing.min_irr": _("Minimum IRR"),
        "tariff.name": _("Distributor"),
        "tariff.connection": _("Connection"),
        "price.total": _("Total price"),
        "price.per_kwp": _("Price per kWp"),
        "sizing.coverage": _("Consumption to cover"),
        **{f"offers.{key}": label for key, (label, _format) in term_labels("").items()},
    }
