"""Running costs and tax relief, as (V, Y)."""

import numpy as np

from calculations.arrays import Floats
from calculations.document.money import Economics
from calculations.notes import GIVEN, Remarks, assumption, note

GRID_CO2_KG_PER_KWH = {"BRL": 0.046, "EUR": 0.128, "COP": 0.220}
GRID_SOURCES = {
    "BRL": note("grid_brazil", "Mean of Brazil's grid"),
    "EUR": note("grid_portugal", "Mean of Portugal's grid"),
    "COP": note("grid_colombia", "Mean of Colombia's grid"),
}


def running_costs(economics: Economics, price: Floats, savings: Floats, cost_index: Floats) -> Floats:
    replacements = np.zeros((len(price), savings.shape[1]))
    for item in economics.replacements:
        if item.year <= savings.shape[1]:
            replacements[:, item.year - 1] += (item.cost or 0) + (item.share_of_price or 0) * price[:, 0]
    fixed = (economics.om_per_year + economics.om_share_of_price * price + replacements) * cost_index
    return fixed + (economics.om_share_of_savings + economics.insurance_share_of_savings) * savings


def tax_relief(economics: Economics, price: Floats, years: int) -> Floats:
    deduction = economics.tax_deduction
    if deduction is None:
        return np.zeros((1, years))
    return (
        price * deduction.share * deduction.tax_rate / deduction.years * (np.arange(years) < deduction.years)
    )


def co2_factor(economics: Economics, currency: str, remarks: Remarks) -> float | None:
    given = economics.co2_kg_per_kwh is not None
    factor = economics.co2_kg_per_kwh if given else GRID_CO2_KG_PER_KWH.get(currency)
    if factor is not None:
        source = GIVEN if given else GRID_SOURCES[currency]
        remarks.assume(assumption("economics.co2_kg_per_kwh", "CO₂ of grid energy", factor, "kg/kWh", source))
    return factor


def explain_economics(economics: Economics, years: int, remarks: Remarks) -> None:
    e = economics
    remarks.assume(
        assumption("economics.tariff_escalation", "Yearly tariff increase", e.tariff_escalation, "share"),
        assumption("economics.discount_rate", "Discount rate", e.discount_rate, "share"),
        assumption(
            "economics.inflation", "Yearly inflation of costs", e.inflation, "share", e.source_of("inflation")
        ),
    )
    optional = [
        assumption("economics.om_per_year", "Maintenance a year", e.om_per_year, "money"),
        assumption(
            "economics.om_share_of_price", "Maintenance a year, of the price", e.om_share_of_price, "share"
        ),
        assumption(
            "economics.om_share_of_savings", "Maintenance, of the savings", e.om_share_of_savings, "share"
        ),
        assumption(
            "economics.insurance_share_of_savings",
            "Insurance, of the savings",
            e.insurance_share_of_savings,
            "share",
        ),
        assumption(
            "economics.replacements", "Replacements, at today's prices", e.plain("replacements"), "money"
        ),
    ]
    remarks.assume(*(item for item in optional if item.value))
    if e.export_escalation is not None:
        remarks.assume(
            assumption(
                "economics.export_escalation",
                "Yearly increase of the surplus price",
                e.export_escalation,
                "share",
            )
        )
    if deduction := e.tax_deduction:
        remarks.assume(
            assumption(
                "economics.tax_deduction.share", "Deductible share of the price", deduction.share, "share"
            ),
            assumption("economics.tax_deduction.years", "Deduction spread over", deduction.years, "years"),
            assumption("economics.tax_deduction.tax_rate", "Income tax rate", deduction.tax_rate, "share"),
        )
    if any(replacement.year > years for replacement in e.replacements):
        remarks.warn(note("late_replacement", "A replacement falls after the last year and is not counted."))
