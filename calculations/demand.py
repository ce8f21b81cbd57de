"""The customer's first-year consumption."""

import numpy as np

from calculations.arrays import Floats
from calculations.billing.inversion import kwh_for_bills
from calculations.document.quote import Quote
from calculations.notes import Remarks, assumption, note


def monthly_consumption(quote: Quote, remarks: Remarks) -> Floats:
    consumption = quote.consumption
    if consumption.monthly_bill is not None:
        kwh = kwh_for_bills(quote.tariff, np.array(consumption.monthly_bill), quote.start, remarks)
        source = note("from_bill", "Worked out from the amount of the bill")
    elif consumption.average_kwh is not None:
        kwh, source = (
            np.full(12, consumption.average_kwh),
            note("from_average", "One average for every month"),
        )
    else:
        kwh, source = np.array(consumption.monthly_kwh), note("from_months", "Twelve months of bills")
    remarks.assume(
        assumption("consumption", "Mean monthly consumption", round(float(kwh.mean())), "kWh", source),
        assumption(
            "consumption.simultaneity",
            "Solar energy used as it is made",
            consumption.simultaneity,
            "share",
            consumption.source_of("simultaneity"),
        ),
    )
    if consumption.growth:
        remarks.assume(
            assumption("consumption.growth", "Yearly growth of consumption", consumption.growth, "share")
        )
    return kwh
