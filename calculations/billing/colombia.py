"""Small-scale self-generation (AGPE) under CREG 174/2021: settled each month, with nothing carried over."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field

from calculations.balance import Balance
from calculations.billing.base import SALES, Bill, Columns, Context, Rule
from calculations.document.base import Kwh, Share
from calculations.notes import Note, Remarks, assumption, note, translatable
from calculations.timeline import Timeline

Pesos = Annotated[float, Field(ge=0, le=20_000)]
SMALL_UP_TO_KW = 100
AGPE_UP_TO_KW = 1000
QUICK_SHARE = 0.9
METHODS = {
    "agpe": translatable("CREG 174/2021"),
    "quick": translatable("Quick method: surplus at 90% of the tariff"),
}


class ColombiaAgpe(Rule):
    rule: Literal["co_agpe"]
    g: Pesos
    t: Pesos
    d: Pesos
    cv: Pesos
    pr: Pesos
    r: Annotated[float, Field(ge=-1000, le=20_000)]
    cot: Annotated[float, Field(ge=-1000, le=20_000)] = 0
    export_price: Pesos = 0
    contribution: Share = 0
    subsidy: Share = 0
    subsistence_kwh: Kwh = 173
    on_net_imports: bool = True
    """Whether contribution and subsidy fall on imports less what was swapped, or on all imports."""
    method: Literal["agpe", "quick"] = "agpe"

    LINES = {
        "energy": translatable("Energy from the grid"),
        "contribution": translatable("Solidarity contribution"),
        "subsidy": translatable("Subsidy"),
        "swap_fee": translatable("Charges on swapped energy"),
        SALES: translatable("Surplus sold"),
    }

    @property
    def currency_code(self) -> str:
        return "COP"

    @property
    def unit_cost(self) -> float:
        return self.g + self.t + self.d + self.cv + self.pr + self.r + self.cot

    def lines(self, balance: Balance, context: Context) -> Columns:
        quick, price = self.method == "quick", self.unit_cost * context.tariff_index
        swapped = np.minimum(balance.exported, balance.imported) * (not quick)
        net = balance.imported - swapped
        assessed = net if self.on_net_imports else balance.imported
        network = np.where(context.ac_kw > SMALL_UP_TO_KW + 1e-9, self.t + self.d + self.pr + self.r, 0)
        sale = (
            QUICK_SHARE * price * (1 + self.contribution)
            if quick
            else self.export_price * context.export_index
        )
        return {
            "energy": net * price,
            "contribution": assessed * (self.contribution * price),
            "subsidy": np.minimum(assessed, self.subsistence_kwh) * (-self.subsidy * price),
            "swap_fee": swapped * ((self.cv + network) * context.tariff_index),
            SALES: (swapped - balance.exported) * sale,
        }

    def scenarios(self) -> list[tuple[Note, Self]]:
        other = "agpe" if self.method == "quick" else "quick"
        return [(Note(f"{other}_method", METHODS[other]), self.model_copy(update={"method": other}))]

    def other_methods(self) -> list[tuple[Note, Self]]:
        return self.scenarios()

    def check_size(self, ac_kw: float, remarks: Remarks) -> None:
        if ac_kw > AGPE_UP_TO_KW:
            remarks.warn(
                note(
                    "over_agpe",
                    "Above 1 MW the small-scale rule does not apply, so these savings may not hold.",
                )
            )

    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        source = self.source_of
        remarks.assume(
            assumption("tariff.method", "Billing method", METHODS[self.method], "text", source("method")),
            assumption("tariff.cu", "Unit cost (CU)", round(self.unit_cost, 4), "money/kWh"),
            assumption("tariff.cv", "Retail margin (Cv)", self.cv, "money/kWh"),
            assumption(
                "tariff.export_price",
                "Price of surplus",
                self.export_price,
                "money/kWh",
                source("export_price"),
            ),
            assumption(
                "tariff.contribution",
                "Solidarity contribution",
                self.contribution,
                "share",
                source("contribution"),
            ),
        )
        if self.subsidy:
            remarks.assume(
                assumption("tariff.subsidy", "Subsidy", self.subsidy, "share"),
                assumption(
                    "tariff.subsistence_kwh",
                    "Subsidised up to",
                    self.subsistence_kwh,
                    "kWh",
                    source("subsistence_kwh"),
                ),
            )
        if self.subsidy or self.contribution:
            remarks.assume(
                assumption(
                    "tariff.on_net_imports",
                    "Contribution and subsidy fall on net imports",
                    self.on_net_imports,
                    source=source("on_net_imports"),
                    confirmed="on_net_imports" in self.model_fields_set,
                )
            )
        if self.method == "quick":
            remarks.warn(
                note(
                    "quick_method",
                    "The quick method is not how the bill is made, and may overstate the savings.",
                )
            )
