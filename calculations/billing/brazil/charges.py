"""The lines of one unit's bill, once its compensated energy is known."""

from functools import reduce

import numpy as np

from calculations.arrays import Floats
from calculations.billing.base import Columns, Context
from calculations.billing.brazil.keys import Demand, Social
from calculations.billing.brazil.tariff import BrazilTariff
from calculations.document.base import band_index


def _sum(parts: list[Floats]) -> Floats:
    return reduce(np.add, parts)


def compensable_kwh(tariff: BrazilTariff, imported: Columns, context: Context) -> Columns:
    """The most that credits may offset in each period while the bill, Fio B included, stays at its minimum.

    With one period this is (G − m) × T / (T − c) (REN 1.000, art. 655-I).
    """
    prices, limits = tariff.prices, {}
    above_minimum = _sum([imported[period] * prices[period].tariff for period in prices])
    above_minimum = np.maximum(above_minimum - tariff.minimum_kwh * (tariff.te + tariff.tusd), 0)
    for period, price in prices.items():
        saved = price.tariff - tariff.charge(price, context.timeline)
        payable = (
            np.maximum(imported[period] - tariff.social.free_kwh, 0) if tariff.social else imported[period]
        )
        limits[period] = np.minimum(above_minimum / saved, payable)
        if len(limits) < len(prices):
            above_minimum = np.maximum(above_minimum - limits[period] * saved, 0)
    return limits


def bill_lines(tariff: BrazilTariff, imported: Columns, compensated: Columns, context: Context) -> Columns:
    """At the first year's prices."""
    prices, total = tariff.prices, _sum(list(imported.values()))
    billed = {period: imported[period] - compensated[period] for period in prices}
    energy = _sum([billed[period] * price.tariff for period, price in prices.items()])
    fio_b = _sum(
        [compensated[period] * tariff.charge(price, context.timeline) for period, price in prices.items()]
    )
    unit = tariff.te + tariff.tusd
    short_of_minimum = np.maximum(tariff.minimum_kwh * unit - energy, 0)
    taxed = {
        "energy": energy,
        "flag": _sum(list(billed.values())) * tariff.flag,
        "minimum": np.maximum(short_of_minimum - fio_b, 0),
    }
    if tariff.social:
        taxed["social"] = -unit * _discounted_kwh(tariff.social, (energy + taxed["minimum"]) / unit)
    if tariff.demand:
        taxed |= _demand(tariff.demand, context.ac_kw, np.ones((1, total.shape[1])))
    taxable = _sum(list(taxed.values()))
    if tariff.tax_on_minimum:
        taxable = taxable + short_of_minimum - taxed["minimum"]

    federal = tariff.tax_factor(np.zeros(1))
    icms_by_band = tariff.tax_factor(np.array([band.rate for band in tariff.icms])) - federal
    icms = icms_by_band[band_index([band.up_to_kwh for band in tariff.icms], total)]
    network = _sum([compensated[period] * price.tusd for period, price in prices.items()])
    cosip = np.array([band.amount for band in tariff.cosip])[
        band_index([band.up_to_kwh for band in tariff.cosip], total)
    ]
    return taxed | {
        "fio_b": fio_b,
        "pis_cofins": taxable * (federal - 1),
        "icms": taxable * icms,
        "icms_compensated": network * (0 if tariff.tusd_icms_exempt else icms),
        "cosip": cosip,
    }


def _discounted_kwh(social: Social, kwh: Floats) -> Floats:
    limits = [0, *(np.inf if band.up_to_kwh is None else band.up_to_kwh for band in social.discounts)]
    return _sum(
        [
            band.discount * (np.clip(kwh, low, high) - low)
            for band, low, high in zip(social.discounts, limits, limits[1:], strict=False)
        ]
    )


def _demand(demand: Demand, ac_kw: Floats, every_month: Floats) -> Columns:
    peak_kw = demand.contracted_kw if demand.peak_kw is None else demand.peak_kw
    return {
        "demand": (demand.contracted_kw * demand.price + peak_kw * (demand.peak_price or 0)) * every_month,
        "generation_demand": np.maximum(ac_kw - demand.contracted_kw, 0)
        * demand.generation_price
        * every_month,
    }
