from typing import Literal

from calculations.balance import Balance
from calculations.billing.base import SALES, Bill, Columns, Context, Rule
from calculations.document.base import Currency, UnitPrice
from calculations.notes import Remarks, assumption, translatable
from calculations.timeline import Timeline


class Flat(Rule):
    """One price for every kWh bought and one for every kWh sold."""

    rule: Literal["flat"]
    currency: Currency
    price: UnitPrice
    export_price: UnitPrice = 0

    LINES = {"energy": translatable("Energy from the grid"), SALES: translatable("Surplus sold")}

    @property
    def currency_code(self) -> str:
        return self.currency

    def lines(self, balance: Balance, context: Context) -> Columns:
        return {
            "energy": balance.imported * (self.price * context.tariff_index),
            SALES: balance.exported * (-self.export_price * context.export_index),
        }

    def explain(self, timeline: Timeline, bill: Bill, remarks: Remarks) -> None:
        sold = self.source_of("export_price")
        remarks.assume(
            assumption("tariff.price", "Price of energy", self.price, "money/kWh"),
            assumption("tariff.export_price", "Price of surplus", self.export_price, "money/kWh", sold),
        )
